"""The rotating drum's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.rotating_drum import exports, findings, views
from core.machines.rotating_drum.inputs import RotatingDrumInput
from core.machines.rotating_drum.particle import needed_speed, path_of, rpm
from core.machines.rotating_drum.presentation import PRESENTATION


class RotatingDrumModel(Model[RotatingDrumInput]):
    """The speed at which a smooth drum slides, throws or carries a particle as wanted."""

    input_type = RotatingDrumInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, needed = self.inputs, needed_speed(self.inputs)
        k = float(inputs.speed_rpm / rpm(inputs, 1)) ** 2 if inputs.speed_rpm else needed
        path = path_of(k, inputs.frictions[1])
        return Result(
            findings.summary(inputs, path),
            findings.figures(inputs, path, needed),
            findings.checks(inputs, path),
            views=views.pages(inputs, path),
            solids=exports.solids(inputs, path),
            not_checked=findings.NOT_CHECKED,
            chosen={"speed_rpm": float(rpm(inputs, k))},
        )
