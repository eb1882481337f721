"""Antiphase orbits followed in speed by pseudo-arclength continuation, with the points where they change."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from core.base.running.job import Job
from core.crusher import harmonic
from core.crusher.dynamics import motion
from core.crusher.dynamics.integrator import V2, Y2
from core.crusher.dynamics.shooting import ALONG_SPEED, PHASE, SPEED, Orbit, ReturnMap, point_of, row_of
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine

SEEDS = 16  # speeds at which to look for orbits that no branch has reached
SPEED_STEPS = 90  # the fewest steps across the speed range
LONGEST_STEP = 0.15  # of arclength, in the coordinates of `ReturnMap.scales`
SHORTEST_STEP = 2e-4
SHARPEST_TURN = 0.5  # radians in one step; more suggests a jump to another branch
SAME_ORBIT = 0.01  # distance, in the same coordinates, within which a point lies on a known branch
LOCATING_BISECTIONS = 6
MAX_POINTS = 500  # in one direction from a seed
MAX_STEPS = 15_000_000  # of time stepping, roughly, for the whole range
RUNS_PER_POINT = 40

Kind = Literal["fold", "period_doubling", "phase_drift", "torus"]


@dataclass(frozen=True)
class Bifurcation:
    """A point where a multiplier crosses the unit circle."""

    kind: Kind
    turns: int
    speed: float
    amplitude: float
    changes_stability: bool


@dataclass(frozen=True, eq=False)
class Orbits:
    """`failures` are the speeds at which no orbit was found, or at which a branch could not be followed further."""

    branches: tuple[tuple[Orbit, ...], ...]
    bifurcations: tuple[Bifurcation, ...]
    failures: tuple[float, ...]
    complete: bool  # False if the limit of work ended the search


def _guesses(machine: Machine) -> Iterator[Floats]:
    """For each one-harmonic root, where the full equations take it in antiphase, and then the root itself."""
    roots, speed = harmonic.solve(machine, machine.speed, machine.gap), machine.speed
    equal = machine._replace(speed_ratio=1.0, torque_ratio=1.0, unbalance_ratio=1.0)
    free = ReturnMap(equal).free
    for psi in roots.half_angle[roots.branch_stable]:
        phasor = 2j * speed**2 / complex(harmonic.opposed_stiffness(machine, np.array(speed), psi))
        guess = np.zeros(SPEED + 1)
        guess[[Y2, V2, PHASE, SPEED]] = phasor.real, -speed * phasor.imag, math.pi, speed
        rows = motion.revolve(equal, row_of(guess), motion.revolutions_in(machine, 4 * machine.memory))
        yield guess + free @ free.T @ (point_of(rows[-1], speed) - guess)
        yield guess


def _lies_on(point: Floats, scale: Floats, branch: list[Orbit]) -> bool:
    """Whether a point lies on the polyline through a branch's points."""
    line = (np.array([orbit.point for orbit in [*branch, branch[-1]]]) - point) / scale
    start, along = line[:-1], np.diff(line, axis=0)
    share = np.clip(-(start * along).sum(axis=1) / ((along**2).sum(axis=1) + 1e-300), 0, 1)
    return bool(np.linalg.norm(start + share[:, None] * along, axis=1).min() < SAME_ORBIT)


def _steps(shoot: ReturnMap, start: Floats, sign: float, speed_step: float) -> Iterator[Floats]:
    """Successive points of a branch, until the step has shrunk to nothing."""
    point, tangent, length = start, shoot.tangent(start, sign * ALONG_SPEED), LONGEST_STEP / 4
    while length > SHORTEST_STEP:
        scale = shoot.scales(point)
        length = min(length, speed_step / max(abs(tangent[SPEED]), 1e-12))
        guess = point + length * tangent
        found = shoot.correct(guess, tangent / scale**2)
        turn = math.inf if found is None else np.linalg.norm((found - guess) / scale) / length
        # A graze puts a corner in the branch, which only a short step may turn.
        if found is None or turn > (SHARPEST_TURN if length > 8 * SHORTEST_STEP else 20):
            length /= 2
            continue
        point, tangent = found, shoot.tangent(found, found - point)
        length = min(LONGEST_STEP, length * (1.7 if turn < SHARPEST_TURN / 4 else 1.0))
        yield point


