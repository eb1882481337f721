"""The non-circular pair's result: the pitch curves at once, then the teeth and the proof that they mesh."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.noncircular_gears import exports, findings, views
from core.machines.noncircular_gears.gearing import Gearing, Teeth
from core.machines.noncircular_gears.inputs import NoncircularGearsInput
from core.machines.noncircular_gears.presentation import PRESENTATION


class NoncircularGearsModel(Model[NoncircularGearsInput]):
    """Pitch curves for a periodic ratio law, and teeth generated on them."""

    input_type = NoncircularGearsInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch(self.inputs)

    def _compute(self, job: Job) -> Result:
        design = Gearing(self.inputs)
        if any(check.status == "fail" for check in findings.cutting_checks(design)):
            return _result(design, None)
        if job.wants_partial:
            job.publish(_result(design, None))
        return _result(design, design.cut(job))


def _result(design: Gearing, teeth: Teeth | None) -> Result:
    solids = exports.solids(design, teeth)
    return Result(
        findings.summary(design),
        findings.figures_of(design, teeth),
        findings.checks_of(design, teeth),
        views=views.pages(design, teeth, solids),
        solids=solids,
        documents=exports.documents(design, teeth),
        not_checked=findings.NOT_CHECKED,
    )
