"""The exoskeleton's result."""

from core.base.inputs.validation import Unused
from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.exoskeleton import exports, findings, views
from core.machines.exoskeleton.inputs import ExoskeletonInput
from core.machines.exoskeleton.lift import lift_of, sized_lift
from core.machines.exoskeleton.presentation import PRESENTATION


class ExoskeletonModel(Model[ExoskeletonInput]):
    """A concept sizing of the hip drive that relieves a wearer by a wanted share in a lift."""

    input_type = ExoskeletonInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, unaided = self.inputs, lift_of(self.inputs, 0.0, worn=False)
        gain = inputs.gain_n_m_rad
        lift = sized_lift(inputs, unaided.peak) if gain is None else lift_of(inputs, gain)
        return Result(
            findings.summary(inputs, lift, unaided),
            findings.figures(inputs, lift, unaided),
            findings.checks(inputs, lift, unaided),
            views=views.pages(inputs, lift, unaided),
            documents=exports.documents(inputs, lift),
            not_checked=findings.NOT_CHECKED,
            notes=findings.NOTES,
            unused=[]
            if lift.gain
            else [Unused(key, "The drive's gain is zero.") for key in ("derivative_time_s", "efficiency_percent")],
            chosen={"gain_n_m_rad": lift.gain},
        )
