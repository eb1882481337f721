"""What of the control comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    modes="law wanted_frequency_hz gain_error_percent actuator_force_n",
    key_figures="velocity_gain_ns_mm|harmonic.velocity_gain_ns_mm "
    "displacement_gain_n_mm|harmonic.displacement_gain_n_mm "
    "force_n takeover_force_n settling_s free_amplitude_mm excitation_ratio",
    check_inputs={
        "gains stable takeover from_rest": "amplitude_mm wanted_frequency_hz friction_n",
        "tolerance": "gain_error_percent amplitude_tolerance_percent amplitude_mm",
        "force*": "actuator_force_n amplitude_mm wanted_frequency_hz",
        "amplitude_range": "amplitude_mm reversal_mm",
        "excitation_range": "excitation_per_s frequency_hz",
    },
)
