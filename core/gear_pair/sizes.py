"""Inspection sizes: the span over several teeth and the size over two balls (ISO 21771)."""

from dataclasses import dataclass

import numpy as np

from core.gear_pair.generation import Cut
from core.gear_pair.involute import boundary, inverse_involute, roll_length


@dataclass(frozen=True)
class Span:
    teeth: int
    size: float
    contact_radius: float
    least_face_width: float  # the anvils touch a helical gear this far apart along its axis


@dataclass(frozen=True)
class OverBalls:
    ball_diameter: float
    size: float
    contact_radius: float
    centre_radius: float


def span(cut: Cut, teeth: int, ground: bool = True) -> Span:
    """W_k: k base pitches less one gap, measured normal to the base helix."""
    angle = 2 * np.pi * teeth / cut.teeth - 2 * cut.flank(ground).base_half_gap
    size = float(cut.normal_distance(angle))
    contact = np.hypot(cut.base_radius, size * np.cos(cut.base_helix_angle) / 2)
    return Span(teeth, size, float(contact), abs(size * float(np.sin(cut.base_helix_angle))))


def best_span_teeth(cut: Cut, radius: float) -> int:
    """The count that puts the anvils nearest `radius`."""
    size = 2 * roll_length(radius, cut.base_radius) / np.cos(cut.base_helix_angle)
    angle = size / cut.normal_distance(1.0) + 2 * cut.flank().base_half_gap
    return int(np.clip(np.round(angle * cut.teeth / (2 * np.pi)), 1, cut.teeth - 1))


def over_balls(cut: Cut, ball_diameter: float) -> OverBalls:
    """M_dK, from inv α_K = D / (d_b cos β_b) - η_b; odd teeth put the balls off the diameter."""
    radius = ball_diameter / 2
    angle = inverse_involute(radius / cut.normal_distance(1.0) - cut.flank().base_half_gap)
    centre = float(cut.base_radius / np.cos(angle))
    across = np.cos(np.pi / (2 * cut.teeth)) if cut.teeth % 2 else 1.0
    length = cut.base_radius * np.tan(angle) - radius * np.cos(cut.base_helix_angle)
    contact = float(np.hypot(cut.base_radius, length)) if length > 0 else 0.0
    return OverBalls(ball_diameter, float(2 * centre * across + ball_diameter), contact, centre)


def best_ball_diameter(cut: Cut, tip_radius: float) -> float:
    """A ball, rounded up to two figures, that touches mid-flank and stands proud of the tips."""
    middle = (cut.form_radius + tip_radius) / 2

    def too_small(diameter: float) -> bool:
        balls = over_balls(cut, diameter)
        return balls.contact_radius < middle or balls.centre_radius + diameter / 2 < tip_radius

    diameter = boundary(too_small, cut.rack.module, 4 * cut.rack.module)
    digits = 1 - int(np.floor(np.log10(diameter)))
    return float(np.ceil(diameter * 10.0**digits) / 10.0**digits)
