"""The two parts of a pair as bodies: their outlines, their twist, and their places in mesh."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.base.geometry.shapes import circle, placement, segments_for
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.loading import rim_of
from core.gear_pair.meshing import Engagement
from core.gear_pair.outline import OUTLINE_TOLERANCE, Points, ToothForm
from core.gear_pair.teeth import bore_outline, form_of, rack_outline


@dataclass(frozen=True)
class Body:
    """A gear or a ring has a tooth on +y at z = 0, and a rack a gap."""

    given: GearPairInput
    mesh: Engagement
    side: int

    @property
    def name(self) -> str:
        return self.mesh.pair.names[self.side]

    @property
    def is_ring(self) -> bool:
        return self.side == 1 and self.mesh.pair.internal

    @property
    def is_rack(self) -> bool:
        return self.side == 1 and self.mesh.pair.straight

    @property
    def width(self) -> float:
        return self.given.face_widths[self.side]

    @property
    def twist(self) -> float:
        """The angle through which the section turns over the width."""
        cut = self.mesh.cuts[self.side]
        return float(self.width * math.tan(cut.helix_angle) / cut.pitch_radius)

    @property
    def slant(self) -> float:
        """How far a rack's section moves along x over the width."""
        return -self.width * math.tan(self.mesh.pair.helix_angle)

    @property
    def outer_radius(self) -> float:
        """Of a gear's tips, or of a ring's outside."""
        if self.is_ring:
            return float((rim_of(self.given, 1) or 0) - self.mesh.cuts[1].root_radius)
        return float(self.mesh.tip_radii[self.side])

    @cached_property
    def form(self) -> ToothForm:
        """To the tolerance of drawings."""
        return form_of(self.mesh, self.side)

    def plain_outline(self, tolerance: float = OUTLINE_TOLERANCE) -> Points | None:
        """The outline without teeth: a ring's outside, or a gear's bore if it has one."""
        if self.is_ring:
            return circle(self.outer_radius, count=segments_for(self.outer_radius, tolerance))
        return bore_outline(self.given.gear(self.side), tolerance)

    def rack_outline(self, tolerance: float = OUTLINE_TOLERANCE, most_teeth: float = np.inf) -> Points:
        """Of the whole rack, or of its middle."""
        teeth = int(min(self.given.tooth_counts[1], most_teeth))
        return rack_outline(self.mesh, teeth, rim_of(self.given, 1) or 0, tolerance)


def gear_angles(mesh: Engagement, pitches: float) -> tuple[float, float]:
    """How far each gear is turned from its own frame, with the mesh above the pinion, which drives."""
    first, second = (2 * math.pi / teeth for teeth in mesh.pair.teeth)
    facing = 0.0 if mesh.pair.internal else math.pi
    return pitches * first, facing + second / 2 - pitches * second + _lag(mesh)


def poses(mesh: Engagement, pitches: float) -> list[tuple[Points, float]]:
    """Where each part's origin lies, and how far it is turned."""
    first, second = gear_angles(mesh, pitches)
    origin = np.array([0.0, mesh.centre_distance])
    if mesh.pair.straight:
        travel = (_lag(mesh) - pitches * 2 * math.pi / mesh.pair.teeth[1]) * mesh.cuts[1].pitch_radius
        origin, second = np.array([travel, mesh.pair.drawn(mesh.centre_distance)]), 0.0
    return [(np.zeros(2), first), (origin, second)]


def _lag(mesh: Engagement) -> float:
    """The angle that takes up the wheel's half of the backlash."""
    return float(mesh.backlash / mesh.cuts[1].normal_distance(1.0)) / 2


def placements(bodies: Sequence[Body], pitches: float) -> list[Points]:
    """The 4 x 4 placement of each solid. The narrower is centred on the wider."""
    widest, places = max(body.width for body in bodies), []
    for body, ((x, y), angle) in zip(bodies, poses(bodies[0].mesh, pitches), strict=True):
        lift = (widest - body.width) / 2
        if body.is_rack:
            places.append(placement((x + body.slant * lift / body.width, y, lift)))
        else:
            places.append(placement((x, y, lift), angle + body.twist * lift / body.width))
    return places