def _locate(shoot: ReturnMap, first: Orbit, second: Orbit) -> tuple[Orbit, Orbit]:
    """Two close orbits, between the given ones, that still differ in their count of growing multipliers."""
    normal = (second.point - first.point) / shoot.scales(first.point) ** 2
    for _ in range(LOCATING_BISECTIONS):
        point = shoot.correct((first.point + second.point) / 2, normal)
        if point is None:
            break
        middle = shoot.orbit(point)
        first, second = (middle, second) if middle.growing == first.growing else (first, middle)
    return first, second


def _classify(shoot: ReturnMap, first: Orbit, second: Orbit, heading: Floats) -> Bifurcation:
    """Name the crossing by the multiplier that made it, and by whether the branch turns back there."""
    outside = max(first, second, key=lambda orbit: orbit.growing)
    crossed = outside.multipliers[np.argsort(-np.abs(outside.multipliers))][outside.growing - 1]
    kind: Kind = "torus" if crossed.imag else "period_doubling"
    if not crossed.imag and crossed.real > 0:
        before, after = (shoot.tangent(orbit.point, heading)[SPEED] for orbit in (first, second))
        kind = "fold" if before * after < 0 else "phase_drift"
    speed, amplitude = (first.speed + second.speed) / 2, (first.amplitude + second.amplitude) / 2
    return Bifurcation(kind, shoot.turns, speed, amplitude, 0 in (first.growing, second.growing))


class _Search:
    """The branches found so far, and the work that is left."""

    def __init__(self, machine: Machine, low: float, high: float, tolerance: float, job: Job) -> None:
        self.machine, self.low, self.high, self.tolerance, self.job = machine, low, high, tolerance, job
        self.branches: list[list[Orbit]] = []
        self.failures: list[float] = []
        self.work, self.lowest = 0.0, high

    def spend(self, speed: float, turns: int = 1) -> bool:
        """Count the work of one point, and say whether there is room for it."""
        self.work += RUNS_PER_POINT * turns * self.machine.at(speed, 0).steps_per_revolution
        self.lowest = min(self.lowest, speed)
        done = max(self.work / MAX_STEPS, 0.5 * (self.high - self.lowest) / (self.high - self.low))
        self.job.progress(done, "Following periodic orbits")
        return self.work < MAX_STEPS

    def split(self, shoot: ReturnMap, point: Floats) -> Floats:
        """From one point of a two-revolution orbit to its other."""
        return ReturnMap(self.machine).defect(point) if shoot.turns > 1 else np.zeros_like(point)

    def in_antiphase(self, point: Floats) -> bool:
        """Whether an orbit is of the kind sought."""
        return bool(abs(point[PHASE] - math.pi) <= self.tolerance)

    def is_known(self, shoot: ReturnMap, point: Floats) -> bool:
        """Whether an orbit lies on a branch found before, or on a one-revolution branch while two are sought."""
        split = self.split(shoot, point)
        if shoot.turns > 1 and np.linalg.norm(split / shoot.scales(point)) < SAME_ORBIT:
            return True
        alike = [branch for branch in self.branches if branch[0].turns == shoot.turns]
        return any(_lies_on(p, shoot.scales(p), branch) for branch in alike for p in (point, point + split))

    def follow(self, shoot: ReturnMap, start: Floats, sign: float) -> tuple[list[Orbit], bool]:
        """The orbits to one side of a seed, and whether they came round to it again."""
        found: list[Orbit] = []
        point, scale, away, split = start, shoot.scales(start), 0.0, self.split(shoot, start)
        for point in _steps(shoot, start, sign, (self.high - self.low) / SPEED_STEPS):
            before, split = split, self.split(shoot, point)
            # Where the two points of an orbit change places, it has passed through the doubling that it comes from.
            if not self.in_antiphase(point) or (before / scale) @ (split / scale) < 0:
                return found, False
            if not self.low <= point[SPEED] <= self.high:
                edge = shoot.correct(np.r_[point[:SPEED], np.clip(point[SPEED], self.low, self.high)])
                return found + ([] if edge is None else [shoot.orbit(edge)]), False
            if not self.spend(point[SPEED], shoot.turns) or len(found) >= MAX_POINTS:
                break
            found.append(shoot.orbit(point))
            if self.is_known(shoot, point):
                return found, False
            away = max(away, float(np.linalg.norm((point - start) / scale)))
            if away > 3 * LONGEST_STEP and _lies_on(start, scale, found[-2:]):
                return found, True
        self.failures.append(float(point[SPEED]))
        return found, False

    def seed(self, speed: float, turns: int) -> bool:
        """Follow every new orbit that can be found at a speed, and say whether the solver converged at all."""
        shoot, converged = ReturnMap(self.machine, turns), False
        for guess in _guesses(self.machine.at(speed, self.machine.gap)) if self.spend(speed, turns) else ():
            self.job.check()
            point = shoot.correct(guess)
            converged |= point is not None
            if point is None or not self.in_antiphase(point) or self.is_known(shoot, point):
                continue
            higher, closed = self.follow(shoot, point, 1.0)
            lower = [] if closed else self.follow(shoot, point, -1.0)[0]
            self.branches.append([*reversed(lower), shoot.orbit(point), *higher])
        return converged


