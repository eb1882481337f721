"""What of the crank bearing comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    drawing="heavy_load_n allowed_film_um arc_deg",
    modes="oil",
    key_figures="least_film_um temperature_c friction_w flow_cm3_s unit_load_mpa",
    check_inputs={
        "hole_*": "feed_hole_mm feed_pressure_mpa clearance_um",
        "*film": "allowed_film_um heavy_load_n diameter_mm length_mm clearance_um oil",
        "*temperature": "clearance_um feed_pressure_mpa feed_temperature_c allowed_temperature_c",
        "length_ratio": "length_mm diameter_mm",
        "load_number feed_formula laminar": "load_n clearance_um speed_rpm",
        "oil_data": "oil",
        "confirmed": "reynolds",
        "diagram_mean": "load_n load_diagram",
    },
    defaults={
        "heavy_load_n": lambda given, *_: given.load_n,
        "feed_hole_mm": lambda given, *_: given.feed_hole,
        "shell_thickness_mm": lambda given, *_: given.shell_mm,
    },
)
