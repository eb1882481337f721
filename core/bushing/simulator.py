"""The passes by finite elements, with one mesh carried through them all, and the mandrel."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from core.base.running.errors import InputError
from core.base.running.job import Job
from core.bushing.inputs import LEAST_STEP, BushingInput
from core.bushing.pressing.record import Pressing, RingingError, SimulationError
from core.bushing.pressing.resolution import (
    CONVERGED_COLUMNS,
    MOST_COST,
    PREVIEW_COLUMNS,
    Resolution,
    converged_columns,
    preview,
    resolve,
)
from core.bushing.process import Die, Mandrel, Tube
from core.bushing.search import Search
from core.bushing.stage import Stage, entering
from core.bushing.tooling import LEAST_FACE_SHARE, face_share, punch_diameter

COARSER = 0.75  # of the elements through the wall, for the check of the mesh
SLOWNESSES = (1, 4, 16)  # tried in turn while the bushing rings
FINEST_AT_AN_EDGE = 16  # elements through the wall: the punch's sharp edge can tear a finer mesh, so it gets a follower
IRONING = 0.02  # of the wall, between a chosen pilot and the die: enough to press the whole bore onto it
PILOT_CLEARANCE = 0.02  # mm, in the narrowest bore that it must enter
PLUG_WIDENING = 0.01  # mm that a chosen plug may add to the widest bore
PLUG_SLOPE = 0.7  # widest bore gained for plug diameter gained, typically


@dataclass(frozen=True)
class Simulator:
    """A `Method`, which may raise `SimulationError`. It uses a pilot, and leaves a plug to `plugged`."""

    inputs: BushingInput
    columns: int | None = None  # through the wall, in place of the input's
    strength: float = 1.0  # times every flow stress
    previewing: bool = False  # whatever quality the input asks for
    bare: bool = False  # without the input's mandrel
    mandrel_diameter: float | None = None  # in place of choosing one

    @property
    def is_preview(self) -> bool:
        return self.previewing or not (self.columns or self.inputs.wall_elements or self.inputs.quality == "converged")

    def resolution(self, first: Die) -> Resolution:
        tube = self.inputs.tube
        if self.is_preview:
            return preview(tube)
        if self.inputs.wall_elements:
            return resolve(tube, self.columns or self.inputs.wall_elements)
        return resolve(tube, self.columns or converged_columns(tube, first), first)

    def require_affordable(self, first: Die) -> None:
        """Refuse a simulation that would take more than a few minutes."""
        tube, mesh = self.inputs.tube, self.resolution(first)
        if (cost := mesh.cost(tube, first)) <= MOST_COST:
            return
        fitting = [n for n in range(PREVIEW_COLUMNS, mesh.columns) if resolve(tube, n).cost(tube, first) <= MOST_COST]
        size = f"needs {cost:.1e} element steps, over the limit of {MOST_COST:.0e}"
        if fitting:
            raise InputError("wall_elements", f"must be at most {fitting[-1]} for this bushing: {mesh.columns} {size}")
        message = f"must be off for so long and thin a bushing, which {size}; the estimate still works"
        raise InputError("simulate", message)

    def __call__(self, dies: Sequence[Die], job: Job) -> list[Stage]:
        inputs = self.inputs
        replace(self, columns=None).require_affordable(dies[0])
        job.progress(0, "Loading the solver")
        from core.bushing.pressing.workpiece import mesh_shape

        mesh, stages = self.resolution(dies[0]), list[Stage]()
        piece = mesh_shape(inputs.shape, [c.scaled(self.strength) for c in inputs.curves], mesh.rows, mesh.columns)
        for index, die in enumerate(dies):
            if stages and inputs.anneal:
                piece = piece.copy()
                piece.anneal()
            tube = entering(stages[-1].outcome, die) if stages else inputs.tube
            pilot = self._pilot(tube, die, 2 * piece.grid[:, 0, 0].min()) if index == len(dies) - 1 else None
            face = replace(tube, bore=2 * float(piece.grid[0, 0, 0]), outer=2 * float(piece.grid[0, -1, 0]))
            tools = {"punch": self._punch(face, die), "pilot": pilot.diameter if pilot else 0.0}
            piece, pressing = _press(piece, die, mesh, job.part(index / len(dies), (index + 1) / len(dies)), **tools)
            stages.append(Stage(tube, die, pressing.outcome, pressing, pilot, piece=piece, face=face))
        return stages

    def coarser(self, first: Die) -> "Simulator | None":
        """The simulator that checks this one's mesh; None for a mesh too coarse to be checked."""
        columns = self.resolution(first).columns
        return replace(self, columns=round(COARSER * columns)) if columns >= CONVERGED_COLUMNS[0] else None

    def checked(self, dies: Sequence[Die], job: Job) -> list[Stage]:
        """The passes, while a second thread repeats them on a coarser mesh for the last one's `coarse`."""
        if (coarser := self.coarser(dies[0])) is None:
            return self(dies, job)
        self.require_affordable(dies[0])
        from core.base.running.compiled import parallel_map

        def coarse() -> list[Stage]:
            try:
                return coarser(dies, job.quiet())
            except SimulationError:
                return []

        stages, rough = parallel_map(lambda task: task(), [lambda: self(dies, job), coarse])
        return [*stages[:-1], replace(stages[-1], coarse=rough)]

    def _punch(self, tube: Tube, die: Die) -> float:
        """A punch that misses most of the end face is of no use, and a follower that covers it all is taken."""
        if (self.inputs.wall_elements or 0) > FINEST_AT_AN_EDGE:
            return math.inf
        diameter = punch_diameter(die, self.inputs.tooling)
        return diameter if face_share(diameter, tube) >= LEAST_FACE_SHARE else math.inf

    def _pilot(self, tube: Tube, die: Die, narrowest: float) -> Mandrel | None:
        given = self.inputs.mandrel
        if self.bare or given is None or given.position != "in_die":
            return None
        narrowest -= self.inputs.repair.ovality_mm if self.inputs.repair else 0.0
        fitting = min(die.diameter - 2 * tube.wall * (1 - IRONING), narrowest - PILOT_CLEARANCE)
        diameter = given.diameter_mm or self.mandrel_diameter or round(fitting, 2)
        if not 0 < diameter < narrowest:
            raise SimulationError(f"A mandrel of {diameter:.2f} mm does not enter the bore of {narrowest:.2f} mm.")
        return Mandrel(diameter, True, given.half_angle_deg, 0.0)

    def plugged(self, stages: Sequence[Stage], job: Job) -> list[Stage]:
        """These passes, followed by the input's plug if it has one."""
        given, last, tried = self.inputs.mandrel, stages[-1], dict[float, Stage]()
        if self.bare or given is None or given.position != "after":
            return list(stages)
        mesh, pressed = self.resolution(stages[0].die), last.outcome

        def widening(diameter: float, share: Job) -> float:
            mandrel = Mandrel(diameter, False, given.half_angle_deg, given.land_length_mm)
            _, pressing = _press(last.piece, mandrel.profile(last.die), mesh, share, plug=True)
            plug = Stage(pressed.tube, pressing.die, pressing.outcome, pressing)
            tried[diameter] = replace(last, mandrel=mandrel, plug=plug)
            return pressing.outcome.bore_max - pressed.bore_max - PLUG_WIDENING

        if diameter := given.diameter_mm or self.mandrel_diameter:
            widening(diameter, job)
        else:
            low = pressed.bore_min + 2 * LEAST_STEP
            search = Search(low, max(pressed.bore_max, low + LEAST_STEP), LEAST_STEP, PLUG_SLOPE, PLUG_WIDENING)
            start = pressed.bore_max - (pressed.bore_max - pressed.bore_min) / 5
            diameter = search.largest_safe(widening, start, job) or min(tried)
        return [*stages[:-1], tried[diameter]]

    def whole(self, dies: Sequence[Die], job: Job) -> list[Stage]:
        """The dies, and the plug if there is one."""
        return self.plugged(self(dies, job), job.quiet())


def _press(piece: Any, die: Die, mesh: Resolution, job: Job, **tools: Any) -> tuple[Any, Pressing]:
    """Press a copy. A short ring springs out of the die, and is pressed again more slowly."""
    from core.bushing.pressing.simulation import press

    def at(slowness: int) -> tuple[Any, Pressing]:
        pressed = piece.copy()
        return pressed, press(pressed, die, mesh.slower(slowness), job if slowness == 1 else job.quiet(), **tools)

    cost = mesh.rows * mesh.columns * mesh.steps_per_element * mesh.rows
    *sooner, slowest = [n for n in SLOWNESSES if n == 1 or n * cost <= MOST_COST / SLOWNESSES[-1]]
    for slowness in sooner:
        try:
            return at(slowness)
        except RingingError:
            continue
    return at(slowest)
