"""What of the ball reducer comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    drawing="speed_rpm",
    modes="allowed_contact_mpa",
    key_figures="ratio output_speed_rpm output_torque_nm contact_mpa run_up_s",
    check_inputs={
        "start": "motor_torque_nm load_torque_nm friction_torque_nm",
        "*contact_*": "stages.ball_diameter_mm stages.radius_mm load_torque_nm allowed_contact_mpa",
        "crest_*": "stages.amplitude_mm stages.ball_diameter_mm stages.radius_mm",
        "ball_force_*": "allowed_ball_force_n stages.amplitude_mm",
        "material": "youngs_modulus_mpa allowed_contact_mpa ball_density_kg_m3",
    },
)
