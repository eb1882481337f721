"""Inspection sizes: the span over several teeth, sizes over balls and pins, and chords (ISO 21771)."""

from dataclasses import dataclass

import numpy as np

from core.gear_pair.generation import Cut
from core.gear_pair.involute import boundary, inverse_involute, radius_at, roll_length


@dataclass(frozen=True)
class Span:
    teeth: int
    size: float
    contact_radius: float
    least_face_width: float  # the anvils touch a helical gear this far apart along its axis


@dataclass(frozen=True)
class OverBalls:
    """In a ring, the size is that between the balls, and the radii are negative."""

    ball_diameter: float
    size: float
    contact_radius: float  # zero if the balls would not touch the involute
    centre_radius: float


@dataclass(frozen=True)
class Chord:
    """A setting of the tooth caliper, in the normal section."""

    thickness: float
    height: float  # below the tip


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
    unrolled = radius / cut.normal_distance(1.0) - cut.flank().base_half_gap
    angle = inverse_involute(unrolled)
    centre = float(cut.base_radius / np.cos(angle))
    across = np.cos(np.pi / (2 * cut.teeth)) if cut.teeth % 2 else 1.0
    length = cut.base_radius * np.tan(angle) - radius * np.cos(cut.base_helix_angle)
    contact = float(radius_at(length, cut.base_radius)) if length * cut.teeth > 0 and unrolled > 0 else 0.0
    return OverBalls(ball_diameter, abs(float(2 * centre * across + ball_diameter)), contact, centre)


def over_pins(cut: Cut, balls: OverBalls) -> float | None:
    """M_dR. Pins along helical gaps cross the diameter even with odd teeth, and do not fit into a helical ring."""
    if not cut.helix_angle:
        return balls.size
    return 2 * balls.centre_radius + balls.ball_diameter if cut.teeth > 0 else None


def best_ball_diameter(cut: Cut, tip_radius: float) -> float:
    """A ball, rounded up to two figures, that touches mid-flank and stands proud of the tips."""
    middle = (cut.form_radius + tip_radius) / 2

    def too_small(diameter: float) -> bool:
        balls = over_balls(cut, diameter)
        return balls.contact_radius < middle or balls.centre_radius + diameter / 2 < tip_radius

    diameter = boundary(too_small, cut.rack.module, 4 * cut.rack.module)
    digits = 1 - int(np.floor(np.log10(diameter)))
    return float(np.ceil(diameter * 10.0**digits) / 10.0**digits)


def reference_chord(cut: Cut, tip_radius: float) -> Chord:
    """Across the tooth on the reference cylinder, whose normal section curves with the radius r / cos²β."""
    curvature_radius = cut.pitch_radius / np.cos(cut.helix_angle) ** 2
    half_angle = cut.thickness(cut.pitch_radius) / (2 * curvature_radius)
    height = tip_radius - cut.pitch_radius + 2 * curvature_radius * np.sin(half_angle / 2) ** 2
    return Chord(float(2 * curvature_radius * np.sin(half_angle)), float(height))


def constant_chord(cut: Cut, tip_radius: float) -> Chord:
    """Between the points where the basic rack touches the tooth: s_c = s_n cos²α, whatever the number of teeth."""
    thickness = cut.thickness(cut.pitch_radius) * np.cos(cut.rack.pressure_angle) ** 2
    height = tip_radius - cut.pitch_radius - thickness * np.tan(cut.rack.pressure_angle) / 2
    return Chord(float(thickness), float(height))
