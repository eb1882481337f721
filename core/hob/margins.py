"""How well a hob suits a gear, at the worst ends of the tolerances. Broadcasts over hobs and gears."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import product
from typing import NamedTuple

import numpy as np

from core.gear_pair import Cut, Rack, Real
from core.hob.demands import Demand

#: Sizes are compared at this many decimals of a millimetre, so that 0.4 - 0.25 meets a limit of 0.15.
COMPARED_DECIMALS = 8

LIMITS = {
    "form": "active diameter",
    "notch": "grinding notch",
    "undercut_min": "least undercut",
    "undercut_max": "greatest undercut",
    "root_min": "least root depth",
    "root_max": "greatest root depth",
}


class Tolerances(NamedTuple):
    """Plus or minus, in mm."""

    stock: float = 0.0
    protuberance: float = 0.0
    addendum: float = 0.0

    def corners(self) -> Real:
        """Every combination of the ends, one a row."""
        return np.array(list(product(*(sorted({-size + 0.0, size}) for size in self))))

    def stock_of(self, demand: Demand) -> Real:
        """A gear that is not ground has no stock to vary."""
        return self.stock * (demand.stock > 0)


def settled(value: Real) -> Real:
    """The value without floating-point dust."""
    return np.round(value, COMPARED_DECIMALS) + 0.0


def varied(rack: Rack, demand: Demand, stock: Real, protuberance: Real, addendum: Real) -> Cut:
    """The cut with these deviations. The ramp keeps its angle, and a plain hob stays plain."""
    made = replace(
        rack,
        addendum=rack.addendum + addendum,
        protuberance=np.maximum(rack.protuberance + protuberance * (rack.protuberance > 0), 0.0),
        least_ramp_angle=rack.ramp_angle,
    )
    return demand.cut(made, demand.stock + stock * (demand.stock > 0))


@dataclass(frozen=True)
class Fit:
    """Hobs against gears. Ranges are (least, greatest) over the tolerances; a broken limit has a negative margin."""

    rack: Rack
    demand: Demand
    tolerances: Tolerances

    @cached_property
    def cut(self) -> Cut:
        """The cuts at every corner of the tolerances, along a new first axis."""
        rack = self.rack
        shape = np.broadcast(
            rack.addendum, rack.tip_radius, rack.protuberance, rack.ramp_angle, self.demand.teeth
        ).shape
        return varied(rack, self.demand, *self.tolerances.corners().T.reshape(3, -1, *(1,) * len(shape)))

    @cached_property
    def form_diameter(self) -> tuple[Real, Real]:
        return _ends(2 * self.cut.form_radius)

    @cached_property
    def undercut(self) -> tuple[Real, Real]:
        return _ends(self.cut.undercut)

    @cached_property
    def root_depth(self) -> tuple[Real, Real]:
        return _ends(self.demand.root_radius - self.cut.root_radius)

    @cached_property
    def margins(self) -> dict[str, Real]:
        """By the keys of `LIMITS`, in mm: on the diameter for the form, and else on the radius or the flank."""
        demand = self.demand
        form = 2 * demand.active_radius - self.form_diameter[1]
        margins = {
            "form": np.where(form < -demand.form_slack, form, np.maximum(form, 0.0)),
            "notch": _ends(self.cut.rack.protuberance - self.cut.stock)[0],
            "undercut_min": self.undercut[0] - demand.least_undercut,
            "undercut_max": demand.most_undercut - self.undercut[1],
            "root_min": self.root_depth[0] - demand.least_depth,
            "root_max": demand.most_depth - self.root_depth[1],
        }
        return dict(zip(margins, map(settled, np.broadcast_arrays(*margins.values())), strict=True))

    @property
    def suits(self) -> Real:
        return reduce(np.minimum, self.margins.values()) >= 0

    def tip_clearance(self, dedendum: Real) -> Real:
        """Between the gear's tip and the hob's root; negative when the hob tops the gear."""
        return _ends(self.cut.pitch_radius + self.cut.setting + dedendum - self.demand.tip_radius)[0]


def addendum_window(basic: Rack, demand: Demand, tolerances: Tolerances) -> tuple[Real, Real]:
    """The addenda that put each gear's root within its limits."""
    cut = demand.cut(basic)
    to_drawing = cut.pitch_radius + cut.setting - demand.root_radius
    scatter = tolerances.addendum + tolerances.stock_of(demand) / np.sin(basic.pressure_angle)
    return settled(to_drawing + demand.least_depth + scatter), settled(to_drawing + demand.most_depth - scatter)


def protuberance_window(demand: Demand, tolerances: Tolerances) -> tuple[Real, Real, Real]:
    """For each gear: the least n that leaves no notch, n = n_d + q, and the greatest n that its undercut allows."""
    scatter = tolerances.stock_of(demand) + tolerances.protuberance
    needed = (demand.stock + least for least in (0.0, demand.least_undercut))
    no_notch, full = (settled(np.where(size > 0, size + scatter, 0.0)) for size in needed)
    return no_notch, full, settled(np.maximum(demand.stock + demand.most_undercut - scatter, 0.0))


def _ends(values: Real) -> tuple[Real, Real]:
    return settled(values.min(axis=0)), settled(values.max(axis=0))
