"""The checks of the load rating: its safeties, and whether the method holds."""

from collections.abc import Iterator
from dataclasses import replace

from core.base.results.result import Check
from core.gear_pair.assessment import Assessment
from core.gear_pair.findings.premises import alignment_checks, premise_checks
from core.gear_pair.inputs import PARTS
from core.gear_pair.meshing import SIDES
from core.gear_pair.strength.breakage import STEEPEST_HELIX, thinnest_rim
from core.gear_pair.strength.gearing import CONTACT_RATIOS
from core.gear_pair.strength.load_factors import RESONANCE_END
from core.gear_pair.strength.rating import Rating
from core.gear_pair.strength.root_form import NOTCH_PARAMETERS, SHARPEST_NOTCH, USUAL_NOTCH_RADIUS


def rating_checks(found: Assessment) -> Iterator[Check]:
    """None without a load."""
    duty, rating = found.given.rating, found.rating
    if duty is None:
        return
    if rating is None:
        advice = "The method does not hold here, so the pair is not rated. Change the tips or the shifts."
        ratio = float(found.mesh.contact_ratio)
        yield Check("rating_range", "Contact ratio for a rating", "fail", ratio, CONTACT_RATIOS, "", advice, "between")
        return
    for side in SIDES:
        name, key = found.mesh.pair.names[side], PARTS[side]
        advice = "Widen the face, enlarge the gears, take a harder steel, or lower K_Hβ by crowning."
        safety = float(rating.contact_safety(side))
        yield Check.at_least(
            f"{key}_pitting", f"{name}: safety against pitting", safety, duty.least_contact_safety, "", advice
        )
        yield from _root_checks(found, rating, side)
    yield from _range_checks(found, rating)


def _root_checks(found: Assessment, rating: Rating, side: int) -> Iterator[Check]:
    gearing, name, key = rating.gearing, found.mesh.pair.names[side], PARTS[side]
    duty, root = gearing.duty, gearing.roots[side]
    if not rating.rim_is_covered(side):
        advice = "The method has no rating for so thin a rim. Thicken it, or enter a rim factor from your own analysis."
        rims = float(gearing.rim(side) or 0), float(thinnest_rim(gearing, side))
        yield Check.at_least(f"{key}_rim", f"{name}: rim under the roots", *rims, "mm", advice)
        return
    advice = "Take a larger module, a wider face, a rounder cutter tip or a stronger steel."
    label = f"{name}: safety against breakage"
    check = Check.at_least(
        f"{key}_breakage", label, float(rating.root_safety(side)), duty.least_root_safety, "", advice
    )
    if not root.in_range and check.status == "pass" and None in (duty.form_factor, duty.stress_correction_factor):
        check = replace(
            check, status="warn", advice="This safety is extrapolated: the root is outside the method's range."
        )
    yield check
    if not root.in_range:
        advice = (
            f"Y_F and Y_S need q_s from {NOTCH_PARAMETERS[0]:g} to {NOTCH_PARAMETERS[1]:g} (it is "
            f"{root.notch_parameter:.2f}), a critical section in the fillet, and a grinding notch under "
            f"{SHARPEST_NOTCH**2:g} times as deep as its radius. Change the cutter's tip radius or the stock."
        )
        yield Check(f"{key}_root_range", f"{name}: root within the method's range", "warn", advice=advice)
    if root.notch_depth and gearing.blanks[side].notch_radius is None:
        advice = (
            f"The stock exceeds the protuberance, so grinding leaves a notch. It is rated with a radius of "
            f"{USUAL_NOTCH_RADIUS * found.given.module:g} mm. Enter the wheel's edge, or add protuberance."
        )
        yield Check(
            f"{key}_notch", f"{name}: grinding notch", "warn", float(root.notch_depth), unit="mm", advice=advice
        )


def _range_checks(found: Assessment, rating: Rating) -> Iterator[Check]:
    given = found.given
    speed, onset = (float(rating.factors.of(key)) for key in ("resonance_ratio", "resonance_onset"))
    advice = "The mesh runs near its natural frequency, where K_V is unsure. Change the speed or the number of teeth."
    resonant = onset < speed <= RESONANCE_END
    yield Check(
        "rating_resonance", "Speed clear of the mesh's resonance", "warn" if resonant else "pass", speed, advice=advice
    )
    if abs(given.helix_angle_deg) > STEEPEST_HELIX:
        advice = f"Y_β is held at its value for {STEEPEST_HELIX:g}°. Confirm the root's rating by test or analysis."
        helix = abs(given.helix_angle_deg)
        yield Check.at_most("rating_helix", "Helix angle for a rating", helix, STEEPEST_HELIX, "°", advice, "warn")
    yield from alignment_checks(given, rating)
    yield from premise_checks(given)
