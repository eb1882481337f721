"""The speed windows of a finished map, and a speed in one of them that direct runs confirm."""

import math
from dataclasses import dataclass

import numpy as np

from core.base.running.compiled import parallel_map
from core.base.running.job import Job
from core.crusher import harmonic
from core.crusher.dynamics import drift, motion
from core.crusher.dynamics.integrator import TIME
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine, Regime
from core.crusher.scaling import Setup
from core.crusher.simulation import Duty, Simulation, simulate
from core.crusher.stability_map import Cell, StabilityMap, classify

CONFIRMING_STARTS = tuple(math.radians(angle) for angle in (170, 90, 10))
CONFIRMING_GAPS = 5
SWEEP_DECAY_TIMES = 60  # over which the gap crosses its range: slow enough to dwell in each regime
ATTEMPTS = 6  # speeds to try before giving up
SAFE_MARGIN = 0.03  # of the speed, to the edge of a window: about the slip of an induction motor
MISMATCH_RANGE = (1e-6, 0.2)  # of the speed; a lock that bears the largest is reported with that value
MISMATCH_BISECTIONS = 10  # on a log scale, which leaves an error of about 1 %


@dataclass(frozen=True)
class Window:
    """Speeds at which every gap ends in antiphase from every start. The ends are the last speeds found good."""

    low: float
    high: float
    crushing: float  # share of its cells with useful impact
    open_low: bool  # it reaches the end of the speed range, and may go on
    open_high: bool

    def margins(self, speed: float) -> tuple[float, float]:
        """Distance to the lower and to the upper edge, as shares of the speed."""
        return 1 - self.low / speed, self.high / speed - 1


@dataclass(frozen=True)
class Service:
    """The machine at the recommended speed and one gap. Mismatches are shares of the speed."""

    gap: float
    duty: Duty
    repeats: bool
    mismatch: float  # that keeps the phase within tolerance
    pull_out: float  # that keeps the rotors locked nearer to antiphase than to in phase
    foundation_force: float  # with that first mismatch


@dataclass(frozen=True, eq=False)
class Answer:
    """`chart` is the map with the cells that direct runs overruled. `speed` is None if none was confirmed."""

    chart: StabilityMap
    windows: tuple[Window, ...]
    speed: float | None = None
    service: tuple[Service, ...] = ()
    run_up: Simulation | None = None  # to that speed, with the emptiest chamber

    def window_at(self, speed: float) -> Window | None:
        """The window that holds a speed."""
        return next((w for w in self.windows if w.low * (1 - 1e-9) <= speed <= w.high * (1 + 1e-9)), None)


def _good_columns(chart: StabilityMap) -> list[tuple[int, int]]:
    good = (chart.outcome == Cell.CRUSHING).all(axis=0)
    return [(first, last) for first, last in harmonic.runs(np.asarray(good)) if good[first]]


def windows_of(chart: StabilityMap, useful_force: float) -> tuple[Window, ...]:
    """The runs of speeds whose whole column is in antiphase."""
    crushing, speeds = chart.cells(useful_force) == Cell.CRUSHING, chart.speeds.tolist()
    return tuple(
        Window(speeds[i], speeds[j], float(crushing[:, i : j + 1].mean()), i == 0, j == len(speeds) - 1)
        for i, j in _good_columns(chart)
    )


def best_column(chart: StabilityMap, setup: Setup) -> int | None:
    """Prefer, in this order: some crushing, motors within their rating, a safe margin, crushing at more of the gaps,
    and the most room in rpm to the nearer edge."""
    crushing, machine, speeds = (
        (chart.cells(setup.useful_force) == Cell.CRUSHING).mean(axis=0),
        setup.machine,
        chart.speeds,
    )
    ranks = {}
    for first, last in _good_columns(chart):
        for column in range(first, last + 1):
            torque = machine.torque(chart.slip[:, column].max()) * max(1, machine.torque_ratio) / machine.rotor_coupling
            load = setup.motor_load(torque, speeds[column]) or 0.0
            room = min(speeds[column] - speeds[first], speeds[last] - speeds[column])
            safe = room >= SAFE_MARGIN * speeds[column]
            ranks[column] = (crushing[column] > 0, load <= 1, safe, round(crushing[column], 1), round(room, 9), column)
    return max(ranks, key=lambda column: ranks[column], default=None)


def _mismatched(machine: Machine, mismatch: float) -> Machine:
    return machine._replace(speed_ratio=machine.speed_ratio + mismatch)


