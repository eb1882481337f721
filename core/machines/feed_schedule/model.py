"""The feed table's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.feed_schedule import exports, findings, views
from core.machines.feed_schedule.inputs import FeedScheduleInput
from core.machines.feed_schedule.presentation import PRESENTATION
from core.machines.feed_schedule.schedule import schedule_of
from core.machines.feed_schedule.staircase import staircase_of


class FeedScheduleModel(Model[FeedScheduleInput]):
    """The table of feeds that holds the diameter of a slender turned part."""

    input_type = FeedScheduleInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, schedule = self.inputs, schedule_of(self.inputs)
        figures, checks, stairs = findings.figures(inputs, schedule), findings.checks(inputs, schedule), None
        documents = exports.documents(inputs, schedule, tuple(checks))
        if swing := inputs.modulation:
            stairs = staircase_of(swing, inputs.spindle_rpm)
            figures += findings.modulation_figures(swing, stairs)
            checks += findings.modulation_checks(swing, stairs)
        return Result(
            findings.summary(inputs, schedule),
            figures,
            checks,
            tables=[findings.table(schedule)],
            views=views.pages(inputs, schedule, stairs),
            solids=exports.solids(inputs, schedule),
            documents=documents,
            not_checked=findings.NOT_CHECKED,
            notes=findings.NOTES,
            chosen=None,
        )
