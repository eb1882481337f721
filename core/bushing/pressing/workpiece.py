"""The meshed bushing and its state, which one pass hands to the next."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.bushing.pressing.element import BLOCK, LANES, Array, Blocks, follow_flow_curve, internal_forces
from core.bushing.pressing.stepping import Metal, Nodes
from core.bushing.process import FlowCurve, Tube
from core.bushing.shape import UNCUT, Shape

TABLE_STRAINS = 4.0 * np.linspace(0, 1, 401) ** 2  # dense at small strains, where the curve bends most
LEAST_LAYER = 0.5  # of a layer's share of the wall, which its elements keep where a groove or chamfer cuts it away


@dataclass
class Workpiece:
    """A structured mesh: `rows` elements along the axis from the punch end, `columns` from bore to outside."""

    rows: int
    columns: int
    curve: FlowCurve
    metal: Metal
    blocks: Blocks
    nodes: Nodes
    on_bore: Array  # for each row of nodes: it is in no groove or chamfer of the bore
    on_outside: Array
    bond_column: int  # of the nodes between lining and steel; 0 without a steel back
    averaging: Array  # (row, row): takes the mean along the axis over one wall's thickness

    def copy(self) -> "Workpiece":
        return replace(self, blocks=self.blocks.copy(), nodes=Nodes(*(array.copy() for array in self.nodes)))

    @property
    def count(self) -> int:
        return self.rows * self.columns

    @property
    def grid(self) -> Array:
        """Node coordinates (r, z), indexed by row and column."""
        return self.nodes.position.reshape(self.rows + 1, self.columns + 1, 2)

    def cells(self, values: Array) -> Array:
        """A block field as one value for each element, averaged over the Gauss points."""
        flat = values.mean(axis=1) if values.ndim == 3 else values
        return flat.reshape(-1)[: self.count].reshape(self.rows, self.columns)

    @property
    def volume(self) -> float:
        return float(self.cells(self.blocks["volume"]).sum())

    @property
    def plastic_strain(self) -> Array:
        return self.cells(self.blocks["strain"])

    @property
    def damage(self) -> Array:
        """Averaged along the axis, because at an edge of the punch it grows without limit as the mesh is refined."""
        return np.asarray(self.averaging @ self.cells(self.blocks["damage"].max(axis=1)))

    @property
    def kinetic_energy(self) -> float:
        """Without that of moving along the axis as a whole, which a bushing does when it springs out of the die."""
        mass, velocity = self.nodes.mass, self.nodes.velocity
        return float((mass @ velocity**2).sum() - (mass @ velocity[:, 1]) ** 2 / mass.sum()) / 2

    @property
    def internal_energy(self) -> float:
        """Plastic work (the area under the flow curve) plus elastic energy, from the state alone."""
        blocks, (strains, stresses, _) = self.blocks, self.metal
        s_rr, s_zz, s_rz = blocks["s_rr"], blocks["s_zz"], blocks["s_rz"]
        density = (s_rr**2 + s_zz**2 + s_rr * s_zz + s_rz**2).mean(axis=1) / (2 * blocks["shear"])
        density += blocks["mean_stress"] ** 2 / (2 * blocks["bulk"])
        for index, flow in enumerate(stresses):
            work = np.append(0.0, np.cumsum(np.diff(strains) * (flow[1:] + flow[:-1]) / 2))
            density += (blocks["metal"] == index) * np.interp(blocks["strain"], strains, work).mean(axis=1)
        return float(self.cells(density * blocks["free_volume"]).sum())

    def anneal(self) -> None:
        """Keep the shape and the damage; remove all stress and hardening."""
        for name in ("s_rr", "s_zz", "s_rz", "strain"):
            self.blocks[name] = 0.0
        self.blocks["strain_followed"] = -1.0
        self.nodes.velocity[:] = 0.0
        self._find_forces()  # measures the volumes
        self.blocks["free_volume"] = self.blocks["volume"]
        self._find_forces()
        follow_flow_curve(self.blocks, *self.metal)

    def _find_forces(self) -> None:
        internal_forces(self.blocks, self.count, self.nodes.position, self.nodes.velocity, self.nodes.force)


def mesh_tube(tube: Tube, curve: FlowCurve, rows: int, columns: int) -> Workpiece:
    """A plain bushing of one metal."""
    return mesh_shape(Shape(tube), [curve], rows, columns)


def _lining_columns(shape: Shape, columns: int) -> int:
    if not shape.backing:
        return 0
    least = 2 if columns >= 8 else 1
    return min(max(round(columns * (1 - shape.backing / shape.tube.wall)), least), columns - least)


def _node_radii(shape: Shape, z: Array, columns: int, lining: int) -> Array:
    """By row and column. One column follows the bond, except where a layer is cut away."""
    inner, outer = shape.radii(z)
    if not lining:
        return np.linspace(inner, outer, columns + 1, axis=1)
    steel, wall = shape.backing / shape.tube.wall, outer - inner
    bond = np.clip(shape.bond_radius, inner + LEAST_LAYER * (1 - steel) * wall, outer - LEAST_LAYER * steel * wall)
    bronze = np.linspace(inner, bond, lining, endpoint=False, axis=1)
    return np.hstack([bronze, np.linspace(bond, outer, columns - lining + 1, axis=1)])


def _averaging(z: Array, window: float) -> Array:
    start = np.clip((z[1:] + z[:-1] - window) / 2, 0, z[-1] - window)[:, None]
    return np.asarray(np.diff(np.clip(z, start, start + window), axis=1) / window, np.float32)


def mesh_shape(shape: Shape, curves: Sequence[FlowCurve], rows: int, columns: int) -> Workpiece:
    """A stress-free bushing standing on the punch. `curves` are the bronze's and, if it has one, its back's."""
    z, lining = shape.levels(rows), _lining_columns(shape, columns)
    position = np.stack(np.broadcast_arrays(_node_radii(shape, z, columns, lining), z[:, None]), axis=-1).reshape(-1, 2)
    index = np.arange(len(position)).reshape(len(z), columns + 1)
    corners = np.stack([index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]], axis=-1).reshape(-1, 4)
    blocks = np.zeros(-(-len(corners) // LANES), dtype=BLOCK)
    # Spare lanes repeat the last element; their forces are never collected.
    blocks["nodes"] = np.pad(corners, ((0, -len(corners) % LANES), (0, 0)), mode="edge").reshape(-1, LANES, 4)
    blocks["free_volume"] = 1.0
    blocks["metal"] = position[blocks["nodes"], 0].mean(axis=-1) > shape.bond_radius
    blocks["bulk"] = np.array([curve.bulk_modulus for curve in curves])[blocks["metal"]]
    blocks["shear"] = np.array([curve.shear_modulus for curve in curves])[blocks["metal"]]
    skin = np.concatenate([index[:, -1], index[0, :-1], index[-1, :-1], index[1:-1, 0]]).astype(np.uint32)
    nodes = Nodes(position, np.zeros_like(position), np.zeros_like(position), np.zeros(len(position)), skin)
    stresses = np.array([curve.stress(TABLE_STRAINS) for curve in curves], dtype=float)
    metal = Metal(TABLE_STRAINS, stresses, np.array([curve.fracture_strain for curve in curves]))
    on_bore, on_outside = (shape.cut(z, inside) < UNCUT for inside in (True, False))
    averaging = _averaging(z, min(shape.tube.wall, shape.tube.length))
    piece = Workpiece(len(z) - 1, columns, curves[0], metal, blocks, nodes, on_bore, on_outside, lining, averaging)
    piece.anneal()
    return piece
