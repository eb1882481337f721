"""The elliptical panel's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.elliptical_shell import exports, findings, views
from core.machines.elliptical_shell.arc import panel_of
from core.machines.elliptical_shell.inputs import EllipticalShellInput
from core.machines.elliptical_shell.presentation import PRESENTATION


class EllipticalShellModel(Model[EllipticalShellInput]):
    """The stress in a clamped elliptical panel, its pressure at first yield, and the wall that it needs."""

    input_type = EllipticalShellInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, panel = self.inputs, panel_of(self.inputs)
        solid = exports.solid(inputs, panel.arc)
        return Result(
            findings.summary(inputs, panel),
            findings.figures(inputs, panel),
            findings.checks(inputs, panel),
            views=views.pages(inputs, panel, solid),
            solids=[solid],
            not_checked=findings.NOT_CHECKED,
            notes=findings.NOTES,
        )
