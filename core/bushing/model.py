"""The bushing die as a tool: the estimate first, then the simulation if it is asked for."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Action, Result
from core.base.results.views import Selector, View
from core.base.running.job import Job
from core.bushing import exports
from core.bushing.analysis import Analysis, analyse_fully, analyse_quickly
from core.bushing.findings.checks import checks, obstacle
from core.bushing.findings.figures import figures, material_note, stated_error, tables
from core.bushing.inputs import BushingInput
from core.bushing.passes import require_affordable
from core.bushing.views import plots
from core.bushing.views.pressing_plots import pressing_views

NOTES = (
    "The model has not been compared with measured pressings. Press one trial part before a batch.",
    "Wrinkling round the circumference is judged by the article's folding rule: an axisymmetric model cannot show "
    "it. Cracking is not modelled.",
    "The article's strain limits are for bronze O5Ts5S5 (CuSn5Zn5Pb5). Its limits for ψ and K disagree; the lower, "
    "ψ, governs.",
)


class BushingModel(Model[BushingInput]):
    """Predicts the bore and force of a bushing pressed through a conical die, or sizes the die for a repair."""

    input_type = BushingInput

    def _compute(self, job: Job) -> Result:
        quick = analyse_quickly(self.inputs, job)
        if not self.inputs.simulate:
            return _result(quick)
        if quick.stages:
            require_affordable(self.inputs, quick.stages[0].die)
        if job.wants_partial:
            job.publish(_result(quick))
        return _result(analyse_fully(quick, job))

    def sketch(self) -> Plot:
        return plots.sketch()


def _summary(analysis: Analysis) -> str:
    if analysis.stopped:
        return f"The simulation stopped and gives no sizes. {analysis.stopped}"
    if why := obstacle(analysis):
        basis = "" if analysis.tried_simulation else "By the quick estimate, "
        sentence = f"{basis}this bushing cannot be restored by pressing: {why}."
        return sentence[0].upper() + sentence[1:]
    if not analysis.stages:
        return "No pressing is needed: the bore already has the stock to clean up."
    last, count = analysis.stages[-1], len(analysis.stages)
    die = f"{last.die.diameter:.2f} mm at {last.die.half_angle:g}°"
    digits = ".3g" if analysis.peak_force < 1e5 else ".0f"
    dies = f"a die of {die} leaves" if count == 1 else f"{count} passes, down to {die}, leave"
    force = f"{analysis.peak_force / 1000:{digits}} kN"
    return (
        f"{'Simulated' if analysis.simulated else 'Estimated'}: {dies} a bore of {last.outcome.bore_min:.2f} to "
        f"{last.outcome.bore_max:.2f} mm, at a peak force of {force}.{_doubt(analysis)}"
    )


def _doubt(analysis: Analysis) -> str:
    if analysis.simulated:
        return ""
    bore, force = stated_error(analysis, "bore_max"), stated_error(analysis, "peak_force")
    return " Its error here is unknown." if bore is None else f" Widest bore ± {bore:.2f} mm, force ± {force:.0f} %."


def _views(analysis: Analysis) -> list[View]:
    views = pressing_views(analysis) if analysis.simulated else []
    if analysis.stages:
        names = [str(n + 1) for n in range(len(analysis.stages))]
        controls = [Selector("index", "Pass", names)] if len(names) > 1 else []
        views.insert(0, View("section", "Die", lambda index=0: plots.section(analysis, index), controls))
    return [*views, View("limits", "Limits", lambda: plots.limits(analysis), csv=True)]


def _actions(analysis: Analysis) -> list[Action]:
    inputs, actions = analysis.inputs, []
    if not inputs.simulate and analysis.stages:
        tip = "Replace the estimate by finite elements."
        actions.append(Action("Simulate", lambda: {"simulate": True}, help=tip, view="pressing"))
    if analysis.sizing and analysis.stages:
        die = analysis.stages[-1].die
        kept = {"die_diameter_mm": die.diameter, "die_half_angle_deg": die.half_angle, "passes": len(analysis.stages)}
        actions.append(Action("Keep this die", lambda: kept, help="Enter the die that was found, so that it stays."))
    elif inputs.repair and inputs.die_diameter_mm is not None:
        freed: dict[str, float | None] = {"die_diameter_mm": None, "die_half_angle_deg": None, "passes": None}
        if trial := inputs.trial:  # the trial was made with the die that is being emptied
            freed["trial.die_diameter_mm"] = trial.die_diameter_mm or inputs.die_diameter_mm
            freed["trial.die_half_angle_deg"] = trial.die_half_angle_deg or inputs.die_half_angle_deg
        actions.append(Action("Size the die", lambda: freed, help="Find the die, angle and passes for the repair."))
    return actions


def _result(analysis: Analysis) -> Result:
    return Result(
        _summary(analysis),
        figures(analysis),
        checks(analysis),
        tables=tables(analysis),
        views=_views(analysis),
        solids=exports.solids(analysis) if analysis.stages else (),
        documents=exports.documents(analysis) if analysis.stages else (),
        actions=_actions(analysis),
        notes=[*NOTES, material_note(analysis)],
    )
