"""The optional tables of a real machine: its frame in the plane, its rock, its charge and its bearings."""

from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

Point = tuple[float, float]
Sense = Literal["anticlockwise", "clockwise"]
_XY = ("x", "y")
_SENSES = {"anticlockwise": "Anticlockwise", "clockwise": "Clockwise"}
_FROM_CENTRE = "from the centre of mass of the whole machine: x along the stroke to the right, y upwards."


class Plane(Inputs):
    """The frame lifts and rocks, and carries the jaws with it."""

    inertia_kg_m2: float = declare(
        "Rocking inertia", symbol="I", unit="kg·m²", ge=1e-6, le=1e9,
        help="Of the whole machine with its jaws held, about its centre of mass.",
    )  # fmt: skip
    stiffness_n_mm: float = declare(
        "Mounts, vertical", symbol="c_y", unit="N/mm", ge=0.001, le=1e8, help="All mounts together; half on each side."
    )
    damping_n_s_mm: float = declare(
        "Damping, vertical", symbol="b_y", unit="N·s/mm", gt=0, le=1e5, help="Viscous damping of all mounts together."
    )
    mounts_x_mm: tuple[float, float] = declare(
        "Mounts at x",
        unit="mm",
        ge=-2e4,
        le=2e4,
        parts=("left", "right"),
        ordered=True,
        help=f"Measured {_FROM_CENTRE}",
    )
    mounts_y_mm: float = declare(
        "Mounts at y", unit="mm", ge=-2e4, le=2e4, default=0.0, help="Their height above the centre of mass."
    )
    jaws_y_mm: float = declare(
        "Jaws at y", unit="mm", ge=-2e4, le=2e4, default=0.0,
        help="Height above the centre of mass of the line on which the jaws' centres, springs and blows lie.",
    )  # fmt: skip
    left_rotor_mm: Point = declare(
        "Left rotor at", unit="mm", ge=-2e4, le=2e4, parts=_XY, help=f"The first rotor's axis, {_FROM_CENTRE}"
    )
    right_rotor_mm: Point = declare(
        "Right rotor at", unit="mm", ge=-2e4, le=2e4, parts=_XY, help=f"The second rotor's axis, {_FROM_CENTRE}"
    )
    left_sense: Sense = declare(
        "Left rotor turns", default="anticlockwise", choices=_SENSES, help="Seen with x to the right and y upwards."
    )
    right_sense: Sense = declare(
        "Right rotor turns", default="clockwise", choices=_SENSES, help="Seen with x to the right and y upwards."
    )

    def check(self) -> None:
        if not self.mounts_x_mm[0] < 0 < self.mounts_x_mm[1]:
            raise InputError("mounts_x_mm", "must lie on both sides of the centre of mass: left below 0, right above")
        if self.left_rotor_mm[0] > self.right_rotor_mm[0]:
            limit = f"{self.right_rotor_mm[0]:g} mm"
            raise InputError(
                "left_rotor_mm", f"must have an x of at most the right rotor's, {limit}; are they swapped?"
            )


class Rock(Inputs):
    """Round lumps, each caught between the two jaws."""

    lump_mm: float = declare("Lump size", symbol="D", unit="mm", ge=0.1, le=3000, help="Diameter of a typical lump.")
    lumps: int = declare(
        "Lumps struck at once", symbol="z", ge=1, le=10000, default=1, help="Side by side between the jaws."
    )
    modulus_gpa: float = declare("Young's modulus", symbol="E", unit="GPa", ge=0.01, le=1000, help="Of the rock.")
    poisson_ratio: float = declare("Poisson's ratio", symbol="ν", ge=0, le=0.5, default=0.25, help="Of the rock.")
    tensile_strength_mpa: float = declare(
        "Tensile strength", symbol="σ_t", unit="MPa", ge=0.01, le=500,
        help="From a splitting test. It is not the compressive strength, which is some ten to twenty times larger.",
    )  # fmt: skip
    restitution: float = declare(
        "Restitution", symbol="e", ge=0.15, le=1, help="Speed at which the jaws part over that at which they strike."
    )


class Charge(Inputs):
    """A charge that changes from blow to blow, and the trial of the lock under it."""

    stiffness_scatter_percent: float = declare(
        "Stiffness scatter, ±", unit="%", ge=0, le=90, default=0.0,
        help="Each charge's stiffness is drawn evenly from this range. Its restitution stays the same.",
    )  # fmt: skip
    gap_scatter_mm: float = declare(
        "Gap scatter, ±",
        unit="mm",
        ge=0,
        le=500,
        default=0.0,
        help="Each charge's gap is drawn evenly from this range.",
    )
    seed: int = declare("Seed", ge=0, le=1_000_000, default=0, help="The same seed gives the same charges.")
    runs: int = declare(
        "Runs", ge=10, le=2000, default=100, help="Each has charges of its own. More narrow the confidence interval."
    )
    run_time_s: float = declare(
        "Length of a run", unit="s", ge=1, le=3600, default=20.0, help="Each goes on from the end of the simulation."
    )
    required_share_percent: float = declare(
        "Antiphase required", unit="%", ge=0, le=99.8, default=95.0,
        help="Share of the time in antiphase that the lower end of the confidence interval must reach.",
    )  # fmt: skip

    @property
    def scattered(self) -> bool:
        """Whether anything changes."""
        return bool(self.stiffness_scatter_percent or self.gap_scatter_mm)


class Bearings(Inputs):
    """The rolling bearings of one rotor."""

    rating_kn: float = declare(
        "Dynamic load rating", symbol="C", unit="kN", ge=0.001, le=1e5, help="Of one bearing, from the catalogue."
    )
    kind: Literal["roller", "ball"] = declare(
        "Kind", default="roller", choices={"roller": "Roller", "ball": "Ball"}, help="Sets the exponent, 10/3 or 3."
    )
    count: int = declare("Bearings per rotor", ge=1, le=16, default=2, help="They share the load equally.")
    rotor_mass_kg: float = declare(
        "Rotor mass", unit="kg", ge=0.001, le=1e6, help="All that the bearings of one rotor carry, unbalance included."
    )
    required_life_h: float = declare(
        "Life required", unit="h", ge=1, le=1e6, default=10000.0, help="The least basic rating life L10."
    )


# They suit the illustrative machine.
PLANE_START = {
    "inertia_kg_m2": 3000,
    "stiffness_n_mm": 600,
    "damping_n_s_mm": 9,
    "mounts_x_mm": (-1100, 1100),
    "left_rotor_mm": (-850, 0),
    "right_rotor_mm": (850, 0),
}
ROCK_START = {"lump_mm": 100, "modulus_gpa": 45, "tensile_strength_mpa": 8, "restitution": 0.72}
CHARGE_START = {"stiffness_scatter_percent": 20, "gap_scatter_mm": 1}
BEARINGS_START = {"rating_kn": 420, "rotor_mass_kg": 220}
