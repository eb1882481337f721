"""Binary STL files, checked before they are written."""

import numpy as np

from core.base.geometry.mesh import Mesh
from core.base.running.errors import ExportError

_FACE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


def stl_bytes(mesh: Mesh, name: str = "solid") -> bytes:
    """The file of a solid. Raises `ExportError` unless it will read back closed, manifold and wound outward."""
    stored = mesh.as_stored()
    if fault := stored.fault():
        raise ExportError(f"'{name}' is not a valid solid: {fault}")
    faces = np.zeros(len(stored.faces), _FACE)
    faces["normal"], faces["corners"] = stored.face_normals(), stored.vertices.take(stored.faces, axis=0)
    header = f"Mechdesk, millimetres: {name}".encode("ascii", "replace")[:80].ljust(80)
    return header + len(faces).to_bytes(4, "little") + faces.tobytes()
