"""From words to moves: the modal states, and the codes that are not followed."""

import re
from dataclasses import dataclass

import numpy as np

from core.base.formats.gcode.arcs import Arcs
from core.base.formats.gcode.words import Array, Words
from core.base.running.errors import InputError

GCODE_SUFFIXES = (".gcode", ".gco", ".g", ".gc", ".nc", ".ngc", ".tap", ".cnc", ".eia", ".iso", ".din", ".mpf")

_CYCLES = (73, 74, 76, *range(81, 90))  # their x and y are followed, their strokes in z are not
_OTHER_MOTION = (5, 5.1, 5.2, 33, 38.2, 38.3, 38.4, 38.5, 80)
_MOTION = (0, 1, 2, 3, *_CYCLES, *_OTHER_MOTION)
_OWN_AXIS_WORDS = (4, 10, 28, 28.1, 29, 30, 30.1, 31, 50, 51, 52, 53, 65, 68, 92)  # in these, X is no end point
_STILL = (4, 9, 11, 15, 40, 43, 49, 61, 61.1, 64, 69, 80, 91.1, 90.1, 93, 94, 95, 96, 97, 98, 99)
_FOLLOWED = (0, 1, 2, 3, 17, 18, 19, 20, 21, 90, 91)
_OFFSETS = (54, 55, 56, 57, 58, 59)
_MEANINGS = {
    "a drilling cycle": _CYCLES,
    "a return home": (28, 30),
    "probing": (29, 31, 38.2, 38.3, 38.4, 38.5),
    "cutter compensation": (41, 42),
    "a move in machine coordinates": (53,),
    "a change of origin": (10, 52, 92, *_OFFSETS),
}
_MOVING_M = {6: "a tool change", 97: "a subprogram", 98: "a subprogram", 125: "parking", 600: "a filament change"}
_MILL_M = (*range(17), 19, 30)  # with a higher one, as in a printer's M203 X200, the axis words are its settings
_BLOCK = re.compile(r"^\s*(?:N\d+\s*)?G\d+\s*(?:[A-Z][\d.+-]|$)", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True, eq=False)
class ToolPath:
    """(n, 3) points in mm, and the line that leads to each. `unfollowed` names codes that move the tool otherwise."""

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
    (codes, code_lines), (m_codes, m_lines) = words.codes("G"), words.codes("M")

    def having(wanted: tuple[float, ...]) -> Array:
        return np.isin(np.arange(words.count), code_lines[np.isin(codes, wanted)])

    def mode(group: tuple[float, ...], first: float) -> Array:
        given, chosen = np.full(words.count, np.nan), np.isin(codes, group)
        given[code_lines[chosen]] = codes[chosen]
        return _held(given, first)

    units, motion, relative = mode((20, 21), 0), mode(_MOTION, 1), mode((90, 91), 90) == 91
    scale = np.select([units == 20, units == 21], [25.4, 1.0], unit_mm)[:, None]
    targets, offsets = (scale * np.column_stack([words.column(letter) for letter in three]) for three in ("XYZ", "IJK"))
    has_axes, is_arc = ~np.isnan(targets).all(axis=1), np.isin(motion, (2, 3))
    settings = np.isin(np.arange(words.count), m_lines[~np.isin(m_codes, _MILL_M)]) & ~having(_MOTION)
    still = having(_OWN_AXIS_WORDS) | settings | np.isin(motion, _OTHER_MOTION)
    still[min(m_lines[np.isin(m_codes, (2, 30))], default=words.count) + 1 :] = True
    targets[np.isin(motion, _CYCLES), 2] = np.nan
    moves = np.flatnonzero(~still & (has_axes | (is_arc & ~np.isnan(offsets).all(axis=1))))
    if not len(moves):
        raise InputError("", "the G-code has no move (G0 to G3)")

    points, start, assumed = _positions(targets[moves], relative[moves])
    starts, lines, arcs = np.vstack([start, points[:-1]]), moves + 1, np.flatnonzero(is_arc[moves])
    if len(arcs):
        at = moves[arcs]
        centres = np.nan_to_num(offsets[at] - (mode((90.1, 91.1), 91.1)[at] == 90.1)[:, None] * starts[arcs])
        planes = (mode((17, 18, 19), 17)[at] - 17).astype(int)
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
    return ToolPath(points, lines, unit, len(arcs), _unfollowed(words, has_axes, moves), assumed)


def _held(values: Array, first: float) -> Array:
    """Each NaN replaced by the value before it."""
    filled = np.r_[first, values]
    return np.asarray(filled[np.maximum.accumulate(np.where(np.isnan(filled), 0, np.arange(len(filled))))][1:])


def _positions(targets: Array, relative: Array) -> tuple[Array, Array, list[str]]:
    """The end of each move, and the start of the first. Until an axis is named, it stands where it is first sent."""
    points, start, assumed = np.empty_like(targets), np.zeros(3), []
    for axis, values in enumerate(targets.T):
        given = ~np.isnan(values)
        if given.any() and not relative[given.argmax()]:
            start[axis] = values[given.argmax()]
        else:
            assumed.append("XYZ"[axis])
        travel = np.cumsum(np.where(given & relative, values, 0))
        points[:, axis] = travel + _held(np.where(relative, np.nan, values - travel), start[axis])
    return points, start, assumed


def _unfollowed(words: Words, has_axes: Array, moves: Array) -> list[str]:
    (codes, lines), found = words.codes("G"), {}
    harmless = np.isin(codes, (*_FOLLOWED, *_STILL)) | (np.isin(codes, (10, 92)) & ~has_axes[lines])
    harmless |= np.isin(codes, (92, *_OFFSETS)) & (lines <= moves[0])  # these only say where the path's origin is
    in_force = codes[np.isin(codes, _OFFSETS) & (lines <= moves[0])]
    harmless |= codes == (in_force[-1] if len(in_force) else _OFFSETS[0])
    for code, first in zip(*np.unique(codes[~harmless], return_index=True), strict=True):
        meaning = next((f" ({meaning})" for meaning, group in _MEANINGS.items() if code in group), "")
        found[f"G{code:g}{meaning}"] = lines[~harmless][first] + 1
    m_codes, m_lines = words.codes("M")
    for code, meaning in _MOVING_M.items():
        if len(at := m_lines[(m_codes == code) & ((m_lines > moves[0]) | (code != 6))]):
            found[f"M{code} ({meaning})"] = at[0] + 1
    for letter in "ABCUVW":
        values = words.column(letter)[moves]
        if (turning := np.nan_to_num(values) != 0).any():
            found[f"the axis {letter}"] = moves[turning.argmax()] + 1
    ordered = sorted((found | words.named).items(), key=lambda item: item[1])
    return [f"{name} on line {line}" for name, line in ordered]
