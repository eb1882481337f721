"""What of the walking wheel comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    drawing="shoe_weight_n leg_weight_n",
    modes="shoe sole_radius_mm ground_friction",
    key_figures="sole_length_mm height_mm bounce_mm peak_torque_nm track_mm ripple_percent",
    check_inputs={
        "grip": "pull_n wheel_load_n ground_friction",
        "bounce dip": "shoe sole_radius_mm crank_mm allowed_bounce_mm",
        "torque": "crank_mm hub_to_crank_mm pull_n allowed_torque_nm",
        "strain": "crank_mm allowed_strain_percent",
    },
)
