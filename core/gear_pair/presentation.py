"""What of the gear pair comes first, and what its checks depend on."""

from typing import Any

from core.base.inputs.fields import fields_of
from core.base.results.presentation import Presentation, Source
from core.base.results.result import Result
from core.gear_pair.exports.solid import default_mesh_tolerance
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.inputs.factors import FactorInput

_SHIFTS = "profile_shift centre_distance_mm teeth"
_STEELS = "rating.treatment rating.quality"
_PER_GEAR = [key for key, field in fields_of(FactorInput).items() if field.size] + [
    "contact_limit_mpa",
    "root_limit_mpa",
]


def _both(key: str, table: str = "gears") -> Source:
    """A figure of both gears, if the result has it for both."""

    def values(_: GearPairInput, result: Result, __: int) -> list[Any] | None:
        rows = next((each.rows for each in result.tables if each.key == table), ())
        found = [figure.value for row in rows for figure in row if figure.key == key and figure.value is not None]
        return found if len(found) == 2 else None

    return values


def _tip_radii(given: GearPairInput, result: Result, _: int) -> list[float] | None:
    return [gear["tool_tip_radius_mm"] / given.module for gear in result["gears"]] if given.has_pair else None


PRESENTATION = Presentation(
    drawing="module_mm teeth pressure_angle_deg helix_angle_deg face_width_mm profile_shift centre_distance_mm "
    "thickness_allowance_mm",
    modes="least_backlash_um accuracy.flank_class accuracy.thickness_series accuracy.centre_distance_fit "
    "rating.torque_nm rating.power_kw rating.life_h rating.application_factor rating.treatment "
    "sizing.centre_distance_mm sizing.width_ratio identify.helix_angle_deg",
    key_figures="identify.size|identify.base_pitch_mm identify.pressure_angle_deg|identify.fitting "
    "identify.profile_shift|identify.misfit sizing.best.module_mm|sizing.tried sizing.best.teeth|sizing.found "
    "sizing.best.centre_distance_mm|sizing.torque_nm rating.contact_safety rating.root_safety "
    "rating.torque_capacity_nm centre_distance_mm profile_shift transverse_contact_ratio backlash.present_um "
    "gears.0.span_at_allowance_mm gears.1.span_at_allowance_mm|gears.1.over_balls_at_allowance_mm",
    check_inputs={
        "backlash*": "thickness_allowance_mm least_backlash_um centre_distance_error_um runout_um statistical_errors",
        "contour_in_tolerance": f"{_SHIFTS} centre_distance_error_um",
        "optimum contour* contact_ratio *_root *_tip ring_* rating_range": f"{_SHIFTS} tip_diameter_mm",
        "*_clearance": "tip_diameter_mm shorten_tips tool_addendum_factor",
        "*_land": "tip_chamfer_mm tip_chamfer_angle_deg",
        "*_span": "span_teeth face_width_mm",
        "*_balls": "ball_diameter_mm",
        "*_allowance": "thickness_allowance_mm",
        "*_class": "accuracy.flank_class",
        "pinion_cutter_*": "pinion.shaper profile_shift tip_diameter_mm",
        "wheel_cutter_*": "wheel.shaper profile_shift tip_diameter_mm",
        "*_pitting": f"face_width_mm module_mm teeth {_STEELS} rating.helix_modification",
        "*_breakage *_root_range": f"module_mm face_width_mm tool_tip_radius_factor {_STEELS}",
        "pinion_rim": "pinion.bore_mm pinion.rim_mm",
        "wheel_rim": "wheel.bore_mm wheel.rim_mm",
        "pinion_notch": "pinion.notch_radius_mm pinion.protuberance_mm",
        "wheel_notch": "wheel.notch_radius_mm wheel.protuberance_mm",
        "rating_resonance": "rating.speed_rpm teeth",
        "rating_steel": _STEELS,
        "rating_finish": "rating.flank_rz_um drawing.roughness_um",
        "rating_misalignment rating_face_load rating_root_face_load": "helix_error_um parallelism_error_um "
        "skew_error_um rating.helix_modification",
        "rating_helix": "helix_angle_deg",
        "sizing": "sizing.ratio sizing.centre_distance_mm sizing.width_ratio",
        "identify_*": "identify.span_teeth identify.span_mm identify.uncertainty_mm",
    },
    defaults={
        "wheel_profile_shift": lambda given, result, _: result["profile_shift.1"] if given.has_pair else None,
        **{key: _both(key) for key in ("tip_diameter_mm", "span_teeth", "ball_diameter_mm")},
        "tool_tip_radius_factor": _tip_radii,
        **{f"rating.{key}": _both(key, "rating.gears") for key in _PER_GEAR},
        "mesh_tolerance_mm": lambda given, *_: default_mesh_tolerance(given.module) if given.has_pair else None,
    },
)
