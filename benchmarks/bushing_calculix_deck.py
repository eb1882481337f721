"""One pressing as a CalculiX deck: implicit, static, eight-node axisymmetric elements, penalty contact.

The bushing's elements are fully integrated: with reduced integration the contact stops converging.
"""

import math
import os
import re
import resource
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from core.bushing.pressing.workpiece import Workpiece
from core.bushing.process import Die, FlowCurve

SEGMENTS = 180  # CalculiX gives the forces of an axisymmetric model for 2° of it
PENALTY = 2e5  # MPa for a millimetre of overlap
SPRING = 0.01  # N/mm; holds the bushing once it is free


@dataclass(frozen=True)
class Solved:
    """The bushing's corner nodes after springback, the force at each increment, and the processor time."""

    grid: np.ndarray
    forces: np.ndarray
    seconds: float


class _Mesh:
    """Nodes and elements, numbered as they are added."""

    def __init__(self) -> None:
        self.lines, self.nodes, self.elements = list[str](), 0, 0

    def add(self, name: str, grid: np.ndarray, kind: str = "CAX8R") -> tuple[np.ndarray, np.ndarray]:
        """A grid of (r, z) corners. Returns the numbers of these and of its elements."""
        fine = np.zeros((2 * grid.shape[0] - 1, 2 * grid.shape[1] - 1, 2))
        fine[::2, ::2] = grid
        fine[1::2, ::2], fine[::2, 1::2] = (grid[1:] + grid[:-1]) / 2, (grid[:, 1:] + grid[:, :-1]) / 2
        numbers = np.zeros(fine.shape[:2], int)
        self.lines.append(f"*NODE,NSET={name}")
        for row, column in np.ndindex(numbers.shape):
            if not (row % 2 and column % 2):
                self.nodes += 1
                numbers[row, column] = self.nodes
                self.lines.append(f"{self.nodes},{fine[row, column, 0]:.8f},{fine[row, column, 1]:.8f}")
        elements = np.zeros(np.subtract(grid.shape[:2], 1), int)
        self.lines.append(f"*ELEMENT,TYPE={kind},ELSET={name}")
        for row, column in np.ndindex(elements.shape):
            self.elements += 1
            elements[row, column] = self.elements
            around = numbers[
                2 * row + np.array([0, 0, 2, 2, 0, 1, 2, 1]), 2 * column + np.array([0, 2, 2, 0, 1, 2, 1, 0])
            ]
            self.lines.append(",".join(map(str, [self.elements, *around])))
        return numbers[::2, ::2], elements

    def surface(self, name: str, elements: np.ndarray, face: str) -> None:
        self.lines += [f"*SURFACE,NAME={name}", *(f"{element},{face}" for element in elements)]


def _profile(die: Die, reach: float) -> np.ndarray:
    """Rows of (place along the tool, distance back from its land)."""

    def flank(half_angle: float) -> np.ndarray:
        turn = np.linspace(0, math.radians(half_angle), 5)
        arc = die.corner * np.column_stack([np.sin(turn), 1 - np.cos(turn)])
        return np.vstack([arc, arc[-1] + np.outer(np.linspace(0, reach, 3)[1:], (1, math.tan(turn[-1])))])

    land = np.column_stack([np.linspace(0, die.land, 3)[1:-1], np.zeros(1)])
    return np.vstack([flank(die.half_angle)[::-1] * (-1, 1), land, flank(die.relief_angle) + np.array([die.land, 0])])


def _material(name: str, curve: FlowCurve, elements: Sequence[int]) -> Iterator[str]:
    yield from (f"*ELSET,ELSET={name}", *map(str, elements), f"*MATERIAL,NAME={name}", "*ELASTIC")
    yield from (f"{curve.youngs_modulus:g},{curve.poisson_ratio:g}", "*PLASTIC")
    yield from (f"{float(curve.stress(strain)):.4f},{strain:.6f}" for strain in 2 * np.linspace(0, 1, 80) ** 2)
    yield f"*SOLID SECTION,ELSET={name},MATERIAL={name}"


def _contact(name: str, surfaces: str, friction: float) -> Iterator[str]:
    yield from (f"*SURFACE INTERACTION,NAME={name}", "*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR", f"{PENALTY:g}")
    yield from ("*FRICTION", f"{friction:g},{PENALTY / 100:g}") if friction else ()
    yield from (f"*CONTACT PAIR,INTERACTION={name},TYPE=SURFACE TO SURFACE", surfaces)


