"""What of the vibrator comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    drawing="pull_kn",
    modes="pairs phase_error_deg thickness_mm",
    key_figures="pairs unbalance_1_kg_m unbalance_2_kg_m unbalance_3_kg_m worst_reverse_kn blade_kn",
    check_inputs={
        "reverse pairs": "pairs force_kn phase_error_deg resistance_kn",
        "forward": "force_kn pull_kn resistance_kn",
    },
)
