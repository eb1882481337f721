"""The crusher against scipy's `solve_ivp`, and its map against long direct integration."""

import math
import time
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.integrate import solve_ivp

from benchmarks.measure import Row, duration, seconds
from core import Job
from core.base.running.compiled import parallel_map
from core.crusher import CrusherInput, CrusherModel, analyses, harmonic, stability_map
from core.crusher.dynamics import continuation, motion
from core.crusher.dynamics.integrator import STATE_SIZE
from core.crusher.harmonic import Floats
from core.crusher.inputs import ARTICLE_START, PHYSICAL_START
from core.crusher.machine import Machine, Regime
from core.crusher.scaling import Setup, setup_of
from core.crusher.simulation import simulate

DESIGNS = {
    "article's set": CrusherInput.parse({"dimensionless": ARTICLE_START | {"gap_range": (-10, 20)}}),
    "physical example": CrusherInput.parse({"physical": PHYSICAL_START}),
}
REVOLUTIONS = 10  # of the race with solve_ivp
SEEDED_CELLS = 200
DIRECT_TIME = 12_000.0  # units of 1/p2, or ten time scales of the drift if that is longer


def scipy_motion(m: Machine, start: Floats, end: float, method: str, tolerance: float) -> Floats:
    """The state at `end` by `solve_ivp`, with equal rotors, scalar arithmetic and a restart at each contact."""
    own, cross, j, viscous = m.mu1 + m.mu2 + 1, m.mu1 + m.mu2 - 1, m.rotor_coupling, 2 * m.damping

    def slope(_: float, state: Floats, touching: bool) -> list[float]:
        y1, y2, y3, v1, v2, v3, phi1, phi2, w1, w2 = state.tolist()
        s1, s2, p1, p2 = math.sin(phi1), math.sin(phi2), w1 * w1 * math.cos(phi1), w2 * w2 * math.cos(phi2)
        rock = touching * (m.n2**2 * (-2 * y2 - m.gap) - 2 * viscous * m.beta2 * v2)
        first = m.mu1 * (p1 + p2 - viscous * (m.beta1 * v1 + m.beta4 * v3)) - m.n1**2 * y1
        second = p2 - p1 + 2 * rock - viscous * v2 - y2
        third = m.mu2 * (p1 + p2 - viscous * (m.beta4 * v1 + m.beta3 * v3)) - m.n3**2 * y3
        left = m.torque(m.speed - w1) + j * s1 * (first - second + third)
        right = m.torque(m.speed - w2) + j * s2 * (first + second + third)
        a, b, d = 1 - j * own * s1 * s1, j * cross * s1 * s2, 1 - j * own * s2 * s2
        e1, e2 = (d * left + b * right) / (a * d - b * b), (b * left + a * right) / (a * d - b * b)
        both, apart = e1 * s1 + e2 * s2, e2 * s2 - e1 * s1
        return [v1, v2, v3, first + m.mu1 * both, second + apart, third + m.mu2 * both, w1, w2, e1, e2]

    def change(_: float, state: Floats, touching: bool) -> float:
        return float((-2 * state[1] - m.gap) * (1 if touching else -1) + 1e-14)

    vars(change).update(terminal=True, direction=-1)
    now, state, touching = 0.0, start, -2 * start[1] > m.gap
    while now < end:
        run = solve_ivp(
            slope, (now, end), state, method, events=change, args=(touching,), rtol=tolerance, atol=tolerance
        )
        now, state, touching = run.t[-1], run.y[:, -1], not touching
    return state


def race(name: str, machine: Machine) -> Row:
    """Against the fastest of three methods, each at the loosest tolerance that is as accurate as ours."""
    start, end = motion.at_rest(machine, math.radians(170)), REVOLUTIONS * machine.period
    exact = scipy_motion(machine, start[:STATE_SIZE], end, "DOP853", 1e-13)
    error = np.abs(motion.sample(machine, start, 1, end)[0, :STATE_SIZE] - exact).max()
    problems = {}
    for method in ("RK45", "DOP853", "LSODA"):
        for tolerance in np.logspace(-6, -12, 37):
            problem = machine, start[:STATE_SIZE], end, method, tolerance
            if np.abs(scipy_motion(*problem) - exact).max() <= error:
                problems[method] = partial(scipy_motion, *problem)
                break
    # The runners take turns, so that a change in the machine's speed touches all of them alike.
    ours_and_peers = [(partial(motion.sample, machine, start, 1, end), 101), *((run, 1) for run in problems.values())]
    turns = [[seconds(run, repeats, warm_up=False) for run, repeats in ours_and_peers] for _ in range(15)]
    ours, *others = np.median(turns, axis=0)
    times = dict(zip(problems, others, strict=True))
    best = min(times, key=lambda method: times[method])
    ratio, what = times[best] / ours, f"{name.capitalize()}: {REVOLUTIONS} revolutions to an error of {error:.0e}"
    baseline = "solve_ivp: " + ", ".join(f"{method} {duration(taken)}" for method, taken in times.items())
    return Row(what, f"{duration(ours)}, {ratio:.0f} times faster than {best}", "200 times", ratio >= 200, baseline)


