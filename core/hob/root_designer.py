"""The hob's root for some gears: its dedendum, and the start of its chamfer ramp. Its tip is designed apart."""

import math
from typing import NamedTuple

import numpy as np

from core.gear_pair import Real
from core.hob.demands import Demand
from core.hob.designer import Rules
from core.hob.inputs import HobInput
from core.hob.profile import LEAST_CHAMFER_TURN, datum_offset
from core.hob.tips import dedendum_window, start_window

#: A designed hob's root clears the gears' tips by this many modules, if its gaps are deep enough.
TIP_CLEARANCE = 0.25


class Root(NamedTuple):
    """From the datum line, in mm. `start` is None where there is no ramp."""

    dedendum: float
    start: float | None


def wanted_dedendum(given: HobInput, rules: Rules, gears: Demand) -> float:
    """One that tops the gears to size, or else one that clears their tips with the root radius too."""
    if given.topping:
        return _middle(rules, *dedendum_window(rules.basic, gears, rules.tolerances))
    blank = gears.cut(rules.basic)
    reach = gears.tip_radius - blank.pitch_radius - blank.setting
    rounding = given.root_radius_mm * (1 - math.sin(rules.angle))
    return float(rules.up(reach.max() + max(TIP_CLEARANCE * rules.module, rounding)))


def designed_root(given: HobInput, rules: Rules, gears: Demand, clearing: Demand) -> Root:
    """In the middle of what the gears allow, where it is not typed. A root that does not top clears `clearing`."""
    dedendum, start = _typed(given)
    if dedendum is None:
        dedendum = wanted_dedendum(given, rules, gears if given.topping else clearing)
    if start is None and gears.least_chamfer.any():
        start = max(_middle(rules, *_starts(given, rules, gears, dedendum)), rules.step)
    return Root(dedendum, start)


def root_choices(given: HobInput, rules: Rules, gears: Demand) -> Real:
    """[choice, gear]: the gears that each root serves. The best roots lie at the lower end of some gear's window."""
    dedendum, start = _typed(given)
    everyone = np.ones(len(gears.teeth), bool)
    low, high = dedendum_window(rules.basic, gears, rules.tolerances)
    found = []
    for depth in np.unique(rules.up(low)) if given.topping and dedendum is None else [dedendum]:
        sized = (low <= depth) & (depth <= high) if given.topping else everyone
        if start is None and not gears.least_chamfer.any():
            found.append(sized)
            continue
        first, last = _starts(given, rules, gears, depth)
        starts = np.unique(rules.up(first)) if start is None else [start]
        found += [sized & (first <= each) & (each <= last) for each in starts]
    return np.unique(found, axis=0)


def _typed(given: HobInput) -> tuple[float | None, float | None]:
    offset = datum_offset(given, given.tooth_thickness_mm)
    dedendum, start = (None if size is None else size - offset for size in (given.dedendum_mm, given.chamfer_start_mm))
    return dedendum, start


def _starts(given: HobInput, rules: Rules, gears: Demand, dedendum: float | None) -> tuple[Real, Real]:
    """An angle that is too near the flank's is refused later, when the hob is drawn."""
    angle = math.radians(max(given.chamfer_angle_deg, given.pressure_angle_deg + LEAST_CHAMFER_TURN))
    return start_window(rules.basic, angle, gears, rules.tolerances, dedendum if given.topping else None)


def _middle(rules: Rules, lows: Real, highs: Real) -> float:
    """Of the part that the windows share, rounded as a drawing gives it."""
    low, high = lows.max(), highs.min()
    middle = rules.up((low + high) / 2)
    return float(rules.down(high) if low <= rules.down(high) < middle else middle)
