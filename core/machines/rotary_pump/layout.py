"""Lobe depth and the paths of the satellites (Volkov, Smirnov and Fadyushin). Lengths are in modules."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.shapes import polar
from core.base.running.errors import InputError
from core.machines.rotary_pump.inputs import RotaryPumpInput

Array = NDArray[Any]

TIP_ALLOWANCE = 2.5  # two addenda and a gap of half a module


@dataclass(frozen=True)
class Layout:
    """A satellite's centre runs at r = r0 [1 + k F(lobes · angle)] on the rotor and on the stator."""

    rotor_lobes: int
    stator_lobes: int
    rotor_teeth: float
    stator_teeth: float
    satellite_radius: float
    ramp_share: float
    tip_depth: float
    retention_depth: float
    depth: float

    @property
    def satellites(self) -> int:
        """V = M + N."""
        return self.rotor_lobes + self.stator_lobes

    @property
    def orbit_radius(self) -> float:
        """r0 = (Z1 + Z2)/4."""
        return (self.rotor_teeth + self.stator_teeth) / 4

    @property
    def required_retention_deg(self) -> float:
        """The angle that closing the tip gap demands: 110 (D − 2.5)(M + N)/(Z1 + Z2), steeper on short ramps."""
        return 55 * self.tip_depth * self.satellites / self.ramp_share

    def path(self, lobes: int, angle: Any) -> tuple[Array, Array]:
        """The radius, and its derivative, at an angle in the gear's own frame."""
        phase = (lobes * np.asarray(angle) + np.pi) % (2 * np.pi) - np.pi
        ramp = np.clip((np.abs(phase) - np.pi / 2) / self.ramp_share, -np.pi / 2, np.pi / 2)
        amplitude = self.orbit_radius * self.depth
        return self.orbit_radius - amplitude * np.sin(ramp), -amplitude * lobes / self.ramp_share * np.sign(
            phase
        ) * np.cos(ramp)

    def wall(self, lobes: int, side: int, angle: Any) -> Array:
        """The mid-tooth line: the path offset by the satellite's radius, outward (side 1) or inward (−1)."""
        radius, slope = self.path(lobes, angle)
        return polar(radius, angle) + polar(side * self.satellite_radius, angle - np.arctan2(slope, radius))

    def satellite_angles(self, turn: Any) -> Array:
        """φ_j = (M θ + 2π j)/(M + N), on the last axis, for the rotor turned by θ."""
        return (
            self.rotor_lobes * np.asarray(turn)[..., None] + 2 * np.pi * np.arange(self.satellites)
        ) / self.satellites

    def centres(self, turn: Any) -> Array:
        """The satellites' centres."""
        angles = self.satellite_angles(turn)
        return polar(self.path(self.stator_lobes, angles)[0], angles)

    def retention_deg(self) -> float:
        """The greatest angle between the two paths' normals at a satellite."""
        radius, slope = self.path(1, np.linspace(0, np.pi, 1441))
        return math.degrees(
            (np.arctan2(-self.rotor_lobes * slope, radius) + np.arctan2(-self.stator_lobes * slope, radius)).max()
        )

    def least_wall_radius(self) -> float:
        """The sharpest tip of either wall: its path's radius of curvature less the satellite's.

        Below zero it is cut off.
        """
        radii = []
        for lobes, side in ((self.rotor_lobes, -1), (self.stator_lobes, 1)):
            angle = np.linspace(0, np.pi / lobes, 1441)
            radius, slope = self.path(lobes, angle)
            curvature = np.gradient(angle - np.arctan2(slope, radius), angle) / np.hypot(radius, slope)
            radii.append(1 / max((-side * curvature).max(), 1e-12) - self.satellite_radius)
        return float(min(radii))

    def satellite_gap(self) -> float:
        """The least distance between the tips of neighbouring satellites, whose addendum is one module."""
        centres = self.centres(
            np.linspace(0, 2 * np.pi * self.satellites / (self.rotor_lobes * self.stator_lobes), 361)
        )
        return float(np.linalg.norm(centres[:, 1] - centres[:, 0], axis=-1).min() - 2 * self.satellite_radius - 2)


def layout_of(inputs: RotaryPumpInput) -> Layout:
    """With D = Z3 + 2 X3: Z2 − Z1 = 2D, or Z1 = 10 D for equal lobes; k = min(2 (D − 2.5)/(Z1 + Z2), 0.018 λ
    τ/(M + N))."""
    m, n, size = inputs.rotor_lobes, inputs.stator_lobes, inputs.satellite_teeth + 2 * inputs.satellite_shift
    rotor = inputs.rotor_teeth or (10 * size if m == n else 2 * size * m / (n - m))
    stator = rotor * n / m
    tip, retention = (
        2 * (size - TIP_ALLOWANCE) / (rotor + stator),
        0.018 * inputs.allowed_retention_deg * inputs.ramp_share / (m + n),
    )
    layout = Layout(
        m, n, rotor, stator, size / 2, inputs.ramp_share, tip, retention, inputs.lobe_depth or min(tip, retention)
    )
    if layout.depth >= (most := layout.satellite_radius / layout.orbit_radius):
        raise InputError("lobe_depth", f"must be below {most:.4g}, where the rotor's mid-tooth line meets the stator's")
    if layout.orbit_radius * (1 - layout.depth) < layout.satellite_radius + TIP_ALLOWANCE / 2:
        key = "rotor_teeth" if inputs.rotor_teeth else "stator_lobes"
        least = 4 * (size + TIP_ALLOWANCE) * m / (m + n)
        raise InputError(
            key, f"leaves no rotor inside the satellites: it has {rotor:.3g} teeth, and {least:.3g} would do"
        )
    if layout.satellite_gap() <= -2:
        raise InputError(
            "rotor_teeth" if inputs.rotor_teeth else "stator_lobes",
            f"leaves no room for {m + n} satellites: the rotor needs more than its {rotor:.3g} teeth",
        )
    return layout
