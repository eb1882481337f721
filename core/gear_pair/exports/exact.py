"""A gear as an exact solid, for STEP: spline flanks between true root and tip cylinders."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from core.base.geometry.curves import Arc, Loop, Segment, Spline, fitted_spline, joined, keyed_bore, line, round_loop
from core.base.geometry.shapes import polar, rotated
from core.gear_pair.bodies import Body
from core.gear_pair.outline import Piece, ToothForm
from core.gear_pair.teeth import rack_corners, rack_fillet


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


def exact_body(body: Body) -> Any:
    """A gear with its bore, a ring or a rack."""
    from core.base.geometry import brep

    if body.is_rack:
        return brep.prism(_rack_loop(body), body.width, slant=body.slant)
    if body.is_ring:
        return brep.prism(round_loop(body.outer_radius), body.width, [tooth_loop(body.form, body.twist)])
    gear, holes = body.given.gear(body.side), []
    if gear.bore_mm:
        holes = [keyed_bore(gear.bore_mm, gear.keyway_width_mm or 0, gear.keyway_depth_mm or 0, math.pi / 2)]
    return exact_gear(body.form, body.width, body.twist, holes)


def _rack_loop(body: Body) -> Loop:
    """Straight flanks. The fillets are splines, since a helical rack's are ellipses."""
    corners, (*_, last, back_right, back_left) = rack_corners(body.mesh), body.rack_outline()
    middle, angle = corners[-1, 0], body.given.pressure_angle
    fillet = fitted_spline(partial(rack_fillet, body.mesh), math.pi / 2, angle)
    rising = [fillet, *(line(*ends) for ends in pairwise(corners[:-1]))]
    if corners[-1, 1] < corners[-2, 1] - 1e-9:  # the tooth is pointed; `joined` draws a flat tip and root
        rising.append(line(*corners[-2:]))
    falling = [Spline((each.poles[::-1] - (2 * middle, 0)) * (-1, 1), 1 - each.knots[::-1]) for each in rising[::-1]]
    starts = back_left[0] + 2 * middle * np.arange(body.given.tooth_counts[1])
    teeth = [replace(each, poles=each.poles + np.array([start, 0])) for start in starts for each in (*rising, *falling)]
    back = [last, back_right, back_left, (back_left[0], last[1])]
    return Loop(joined([*teeth, *(line(*ends) for ends in pairwise(back))]))
