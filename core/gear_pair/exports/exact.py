"""A gear as an exact solid, for STEP: spline flanks between true root and tip cylinders."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from core.base.geometry.curves import Arc, Loop, Segment, Spline, fitted_spline, joined
from core.base.geometry.shapes import polar, rotated
from core.gear_pair.outline import Piece, ToothForm


def tooth_loop(form: ToothForm, twist: float = 0.0) -> Loop:
    """The whole outline, with a tooth on +y. It turns by `twist` from one face of the gear to the other."""
    pitch = 2 * math.pi / form.teeth
    gap = math.pi / 2 - pitch / 2

    def side(piece: Piece) -> Spline:
        def points(steps: Any) -> Any:
            radius, half_gap = piece[0](steps)
            return polar(radius, gap + half_gap)

        return fitted_spline(points, *piece[1:])

    rising = [side(piece) for piece in form.pieces]
    falling = [Spline(each.poles[::-1] * (-1, 1), 1 - each.knots[::-1]) for each in reversed(rising)]
    (root, at_root), (tip, at_tip) = _polar(rising[0].poles[0]), _polar(rising[-1].poles[-1])
    segments: list[Segment] = [
        *rising,
        Arc((0, 0), tip, at_tip, math.pi - at_tip),
        *falling,
        Arc((0, 0), root, math.pi - at_root, at_root + pitch),
    ]
    return Loop(joined(segments, end=rotated(rising[0].poles[0], pitch)), form.teeth, twist)


def _polar(point: np.ndarray) -> tuple[float, float]:
    return math.hypot(*point), math.atan2(point[1], point[0])


def exact_gear(form: ToothForm, face_width: float, twist: float, holes: Sequence[Loop] = ()) -> Any:
    """The gear on the z axis from 0 to `face_width`, placed like its mesh."""
    from core.base.geometry import brep

    return brep.prism(tooth_loop(form, twist), face_width, holes)
