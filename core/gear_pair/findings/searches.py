"""The results of sizing a pair and of identifying a gear."""

from collections.abc import Sequence
from typing import Any

from core.base.results.result import Action, Check, Figure, Result, Table
from core.gear_pair.findings.figures import length
from core.gear_pair.findings.premises import premise_checks, premise_notes
from core.gear_pair.identification import FITS, Match, base_pitch, rivals
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.inputs.searches import IdentifyInput
from core.gear_pair.sizing import OF_THE_OLD_PAIR, Candidate, Search
from core.gear_pair.views.candidates import Bar, ranking_view

#: At least so many candidates of an identification are listed, and at most so many.
FEWEST_MATCHES, MOST_MATCHES = 6, 20


def sizing_result(given: GearPairInput, search: Search) -> Result:
    """The pairs that pass, best first."""
    assert given.sizing and given.rating
    found, fixed = search.candidates, given.sizing.centre_distance_mm is not None
    figures = [
        Figure("sizing.tried", "Candidates rated", search.tried, group="Sizing"),
        Figure("sizing.found", "Pairs listed", len(found)),
        Figure("sizing.torque_nm", "Torque", given.rating.torque, "N·m"),
    ]
    table = Table(
        "sizing.candidates", "Sized pairs", [_candidate_row(rank, each) for rank, each in enumerate(found, 1)]
    )
    not_checked = [
        "Scuffing and micropitting of the sized pairs",
        "Whether the sized pinions leave room for their shafts",
    ]
    if not found:
        check = Check("sizing", "A pair that passes", "fail", advice=_sizing_advice(search))
        return Result("No standard pair passes.", figures, [check], tables=[table], not_checked=not_checked)
    best = found[0]
    figures += [
        Figure("sizing.best.module_mm", "Best: module", best.size.module, "mm"),
        Figure("sizing.best.teeth", "Best: teeth", best.layout.pair.teeth),
        length("sizing.best.centre_distance", "Best: centre distance", best.layout.distance),
    ]
    bars = [Bar(_candidate_name(each), each.reserve, each.reserve >= 1, each.edits(given)) for each in found]
    order = "the most reserve" if fixed else "the smallest centre distance"
    caption = f"Pairs that pass, from {order} down."
    return Result(
        f"The best pair that passes has {_candidate_name(best)}.",
        figures,
        [Check("sizing", "A pair that passes", "pass"), *([] if given.has_pair else premise_checks(given))],
        tables=[table],
        views=[ranking_view("sizing", "Sized pairs", bars, "Reserve, as a ratio of loads", 1.0, caption)],
        actions=[
            Action("Take the best pair", lambda: bars[0].edits, help="Put it in the place of the pair that is entered.")
        ],
        notes=[
            "Sized pairs are external and hobbed, with solid blanks and no chamfers. Their reserve is the least safety "
            "over the one wanted, squared for pitting. Each was also given the full check.",
            f"They are rated by ISO 6336:{given.rating.edition}, method B, with some formulas that no "
            "published number confirms. Take one, and the notes name those that it rests on.",
            *([] if given.has_pair else premise_notes(given)),
        ],
        not_checked=not_checked,
    )


def _sizing_advice(search: Search) -> str:
    obstacle = f" Some were turned away: {search.obstacle.rstrip('.')}." if search.obstacle else ""
    if not search.tried:
        return f"No teeth fit the ratio and the centre distance. Widen the ratio or the range of teeth.{obstacle}"
    if 0 < search.best_reserve < 1:
        carried = f"The strongest has about {100 * search.best_reserve:.0f} % of the strength needed."
        return f"{carried} Widen the face, enlarge the centre distance, or take a better steel or class.{obstacle}"
    return f"None lies inside its blocking contour and the rating's range, and passes every check.{obstacle}"


def _candidate_name(each: Candidate) -> str:
    (first, second), layout = each.layout.pair.teeth, each.layout
    return f"{each.size.name}, z {first}/{second}, a {layout.distance:g} mm, b {layout.width:g} mm"


def _candidate_row(rank: int, each: Candidate) -> list[Figure]:
    teeth = each.layout.pair.teeth
    return [
        Figure("rank", "Rank", rank),
        Figure("module_mm", "Module", each.size.module, "mm"),
        *([Figure("diametral_pitch", "DP", each.size.pitch)] if each.size.pitch else []),
        Figure("teeth", "Teeth", teeth),
        Figure("centre_distance_mm", "Centre distance", each.layout.distance, "mm"),
        Figure("face_width_mm", "Width", each.layout.width, "mm"),
        Figure("contact_safety", "Pitting", each.contact_safety, decimals=2),
        Figure("root_safety", "Breakage", each.root_safety, decimals=2),
        Figure("reserve", "Reserve", each.reserve, decimals=2),
        Figure("ratio", "Ratio", teeth[1] / teeth[0], decimals=3),
        Figure("profile_shift", "Shifts", each.shifts, decimals=4),
        Figure("transverse_contact_ratio", "Contact ratio", each.contact_ratio, decimals=3),
    ]


