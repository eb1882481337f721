"""The rotary pump's result."""

import math
from collections.abc import Hashable
from typing import TYPE_CHECKING

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Check, Result, Table
from core.base.running.job import Job
from core.machines.rotary_pump import exports, findings, views
from core.machines.rotary_pump.chambers import delivery_of
from core.machines.rotary_pump.family import family_of
from core.machines.rotary_pump.findings import teeth as of_teeth
from core.machines.rotary_pump.inputs import RotaryPumpInput
from core.machines.rotary_pump.layout import Layout, layout_of
from core.machines.rotary_pump.presentation import PRESENTATION

if TYPE_CHECKING:
    from core.machines.rotary_pump.gearing import Teeth

# The teeth are worked out in modules, so an edit of the module, the width or the duty need not cut them again.
_latest: "dict[Hashable, Teeth | None]" = {}


class RotaryPumpModel(Model[RotaryPumpInput]):
    """Lobe depth, volume ratio, displacement and ripple of one layout at once; then its teeth, and their mesh."""

    input_type = RotaryPumpInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, layout = self.inputs, layout_of(self.inputs)
        delivery, family = delivery_of(layout), family_of(inputs)

        def result(teeth: "Teeth | None", teeth_checks: list[Check]) -> Result:
            solids = exports.toothed_solids(layout, teeth, inputs) if teeth else exports.solids(layout, inputs)
            return Result(
                findings.summary(inputs, delivery, teeth),
                findings.figures_of(inputs, layout, delivery) + (of_teeth.figures(inputs, teeth) if teeth else []),
                findings.checks_of(inputs, layout, delivery, teeth) + teeth_checks,
                tables=[Table("layouts", "Layouts", [findings.layout_row(inputs, *pair) for pair in family.values()])],
                views=views.pages(inputs, layout, delivery, family, solids, teeth),
                solids=solids,
                documents=exports.drawings(layout, teeth, inputs) if teeth else [],
                not_checked=findings.not_checked(inputs, layout),
                notes=findings.NOTES,
                chosen=_chosen(inputs, layout, teeth),
            )

        if job.wants_partial and _key(inputs, layout) not in _latest:
            job.publish(result(None, [of_teeth.PENDING]))
        teeth = _teeth(inputs, layout, job)
        return result(teeth, of_teeth.checks(inputs, teeth))


def _key(inputs: RotaryPumpInput, layout: Layout) -> Hashable:
    return layout, inputs.satellite_teeth, inputs.lobe_teeth, inputs.pressure_angle_deg, inputs.backlash_factor


def _teeth(inputs: RotaryPumpInput, layout: Layout, job: Job) -> "Teeth | None":
    from core.machines.rotary_pump.gearing import teeth_of
    from core.machines.rotary_pump.satellite import Satellite

    if (key := _key(inputs, layout)) not in _latest:
        angle = math.radians(inputs.pressure_angle_deg)
        satellite = Satellite(inputs.satellite_teeth, inputs.satellite_shift, angle, inputs.backlash_factor)
        teeth = teeth_of(layout, satellite, inputs.lobe_teeth, job)
        _latest.clear()
        _latest[key] = teeth
    return _latest[key]


def _chosen(inputs: RotaryPumpInput, layout: Layout, teeth: "Teeth | None") -> dict[str, float]:
    chosen = {"lobe_depth": layout.depth} if inputs.lobe_depth is None else {}
    return chosen | ({"lobe_teeth": teeth.rolling.lobe_teeth} if teeth and not inputs.lobe_teeth else {})
