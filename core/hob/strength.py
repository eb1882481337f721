"""What the hob's tip does to the gear's root stress: Y_F Y_S of ISO 6336-3, with the load at the tooth's tip."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.gear_pair import Cut, Real, full_tip_radius, root_factors

#: The sharpest tip radius that is compared, in modules.
SHARPEST = 0.1
_RADII = 25


class RootStress(NamedTuple):
    """The stress goes as `factor`. It is NaN outside the method's range."""

    tip_radius: Real
    factor: Real


def root_stress(cut: Cut, tip_radius: float) -> RootStress:
    """For the hob as it is, with its protuberance, the stock and any grinding notch. `tip_radius` is the gear's."""
    found = root_factors(cut, tip_radius)
    return RootStress(
        cut.rack.tip_radius, np.where(found.in_range, found.form_factor * found.stress_correction, np.nan)
    )


def over_tip_radii(cut: Cut, tip_radius: float) -> tuple[RootStress, Real]:
    """From a sharp tip to the full radius, and the form diameter that each leaves. The ramp keeps its angle."""
    rack = cut.rack
    full = max(float(full_tip_radius(rack.module, rack.pressure_angle, rack.addendum, rack.protuberance)), 0.0)
    radii = np.linspace(min(SHARPEST * rack.module, rack.tip_radius), full, _RADII)
    cuts = replace(cut, rack=replace(rack, tip_radius=radii, least_ramp_angle=rack.ramp_angle))
    return root_stress(cuts, tip_radius), 2 * cuts.form_radius
