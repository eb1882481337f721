"""A schematic of the crusher: the sketch of its symbols, and a 3-D model that moves. No size in it is a real one."""

import functools
from dataclasses import dataclass

import numpy as np

from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import box, circle, cylinder, placement, wall_faces
from core.base.results.plots import Area, Curve, Dimension, Layer, Plot, Text
from core.base.results.views import Part, Scene, Slider, View
from core.crusher import harmonic
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine
from core.crusher.scaling import Unit

TRAVEL = 45.0  # mm in the scene for the largest displacement
FACE, BACK, WALL = 130.0, 330.0, 600.0  # x of a jaw's two sides and of the frame's inner wall
FRAME_END, ANCHOR = 660.0, 900.0  # x of the frame's outer wall and of the foundation's
AXIS = (230.0, 460.0)  # x and z of a rotor's axis
SPRING_LEVELS = (280.0, 560.0)
SPRING_RADIUS, WIRE_RADIUS, COILS = 45.0, 8.0, 6
BURIED = 12.0  # mm by which a spring's end enters its seat, so that the solid is one piece


@dataclass(frozen=True, eq=False)
class Movie:
    """x1, x2, x3 and φ1, φ2 at equal steps of time."""

    positions: Floats
    angles: Floats
    revolutions: float
    gap: float
    source: str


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
    positions, angles = np.column_stack([0 * left, left, -left]), np.column_stack([angle, angle + np.pi])
    return Movie(positions, angles, 1.0, machine.gap, "one harmonic, taken in antiphase")


def _spring(length: float) -> Mesh:
    """A coil along x from 0 to `length`."""
    turn, around = (
        np.linspace(0, 2 * np.pi * COILS, 20 * COILS + 1)[:, None],
        np.linspace(0, 2 * np.pi, 8, endpoint=False),
    )
    radius = SPRING_RADIUS + WIRE_RADIUS * np.sin(around)
    x = length * turn / turn[-1] + WIRE_RADIUS * np.cos(around)
    vertices = np.stack([x, radius * np.cos(turn), radius * np.sin(turn)], axis=-1).reshape(-1, 3)
    cap = np.array([(0, corner, corner + 1) for corner in range(1, 7)])
    return Mesh(vertices, np.vstack([wall_faces(len(turn), 8), cap[:, ::-1], cap + len(vertices) - 8]))


def _united(*meshes: Mesh) -> Mesh:
    return Mesh.of_manifold(functools.reduce(lambda a, b: a + b, (mesh.to_manifold() for mesh in meshes)))


@functools.cache
def _pieces() -> dict[str, list[Mesh]]:
    """The parts at rest, each as overlapping pieces. The jaw is the right one; a rotor turns about y through 0."""
    along_y = placement(angle=-np.pi / 2, axis=(1, 0, 0))
    shaft = cylinder(22, 560).placed(along_y).placed(placement((0, -280, 0)))
    weights = [cylinder(75, 50).placed(along_y).placed(placement((45, y, 0))) for y in (-265, 215)]
    return {
        "foundation": [
            box((-ANCHOR - 60, -320, -70), (FRAME_END + 80, 320, -10)),
            box((-ANCHOR - 60, -200, -40), (-ANCHOR, 200, 400)),
        ],
        "frame": [
            box((-FRAME_END, -240, 20), (FRAME_END, 240, 90)),
            *(box((x, -220, 50), (x + FRAME_END - WALL - 5, 220, 680)) for x in (-FRAME_END + 5, WALL)),
        ],
        "jaw": [box((FACE, -190, 150), (BACK, 190, 700))],
        "rotor": [shaft, *weights],
        "rock": [box((0, -140, 260), (1, 140, 590))],
        "spring": [_spring(WALL - BACK)],
    }


def _stretched(start: float, end: float, z: float, length: float) -> Floats:
    return placement((start, 0, z)) @ np.diag([(end - start) / length, 1, 1, 1])


def _parts(frame: float, jaws: tuple[float, float], angles: tuple[float, float], gap: float) -> list[Part]:
    """The machine with its masses displaced by these millimetres."""
    left, right = jaws
    rock = min(2 * FACE - np.clip(gap, 0, 3 * TRAVEL), 2 * FACE + right - left)
    seats = [(-WALL + frame, -BACK + left), (BACK + right, WALL + frame)]
    springs = [(*seat, z) for seat in seats for z in SPRING_LEVELS] + [(-ANCHOR, -FRAME_END + frame, SPRING_LEVELS[0])]
    placed = [
        ("foundation", "Foundation", "grey", placement()),
        ("frame", "Frame", "sky", placement((frame, 0, 0))),
        ("jaw", "Jaws", "blue", placement((left - FACE - BACK, 0, 0))),
        ("jaw", "", "blue", placement((right, 0, 0))),
        ("rock", "Rock", "yellow", _stretched(FACE + right - rock, FACE + right + 1, 0, 1)),
        # The model fixes only the horizontal part of a rotor's motion; they are drawn turning opposite ways.
        ("rotor", "Rotors", "red", placement((left - AXIS[0], 0, AXIS[1]), -angles[0], (0, 1, 0))),
        ("rotor", "", "red", placement((right + AXIS[0], 0, AXIS[1]), angles[1], (0, 1, 0))),
        *(("spring", "", "grey", _stretched(a - BURIED, b + BURIED, z, WALL - BACK)) for a, b, z in springs),
    ]
    return [
        Part(mesh, "" if number else label, colour, placement=where)  # type: ignore[arg-type]
        for name, label, colour, where in placed
        for number, mesh in enumerate(_pieces()[name])
    ]


def schematic_solid() -> Mesh:
    """The machine at rest, as one solid."""
    parts = _parts(0.0, (0.0, 0.0), (0.0, np.pi), TRAVEL)
    return _united(*(part.mesh.placed(np.asarray(part.placement)) for part in parts))


def motion_view(movie: Movie, length: Unit) -> View:
    """The 3-D model, moving as computed."""
    largest = max(float(np.abs(movie.positions).max()), 1e-12)
    scale = TRAVEL / largest
    caption = (
        f"Schematic, not to scale. Motion from {movie.source}; the largest displacement is {length.text(largest)}."
    )

    def draw(turn: float) -> Scene:
        row = round(turn / movie.revolutions * (len(movie.positions) - 1))
        frame, left, right = movie.positions[row] * scale
        return Scene(_parts(frame, (left, right), tuple(movie.angles[row]), movie.gap * scale), caption=caption)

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
