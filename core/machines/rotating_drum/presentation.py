"""What of the drum comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    modes="regime impact_m_s lift_deg speed_rpm friction_error_deg",
    key_figures="speed_rpm landing_m_s end_deg landing_deg throwing_rpm riding_rpm gripping_rpm",
    check_inputs={
        "regime": "speed_rpm regime friction_deg friction_error_deg",
        "impact": "impact_m_s speed_rpm radius_mm friction_error_deg impact_tolerance_percent",
        "lift*": "lift_deg speed_rpm friction_error_deg",
        "range": "friction_deg",
    },
)
