"""What of the non-circular pair comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

_LAW = "blend_deg crank_mm eccentricity ratios"

PRESENTATION = Presentation(
    drawing="law hub_to_crank_mm crank_mm leg_mm lobes eccentricity ratios face_width_mm",
    key_figures="ratio_range module_mm teeth ripple_percent mesh.least_gap_um obliquity_deg",
    check_inputs={
        "overlap contact whole": "pinion_teeth backlash_factor cutter_teeth",
        "*_cutter": f"cutter_teeth {_LAW}",
        "undercut": "pinion_teeth pressure_angle_deg",
        "hub sharpest obliquity": f"pinion_teeth {_LAW}",
    },
)