def identify_result(given: GearPairInput, ranked: Sequence[Match]) -> Result:
    """The likely sizes of the gear in hand, and whether the measurements tell them apart."""
    measured, best = given.identify, ranked[0]
    assert measured is not None
    fitting = [match for match in ranked if match.fits]
    close = rivals(ranked)
    listed = ranked[: min(max(len(fitting) + 2, FEWEST_MATCHES), MOST_MATCHES)]
    advice = "No standard size fits. Measure again, with the anvils on the flanks; check the teeth and the helix angle."
    checks = [Check.at_most("identify_fit", "Misfit of the likeliest size", round(best.misfit, 2), FITS, "", advice)]
    summary = f"The gear is {_match_name(best)}." if fitting else "No standard size fits the measurements."
    if close:
        others = "; ".join(map(_match_name, close[:3])) + ("; and more" if len(close) > 3 else "")
        advice = (
            f"The measurements cannot tell it from {others}. The order rests on which is more usual. "
            "Take spans whose counts lie further apart, or measure more finely."
        )
        checks.append(Check("identify_unique", "Only one likely size fits", "warn", len(close) + 1, advice=advice))
        first, second = map(_match_name, fitting[:2])
        summary = f"The gear is most likely {first}, but the measurements cannot tell it from {second}."
    elif fitting:
        summary += f" Far less usual, but not ruled out: {_match_name(fitting[1])}." if len(fitting) > 1 else ""
        checks.append(Check("identify_unique", "Only one likely size fits", "pass", 1))
    bars = [Bar(_match_name(each), each.misfit, each.fits, _match_edits(given, measured, each)) for each in listed]
    caption = "The likeliest first. Those left of the line fit the measurements. Long bars are cut off."
    take = Action("Take the likeliest gear", lambda: bars[0].edits, help="Make it the pinion of the pair.")
    return Result(
        summary,
        [
            length("identify.base_pitch", "Measured base pitch", base_pitch(measured), "p_bn", "Identification"),
            Figure("identify.fitting", "Sizes that fit", len(fitting)),
            Figure("identify.ambiguous", "Ambiguous", bool(close)),
            Figure("identify.misfit", "Misfit of the likeliest", best.misfit, decimals=2),
            Figure("identify.size", "Likeliest size", best.size.name if fitting else None),
            Figure(
                "identify.pressure_angle_deg", "Its pressure angle", best.pressure_angle_deg if fitting else None, "°"
            ),
            Figure("identify.profile_shift", "Its shift, as cut", best.shift if fitting else None, decimals=3),
        ],
        checks,
        tables=[
            Table("identify.candidates", "Likely gears", [_match_row(n, each) for n, each in enumerate(listed, 1)])
        ],
        views=[ranking_view("identify", "Likely gears", bars, "Misfit, in standard deviations", FITS, caption)],
        actions=[take] if fitting else [],
        notes=["The shift by the spans includes thinning for backlash, and wear; that by the tips, their shortening."],
        not_checked=[
            "Sizes and pressure angles that are not standard",
            "The helix angle of the gear in hand: it is taken as typed",
        ],
    )


def _match_name(match: Match) -> str:
    stub = ", stub" if match.addendum_factor < 1 else ""
    return f"{match.size.name} at {match.pressure_angle_deg:g}° with shift {match.shift:z.2f}{stub}"


def _match_row(rank: int, match: Match) -> list[Figure]:
    return [
        Figure("rank", "Rank", rank),
        Figure("module_mm", "Module", match.size.module, "mm"),
        Figure("diametral_pitch", "DP", match.size.pitch),
        Figure("pressure_angle_deg", "Pressure angle", match.pressure_angle_deg, "°"),
        Figure("addendum_factor", "Addendum", match.addendum_factor),
        Figure("profile_shift", "Shift by spans", match.shift, decimals=3),
        Figure("shift_from_tip", "Shift by tips", match.shift_from_tip, decimals=3),
        length("base_pitch_residual", "Base pitch off", match.pitch_residual),
        length("tip_residual", "Tips off", match.tip_residual),
        Figure("misfit", "Misfit", match.misfit, decimals=2),
        Figure("fits", "Fits", match.fits),
    ]


def _match_edits(given: GearPairInput, measured: IdentifyInput, match: Match) -> dict[str, Any]:
    """The gear as the pinion, with an unshifted mate."""
    mate = abs(given.teeth[1]) if given.teeth else max(measured.teeth, 40)
    of_cutters = ("tooth_system", "depth_pitch", "tool_addendum_factor", "tool_tip_radius_factor", "transverse_plane")
    return dict.fromkeys((*OF_THE_OLD_PAIR, *of_cutters, "addendum_factor")) | {
        "module_mm": match.size.typed,
        "pressure_angle_deg": match.pressure_angle_deg,
        "helix_angle_deg": measured.helix_angle_deg,
        "teeth": [measured.teeth, mate],
        "profile_shift": [round(min(max(match.shift, -2), 3), 4), 0],
        "tooth_system": "stub" if match.addendum_factor < 1 else None,
    }
