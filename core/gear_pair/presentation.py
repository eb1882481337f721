"""What of the gear pair comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation, both
from core.gear_pair.exports.solid import default_mesh_tolerance

_SHIFTS = "profile_shift centre_distance_mm teeth"

PRESENTATION = Presentation(
    drawing="pressure_angle_deg helix_angle_deg face_width_mm profile_shift centre_distance_mm thickness_allowance_mm",
    modes="least_backlash_um",
    key_figures="centre_distance_mm profile_shift transverse_contact_ratio backlash.present_um "
    "gears.0.span_at_allowance_mm gears.1.span_at_allowance_mm",
    check_inputs={
        "backlash*": "thickness_allowance_mm least_backlash_um centre_distance_error_um runout_um statistical_errors",
        "contour_in_tolerance": f"{_SHIFTS} centre_distance_error_um",
        "optimum contour* contact_ratio *_root *_tip": f"{_SHIFTS} tip_diameter_mm",
        "*_clearance": "tip_diameter_mm shorten_tips tool_addendum_factor",
        "*_span": "span_teeth face_width_mm",
        "*_balls": "ball_diameter_mm",
    },
    defaults={
        "wheel_profile_shift": lambda _, result, __: result["profile_shift.1"],
        "tip_diameter_mm": both("tip_diameter_mm"),
        "span_teeth": both("span_teeth"),
        "ball_diameter_mm": both("ball_diameter_mm"),
        "tool_tip_radius_factor": lambda given, result, _: result["tool_tip_radius_mm"] / given.module_mm,
        "mesh_tolerance_mm": lambda given, *_: default_mesh_tolerance(given.module_mm),
    },
)
