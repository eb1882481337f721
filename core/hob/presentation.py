"""What of the hob comes first, and what its checks depend on."""

import math
from collections.abc import Callable
from typing import Any

from core.base.results.presentation import Presentation, Source
from core.gear_pair import default_mesh_tolerance
from core.hob.demands import USUAL_CHAMFER, USUAL_TIP_TOLERANCE, USUAL_UNDERCUT, Workpiece, workpieces
from core.hob.designer import Rules
from core.hob.gear_list import pitch_diameter
from core.hob.profile import USUAL_DEDENDUM

_TOOTH = "addendum_mm tip_radius_mm protuberance_mm protuberance_height_mm"
_ERRORS = "body.edge body.feed_mm body.outside_diameter_mm body.starts body.gashes"


def _of_row(value: Callable[[Workpiece], Any]) -> Source:
    return lambda given, _, row: next((value(gear) for gear in workpieces(given) if gear.key == f"gears.{row}"), None)


def _of_all(value: Callable[[Workpiece], Any]) -> Source:
    """The value, if it is the same for every gear."""

    def common(given: Any, *_: object) -> Any:
        found = {value(gear) for gear in workpieces(given)}
        return found.pop() if len(found) == 1 else None

    return common


PRESENTATION = Presentation(
    drawing="pressure_angle_deg grinding_stock_mm gears gears.profile_shift gears.helix_angle_deg gears.name",
    modes="profile gears_file body.edge body.remove_thin_teeth",
    key_figures="hobs_needed addendum_mm tip_radius_mm protuberance_mm protuberance_height_mm "
    "gears.0.form_diameter_mm gears.0.root_diameter_mm gears.0.undercut_mm gears.1.form_diameter_mm "
    "body.outside_diameter_mm body.length_mm",
    check_inputs={
        "design": f"{_TOOTH} least_tip_radius_mm undercut_mm root_depth_mm gears.active_diameter_mm",
        "form flank": f"{_TOOTH} gears.active_diameter_mm gears.profile_shift",
        "notch undercut": "protuberance_mm grinding_stock_mm undercut_mm stock_tolerance_mm protuberance_tolerance_mm",
        "root": "addendum_mm root_depth_mm gears.root_diameter_mm",
        "topping": "dedendum_mm gears.tip_diameter_mm",
        "topped": "dedendum_mm tip_tolerance_mm gears.tip_diameter_mm",
        "tip": "gears.tip_diameter_mm gears.profile_shift chamfer_start_mm",
        "chamfer": "chamfer_start_mm chamfer_angle_deg tip_chamfer_mm root_radius_mm grinding_stock_mm",
        "helix_form": "body.feed_mm body.outside_diameter_mm flank_class",
        "chip": "body.feed_mm body.starts body.gashes body.chip_limit_mm",
        "side_rake": "body.gash_form body.gash_lead_mm body.starts",
        "length": "body.length_mm gears.helix_angle_deg",
        "marks": f"{_ERRORS} grinding_stock_mm",
        "profile_error": f"{_ERRORS} profile_error_um flank_class",
        "protuberance_angle": "protuberance_mm protuberance_height_mm least_protuberance_angle_deg",
        "lead_angle": "body.starts body.outside_diameter_mm",
        "side_relief": "body.tip_relief_deg",
        "listed_*": "gears.kind gears.hand gears.module_mm gears.pressure_angle_deg gears_file",
    },
    defaults={
        "body.feed_mm": "feed_mm",
        "body.cutting_speed_m_min": "cutting_speed_m_min",
        "body.regrind_mm": "regrinding.stock_mm",
        "body.usable_length_mm": "regrinding.usable_length_mm",
        "tip_chamfer_mm": lambda given, *_: [share * given.module_mm for share in USUAL_CHAMFER],
        "tip_tolerance_mm": lambda given, *_: USUAL_TIP_TOLERANCE * given.module_mm,
        "gears.tip_chamfer_mm": _of_row(lambda gear: (gear.demand.least_chamfer, gear.demand.most_chamfer)),
        "least_tip_radius_mm": lambda given, *_: Rules.of(given).least_radius,
        "undercut_mm": lambda given, *_: [share * given.module_mm for share in USUAL_UNDERCUT],
        "root_depth_mm": _of_all(lambda gear: (gear.demand.least_depth, gear.demand.most_depth)),
        "profile_error_um": _of_all(lambda gear: 1000 * gear.profile_error),
        "mesh_tolerance_mm": lambda given, *_: default_mesh_tolerance(given.module_mm),
        "gears.active_diameter_mm": _of_row(lambda gear: 2 * gear.demand.active_radius),
        "gears.root_diameter_mm": _of_row(lambda gear: 2 * gear.demand.root_radius),
        "gears.tip_diameter_mm": _of_row(lambda gear: 2 * gear.demand.tip_radius),
        "gears.face_width_mm": _of_row(lambda gear: gear.face_width),
        "gears.grinding_stock_mm": _of_row(lambda gear: gear.demand.stock),
        "gears.undercut_mm": _of_row(lambda gear: (gear.demand.least_undercut, gear.demand.most_undercut)),
        "gears.module_mm": lambda given, *_: given.module_mm,
        "gears.pressure_angle_deg": lambda given, *_: given.pressure_angle_deg,
        "gears.pitch_diameter_mm": lambda given, _, row: pitch_diameter(given, given.gears[row]),
        "existing_hobs.tooth_thickness_mm": lambda given, *_: math.pi * given.module_mm / 2,
        "existing_hobs.dedendum_mm": lambda given, *_: USUAL_DEDENDUM * given.module_mm,
    },
)
