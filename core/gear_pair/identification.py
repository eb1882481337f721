"""Which standard gear fits a number of teeth, an outside diameter and two spans.

The spans differ by whole base pitches, which tests module and pressure angle, and their mean gives the shift. The
outside diameter must then suit that shift, as far as thinning for backlash and shortened tips allow.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from core.gear_pair.inputs.searches import IdentifyInput
from core.gear_pair.standard_sizes import StandardSize, all_sizes

#: A candidate fits up to this misfit, in standard deviations.
FITS = 3.5
#: One that fits is a rival of the likeliest, unless its score is worse by this much: about 1 in 100.
RIVALRY = 9.0
#: How much rarer than 20° each pressure angle is, as a term beside the squared misfit. These are Mechdesk's own.
_ANGLES = {20.0: 0.0, 14.5: 1.0, 25.0: 2.0, 15.0: 3.0, 17.5: 4.0, 22.5: 4.0, 30.0: 5.0}
_ADDENDA = {1.0: 0.0, 0.8: 3.0}
_UNCOMMON_SIZE, _USUAL_SHIFT = 1.5, 0.6
_SHIFTS = (-0.8, 1.5)
#: Teeth are thinned by up to so many mm, and so many modules more. Tips are turned short by up to so many modules.
_THINNING, _THINNING_MODULES, _SHORTENING = 0.08, 0.04, 0.05
#: Beyond those, so many modules on the diameter count as one standard deviation.
_TIP_SCATTER = 0.03


@dataclass(frozen=True)
class Match:
    """One candidate. Residuals are measured less computed, in mm."""

    size: StandardSize
    pressure_angle_deg: float
    addendum_factor: float
    shift: float  # x_E, from the spans
    shift_from_tip: float
    pitch_residual: float
    tip_residual: float  # beyond what thinning and shortening explain
    misfit: float
    rarity: float

    @property
    def fits(self) -> bool:
        return self.misfit <= FITS

    @property
    def score(self) -> float:
        """Twice the negative logarithm of how likely it is, but for a constant."""
        return self.misfit**2 + self.rarity


def base_pitch(measured: IdentifyInput) -> float:
    """The normal base pitch, from the difference of the spans."""
    return (measured.span_mm[1] - measured.span_mm[0]) / (measured.span_teeth[1] - measured.span_teeth[0])


def matches(measured: IdentifyInput) -> list[Match]:
    """One for each size and pressure angle: those that fit first, and the likeliest of them first."""

    def unlikeliness(match: Match) -> tuple[bool, float]:
        return not match.fits, match.score

    found = [
        min((_match(measured, size, angle, addendum) for addendum in _ADDENDA), key=unlikeliness)
        for size in all_sizes()
        for angle in _ANGLES
    ]
    return sorted(found, key=unlikeliness)


def rivals(ranked: Sequence[Match]) -> list[Match]:
    """Those after the first that the measurements do not rule out, and that are not far less usual."""
    return [match for match in ranked[1:] if match.fits and match.score < ranked[0].score + RIVALRY]


def _match(measured: IdentifyInput, size: StandardSize, angle_deg: float, addendum: float) -> Match:
    module, teeth, noise = size.module, measured.teeth, measured.uncertainty_mm
    angle, helix = math.radians(angle_deg), math.radians(measured.helix_angle_deg)
    transverse = math.atan(math.tan(angle) / math.cos(helix))
    diameter, pitch = module * teeth / math.cos(helix), math.pi * module * math.cos(angle)

    apart = abs(measured.span_teeth[1] - measured.span_teeth[0])
    pitch_residual = base_pitch(measured) - pitch
    unshifted = pitch * (sum(measured.span_teeth) / 2 - 0.5 + teeth * (math.tan(transverse) - transverse) / math.pi)
    shift = (sum(measured.span_mm) / 2 - unshifted) / (2 * module * math.sin(angle))

    from_tip = (measured.tip_diameter_mm - diameter) / (2 * module) - addendum
    excess = 2 * module * (from_tip - shift)
    most = (_THINNING + _THINNING_MODULES * module) / math.tan(angle)
    least = -2 * module * (_SHORTENING + 0.25 * max(shift, 0.0))
    tip_residual = excess - min(max(excess, least), most)
    tip_noise = math.hypot(noise, noise / (math.sqrt(2) * math.sin(angle)), _TIP_SCATTER * module)

    odd_shift = (shift - min(max(shift, _SHIFTS[0]), _SHIFTS[1])) / 0.05
    misfit = math.hypot(pitch_residual * apart / (math.sqrt(2) * noise), tip_residual / tip_noise, odd_shift)
    rarity = _ANGLES[angle_deg] + _ADDENDA[addendum] + (shift / _USUAL_SHIFT) ** 2
    rarity += (0.0 if size.common else _UNCOMMON_SIZE) + (excess / (most if excess > 0 else least)) ** 2
    return Match(size, angle_deg, addendum, shift, from_tip, pitch_residual, tip_residual, misfit, rarity)
