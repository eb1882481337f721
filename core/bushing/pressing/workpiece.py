"""The meshed bushing and its state, which one pass hands to the next."""

from dataclasses import dataclass

import numpy as np

from core.bushing.pressing.element import BLOCK, LANES, Array, Blocks, follow_flow_curve, internal_forces
from core.bushing.pressing.stepping import Metal, Nodes
from core.bushing.process import FlowCurve, Tube

TABLE_STRAINS = 4.0 * np.linspace(0, 1, 401) ** 2  # dense at small strains, where the curve bends most


@dataclass
class Workpiece:
    """A structured mesh: `rows` elements along the axis from the punch end, `columns` from bore to outside."""

    rows: int
    columns: int
    curve: FlowCurve
    metal: Metal
    blocks: Blocks
    nodes: Nodes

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
    def hoop_stress(self) -> Array:
        return self.cells(self.blocks["mean_stress"]) - self.cells(self.blocks["s_rr"] + self.blocks["s_zz"])

    @property
    def kinetic_energy(self) -> float:
        """Without that of moving along the axis as a whole, which a bushing does when it springs out of the die."""
        mass, velocity = self.nodes.mass, self.nodes.velocity
        return float(mass @ (velocity**2).sum(axis=1) - (mass @ velocity[:, 1]) ** 2 / mass.sum()) / 2

    @property
    def internal_energy(self) -> float:
        """Plastic work (the area under the flow curve) plus elastic energy, from the state alone."""
        blocks, (moduli, strains, stresses) = self.blocks, self.metal
        work = np.append(0.0, np.cumsum(np.diff(strains) * (stresses[1:] + stresses[:-1]) / 2))
        s_rr, s_zz, s_rz = blocks["s_rr"], blocks["s_zz"], blocks["s_rz"]
        distortion = (s_rr**2 + s_zz**2 + s_rr * s_zz + s_rz**2) / (2 * moduli[1])
        density = self.cells(np.interp(blocks["strain"], strains, work) + distortion)
        density = density + self.cells(blocks["mean_stress"]) ** 2 / (2 * moduli[0])
        return float((density * self.cells(blocks["free_volume"])).sum())

    def anneal(self) -> None:
        """Keep the shape; remove all stress and hardening."""
        for name in ("s_rr", "s_zz", "s_rz", "strain"):
            self.blocks[name] = 0.0
        self.blocks["strain_followed"] = -1.0
        self.nodes.velocity[:] = 0.0
        follow_flow_curve(self.blocks, self.metal.strains, self.metal.stresses, self.metal.moduli[1])
        self._find_forces()  # measures the volumes
        self.blocks["free_volume"] = self.blocks["volume"]
        self._find_forces()

    def _find_forces(self) -> None:
        nodes = self.nodes
        internal_forces(self.blocks, self.count, nodes.position, nodes.velocity, self.metal.moduli, nodes.force)


def mesh_tube(tube: Tube, curve: FlowCurve, rows: int, columns: int) -> Workpiece:
    """A stress-free bushing standing on the punch."""
    radii = np.linspace(tube.bore / 2, tube.outer / 2, columns + 1)
    position = np.stack(np.meshgrid(radii, np.linspace(0, tube.length, rows + 1)), axis=-1).reshape(-1, 2)
    index = np.arange(len(position)).reshape(rows + 1, columns + 1)
    corners = np.stack([index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]], axis=-1).reshape(-1, 4)
    blocks = np.zeros(-(-len(corners) // LANES), dtype=BLOCK)
    # Spare lanes repeat the last element; their forces are never collected.
    blocks["nodes"] = np.pad(corners, ((0, -len(corners) % LANES), (0, 0)), mode="edge").reshape(-1, LANES, 4)
    blocks["free_volume"] = 1.0
    skin = np.concatenate([index[:, -1], index[0, :-1], index[-1, :-1]]).astype(np.uint32)
    nodes = Nodes(position, np.zeros_like(position), np.zeros_like(position), np.zeros(len(position)), skin)
    moduli = (float(curve.bulk_modulus), float(curve.shear_modulus))
    piece = Workpiece(rows, columns, curve, Metal(moduli, TABLE_STRAINS, curve.stress(TABLE_STRAINS)), blocks, nodes)
    piece.anneal()
    return piece
