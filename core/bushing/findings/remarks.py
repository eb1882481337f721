"""The bushing's result in words: the answer, the assumptions, and what was not checked."""

from collections.abc import Iterator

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
        repair = analysis.inputs.repair
        larger = repair and repair.finished_outer_mm > analysis.inputs.outer_diameter_mm
        build_up = f" Build up the outside to {repair.built_to:.2f} mm." if repair and larger else ""
        return f"No pressing is needed: the bore already has the stock to clean up.{build_up}"
    last, count = analysis.stages[-1], len(analysis.stages)
    die = f"{last.die.diameter:.2f} mm at {last.die.half_angle:g}°"
    digits = ".3g" if analysis.peak_force < 1e5 else ".0f"
    dies = f"a die of {die} leaves" if count == 1 else f"{count} passes, down to {die}, leave"
    force = f"{analysis.peak_force / 1000:{digits}} kN"
    method = "Estimated" if not analysis.simulated else "Preview" if analysis.mesh_change is None else "Simulated"
    if last.mandrel:
        dies = f"with a mandrel of {last.mandrel.diameter:.2f} mm, {dies}"
    bore = f"{analysis.final.bore_min:.2f} to {analysis.final.bore_max:.2f} mm"
    return f"{method}: {dies} a bore of {bore}, at a peak force of {force}.{_error(analysis)}"


def _error(analysis: Analysis) -> str:
    if not analysis.bounds:
        return "" if analysis.simulated and analysis.mesh_change is None else " Its error here is unknown."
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
    curve = curve if material.is_estimate and not friction.fit else ""
    return [*_NOTES, f"{curve}Friction {friction.value:g}: {friction.source}.{doubt}", *_of_simulation(analysis)]


def _of_simulation(analysis: Analysis) -> Iterator[str]:
    inputs = analysis.inputs
    if not analysis.simulated:
        return
    least = "" if inputs.material.elongation_percent else ", the alloy's least"
    yield (
        f"The damage is an estimate: Cockcroft and Latham's measure, set to reach 1 in a tensile test at an elongation "
        f"of {inputs.material.elongation:g} %{least}. It has not been compared with cracked bushings."
    )
    if inputs.backing:
        yield (
            f"The back yields at {inputs.backing.yield_mpa:g} MPa; its defaults are estimates for mild steel. "
            "The limits of strain and folding were not published for a lined wall."
        )
    if analysis.friction.fit:
        yield f"Every flow stress is multiplied by {analysis.strength:.2f}, as fitted to the trials."
    if analysis.without_mandrel:
        yield "The mandrel's savings compare the same dies without it, shifted to the same widest bore."


def not_checked(analysis: Analysis) -> list[str]:
    """The ways in which this pressing can fail that no check covers."""
    inputs = analysis.inputs
    found = ["A split bushing, a flange, oil holes and lengthwise grooves: the model is a whole ring"]
    if not inputs.shape.bores:
        found.append(
            "Taper and bell mouth: "
            + ("no measured bore is entered" if inputs.simulate else "they need the simulation")
        )
    if not (inputs.repair and inputs.repair.ovality_mm):
        found.append("Oval wear: no ovality is entered")
    if not analysis.stages:
        return found
    found += [
        "Galling, and wrinkles that the folding rule misses",
        "Scatter of the bronze's strength and of the friction",
    ]
    if not analysis.simulated:
        found.append("Cracking, chamfers, ring grooves, and the peak pressure on the cone: they need the simulation")
    if inputs.shape.backing:
        found.append("Bond of the lining to its back")
    if inputs.shape.grooves:
        found.append("Depth of the grooves after machining, and cracks at a sharp root")
    if inputs.tooling.press_capacity_kn is None:
        found.append("The press: no capacity is entered")
    if analysis.press_fit:
        found.append("Smoothing of the housing by the fit, and the fit when hot")
    found.append(
        "Bond of the build-up on the outside" if inputs.repair else "Clean-up of the bore: no repair is entered"
    )
    return found
