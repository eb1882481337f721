"""What a study leaves out: ways to fail that it does not judge, its assumptions, and numbers that it ignores."""

from collections.abc import Iterator

import numpy as np

from core.base.inputs.numbers import exact_text
from core.base.results.result import Check
from core.base.results.unused import KEY_PREFIX
from core.workspace.inputs import WorkspaceInput
from core.workspace.limits import SWITCH_OF, SWITCHES, label_of
from core.workspace.study import Study

SHORTEST_KEYS = {"planar": "leg_mm", "tripod": "leg_mm", "stewart": "leg_mm", "remote_centre": "insertion_mm"}
UNJUDGED = {  # By the first table that a mechanism needs: the clashes for which it has no rule, and its other omission.
    "planar": ["Collisions with the workpiece, fixtures and cables"],
    "tripod": ["Collisions with the frame, workpiece and cables", "The tool's direction: any allowed tilt counts"],
    "delta": ["Collisions of the arms, and with the workpiece and cables"],
    "stewart": ["Collisions with the workpiece and cables", "Other orientations than the one entered"],
    "remote_centre": ["Collisions, and the travel of the arm's and the wrist's joints", "Singularities of the wrist"],
}
ROBOT_UNJUDGED = ["Collisions of the tripod or tool with the table, frame or workpiece", UNJUDGED["tripod"][1]]


def not_checked(study: Study) -> list[str]:
    """The ways in which this design can fail and that no check covers."""
    mechanism, shape = study.mechanism, study.shape
    ruled = {SWITCH_OF.get(rule.kind) for rule in mechanism.all_rules()}
    if mechanism.needs == ("delta",):
        ruled.add("frame_clearance")  # its rule exists only once a depth is given
    off = [label_of(switch).lower() for switch in SWITCHES if switch in ruled and switch not in mechanism.switches()]
    found = [f"Limits not in force: {', '.join(off)}"] if off else []
    found += ROBOT_UNJUDGED if len(mechanism.modules()) > 1 else UNJUDGED[mechanism.needs[0]]
    found.append("Loads against the drives' ratings; stiffness, play and accuracy")
    if shape is None:
        return [*found, "Motion from one point to another: load a path"]
    if shape.is_path:
        found.append("Speeds and accelerations on the path, and the way to its start")
    else:
        found.append("The inside of the part, and motion over its surface")
    if mechanism.is_planar and np.ptp(shape.pieces[..., 2]) > 0:
        found.append("The heights in the file: the table ignores z")
    return found


def notes(study: Study) -> list[str]:
    """The assumptions behind the figures."""
    found = ["Links are rigid and joints are ideal."]
    if "singularity_free" in study.mechanism.switches():
        found.append("A pose beyond two singularities has the home pose's sign again, and counts in the workspace.")
    if study.drive is not None:
        found.append("On the path the mechanism's angles are free, and the tool may wait while they change.")
    return found


def _idle(key: str, label: str, value: float, reason: str) -> Check:
    advice = f"{label} ({exact_text(value)} mm) has no effect. {reason}"
    return Check(KEY_PREFIX + key, f"Not used: {label}", "warn", advice=advice)


def unused_members(inputs: WorkspaceInput) -> Iterator[Check]:
    """A warning for each number that is ignored while the others of its field count."""
    mechanism = inputs.build()
    for table, field in SHORTEST_KEYS.items():
        if table not in mechanism.needs or inputs.limits.leg_travel:
            continue
        shortest, longest = getattr(getattr(inputs, table), field)
        if shortest:
            check = _idle(f"{table}.{field}.0", "Shortest length", shortest, 'It counts only when "Leg travel" is on.')
            check = check.offering('Switch "Leg travel" on', {"limits.leg_travel": True})
            yield check.offering("Set it to 0", {f"{table}.{field}": [0, longest]})
    shift = inputs.part.shift_mm if inputs.part and inputs.part.file else None
    for key, label, place in (
        ("point_mm", "The point's z", inputs.point_mm),
        ("part.shift_mm", "The shift's z", shift),
    ):
        if mechanism.is_planar and place and place[2]:
            check = _idle(f"{key}.2", label, place[2], "The table moves in a plane.")
            yield check.offering("Set it to 0", {key: [*place[:2], 0]})
