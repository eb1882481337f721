"""The factors of the rating. Each is computed unless it is typed."""

from typing import Any

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.gear_pair.inputs.members import PARTS, Each


def _factor(label: str, symbol: str, help: str, **details: Any) -> Any:
    details = {"ge": 0.01, "le": 1000} | details
    return declare(label, default=None, symbol=symbol, blank="found", help=help, **details)


def _of_each(label: str, symbol: str, help: str, **details: Any) -> Any:
    return _factor(label, symbol, help, parts=PARTS, **details)


class FactorInput(Inputs):
    """Overrides, which are also the list of the factors that a rating shows."""

    dynamic_factor: float | None = _factor("Dynamic", "K_V", "For the mesh's vibration.", ge=1, group="Load factors")
    face_load_factor: float | None = _factor("Face load", "K_Hβ", "For the load along the face.", ge=1)
    root_face_load_factor: float | None = _factor("Face load, root", "K_Fβ", "Follows from K_Hβ.", ge=1)
    transverse_load_factor: float | None = _factor("Transverse load", "K_Hα", "For the load among the teeth.", ge=1)
    root_transverse_load_factor: float | None = _factor("Transverse load, root", "K_Fα", "Follows from K_Hα.", ge=1)
    misalignment_um: float | None = _factor(
        "Misalignment", "F_βx", "Of the mesh under load, before running in.", unit="µm", ge=0, le=100_000
    )
    single_stiffness: float | None = _factor("Single stiffness", "c′", "Of one pair of teeth, in N/(mm·µm).")
    mesh_stiffness: float | None = _factor("Mesh stiffness", "c_γα", "The mean of the mesh, in N/(mm·µm).")
    blank_factor: float | None = _factor("Blank", "C_R", "Of the stiffness, for webs; the mean of both gears.")
    basic_rack_factor: float | None = _factor("Basic rack", "C_B", "Of the stiffness; the mean of both gears.")
    reduced_mass_kg_mm: float | None = _factor(
        "Reduced mass", "m_red", "On the line of action, in kg per mm of face width.", ge=1e-12, le=1e6
    )

    zone_factor: float | None = _factor("Zone", "Z_H", "For the curvature at the pitch point.", group="Pitting factors")
    elasticity_factor: float | None = _factor("Elasticity", "Z_E", "In the root of MPa.")
    contact_ratio_factor: float | None = _factor("Contact ratio", "Z_ε", "For the length of the lines of contact.")
    contact_helix_factor: float | None = _factor("Helix", "Z_β", "Of the contact stress.")
    flank_modification_factor: float | None = _factor(
        "Flank modification",
        "f_ZCa",
        "Of helical gears in 2019: 1.2 unmodified, 1.07 if modified from experience, 1 if by a contact analysis.",
    )
    single_contact_factor: Each | None = _of_each("Single contact", "Z_BD", "At the inner point of single contact.")
    contact_life_factor: Each | None = _of_each("Life, flank", "Z_NT", "Falls to 0.85; up to 1 with the best oil.")
    lubricant_factor: Each | None = _of_each("Lubricant", "Z_L", "For the oil's viscosity.")
    speed_factor: Each | None = _of_each("Speed", "Z_V", "For the pitch line speed.")
    roughness_factor: Each | None = _of_each("Roughness, flank", "Z_R", "For both flanks' roughness.")
    work_hardening_factor: Each | None = _of_each("Work hardening", "Z_W", "Of a soft wheel with a harder pinion.")
    contact_size_factor: Each | None = _of_each("Size, flank", "Z_X", "The standard takes 1.")

    load_distribution_factor: float | None = _factor(
        "Load distribution", "f_ε", "Part of Y_F since 2019.", group="Root factors"
    )
    root_helix_factor: float | None = _factor("Helix, root", "Y_β", "Of the root stress.")
    deep_tooth_factor: float | None = _factor("Deep tooth", "Y_DT", "For fine gears with a contact ratio above 2.")
    form_factor: Each | None = _of_each("Form", "Y_F", "Of the generated root, with f_ε.")
    stress_correction_factor: Each | None = _of_each("Stress correction", "Y_S", "With any grinding notch.")
    rim_factor: Each | None = _of_each("Rim", "Y_B", "For a thin rim.")
    mean_stress_factor: Each | None = _of_each("Mean stress", "Y_M", "1, or 0.7 for reversed bending.")
    root_life_factor: Each | None = _of_each("Life, root", "Y_NT", "Falls to 0.85; up to 1 with the best steel.")
    notch_sensitivity_factor: Each | None = _of_each("Notch sensitivity", "Y_δrelT", "Relative to the test gear's.")
    root_surface_factor: Each | None = _of_each("Roughness, root", "Y_RrelT", "Relative to the test gear's.")
    root_size_factor: Each | None = _of_each("Size, root", "Y_X", "Below 1 for modules above 5 mm.")
