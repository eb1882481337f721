"""The amplitude control's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.amplitude_control import exports, findings, views
from core.machines.amplitude_control.control import study
from core.machines.amplitude_control.inputs import AmplitudeControlInput
from core.machines.amplitude_control.oscillator import Oscillator
from core.machines.amplitude_control.presentation import PRESENTATION


class AmplitudeControlModel(Model[AmplitudeControlInput]):
    """The feedback gains and the force that hold a self-excited mode at a wanted amplitude and frequency."""

    input_type = AmplitudeControlInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs = self.inputs
        found = study(
            Oscillator.of(inputs), inputs.amplitude_ratio, inputs.frequency_ratio, inputs.gain_error_percent / 100
        )
        return Result(
            findings.summary(inputs, found),
            findings.figures(inputs, found),
            findings.checks(inputs, found),
            views=views.pages(inputs, found),
            documents=exports.documents(inputs, found),
            not_checked=findings.not_checked(inputs),
            notes=findings.NOTES,
            chosen=None,  # the gains are always solved, and cannot be typed
        )
