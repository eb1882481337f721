"""The Gough-Stewart platform's rules, bounded over a box of positions."""

import functools
import itertools
from collections import Counter
from typing import NamedTuple

from core.workspace.covering import Floats
from core.workspace.covering.interval import Interval, enclose, formula, middle, outward, square
from core.workspace.covering.vectors import Point, Vector, length, minus, outside_cone, segment_distance, vector
from core.workspace.limits import BASE, COLLISION, FOOT, FRAME, JOINT, REACH, SINGULAR, TOP

POWERS = tuple(powers for powers in itertools.product(range(4), repeat=3) if sum(powers) <= 3)
PER_MM = 2**36  # Joints lie on a lattice this fine, so that the determinant can be expanded in whole numbers.


class StewartDesign(NamedTuple):
    """The platform as kernels see it. `cubic` is its determinant, signed to be positive in the level home pose."""

    bases: tuple[Point, ...]
    arms: tuple[Point, ...]
    normal: Point
    shortest: float
    longest: float
    joint_cone: tuple[float, float]
    frame_cone: tuple[float, float]
    diameter: float
    cubic: tuple[float, ...]

    def margin(self, rule: int, leg: int, x: Interval, y: Interval, z: Interval) -> Interval:
        if rule == BASE:
            return z
        if rule == SINGULAR:
            return _cubic_range(self.cubic, x, y, z)
        base, top = _ends(self, leg // 6 % 6 if rule == COLLISION else leg, x, y, z)
        if rule == COLLISION:
            other_base, other_top = _ends(self, leg % 6, x, y, z)
            start, end = top if leg // 36 == TOP else base, base if leg // 36 == FOOT else top
            return segment_distance(start, end, other_base, other_top) - self.diameter
        along = minus(top, base)
        if rule == JOINT:
            return -outside_cone(along, vector(self.normal), self.joint_cone)
        if rule == FRAME:
            return -outside_cone(along, vector((0.0, 0.0, 1.0)), self.frame_cone)
        return -length(along) + self.longest if rule == REACH else length(along) - self.shortest


@formula
def _ends(design: StewartDesign, leg: int, x: Interval, y: Interval, z: Interval) -> tuple[Vector, Vector]:
    arm = design.arms[leg]
    return vector(design.bases[leg]), (x + arm[0], y + arm[1], z + arm[2])


@formula
def _powers(a: Interval) -> tuple[Interval, Interval, Interval, Interval]:
    return enclose(1.0), a, square(a), square(a) * a


@formula
def _cubic_range(cubic: tuple[float, ...], x: Interval, y: Interval, z: Interval) -> Interval:
    """The mean-value form: the value in the middle, plus the gradient over the box times the offset."""
    px, py, pz = _powers(x), _powers(y), _powers(z)
    mx, my, mz = _powers(enclose(middle(x))), _powers(enclose(middle(y))), _powers(enclose(middle(z)))
    value = along_x = along_y = along_z = enclose(0.0)
    for term in range(len(POWERS)):
        (i, j, k), c = POWERS[term], outward(cubic[term], cubic[term])
        value = value + c * mx[i] * my[j] * mz[k]
        if i:
            along_x = along_x + c * i * px[i - 1] * py[j] * pz[k]
        if j:
            along_y = along_y + c * j * px[i] * py[j - 1] * pz[k]
        if k:
            along_z = along_z + c * k * px[i] * py[j] * pz[k - 1]
    return value + along_x * (x - mx[1]) + along_y * (y - my[1]) + along_z * (z - mz[1])


def determinant_cubic(bases: Floats, arms: Floats) -> list[float]:
    """det [leg_i, base_i × leg_i] as a polynomial in the platform's position, expanded exactly, then scaled."""
    rows = []
    for base, offset in zip((bases * PER_MM).tolist(), ((arms - bases) * PER_MM).tolist(), strict=True):
        b = [round(value) for value in base]
        leg = [[round(offset[n]), *(PER_MM * (n == m) for m in range(3))] for n in range(3)]  # constant, x, y, z
        moment = [[b[n - 2] * leg[n - 1][m] - b[n - 1] * leg[n - 2][m] for m in range(4)] for n in range(3)]
        rows.append(leg + moment)

    @functools.cache
    def minor(columns: tuple[int, ...]) -> Counter[tuple[int, ...]]:
        total: Counter[tuple[int, ...]] = Counter({} if columns else {(0, 0, 0): 1})
        for place, column in enumerate(columns):
            for (i, j, k), value in minor(columns[:place] + columns[place + 1 :]).items():
                raised = (i, j, k), (i + 1, j, k), (i, j + 1, k), (i, j, k + 1)
                for powers, factor in zip(raised, rows[-len(columns)][column], strict=True):
                    total[powers] += (-1) ** place * factor * value
        return total

    terms = minor(tuple(range(6)))
    scale = max(map(abs, terms.values())) or 1
    return [terms[powers] / scale for powers in POWERS]
