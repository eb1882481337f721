"""What of the clutch comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    modes="ramp load_steepness greatest_ramp_deg interfaces",
    key_figures="ramp_deg discs spring_n reached_accuracy slip_torque_nm shock_torque_nm",
    check_inputs={
        "accuracy shock": "accuracy ramp interfaces friction load_steepness",
        "ramp interfaces": "interfaces ball_circle_radius_mm greatest_ramp_deg accuracy",
        "pressure": "interfaces friction_radius_mm lining_width_mm allowed_pressure_mpa",
        "steepness": "load_steepness",
    },
)
