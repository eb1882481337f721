"""Triangle meshes, and the test that one is a solid."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    import trimesh


@dataclass(frozen=True, eq=False)
class Mesh:
    """(n, 3) vertices in millimetres, and (m, 3) faces that run anticlockwise seen from outside."""

    vertices: NDArray[Any]
    faces: NDArray[Any]

    @classmethod
    def of_manifold(cls, solid: Any) -> "Mesh":
        """The mesh of a `manifold3d.Manifold`, without the slivers that an STL file's precision would collapse."""
        size = float(np.abs(solid.bounding_box()).max()) if not solid.is_empty() else 0.0
        mesh = solid.simplify(4 * float(np.finfo(np.float32).eps) * size).to_mesh64()
        return cls(np.array(mesh.vert_properties[:, :3]), np.array(mesh.tri_verts, dtype=np.int64))

    @classmethod
    def joined(cls, meshes: Iterable["Mesh"]) -> "Mesh":
        """Several meshes as one. For a solid they must not touch; unite those that do with manifold3d."""
        meshes = list(meshes)
        starts = np.cumsum([0] + [len(mesh.vertices) for mesh in meshes])
        faces = [mesh.faces + start for mesh, start in zip(meshes, starts, strict=False)]
        return cls(np.vstack([mesh.vertices for mesh in meshes]), np.vstack(faces))

    def to_manifold(self) -> Any:
        """The solid as a `manifold3d.Manifold`, for booleans."""
        import manifold3d

        vertices, faces = np.array(self.vertices, np.float64, order="C"), np.array(self.faces, np.uint64, order="C")
        return manifold3d.Manifold(manifold3d.Mesh64(vertices, faces))

    def to_trimesh(self) -> "trimesh.Trimesh":
        """The same mesh for trimesh."""
        import trimesh

        return trimesh.Trimesh(self.vertices, self.faces, process=False)

    def placed(self, placement: ArrayLike) -> "Mesh":
        """The mesh under a 4 x 4 transform. A mirror image is wound outward too."""
        matrix = np.asarray(placement, float)
        faces = self.faces if np.linalg.det(matrix[:3, :3]) > 0 else self.faces[:, ::-1]
        return Mesh(self.vertices @ matrix[:3, :3].T + matrix[:3, 3], faces)

    def face_normals(self) -> NDArray[Any]:
        """Unit normals; zero for a face without area."""
        normals = self._doubled_areas()
        return (normals / np.maximum(np.sqrt((normals**2).sum(axis=0)), 1e-30)).T

    def _corners(self, corner: int) -> NDArray[Any]:
        """One corner of every face as rows x, y and z, on which numpy is several times faster than on triples."""
        return np.ascontiguousarray(self.vertices.T, float).take(self.faces[:, corner], axis=1)

    def _doubled_areas(self) -> NDArray[Any]:
        first = self._corners(0)
        (ux, uy, uz), (vx, vy, vz) = self._corners(1) - first, self._corners(2) - first
        return np.array([uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx])

    @property
    def volume(self) -> float:
        """The enclosed volume, by the divergence theorem; negative if the mesh is inside out."""
        return float(np.einsum("ij,ij->", self._corners(0), self._doubled_areas()) / 6)

    def as_stored(self) -> "Mesh":
        """The mesh as a reader of its STL file finds it: single precision, equal vertices merged.

        Faces that this collapses to a line are dropped.
        """
        points = self.vertices.astype(np.float32) + np.float32(0)  # adding zero turns -0 into 0
        order = np.lexsort(points.T)
        fresh = np.r_[True, (np.diff(points[order], axis=0) != 0).any(axis=1)][: len(order)]
        index = np.empty(len(order), np.int64)
        index[order] = np.cumsum(fresh) - 1
        faces = index.take(self.faces)
        a, b, c = faces.T
        return Mesh(points[order[fresh]], faces.compress((a != b) & (b != c) & (c != a), axis=0))

    def fault(self) -> str | None:
        """Why the mesh is not a closed, manifold solid wound outward; None if it is one."""
        if len(self.faces) < 4:
            return "it is empty"
        if not np.isfinite(self.vertices).all():
            return "it has undefined points"
        start, end = self.faces.astype(np.int64).ravel(), np.roll(self.faces, -1, axis=1).astype(np.int64).ravel()
        forward, backward = np.sort(start * len(self.vertices) + end), np.sort(end * len(self.vertices) + start)
        if (np.diff(forward) == 0).any():
            return "more than two faces meet at an edge, or the faces are wound unlike"
        if (forward != backward).any():
            return "it is not closed"
        return None if self.volume > 0 else "it is inside out"
