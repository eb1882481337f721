"""What is read off the mesh: its fields, its sizes, and the pressure on the die."""

import math

import numpy as np

from core.base.running.compiled import kernel
from core.bushing.pressing.element import LANES, Array, Blocks
from core.bushing.pressing.record import SimulationError
from core.bushing.pressing.workpiece import Workpiece
from core.bushing.process import Outcome

FORCE_WINDOW = 3  # frames: the force is averaged over 2.5 % of the stroke before its peak is taken


@kernel
def read_fields(blocks: Blocks, fields: Array) -> None:
    """Write three rows, with a value for each element: mean plastic strain, mean hoop stress, and the most damage."""
    for element in range(fields.shape[1]):
        block, k = blocks[element // LANES], element % LANES
        strain, hoop, damage = 0.0, block.mean_stress[k], 0.0
        for point in range(4):
            strain += block.strain[point, k] / 4
            hoop -= (block.s_rr[point, k] + block.s_zz[point, k]) / 4
            damage = max(damage, block.damage[point, k])
        fields[0, element], fields[1, element], fields[2, element] = strain, hoop, damage


def smooth(values: Array) -> Array:
    return np.convolve(values, np.full(FORCE_WINDOW, 1 / FORCE_WINDOW), mode="same")


def require_tube(grid: Array) -> None:
    """A very short ring can roll over in the cone, and then has no bore or length to measure."""
    across = grid[len(grid) // 2, -1] - grid[len(grid) // 2, 0]
    if across[0] < abs(across[1]) or (np.diff(grid[:, :, 1].mean(axis=1)) <= 0).any():
        raise SimulationError("The wall rolls over in the die.")


def _in_grooves(on_land: Array) -> Array:
    """Of the rows that are cut away, those between two lands, and so in no chamfer."""
    return np.asarray(~on_land & np.maximum.accumulate(on_land) & np.maximum.accumulate(on_land[::-1])[::-1])


def measure(piece: Workpiece, peak_force: float, radial_force: float, swelling: float) -> Outcome:
    """The sizes leave out chamfers and grooves."""
    grid = piece.grid
    bore, outer = grid[piece.on_bore, 0], grid[piece.on_outside, -1]
    if not (len(bore) and len(outer)):
        raise SimulationError("The mesh is too coarse for the lands between the grooves and chamfers.")
    middle = (grid[0, :, 1].mean() + grid[-1, :, 1].mean()) / 2
    return Outcome(
        peak_force=float(peak_force),
        radial_force=float(radial_force),
        swelling=swelling,
        bore_min=2 * float(bore[:, 0].min()),
        bore_mid=2 * float(np.interp(middle, bore[:, 1], bore[:, 0])),
        bore_max=2 * float(bore[:, 0].max()),
        outer_min=2 * float(outer[:, 0].min()),
        outer_mid=2 * float(np.interp(middle, outer[:, 1], outer[:, 0])),
        length=float((grid[-1, :, 1] - grid[0, :, 1]).mean()),
        damage=float(piece.damage.max()),
        bond_min=2 * float(grid[piece.on_bore, piece.bond_column, 0].min()) if piece.bond_column else math.inf,
        bond_max=2 * float(grid[piece.on_bore, piece.bond_column, 0].max()) if piece.bond_column else 0.0,
        outer_floor=2 * float(grid[_in_grooves(piece.on_outside), -1, 0].min(initial=math.inf)),
        bore_floor=2 * float(grid[_in_grooves(piece.on_bore), 0, 0].max(initial=0.0)),
    )


def pressure_envelope(skins: Array, loads: Array, span: tuple[float, float], band: float) -> Array:
    """Rows of (place along the die, highest pressure there during the stroke).

    `skins` are the skin nodes' (radius, place) between the frames. Each nodal load is spread over a triangle of
    half-width `band`, the same on every mesh, because the pressure under a single node grows without limit as the
    mesh is refined.
    """
    places = np.linspace(span[0] - 2 * band, span[1] + 2 * band, 120)
    highest = np.zeros_like(places)
    for nodes, load in zip((skins[1:] + skins[:-1]) / 2, loads, strict=True):
        radius, where = nodes[load > 0].T
        weights = np.maximum(1 - np.abs(places[:, None] - where) / band, 0) / band
        highest = np.maximum(highest, weights @ (load[load > 0] / (2 * math.pi * radius)))
    return np.column_stack([places, highest])
