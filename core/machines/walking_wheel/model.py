"""The walking wheel's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.walking_wheel import exports, findings, views
from core.machines.walking_wheel.gait import gait_of
from core.machines.walking_wheel.inputs import WalkingWheelInput
from core.machines.walking_wheel.presentation import PRESENTATION


class WalkingWheelModel(Model[WalkingWheelInput]):
    """The shoe of a walking wheel, the torque on its cranks, and the length of its track."""

    input_type = WalkingWheelInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, gait = self.inputs, gait_of(self.inputs)
        return Result(
            findings.summary(inputs, gait),
            findings.figures(inputs, gait),
            findings.checks(inputs, gait),
            views=views.pages(inputs, gait),
            solids=exports.solids(inputs, gait),
            actions=exports.actions(inputs),
            not_checked=findings.not_checked(inputs),
            chosen={"sole_radius_mm": inputs.arc_radius_mm} if inputs.shoe == "round" else {},
        )
