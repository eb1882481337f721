"""Antiphase orbits followed in speed by pseudo-arclength continuation, with the points where they change."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from core.crusher import harmonic, motion, shooting
from core.crusher.harmonic import Floats
from core.crusher.integrator import V2, Y2
from core.crusher.machine import Machine
from core.crusher.shooting import PHASE, SPEED, Orbit
from core.job import Job

SEEDS = 16  # speeds at which to look for orbits that no branch has reached
SPEED_STEPS = 90  # the fewest steps across the speed range
LONGEST_STEP = 0.15  # of arclength, in the coordinates of `shooting.scales`
SHORTEST_STEP = 2e-4
SHARPEST_TURN = 0.5  # radians in one step; more suggests a jump to another branch
SAME_ORBIT = 0.01  # distance, in the same coordinates, within which a point lies on a known branch
LOCATING_BISECTIONS = 6
MAX_POINTS = 500  # in one direction from a seed
MAX_STEPS = 12_000_000  # of time stepping, roughly, for the whole range
RUNS_PER_POINT = 40

Kind = Literal["fold", "period_doubling", "phase_drift", "torus"]


@dataclass(frozen=True)
class Bifurcation:
    """A point where a multiplier crosses the unit circle."""

    kind: Kind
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


def _along_speed() -> Floats:
    return np.eye(SPEED + 1)[SPEED]


def _guesses(machine: Machine) -> Iterator[Floats]:
    """For each one-harmonic root, where the full equations take it in antiphase, and then the root itself."""
    roots, speed = harmonic.solve(machine, machine.speed, machine.gap), machine.speed
    equal = machine._replace(speed_ratio=1.0, torque_ratio=1.0, unbalance_ratio=1.0)
    for psi in roots.half_angle[roots.branch_stable]:
        phasor = 2j * speed**2 / complex(harmonic.opposed_stiffness(machine, np.array(speed), psi))
        guess = np.zeros(SPEED + 1)
        guess[[Y2, V2, PHASE, SPEED]] = phasor.real, -speed * phasor.imag, math.pi, speed
        rows = motion.revolve(equal, shooting.row_of(guess), motion.revolutions_in(machine, 4 * machine.memory))
        free = shooting.free_directions(equal)
        yield guess + free @ free.T @ (shooting.point_of(rows[-1], speed) - guess)
        yield guess


def _is_known(machine: Machine, point: Floats, branches: list[list[Orbit]]) -> bool:
    """Whether a point lies on the polyline of a branch."""
    scale = shooting.scales(machine, point)
    for branch in (branch for branch in branches if len(branch) > 1):
        line = (np.array([orbit.point for orbit in branch]) - point) / scale
        start, along = line[:-1], np.diff(line, axis=0)
        share = np.clip(-(start * along).sum(axis=1) / ((along**2).sum(axis=1) + 1e-300), 0, 1)
        if np.linalg.norm(start + share[:, None] * along, axis=1).min() < SAME_ORBIT:
            return True
    return False


def _tangent(machine: Machine, point: Floats, heading: Floats) -> Floats:
    """The direction of the branch that is nearest to `heading`, of unit length in scaled coordinates."""
    scale, free = shooting.scales(machine, point), shooting.free_directions(machine)
    change = (free[:, :-1].T / scale) @ shooting.derivative(machine, point, scale[:, None] * free)
    tangent = free @ np.linalg.svd(change)[2][-1]
    return np.asarray(scale * math.copysign(1.0, tangent @ (heading / scale)) * tangent)


def _steps(machine: Machine, start: Floats, sign: float, speed_step: float) -> Iterator[Floats]:
    """Successive points of a branch, until the step has shrunk to nothing."""
    point, tangent, length = start, _tangent(machine, start, sign * _along_speed()), LONGEST_STEP / 4
    while length > SHORTEST_STEP:
        scale = shooting.scales(machine, point)
        length = min(length, speed_step / max(abs(tangent[SPEED]), 1e-12))
        guess = point + length * tangent
        found = shooting.correct(machine, guess, tangent / scale**2)
        turn = math.inf if found is None else np.linalg.norm((found - guess) / scale) / length
        # A graze puts a corner in the branch, which only a short step may turn.
        if found is None or turn > (SHARPEST_TURN if length > 8 * SHORTEST_STEP else 20):
            length /= 2
            continue
        point, tangent = found, _tangent(machine, found, found - point)
        length = min(LONGEST_STEP, length * (1.7 if turn < SHARPEST_TURN / 4 else 1.0))
        yield point


def _locate(machine: Machine, first: Orbit, second: Orbit) -> tuple[Orbit, Orbit]:
    """Two close orbits, between the given ones, that still differ in their count of growing multipliers."""
    normal = (second.point - first.point) / shooting.scales(machine, first.point) ** 2
    for _ in range(LOCATING_BISECTIONS):
        point = shooting.correct(machine, (first.point + second.point) / 2, normal)
        if point is None:
            break
        middle = shooting.orbit_at(machine, point)
        first, second = (middle, second) if middle.growing == first.growing else (first, middle)
    return first, second


def _classify(machine: Machine, first: Orbit, second: Orbit, heading: Floats) -> Bifurcation:
    """Name the crossing by the multiplier that made it, and by whether the branch turns back there."""
    outside = max(first, second, key=lambda orbit: orbit.growing)
    crossed = outside.multipliers[np.argsort(-np.abs(outside.multipliers))][outside.growing - 1]
    kind: Kind = "torus" if crossed.imag else "period_doubling"
    if not crossed.imag and crossed.real > 0:
        before, after = (_tangent(machine, orbit.point, heading)[SPEED] for orbit in (first, second))
        kind = "fold" if before * after < 0 else "phase_drift"
    speed, amplitude = (first.speed + second.speed) / 2, (first.amplitude + second.amplitude) / 2
    return Bifurcation(kind, speed, amplitude, 0 in (first.growing, second.growing))


class _Search:
    """The branches found so far, and the work that is left."""

    def __init__(self, machine: Machine, low: float, high: float, tolerance: float, job: Job) -> None:
        self.machine, self.low, self.high, self.tolerance, self.job = machine, low, high, tolerance, job
        self.branches: list[list[Orbit]] = []
        self.failures: list[float] = []
        self.work, self.lowest = 0.0, high

    def spend(self, speed: float) -> bool:
        """Count the work of one point, and say whether there is room for it."""
        self.work += RUNS_PER_POINT * self.machine.at(speed, 0).steps_per_revolution
        self.lowest = min(self.lowest, speed)
        done = max(self.work / MAX_STEPS, 0.8 * (self.high - self.lowest) / (self.high - self.low))
        self.job.progress(done, "Following periodic orbits")
        return self.work < MAX_STEPS

    def in_antiphase(self, point: Floats) -> bool:
        """Whether an orbit is one of those sought."""
        return bool(abs(point[PHASE] - math.pi) <= self.tolerance)

    def follow(self, start: Floats, sign: float) -> tuple[list[Orbit], bool]:
        """The orbits to one side of a seed, and whether they came round to it again."""
        found: list[Orbit] = []
        point, scale, away = start, shooting.scales(self.machine, start), 0.0
        for point in _steps(self.machine, start, sign, (self.high - self.low) / SPEED_STEPS):
            if not self.in_antiphase(point):
                return found, False
            if not self.low <= point[SPEED] <= self.high:
                point[SPEED] = np.clip(point[SPEED], self.low, self.high)
                edge = shooting.correct(self.machine, point, _along_speed())
                return found + ([] if edge is None else [shooting.orbit_at(self.machine, edge)]), False
            if not self.spend(point[SPEED]) or len(found) >= MAX_POINTS:
                break
            found.append(shooting.orbit_at(self.machine, point))
            if _is_known(self.machine, point, self.branches):
                return found, False
            away = max(away, float(np.linalg.norm((point - start) / scale)))
            if away > 3 * LONGEST_STEP and _is_known(self.machine, start, [found[-2:]]):
                return found, True
        self.failures.append(float(point[SPEED]))
        return found, False

    def seed(self, speed: float) -> bool:
        """Follow every new orbit that can be found at a speed, and say whether the solver converged at all."""
        machine, converged = self.machine.at(speed, self.machine.gap), False
        for guess in _guesses(machine) if self.spend(speed) else ():
            self.job.check()
            point = shooting.correct(machine, guess, _along_speed())
            converged |= point is not None
            if point is None or not self.in_antiphase(point) or _is_known(machine, point, self.branches):
                continue
            lower, closed = self.follow(point, -1.0)
            higher = [] if closed else self.follow(point, 1.0)[0]
            self.branches.append([*reversed(lower), shooting.orbit_at(machine, point), *higher])
        return converged


def follow_orbits(machine: Machine, low: float, high: float, tolerance: float, job: Job) -> Orbits:
    """The orbits within `tolerance` of antiphase between two speeds, starting from the fastest, which cost least."""
    search, missed = _Search(machine, low, high, tolerance, job), []
    for speed in (high - (high - low) * (np.arange(SEEDS) + 0.5) / SEEDS).tolist():
        with contextlib.suppress(motion.DivergedError):
            if search.seed(speed):
                continue
        missed.append(speed)
    spans = [(min(o.speed for o in branch), max(o.speed for o in branch)) for branch in search.branches]
    search.failures += [speed for speed in missed if not any(first <= speed <= last for first, last in spans)]
    branches, bifurcations = [], []
    for branch in search.branches:
        refined = branch[:1]
        for first, second in pairwise(branch):
            job.check()
            if first.growing != second.growing:
                pair = _locate(machine, first, second)
                bifurcations.append(_classify(machine, *pair, second.point - first.point))
                refined += pair
            refined.append(second)
        branches.append(tuple(refined))
    bifurcations.sort(key=lambda found: found.speed)
    return Orbits(tuple(branches), tuple(bifurcations), tuple(sorted(search.failures)), search.work < MAX_STEPS)


def orbits_at(machine: Machine, orbits: Orbits) -> list[Orbit]:
    """The orbits at the machine's own speed, in rising order of amplitude."""
    found = []
    for first, second in (pair for branch in orbits.branches for pair in pairwise(branch)):
        if (first.speed < machine.speed) != (second.speed < machine.speed):
            share = (machine.speed - first.speed) / (second.speed - first.speed)
            point = shooting.correct(machine, first.point + share * (second.point - first.point), _along_speed())
            if point is not None:
                found.append(shooting.orbit_at(machine, point))
    return sorted(found, key=lambda orbit: orbit.amplitude)
