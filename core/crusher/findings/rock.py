"""The derivation of the rock's spring and damper, step by step."""

from core.base.results.result import Figure
from core.crusher.findings.section import Section
from core.crusher.rock import RockLaw


def rock_section(law: RockLaw, push_only: bool) -> Section:
    """Each figure follows from those before it, by the formulas in the note."""
    steps = [
        ("contact_modulus_gpa", "Contact modulus", law.contact_modulus / 1e9, "GPa", "E*"),
        ("breaking_force_kn", "Force that splits a lump", law.breaking_force / 1e3, "kN", "F_b"),
        ("closure_mm", "Closure at that force", law.closure * 1e3, "mm", "δ"),
        ("energy_j", "Energy in a lump", law.energy, "J", "W"),
        ("stiffness_kn_mm", "Rock stiffness", law.stiffness / 1e6, "kN/mm", "c_2"),
        ("damping_ratio", "Damping ratio of a blow", law.damping_ratio, "", "ζ"),
        ("damping_n_s_mm", "Rock damping", law.damping / 1e3, "N·s/mm", "b_2"),
        ("useful_force_kn", "Useful force", law.useful_force / 1e3, "kN", "F_u"),
    ]
    figures = [
        Figure(f"rock.{key}", label, value, unit, symbol=symbol, group="Rock from its lumps")
        for key, label, value, unit, symbol in steps
    ]
    angle = "2 arccos ζ" if push_only else "π"
    note = (
        "The rock is z round lumps between flat steel jaws. 1/E* = (1 - ν²)/E + that of steel. A lump splits at "
        "F_b = σ_t D²/0.9, when the jaws have closed by δ = 2 [3 F_b/(4 E* √(D/2))]^(2/3) and it holds W = 0.4 F_b δ. "
        f"The spring c2 = z F_b²/(2 W) holds the same at the useful force z F_b. ln e = -{angle} ζ/√(1 - ζ²) gives ζ, "
        "and b2 = 2 ζ √(c2 m/2). Rough lumps are softer than spheres."
    )
    return Section(figures=figures, notes=[note])
