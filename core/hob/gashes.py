"""The gashes and the relief of a right-hand hob, in coordinates that follow its thread and its gashes.

A point at the angle θ has w = z - p θ, which is constant along the thread, and g = θ + k z, which is constant along a
gash. Here p is the thread's lead per radian, and k the gashes' turn per millimetre. So the cutting edge is a curve in
(r, w), the gash is a curve in (r, g), and a tooth is its edge carried along the thread while the cam sinks it.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.base.running.errors import InputError
from core.gear_pair import Real, boundary
from core.hob.body import HobBody

#: The share of a gash pitch that the tooth takes, and the share over which its back then falls to the gash's floor.
LAND_SHARE, BACK_SHARE = 0.62, 0.14
#: A tooth's back leans no further from the radius than this.
MOST_LEAN = math.radians(35)
#: The rake must leave these shares of a gash pitch to the tooth, and to the gash's mouth.
LEAST_LAND_SHARE, LEAST_MOUTH_SHARE = 0.3, 0.15
#: Passes of the fixed-point iteration for the tooth's back; each gains at least a factor of two.
PASSES = 40


@dataclass(frozen=True)
class Gashes:
    """The first tooth's cutting face passes through g = 0 on the pitch cylinder, and the tooth lies at greater g."""

    body: HobBody

    @cached_property
    def twist(self) -> float:
        """k."""
        return 2 * math.pi / self.body.gash_lead

    @cached_property
    def along_thread(self) -> float:
        """θ per g along the thread: cos²γ if the gashes are square to it."""
        return 1 / (1 + self.body.screw * self.twist)

    @property
    def pitch(self) -> float:
        """In g."""
        return 2 * math.pi / self.body.gashes

    @property
    def sink(self) -> float:
        """How far the cam sinks the tooth per radian of θ."""
        return self.body.outside_diameter / 2 * math.tan(self.body.tip_relief)

    @property
    def offset(self) -> float:
        """Of the cutting face from the axis."""
        return self.body.outside_diameter / 2 * math.sin(self.body.rake)

    @property
    def rim(self) -> float:
        """The radius at which the cutting face and the tooth's back meet the rounded floor."""
        return self.body.root_diameter / 2 - self.body.cam_rise

    def cylindrical(self, w: Real, g: Real) -> tuple[Real, Real]:
        """θ and z."""
        angle = (g - self.twist * w) * self.along_thread
        return angle, w + self.body.screw * angle

    def point(self, radius: Real, w: Real, g: Real) -> Real:
        """x, y and z along a new last axis."""
        angle, z = self.cylindrical(w, g)
        return np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), z), axis=-1)

    def face(self, radius: Real) -> Real:
        """g of the cutting face, which is a straight line in each section across the axis."""
        return np.arcsin(self.offset / radius) - math.asin(2 * self.offset / self.body.pitch_diameter)

    def floor(self, share: Real) -> tuple[Real, Real]:
        """Radius and g of the floor, from the tooth's back to the next cutting face."""
        depth, sweep = self.rim - self.body.gash_diameter / 2, math.pi * share
        return self.rim - depth * np.sin(sweep), self._foot + self._half_floor * (1 - np.cos(sweep))

    def back(self, radius: Real) -> Real:
        """g of the tooth's back, which is a straight line too."""
        return self._foot - self._lean + np.arcsin(self.rim * math.sin(self._lean) / radius)

    def land(self, radius: Real) -> Real:
        """The turn along the thread from a point of the edge to the tooth's back."""
        turn, face = LAND_SHARE * self.pitch * self.along_thread, self.face(radius)
        for _ in range(PASSES):
            turn = (self.back(radius - self.sink * turn) - face) * self.along_thread
        return turn

    def relieved(self, radius: Real, turn: Real) -> tuple[Real, Real]:
        """Radius and g of the tooth's surface, a turn behind a point of the edge."""
        return radius - self.sink * turn, self.face(radius) + turn / self.along_thread

    def is_removed(self, gash: Real, pitch: Real) -> Real:
        """Whether a tooth is taken off because, somewhere along it, an end face leaves less than half of it."""
        body = self.body
        middle = self.cylindrical(pitch * body.axial_pitch, gash * self.pitch)[1]
        heel = middle + body.screw * self.land(body.pitch_diameter / 2)
        return body.thin_teeth_removed & (np.maximum(np.abs(middle), np.abs(heel)) > body.length / 2)

    @property
    def _half_floor(self) -> float:
        return (1 - LAND_SHARE - BACK_SHARE) * self.pitch / 2

    @cached_property
    def _foot(self) -> float:
        return self.pitch + float(self.face(self.rim)) - 2 * self._half_floor

    @cached_property
    def _lean(self) -> float:
        outside = self.body.outside_diameter / 2
        radius, g = self.relieved(outside, LAND_SHARE * self.pitch * self.along_thread)
        return float(np.clip(np.angle(radius * np.exp(1j * (self._foot - g)) - self.rim), 0, MOST_LEAN))


def refuse_rake(body: HobBody) -> None:
    """Refuse a rake whose face would cut through the tooth, or close the gash."""
    if body.rake and not _has_room(Gashes(body)):
        most = boundary(lambda rake: _has_room(Gashes(replace(body, rake=rake))), 0.0, body.rake)
        limit = f"{'at most' if most > 0 else 'at least'} {math.trunc(10 * math.degrees(most)) / 10:g}°"
        raise InputError("rake_deg", f"must be {limit} for these teeth and gashes; fewer gashes allow more")


def _has_room(gashes: Gashes) -> bool:
    if abs(gashes.offset) > 0.8 * gashes.rim:
        return False
    radii = np.array([gashes.body.outside_diameter, gashes.body.root_diameter]) / 2
    lands = gashes.land(radii) / (gashes.pitch * gashes.along_thread)
    return bool(lands.min() >= LEAST_LAND_SHARE and lands.max() <= 1 - LEAST_MOUTH_SHARE)
