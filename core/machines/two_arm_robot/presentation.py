"""What of the assembly comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    drawing="pin_link_mm offsets_mm poses.a_mm poses.alpha_deg poses.b_mm poses.c_mm poses.gamma_deg "
    "poses.speed_percent",
    modes="layout gripper_mm slide_speed_mm_s turn_speed_deg_s",
    key_figures="time_s allowed_push_n needed_travel_mm wedging_tilt_deg",
    check_inputs={
        "push*": "push_n contact_force_n friction tilt_deg",
        "time": "allowed_time_s slide_speed_mm_s turn_speed_deg_s poses",
        "travel": "travel_mm poses",
        "singular straight": "poses engaged_mm",
        "wedging tilt_range": "tilt_deg clearance_mm friction",
        "speed_range": "slide_speed_mm_s",
    },
)