def direct_cell(machine: Machine, tolerance: float) -> stability_map.Cell:
    """A cell by plain integration for a fixed long time: no flywheel, no easing, no test of convergence."""
    regimes, stuck = set(), False
    count = math.ceil(max(DIRECT_TIME, 10 / machine.drift_rate) / machine.period)
    for phase in stability_map.STARTS:
        rows = motion.revolve(machine, motion.at_rest(machine, phase), count, 3e-5)[-count // 10 :]
        apart = motion.phase_difference(rows)
        locked = motion.locked_regime(float(motion.folded(apart).mean()), tolerance)
        regimes.add(Regime.UNLOCKED if np.ptp(apart) > math.tau else locked)
        stuck |= motion.is_stuck(machine, rows)
    return stability_map.classify(regimes, stuck)


def agreement(name: str, setup: Setup, lowest: float, count: int) -> Row:
    """Seeded cells by the map's method and by `direct_cell`."""
    random, tolerance = np.random.default_rng(2020), setup.phase_tolerance
    speeds, gaps = random.uniform(lowest, setup.speed_range[1], count), random.uniform(*setup.gap_range, count)
    machines = [setup.machine.at(speed, gap) for speed, gap in zip(speeds, gaps, strict=True)]
    quick = np.array(parallel_map(lambda machine: stability_map.examine(machine, tolerance, Job())[0], machines))
    began = time.perf_counter()
    direct = np.array(parallel_map(lambda machine: direct_cell(machine, tolerance), machines))
    brute = duration((time.perf_counter() - began) * 3200 / count)
    share, unsafe = float(np.mean(quick == direct)), np.sum((quick == stability_map.Cell.CRUSHING) & (quick != direct))
    what = f"{name.capitalize()}: map agrees with direct integration, {count} seeded cells"
    measured = f"{100 * share:.1f} %; {unsafe} wrongly in antiphase"
    return Row(what, measured, "95 %", share >= 0.95, f"direct integration of 80 x 40 cells: {brute}")


def rows() -> Iterator[Row]:
    for name, inputs in DESIGNS.items():
        yield from design_rows(name, inputs)


def design_rows(name: str, inputs: CrusherInput) -> Iterator[Row]:
    """The figures of one machine."""
    setup = setup_of(inputs)
    machine, tolerance, title = setup.machine, setup.phase_tolerance, name.capitalize()
    yield Row.time(
        f"{title}: one-harmonic curves", seconds(lambda: harmonic.response(machine, *setup.speed_range)), 0.05
    )
    yield Row.time(f"{title}: quick result", seconds(CrusherModel(inputs).compute), 0.1)
    yield race(name, machine)
    yield Row.time(f"{title}: run until settled", seconds(lambda: simulate(machine, 3.0, tolerance, Job()), 3))
    lowest = max(setup.speed_range[0], 0.5)  # below it the drift is too slow for direct integration to judge
    orbits = seconds(lambda: continuation.follow_orbits(machine, 1.0, 3.0, tolerance, Job()), 1, warm_up=False)
    yield Row.time(f"{title}: periodic orbits for ω from 1 to 3", orbits)
    if inputs.dimensionless:  # the physical example's map has a benchmark of its own
        analyses.forget()
        mapped = seconds(CrusherModel(inputs.replace(stability_map=True)).compute, 1, warm_up=False)
        yield Row.time(f"{title}: 80 x 40 map, windows and confirmation", mapped, 30)
    yield agreement(name, setup, lowest, SEEDED_CELLS if inputs.dimensionless else SEEDED_CELLS // 2)
