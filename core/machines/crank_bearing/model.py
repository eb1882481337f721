"""The crank bearing's result: the heat balance by the fits at once, then the Reynolds solution."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.crank_bearing import exports, views
from core.machines.crank_bearing.balance import Bearing
from core.machines.crank_bearing.findings import checks, figures
from core.machines.crank_bearing.inputs import FITTED_ARC_DEG, CrankBearingInput
from core.machines.crank_bearing.presentation import PRESENTATION
from core.machines.crank_bearing.solution import Solution


class CrankBearingModel(Model[CrankBearingInput]):
    """Oil temperature, film, friction and flow of a pressure-fed journal bearing."""

    input_type = CrankBearingInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        bearing, reynolds = Bearing(self.inputs), self.inputs.reynolds
        if reynolds and job.wants_partial and self.inputs.arc_deg == FITTED_ARC_DEG:
            job.publish(_result(Solution(bearing, reynolds=False)))
        job.progress(0.1, "Reynolds equation")
        return _result(Solution(bearing, reynolds=reynolds))


def _result(state: Solution) -> Result:
    return Result(
        figures.summary(state),
        figures.figures(state),
        checks.checks(state),
        views=views.pages(state),
        solids=exports.solids(state.inputs),
        not_checked=checks.not_checked(state),
        notes=checks.notes(state),
    )
