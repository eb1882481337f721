"""The crank bearing's result: the article's heat balance at once, then the Reynolds solution beside it."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.errors import InputError
from core.base.running.job import Job
from core.machines.crank_bearing import views
from core.machines.crank_bearing.balance import HOTTEST_C, Bearing
from core.machines.crank_bearing.findings import Findings, Solved
from core.machines.crank_bearing.inputs import CrankBearingInput


class CrankBearingModel(Model[CrankBearingInput]):
    """Oil temperature, film, friction and flow of a pressure-fed journal bearing."""

    input_type = CrankBearingInput

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        bearing = Bearing(self.inputs)
        running = bearing.balance(bearing.fits)
        if running is None:
            advice = "lower it, or raise the clearance or the feed pressure"
            raise InputError("speed_rpm", f"makes more heat than the oil removes at {HOTTEST_C:g} °C: {advice}")
        quick = Findings(bearing, running, None).result()
        if not self.inputs.reynolds:
            return quick
        job.publish(quick)
        from core.machines.crank_bearing.reynolds import reynolds_law, solve_film

        job.progress(0.1, "Reynolds equation")
        shape = bearing.fits.length_ratio, self.inputs.arc_deg
        law = reynolds_law(*shape)
        job.progress(0.9, "Reynolds equation")
        heavy = bearing.load_number(self.inputs.heavy_load_n or self.inputs.load_n, running.viscosity)
        solved = Solved(law, solve_film(*shape, law.eccentricity(heavy)), bearing.balance(law))
        return Findings(bearing, running, solved).result()
