"""The files of a covering: its two solids, a smoothed one, and the boxes as a table."""

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from core.base.formats.text_tables import csv_bytes
from core.base.geometry.mesh import Mesh
from core.base.results.result import Document, Solid
from core.workspace.covering import WORD, Covering
from core.workspace.covering.box_sets import coarsened
from core.workspace.covering.surfaces import box_surface, runs
from core.workspace.questions.loads import efforts_of
from core.workspace.study import Study

MAX_EXPORTED_BOXES = 600_000  # On the surface. Beyond it an STL file passes 100 MB, so boxes are joined for export.


def exports(covering: Covering, smooth: Callable[[], Mesh], third_axis: str) -> tuple[list[Solid], list[Document]]:
    """The solids and the table of a covering that is not empty and has a height."""
    on_surface = max(covering.undecided_boxes, 2 * int(covering.outer.any(axis=2).sum()))
    factor = math.ceil(math.sqrt(on_surface / MAX_EXPORTED_BOXES))
    if factor > 1:
        covering = coarsened(covering, factor)
    size = f"{covering.grid.step[0]:.3g} mm boxes"
    solids = [
        Solid(key, f"{title}, {size}", functools.partial(box_surface, covering.grid, bits, grow=key == "outer"))
        for key, title, bits in (
            ("inner", "Inner set: all of it is reachable", covering.inner),
            ("outer", "Outer set: nothing outside it is reachable", covering.outer),
        )
        if bits.any()
    ]
    solids.append(Solid("smoothed-approximate", "Smoothed surface: approximate, with no guarantee", smooth))
    heading = ["set", *(f"{axis}_{end}_mm" for axis in ("x", "y", third_axis) for end in ("min", "max"))]
    return solids, [Document("boxes.csv", f"Boxes, {size}", lambda: csv_bytes(heading, _rows(covering)))]


def sampled_solid(smooth: Callable[[], Mesh]) -> Solid:
    """All that a sampled covering can give."""
    return Solid("sampled-approximate", "Sampled surface: approximate, with no guarantee", smooth)


def drive_table(study: Study) -> bytes:
    """One row for each point of the motion. Where no pose is allowed, the drives are left empty."""
    assert study.shape is not None and study.shape.lines is not None
    mechanism, motion = study.mechanism, study.motion
    units, values = mechanism.drive_units(), mechanism.drive_values(motion.poses)
    heading = [f"drive_{n}_{'deg' if unit == '°' else unit}" for n, unit in enumerate(units, 1)]
    if study.load:
        values = np.hstack([values, efforts_of(mechanism, motion.poses, study.load)])
        heading += [f"torque_{n}_nm" if unit == "°" else f"force_{n}_n" for n, unit in enumerate(units, 1)]
    lines = study.shape.lines[np.r_[0, motion.moves[1:] + 1]].tolist()
    places, cells = np.column_stack([motion.travel, motion.points]).round(6).tolist(), values.round(6).tolist()
    rows = zip(lines, places, motion.allowed.tolist(), cells, strict=True)
    return csv_bytes(
        ["line", "travel_mm", "x_mm", "y_mm", "z_mm", "allowed", *heading],
        (
            [line, *place, "yes" if good else "no", *(row if good else [""] * len(row))]
            for line, place, good, row in rows
        ),
    )


def _rows(covering: Covering) -> Iterator[list[Any]]:
    """One row for each upright run of inner boxes, and of undecided ones."""
    x, y, z = (covering.grid.edges(axis) for axis in range(3))
    for name, bits in (("inner", covering.inner), ("undecided", covering.outer & ~covering.inner)):
        padded = np.pad(bits, ((0, 0), (0, 0), (0, 1)))
        start, stop = runs(padded)
        i, j, k = np.unravel_index(start, (*padded.shape[:2], WORD * padded.shape[2]))
        for row in np.column_stack([x[i], x[i + 1], y[j], y[j + 1], z[k], z[k + stop - start]]).tolist():
            yield [name, *row]
