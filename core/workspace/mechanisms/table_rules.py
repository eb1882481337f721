"""The symmetric table's rules in interval arithmetic, for the compiled searches of the tripod over the table."""

from typing import NamedTuple

from core.workspace.covering.interval import Interval, Turn, cos_sin, enclose, formula, least, magnitude, root, square
from core.workspace.covering.vectors import Vector, direction, minus, outside_cone, segment_distance, vector
from core.workspace.limits import COLLISION, FRAME, REACH, SINGULAR, TRAVEL, TURN

JOINT_DEGREES = (210.0, 330.0, 90.0)
RAYS = tuple(direction(angle) for angle in JOINT_DEGREES)
EDGES = tuple((direction(angle + 150), direction(angle - 150)) for angle in JOINT_DEGREES)
STEEP_MM = 1e9  # Scales a margin that does not depend on position, so that no allowance for position outweighs it.


class TableDesign(NamedTuple):
    """The table as kernels see it. Angles are (cosine, sine); `side` is the sign that sin φ must keep."""

    base: float
    platform: float
    shortest: float
    longest: float
    joint_cone: tuple[float, float]
    frame_cone: tuple[float, float]
    diameter: float
    side: float


@formula
def _turned(ray: tuple[float, float], cos: Interval, sin: Interval) -> Vector:
    return cos * ray[0] - sin * ray[1], sin * ray[0] + cos * ray[1], enclose(0.0)


@formula
def _ends(
    table: TableDesign, leg: int, x: Interval, y: Interval, cos: Interval, sin: Interval
) -> tuple[Vector, Vector]:
    arm = _turned(RAYS[leg], cos, sin)
    base = vector((table.base * RAYS[leg][0], table.base * RAYS[leg][1], 0.0))
    return base, (x + arm[0] * table.platform, y + arm[1] * table.platform, arm[2])


@formula
def _leg_length(table: TableDesign, leg: int, x: Interval, y: Interval, turn: Turn) -> Interval:
    """|d + r e(γ + φ)| with d = (x, y) - R e(γ), by Taylor's theorem for its square about the middle angle."""
    (cos, sin), r = RAYS[leg], table.platform
    ex, ey, _ = _turned(RAYS[leg], turn.cos, turn.sin)
    dx, dy = x - table.base * cos, y - table.base * sin
    slope, bend = magnitude(dy * ex - dx * ey) * 2.0, magnitude(dx) + magnitude(dy)
    change = ((bend * turn.half + slope) * turn.half * r).hi
    return root(square(dx + ex * r) + square(dy + ey * r) + Interval(-change, change))


@formula
def table_margin(table: TableDesign, rule: int, leg: int, x: Interval, y: Interval, turn: Turn) -> Interval:
    """The margin of one rule in mm, with leg_i = (x, y) + r e(γ_i + φ) - R e(γ_i).

    det J is proportional to sin φ (R² - 2 R r cos φ + r² - x² - y²). No margin changes faster than
    (x, y) moves; the covering of the whole robot relies on that.
    """
    if rule <= TRAVEL:
        size = _leg_length(table, leg, x, y, turn)
        return -size + table.longest if rule == REACH else size - table.shortest
    cos, sin = cos_sin(turn)
    if rule == TURN:
        return sin * (table.side * STEEP_MM) if table.side else enclose(-STEEP_MM)
    if rule == SINGULAR:
        offset = root(square(cos * table.platform - table.base) + square(sin * table.platform))
        return offset - root(square(x) + square(y))
    base, top = _ends(table, leg // 3 if rule == COLLISION else leg, x, y, cos, sin)
    if rule == COLLISION:
        other_base, other_top = _ends(table, leg % 3, x, y, cos, sin)
        return segment_distance(base, top, other_base, other_top) - table.diameter
    to_base = minus(base, top)
    if rule == FRAME:
        return -outside_cone(to_base, vector((RAYS[leg][0], RAYS[leg][1], 0.0)), table.frame_cone)
    first, second = _turned(EDGES[leg][0], cos, sin), _turned(EDGES[leg][1], cos, sin)
    return least(outside_cone(to_base, first, table.joint_cone), outside_cone(to_base, second, table.joint_cone))
