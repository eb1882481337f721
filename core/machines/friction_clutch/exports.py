"""The clutch's solid: a layout of the discs and the ball ramp."""

import math

import numpy as np

from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import extrude, placement, polar, rectangle, revolve, sphere
from core.base.results.result import Solid
from core.machines.friction_clutch.feedback import Clutch
from core.machines.friction_clutch.inputs import FrictionClutchInput

_BALLS = 3
_PLAY = 0.98  # keeps the bodies apart, so that each is closed


def ramp_ring(radius: float, ball: float, angle: float) -> Mesh:
    """A ring below z = 0, with radial grooves whose flanks touch balls centred on z = 0."""
    depths = np.array([1.02 * ball, 0])
    low, high = (ball - depths * math.sin(angle)) / math.cos(angle)
    groove = extrude([(-low, -depths[0]), (low, -depths[0]), (high, 0), (-high, 0)], 6 * ball)
    groove = groove.placed(placement((0, radius + 3 * ball, 0), math.pi / 2, (1, 0, 0)))
    ring = revolve(rectangle(radius - 1.5 * ball, -1.8 * ball, radius + 1.5 * ball, -0.05 * ball)).to_manifold()
    for index in range(_BALLS):
        ring -= groove.placed(placement(angle=2 * math.pi * index / _BALLS)).to_manifold()
    return Mesh.of_manifold(ring)


def solids(inputs: FrictionClutchInput, clutch: Clutch) -> list[Solid]:
    """The stack with its ramp on top, and one ramp ring. A variable ramp is drawn at its greatest angle."""
    radius, half, pitch = inputs.friction_radius_mm, inputs.width_mm / 2, inputs.ball_circle_radius_mm
    ball, thickness, angle = 0.12 * pitch, 0.04 * radius, math.radians(clutch.ramp_deg)

    def ring() -> Mesh:
        return ramp_ring(pitch, ball, min(angle, math.radians(75)))  # a steeper one has failed its check

    def stack() -> Mesh:
        lower, parts = ring(), []
        for index in range(clutch.interfaces + 1):
            top = -1.85 * ball - 1.2 * thickness * index
            inner, outer = (
                (radius - half, radius + 1.3 * half)
                if index % 2
                else (min(0.8 * pitch, 0.8 * (radius - half)), radius + half)
            )
            parts.append(revolve(rectangle(inner, top - thickness, outer, top)))
        centres = polar(pitch, math.pi / 2 + 2 * math.pi * np.arange(_BALLS) / _BALLS)
        balls = [sphere(_PLAY * ball).placed(placement((x, y, 0))) for x, y in centres]
        return Mesh.joined([*parts, *balls, lower, lower.placed(np.diag([1.0, 1, -1, 1]))])

    return [Solid("clutch", "Discs and ramp, as a layout", stack), Solid("ramp", "Ramp ring", ring)]
