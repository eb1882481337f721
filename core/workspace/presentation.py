"""What of the robot workspace comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation
from core.workspace.inputs import OWNERS

_MECHANISMS = " ".join(["height_mm", *OWNERS])

PRESENTATION = Presentation(
    drawing=f"{_MECHANISMS} delta.arm_deg hexapod.legs.length_mm serial.file "
    + " ".join(f"serial.joints.{key}" for key in ("d_mm", "a_mm", "alpha_deg", "range_deg", "range_mm")),
    modes="hexapod.tool_mm hexapod.roll_deg hexapod.pitch_deg hexapod.yaw_deg hexapod.orientations hexapod.drive "
    "serial.tip_link serial.tool_mm serial.out_to aim aim.along aim.axis aim.cone_deg load load.payload_kg "
    "load.force_n point_mm part part.file limits limits.leg_travel limits.joint_angles "
    "limits.frame_clearance limits.leg_collisions limits.singularity_free",
    key_figures="part.reachable_percent point.state part.clearance_mm|point.clearance_mm area_mm2 volume_mm3 "
    "loads.path.greatest_force_n|loads.path.greatest_torque_nm|loads.workspace.greatest_force_n"
    "|loads.workspace.greatest_torque_nm "
    "tilt.every_way_deg arm.reach_mm extent_mm printable.diameter_mm|cylinder.diameter_mm "
    "printable.height_mm|cylinder.height_mm area_every_angle_mm2 resolution_mm",
    check_inputs={
        "bracket finished": "resolution_mm",
        "exists regions regular home_side": f"{_MECHANISMS} limits",
        "point*": "point_mm limits.singularity_free",
        "followed orientation": "part.file part.columns",
        "part* drive": "part.shift_mm part.turn_deg part.unit part.file",
        "aim_*": "aim part.shift_mm point_mm",
        "force_* torque_*": "load",
        "guaranteed": "serial.out_to serial.tip_link",
        "printable": "linear_delta.print_diameter_mm linear_delta.rod_mm",
        "tip_position": "remote_centre.position_mm remote_centre.insertion_mm",
    },
)
