"""The hob over its life. Each regrind moves the edge back along the relief, and so inward, but keeps its lead."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.base.running.errors import InputError
from core.gear_pair import Real
from core.hob.body import HobBody
from core.hob.gashes import Gashes
from core.hob.inputs.body import Body

#: Mechdesk's own defaults: the share of the tooth that may be ground away, and the most that is accepted.
USABLE_SHARE, MOST_USABLE_SHARE = 0.5, 0.85
#: States of the life at which errors are found. They are all but linear between.
STATES = 9


def usual_regrind(module: float) -> float:
    """Mechdesk's own rule, in mm: 0.2 mm at m = 2, and 0.6 mm at m = 10."""
    return round(0.1 + 0.05 * module, 2)


@dataclass(frozen=True)
class Life:
    """Lengths are ground off the cutting face, and measured along the tip."""

    body: HobBody
    regrind: float
    usable: float

    @classmethod
    def of(cls, given: Body, body: HobBody) -> "Life":
        radius = body.outside_diameter / 2
        land = radius * float(Gashes(body).land(radius))
        if (given.usable_length_mm or 0) > MOST_USABLE_SHARE * land:
            message = f"must be at most {MOST_USABLE_SHARE * land:.2f} mm of a tooth that is {land:.2f} mm long"
            raise InputError("body.usable_length_mm", message)
        usable = USABLE_SHARE * land if given.usable_length_mm is None else given.usable_length_mm
        return cls(body, given.regrind_mm or usual_regrind(body.hob.rack.module), usable)

    @cached_property
    def lengths(self) -> Real:
        """From the new hob to the worn-out one."""
        return np.linspace(0, self.usable, STATES)

    def regrinds(self, length: float) -> int:
        """How many take off no more than a length."""
        return math.floor(length / self.regrind + 1e-9)

    def outside_diameter(self, length: Real) -> Real:
        return self.body.outside_diameter - 2 * length * math.tan(self.body.tip_relief)

    def lead_angle(self, length: Real) -> Real:
        """tan γ = lead / (π d_0), on the pitch cylinder as it has become."""
        return np.arctan(2 * self.body.screw / (self.outside_diameter(length) - 2 * self.body.hob.rack.addendum))

    def length_within(self, errors: Real, allowed: float) -> float:
        """How much may be ground off before errors, one for each of `lengths`, exceed what is allowed."""
        if (errors <= allowed).all():
            return self.usable
        first = int(np.argmax(errors > allowed))
        pair = slice(first - 1, first + 1)
        return float(np.interp(allowed, errors[pair], self.lengths[pair])) if first else 0.0
