"""Sole, hub motion, crank torques and track of a walking wheel (Skoibeda, Komyak and Zhukovets, corrected).

The hub angle p runs from −45° to 45° while one shoe bears. The hub turns clockwise and travels along +x.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.shapes import rotated
from core.machines.walking_wheel.inputs import WalkingWheelInput

Array = NDArray[Any]

STANCE = np.radians(np.linspace(-45, 45, 181))
TRACK_ANGLES = np.radians(np.linspace(0, 45, 31))  # the other half of a stance mirrors these


def sole_arms(inputs: WalkingWheelInput, p: Any) -> tuple[Any, Any, Any]:
    """Y1 along the leg from the pin, Y2 from there to the contact and normal to the sole, and dY1/dp."""
    a, b, c = inputs.hub_to_crank_mm, inputs.crank_mm, inputs.leg_mm
    if inputs.shoe == "round":
        return c - inputs.arc_radius_mm, inputs.arc_radius_mm, 0.0
    return 4 * b * np.cos(p) - a, a + c - 2 * b * (1 + np.cos(p) ** 2), -4 * b * np.sin(p)


def sole(inputs: WalkingWheelInput, p: Array = STANCE) -> Array:
    """Points (X across the leg, Y along it) from the crank pin."""
    along, normal, _ = sole_arms(inputs, p)
    return np.column_stack([normal * np.sin(p), along + normal * np.cos(p)])


def sole_length(inputs: WalkingWheelInput) -> float:
    """Along the sole, whose normal turns through a right angle."""
    if inputs.shoe == "round":
        return inputs.arc_radius_mm * math.pi / 2
    return (inputs.hub_to_crank_mm - inputs.crank_mm + inputs.leg_mm) * math.pi / 2 - 3 * inputs.crank_mm


def hub_motion(inputs: WalkingWheelInput, p: Any) -> tuple[Any, Any]:
    """The hub's height, and its advance per radian."""
    along, normal, _ = sole_arms(inputs, p)
    common, crank = (inputs.hub_to_crank_mm + along) * np.cos(p) + normal, inputs.crank_mm * np.cos(2 * p)
    return common - crank, common + 2 * crank


def crank_axes(inputs: WalkingWheelInput, p: float) -> tuple[Array, Array]:
    """The four cranks' axes and pins, from the hub."""
    t = p + np.pi / 2 * np.arange(4)
    axes = -inputs.hub_to_crank_mm * np.column_stack([np.sin(t), np.cos(t)])
    return axes, axes + inputs.crank_mm * np.column_stack([-np.sin(2 * t), np.cos(2 * t)])


def on_wheel(inputs: WalkingWheelInput, points: Array, p: float) -> Array:
    """Points of a shoe as [shoe, point, xy], from the hub."""
    pins = crank_axes(inputs, p)[1]
    return np.array([pin + rotated(points * (1, -1), -p - index * np.pi / 2) for index, pin in enumerate(pins)])


def gaps(soles: Array) -> Array:
    """From each shoe's tip to that of the shoe before it."""
    return np.linalg.norm(soles[:, -1] - np.roll(soles[:, 0], 1, axis=0), axis=1)


def hull(points: Array) -> Array:
    """The corners of a taut band round the points."""
    from scipy.spatial import ConvexHull

    flat = points.reshape(-1, 2)
    return flat[ConvexHull(flat).vertices]


def _length(line: Array) -> float:
    return float(np.linalg.norm(np.diff(line, axis=0), axis=1).sum())


def shoe_moment(inputs: WalkingWheelInput, p: Any) -> Any:
    """Mr, on the bearing shoe about its pin, in N·mm."""
    along, normal, slope = sole_arms(inputs, p)
    rolling = inputs.wheel_load_n * inputs.rolling_resistance * (normal - slope * np.sin(p))
    weight = (inputs.wheel_load_n * along - inputs.shoe_weight_n * inputs.centre_mm) * np.sin(p)
    return rolling - weight + inputs.pull_n * (along * np.cos(p) + normal)


def crank_torques(inputs: WalkingWheelInput, p: Array) -> Array:
    """M1, M3, M2 and M4 in N·m, the order in which one crank meets them. Positive opposes its turning."""
    load, pull, shoe, leg = inputs.wheel_load_n, inputs.pull_n, inputs.shoe_weight_n, inputs.leg_weight_n
    couple, lever = (
        shoe_moment(inputs, p) / (2 * inputs.hub_to_crank_mm),
        inputs.centre_mm / (2 * inputs.hub_to_crank_mm),
    )
    sin, cos, q = np.sin(p), np.cos(p), p - np.pi / 2
    m1 = (couple + pull * cos + (shoe * (1 - lever) + leg / 2 - load) * sin) * np.cos(3 * p)
    m1 += ((load - shoe) * cos + pull * sin) * np.sin(3 * p)
    m2 = -(couple - (shoe * (1 + lever) + leg / 2) * sin) * np.cos(3 * p) - (leg + shoe) * cos * np.sin(3 * p)
    free = (leg / 2 + shoe) * np.sin(q) * np.cos(3 * q)
    m3, m4 = (free - weight * np.cos(q) * np.sin(3 * q) for weight in (leg + shoe, shoe))
    return inputs.crank_mm / 1000 * np.array([m1, m3, m2, m4])


@dataclass(frozen=True, eq=False)
class Gait:
    """The motion and torques at `STANCE`, and the track at `TRACK_ANGLES`.

    `dip` is how far a free shoe goes underground.
    """

    sole: Array
    sole_length: float
    height: Array
    advance: Array
    travel: Array
    torques: Array
    gaps: Array
    outline: Array
    track: Array
    dip: float


def gait_of(inputs: WalkingWheelInput) -> Gait:
    """One stance, with all four shoes placed to find the track and the ground clearance."""
    points, (height, advance) = sole(inputs), hub_motion(inputs, STANCE)
    travel = np.r_[0, np.cumsum((advance[1:] + advance[:-1]) / 2 * np.diff(STANCE))]
    placed = [on_wheel(inputs, points, p) for p in TRACK_ANGLES]
    spans, length = np.array([gaps(soles) for soles in placed]), sole_length(inputs)
    track = np.array([_length(np.vstack([corners, corners[:1]])) for corners in map(hull, placed)])
    depths = np.array([-soles[1:, :, 1].min() for soles in placed]) - hub_motion(inputs, TRACK_ANGLES)[0]
    dip = max(0.0, round(float(depths.max()), 6))
    return Gait(
        points,
        length,
        height,
        advance,
        travel,
        crank_torques(inputs, STANCE),
        spans,
        4 * length + spans.sum(axis=1),
        track,
        dip,
    )
