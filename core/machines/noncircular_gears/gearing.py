"""The sizes that follow from the pitch curves, and the cutting of both gears."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from core.base.running.errors import InputError
from core.base.running.job import Job
from core.machines.noncircular_gears.inputs import NoncircularGearsInput
from core.machines.noncircular_gears.laws import Array, law_of
from core.machines.noncircular_gears.pitch import Outlines, PitchCurve, PitchPair, mirrored, pitch_pair

if TYPE_CHECKING:
    from core.machines.noncircular_gears.meshing import Meshing
    from core.machines.noncircular_gears.teeth import Cutter

_CUTTER_TEETH = (10, 200)  # the fewest with a tip to speak of, and the most, which cut almost as a rack does
_HOLLOW_SHARE = 0.8  # of the tightest hollow's radius that the cutter's may be
NAMES = ("pinion", "wheel")


@dataclass(frozen=True, eq=False)
class Teeth:
    """The cut gears, and how they mesh."""

    outlines: Outlines
    severed: bool
    meshing: "Meshing"


class Gearing:
    """`exact` follows the law itself; `pair`, on which the teeth are cut, has its corners blended."""

    def __init__(self, inputs: NoncircularGearsInput) -> None:
        self.inputs, self.law = inputs, law_of(inputs, blended=False)
        self.exact, self.pair = (
            pitch_pair(law, inputs.wheel_lobes, inputs.centre_distance_mm)
            for law in (self.law, law_of(inputs, blended=True))
        )
        self.curves = self.pair.pinion, self.pair.wheel
        self.module = self.pair.perimeter / (math.pi * inputs.pinion_teeth)
        self.pressure_angle = math.radians(inputs.pressure_angle_deg)
        self.nominal_gap = inputs.backlash_factor * self.module * math.cos(self.pressure_angle) / 2
        self.sharpest = 1 / max(float(curve.curvature.max()) for curve in self.curves)
        self.hollows = [curve.hollow_radius for curve in self.curves]
        self.fitting = [
            math.floor(min(2 * _HOLLOW_SHARE * hollow / self.module, _CUTTER_TEETH[1])) for hollow in self.hollows
        ]
        self.cutter_teeth = [inputs.cutter_teeth or max(most, _CUTTER_TEETH[0]) for most in self.fitting]
        self.roots = [2 * float(curve.radius.min()) - 2.6 * self.module for curve in self.curves]
        for name, bore, root in zip(NAMES, inputs.bore_mm or (), self.roots, strict=False):
            if bore > (most := root - self.module):
                raise InputError(
                    "bore_mm", f"must be at most {most:.4g} mm in the {name}, to leave half a module below the roots"
                )
        self.bores = inputs.bore_mm or [
            root / 2 if root > 0 else float(curve.radius.min())
            for root, curve in zip(self.roots, self.curves, strict=True)
        ]

    def cut(self, job: Job) -> Teeth:
        """Generate both gears, and turn them through a cycle."""
        from core.machines.noncircular_gears.meshing import meshing_of
        from core.machines.noncircular_gears.teeth import cut_gear

        inputs, m = self.inputs, self.module
        pinion = cut_gear(*self._cutting(0), job.part(0, 0.3))
        wheel = cut_gear(*self._cutting(1), job.part(0.3, 0.6))
        outlines = mirrored(pinion.outline), wheel.outline
        return Teeth(
            outlines,
            pinion.severed or wheel.severed,
            meshing_of(self.pair, *outlines, m, inputs.pinion_teeth, job.part(0.6, 1)),
        )

    def exact_outline(self, side: int) -> Array:
        """Of the pinion or the wheel, as a dense polygon."""
        from core.machines.noncircular_gears.teeth import exact_outline

        outline = exact_outline(*self._cutting(side))
        return outline if side else mirrored(outline)

    def _cutting(self, side: int) -> "tuple[PitchCurve, Cutter, int, float]":
        """The curve, its cutter, the teeth on a lobe, and the place of the first gap in pitches."""
        from core.machines.noncircular_gears.teeth import cutter_of

        thickening = self.inputs.backlash_factor * self.module / 2
        cutter = cutter_of(self.module, self.cutter_teeth[side], self.pressure_angle, thickening)
        return self.curves[side], cutter, self.inputs.pinion_teeth, 0.0 if side else 0.5


def travel_mm(inputs: NoncircularGearsInput, exact: PitchPair, ratio: Array | float) -> Array:
    """The vehicle's travel per radian of the pinion, H g / R, through gears of a given ratio."""
    return inputs.ride_height_mm * exact.ratio / exact.constant / ratio
