"""What a program's G and M codes do with its lines, and which of them are not followed."""

import numpy as np

from core.base.formats.gcode.words import Array, Words

CYCLES = (73, 74, 76, *range(81, 90))  # their x and y are followed, their strokes in z are not
_OTHER_MOTION = (5, 5.1, 5.2, 33, 38.2, 38.3, 38.4, 38.5, 80)
_MOTION = (0, 1, 2, 3, *CYCLES, *_OTHER_MOTION)
_OWN_AXIS_WORDS = (4, 10, 28, 28.1, 29, 30, 30.1, 31, 50, 51, 52, 53, 65, 68, 92)  # in these, X is no end point
_STILL = (4, 9, 11, 15, 40, 43, 49, 61, 61.1, 64, 69, 80, 91.1, 90.1, 93, 94, 95, 96, 97, 98, 99)
_FOLLOWED = (0, 1, 2, 3, 17, 18, 19, 20, 21, 90, 91)
_OFFSETS = (54, 55, 56, 57, 58, 59)
_SIEMENS_UNITS = {70: 20, 700: 20, 71: 21, 710: 21}
_CYCLE_LETTERS = "DIJLPQRUW"  # with any of these, G70 and G71 are a lathe's cycles or patterns of holes
_MEANINGS = {
    "a drilling cycle": CYCLES,
    "a return home": (28, 30),
    "probing": (29, 31, 38.2, 38.3, 38.4, 38.5),
    "cutter compensation": (41, 42),
    "a move in machine coordinates": (53,),
    "a change of origin": (10, 52, 92, *_OFFSETS),
}
_MOVING_M = {
    6: "a tool change",
    **dict.fromkeys((97, 98, 198), "a subprogram"),
    99: "a loop or a return",
    125: "parking",
    600: "a filament change",
}
# A printer's line that begins with one of these, as M203 X200 does, gives settings for the axes and moves none.
_SETTINGS_M = (201, 203, 205, 208, 210, 218, 221, 350, 420, 425, 566, 569, 574, 584, 593, 665, 666, 851)
_MOTOR_M = (906, 907, 913, 914, 915)
_PRINTER_M = (17, 18, 84, 92)  # these too, where an extruder (E) shows that it is a printer
_LAST_COMMON_M = 99  # up to this, M codes switch coolant, clamps and the like, beside any move
_ENDS_M = (2, 30)


class Codes:
    """The codes of a program. For each line, `motion` is the code in force and `runs` says that its axes move."""

    def __init__(self, words: Words) -> None:
        self._words = words
        self._g, self._g_lines = words.codes("G")
        for theirs, ours in _SIEMENS_UNITS.items():
            if (found := self._g == theirs).any():
                self._g[found & ~words.having(_CYCLE_LETTERS)[self._g_lines]] = ours
        self._m, self._m_lines = words.codes("M")
        self._optional, self._has_axes = words.marked(words.optional), words.having("XYZ")
        ends = self._m_lines[np.isin(self._m, _ENDS_M) & ~self._optional[self._m_lines]]
        self._after_end = np.arange(words.count) > min(ends, default=words.count)
        self._opening_m = np.where(self.having(_MOTION), np.nan, words.opening("M"))
        printer = _PRINTER_M if ord("E") in words.letters else ()
        self._settings = np.isin(self._opening_m, (*_SETTINGS_M, *_MOTOR_M, *printer))
        self.motion = self.mode(_MOTION, 1)
        own_words = self.having(_OWN_AXIS_WORDS) | self._settings | (self._opening_m > _LAST_COMMON_M)
        self.runs = ~(own_words | np.isin(self.motion, _OTHER_MOTION) | self._after_end)

    def having(self, wanted: tuple[float, ...]) -> Array:
        """For each line, whether it has one of these G codes."""
        return self._words.marked(self._g_lines[np.isin(self._g, wanted)])

    def mode(self, group: tuple[float, ...], first: float) -> Array:
        """For each line, the G code of a modal group that is in force."""
        given, chosen = np.full(self._words.count, np.nan), np.isin(self._g, group)
        given[self._g_lines[chosen]] = self._g[chosen]
        return held(given, first)

    def unfollowed(self, first_move: int) -> list[str]:
        """What may move the tool or change the path, and is not in it, each with its first line."""
        found = self._other_g(first_move) | self._other_m(first_move) | self._other_lines() | self._words.named
        return [f"{name} on line {line}" for name, line in sorted(found.items(), key=lambda item: item[1])]

    def _other_g(self, first_move: int) -> dict[str, int]:
        codes, lines, found = self._g, self._g_lines, {}
        harmless = np.isin(codes, (*_FOLLOWED, *_STILL)) | (np.isin(codes, (10, 92)) & ~self._has_axes[lines])
        harmless |= np.isin(codes, (92, *_OFFSETS)) & (lines <= first_move)  # these say where the path begins
        in_force = codes[np.isin(codes, _OFFSETS) & (lines <= first_move)]
        harmless |= codes == (in_force[-1] if len(in_force) else _OFFSETS[0])
        for code, first in zip(*np.unique(codes[~harmless], return_index=True), strict=True):
            meaning = next((f" ({meaning})" for meaning, group in _MEANINGS.items() if code in group), "")
            found[f"G{code:g}{meaning}"] = lines[~harmless][first] + 1
        return found

    def _other_m(self, first_move: int) -> dict[str, int]:
        found = {}
        for code, meaning in _MOVING_M.items():
            if len(at := self._m_lines[(self._m == code) & ((self._m_lines > first_move) | (code != 6))]):
                found[f"M{code} ({meaning})"] = at[0] + 1
        unknown = (self._opening_m > _LAST_COMMON_M) & ~self._settings & ~np.isin(self._opening_m, list(_MOVING_M))
        if len(at := np.flatnonzero(unknown & self._has_axes)):
            found[f"M{self._opening_m[at[0]]:g} (its X, Y and Z are taken for settings)"] = at[0] + 1
        return found

    def _other_lines(self) -> dict[str, int]:
        words = self._words
        calls = words.having("L") & self.runs & ~words.having("M") & ~np.isin(self.motion, CYCLES)
        kinds = {
            f"L{words.column('L')[calls.argmax()]:g} (a subprogram)": calls,
            "the moves after the program's end, beginning": self._after_end & self._has_axes,
            "the skipping of the block marked /": self._optional & words.having("GXYZ"),
        }
        for letter in "ABCUVW":
            kinds[f"the axis {letter}"] = self.runs & (np.nan_to_num(words.column(letter)) != 0)
        return {name: int(lines.argmax()) + 1 for name, lines in kinds.items() if lines.any()}


def held(values: Array, first: float) -> Array:
    """Each NaN replaced by the value before it."""
    filled = np.r_[first, values]
    return np.asarray(filled[np.maximum.accumulate(np.where(np.isnan(filled), 0, np.arange(len(filled))))][1:])
