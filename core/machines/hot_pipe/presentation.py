"""What of the hot pipe comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    drawing="bore_temperature_c creep_temperature_c activation_energy_kj_mol",
    modes="strain_limit_percent",
    key_figures="thinned_limit_time_h end.creep_strain_percent start.equivalent_stress_mpa end.bore_growth_mm "
    "bore_temperature_c",
    check_inputs={
        "life small_strain": "outer_radius_mm pressure_mpa outside_temperature_c duration_h activation_energy_kj_mol",
        "*yield": "yield_mpa outer_radius_mm pressure_mpa ends plasticity",
        "even_wall": "creep_temperature_c activation_energy_kj_mol bore_temperature_c",
    },
)
