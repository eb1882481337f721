"""What became of the point, the part or the path that was tried."""

import math

import numpy as np

from core.base.results.result import Check, Figure, Status
from core.workspace.covering import INSIDE, OUTSIDE, UNDECIDED, Floats
from core.workspace.findings.places import angles_in_words, breaches, line_of, place_in_words, why_unreachable
from core.workspace.findings.singular import clearance_checks, regularity_in_words
from core.workspace.fit import Fit
from core.workspace.histories.stations import Drive
from core.workspace.study import Study

STATES = {OUTSIDE: "unreachable", UNDECIDED: "undecided", INSIDE: "reachable"}
STATUS: dict[int, Status] = {OUTSIDE: "fail", UNDECIDED: "warn", INSIDE: "pass"}
SAMPLED_FITS = {OUTSIDE: "does not fit", UNDECIDED: "may or may not fit", INSIDE: "fits"}
DECIMALS, MOST_DECIMALS = 2, 11  # Of a percentage. A sum of a million shares is good to about the latter.


def room_figures(key: str, room: tuple[float, float] | None) -> list[Figure]:
    """The bounds on the distance to the workspace's boundary, rounded outward."""
    if room is None:
        return []
    ends = [math.floor(100 * room[0]) / 100, math.ceil(100 * room[1]) / 100]
    return [Figure(f"{key}.clearance_mm", "Clearance to the boundary", ends, "mm", decimals=2, joiner=" to ")]


def point_findings(study: Study) -> tuple[list[Figure], list[Check]]:
    """Whether the point is reached, and by which pose."""
    if study.point is None:
        return [], []
    state = study.point_state
    figures = [Figure("point.state", "The point is", STATES[state], group="Point")]
    if study.pose is not None:
        for axis, value in zip(study.mechanism.pose_axes(), study.pose, strict=True):
            key = f"point.pose.{axis.key}_{'deg' if axis.unit == '°' else axis.unit}"
            figures.append(Figure(key, f"Pose: {axis.label}", value, axis.unit, decimals=2))
        figures.append(study.mechanism.drives(study.pose))
    figures += room_figures("point", study.point_room)
    advice = "It is too near the boundary to tell, and no pose was found. Move the point."
    if study.mechanism.is_sampled:
        advice = "The search found no pose, which does not prove that there is none. Move the point."
    if state == OUTSIDE:
        advice = f"There {why_unreachable(study.mechanism, study.point)}. Move the point."
    check = Check("point", "The point is reachable", STATUS[state], STATES[state], advice=advice)
    return figures, [check, *clearance_checks(study, study.point_clearance, "point_singularity", "point")]


def _decimals(fit: Fit) -> int:
    """Enough for two digits of the least share, so that a little never reads as 0.00 %, nor the rest as 100.00 %."""
    least = 100 * min(share for share in fit.shares if share > 0)
    return min(max(DECIMALS, 1 - math.floor(math.log10(least))), MOST_DECIMALS)


def _reach_check(study: Study, fit: Fit, name: str) -> Check:
    place, advice = place_in_words(study, fit.first_point, fit.first_piece), ""
    if study.mechanism.is_sampled:
        advice = f"By sampling, the {name} {SAMPLED_FITS[fit.state]}{'' if fit.state == INSIDE else ' ' + place}."
        return Check(
            "part", f"The whole {name} is reachable, by sampling", "warn", advice=f"{advice} That is no proof."
        )
    if fit.state == OUTSIDE:
        reason = why_unreachable(study.mechanism, fit.first_point)
        advice = f"The {name} is surely out of reach {place}: {reason}. Move it, and check the file's unit."
    elif fit.state == UNDECIDED:
        advice = f"The {name} is too near the boundary to tell {place}. Move it."
    return Check("part", f"The whole {name} is reachable", STATUS[fit.state], advice=advice)


