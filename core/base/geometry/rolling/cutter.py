"""An involute shaper cutter with rounded tips, and with radial flanks below its base circle."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.base.geometry.rolling.pitch_curve import Array
from core.base.geometry.shapes import polar


@dataclass(frozen=True)
class Cutter:
    """It rolls on the circle of `radius`, where its teeth are π `module` apart. One tooth points along x."""

    module: float
    radius: float
    base_radius: float
    base_half_angle: float  # of the tooth, on the base circle
    root_radius: float  # where the edge begins
    tip_radius: float
    corner: float  # the radius between flank and tip


def half_angle(base_radius: float, on_base: float, radius: ArrayLike) -> Array:
    """Of an involute tooth at a radius, from that on its base circle."""
    roll = np.sqrt(np.maximum(np.divide(radius, base_radius) ** 2 - 1, 0))
    return np.asarray(on_base - roll + np.arctan(roll))


def edge_of(cutter: Cutter, count: int) -> tuple[Array, Array]:
    """Points of the cutter's tooth and their outward normals, as complex numbers, from one root to the other."""
    base, corner, shares = cutter.base_radius, cutter.corner, np.linspace(0, 1, count, endpoint=False)
    root, centre_roll = cutter.root_radius, math.sqrt((cutter.tip_radius - corner) ** 2 - base**2)

    def on_involute(length: Array, back: float = 0.0) -> tuple[Array, Array]:
        start = np.exp(1j * (cutter.base_half_angle - length / base))
        return start * (base + 1j * (length - back)), 1j * start

    lowest = math.sqrt(max(root**2 - base**2, 0))
    stretches = [on_involute(lowest + (centre_roll + corner - lowest) * shares)]
    if root < base:
        outward = np.exp(1j * cutter.base_half_angle)
        stretches.insert(0, (outward * (root + (base - root) * shares), np.full(count, 1j * outward)))
    (centre,), (normal,) = on_involute(np.array([centre_roll + corner]), corner)
    land = max(float(np.angle(centre)), 0.0)
    turning = np.exp(1j * (np.angle(normal) + (land - np.angle(normal)) * shares))
    across = polar(1, land * (1 - shares[::10])) @ (1, 1j)
    stretches += [(centre + corner * turning, turning), (cutter.tip_radius * across, across)]
    points, normals = (np.concatenate(part) for part in zip(*stretches, strict=True))
    return np.r_[points, points[::-1].conj()], np.r_[normals, normals[::-1].conj()]
