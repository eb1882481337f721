"""What a study leaves out: ways to fail that it does not judge, its assumptions, and numbers that it ignores."""

from collections.abc import Iterator

import numpy as np

from core.base.inputs.numbers import exact_text
from core.base.results.result import Check
from core.base.results.unused import KEY_PREFIX
from core.workspace.histories import PROVED
from core.workspace.inputs import WorkspaceInput
from core.workspace.limits import SWITCH_OF, SWITCHES, label_of
from core.workspace.mechanisms.base import ANY_DIRECTION
from core.workspace.study import Study

SHORTEST_KEYS = {"planar": "leg_mm", "tripod": "leg_mm", "stewart": "leg_mm", "remote_centre": "insertion_mm"}
LEG_TABLES = ("hexapod", "planar_joints")


def not_checked(study: Study) -> list[str]:
    """The ways in which this design can fail and that no check covers."""
    mechanism, shape = study.mechanism, study.shape
    ruled = {SWITCH_OF.get(rule.kind) for rule in mechanism.all_rules()}
    if mechanism.needs == ("delta",):
        ruled.add("frame_clearance")  # its rule exists only once a depth is given
    off = [label_of(switch).lower() for switch in SWITCHES if switch in ruled and switch not in mechanism.switches()]
    found = [f"Limits not in force: {', '.join(off)}"] if off else []
    found += [each for each in mechanism.unjudged if each != ANY_DIRECTION or not study.aims]
    if study.aims:
        found.append("Singularities, loads and one continuous motion with the tool's direction held")
    if study.load and (study.load.drive_force_n or study.load.drive_torque_nm):
        found.append("The links' own weight, friction, inertia and moments on the tool; stiffness, play and accuracy")
    else:
        found.append("Loads against the drives' ratings; stiffness, play and accuracy")
    if shape is None:
        return [*found, "Motion from one point to another: load a path"]
    if study.shape_clearance is None:
        found.append(f"The distance to singularity on the {'path' if shape.is_path else 'part'}")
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
    if study.drive is not None and not isinstance(study.mechanism, PROVED):
        found.append(f"The motion along the path is checked at {len(study.motion.points)} points, not between them.")
    if study.mechanism.limits.singular_distance:
        found.append(
            "The least singular distance is judged at sampled poses, and does not trim the workspace's bounds."
        )
    if study.load:
        found.append("Drive loads are static, for links without mass or friction, and are taken at sampled poses.")
    if (study.aims or study.tilts is not None) and study.mechanism.needs[0] in ("hexapod", "stewart"):
        found.append(
            "For the tool's tilt and direction, roll and pitch are free, and any yaw of its range may be used."
        )
    return found


def _idle(key: str, label: str, value: float, reason: str, unit: str = "mm") -> Check:
    advice = f"{label} ({exact_text(value)} {unit}) has no effect. {reason}"
    return Check(KEY_PREFIX + key, f"Not used: {label}", "warn", advice=advice)


def unused_members(inputs: WorkspaceInput) -> Iterator[Check]:
    """A warning for each number that is ignored while the others of its field count."""
    mechanism = inputs.build()
    ranges = {
        f"{t}.{key}": getattr(getattr(inputs, t), key) for t, key in SHORTEST_KEYS.items() if t in mechanism.needs
    }
    for table in (table for table in LEG_TABLES if table in mechanism.needs):
        legs = enumerate(getattr(inputs, table).legs if "mm" in mechanism.drive_units() else ())
        ranges |= {f"{table}.legs.{row}.length_mm": leg.length_mm for row, leg in legs}
    for key, (shortest, longest) in () if inputs.limits.leg_travel else ranges.items():
        if shortest:
            check = _idle(f"{key}.0", "Shortest length", shortest, 'It counts only when "Leg travel" is on.')
            check = check.offering('Switch "Leg travel" on', {"limits.leg_travel": True})
            yield check.offering("Set it to 0", {key: [0, longest]})
    shift = inputs.part.shift_mm if inputs.part and inputs.part.file else None
    for key, label, place in (
        ("point_mm", "The point's z", inputs.point_mm),
        ("part.shift_mm", "The shift's z", shift),
    ):
        if mechanism.is_planar and place and place[2]:
            check = _idle(f"{key}.2", label, place[2], "The table moves in a plane.")
            yield check.offering("Set it to 0", {key: [*place[:2], 0]})
    if mechanism.is_planar and inputs.load and (force := inputs.load.force_n)[2]:
        check = _idle("load.force_n.2", "The force's z", force[2], "The table moves in a plane.", "N")
        yield check.offering("Set it to 0", {"load.force_n": [*force[:2], 0]})
