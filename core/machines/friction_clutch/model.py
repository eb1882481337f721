"""The safety clutch's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.friction_clutch import exports, findings, views
from core.machines.friction_clutch.feedback import sized
from core.machines.friction_clutch.inputs import FrictionClutchInput
from core.machines.friction_clutch.presentation import PRESENTATION


class FrictionClutchModel(Model[FrictionClutchInput]):
    """The ramp angle, the discs and the spring that hold a slip torque within a wanted accuracy."""

    input_type = FrictionClutchInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, clutch = self.inputs, sized(self.inputs)
        return Result(
            findings.summary(inputs, clutch),
            findings.figures(inputs, clutch),
            findings.checks(inputs, clutch),
            tables=[findings.ramp_table(inputs, clutch)],
            views=views.pages(inputs, clutch),
            solids=exports.solids(inputs, clutch),
            not_checked=findings.not_checked(inputs),
            notes=findings.NOTES,
            chosen=None,  # the spring and the ramp are always solved, and cannot be typed
        )
