"""The tables inside the bushing's input: repair, material, trial pressing and tooling."""

import math
from itertools import pairwise
from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.shop_notes import ShopNotes, declare_fit, declare_tolerance
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError
from core.bushing.materials import ALLOYS
from core.bushing.process import FlowCurve

FROM_ALLOY = {"default": None, "blank": "from the alloy"}
PROOF_STRAIN = 0.002  # a measured curve may begin at the 0.2 % proof stress


class Repair(Inputs):
    """The sizes that the worn bushing must be machined back to."""

    finished_bore_mm: float = declare(
        "Finished bore", symbol="d_f", unit="mm", ge=1, le=500, help="Bore after the final machining."
    )
    finished_outer_mm: float = declare(
        "Finished outside", symbol="D_f", unit="mm", ge=2, le=500, help="Outside diameter after the final machining."
    )
    allowance_mm: float = declare(
        "Machining allowance", unit="mm", ge=0, le=10, default=0.2,
        help="Stock to be cut, on the diameter, everywhere in the bore and on the built-up outside.",
    )  # fmt: skip
    ovality_mm: float = declare(
        "Ovality of the bore", unit="mm", ge=0, le=10, default=0.0,
        help="Largest less smallest diameter of one section of the worn bore. It is allowed for as further stock.",
    )  # fmt: skip

    def check(self) -> None:
        if self.finished_bore_mm >= self.finished_outer_mm:
            raise InputError("finished_bore_mm", f"must be below the finished outside, {self.finished_outer_mm:g} mm")
        if self.allowance_mm >= self.finished_bore_mm:
            raise InputError("allowance_mm", f"must be below the finished bore, {self.finished_bore_mm:g} mm")
        if self.required_bore <= 0:
            raise InputError("ovality_mm", f"must be below {self.finished_bore_mm - self.allowance_mm:g} mm")

    def lining_left(self, bond: float) -> float:
        """The finished thickness of a lining whose bond has this diameter."""
        return (min(bond, self.finished_outer_mm) - self.finished_bore_mm) / 2

    @property
    def built_to(self) -> float:
        """The outside before it is turned."""
        return self.finished_outer_mm + self.allowance_mm

    @property
    def required_bore(self) -> float:
        """The widest that the pressed bore may be, anywhere along its length."""
        return self.finished_bore_mm - self.allowance_mm - self.ovality_mm


class FlowPoint(Inputs):
    """One point of a measured flow curve."""

    strain: float = declare(
        "Plastic strain", symbol="ε", ge=0, le=4, help="True plastic strain; the first is 0, or up to 0.002."
    )
    stress_mpa: float = declare("Flow stress", symbol="σ", unit="MPa", ge=20, le=3000, help="True stress.")


