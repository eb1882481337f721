"""One stage's motion, inertia and loads (M. E. Lustenkov), with one wave on the inner cam and the outer cam held."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.machines.ball_reducer.inputs import Stage


@dataclass(frozen=True)
class Inertia:
    """In kg and kg·m². `balls` is referred to the output, `reflected` to the stage's input."""

    ball_mass: float
    balls: float
    reflected: float


def ratio(stage: Stage) -> int:
    """u = 1 + Z3/Z1, which is also the number of balls."""
    return 1 + stage.outer_waves


def groove_height(stage: Stage, waves: int, angle: Any) -> NDArray[Any]:
    """A groove's centre line in its cam's own frame, mm: A sin t on the inner cam, −A sin Z3 t on the outer."""
    return (1 if waves == 1 else -1) * stage.amplitude_mm * np.sin(waves * np.asarray(angle))


def ball_places(stage: Stage, input_angle: float) -> tuple[NDArray[Any], NDArray[Any]]:
    """Polar angle and height of each ball: t_j = (φ1 + 2π j)/n, where a rising groove crosses a falling one."""
    angles = (input_angle + 2 * np.pi * np.arange(ratio(stage))) / ratio(stage)
    return angles, groove_height(stage, stage.outer_waves, angles)


def groove_angle_deg(stage: Stage, waves: int) -> float:
    """The steepest slope, atan(A Z / R)."""
    return math.degrees(math.atan(stage.amplitude_mm * waves / stage.radius_mm))


def crest_radius_mm(stage: Stage, waves: int) -> float:
    """R² / (A Z²), in the unrolled view."""
    return stage.radius_mm**2 / (stage.amplitude_mm * waves**2)


def inertia(stage: Stage, density: float, spin_ratio: float) -> Inertia:
    """J4 = n [m R² + m A² Z3²/2 + u² k² m d²/10] and J_red = J1 + (J2 + J4)/u²."""
    radius, amplitude, diameter, u = (
        stage.radius_mm / 1000,
        stage.amplitude_mm / 1000,
        stage.ball_diameter_mm / 1000,
        ratio(stage),
    )
    mass = density * math.pi * diameter**3 / 6
    balls = u * mass * (radius**2 + (amplitude * stage.outer_waves) ** 2 / 2 + (u * spin_ratio * diameter) ** 2 / 10)
    return Inertia(mass, balls, stage.input_inertia_kg_m2 + (stage.output_inertia_kg_m2 + balls) / u**2)


def ball_force(stage: Stage, output_torque: float) -> float:
    """The peak axial force on a ball, 2 M2 / (A (Z1 + Z3) n), with no friction and all balls working."""
    return 2 * output_torque / (stage.amplitude_mm / 1000 * ratio(stage) ** 2)
