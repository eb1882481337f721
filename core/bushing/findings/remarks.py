"""The bushing's result in words: the answer, the assumptions, and what was not checked."""

from core.bushing.analysis import Analysis
from core.bushing.materials import ALLOYS

_NOTES = (
    "The model has not been compared with measured pressings. Press one trial part before a batch.",
    "The strain limits are published for bronze O5Ts5S5 (CuSn5Zn5Pb5). Those for ψ and K disagree; the lower, ψ, "
    "governs.",
)


def obstacle(analysis: Analysis) -> str:
    """Why the bushing cannot be restored; empty if nothing was found against it."""
    if analysis.sizing is None or not (chosen := analysis.sizing.chosen).fault:
        return ""
    passes = "one pass" if chosen.passes == 1 else f"{chosen.passes} passes"
    return f"with {passes} at {chosen.half_angle:g}°, {chosen.fault}"


def summary(analysis: Analysis) -> str:
    """The answer in a sentence or two."""
    if analysis.stopped:
        return f"The simulation stopped and gives no sizes. {analysis.stopped}"
    if why := obstacle(analysis):
        subject = "This bushing" if analysis.tried_simulation else "By the quick estimate, this bushing"
        return f"{subject} cannot be restored by pressing: {why}."
    if not analysis.stages:
        return "No pressing is needed: the bore already has the stock to clean up."
    last, count = analysis.stages[-1], len(analysis.stages)
    die = f"{last.die.diameter:.2f} mm at {last.die.half_angle:g}°"
    digits = ".3g" if analysis.peak_force < 1e5 else ".0f"
    dies = f"a die of {die} leaves" if count == 1 else f"{count} passes, down to {die}, leave"
    force = f"{analysis.peak_force / 1000:{digits}} kN"
    return (
        f"{'Simulated' if analysis.simulated else 'Estimated'}: {dies} a bore of {last.outcome.bore_min:.2f} to "
        f"{last.outcome.bore_max:.2f} mm, at a peak force of {force}.{_error(analysis)}"
    )


def _error(analysis: Analysis) -> str:
    if not analysis.bounds:
        return " Its error here is unknown."
    force = max(bounds["peak_force"] for bounds in analysis.bounds)
    return f" Widest bore ± {analysis.bounds[-1]['bore_max']:.2f} mm, force ± {100 * force:.0f} %."


def notes(analysis: Analysis) -> list[str]:
    """What was assumed."""
    material, friction = analysis.inputs.material, analysis.friction
    alloy = ALLOYS[material.alloy]
    curve = (
        f"The flow curve is an estimate from the minimum strengths of {alloy.name} ({alloy.source}), "
        "so a real batch will need more force. "
    )
    doubt = f" A flow curve that is 10 % out would move it by {friction.doubt:.3f}." if friction.doubt else ""
    return [*_NOTES, f"{curve if material.is_estimate else ''}Friction {friction.value:g}: {friction.source}.{doubt}"]


def not_checked(analysis: Analysis) -> list[str]:
    """The ways in which this pressing can fail that no check covers."""
    inputs, shape = analysis.inputs, "Oval or tapered wear, chamfers, oil holes and grooves"
    if not analysis.stages:
        return [shape]
    found = ["Cracking, galling, and wrinkles that the folding rule misses", shape]
    found.append("Scatter of the bronze's strength and of the friction")
    if not analysis.simulated:
        found.append("Peak pressure on the die's cone: it needs the simulation")
    if inputs.tooling.press_capacity_kn is None:
        found.append("The press: no capacity is entered")
    found.append(
        "Bond of the build-up on the outside" if inputs.repair else "Clean-up of the bore: no repair is entered"
    )
    return found
