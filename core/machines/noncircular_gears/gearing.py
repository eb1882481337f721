"""The sizes that follow from the pitch curves, and the cutting of both gears."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from core.base.running.errors import InputError
from core.base.running.job import Job
from core.machines.noncircular_gears.inputs import NoncircularGearsInput
from core.machines.noncircular_gears.laws import Array, law_of
from core.machines.noncircular_gears.pitch import Outlines, PitchPair, mirrored, pitch_pair

if TYPE_CHECKING:
    from core.machines.noncircular_gears.meshing import Meshing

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
        from core.machines.noncircular_gears.teeth import cut_gear, cutter_of

        inputs, m = self.inputs, self.module
        cutters = [
            cutter_of(m, teeth, self.pressure_angle, inputs.backlash_factor * m / 2) for teeth in self.cutter_teeth
        ]
        pinion = cut_gear(self.pair.pinion, cutters[0], inputs.pinion_teeth, 0.5, job.part(0, 0.3))
        wheel = cut_gear(self.pair.wheel, cutters[1], inputs.pinion_teeth, 0, job.part(0.3, 0.6))
        outlines = mirrored(pinion.outline), wheel.outline
        return Teeth(
            outlines,
            pinion.severed or wheel.severed,
            meshing_of(self.pair, *outlines, m, inputs.pinion_teeth, job.part(0.6, 1)),
        )


def travel_mm(inputs: NoncircularGearsInput, exact: PitchPair, ratio: Array | float) -> Array:
    """The vehicle's travel per radian of the pinion, H g / R, through gears of a given ratio."""
    return inputs.ride_height_mm * exact.ratio / exact.constant / ratio
