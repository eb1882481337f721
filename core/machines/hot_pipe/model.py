"""The hot pipe's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.hot_pipe import exports, findings, views
from core.machines.hot_pipe.creep import life_of, thinning_factor
from core.machines.hot_pipe.inputs import HotPipeInput
from core.machines.hot_pipe.presentation import PRESENTATION
from core.machines.hot_pipe.wall import wall_of


class HotPipeModel(Model[HotPipeInput]):
    """Stress, creep strain and bore growth over a pipe's life, and the time to a strain limit."""

    input_type = HotPipeInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, wall = self.inputs, wall_of(self.inputs)
        life = life_of(inputs, wall, job)
        thinned = life.limit_time and life.limit_time * thinning_factor(life.limit_hoop_strain, inputs.creep_exponent)
        return Result(
            findings.summary(inputs, thinned),
            findings.figures(inputs, life, thinned),
            findings.checks(inputs, life, thinned),
            views=views.pages(inputs, wall, life),
            solids=exports.solids(wall),
            not_checked=findings.not_checked(inputs, life),
            notes=findings.NOTES,
        )
