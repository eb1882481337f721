"""What of the vehicle comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    modes="driveline wanted_radius_mm adhesion rolling_resistance",
    key_figures="radius_mm|state needed_deg power_kw drive_force_n steering_moment_nm rolling_radius_mm "
    "acceleration_mm_s2",
    check_inputs={
        "radius": "articulation_deg driveline wanted_radius_mm",
        "steady grip": "speed_m_s articulation_deg adhesion driveline",
        "upright": "speed_m_s height_mm track_mm",
        "circulation": "driveline articulation_deg",
        "range": "articulation_deg",
    },
)
