"""What of the robot workspace comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

_MECHANISMS = "height_mm planar tripod delta stewart remote_centre"

PRESENTATION = Presentation(
    drawing="height_mm planar tripod delta stewart remote_centre delta.arm_deg",
    modes="point_mm part part.file limits limits.leg_travel limits.joint_angles limits.frame_clearance "
    "limits.leg_collisions limits.singularity_free",
    key_figures="part.reachable_percent point.state area_mm2 volume_mm3 extent_mm cylinder.diameter_mm "
    "cylinder.height_mm area_every_angle_mm2 resolution_mm",
    check_inputs={
        "bracket finished": "resolution_mm",
        "exists regions regular home_side": f"{_MECHANISMS} limits",
        "point*": "point_mm limits.singularity_free",
        "followed orientation": "part.file part.columns",
        "part* drive": "part.shift_mm part.turn_deg part.unit part.file",
        "tip_position": "remote_centre.position_mm remote_centre.insertion_mm",
    },
)
