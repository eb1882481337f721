"""The tripod's rules, bounded over a box of poses.

The article's M = Ry(θ) Rx(ψ) Rz(α), with α = atan2(sin ψ sin θ, cos ψ + cos θ), is the shortest turn from the
vertical to the tool axis n = (sin θ cos ψ, -sin ψ, cos θ cos ψ). So all is written in n, with no α.
"""

import math
from typing import NamedTuple

from core.workspace.covering.interval import Interval, cos_sin, enclose, formula, least, root, square, turn_of
from core.workspace.covering.vectors import Vector, cross, direction, dot, minus, outside_cone, segment_distance, vector
from core.workspace.limits import BASE, COLLISION, REACH, SINGULAR, TRAVEL

JOINT_DEGREES = (0.0, 120.0, 240.0)
RAYS = tuple(direction(angle) for angle in JOINT_DEGREES)
BELOW_HORIZON = -1e-9  # n_z is not negative within ±90°; this allows for the rounding of the range's ends.


class TripodDesign(NamedTuple):
    """The tripod as kernels see it. `margin` takes ψ, θ and a z that puts the tool at `datum + sense * z`."""

    base: float
    platform: float
    shortest: float
    longest: float
    offset: float
    joint_cone: tuple[float, float]
    diameter: float
    datum: float
    sense: float

    def margin(self, rule: int, leg: int, x: Interval, y: Interval, z: Interval) -> Interval:
        n = tool_axis(x, y)
        height = z * self.sense + self.datum - n[2] * self.offset
        if rule == BASE:
            return height
        if rule <= TRAVEL:
            radius, rise = platform_joint(self, n, leg)
            size = root(square(radius - self.base) + square(height + rise))
            return -size + self.longest if rule == REACH else size - self.shortest
        if rule == SINGULAR:
            return dot(_row(self, n, height, 0), cross(_row(self, n, height, 1), _row(self, n, height, 2)))
        if rule == COLLISION:
            a, b = _ends(self, n, height, leg // 3), _ends(self, n, height, leg % 3)
            return segment_distance(a[0], a[1], b[0], b[1]) - self.diameter
        return _edge_margin(self, n, height, leg)


@formula
def tool_axis(psi: Interval, theta: Interval) -> Vector:
    """The third column of M."""
    (cos_psi, sin_psi), (cos_theta, sin_theta) = cos_sin(turn_of(psi)), cos_sin(turn_of(theta))
    up = cos_theta * cos_psi
    return sin_theta * cos_psi, -sin_psi, Interval(max(up.lo, BELOW_HORIZON), up.hi)


@formula
def tool_plan(tripod: TripodDesign, n: Vector) -> tuple[Interval, Interval]:
    """The tool's x and y: the centre (r (M11 - M22) / 2, -r M21), plus h n."""
    scale = enclose(tripod.platform) / (n[2] + 1.0)
    return (square(n[1]) - square(n[0])) * scale * 0.5 + n[0] * tripod.offset, n[1] * (n[0] * scale + tripod.offset)


@formula
def plan_determinant(tripod: TripodDesign, n: Vector) -> Interval:
    """det ∂(x, y)/∂(a, b) / 4 of the tool, where (w, a, b) are the cosine and sines of half the tilt."""
    w = root((n[2] + 1.0) * 0.5)
    a, b, r, h = n[0] / (w * 2.0), n[1] / (w * 2.0), tripod.platform, tripod.offset
    along_x, along_y = (w - square(a) / w) * h - a * r, (w - square(b) / w) * h + a * r
    return along_x * along_y - square(b * (-(a * h / w) + r))


@formula
def _leg_frame(n: Vector, leg: int) -> tuple[Interval, Interval]:
    return n[0] * RAYS[leg][0] + n[1] * RAYS[leg][1], n[1] * RAYS[leg][0] - n[0] * RAYS[leg][1]


@formula
def platform_joint(tripod: TripodDesign, n: Vector, leg: int) -> tuple[Interval, Interval]:
    """A platform joint in its leg's vertical plane: its radius, and its height above the centre."""
    along, across = _leg_frame(n, leg)
    shrink = (square(across) - square(along) * 3.0) / ((n[2] + 1.0) * 2.0)
    return (shrink + 1.0) * tripod.platform, -along * tripod.platform


@formula
def _ends(tripod: TripodDesign, n: Vector, height: Interval, leg: int) -> tuple[Vector, Vector]:
    radius, rise = platform_joint(tripod, n, leg)
    cos, sin = RAYS[leg]
    return vector((tripod.base * cos, tripod.base * sin, 0.0)), (radius * cos, radius * sin, height + rise)


@formula
def _edge_margin(tripod: TripodDesign, n: Vector, height: Interval, leg: int) -> Interval:
    base, top = _ends(tripod, n, height, leg)
    margin = enclose(math.inf)
    for step in range(1, 3):
        # M e = e - (n·e) (n + k) / (1 + n_z) for a level unit vector e, here along an edge of the platform.
        ex, ey = RAYS[(leg + step) % 3][0] - RAYS[leg][0], RAYS[(leg + step) % 3][1] - RAYS[leg][1]
        along = n[0] * ex + n[1] * ey
        share = along / (n[2] + 1.0)
        edge = (-(share * n[0]) + ex, -(share * n[1]) + ey, -along)
        margin = least(margin, outside_cone(minus(base, top), edge, tripod.joint_cone))
    return margin


@formula
def _row(tripod: TripodDesign, n: Vector, height: Interval, leg: int) -> Vector:
    """A positive multiple of ∂leg/∂(z, a, b), whose determinant is positive in the home pose."""
    w = root((n[2] + 1.0) * 0.5)
    along, across = _leg_frame(n, leg)
    p, q = along / (w * 2.0), across / (w * 2.0)
    radius, rise = platform_joint(tripod, n, leg)
    up, out = height + rise, radius - tripod.base
    radial, sideways = -(up * (w - square(p) / w) + p * out * 3.0), q * (up * p / w + out)
    cos, sin = RAYS[leg]
    return up, radial * cos - sideways * sin, radial * sin + sideways * cos
