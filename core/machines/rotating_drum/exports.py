"""The drum's solid, with the path inside."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import placement, polar, rectangle, revolve, sphere
from core.base.results.result import Solid
from core.machines.rotating_drum.inputs import RotatingDrumInput
from core.machines.rotating_drum.particle import Path, flight


def pieces(path: Path) -> dict[str, NDArray[Any]]:
    """The parts of the path that there are, in units of the radius."""

    def arc(start: float, end: float) -> NDArray[Any]:
        return polar(1, np.linspace(start, end, 120) - np.pi / 2)

    if path.slip is None or path.end is None:
        return {"carried": arc(0, 2 * np.pi)}
    found = {"carried": arc(0, path.slip), "sliding": arc(path.slip, path.end)}
    return found | {"flying": flight(path.release)} if path.release else found


def solids(inputs: RotatingDrumInput, path: Path) -> list[Solid]:
    """A short length of drum, and beads along the path that touch neither it nor each other."""
    radius = inputs.radius_mm

    def drum() -> Mesh:
        line = np.vstack(list(pieces(path).values()))
        beads = [line[0]]
        for point in line:
            if np.linalg.norm(np.array(beads) - point, axis=1).min() > 0.07:
                beads.append(point)
        bead = sphere(0.025 * radius, 12)
        parts = [bead.placed(placement((*(radius * point), 0))) for point in beads]
        wall = revolve(radius * rectangle(1.03, -0.15, 1.08, 0.15))
        return Mesh.joined([wall, *parts]).placed(placement(angle=np.pi / 2, axis=(1, 0, 0)))

    return [Solid("drum", "Drum and path", drum)]
