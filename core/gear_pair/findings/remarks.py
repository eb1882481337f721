"""The pair's result in words: the answer, what was not checked, and the inputs that had no effect."""

from collections.abc import Iterator

from core.base.inputs.validation import Unused
from core.gear_pair.backlash import Backlash
from core.gear_pair.inputs import WEIGHT_KEYS, GearPairInput
from core.gear_pair.meshing import Engagement

NOTES = (
    "The stresses are relative measures of geometry, for comparing shifts at one torque. They are no load rating.",
    "Root and form diameters, the contact ratio and the contour are those of the teeth at their allowances.",
)


def summary(mesh: Engagement) -> str:
    """The answer in one sentence."""
    where = "inside" if mesh.margin >= 0 else "outside"
    return (
        f"Shifts {mesh.shifts[0]:z.3f} and {mesh.shifts[1]:z.3f} lie {where} the blocking contour: "
        f"centre distance {mesh.centre_distance:.3f} mm, contact ratio {mesh.contact_ratio:.3f}."
    )


def not_checked(given: GearPairInput, backlash: Backlash) -> list[str]:
    """The ways in which this pair can fail that no check covers."""
    found = ["Load capacity: pitting, tooth breakage, scuffing and wear", "Deflection under load, and noise"]
    if not backlash.worst_case_loss:
        found.append("Backlash lost to errors of the gears and the housing: none are entered")
    elif not given.centre_distance_error_um:
        found.append("The mesh at the ends of the centre distance's tolerance: none is entered")
    return [*found, "Backlash lost to heat, and the greatest backlash", "Tolerances and chamfers of the tips"]


def idle_inputs(given: GearPairInput, backlash: Backlash) -> Iterator[Unused]:
    """Inputs that the others overrule."""
    if given.tip_diameter_mm:
        for key in ("addendum_factor", "shorten_tips"):
            reason = "It counts only while the tip diameters are left empty."
            yield Unused(key, reason, "Let the tips follow the shifts", {"tip_diameter_mm": None})
    if not backlash.worst_case_loss:
        yield Unused("statistical_errors", "Enter the errors of the gears and the housing.")
    if given.shifts_are_fixed and not any(backlash.extra_shifts):
        free = {"profile_shift": None, "wheel_profile_shift": None}
        for key in WEIGHT_KEYS:
            yield Unused(key, "The weights count only while a shift is left to choose.", "Optimise the shifts", free)
