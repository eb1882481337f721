"""What of the exoskeleton comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    modes="times_s attachment_n_m_rad lever_mm lead_mm gear_ratio",
    key_figures="drive_moment_n_m achieved_relief_percent screw_force_n motor_torque_n_m motor_speed_rpm "
    "motor_power_kw",
    check_inputs={
        "concept": "trunk_kg muscle_n_m_rad attachment_n_m_rad",
        "relief": "relief_percent attachment_n_m_rad gain_n_m_rad",
        "payload_range": "payload_kg",
        "tracking_range": "times_s relief_percent muscle_n_m_rad",
        "motor": "motor_n_m gear_ratio lever_mm lead_mm",
    },
)
