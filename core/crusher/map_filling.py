"""Filling the stability map from coarse to fine, with the runs spent where the regime changes.

A cell amid cells that agree is inferred from them, but never as antiphase: such a cell is always run. And each speed
has a cell outside antiphase that was run, or else all its cells are. So inference neither makes nor hides a window.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator

import numpy as np

from core.base.running.compiled import parallel_map
from core.base.running.job import Job
from core.base.running.processor import thread_count
from core.crusher.dynamics.tasks import SLOTS, Task, together
from core.crusher.harmonic import Flags, Floats
from core.crusher.machine import Machine
from core.crusher.stability_map import Cell, StabilityMap, examining

COARSEST = 8  # cells between the first runs, at most
FEWEST_STEPS = 4  # that the first runs make along each axis
SHOW_INTERVAL = 0.5  # seconds between two pictures of a growing map

Indices = np.ndarray
#: Runs the cells of the first mask; the second says where antiphase is likely. Returns the outcomes known so far.
Runner = Callable[[Flags, Flags], Floats]


def _lattices(shape: tuple[int, ...]) -> Iterator[list[Indices]]:
    """The rows and columns of ever finer lattices. Each holds the one before, and the edges of the map."""
    stride = COARSEST
    while stride:
        steps = [min(stride, 2 ** max(0, ((size - 1) // FEWEST_STEPS).bit_length() - 1)) for size in shape]
        yield [np.union1d(np.arange(0, size, step), [size - 1]) for size, step in zip(shape, steps, strict=True)]
        stride //= 2


def _agreed(outcome: Floats, lattice: list[Indices]) -> Floats:
    """For each cell, the outcome that the lattice's cells around it share; NaN if they differ."""
    rows, columns = (
        (known[np.searchsorted(known, np.arange(size), "right") - 1], known[np.searchsorted(known, np.arange(size))])
        for known, size in zip(lattice, outcome.shape, strict=True)
    )
    corners = np.array([outcome[np.ix_(row, column)] for row in rows for column in columns])
    return np.where((corners == corners[0]).all(axis=0), corners[0], np.nan)


def _doubtful(outcome: Floats, inferred: Flags) -> Flags:
    """The inferred cells that must be run after all."""
    around = np.pad(outcome, 1, mode="edge")
    neighbours = around[:-2, 1:-1], around[2:, 1:-1], around[1:-1, :-2], around[1:-1, 2:]
    antiphase = outcome == Cell.CRUSHING
    doubtful = inferred & (antiphase | (np.array(neighbours) != outcome).any(axis=0))
    for column in np.flatnonzero((inferred | antiphase).all(axis=0) & inferred.any(axis=0)):
        doubtful[inferred[:, column].argmax(), column] = True
    return np.asarray(doubtful)


def refine(shape: tuple[int, ...], run: Runner) -> tuple[Floats, Flags]:
    """The outcome of every cell, and which were inferred."""
    outcome, inferred = np.full(shape, np.nan), np.zeros(shape, bool)
    coarser = None
    for lattice in _lattices(shape):
        new = np.zeros(shape, bool)
        new[np.ix_(*lattice)] = True
        new &= np.isnan(outcome)
        agreed = _agreed(outcome, coarser) if coarser else np.full(shape, np.nan)
        # Cells amid antiphase must all be run. Now, they fill the lanes that this lattice's slowest runs leave idle.
        likely = (agreed == Cell.CRUSHING) & np.isnan(outcome)
        outcome[new] = agreed[new]
        inferred |= new & np.isfinite(outcome) & ~likely
        if (wanted := (new & ~inferred) | likely).any():
            outcome[wanted] = run(wanted, likely)[wanted]
        coarser = lattice
    while (wanted := _doubtful(outcome, inferred)).any():
        outcome[wanted] = run(wanted, outcome == Cell.CRUSHING)[wanted]
        inferred &= ~wanted
    return outcome, inferred


def fill(
    chart: StabilityMap, machine: Machine, tolerance: float, lock_time: float, job: Job, show: Callable[[], None]
) -> None:
    """Complete the map, and call `show` as it grows. Cells that an earlier job has run are not run again."""
    if chart.done == 1:
        return
    shown, showing, first = time.monotonic(), threading.Lock(), True

    def show_in_turn(at_once: bool = False) -> None:
        nonlocal shown
        with showing:
            if at_once or time.monotonic() - shown > SHOW_INTERVAL:
                show()
                shown = time.monotonic()

    def compute(row: int, column: int, likely: bool) -> Task[None]:
        found = yield from examining(machine.at(chart.speeds[column], chart.gaps[row]), tolerance, lock_time, likely)
        chart.peak_force[row, column], chart.slip[row, column] = found.peak_force, found.slip
        chart.lock_time[row, column] = found.lock_time
        chart.outcome[row, column] = found.cell  # last, since it marks the cell as done
        job.progress(chart.done, "Mapping the regimes")
        show_in_turn()

    def run(wanted: Flags, likely: Flags) -> Floats:
        nonlocal first
        cells = np.argwhere((wanted & np.isnan(chart.outcome)).T)[::-1]  # the fastest speeds take the longest
        cells = cells[np.argsort(likely.T[tuple(cells.T)], kind="stable")]
        tasks = iter([compute(row, column, likely[row, column]) for column, row in cells])
        slots = min(SLOTS, math.ceil(len(cells) / thread_count()))
        parallel_map(lambda _: together(machine, tasks, job, slots), range(thread_count()))
        show_in_turn(at_once=first)
        first = False
        return chart.outcome

    outcome, chart.inferred[:] = refine(chart.outcome.shape, run)
    chart.outcome[chart.inferred] = outcome[chart.inferred]
    show_in_turn(at_once=True)
