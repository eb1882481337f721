"""From words to moves: the points that the tool goes through."""

import re
from dataclasses import dataclass

import numpy as np

from core.base.formats.gcode.arcs import Arcs
from core.base.formats.gcode.codes import CYCLES, Codes, held
from core.base.formats.gcode.words import Array, Words
from core.base.running.errors import InputError

GCODE_SUFFIXES = (".gcode", ".gco", ".g", ".gc", ".nc", ".ngc", ".tap", ".cnc", ".eia", ".iso", ".din", ".mpf")

_BLOCK = re.compile(r"^\s*(?:N\d+\s*)?G\d+\s*(?:[A-Z][\d.+-]|$)", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True, eq=False)
class ToolPath:
    """(n, 3) points in mm, and the line that leads to each. `unfollowed` names what may move the tool otherwise."""

    points: Array
    lines: Array
    unit: str  # "mm" or "inch" if G20 or G21 comes before the first move, or else empty
    arcs: int
    unfollowed: list[str]
    assumed: list[str]  # the axes whose start is not given, and is taken as 0


def is_gcode(text: str) -> bool:
    """Whether a text begins as a program does."""
    return len(_BLOCK.findall(text[:20_000])) > 1


def read_gcode(text: str, unit_mm: float = 1.0) -> ToolPath:
    """The path from the first stated position on. `unit_mm` holds until G20 or G21. Raises an `InputError`."""
    words = Words(text)
    codes = Codes(words)
    units, motion, relative = codes.mode((20, 21), 0), codes.motion, codes.mode((90, 91), 90) == 91
    scale = np.select([units == 20, units == 21], [25.4, 1.0], unit_mm)[:, None]
    targets, offsets = (scale * np.column_stack([words.column(letter) for letter in three]) for three in ("XYZ", "IJK"))
    has_axes, is_arc = ~np.isnan(targets).all(axis=1), np.isin(motion, (2, 3))
    targets[np.isin(motion, CYCLES), 2] = np.nan
    moves = np.flatnonzero(codes.runs & (has_axes | (is_arc & ~np.isnan(offsets).all(axis=1))))
    if not len(moves):
        raise InputError("", "the G-code has no move (G0 to G3)")

    presets = targets[np.flatnonzero(codes.having((92,))[: moves[0]])]
    points, start, assumed = _positions(targets[moves], relative[moves], presets)
    starts, lines, arcs = np.vstack([start, points[:-1]]), moves + 1, np.flatnonzero(is_arc[moves])
    if len(arcs):
        at = moves[arcs]
        centres = np.nan_to_num(offsets[at] - (codes.mode((90.1, 91.1), 91.1)[at] == 90.1)[:, None] * starts[arcs])
        planes = (codes.mode((17, 18, 19), 17)[at] - 17).astype(int)
        turns = np.maximum(np.nan_to_num(words.column("P")[at]), 1)
        radii = (scale[:, 0] * words.column("R"))[at]
        counts = np.ones(len(moves), int)
        counts[arcs], chords = Arcs(starts[arcs], points[arcs], planes, at + 1).chords(
            centres, radii, motion[at] == 2, turns
        )
        points, lines = np.repeat(points, counts, axis=0), np.repeat(lines, counts)
        points[np.repeat(is_arc[moves], counts)] = chords
    if (start != points[0]).any():
        points, lines = np.vstack([start, points]), np.r_[lines[0], lines]
    unit = {20: "inch", 21: "mm"}.get(int(units[moves[0]]), "")
    return ToolPath(points, lines, unit, len(arcs), codes.unfollowed(moves[0]), assumed)


def _positions(targets: Array, relative: Array, presets: Array) -> tuple[Array, Array, list[str]]:
    """The end of each move, and the start of the first.

    An axis starts where the last of the `presets` (G92) says that it is, or else where it is first sent.
    """
    points, start, assumed = np.empty_like(targets), np.zeros(3), []
    for axis, values in enumerate(targets.T):
        given = ~np.isnan(values)
        if len(preset := presets[~np.isnan(presets[:, axis]), axis]):
            start[axis] = preset[-1]
        elif given.any() and not relative[given.argmax()]:
            start[axis] = values[given.argmax()]
        else:
            assumed.append("XYZ"[axis])
        travel = np.cumsum(np.where(given & relative, values, 0))
        points[:, axis] = travel + held(np.where(relative, np.nan, values - travel), start[axis])
    return points, start, assumed
