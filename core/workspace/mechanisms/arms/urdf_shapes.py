"""The numbers, frames and link shapes of a URDF file."""

import contextlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from core.base.formats.mesh_files import MESH_SUFFIXES, read_mesh
from core.base.geometry import shapes
from core.base.geometry.mesh import Mesh
from core.base.running.errors import InputError
from core.workspace.covering import Floats
from core.workspace.mechanisms.declarations import LARGEST_MM
from core.workspace.mechanisms.remote_motion import turned

Element = Any

MM = 1000.0
LARGEST = 1e30  # Files give such limits for a joint that has none.
FOLDERS_UP = 6  # How far above the file the folder of a package:// name is sought.


def numbers(element: Element | None, key: str, default: Sequence[float]) -> Floats:
    """An attribute with as many numbers as its default."""
    if element is None or element.get(key) is None:
        return np.array(default)
    with contextlib.suppress(ValueError):
        values = np.array(element.get(key).split(), float)
        if len(values) == len(default) and (np.abs(values) <= LARGEST).all():
            return values
    wanted = "a number" if len(default) == 1 else f"{len(default)} numbers"
    raise InputError("", f"line {element.sourceline}: {key} must be {wanted}, not '{element.get(key)[:40]}'")


def origin_of(element: Element) -> Floats:
    """The frame that an element's <origin> gives."""
    origin = element.find("{*}origin")
    frame = shapes.placement(MM * numbers(origin, "xyz", [0.0] * 3))
    if np.abs(frame).max() > LARGEST_MM:
        raise InputError("", f"line {origin.sourceline}: xyz must be within ±{LARGEST_MM / MM:g}, in metres")
    frame[:3, :3] = turned("zyx", numbers(origin, "rpy", [0.0] * 3)[::-1])
    return frame


def _places(name: str, folder: Path) -> Iterator[Path]:
    """Where a mesh file may lie: as named, or under a folder above the file, with or without its package's name."""
    name = name.replace("\\", "/").removeprefix("file://")
    if name.startswith("//"):  # on another computer
        return
    inside = name.partition("://")[2] or name
    for above in [folder, *folder.absolute().parents[:FOLDERS_UP]]:
        yield from (above / inside, above / inside.partition("/")[2].lstrip("/"))


def _triangles(geometry: Element, folder: Path) -> Floats:
    """Raises an `InputError` for a shape that cannot be read."""
    if (mesh := geometry.find("{*}mesh")) is not None:
        name = mesh.get("filename", "")
        path = next(filter(Path.is_file, _places(name, folder)), None)
        if path is None or path.suffix.lower() not in MESH_SUFFIXES:
            raise InputError("", f"{name} cannot be read")
        return read_mesh(path).corners * numbers(mesh, "scale", [1.0] * 3)
    if (box := geometry.find("{*}box")) is not None:
        half = numbers(box, "size", [0.0] * 3) / 2
        solid, drop = shapes.box((-half).tolist(), half.tolist()), 0.0
    elif (rod := geometry.find("{*}cylinder")) is not None:
        length = float(numbers(rod, "length", [0.0])[0])
        solid, drop = shapes.cylinder(float(numbers(rod, "radius", [0.0])[0]), length), length / 2
    else:
        solid, drop = shapes.sphere(float(numbers(geometry.find("{*}sphere"), "radius", [0.0])[0]), 16), 0.0
    return solid.vertices[solid.faces] - (0, 0, drop)


def shape_of(link: Element, folder: Path) -> Mesh | None:
    """A link's visual shape, in mm; failing that, its shape for collisions. They are only shown, so a fault is none."""
    for kind in ("visual", "collision"):
        with contextlib.suppress(InputError, OSError, ValueError):
            pieces = []
            for geometry in link.iterfind(f"{{*}}{kind}/{{*}}geometry"):
                frame = origin_of(geometry.getparent())
                pieces.append(MM * _triangles(geometry, folder).reshape(-1, 3) @ frame[:3, :3].T + frame[:3, 3])
            if pieces and np.abs(corners := np.vstack(pieces)).max() <= LARGEST_MM:
                return Mesh(corners, np.arange(len(corners)).reshape(-1, 3))
    return None
