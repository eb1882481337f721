"""The bushing die as a tool: the estimate, or a preview that sharpens to the converged simulation."""

import sys

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.bushing import exports
from core.bushing.actions import bushing_actions, chosen_die
from core.bushing.analysis import Analysis, analyse_fully, analyse_quickly
from core.bushing.findings import remarks
from core.bushing.findings.checks import checks
from core.bushing.findings.figures import figures, tables
from core.bushing.findings.unused import idle_inputs
from core.bushing.inputs import BushingInput
from core.bushing.presentation import PRESENTATION
from core.bushing.simulator import Simulator
from core.bushing.views import bushing_views, plots

SOLVER = "core.bushing.pressing.simulation"


class BushingModel(Model[BushingInput]):
    """Predicts the bore and force of a bushing pressed through a conical die, or sizes the die for a repair."""

    input_type = BushingInput
    presentation = PRESENTATION

    def _compute(self, job: Job) -> Result:
        quick = analyse_quickly(self.inputs, job)
        if not self.inputs.simulate:
            return _result(quick)
        simulator = Simulator(self.inputs)
        if quick.stages:
            simulator.require_affordable(quick.stages[0].die)
        if job.wants_partial:
            if SOLVER not in sys.modules and self.inputs.is_plain:
                job.publish(_result(quick))  # to fill the time that loading or compiling the solver takes
            if quick.sizing or not simulator.is_preview:
                glance = analyse_fully(quick, job.part(0, 0), glance=True)
                if glance.stages:
                    job.publish(_result(glance))
        return _result(analyse_fully(quick, job))

    def sketch(self) -> Plot:
        return plots.sketch()


def _result(analysis: Analysis) -> Result:
    return Result(
        remarks.summary(analysis),
        figures(analysis),
        checks(analysis),
        tables=tables(analysis),
        views=bushing_views(analysis),
        solids=exports.solids(analysis) if analysis.stages else (),
        documents=exports.documents(analysis) if analysis.stages else (),
        drawings=exports.drawings(analysis) if analysis.stages else (),
        actions=bushing_actions(analysis),
        chosen=chosen_die(analysis),
        notes=remarks.notes(analysis),
        not_checked=remarks.not_checked(analysis),
        unused=list(idle_inputs(analysis)),
    )
