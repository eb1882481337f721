"""What of the crusher comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

_DRIVE = "physical.unbalance_kg_m physical.motor_power_kw physical.motor_rated_rpm dimensionless.motor_slope"

PRESENTATION = Presentation(
    drawing="physical physical.rock_stiffness_kn_mm physical.rock_damping_n_s_mm",
    modes="simulate start_and_stop stability_map physical.useful_force_kn",
    key_figures="answer.speed_rpm answer.speed answer.speed_windows_rpm answer.speed_windows simulation.regime "
    "simulation.stroke_mm simulation.stroke simulation.peak_force_kn simulation.peak_force "
    "simulation.lock_time_s simulation.lock_time simulation.motor_power_kw simulation.mismatch_percent "
    "answer.stroke_mm answer.stroke answer.peak_force_kn answer.peak_force answer.lock_time_s "
    "answer.motor_power_kw start_and_stop.run_up_time_s start_and_stop.run_up_stroke_mm "
    "start_and_stop.coast_down_stroke_mm start_and_stop.peak_power_kw natural_frequencies_rpm natural_frequencies "
    "harmonic_balance.antiphase_bands_rpm harmonic_balance.antiphase_bands harmonic_balance.amplitudes_mm "
    "harmonic_balance.amplitudes",
    check_inputs={
        "confirmed complete map_complete": "simulate stability_map periodic_orbits",
        "*lock_time": f"physical.lock_time_s dimensionless.lock_time {_DRIVE}",
        "*mismatch": f"required_mismatch_percent {_DRIVE}",
        "*crushing": "physical.useful_force_kn physical.gap_mm physical.unbalance_kg_m dimensionless.useful_force",
        "*motor_load *run_up speed_reached": f"{_DRIVE} start",
        "lift resonances": f"{_DRIVE} physical.motor_pull_up_ratio physical.motor_curve",
        "lock_from_rest": "physical.speed_rpm physical.gap_mm physical.lock_time_s",
        "*lift_off": "plane.stiffness_n_mm plane.mounts_x_mm",
        "followed": "physical.bearing_friction physical.rotor_inertia_kg_m2 start_and_stop",
        "passing_stroke": "physical.stroke_limit_mm physical.jaw_damping_n_s_mm physical.unbalance_kg_m",
        "bearing_life": "bearings.rating_kn bearings.required_life_h physical.unbalance_kg_m",
        "antiphase_share charge_changes": "charge.required_share_percent charge.runs physical.speed_rpm",
        "gap_change": "physical.end_gap_mm physical.gap_change_s dimensionless.end_gap dimensionless.gap_change_time",
        "window gap_range orbits_converged": "physical.speed_range_rpm physical.gap_range_mm "
        "dimensionless.frequency_range dimensionless.gap_range",
        "regime settled other_starts one_harmonic set_speed*": "physical.speed_rpm physical.gap_mm "
        "dimensionless.frequency dimensionless.gap",
    },
    defaults={
        "physical.rock_stiffness_kn_mm": "rock.stiffness_kn_mm",
        "physical.rock_damping_n_s_mm": "rock.damping_n_s_mm",
    },
)
