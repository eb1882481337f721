"""The wear life's result."""

from core.base.inputs.validation import Unused
from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.wear_life import exports, findings, views
from core.machines.wear_life.inputs import WearLifeInput
from core.machines.wear_life.parabola import fit_of
from core.machines.wear_life.presentation import PRESENTATION


class WearLifeModel(Model[WearLifeInput]):
    """The time to a wear limit, with its confidence band, from inspection readings."""

    input_type = WearLifeInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, fit = self.inputs, fit_of(self.inputs, "readings")
        other = fit_of(inputs, "compared") if inputs.compared else None
        ends = fit.band(inputs.limit_mm, inputs.confidence_percent, inputs.resolution_mm)
        band = (float(ends[0]), float(ends[1])) if ends else None
        idle = () if band else ("confidence_percent", "resolution_mm")
        return Result(
            findings.summary(inputs, fit, band),
            findings.figures(inputs, fit, band, other),
            findings.checks(inputs, fit, band, other),
            views=views.pages(inputs, fit, other),
            documents=exports.documents(fit),
            not_checked=findings.NOT_CHECKED,
            notes=findings.NOTES,
            unused=[Unused(key, "A band needs 3 readings or more.") for key in idle],
        )
