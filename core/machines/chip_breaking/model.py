"""The chip breaking's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.chip_breaking import exports, findings, views
from core.machines.chip_breaking.inputs import ChipBreakingInput
from core.machines.chip_breaking.paths import setting_of
from core.machines.chip_breaking.presentation import PRESENTATION


class ChipBreakingModel(Model[ChipBreakingInput]):
    """The frequency and stroke of a feed oscillation that parts a turning chip at a wanted length."""

    input_type = ChipBreakingInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, setting = self.inputs, setting_of(self.inputs)
        return Result(
            findings.summary(setting),
            findings.figures(inputs, setting),
            findings.checks(inputs, setting),
            views=views.pages(inputs, setting),
            documents=exports.documents(setting),
            not_checked=findings.NOT_CHECKED,
            notes=findings.NOTES,
            chosen={"frequency_hz": setting.frequency, "stroke_mm": setting.nominal.stroke},
        )
