"""The timing belt's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.timing_belt import exports, findings, views
from core.machines.timing_belt.inputs import TimingBeltInput
from core.machines.timing_belt.presentation import PRESENTATION
from core.machines.timing_belt.relaxation import law_of, plan_of


class TimingBeltModel(Model[TimingBeltInput]):
    """The fitting tension of a toothed belt, and when it leaves its band, from readings of its relaxation."""

    input_type = TimingBeltInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, law = self.inputs, law_of(self.inputs)
        plan = plan_of(inputs, law)
        return Result(
            findings.summary(inputs, plan),
            findings.figures(inputs, law, plan),
            findings.checks(inputs, law, plan),
            tables=[findings.terms_table(law)],
            views=views.pages(inputs, law, plan),
            documents=exports.documents(inputs, law, plan),
            not_checked=findings.NOT_CHECKED,
            chosen={"fitting_tension_n": plan.fitting},
        )
