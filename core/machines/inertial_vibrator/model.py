"""The asymmetric vibrator's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.inertial_vibrator import exports, findings, views
from core.machines.inertial_vibrator.harmonics import sized
from core.machines.inertial_vibrator.inputs import InertialVibratorInput
from core.machines.inertial_vibrator.presentation import PRESENTATION


class InertialVibratorModel(Model[InertialVibratorInput]):
    """The unbalances that give a wanted forward force with the least reverse force."""

    input_type = InertialVibratorInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, vibrator = self.inputs, sized(self.inputs)
        return Result(
            findings.summary(inputs, vibrator),
            findings.figures(inputs, vibrator),
            findings.checks(inputs, vibrator),
            tables=[findings.shafts_table(inputs, vibrator)],
            views=views.pages(inputs, vibrator),
            solids=exports.solids(inputs, vibrator),
            not_checked=findings.NOT_CHECKED,
            chosen=None,  # the unbalances are always solved, and cannot be typed
        )