def _deck(
    piece: Workpiece, curves: Sequence[FlowCurve], die: Die, plug: bool, stroke: tuple[float, float], increments: int
) -> tuple[str, np.ndarray]:
    mesh, side = _Mesh(), -1 if plug else 1
    corners, elements = mesh.add("PART", piece.grid, "CAX8")
    place, back = _profile(die, 1.5 * -stroke[0] - 1.4 * piece.grid[..., 1].max()).T
    radii = die.diameter / 2 + side * np.column_stack([back, np.full_like(back, back.max() + 1)])[:, ::side]
    _, tool = mesh.add("TOOL", np.stack(np.broadcast_arrays(radii, place[:, None] - stroke[0]), axis=-1))
    face = np.linspace(piece.grid[..., 0].min() / 2, piece.grid[..., 0].max() + 1, 2)
    _, punch = mesh.add("PUNCH", np.stack(np.meshgrid(face, [-1, 1e-6]), axis=-1))
    mesh.surface("WALL", elements[:, 0 if plug else -1], "S4" if plug else "S2")
    mesh.surface("CONE", tool[:, 0], "S2" if plug else "S4")
    mesh.surface("END", elements[0], "S1")
    mesh.surface("FACE", punch[0], "S3")
    lines = mesh.lines
    for index, curve in enumerate(curves):
        lines += _material(f"METAL{index}", curve, elements[piece.cells(piece.blocks["metal"]) == index].tolist())
    lines += ["*MATERIAL,NAME=RIGID", "*ELASTIC", "1,0.3"]
    lines += [f"*SOLID SECTION,ELSET={name},MATERIAL=RIGID" for name in ("TOOL", "PUNCH")]
    lines += ["*ELEMENT,TYPE=SPRING1,ELSET=HOLD", f"{mesh.elements + 1},{corners[0, 1]}", "*SPRING,ELSET=HOLD"]
    lines += ["2", f"{SPRING:f}", *_contact("OILED", "WALL,CONE", die.friction), *_contact("SMOOTH", "END,FACE", 0)]
    lines += ["*BOUNDARY", "PUNCH,1,2", "TOOL,1,2"]
    travel, step = f"TOOL,2,2,{stroke[0] - stroke[1]:.6f}", "*STEP,NLGEOM,INC=5000"
    lines += [step, "*STATIC", f"{0.2 / increments:.8f},1,1e-7,{1 / increments:.8f}", "*BOUNDARY", travel]
    lines += ["*NODE PRINT,NSET=TOOL,TOTALS=ONLY", "RF", "*END STEP"]
    lines += [step, "*STATIC", "0.02,1,1e-7,1", "*BOUNDARY", f"TOOL,1,1,{0.2 * side}"]
    lines += ["*NODE PRINT,NSET=PART", "U", "*END STEP"]
    return "\n".join(lines) + "\n", corners


def solve(
    piece: Workpiece, curves: Sequence[FlowCurve], die: Die, plug: bool, stroke: tuple[float, float], increments: int
) -> Solved | None:
    """Run `ccx` on one thread, with increments of at most that share of the stroke. None if it does not finish."""
    deck, corners = _deck(piece, curves, die, plug, stroke, increments)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.inp").write_text(deck, "ascii")
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        done = subprocess.run(["ccx", "job"], cwd=folder, env=environment, capture_output=True, text=True, check=False)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        printed = Path(folder, "job.dat").read_text("ascii")
    if "Job finished" not in done.stdout or "*ERROR" in done.stdout:
        return None
    totals = np.array(re.findall(r"total force .* time\s+(\S+)\s+\S+\s+(\S+)", printed), float)
    rows = re.findall(r"^\s+(\d+)\s+(\S+)\s+(\S+)\s+\S+$", printed.rpartition("displacements")[2], re.MULTILINE)
    moved = {int(node): (float(r), float(z)) for node, r, z in rows}
    grid = piece.grid + np.array([[moved[node] for node in row] for row in corners])
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Solved(grid, totals[totals[:, 0] <= 1] * (1, -SEGMENTS), seconds)
