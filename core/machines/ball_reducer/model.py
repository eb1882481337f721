"""The ball reducer's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.ball_reducer import exports, findings, views
from core.machines.ball_reducer.drive import Drive
from core.machines.ball_reducer.inputs import BallReducerInput
from core.machines.ball_reducer.presentation import PRESENTATION
from core.machines.ball_reducer.solids import Parts


class BallReducerModel(Model[BallReducerInput]):
    """Ratio, inertia, ball loads and start-up of one or more stages in series."""

    input_type = BallReducerInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        drive, parts = Drive(self.inputs), [Parts(self.inputs, stage) for stage in self.inputs.stages]
        return Result(
            findings.summary(drive),
            findings.figures(drive),
            findings.checks(drive),
            tables=[findings.stage_table(drive)],
            views=views.pages(drive, parts),
            solids=exports.solids(parts),
            not_checked=findings.not_checked(drive),
            notes=findings.NOTES,
        )
