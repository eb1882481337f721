"""The speed windows of a finished map, and a speed in one of them that direct runs confirm."""

from dataclasses import dataclass

import numpy as np

from core.base.running.compiled import parallel_map
from core.base.running.job import Job
from core.crusher import harmonic
from core.crusher.confirmation import CONFIRMING_GAPS, Trial, at_the_limit, try_speed
from core.crusher.harmonic import Floats
from core.crusher.scaling import Setup
from core.crusher.stability_map import Cell, StabilityMap

ATTEMPTS = 6  # speeds to try before giving up
SAFE_MARGIN = 0.03  # of the speed, to the edge of a window: about the slip of an induction motor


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


@dataclass(frozen=True, eq=False)
class Answer:
    """`chart` is the map with the cells that direct runs overruled. `speed` is None if none was confirmed."""

    chart: StabilityMap
    windows: tuple[Window, ...]
    speed: float | None = None
    trial: Trial | None = None  # of that speed
    limits: tuple[tuple[float, Floats], ...] = ()  # `at_the_limit` at each gap of the trial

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
    """Prefer, in this order: some crushing, motors within their rating, a lock in time, a safe margin, crushing at
    more of the gaps, and the most room in rpm to the nearer edge."""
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
            prompt = not (chart.lock_time[:, column] > setup.lock_time).any()
            share = crushing[column]
            ranks[column] = (share > 0, load <= 1, prompt, safe, round(share, 1), round(room, 9), column)
    return max(ranks, key=lambda column: ranks[column], default=None)


def corrected(chart: StabilityMap, speed: float, trial: Trial) -> StabilityMap:
    """The map with each fault of a speed's trial in its nearest cell, which takes that speed out of its window."""
    chart, column = chart.copy(), np.abs(chart.speeds - speed).argmin()
    for gap, cell in trial.faults:
        if chart.gaps[0] <= gap <= chart.gaps[-1]:
            row = np.abs(chart.gaps - gap).argmin()
            chart.outcome[row, column], chart.inferred[row, column] = cell, False
    return chart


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
        trial = try_speed(speed, chart.gaps[rows].tolist(), setup, quiet)
        chart = corrected(chart, speed, trial)
        if not trial.faults:
            pairs = zip(trial.starts, trial.service, strict=True)
            limits = parallel_map(lambda pair: at_the_limit(pair[0], pair[1].mismatch, tolerance, quiet), pairs)
            return Answer(chart, windows_of(chart, setup.useful_force), speed, trial, tuple(limits))
    return Answer(chart, windows_of(chart, setup.useful_force))
