"""A schematic solid of the crusher, and the parts that the 3-D view moves. No size in it is a real one."""

import functools

import numpy as np

from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import box, cylinder, placement, wall_faces
from core.base.results.result import Solid
from core.base.results.views import Part
from core.crusher.harmonic import Floats

TRAVEL = 45.0  # mm in the scene for the largest displacement
FACE, BACK, WALL = 130.0, 330.0, 600.0  # x of a jaw's two sides and of the frame's inner wall
FRAME_END, ANCHOR = 660.0, 900.0  # x of the frame's outer wall and of the foundation's
AXIS = (230.0, 460.0)  # x and z of a rotor's axis
SPRING_LEVELS = (280.0, 560.0)
STANDING, FOOT = 200.0, 520.0  # height and x of the springs under a frame that moves in its plane
SPRING_RADIUS, WIRE_RADIUS, COILS = 45.0, 8.0, 6
BURIED = 12.0  # mm by which a spring's end enters its seat, so that the solid is one piece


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


def _mount(start: Floats, end: Floats) -> Floats:
    """Places the spring so that it joins two points of the x-z plane."""
    dx, _, dz = end - start
    stretch = np.diag([np.hypot(dx, dz) / (WALL - BACK), 1, 1, 1])
    return placement(start, -np.arctan2(dz, dx), (0, 1, 0)) @ stretch


def placed_parts(
    frame: float,
    jaws: tuple[float, float],
    angles: tuple[float, float],
    gap: float,
    plane: tuple[float, float] | None = None,
    seat: float | None = None,
) -> list[Part]:
    """The machine with its masses displaced by these millimetres, and its rotors turned anticlockwise.

    `plane` holds the frame's lift, and the travel that its tilt gives at its wall; it then stands on springs.
    `seat` is where the frame holds the rock. Without one, the rock lies against the right jaw.
    """
    (left, right), (lift, tilt) = jaws, plane or (0.0, 0.0)
    rock = min(2 * FACE - np.clip(gap, 0, 3 * TRAVEL), 2 * FACE + right - left)
    face = FACE + right if seat is None else np.clip(frame + seat + rock / 2, left - FACE + rock, FACE + right)
    ends = [(-WALL + frame, -BACK + left), (BACK + right, WALL + frame)]
    springs = [_stretched(a - BURIED, b + BURIED, z, WALL - BACK) for a, b in ends for z in SPRING_LEVELS]
    carried = [
        ("frame", "Frame", "sky", placement((frame, 0, 0))),
        ("jaw", "Jaws", "blue", placement((left - FACE - BACK, 0, 0))),
        ("jaw", "", "blue", placement((right, 0, 0))),
        ("rock", "Rock", "yellow", _stretched(face - rock, face + 1, 0, 1)),
        ("rotor", "Rotors", "red", placement((left - AXIS[0], 0, AXIS[1]), -angles[0], (0, 1, 0))),
        ("rotor", "", "red", placement((right + AXIS[0], 0, AXIS[1]), -angles[1], (0, 1, 0))),
        *(("spring", "", "grey", where) for where in springs),
    ]
    raised = STANDING + lift if plane else 0.0
    pose = placement((0, 0, AXIS[1] + raised), -tilt / WALL, (0, 1, 0)) @ placement((0, 0, -AXIS[1]))
    level = SPRING_LEVELS[0] - STANDING if plane else SPRING_LEVELS[0]
    mounts = [((-ANCHOR - BURIED, 0, SPRING_LEVELS[0]), (BURIED - FRAME_END, 0, level))]
    if plane:
        mounts += [((x, 0, -10 - BURIED), (x, 0, 20 + BURIED)) for x in (-FOOT, FOOT)]
    placed = [
        ("foundation", "Foundation", "grey", placement()),
        *((name, label, colour, pose @ where) for name, label, colour, where in carried),
        *(
            ("spring", "", "grey", _mount(np.array(ground), (pose @ (x + frame, y, z, 1))[:3]))
            for ground, (x, y, z) in mounts
        ),
    ]
    return [
        Part(mesh, "" if number else label, colour, placement=where)  # type: ignore[arg-type]
        for name, label, colour, where in placed
        for number, mesh in enumerate(_pieces()[name])
    ]


def schematic_solid() -> Mesh:
    """The machine at rest, as one solid."""
    parts = placed_parts(0.0, (0.0, 0.0), (0.0, np.pi), TRAVEL)
    return _united(*(part.mesh.placed(np.asarray(part.placement)) for part in parts))


def solids() -> list[Solid]:
    """What can be saved as STL."""
    return [Solid("schematic", "Schematic of the crusher, not to scale", schematic_solid)]