def tolerated_mismatch(machine: Machine, start: Floats, tolerance: float, job: Job) -> float:
    """The largest step in the second motor's set speed that leaves the rotors within `tolerance` of antiphase.

    The step may go either way; the sign of the result tells which is worse.
    """

    def holds(mismatch: float) -> bool:
        lock = drift.find_lock(_mismatched(machine, mismatch), start, tolerance - drift.LAST_PUSH, job)
        return lock.regime == Regime.ANTIPHASE and lock.decided and not lock.stuck

    def limit(sign: float) -> float:
        low, high = MISMATCH_RANGE
        for _ in range(MISMATCH_BISECTIONS):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if holds(sign * middle) else (low, middle)
        return sign * low if low > MISMATCH_RANGE[0] else 0.0

    return min(map(limit, (-1.0,) if machine.symmetric else (-1.0, 1.0)), key=abs)


def _service(runs: list[Simulation], tolerance: float, job: Job) -> Service:
    """The figures of the hardest-working of the runs at one gap."""
    run = max(runs, key=lambda run: run.duty.peak_force)
    mismatch = tolerated_mismatch(run.machine, run.history[-1], tolerance, job)
    pull_out = tolerated_mismatch(run.machine, run.history[-1], math.pi / 2, job)
    skewed = simulate(drift.with_flywheel(_mismatched(run.machine, mismatch)), math.pi, tolerance, job)
    force = max(run.duty.foundation_force, skewed.duty.foundation_force)
    return Service(run.machine.gap, run.duty, run.settled, abs(mismatch), max(abs(mismatch), abs(pull_out)), force)


def _direct_runs(machines: list[Machine], tolerance: float, job: Job) -> list[tuple[Cell, list[Simulation]]]:
    """The verdict and the runs of each machine. Only the first start keeps light rotors as they are."""
    starts = [
        (drift.with_flywheel(machine) if number else machine, phase)
        for number, phase in enumerate(CONFIRMING_STARTS)
        for machine in machines
    ]
    try:
        runs = parallel_map(lambda start: simulate(*start, tolerance, job), starts)
    except motion.DivergedError:
        return [(Cell.UNDECIDED, [])] * len(machines)
    found = []
    for own in (runs[index :: len(machines)] for index in range(len(machines))):
        cell = classify({run.regime for run in own}, any(run.stuck for run in own))
        drifting = cell == Cell.CRUSHING and not all(run.phase_settled for run in own)
        found.append((Cell.UNDECIDED if drifting else cell, own))
    return found


def _gaps_that_flip(full: Machine, empty: Machine, tolerance: float, job: Job) -> list[float]:
    """Fill the chamber, and empty it. For each way that takes the rotors out of antiphase, the gap where they leave."""

    def sweep(ends: tuple[Machine, Machine]) -> list[float]:
        change = ends[1].gap, max(SWEEP_DECAY_TIMES * full.memory, 20 * full.period)
        run = simulate(drift.with_flywheel(ends[0]), CONFIRMING_STARTS[0], tolerance, job, gap_change=change)
        assert run.gap_change is not None
        time, phase = run.history[:, TIME], motion.folded(motion.phase_difference(run.history))
        outside = time[(time >= run.gap_change[0]) & (phase < math.pi - tolerance)]
        return np.interp(outside[:1], run.gap_change, [machine.gap for machine in ends]).tolist()

    return [gap for gaps in parallel_map(sweep, [(full, empty), (empty, full)]) for gap in gaps]


def recommend(chart: StabilityMap, setup: Setup, job: Job) -> Answer:
    """Pick the best speed of the map, and confirm it by plain integration.

    That is from three starts at several gaps, and with the gap moving through its range in both directions.
    A cell that this contradicts is corrected, and the next best speed is tried.
    """
    chart, tolerance, quiet = chart.copy(), setup.phase_tolerance, job.part(0.5, 0.5)
    rows = np.unique(np.linspace(0, len(chart.gaps) - 1, CONFIRMING_GAPS).round().astype(int))
    for _ in range(ATTEMPTS):
        if (column := best_column(chart, setup)) is None:
            break
        speed = float(chart.speeds[column])
        machines = [setup.machine.at(speed, gap) for gap in chart.gaps[rows]]
        found = _direct_runs(machines, tolerance, quiet)
        chart.outcome[rows, column] = [cell for cell, _ in found]
        if any(cell != Cell.CRUSHING for cell, _ in found):
            continue
        if flips := _gaps_that_flip(machines[0], machines[-1], tolerance, quiet):
            chart.outcome[[np.abs(chart.gaps - gap).argmin() for gap in flips], column] = Cell.OTHER
            continue
        service = parallel_map(lambda pair: _service(pair[1], tolerance, quiet), found)
        run_up = simulate(machines[-1], CONFIRMING_STARTS[0], tolerance, quiet, from_rest=True)
        return Answer(chart, windows_of(chart, setup.useful_force), speed, tuple(service), run_up)
    return Answer(chart, windows_of(chart, setup.useful_force))
