"""The safeties of a gearing at a torque, and the torque that it can carry."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from core.gear_pair.involute import Real
from core.gear_pair.meshing import SIDES
from core.gear_pair.strength.breakage import nominal_root_stress, root_strength, thinnest_rim
from core.gear_pair.strength.gearing import Factors, Gearing
from core.gear_pair.strength.load_factors import load_factors
from core.gear_pair.strength.pitting import contact_strength, nominal_contact_stress, single_contact_factor

#: The capacity is sought this many decades either way from the torque, on two grids of so many points.
DECADES, GRID = 6, 193


@dataclass(frozen=True)
class Rating:
    """Each list holds the pinion's value and the wheel's."""

    gearing: Gearing
    force: Real
    factors: Factors
    nominal_contact_stress: Real
    contact_stresses: list[Real]
    contact_strengths: list[Real]
    nominal_root_stresses: list[Real]
    root_stresses: list[Real]
    root_strengths: list[Real]

    def contact_safety(self, side: int) -> Real:
        return self.contact_strengths[side] / self.contact_stresses[side]

    def root_safety(self, side: int) -> Real:
        return self.root_strengths[side] / self.root_stresses[side]

    def rim_is_covered(self, side: int) -> Real:
        """Whether the method, or the user's own rim factor, covers this gear's rim."""
        rim = self.gearing.rim(side)
        return rim is None or self.gearing.duty.rim_factor is not None or rim >= thinnest_rim(self.gearing, side)

    @property
    def reserves(self) -> list[Real]:
        """Each flank's safety and then each root's, over the least wanted, as a ratio of loads."""
        duty = self.gearing.duty
        flanks = [(self.contact_safety(side) / duty.least_contact_safety) ** 2 for side in SIDES]
        return flanks + [self.root_safety(side) / duty.least_root_safety for side in SIDES]

    @property
    def reserve(self) -> Real:
        """The least of the reserves. The pair passes from 1 on."""
        return reduce(np.minimum, self.reserves)

    @property
    def in_range(self) -> Real:
        """Whether the formulas of the stresses hold for this geometry."""
        first, second = (self.gearing.roots[side].in_range & self.rim_is_covered(side) for side in SIDES)
        return self.gearing.can_be_rated & first & second


def rate(gearing: Gearing, torque: Real = None) -> Rating:
    """At the pinion's torque in N·m, which is the duty's unless it is given."""
    factors = Factors(gearing.duty)
    force = 1000 * (gearing.duty.torque if torque is None else torque) / gearing.mesh.cuts[0].pitch_radius
    contact = nominal_contact_stress(gearing, force, factors)
    loads = load_factors(gearing, force, factors.of("contact_ratio_factor"), factors)
    roots = [nominal_root_stress(gearing, side, force, factors) for side in SIDES]
    return Rating(
        gearing,
        force,
        factors,
        contact,
        [contact * single_contact_factor(gearing, side, factors) * np.sqrt(loads.contact) for side in SIDES],
        [contact_strength(gearing, side, factors) for side in SIDES],
        roots,
        [stress * loads.root for stress in roots],
        [root_strength(gearing, side, factors) for side in SIDES],
    )


def torque_capacity(gearing: Gearing) -> float | None:
    """The greatest torque at which all safeties are met, with the load factors of that torque; or None."""
    torques = gearing.duty.torque * np.logspace(-DECADES, DECADES, GRID)
    for _ in range(2):
        carried = np.flatnonzero(rate(gearing, torques).reserve >= 1)
        if not carried.size:
            return None
        torques = np.geomspace(torques[carried[-1]], torques[min(carried[-1] + 1, GRID - 1)], GRID)
    return float(torques[0])
