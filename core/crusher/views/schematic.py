"""A schematic of the crusher: the sketch of its symbols, and a 3-D model that moves. No size in it is a real one."""

from dataclasses import dataclass

import numpy as np

from core.base.geometry.shapes import circle
from core.base.results.plots import Area, Curve, Dimension, Layer, Plot, Text
from core.base.results.views import Scene, Slider, View
from core.crusher import harmonic
from core.crusher.exports import TRAVEL, placed_parts
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine
from core.crusher.units import Unit


@dataclass(frozen=True, eq=False)
class Movie:
    """The frame's and the jaws' travel along the jaws' line, and the rotors' anticlockwise angles, at equal steps."""

    positions: Floats
    angles: Floats
    revolutions: float
    gap: float | Floats
    source: str
    plane: Floats | None = None  # the frame's lift and tilt
    seat: float | None = None  # where the frame holds the rock, if it does


def harmonic_movie(machine: Machine) -> Movie:
    """One revolution in antiphase with the largest one-harmonic amplitude."""
    roots, angle = harmonic.solve(machine, machine.speed, machine.gap), np.linspace(0, 2 * np.pi, 121)
    amplitude, psi = roots.amplitude[-1], roots.half_angle[-1]
    lag = np.angle(harmonic.opposed_stiffness(machine, np.array(machine.speed), psi))
    # The mean shift balances the mean force of the rock.
    shift = amplitude * (np.cos(psi) - harmonic.gap_ratio(machine, psi))
    if np.cos(psi) < -1 + 1e-9:
        shift = -2 * machine.n2**2 * machine.gap / (1 + 4 * machine.n2**2)
    left = amplitude * np.cos(angle - lag) - shift
    positions, angles = np.column_stack([0 * left, left, -left]), np.column_stack([angle, -angle - np.pi])
    return Movie(positions, angles, 1.0, machine.gap, "one harmonic, taken in antiphase")


def motion_view(movie: Movie, length: Unit) -> View:
    """The 3-D model, moving as computed."""
    travels = movie.positions if movie.plane is None else np.hstack([movie.positions, movie.plane])
    largest = max(float(np.abs(travels).max()), 1e-12)
    scale, gaps = TRAVEL / largest, np.broadcast_to(movie.gap, len(travels))
    caption = (
        f"Schematic, not to scale. Motion from {movie.source}; the largest displacement is {length.text(largest)}."
    )

    def draw(turn: float) -> Scene:
        row = round(turn / movie.revolutions * (len(movie.positions) - 1))
        frame, left, right = movie.positions[row] * scale
        plane = None if movie.plane is None else tuple(movie.plane[row] * scale)
        seat = None if movie.seat is None else movie.seat * scale
        parts = placed_parts(frame, (left, right), tuple(movie.angles[row]), gaps[row] * scale, plane, seat)
        return Scene(parts, caption=caption)

    slider = Slider(
        "turn", "Revolutions", 0, movie.revolutions, 0, "", round(60 * movie.revolutions), 2 * movie.revolutions
    )
    return View("machine", "3-D motion", draw, [slider])


def _zigzag(start: float, end: float, y: float) -> Curve:
    x = np.r_[start, np.linspace(start + 0.15 * (end - start), end - 0.15 * (end - start), 8), end]
    return Curve(x, y + 0.22 * np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0]), colour="ink", width=1.0)


def _block(left: float, bottom: float, right: float, top: float) -> Floats:
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def sketch() -> Plot:
    """The masses, springs and rotors with their symbols."""
    frame = [(-5, -2), (5, -2), (5, 1.2), (4.6, 1.2), (4.6, -1.5), (-4.6, -1.5), (-4.6, 1.2), (-5, 1.2)]
    layers: list[Layer] = [
        Area([frame], colour="sky"),
        Area([_block(-7.1, -2, -6.8, 1.2)], colour="grey"),
        Area([_block(-2.9, -1.2, -1.3, 1.8), _block(1.3, -1.2, 2.9, 1.8)], colour="blue"),
        Area([_block(-0.3, -0.5, -0.15, 0.5)], colour="orange", opacity=0.9),
        _zigzag(-6.8, -5, 0),
        _zigzag(-4.6, -2.9, 0),
        _zigzag(2.9, 4.6, 0),
        _zigzag(-0.15, 1.3, 0),
        Dimension((-1.3, 0.5), (-0.3, 0.5), "Δ", 0.4),
        Text((-5.9, 0.3), "c_1 b_1", anchor=(0.5, 0)),
        Text((-3.75, 0.3), "c b", anchor=(0.5, 0)),
        Text((3.75, 0.3), "c b", anchor=(0.5, 0)),
        Text((0.3, -0.45), "c_2 b_2", anchor=(0.5, 1)),
        Text((0, -2.05), "m_1", anchor=(0.5, 1)),
    ]
    for side in (-1, 1):
        layers += [
            Area([circle(0.6, (2.1 * side, 0.95))], colour="grey", opacity=0.2),
            Area([circle(0.2, (1.85 * side, 1.2))], colour="red", opacity=1.0),
            Text((2.1 * side, -0.5), "m"),
            Text((2.1 * side, 1.85), "m_e r, J", anchor=(0.5, 0)),
        ]
    return Plot(layers, equal=True, y_range=(-3.0, 2.9))
