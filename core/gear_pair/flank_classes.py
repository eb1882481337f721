"""Flank tolerances by the classes of ISO 1328-1, in its editions of 2013 and 1995. Sizes are in mm, tolerances in µm.

The standard was not at hand. The formulas of 2013 follow two public transcriptions, and reproduce the values printed
in ISO/TR 6336-30:2022, example 1. Those of 1995 reproduce KISSsoft listings of class 6 for large gears.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

CLASSES = {2013: range(1, 12), 1995: range(13)}
_RANGES = {
    2013: {
        "module": (0.5, 70),
        "reference diameter": (5, 15000),
        "face width": (4, 1200),
        "number of teeth": (5, 1000),
        "helix angle": (0, 45),
    },
    1995: {"module": (0.5, 70), "reference diameter": (5, 10000), "face width": (4, 1000)},
}
_MODULE_STEPS = (0.5, 2, 3.5, 6, 10, 16, 25, 40, 70)
_DIAMETER_STEPS = (5, 20, 50, 125, 280, 560, 1000, 1600, 2500, 4000, 6000, 8000, 10000)
_WIDTH_STEPS = (4, 10, 20, 40, 80, 160, 250, 400, 650, 1000)
_TIE = 1e-9  # so that a tie which floating point leaves a hair low is still rounded up


@dataclass(frozen=True)
class FlankTolerances:
    """The tolerances of one gear in µm, rounded as the standard rounds them. The slopes are ± values."""

    single_pitch: float  # f_p, or f_pt in 1995
    cumulative_pitch: float  # F_p
    profile_slope: float  # f_Hα
    profile_form: float  # f_fα
    profile_total: float  # F_α
    helix_slope: float  # f_Hβ
    helix_form: float  # f_fβ
    helix_total: float  # F_β
    runout: float  # F_r

    def base_pitch(self, transverse_pressure_angle: float) -> float:
        """f_pb, which is not rounded again. The angle is in radians."""
        return self.single_pitch * math.cos(transverse_pressure_angle)


def outside_flank_classes(
    flank_class: int, edition: int, module: float, diameter: float, width: float, teeth: int, helix_deg: float = 0.0
) -> str | None:
    """Why the standard gives no tolerances for this gear, as a clause, or None if it gives them.

    The signs of a ring's diameter and teeth, and of a left-hand helix, are ignored.
    """
    classes = CLASSES[edition]
    if flank_class not in classes:
        return f"ISO 1328-1:{edition} has the classes {classes[0]} to {classes[-1]}, not {flank_class}"
    sizes = {
        "module": (module, " mm"),
        "reference diameter": (abs(diameter), " mm"),
        "face width": (width, " mm"),
        "number of teeth": (abs(teeth), ""),
        "helix angle": (abs(helix_deg), "°"),
    }
    for name, (least, most) in _RANGES[edition].items():
        size, unit = sizes[name]
        if not least <= size <= most:
            return f"ISO 1328-1:{edition} covers a {name} of {least:g} to {most:g}{unit}, not {size:g}{unit}"
    return None


def flank_tolerances(
    flank_class: int, edition: int, module: float, diameter: float, width: float, teeth: int, helix_deg: float = 0.0
) -> FlankTolerances:
    """The tolerances of a class, from the normal module, the reference diameter and the gear's own face width.

    Raises ValueError where `outside_flank_classes` gives a reason: the standard is not extrapolated.
    """
    if reason := outside_flank_classes(flank_class, edition, module, diameter, width, teeth, helix_deg):
        raise ValueError(reason)
    class_five = _class_five_of_2013 if edition == 2013 else _class_five_of_1995
    factor = 2 ** ((flank_class - 5) / 2)
    unrounded = class_five(module, abs(diameter), width)
    return FlankTolerances(**{name: _rounded(factor * value) for name, value in unrounded.items()})


def _class_five_of_2013(m: float, d: float, b: float) -> dict[str, float]:
    cumulative = 0.002 * d + 0.55 * math.sqrt(d) + 0.7 * m + 12
    profile_slope, profile_form = 0.4 * m + 0.001 * d + 4, 0.55 * m + 5
    helix_slope = 0.05 * math.sqrt(d) + 0.35 * math.sqrt(b) + 4
    helix_form = 0.07 * math.sqrt(d) + 0.45 * math.sqrt(b) + 4
    return {
        "single_pitch": 0.001 * d + 0.4 * m + 5,
        "cumulative_pitch": cumulative,
        "profile_slope": profile_slope,
        "profile_form": profile_form,
        "profile_total": math.hypot(profile_slope, profile_form),
        "helix_slope": helix_slope,
        "helix_form": helix_form,
        "helix_total": math.hypot(helix_slope, helix_form),
        "runout": 0.9 * cumulative,
    }


def _class_five_of_1995(module: float, diameter: float, width: float) -> dict[str, float]:
    m = _mean_of_step(module, _MODULE_STEPS)
    root_d = math.sqrt(_mean_of_step(diameter, _DIAMETER_STEPS))
    root_b = math.sqrt(_mean_of_step(width, _WIDTH_STEPS))
    cumulative = 0.3 * m + 1.25 * root_d + 7
    helix_part = 0.07 * root_d + 0.45 * root_b + 3
    return {
        "single_pitch": 0.3 * (m + 0.4 * root_d) + 4,
        "cumulative_pitch": cumulative,
        "profile_slope": 2 * math.sqrt(m) + 0.14 * root_d + 0.5,
        "profile_form": 2.5 * math.sqrt(m) + 0.17 * root_d + 0.5,
        "profile_total": 3.2 * math.sqrt(m) + 0.22 * root_d + 0.7,
        "helix_slope": helix_part,
        "helix_form": helix_part,
        "helix_total": 0.1 * root_d + 0.63 * root_b + 4.2,
        "runout": 0.8 * cumulative,
    }


def _mean_of_step(size: float, steps: Sequence[float]) -> float:
    """The geometric mean of the step that holds a size. A step includes its upper end."""
    upper = max(bisect_left(steps, size), 1)
    return math.sqrt(steps[upper - 1] * steps[upper])


def _rounded(value: float) -> float:
    """To 1 µm above 10, to 0.5 µm from 5 to 10, and to 0.1 µm below. Ties go up."""
    per_micron = 1 if value > 10 else 2 if value >= 5 else 10
    return math.floor(value * per_micron + 0.5 + _TIE) / per_micron
