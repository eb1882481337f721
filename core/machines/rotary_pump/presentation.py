"""What of the rotary pump comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    drawing="speed_rpm required_volume_ratio",
    key_figures="cut.volume_ratio|volume_ratio cut.displacement_cm3|displacement_cm3 cut.flow_l_min|flow_l_min "
    "cut.ripple_percent|ripple_percent lobe_depth cut.teeth",
    check_inputs={
        "volume_ratio": "required_volume_ratio rotor_lobes stator_lobes satellite_teeth",
        "retention allowed_retention": "lobe_depth allowed_retention_deg",
        "tips wall_radius dwell": "lobe_depth ramp_share",
        "satellite_gap tooth_counts": "rotor_teeth satellite_teeth",
        "closed overlap contact": "lobe_depth lobe_teeth satellite_teeth",
        "tip_land": "lobe_teeth satellite_shift pressure_angle_deg",
        "*_lobes": "rotor_lobes stator_lobes",
        "satellite_*": "satellite_teeth satellite_shift",
    },
    defaults={"rotor_teeth": lambda _, result, __: result["teeth.0"], "lobe_teeth": "cut.lobe_teeth"},
)
