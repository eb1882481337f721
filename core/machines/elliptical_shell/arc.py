"""The quarter ellipse under a pressure that follows it as it deflects. Points are complex numbers, y + iz.

With d the chord from the free edge, M = q |d|²/2 and N = q d·n on any shape. So the deflected shape is found in one
march from the free edge, and then turned to meet the clamp.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.machines.elliptical_shell.inputs import EllipticalShellInput
from core.machines.elliptical_shell.section import Bent, Wall

Array = NDArray[Any]
_SEGMENTS, _TRIALS = 120, 25


@dataclass(frozen=True, eq=False)
class Shape:
    """Values as [point, load case], from the free edge to the clamp; `turn` is the free edge's, in radians."""

    points: Array
    moment: Array
    force: Array
    turn: Array

    def elastic_stress(self, thickness: Any) -> Array:
        """The greatest hoop stress of each load case, had nothing yielded."""
        return np.asarray((np.abs(self.force) / thickness + 6 * self.moment / thickness**2).max(axis=0))


class Arc:
    """The mid-wall as drawn."""

    def __init__(self, inputs: EllipticalShellInput) -> None:
        b, c, angle = inputs.free_axis_mm, inputs.clamp_axis_mm, np.linspace(0, np.pi / 2, _SEGMENTS + 1)
        self.points, normals = b * np.cos(angle) + 1j * c * np.sin(angle), c * np.cos(angle) + 1j * b * np.sin(angle)
        self.normals = normals / np.abs(normals)
        self.distances = np.r_[0, np.cumsum(np.abs(np.diff(self.points)))]
        self.length = float(self.distances[-1])

    def loaded(self, pressure: Array, curvature: Callable[[Array], Array] = np.zeros_like) -> Shape:
        """The shape under each pressure, given the change of curvature for a moment. Without that it stays as drawn."""
        chords = np.zeros((_SEGMENTS + 1, len(pressure)), complex)
        turns, change = np.zeros(chords.shape), np.zeros(len(pressure))
        for n, segment in enumerate(np.diff(self.points)):
            halfway = turns[n] + change * abs(segment) / 2
            chords[n + 1] = chords[n] + segment * np.exp(-1j * halfway)
            change = curvature(pressure * np.abs(chords[n + 1]) ** 2 / 2)
            turns[n + 1] = halfway + change * abs(segment) / 2
        force = pressure * (chords.conj() * self.normals[:, None] * np.exp(-1j * turns)).real
        points = self.points[-1] + (chords - chords[-1]) * np.exp(1j * turns[-1])
        return Shape(points, pressure * np.abs(chords) ** 2 / 2, force, turns[-1])

    def deflected(self, wall: Wall, pressure: float) -> Shape:
        """The shape under one pressure, with yielding."""
        return self.loaded(np.array([pressure]), lambda moment: np.interp(moment, wall.moments, wall.curvatures))


@dataclass(frozen=True, eq=False)
class Panel:
    """The panel under its pressure, as drawn and deflected. A section is None where it does not bear its load."""

    arc: Arc
    wall: Wall
    drawn: Shape
    deflected: Shape
    drawn_section: Bent | None
    section: Bent | None
    drawn_yield_pressure: float
    yield_pressure: float
    needed_wall: float | None  # None if it would be too thick for this ellipse

    @property
    def movement(self) -> float:
        """Of the free edge."""
        return float(abs(self.deflected.points[0, 0] - self.arc.points[0]))


def worst_section(wall: Wall, shape: Shape) -> Bent | None:
    """The section with the greatest moment: the clamp, unless the panel curls back."""
    at = shape.moment[:, 0].argmax()
    return wall.bent(float(shape.force[at, 0]), float(shape.moment[at, 0]))


def _at_first_yield(arc: Arc, wall: Wall, pressures: Array, walls: Array) -> tuple[float, float]:
    """Along ever harder cases, the pressure and wall at which the deflected panel first yields; else the last."""
    shape = arc.loaded(pressures, lambda moment: 12 * moment / (wall.modulus * walls**3))
    stress = np.maximum.accumulate(shape.elastic_stress(walls))
    if stress[-1] <= wall.yield_stress:
        return float(pressures[-1]), float(walls[-1])
    return float(np.interp(wall.yield_stress, stress, pressures)), float(np.interp(wall.yield_stress, stress, walls))


def _bearing_wall(inputs: EllipticalShellInput, arc: Arc, least: float) -> float | None:
    """The wall, rounded up to three digits. One that is allowed to yield is thickened until it bears its moment."""
    step = 10.0 ** (math.floor(math.log10(least)) - 2)
    while (least := round(step * math.ceil(1.0001 * least / step), 12)) < inputs.least_radius:
        if inputs.safety_factor >= 1:
            return least
        wall = Wall(inputs.model_copy(update={"wall_mm": least}))
        if worst_section(wall, arc.deflected(wall, inputs.pressure_mpa)):
            return least
        least *= 1.03
    return None


def panel_of(inputs: EllipticalShellInput) -> Panel:
    """First yield lies between that of the panel as drawn and that of the panel pulled straight."""
    arc, wall, pressure, h = Arc(inputs), Wall(inputs), inputs.pressure_mpa, inputs.wall_mm
    drawn, deflected = arc.loaded(np.array([pressure])), arc.deflected(wall, pressure)
    drawn_yield = pressure * wall.yield_stress / float(drawn.elastic_stress(h)[0])
    straight_yield = wall.yield_stress / (arc.length / h + 3 * (arc.length / h) ** 2)
    first_yield, _ = _at_first_yield(arc, wall, np.linspace(straight_yield, drawn_yield, _TRIALS), np.full(_TRIALS, h))

    def wall_for(force: Any, moment: Any) -> float:
        """The root of N/h + 6M/h² = the hoop stress at yield, under the pressure times the safety factor."""
        stress = wall.yield_stress / inputs.safety_factor
        return float(np.max(force + np.sqrt(force**2 + 24 * stress * moment)) / (2 * stress))

    thickest = wall_for(pressure * arc.length, pressure * arc.length**2 / 2)
    walls = np.linspace(thickest, wall_for(drawn.force, drawn.moment), _TRIALS)
    _, needed = _at_first_yield(arc, wall, np.full(_TRIALS, pressure * inputs.safety_factor), walls)
    sections = worst_section(wall, drawn), worst_section(wall, deflected)
    return Panel(arc, wall, drawn, deflected, *sections, drawn_yield, first_yield, _bearing_wall(inputs, arc, needed))
