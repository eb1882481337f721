"""The rotary pump's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result, Table
from core.base.running.job import Job
from core.machines.rotary_pump import exports, findings, views
from core.machines.rotary_pump.chambers import delivery_of
from core.machines.rotary_pump.family import family_of
from core.machines.rotary_pump.inputs import RotaryPumpInput
from core.machines.rotary_pump.layout import layout_of
from core.machines.rotary_pump.presentation import PRESENTATION


class RotaryPumpModel(Model[RotaryPumpInput]):
    """Lobe depth, volume ratio, displacement and ripple of one layout, beside the other layouts."""

    input_type = RotaryPumpInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, layout = self.inputs, layout_of(self.inputs)
        delivery, family, solids = delivery_of(layout), family_of(inputs), exports.solids(layout, inputs)
        return Result(
            findings.summary(inputs, delivery),
            findings.figures_of(inputs, layout, delivery),
            findings.checks_of(inputs, layout, delivery),
            tables=[Table("layouts", "Layouts", [findings.layout_row(inputs, *pair) for pair in family.values()])],
            views=views.pages(inputs, layout, delivery, family, solids),
            solids=solids,
            not_checked=findings.not_checked(inputs, layout),
            notes=findings.NOTES,
            chosen={"lobe_depth": layout.depth} if inputs.lobe_depth is None else {},
        )
