"""The parts of a stage as exact solids, for STEP.

Between a crest and a trough of its centre line a groove is one smooth face, even where its wall comes to a point.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from core.base.geometry import brep
from core.base.geometry.curves import Arc, Loop, Spline, fitted_net, fitted_spline, joined, line, polygon
from core.base.geometry.shapes import placement, polar, rectangle
from core.machines.ball_reducer.kinematics import groove_height, ratio
from core.machines.ball_reducer.solids import ALONG_X, Parts

#: A groove's point has a curvature without bound, so it is fitted less closely than other faces, in mm.
_GROOVE_TOLERANCE = 2.5e-4
_TRIED, _NARROWINGS = 17, 8


def inner_cam(parts: Parts) -> brep.Shape:
    """With its bore."""
    return _cam(parts, 1, parts.inner_radius, parts.inner_bore_radius)


def outer_cam(parts: Parts) -> brep.Shape:
    """In one piece."""
    return _cam(parts, parts.stage.outer_waves, parts.bore_radius, parts.outside_radius)


def sleeve(parts: Parts) -> brep.Shape:
    """With its slots."""
    radius, amplitude, count = parts.stage.radius_mm, parts.stage.amplitude_mm, ratio(parts.stage)
    tube = rectangle(radius - parts.half_wall, -parts.half_length, radius + parts.half_wall, parts.half_length)
    ends = [Arc((0, amplitude), parts.groove, 0, math.pi), Arc((0, -amplitude), parts.groove, math.pi, 2 * math.pi)]
    slot = brep.prism(
        Loop(joined(ends)), parts.outside_radius - parts.inner_bore_radius, bottom=parts.inner_bore_radius
    )
    slots = [brep.placed(slot, placement(angle=2 * math.pi * index / count) @ ALONG_X) for index in range(count)]
    return brep.without(brep.placed(brep.revolved(polygon(tube)), placement(angle=math.pi / count)), slots)


def balls(parts: Parts) -> brep.Shape:
    """All in their places."""
    radius = parts.stage.ball_diameter_mm / 2
    return brep.compound(brep.ball(radius, place[:3, 3].tolist()) for place in parts.ball_placements(0))


def _cam(parts: Parts, waves: int, surface: float, back: float) -> brep.Shape:
    half_wave, half = math.pi / waves, parts.half_length
    wave = [face for start in (-0.5, 0.5) for face in _half_wave(parts, waves, surface, start * half_wave)]
    faces = [brep.placed(face, placement(angle=2 * half_wave * index)) for index in range(waves) for face in wave]
    inner, outer = (Loop([Arc((0, 0), r, -half_wave / 2, half_wave / 2)], 2 * waves) for r in sorted((surface, back)))
    ends = [brep.flat_face(outer, [inner], z) for z in (-half, half)]
    return brep.sewn([*faces, *ends, *brep.walls(inner if back < surface else outer, -half, half)])


def _half_wave(parts: Parts, waves: int, surface: float, start: float) -> Iterator[brep.Shape]:
    """The groove from one turning point of its centre line to the next, and the lands on both sides of it."""
    stage, end = parts.stage, start + math.pi / waves
    radius, side = stage.radius_mm, math.copysign(1, surface - stage.radius_mm)
    widest = math.asin(parts.groove / radius)

    def furthest(reach: Callable[[Any, Any], Any], angle: Any) -> Any:
        """The greatest reach of any sphere of this half wave, by the sphere's turn from here and its rise."""
        low, high = np.maximum(start - angle, -widest), np.minimum(end - angle, widest)
        for _ in range(_NARROWINGS):
            turns = np.linspace(low, high, _TRIED)
            found = reach(turns, groove_height(stage, waves, angle + turns) - groove_height(stage, waves, angle))
            best = np.take_along_axis(turns, found.argmax(axis=0)[None], axis=0)[0]
            step = (high - low) / (_TRIED - 1)
            low, high = np.maximum(best - step, low), np.minimum(best + step, high)
        return found.max(axis=0)

    def root(square: Any) -> Any:
        return np.where(square > 0, np.sqrt(np.abs(square)), -1e6)

    def edge(way: int, angle: Any) -> Any:
        """Above or below the centre line, where the groove meets the cam's cylinder."""
        chord = parts.groove**2 - radius**2 - surface**2
        return way * furthest(lambda turn, rise: way * rise + root(chord + 2 * radius * surface * np.cos(turn)), angle)

    def groove(along: Any, across: Any) -> Any:
        """Along rays from the centre line, in the plane through the axis."""
        angle = start + (end - start) * along
        low, high = (np.arctan2(edge(way, angle), abs(surface - radius)) for way in (-1, 1))
        lean = low + (high - low) * across
        outward, up = side * np.cos(lean), np.sin(lean)

        def leaves(turn: Any, rise: Any) -> Any:
            ahead = radius * (np.cos(turn) - 1) * outward + rise * up
            return ahead + root(parts.groove**2 - (2 * radius * np.sin(turn / 2)) ** 2 - rise**2 + ahead**2)

        distance = furthest(leaves, angle + 0 * lean)
        height = groove_height(stage, waves, angle) + distance * up
        return np.dstack([polar(radius + distance * outward, angle), height])

    def rim(way: int, angle: Any) -> Any:
        return np.column_stack([angle * surface, groove_height(stage, waves, angle) + edge(way, angle)])

    yield brep.net_face(fitted_net(groove, _GROOVE_TOLERANCE))
    for way in (-1, 1):
        fitted = fitted_spline(partial(rim, way), start, end)
        curve = Spline(fitted.poles / (surface, 1), fitted.knots)
        corners = [curve.poles[-1], (end, way * parts.half_length), (start, way * parts.half_length), curve.poles[0]]
        yield brep.cylinder_face(surface, [curve, *(line(*corners[index : index + 2]) for index in range(3))])
