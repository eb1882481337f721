"""What of the bushing die comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

_DIE = "die_diameter_mm die_half_angle_deg passes"
_FRICTION = "lubricant friction"

PRESENTATION = Presentation(
    drawing="repair repair.allowance_mm lubricant material.alloy",
    modes="die_diameter_mm die_half_angle_deg simulate quality",
    key_figures="repair.die_diameter_mm repair.die_half_angle_deg repair.passes "
    "pressing.peak_force_kn|estimate.peak_force_kn mandrel.bore_mm|pressing.bore_max_mm|estimate.bore_max_mm "
    "repair.build_up_mm tooling.press_needed_kn strain_percent relative_wall max_half_angle_deg friction",
    check_inputs={
        "folding": "die_half_angle_deg outer_diameter_mm inner_diameter_mm",
        "estimate_range": "simulate",
        "mesh": "quality wall_elements",
        "clean_up stock": "die_diameter_mm repair.allowance_mm repair.finished_bore_mm",
        "bronze_left lining_left restorable": f"repair.finished_bore_mm repair.allowance_mm inner_diameter_mm {_DIE}",
        "back_left": "repair.finished_outer_mm backing.thickness_mm",
        "housing_stress": "housing.interference_mm housing.outer_diameter_mm housing.yield_mpa",
        "strain reduction_ratio upsetting": f"{_DIE} {_FRICTION}",
        "cracking": f"material.elongation_percent material.alloy {_DIE}",
        "mandrel_buckling": "mandrel.diameter_mm tooling.allowable_stress_mpa",
        "calibration_*": f"calibration.trials {_FRICTION}",
        "housing": "housing.interference_mm material.yield_mpa",
        "total_strain": f"anneal {_DIE}",
        "ring_stress die_pressure punch_buckling": f"tooling.allowable_stress_mpa {_DIE}",
        "punch_face": "tooling.punch_clearance_mm passes",
        "article_table": f"die_half_angle_deg {_FRICTION}",
        "press": "tooling.press_capacity_kn tooling.press_margin passes",
        "flow_curve": "material.flow_curve",
        "simulation": f"{_DIE} corner_radius_mm",
        "trial": "trial.peak_force_kn material.yield_mpa material.hardening_mpa",
    },
    defaults={
        "die_diameter_mm": "repair.die_diameter_mm",
        "die_half_angle_deg": "repair.die_half_angle_deg",
        "passes": lambda given, result, _: result["repair.passes"] if "repair" in result.to_json() else 1,
        "material.youngs_modulus_mpa": lambda given, *_: given.material.curve.youngs_modulus,
        "material.poisson_ratio": lambda given, *_: given.material.curve.poisson_ratio,
        "material.yield_mpa": lambda given, *_: given.material.curve.yield_stress,
        "material.hardening_mpa": lambda given, *_: (
            None if given.material.flow_curve else given.material.curve.hardening
        ),
        "material.hardening_exponent": lambda given, *_: (
            None if given.material.flow_curve else given.material.curve.exponent
        ),
        "material.elongation_percent": lambda given, *_: given.material.elongation if given.simulate else None,
        "wall_elements": lambda _, result, __: result.to_json().get("pressing", {}).get("elements", [None])[0],
        "tooling.press_capacity_kn": lambda *_: None,  # the figure of this key is the next standard press
        "trial.die_diameter_mm": lambda given, *_: given.die_diameter_mm,
        "trial.die_half_angle_deg": lambda given, *_: given.die_half_angle_deg,
    },
)