def _obstacle(study: Study, pose: Floats) -> str:
    """Why a motion that came this far cannot go on."""
    angles = angles_in_words(study.mechanism, pose)
    reason = breaches(study.mechanism, pose) or "the angles can take the tool no further"
    return f" It arrives with {angles}, and then {reason}."


def _drive_check(study: Study, drive: Drive) -> Check:
    place, advice = place_in_words(study, drive.point, drive.move), ""
    if drive.state == OUTSIDE:
        obstacle = "" if drive.pose is None else _obstacle(study, drive.pose)
        advice = f"The mechanism would have to jump to another pose {place}.{obstacle} Move or reroute the path."
    elif drive.state == UNDECIDED:
        advice = f"No continuous motion was found {place}, nor ruled out. Move the path, or refine the resolution."
    return Check("drive", "One continuous motion follows the path", STATUS[drive.state], advice=advice)


def _first_fault(study: Study, fit: Fit) -> tuple[int, int | None]:
    """The worst state of the reach and the drive, and the move at which it begins."""
    if study.drive is not None and study.drive.state < fit.state:
        return study.drive.state, study.drive.move
    return fit.state, None if fit.state == INSIDE else fit.first_piece


def shape_findings(study: Study) -> tuple[list[Figure], list[Check]]:
    """How much of the part or path is in reach, and whether the path can be driven."""
    fit, shape = study.fit, study.shape
    if fit is None or shape is None:
        return [], []
    name, measure = ("path", "length") if shape.is_path else ("part", "surface")
    size, decimals = np.ptp(shape.pieces, axis=(0, 1)), _decimals(fit)
    figures = [Figure("part.size_mm", "Size as placed", size, "mm", decimals=1, joiner=" × ", group=name.capitalize())]
    for state, word in reversed(STATES.items()):
        label = f"{word.capitalize()} {measure}" + ", sampled" * study.mechanism.is_sampled
        figures.append(Figure(f"part.{word}_percent", label, 100 * fit.shares[state], "%", decimals=decimals))
    if shape.is_path:
        figures += [
            Figure("part.moves", "Moves", len(shape.pieces)),
            Figure("part.unreachable_moves", "Moves out of reach", fit.pieces[OUTSIDE]),
            Figure("part.stop_line", "Stops at line", line_of(study, _first_fault(study, fit)[1])),
        ]
    figures += room_figures("part", study.shape_room)
    checks = [_reach_check(study, fit, name)]
    if study.drive is not None and (fit.state == INSIDE or study.drive.state == OUTSIDE):
        checks.append(_drive_check(study, study.drive))
    return figures, [*checks, *clearance_checks(study, study.shape_clearance, "part_singularity", name)]


def shape_in_words(study: Study) -> str:
    """Whether the part or the path fits, in a sentence; nothing if there is none."""
    if study.fit is None or study.shape is None:
        return ""
    name, (state, move) = "path" if study.shape.is_path else "part", _first_fault(study, study.fit)
    line = f" at line {number}" if (number := line_of(study, move)) else ""
    if study.mechanism.is_sampled:
        return f"By sampling, the {name} {SAMPLED_FITS[state]}{line}."
    if state == OUTSIDE:
        if study.fit.state != OUTSIDE:
            return f"The path cannot be driven: the pose would have to jump{line}."
        return f"The {name} does not fit{line}."
    if state == UNDECIDED:
        return f"The {name} may or may not fit{line}."
    if regularity_in_words(study) or (
        study.shape_clearance is not None and not study.shape_clearance.is_clear(study.mechanism.limits)
    ):
        return f"The {name} is in reach, but not clear of singularities."
    if study.shape.unfollowed:
        return "The moves that were followed fit; the program has more that was not followed."
    if any(aim.subject == name and (aim.fit is None or aim.fit.state != INSIDE) for aim in study.aims):
        return f"The {name} is in reach, but not all of it is proved so with the tool's direction held."
    return f"The {name} fits."
