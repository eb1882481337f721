"""The switchable design limits, and the rules of a mechanism that each of them stands for."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from core.base.inputs.fields import declare, fields_of
from core.base.inputs.validation import Inputs

Joints = Sequence[Sequence[float]]

# Kinds of rule. Plain integers, because kernels branch on them; the two lengths come first.
REACH, TRAVEL, JOINT, FRAME, COLLISION, SINGULAR, TURN, BASE, CONE = range(9)

SWITCH_OF = {
    TRAVEL: "leg_travel",
    JOINT: "joint_angles",
    FRAME: "frame_clearance",
    COLLISION: "leg_collisions",
    SINGULAR: "singularity_free",
    TURN: "singularity_free",
}
SINGULARITIES = (SINGULAR, TURN)
SWITCHES = tuple(dict.fromkeys(SWITCH_OF.values()))

# What is measured of the first of two legs, against the whole second one.
WHOLE_LEG, FOOT, TOP = range(3)
SHARED_JOINT_MM = 0.05  # Joints nearer than this are one: no two real joints fit so close together.


class Rule(NamedTuple):
    """One inequality of a mechanism. `index` tells it from others of its kind, `legs` are those it concerns."""

    kind: int
    index: int  # type: ignore[assignment]
    legs: tuple[int, ...]
    breach: str


class Limits(Inputs):
    """Which limits apply. Their angles belong to the mechanism's own table."""

    leg_travel: bool = declare(
        "Leg travel",
        default=True,
        help="The legs' shortest length, or a Delta's arm angles. The longest length always holds: "
        "without it there would be no bound.",
    )
    joint_angles: bool = declare("Joint angles", default=False, help="The angle that the platform's joints allow.")
    frame_clearance: bool = declare("Frame clearance", default=False, help="Legs and platform keep clear of the frame.")
    leg_collisions: bool = declare("Leg collisions", default=False, help="The legs of one module do not touch.")
    singularity_free: bool = declare(
        "Singularity-free", default=False, help="Each Jacobian determinant keeps the sign that it has in the home pose."
    )
    leg_diameter_mm: float = declare(
        "Leg diameter",
        symbol="d",
        unit="mm",
        default=20.0,
        gt=0,
        le=5000,
        when=("leg_collisions", (True,)),
        help="For collisions, a leg is a round bar with round ends.",
    )
    singular_distance: float | None = declare(
        "Least singular distance",
        default=None,
        blank="a warning at 0.02",
        gt=0,
        le=1,
        help="The Jacobian's least over its greatest singular value. A point, part or path below it fails.",
    )
    costs: bool = declare(
        "Find each limit's cost", default=True, help="Cover once more for each limit, to find the volume it removes."
    )

    def admits(self, rule: Rule) -> bool:
        """Whether a rule is in force."""
        return rule.kind not in SWITCH_OF or getattr(self, SWITCH_OF[rule.kind])


def label_of(switch: str) -> str:
    """A limit's name in words."""
    return fields_of(Limits)[switch].label


def per_leg(kind: int, legs: int, breach: str) -> list[Rule]:
    """One rule for each leg; `breach` has a place for the leg's number."""
    return [Rule(kind, leg, (leg,), breach.format(leg + 1)) for leg in range(legs)]


def length_rules(legs: int) -> list[Rule]:
    """The longest and the shortest length of each leg."""
    return per_leg(REACH, legs, "leg {} is too long") + per_leg(TRAVEL, legs, "leg {} is too short")


def collision_rules(legs: int, feet: Joints = (), tops: Joints = ()) -> list[Rule]:
    """The rules for each pair of legs, with the index `(end * legs + first) * legs + second`.

    Two legs that meet in one joint, among `feet` or `tops`, do not collide there. They collide only when they fold
    together, so that the far end of one touches the other.
    """
    rules = []
    for a, b in itertools.combinations(range(legs), 2):
        foot, top = (bool(joints) and math.dist(joints[a], joints[b]) < SHARED_JOINT_MM for joints in (feet, tops))
        far_end = TOP if foot else FOOT
        tests = [(WHOLE_LEG, a, b)] if foot == top else [(far_end, a, b), (far_end, b, a)]
        breach = f"legs {a + 1} and {b + 1} collide"
        rules += [Rule(COLLISION, (end * legs + first) * legs + second, (a, b), breach) for end, first, second in tests]
    return rules


def singular_rule(legs: int) -> Rule:
    """The Jacobian determinant keeps its sign."""
    return Rule(SINGULAR, 0, tuple(range(legs)), "the pose is past a singularity")
