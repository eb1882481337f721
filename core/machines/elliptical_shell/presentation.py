"""What of the panel comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    drawing="poisson_ratio",
    modes="safety_factor",
    key_figures="yield_pressure_mpa stress_mpa safety needed_wall_mm movement_mm limit_pressure_mpa",
    check_inputs={
        "safety bears yields": "wall_mm pressure_mpa yield_mpa safety_factor",
        "thin_range": "wall_mm free_axis_mm clamp_axis_mm",
        "long_range": "length_mm",
        "movement_range": "wall_mm pressure_mpa youngs_modulus_mpa",
    },
)
