"""The tables that describe the real part: its measured bore, chamfers, ring grooves and steel back."""

import math
from typing import Literal

import numpy as np

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError
from core.bushing.process import FlowCurve, Tube
from core.bushing.shape import Groove, Shape

SAME_SIZE = 0.0005  # mm
MOST_CUT = 0.7  # of the wall, by chamfers or grooves
MOST_TAPER = 0.5  # of the wall, by which it may be thicker where the bore is least worn
NARROWEST_GROOVE = 1 / 8  # of the wall: the size of an element
LAYER_SHARES = (0.05, 0.95)  # of the wall, for the steel


class BorePoint(Inputs):
    """One measurement of the worn bore."""

    place_mm: float = declare("Place", unit="mm", ge=0, le=1000, help="From the end that enters the die first.")
    diameter_mm: float = declare("Bore", unit="mm", ge=1, le=500, help="The bore there.")


class RingGroove(Inputs):
    """A groove all round the bore or the outside. Each flank slopes over a quarter of its width."""

    side: Literal["bore", "outside"] = declare(
        "Side", default="bore", choices={"bore": "Bore", "outside": "Outside"}, help="The surface that it is cut into."
    )
    place_mm: float = declare("Place", unit="mm", ge=0, le=1000, help="Of its middle, from the end that enters first.")
    width_mm: float = declare("Width", unit="mm", ge=0.1, le=500, help="At the surface.")
    depth_mm: float = declare("Depth", unit="mm", ge=0.02, le=100, help="Below the worn surface.")


class Part(Inputs):
    """How the worn bushing differs from a plain tube."""

    bore_chamfer_mm: float = declare(
        "Chamfer of the bore", unit="mm", ge=0, le=50, default=0.0, help="At 45°, at both ends."
    )
    outer_chamfer_mm: float = declare(
        "Chamfer outside", unit="mm", ge=0, le=50, default=0.0, help="At 45°, at both ends."
    )
    bores: tuple[BorePoint, ...] = declare(
        "Measured bore", default=(), rows=(0, 30),
        help="Taper and bell mouth. The points are joined by straight lines, and the widest is the bushing's bore.",
    )  # fmt: skip
    grooves: tuple[RingGroove, ...] = declare(
        "Ring grooves", default=(), rows=(0, 10), help="Their floors need not clean up."
    )

    def shape(self, tube: Tube, backing: float) -> Shape:
        bores = sorted((tube.length - point.place_mm, point.diameter_mm) for point in self.bores)
        grooves = (Groove(g.side == "bore", tube.length - g.place_mm, g.width_mm, g.depth_mm) for g in self.grooves)
        return Shape(tube, tuple(bores), self.bore_chamfer_mm, self.outer_chamfer_mm, tuple(grooves), backing)

    def check_on(self, tube: Tube) -> None:
        """Raise `InputError`, by the key from the bushing's table, for what does not fit this tube."""
        self._check_bores(tube)
        room = MOST_CUT * tube.wall
        for key, most in (("bore_chamfer_mm", room), ("outer_chamfer_mm", room - self.bore_chamfer_mm)):
            if getattr(self, key) > (most := min(most, tube.length / 4)) + SAME_SIZE:
                why = f"each within a quarter of the length, and both within {MOST_CUT:.0%} of the wall"
                raise InputError(f"part.{key}", f"must be at most {most:.3f} mm: {why}")
        for index, groove in enumerate(self.grooves):
            self._check_groove(f"part.grooves.{index}", groove, tube)
        shape = self.shape(tube, 0.0)
        if (shape.cut(shape.corners(), True) + shape.cut(shape.corners(), False)).max() > room + SAME_SIZE:
            raise InputError("part.grooves", f"must together cut at most {room:.3f} mm from the wall at any place")
        lands = np.linspace(0, tube.length, 201)
        if min((shape.cut(lands, inside) == 0).mean() for inside in (True, False)) < 0.25:
            raise InputError("part.grooves", "must leave a quarter of the length uncut, with the chamfers")

    def _check_bores(self, tube: Tube) -> None:
        least = max(tube.bore - 2 * MOST_TAPER * tube.wall, tube.bore / 2)
        for index, point in enumerate(self.bores):
            if point.place_mm > tube.length:
                raise InputError(f"part.bores.{index}.place_mm", f"must be at most the length, {tube.length:g} mm")
            if any(abs(point.place_mm - other.place_mm) < SAME_SIZE for other in self.bores[:index]):
                raise InputError(f"part.bores.{index}.place_mm", f"must differ from the others: {point.place_mm:g} mm")
            if point.diameter_mm < least:
                raise InputError(f"part.bores.{index}.diameter_mm", f"must be at least {least:g} mm for this bushing")
        widest = max((point.diameter_mm for point in self.bores), default=tube.bore)
        if abs(widest - tube.bore) > SAME_SIZE:
            raise InputError("inner_diameter_mm", f"must be the widest of the measured bores, {widest:g} mm")

    def _check_groove(self, key: str, groove: RingGroove, tube: Tube) -> None:
        if groove.depth_mm > (deepest := MOST_CUT * tube.wall) + SAME_SIZE:
            raise InputError(f"{key}.depth_mm", f"must be at most {deepest:.3f} mm, {MOST_CUT:.0%} of the wall")
        if groove.width_mm < (least := max(groove.depth_mm, NARROWEST_GROOVE * tube.wall)) - SAME_SIZE:
            raise InputError(f"{key}.width_mm", f"must be at least {least:.3f} mm: its depth, and 1/8 of the wall")
        if groove.width_mm >= tube.length:
            raise InputError(f"{key}.width_mm", f"must be below the length, {tube.length:g} mm")
        if not (half := groove.width_mm / 2) <= groove.place_mm <= tube.length - half:
            raise InputError(f"{key}.place_mm", f"must be from {half:g} to {tube.length - half:g} mm, within the part")


