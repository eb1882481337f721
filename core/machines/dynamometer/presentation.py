"""What of the dynamometer comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    modes="allowed_error_percent",
    key_figures="usable_speed_m_min peak_error_percent gain_error_percent lag_ms natural_frequency_hz "
    "needed_frequency_hz",
    check_inputs={
        "peak gain speed": "speed_m_min bump_length_mm stiffness_kn_mm mass_kg allowed_error_percent",
        "lag damping_range": "damping_n_s_mm stiffness_kn_mm mass_kg",
    },
)
