"""The duty, the steels and the mounting of a pair that is to be rated."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused
from core.base.running.errors import InputError
from core.gear_pair.inputs.factors import FactorInput
from core.gear_pair.inputs.members import PARTS, Each, member
from core.gear_pair.strength.steels import GRADES, Quality, Steel, Treatment, table_limits

Modification = Literal["none", "crowned", "fully_crowned", "corrected", "corrected_and_crowned", "end_relief"]
#: Each one's name, and how much of the deflection (B_1) and of the errors (B_2) it leaves.
HELIX_MODIFICATIONS = {
    "none": ("None", 1.0, 1.0),
    "crowned": ("Crowned for errors", 1.0, 0.5),
    "fully_crowned": ("Crowned for load too", 0.5, 0.5),
    "corrected": ("Helix corrected", 0.1, 1.0),
    "corrected_and_crowned": ("Corrected and crowned", 0.1, 0.5),
    "end_relief": ("End relief", 0.7, 0.7),
}
#: R_z over Ra, as ISO 6336-2 takes it, and the range of a flank's R_z in µm.
RZ_PER_RA, FLANK_RZ = 6, (0.1, 100)
_TREATMENT_WORDS = {
    "case_hardened": ("Eh", "carburised", "carburized"),
    "induction_hardened": ("IF", "flame_hardened", "induction"),
    "nitrided": ("NT",),
    "nitrided_through_hardened": ("NV",),
    "through_hardened": ("V", "through_hardened_alloy", "quenched_and_tempered"),
    "normalised": ("St", "normalized"),
}


def _optional(label: str, symbol: str, unit: str, blank: str, help: str, **details: Any) -> Any:
    return declare(label, default=None, symbol=symbol, unit=unit, blank=blank, help=help, **details)


def _deviation(label: str, symbol: str) -> Any:
    help = "In place of the tolerance of the flank class."
    return _optional(label, symbol, "µm", "by class", help, parts=PARTS, ge=0, le=5000)


class DutyInput(Inputs):
    """All of the rating but its factors."""

    torque_nm: float | None = _optional(
        "Torque", "T_1", "N·m", "from the power", "Nominal, on the pinion.", ge=1e-4, le=1e9, group="Duty"
    )
    power_kw: float | None = _optional("Power", "P", "kW", "from the torque", "Nominal.", ge=1e-6, le=1e6)
    speed_rpm: float = declare("Speed", symbol="n_1", unit="rpm", ge=1e-3, le=500_000, help="Of the pinion.")
    life_h: float = declare("Life", default=20000.0, symbol="L", unit="h", ge=1e-3, le=1e7, help="Under this load.")
    application_factor: float = declare(
        "Application factor",
        default=1.0,
        symbol="K_A",
        ge=1,
        le=10,
        help="From memory: 1, 1.25, 1.5 or 1.75 for no, light, moderate or heavy shocks; more if the driver has any.",
    )
    load_sharing_factor: float = declare(
        "Load sharing", default=1.0, symbol="K_γ", ge=1, le=10, help="For uneven sharing among planets."
    )
    meshes_per_turn: Each = declare(
        "Meshes per turn", default=1.0, parts=PARTS, ge=0.01, le=100, help="How often a flank is loaded in one turn."
    )
    idler: Literal["neither", "pinion", "wheel", "both"] = declare(
        "Bent both ways",
        default="neither",
        choices={"neither": "Neither gear", "pinion": "The pinion", "wheel": "The wheel", "both": "Both gears"},
        help="As an idler or a planet is. Its root keeps 70 % of its strength.",
    )
    least_contact_safety: float = declare(
        "Least safety, flank",
        default=1.0,
        symbol="S_Hmin",
        ge=0.1,
        le=10,
        help="Against pitting, as a ratio of stresses.",
    )
    least_root_safety: float = declare(
        "Least safety, root", default=1.4, symbol="S_Fmin", ge=0.1, le=10, help="Against breakage."
    )
    pitting_allowed: bool = declare("Some pitting is allowed", default=False, help="Takes the higher life curve.")
    viscosity_40_mm2_s: float = declare(
        "Oil viscosity", default=220.0, symbol="ν_40", unit="mm²/s", ge=10, le=500, help="At 40 °C: the ISO grade."
    )
    edition: Literal["2019", "2006"] = declare(
        "ISO 6336 of", default="2019", help="The editions differ by up to a fifth for helical gears and rings."
    )

    treatment: Treatment | tuple[Treatment, Treatment] = declare(
        "Steel",
        default="case_hardened",
        parts=PARTS,
        choices={key: grade.label for key, grade in GRADES.items()},
        words=_TREATMENT_WORDS,
        group="Steels",
        help="The kinds of ISO 6336-5.",
    )
    quality: Quality | tuple[Quality, Quality] = declare(
        "Quality", default="MQ", parts=PARTS, help="ML is modest, MQ usual, and ME needs proof of every step."
    )
    hardness: Each | None = _optional(
        "Surface hardness", "", "", "typical", "HV; HBW for normalised steel.", parts=PARTS, ge=100, le=1000
    )
    core_hardness: Literal["25", "28", "30"] = declare(
        "Core hardness",
        default="25",
        choices={"25": "25 HRC", "28": "25 HRC, Jominy 28", "30": "30 HRC"},
        help="Of case-hardened steel MQ. The second also needs 28 HRC at 12 mm in the Jominy test.",
    )
    contact_limit_mpa: Each | None = _optional(
        "Contact limit", "σ_Hlim", "MPa", "table", "In place of the table's.", parts=PARTS, ge=200, le=3000
    )
    root_limit_mpa: Each | None = _optional(
        "Root limit", "σ_Flim", "MPa", "table", "Half of σ_FE.", parts=PARTS, ge=50, le=1500
    )
    yield_strength_mpa: Each | None = _optional(
        "Yield strength", "R_p", "MPa", "typical", "Of tempered or normalised steel.", parts=PARTS, ge=150, le=2000
    )
    elastic_modulus_mpa: Each = declare(
        "Elastic modulus", default=206000.0, symbol="E", unit="MPa", parts=PARTS, ge=1.5e5, le=2.5e5, help="Of steel."
    )
    poisson_ratio: Each = declare(
        "Poisson's ratio", default=0.3, symbol="ν", parts=PARTS, ge=0.2, le=0.4, help="Of steel."
    )
    flank_rz_um: Each = declare(
        "Flank roughness",
        default=4.8,
        symbol="R_z",
        unit="µm",
        parts=PARTS,
        ge=FLANK_RZ[0],
        le=FLANK_RZ[1],
        help="If it is left empty and the drawing has an Ra, 6 Ra is rated.",
    )
    root_rz_um: Each = declare(
        "Root roughness", default=20.0, symbol="R_z", unit="µm", parts=PARTS, ge=1, le=40, help="In the fillet."
    )

    helix_modification: Modification = declare(
        "Helix modification",
        default="none",
        choices={key: name for key, (name, *_) in HELIX_MODIFICATIONS.items()},
        group="Flanks and shaft",
        help="Lowers the misalignment that K_Hβ is estimated from.",
    )
    tip_relief_um: float | None = _optional(
        "Tip relief", "C_a", "µm", "by running in", "Changes K_V in classes up to 5.", gt=0, le=1000
    )
    relief_suits_load: bool = declare(
        "The relief suits the load", default=False, help="Halves the deviations in K_Hα, and allows Y_DT."
    )
    profile_form_error_um: Each | None = _deviation("Profile form", "f_fα")
    helix_slope_error_um: Each | None = _deviation("Helix slope", "f_Hβ")
    pinion_offset_mm: float = declare(
        "Pinion off mid-span", default=0.0, symbol="s", unit="mm", ge=0, le=10_000, help="Of the smaller gear's middle."
    )
    bearing_span_mm: float | None = _optional(
        "Bearing span", "l", "mm", "not needed", "Of the pinion's shaft; needed with an offset.", ge=1, le=20_000
    )
    shaft_diameter_mm: float | None = _optional(
        "Shaft diameter", "d_sh", "mm", "not needed", "Of the pinion's shaft; needed with an offset.", ge=1, le=5000
    )
    layout_constant: float = declare(
        "Layout constant",
        default=1.33,
        symbol="K′",
        ge=-2,
        le=2,
        help="For the layouts a to e of ISO 6336-1: 0.8, -0.8, 1.33, -0.6 or -1. The default is the worst.",
    )


class RatingInput(FactorInput, DutyInput):
    """The table `rating`."""

    def check(self) -> None:
        if self.torque_nm is None and self.power_kw is None:
            raise InputError("torque_nm", "is required, unless power_kw is given")
        for key in ("bearing_span_mm", "shaft_diameter_mm"):
            if self.pinion_offset_mm and getattr(self, key) is None and self.estimates_misalignment:
                raise InputError(key, "is required for a pinion off mid-span")
        for side, name in enumerate(PARTS):
            grade, hardness = GRADES[member(self.treatment, side)], member(self.hardness, side)
            if hardness and self.uses_table and not grade.hardness[0] <= hardness <= grade.hardness[1]:
                limits = f"from {grade.hardness[0]} to {grade.hardness[1]}"
                raise InputError("hardness", f"the {name}'s must be {limits} for this steel, or give both its limits")

    def unused(self) -> Iterator[Unused]:
        if self.torque_nm is not None:
            yield Unused("power_kw", "The torque is given, and stands.", "Use the power", {"torque_nm": None})

    @property
    def torque(self) -> float:
        """The pinion's, in N·m."""
        return self.torque_nm or 30000 * (self.power_kw or 0) / (math.pi * self.speed_rpm)

    @property
    def uses_table(self) -> bool:
        """Whether a limit comes from the table of steels."""
        return None in (self.contact_limit_mpa, self.root_limit_mpa)

    @property
    def estimates_misalignment(self) -> bool:
        return self.face_load_factor is None and self.misalignment_um is None

    def is_typed(self, key: str) -> bool:
        return key in self.model_fields_set

    def steel_name(self, side: int) -> str:
        """Its kind and quality."""
        return f"{GRADES[member(self.treatment, side)].label}, {member(self.quality, side)}"

    def reversed_bending(self, side: int) -> bool:
        return self.idler in (PARTS[side], "both")

    @cached_property
    def steels(self) -> tuple[Steel, Steel]:
        return self._steel(0), self._steel(1)

    def _steel(self, side: int) -> Steel:
        treatment = member(self.treatment, side)
        grade = GRADES[treatment]
        hardness = member(self.hardness, side) or grade.usual_hardness
        contact, root = table_limits(treatment, member(self.quality, side), hardness, self.core_hardness)
        return Steel(
            grade.family,
            member(self.contact_limit_mpa, side) or contact,
            member(self.root_limit_mpa, side) or root,
            hardness,
            member(self.yield_strength_mpa, side) or grade.usual_yield,
            member(self.elastic_modulus_mpa, side),
            member(self.poisson_ratio, side),
        )
