"""Searches written as generators that ask for runs, so that they can go one at a time or share the vector lanes."""

import contextlib
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from core.base.running.job import Job
from core.crusher.dynamics import lanes, motion
from core.crusher.dynamics.integrator import ROW_SIZE
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine

LANE_ROWS = 4096  # the longest run that a lane takes
SLOTS = 32  # tasks under way in one thread; with few, the threads would spend their time waiting for the interpreter


@dataclass(slots=True, eq=False)
class Run:
    """A request for `count` revolutions. `push` is added to the phase difference over the first `pushed` of them."""

    machine: Machine
    start: Floats
    count: int
    tolerance: float
    push: float = 0.0
    pushed: int = 0
    implicit: bool = False  # by `motion.revolve_implicitly`

    def rows(self) -> Floats:
        """The run, on its own."""
        machine, start, count, tolerance = self.machine, self.start, self.count, self.tolerance
        if self.implicit:
            return motion.revolve_implicitly(machine, start, count, tolerance)
        if not self.pushed:
            return motion.revolve(machine, start, count, tolerance)
        first = motion.revolve(machine, start, self.pushed, tolerance, self.push)
        return np.concatenate([first, motion.revolve(machine, first[-1], count - self.pushed, tolerance)])


Outcome = TypeVar("Outcome")
#: It is sent the rows of each run that it yields, or is thrown a `DivergedError`.
Task = Generator[Run, Floats, Outcome]


def _resumed(task: Task[Outcome], run: Run) -> Run:
    try:
        rows = run.rows()
    except motion.DivergedError as error:
        return task.throw(error)
    return task.send(rows)


def alone(task: Task[Outcome], job: Job) -> Outcome:
    """Carry out one task."""
    try:
        run = next(task)
        while True:
            job.check()
            run = _resumed(task, run)
    except StopIteration as end:
        return end.value  # type: ignore[no-any-return]


def _idle_lanes() -> Floats:
    """Each field's lanes lie in one cache line."""
    size = lanes.FIELDS * lanes.LANES
    spare = np.ones(size + lanes.LANES)
    first = -spare.ctypes.data // spare.itemsize % lanes.LANES
    fields = spare[first : first + size]
    by_field = fields.reshape(lanes.FIELDS, lanes.LANES)
    by_field[lanes.PHASE], by_field[lanes.TAKEN] = lanes.IDLE, 0.0
    return fields


def together(machine: Machine, tasks: Iterator[Task[None]], job: Job, slots: int = SLOTS) -> None:
    """Carry out tasks in the lanes, `slots` at a time. Threads may share `tasks` if it is a list's iterator.

    The runs' machines may differ from this one in speed, gap, motor slope and rotor coupling only.
    Those that the lanes cannot take are done on their own.
    """
    fields, orders = _idle_lanes(), np.empty((slots, lanes.ORDER_SIZE))
    status, rows = np.full(slots, float(lanes.EMPTY)), np.empty((slots, LANE_ROWS, ROW_SIZE))
    busy: dict[int, tuple[Task[None], int]] = {}

    def order(slot: int, task: Task[None], run: Run) -> None:
        while run.machine.effects or run.implicit or run.count > LANE_ROWS:
            job.check()
            run = _resumed(task, run)
        m = run.machine
        orders[slot, :ROW_SIZE] = run.start
        orders[slot, ROW_SIZE:] = (
            m.speed, m.gap, m.motor_slope, m.rotor_coupling, m.longest_step, motion.STALL_PERIODS * m.period,
            run.tolerance, run.push / max(run.pushed, 1), run.pushed, run.count,
        )  # fmt: skip
        status[slot], busy[slot] = lanes.WAITING, (task, run.count)

    def refill(slot: int) -> None:
        status[slot] = lanes.EMPTY
        for task in tasks:
            with contextlib.suppress(StopIteration):
                order(slot, task, next(task))
                return

    for slot in range(slots):
        refill(slot)
    while busy:
        job.check()
        lanes.advance(machine, fields, orders, status, rows)
        for slot in np.flatnonzero(status >= lanes.FINISHED).tolist():
            task, count = busy.pop(slot)
            try:
                whole = status[slot] == lanes.FINISHED
                order(slot, task, task.send(rows[slot, :count].copy()) if whole else task.throw(motion.DivergedError()))
            except StopIteration:
                refill(slot)