class Material(Inputs):
    """An alloy of the list, with any of its constants replaced."""

    alloy: Literal["cusn5zn5pb5", "cusn5zn5pb5_sand", "cusn7zn4pb7", "cusn12", "c83600", "c93200"] = declare(
        "Alloy", default="cusn5zn5pb5", choices={key: alloy.name for key, alloy in ALLOYS.items()},
        help="Gives every constant left empty. Its flow curve is an estimate from the supplier's minimum strengths.",
    )  # fmt: skip
    youngs_modulus_mpa: float | None = declare(
        "Young's modulus", symbol="E", unit="MPa", ge=30_000, le=250_000, **FROM_ALLOY, help="Sets the springback."
    )
    poisson_ratio: float | None = declare("Poisson's ratio", symbol="ν", ge=0.1, le=0.45, **FROM_ALLOY, help="Elastic.")
    yield_mpa: float | None = declare(
        "Yield stress", symbol="σ_0", unit="MPa", ge=20, le=1000, **FROM_ALLOY, help="The flow stress is σ_0 + B εⁿ."
    )
    hardening_mpa: float | None = declare(
        "Hardening", symbol="B", unit="MPa", ge=0, le=3000, **FROM_ALLOY,
        help="B of the flow stress. If empty, the curve is led through the alloy's tensile strength.",
    )  # fmt: skip
    hardening_exponent: float | None = declare(
        "Hardening exponent", symbol="n", ge=0.1, le=1, **FROM_ALLOY, help="n of the flow stress."
    )
    flow_curve: tuple[FlowPoint, ...] = declare(
        "Measured flow curve", default=(), rows=(0, 200),
        help="Replaces σ_0, B and n. The points are joined by straight lines; the stress stays level after the last.",
    )  # fmt: skip
    elongation_percent: float | None = declare(
        "Elongation", symbol="A", unit="%", ge=0.5, le=80, **FROM_ALLOY,
        help="At fracture in tension. It calibrates the simulation's damage, and leaves the flow curve as it is.",
    )  # fmt: skip

    def check(self) -> None:
        if len(self.flow_curve) == 1:
            raise InputError("flow_curve", "needs at least 2 points, or none")
        if self.flow_curve and self.flow_curve[0].strain > PROOF_STRAIN:
            message = f"must be from 0 to {PROOF_STRAIN:g}: the first point is the yield or proof stress"
            raise InputError("flow_curve.0.strain", message)
        for index, (before, point) in enumerate(pairwise(self.flow_curve), start=1):
            if point.strain <= before.strain:
                raise InputError(f"flow_curve.{index}.strain", f"must be above the strain before it, {before.strain:g}")
            if point.stress_mpa < before.stress_mpa:
                raise InputError(
                    f"flow_curve.{index}.stress_mpa",
                    f"must be at least {before.stress_mpa:g} MPa, the stress before it: enter true stress",
                )

    @property
    def is_estimate(self) -> bool:
        """Whether the flow curve rests on the alloy's minimum strengths."""
        return not self.flow_curve and (self.yield_mpa is None or self.hardening_mpa is None)

    @property
    def elongation(self) -> float:
        """In percent."""
        return self.elongation_percent or ALLOYS[self.alloy].elongation_percent

    @property
    def curve(self) -> FlowCurve:
        alloy = ALLOYS[self.alloy]
        base, points = alloy.curve, tuple((point.strain, point.stress_mpa) for point in self.flow_curve)
        yield_stress = points[0][1] if points else self.yield_mpa or base.yield_stress
        exponent = self.hardening_exponent or base.exponent
        return FlowCurve(
            self.youngs_modulus_mpa or base.youngs_modulus,
            self.poisson_ratio or base.poisson_ratio,
            yield_stress,
            alloy.hardening(yield_stress, exponent) if self.hardening_mpa is None else self.hardening_mpa,
            exponent,
            points,
            math.log1p(self.elongation / 100),
        )


class Trial(Inputs):
    """One measured pressing of such a bushing, from which the friction is found."""

    peak_force_kn: float = declare(
        "Measured peak force", unit="kN", ge=0.01, le=100_000, help="The highest press force of the trial."
    )
    die_diameter_mm: float | None = declare(
        "Trial die", unit="mm", ge=1, le=500, default=None, blank="as the die", help="Diameter of the trial die's land."
    )
    die_half_angle_deg: float | None = declare(
        "Trial half-angle", unit="°", ge=2, le=60, default=None, blank="as the die", help="Cone of the trial die."
    )


class Tooling(Inputs):
    """The steel of the die and punch, and the press."""

    allowable_stress_mpa: float = declare(
        "Allowable stress", unit="MPa", ge=100, le=3000, default=1000.0,
        help="For the die ring and the punch. The default is an estimate for hardened tool steel.",
    )  # fmt: skip
    punch_clearance_mm: float = declare(
        "Punch clearance", unit="mm", ge=0.01, le=5, default=0.2, help="Die diameter less punch diameter."
    )
    press_margin: float = declare(
        "Press margin", ge=1, le=5, default=1.5,
        help="Capacity over peak force. It must also cover bronze that is stronger than the flow curve.",
    )  # fmt: skip
    press_capacity_kn: float | None = declare(
        "Your press", unit="kN", gt=0, le=100_000, default=None, blank="not checked", help="Capacity of your press."
    )


class ToolDrawing(ShopNotes):
    """The entries of the shop drawings of the die and the punch."""

    die_tolerance_um: float | None = declare_tolerance("Die's diameter, ±", "Of the land, and of a mandrel's.")
    outside_fit: str = declare_fit("Die's outside fit", "h6")
    punch_fit: str = declare_fit("Punch's fit", "h7")
