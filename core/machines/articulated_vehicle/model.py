"""The articulated vehicle's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.articulated_vehicle import exports, findings, views
from core.machines.articulated_vehicle.inputs import DRIVELINES, ArticulatedVehicleInput
from core.machines.articulated_vehicle.presentation import PRESENTATION
from core.machines.articulated_vehicle.turning import angle_for, steady_turn


class ArticulatedVehicleModel(Model[ArticulatedVehicleInput]):
    """Radius, wheel forces and power of an articulated 4 x 4 in a steady turn, for four drivelines."""

    input_type = ArticulatedVehicleInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs = self.inputs
        turns = {key: steady_turn(inputs, key, inputs.articulation_deg) for key in DRIVELINES}
        needed = angle_for(inputs, inputs.wanted_radius_mm / 1000) if inputs.wanted_radius_mm else None
        return Result(
            findings.summary(inputs, turns),
            findings.figures(inputs, turns[inputs.driveline], needed),
            findings.checks(inputs, turns[inputs.driveline], needed),
            tables=findings.tables(turns),
            views=views.pages(inputs, turns),
            documents=exports.documents(turns),
            not_checked=findings.not_checked(inputs),
            notes=findings.NOTES,
        )
