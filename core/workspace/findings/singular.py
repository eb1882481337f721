"""The checks on singularities: of the mechanism as a whole, and at a point, a part or a path."""

from core.base.results.result import Check, Status
from core.workspace.covering import INSIDE, OUTSIDE
from core.workspace.findings.places import place_in_words
from core.workspace.singularities import SINGULAR, Clearance, Regularity, least_distance
from core.workspace.study import Study

REMEDIES = {
    "planar": "Let the table's angle leave 0° and 180°, where its legs meet in one point.",
    "stewart": "Make the two rings of joints unlike: the pair angles must not add up to 120°, nor the yaw be ±90°.",
}


def _severity(study: Study) -> Status:
    """A distance that the user asked for is a limit; the usual one is only advice."""
    return "fail" if study.mechanism.limits.singular_distance else "warn"


def _subject(regularity: Regularity) -> str:
    return f"The {regularity.module or 'mechanism'}"


def regularity_in_words(study: Study) -> str:
    """A sentence for a mechanism that is singular at every pose, or else nothing."""
    if study.regularity is None or study.regularity.distance > SINGULAR:
        return ""
    return f"{_subject(study.regularity)} is singular at every pose."


def regularity_checks(study: Study) -> list[Check]:
    """Whether the drives hold the platform anywhere, and whether it can get there from its home pose."""
    if (regularity := study.regularity) is None:
        return []
    table = "planar" if regularity.module == "table" else regularity.module or study.mechanism.needs[0]
    remedy = REMEDIES.get(table, "Change its proportions.")
    status, least = _severity(study), least_distance(study.mechanism.limits)
    advice = f"{_subject(regularity)} is nearly singular at every pose, so {study.mechanism.near_singularity}."
    if singular := regularity_in_words(study):
        status, advice = "fail", f"{singular} {study.mechanism.at_singularity}"
    label, distance = "Distance to singularity at best", 0.0 if singular else regularity.distance
    check = Check.at_least("regular", label, distance, least, "", f"{advice} {remedy}", status)
    if singular or study.covering.is_empty or regularity.joined_to_home:
        return [check]
    advice = "No way to it was found that meets no singularity. Bring the angles nearer to the home pose's."
    return [check, Check("home_side", "The workspace is on the home pose's side", "warn", advice=advice)]


def clearance_checks(study: Study, clearance: Clearance | None, key: str, name: str) -> list[Check]:
    """Whether a point, a part or a path that is in reach is also clear of singularities."""
    if clearance is None or regularity_in_words(study):
        return []
    label = f"The {name} is clear of singularities"
    place = "" if name == "point" else " " + place_in_words(study, clearance.point, clearance.piece)
    if clearance.state == INSIDE and clearance.distance is not None:
        advice = f"The pose is nearly singular{place}: {study.mechanism.near_singularity}. Move the {name}."
        least = least_distance(study.mechanism.limits)
        return [Check.at_least(key, label, clearance.distance, least, "", advice, _severity(study))]
    if clearance.state == OUTSIDE:
        advice = f"The {name} is beyond a singularity{place}. On the way, the drives lose control of the platform."
    else:
        advice = f"The {name} may be at or beyond a singularity{place}: no clear way from the home pose was found."
    check = Check(
        key, label, _severity(study) if clearance.state == OUTSIDE else "warn", advice=f"{advice} Move the {name}."
    )
    if study.mechanism.regular().rules() == study.mechanism.rules():
        return [check]
    return [check.offering('Switch "Singularity-free" on', {"limits.singularity_free": True})]
