"""All that is known of a design once it is computed; the figures, checks and views only show it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from core.bushing import estimate_errors
from core.bushing.accuracy import at_worst
from core.bushing.estimate_errors import Bounds
from core.bushing.friction import Friction
from core.bushing.inputs import BushingInput
from core.bushing.press_fit import PressFit, press_fit
from core.bushing.process import Outcome, Tube
from core.bushing.sizing import Sizing
from core.bushing.stage import Stage
from core.bushing.tooling import ToolSet, design_tools, loaded


@dataclass(frozen=True)
class Analysis:
    """`stages` is the best knowledge of the passes, and is empty when there are no sizes to give."""

    inputs: BushingInput
    friction: Friction
    estimated: Sequence[Stage] = ()
    stages: Sequence[Stage] = ()
    sizing: Sizing | None = None
    mesh_change: float | None = None  # mm: the most that a size of the bore moves on a coarser mesh
    stopped: str = ""  # why the simulation gave no sizes
    tried_simulation: bool = False
    mesh_bounds: Sequence[Bounds] = ()  # for each pass, if a coarser mesh gave them
    fit_bounds: Sequence[Bounds] = ()  # for each pass, the part of those that the doubt of a fit to trials adds
    without_mandrel: Stage | None = None  # the last pass

    @property
    def simulated(self) -> bool:
        return bool(self.stages) and self.stages[-1].pressing is not None

    @property
    def final(self) -> Outcome:
        """After the last operation."""
        return self.stages[-1].last.outcome

    @property
    def strength(self) -> float:
        """The factor on every flow stress."""
        return self.friction.fit.strength if self.friction.fit else 1.0

    @cached_property
    def press_fit(self) -> PressFit | None:
        """Of the finished bushing, whose build-up is taken to be of the metal under it."""
        housing, repair = self.inputs.housing, self.inputs.repair
        if not (housing and repair and self.stages):
            return None
        tube = Tube(repair.finished_outer_mm, repair.finished_bore_mm, self.inputs.length_mm)
        bond, curves = min(max(self.final.bond_min, tube.bore), tube.outer), self.inputs.curves
        weakest = self.friction.fit.ranges[0][0] if self.friction.fit else 1.0
        outsides = (bond, tube.outer)[-len(curves) :]
        return press_fit(tube, [(d, c.scaled(weakest)) for d, c in zip(outsides, curves, strict=True)], housing)

    @property
    def half_angle(self) -> float | None:
        return self.estimated[0].die.half_angle if self.estimated else self.inputs.die_half_angle_deg

    @property
    def peak_force(self) -> float:
        return max(stage.outcome.peak_force for stage in self.stages)

    @cached_property
    def estimate_doubts(self) -> list[str]:
        """Why the estimate's measured error does not hold for this design; empty if it does."""
        first = self.estimated[0]
        doubts = estimate_errors.untested(first.before, first.die, self.inputs.material.curve)
        if len(self.estimated) > 1:
            doubts.append("number of passes")
        if self.inputs.trial and not self.tried_simulation:
            doubts.append("way of finding the friction")
        return doubts

    @cached_property
    def estimate_bounds(self) -> Bounds | None:
        first = self.estimated[0]
        return (
            None
            if self.estimate_doubts
            else estimate_errors.bounds(first.before, first.die, self.inputs.material.curve)
        )

    @property
    def bounds(self) -> Sequence[Bounds]:
        """How far out each of the `stages` can be; empty if that is not known."""
        if self.simulated:
            return self.mesh_bounds
        return [self.estimate_bounds] if self.estimate_bounds else []

    @cached_property
    def tools(self) -> list[ToolSet]:
        errors = [bounds["radial_force"] for bounds in self.bounds] or [0.0] * len(self.stages)
        return [
            design_tools(stage, self.inputs.tooling, error) for stage, error in zip(self.stages, errors, strict=True)
        ]

    def at_worst(self) -> tuple[list[Stage], list[ToolSet]]:
        """The passes at the worse end of their `bounds`, and the same tools under those loads."""
        stages = [at_worst(*pair) for pair in zip(self.stages, self.bounds, strict=True)]
        pairs = zip(self.tools, stages, strict=True)
        return stages, [loaded(tools.ring, stage, self.inputs.tooling) for tools, stage in pairs]
