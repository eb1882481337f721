"""The assembly's figures and checks, and what was not checked."""

import math

import numpy as np

from core.base.results.result import Check, Figure, Table
from core.machines.two_arm_robot.inputs import TwoArmRobotInput
from core.machines.two_arm_robot.kinematics import AXES, pose_matrix, singular_margins, slides_of
from core.machines.two_arm_robot.motion import Program, allowed_push, wedging_tilt_deg

_SMALL_TILT_DEG, _FASTEST_MM_S, _NEAR_SINGULAR_DEG = 5.0, 1000.0, 10.0
NOT_CHECKED = (
    "Collisions of the arms, the grippers and the parts",
    "The end stops of the axes, and their forces and torques",
    "Jamming under a side force or a moment, and the chamfer",
    "The give of the grips, which must let a tilted pin straighten as it goes in",
    "The time to grip, settle and return",
)
NOTES = (
    "The bush is gripped so that its bore lies on the pin's axis in the last pose. All axes start and stop together.",
)


def _push(inputs: TwoArmRobotInput, contacts: int = 1, tilt: float | None = None) -> float:
    return float(
        allowed_push(inputs.contact_force_n, inputs.friction, inputs.tilt_deg if tilt is None else tilt, contacts)
    )


def _travel(inputs: TwoArmRobotInput, program: Program) -> float:
    return float(np.ptp(program.joints, axis=0)[slides_of(inputs)].max())


def summary(inputs: TwoArmRobotInput, program: Program) -> str:
    """The answer in a sentence."""
    count = len(program.durations)
    moves = "The move takes" if count == 1 else f"The {count} moves take"
    return (
        f"{moves} {program.arrivals[-1]:.2f} s. "
        f"At a tilt of {inputs.tilt_deg:g}° the push may be {_push(inputs):.3g} N."
    )


def figures(inputs: TwoArmRobotInput, program: Program) -> list[Figure]:
    """Times, the push and the last pose."""
    home, quarters = pose_matrix(inputs.poses[-1]), program.arrivals[:-1] + program.durations / 4
    acceleration = np.abs(program.at(quarters)[2][:, slides_of(inputs)]).max()
    return [
        Figure("time_s", "Time of all moves", program.arrivals[-1], "s", decimals=3, group="Motion"),
        Figure("needed_travel_mm", "Longest slide travel", _travel(inputs, program), "mm", decimals=1),
        Figure("peak_acceleration_mm_s2", "Peak slide acceleration", acceleration, "mm/s²", decimals=0),
        Figure("allowed_push_n", "Allowed push", _push(inputs), "N", symbol="Q", decimals=2, group="Insertion"),
        Figure("two_point_push_n", "Allowed push, if two points touch", _push(inputs, 2), "N", decimals=2),
        Figure("any_tilt_push_n", "Allowed push at any smaller tilt", _push(inputs, tilt=0), "N", decimals=2),
        Figure("wedging_tilt_deg", "Tilt that can wedge", wedging_tilt_deg(inputs), "°", decimals=2),
        Figure("home.origin_mm", "Pin's grip", home[:3, 3], "mm", decimals=3, group="Last pose, in the bush's frame"),
        Figure("home.axis", "Pin's axis", home[:3, 2], decimals=5),
    ]


def table(inputs: TwoArmRobotInput, program: Program) -> Table:
    """The joint values at each pose, and the move that leads to it."""
    names, rows = AXES[inputs.layout], []
    for index, values in enumerate(program.joints):
        row = [Figure("pose", "Pose", index + 1)]
        for name, slide, value in zip(names, slides_of(inputs), values, strict=True):
            key = f"s{name[1]}_mm" if slide else f"phi{name[1]}_deg"
            row.append(Figure(key, name, value, "mm" if slide else "°", decimals=3))
        time = program.durations[index - 1] if index else None
        slowest = names[program.needs[index - 1].argmax()] if time else None
        rows.append([*row, Figure("time_s", "Move", time, "s", decimals=3), Figure("slowest", "Slowest axis", slowest)])
    return Table("joints", "Joint values", rows)


def _is_straight_in(inputs: TwoArmRobotInput) -> bool:
    """Whether the last move runs along the pin's axis, from outside the bore."""
    before, home = (pose_matrix(pose) for pose in inputs.poses[-2:])
    relative = np.linalg.solve(home, before)
    turned = inputs.layout == "two_arms" and inputs.poses[-2].gamma_deg != inputs.poses[-1].gamma_deg
    same = all(getattr(inputs.poses[-2], key) == getattr(inputs.poses[-1], key) for key in ("alpha_deg", "beta_deg"))
    centred = math.hypot(*relative[:2, 3]) <= inputs.clearance_mm / 2
    return bool(same and not turned and centred and -relative[2, 3] >= inputs.engaged_mm - 1e-9)


def checks(inputs: TwoArmRobotInput, program: Program) -> list[Check]:
    """The limits that were typed, the insertion, and the method's range."""
    found = []
    if inputs.push_n is not None:
        push = Check.at_most("push", "Push", inputs.push_n, _push(inputs), "N", "Lower the robot's force limit.")
        advice = "A pin that stalls at a smaller tilt is pressed harder against the bore. Lower the force limit."
        found += [
            push,
            Check.at_most(
                "push_any_tilt", "Push, at any smaller tilt", inputs.push_n, _push(inputs, tilt=0), "N", advice, "warn"
            ),
        ]
    if inputs.allowed_time_s is not None:
        found.append(
            Check.at_most(
                "time",
                "Time of all moves",
                program.arrivals[-1],
                inputs.allowed_time_s,
                "s",
                "Shorten the moves, or speed up the slowest axis.",
            )
        )
    if inputs.travel_mm is not None:
        found.append(
            Check.at_most(
                "travel",
                "Slide travel",
                _travel(inputs, program),
                inputs.travel_mm,
                "mm",
                "Bring the poses closer together.",
            )
        )
    if inputs.layout == "two_arms":
        margin = min(min(singular_margins(pose).values()) for pose in inputs.poses)
        advice = "Within 10° of β = 0° or 180°, or of α = ±90°, a small move of the pin takes a long one of the slides."
        found.append(
            Check.at_least("singular", "Distance from a singular pose", margin, _NEAR_SINGULAR_DEG, "°", advice, "warn")
        )
    return [
        *found,
        Check(
            "straight",
            "The last move is straight into the bore",
            "pass" if _is_straight_in(inputs) else "warn",
            advice="The pin may strike the bush. "
            "Let the last two poses differ in c alone, rising by the engaged length or more.",
        ),
        Check.at_most(
            "wedging",
            "Tilt too small to wedge",
            inputs.tilt_deg,
            wedging_tilt_deg(inputs),
            "°",
            "The pin can lock in the mouth of the bore. Align it better, lubricate it, or widen the clearance.",
            "warn",
        ),
        Check.at_most(
            "tilt_range",
            "Tilt within the method's range",
            inputs.tilt_deg,
            _SMALL_TILT_DEG,
            "°",
            "The push is derived for tilts up to 5°.",
            "warn",
        ),
        Check.at_most(
            "speed_range",
            "Slide speed within the method's range",
            inputs.slide_speed_mm_s,
            _FASTEST_MM_S,
            "mm/s",
            "The method takes the arms as rigid, and is meant for peaks up to 1000 mm/s.",
            "warn",
        ),
    ]
