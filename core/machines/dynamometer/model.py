"""The dynamometer's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.dynamometer import exports, findings, views
from core.machines.dynamometer.inputs import DynamometerInput
from core.machines.dynamometer.presentation import PRESENTATION
from core.machines.dynamometer.response import reading_of


class DynamometerModel(Model[DynamometerInput]):
    """The error and lag of a measured cutting force, and the speed up to which it can be trusted."""

    input_type = DynamometerInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, reading = self.inputs, reading_of(self.inputs)
        return Result(
            findings.summary(inputs, reading),
            findings.figures(inputs, reading),
            findings.checks(inputs, reading),
            views=views.pages(inputs, reading),
            documents=exports.documents(inputs),
            not_checked=findings.NOT_CHECKED,
            notes=findings.NOTES,
        )