def _with_bifurcations(machine: Machine, branch: list[Orbit], job: Job) -> tuple[tuple[Orbit, ...], list[Bifurcation]]:
    """The branch with a close pair of orbits around each crossing, and the crossings."""
    shoot, refined, found = ReturnMap(machine, branch[0].turns), branch[:1], []
    for first, second in pairwise(branch):
        job.check()
        if first.growing != second.growing:
            pair = _locate(shoot, first, second)
            found.append(_classify(shoot, *pair, second.point - first.point))
            refined += [orbit for orbit in pair if orbit not in (first, second)]
        refined.append(second)
    return tuple(refined), found


def follow_orbits(machine: Machine, low: float, high: float, tolerance: float, job: Job) -> Orbits:
    """The orbits of one and of two revolutions within `tolerance` of antiphase, between two speeds.

    The search starts from the highest speed, where a revolution costs least.
    """
    search, missed = _Search(machine, low, high, tolerance, job), []
    for speed in (high - (high - low) * (np.arange(SEEDS) + 0.5) / SEEDS).tolist():
        with contextlib.suppress(motion.DivergedError):
            if search.seed(speed, 2) | search.seed(speed, 1):
                continue
        missed.append(speed)
    spans = [(min(o.speed for o in branch), max(o.speed for o in branch)) for branch in search.branches]
    failures = search.failures + [speed for speed in missed if not any(a <= speed <= b for a, b in spans)]
    refined = [_with_bifurcations(machine, branch, job) for branch in search.branches]
    return Orbits(
        tuple(branch for branch, _ in refined),
        tuple(sorted((crossing for _, found in refined for crossing in found), key=lambda crossing: crossing.speed)),
        tuple(sorted(failures)),
        search.work < MAX_STEPS,
    )


def orbits_at(machine: Machine, orbits: Orbits) -> list[Orbit]:
    """The orbits at the machine's own speed, in rising order of amplitude."""
    found = []
    for first, second in (pair for branch in orbits.branches for pair in pairwise(branch)):
        if (first.speed < machine.speed) != (second.speed < machine.speed):
            shoot, share = ReturnMap(machine, first.turns), (machine.speed - first.speed) / (second.speed - first.speed)
            point = shoot.correct(first.point + share * (second.point - first.point))
            if point is not None:
                found.append(shoot.orbit(point))
    return sorted(found, key=lambda orbit: orbit.amplitude)
