"""The tables of the operations around the pressing: the mandrel, the trials to learn from, and the housing."""

from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs

NOT_MEASURED = {"unit": "mm", "ge": 0.5, "default": None, "blank": "not measured"}


class SizingMandrel(Inputs):
    """A mandrel that evens out the bore."""

    position: Literal["after", "in_die"] = declare(
        "Position", default="after", choices={"after": "As a later pass", "in_die": "In the die"},
        help="A plug pushed through the pressed bushing, or a pilot on which it goes through the last die.",
    )  # fmt: skip
    diameter_mm: float | None = declare(
        "Mandrel diameter", unit="mm", ge=0.5, le=500, default=None, blank="choose",
        help="Empty: the largest plug that leaves the widest bore as it is, or a pilot that thins the wall by 2 %.",
    )  # fmt: skip
    half_angle_deg: float = declare(
        "Nose half-angle", unit="°", ge=2, le=20, default=5.0, help="Of the cone at its nose, and behind a plug's land."
    )
    land_length_mm: float = declare(
        "Plug's land", unit="mm", ge=0.2, le=100, default=3.0, when=("position", ("after",)),
        help="The cylindrical part of the plug.",
    )  # fmt: skip


class TrialPressing(Inputs):
    """One such bushing, pressed once through one die, without a mandrel."""

    die_diameter_mm: float = declare("Die", unit="mm", ge=1, le=500, help="Diameter of the trial die's land.")
    die_half_angle_deg: float = declare("Half-angle", unit="°", ge=2, le=60, help="Cone of the trial die.")
    peak_force_kn: float = declare("Force", unit="kN", ge=0.01, le=100_000, help="The highest press force.")
    bore_mid_mm: float | None = declare("Bore", **NOT_MEASURED, le=500, help="Afterwards, at mid-length.")
    outer_mid_mm: float | None = declare("Outside", **NOT_MEASURED, le=500, help="Afterwards, at mid-length.")
    length_mm: float | None = declare("Length", **NOT_MEASURED, le=2000, help="Afterwards, at the middle of the wall.")


class Calibration(Inputs):
    """Measured pressings, to which the strength and the friction are fitted together."""

    trials: tuple[TrialPressing, ...] = declare(
        "Trials", rows=(1, 6), start={"die_diameter_mm": 23.4, "die_half_angle_deg": 10, "peak_force_kn": 12},
        help="A gentle and a steep cone together tell strength from friction best.",
    )  # fmt: skip
    force_error_percent: float = declare(
        "Error of a force", unit="%", ge=0.1, le=30, default=3.0, help="Standard deviation of its measurement."
    )
    size_error_mm: float = declare(
        "Error of a size", unit="mm", ge=0.001, le=1, default=0.01, help="Standard deviation of its measurement."
    )


class Housing(Inputs):
    """The part that the finished bushing is pressed into, taken as a ring as long as the bushing."""

    interference_mm: float = declare(
        "Interference", unit="mm", gt=0, le=2, help="The finished outside less the housing's bore."
    )
    outer_diameter_mm: float | None = declare(
        "Housing's outside", unit="mm", ge=3, le=5000, default=None, blank="very large", help="Of its boss or eye."
    )
    youngs_modulus_mpa: float = declare(
        "Young's modulus",
        unit="MPa",
        ge=30_000,
        le=250_000,
        default=210_000.0,
        help="Of the housing; steel's if empty.",
    )
    poisson_ratio: float = declare("Poisson's ratio", ge=0.1, le=0.45, default=0.3, help="Of the housing.")
    yield_mpa: float = declare(
        "Yield stress", unit="MPa", ge=20, le=2000, default=235.0, help="Of the housing; a guess for mild steel."
    )
    friction: float = declare(
        "Friction of the fit", ge=0.01, le=0.5, default=0.1, help="For the force to press it in; 0.1 is an estimate."
    )