class Backing(Inputs):
    """The steel on the outside of a lined bushing. The defaults are estimates for mild steel."""

    thickness_mm: float = declare("Steel thickness", unit="mm", ge=0.05, le=200, help="The rest of the wall is lining.")
    youngs_modulus_mpa: float = declare(
        "Young's modulus", unit="MPa", ge=30_000, le=250_000, default=210_000.0, help="Of the back."
    )
    poisson_ratio: float = declare("Poisson's ratio", ge=0.1, le=0.45, default=0.3, help="Of the back.")
    yield_mpa: float = declare(
        "Yield stress", unit="MPa", ge=20, le=1000, default=250.0, help="The default is an estimate for mild steel."
    )
    hardening_mpa: float = declare(
        "Hardening", unit="MPa", ge=0, le=3000, default=400.0, help="B of the flow stress σ_0 + B εⁿ."
    )
    hardening_exponent: float = declare("Hardening exponent", ge=0.1, le=1, default=0.5, help="n of the flow stress.")
    elongation_percent: float = declare(
        "Elongation", unit="%", ge=0.5, le=80, default=25.0, help="At fracture; it calibrates the damage."
    )

    @property
    def curve(self) -> FlowCurve:
        law = (self.yield_mpa, self.hardening_mpa, self.hardening_exponent)
        fracture = math.log1p(self.elongation_percent / 100)
        return FlowCurve(self.youngs_modulus_mpa, self.poisson_ratio, *law, fracture_strain=fracture)

    def check_on(self, tube: Tube) -> None:
        low, high = (share * tube.wall for share in LAYER_SHARES)
        if not low - SAME_SIZE <= self.thickness_mm <= high + SAME_SIZE:
            raise InputError("backing.thickness_mm", f"must be from {low:.3f} to {high:.3f} mm: 5 to 95 % of the wall")
