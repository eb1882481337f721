"""What of the belt comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    drawing="readings",
    modes="source band_percent run_in_h width_mm",
    key_figures="fitting_tension_n retension_h earliest_h fitting_factor run_in_tension_n end_tension_n",
    check_inputs={
        "run_in service": "fitting_tension_n band_percent run_in_h service_h",
        "measured_time first_reading spacing scatter": "readings service_h run_in_h",
        "measured_tension": "wanted_tension_n readings width_mm",
        "own_belt": "source",
    },
)
