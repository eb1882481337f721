"""What of the wear life comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    drawing="resolution_mm",
    modes="interval_h confidence_percent",
    key_figures="life_h least_life_h most_life_h interval_wear_mm compared.life_ratio rate_um_h residual_h",
    check_inputs={
        "interval": "interval_h limit_mm confidence_percent readings",
        "span count shape": "readings limit_mm",
        "compared_span": "compared limit_mm",
    },
)
