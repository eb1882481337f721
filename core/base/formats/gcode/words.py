"""A program's words, each a letter and a number."""

import itertools
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.running.errors import InputError

Array = NDArray[Any]

_COMMENT = re.compile(rb";[^\n]*|\([^)\n]*\)?|\*\d+")
_IN_BRACKETS = re.compile(rb"\([^)\n]*\)?")
_BLOCK_AFTER_SEMICOLON = re.compile(rb";(?=[^;\n]*[GXYZ])(?:[A-Z][+-]?[\d.]++)++(?=;|$)", re.MULTILINE)
_OPTIONAL = re.compile(rb"\n(?:N\d+)?/")
# A printer's messages and names of files. On a mill, M23 and the like are switches, which words may follow.
_TEXT = re.compile(
    rb"M(?:11[578]|862|486|(?:2[38]|3[23])(?!(?:[ \t]*[A-Z][+-]?[\d.]+)++[ \t]*$))(?!\d)[^\n]*|\"[^\"\n]*\"",
    re.MULTILINE,
)
_NAMED = re.compile(rb"(?:N\d+)?([A-Z]{2}[A-Z_\d]*|\$)")
_AXES_ALONE = re.compile(rb"(?:N\d+)?[XYZEW]+$")
_HARMLESS = (b"SET_", b"EXCLUDE_OBJECT", b"MSG", b"TIMELAPSE")  # of a printer's named commands
_LINES_AT_ONCE = 5000  # more would spend their time on getting memory
_NUMBER_CHARACTERS = b"0123456789.+-\n"
_LETTERS = bytes(range(ord("A"), ord("Z") + 1))
_BLANKED = bytes.maketrans(_LETTERS, b" " * len(_LETTERS))


class Words:
    """`letters`, `values` and `lines` (from 0) have an entry for each word.

    `named` is what was not read as words, by its first line. `optional` are the lines marked to be skipped at will.
    """

    def __init__(self, text: str) -> None:
        written = text.encode("ascii", "replace").upper()
        code = _TEXT.sub(b"", _COMMENT.sub(b"", written)).translate(None, b" \t%") + b"\n"
        self.optional = _optional_lines(code)
        self.named = _moves_in_comments(written)
        code = self._without_macros(code.replace(b"/", b"").replace(b"CR=", b"R"))  # Siemens's word for a radius
        if strange := code.translate(None, _NUMBER_CHARACTERS + _LETTERS)[:1]:
            kinds = "; variables, expressions and words with = are not followed" if strange in b"#[]=" else ""
            line = code.count(b"\n", 0, code.index(strange)) + 1
            raise InputError("", f"line {line}: '{strange.decode()}' cannot be read as G-code{kinds}")
        characters = np.frombuffer(code, np.uint8)
        ends, places = np.flatnonzero(characters == ord("\n")), np.flatnonzero(characters >= ord("A"))
        following = characters[places + 1]
        places = places[(following < ord("A")) & (following != ord("\n"))]  # as in G28 X, a letter may stand alone
        self.count, self.letters, self.lines = len(ends), characters[places], np.searchsorted(ends, places)
        try:
            self.values = _numbers(code, ends)
        except ValueError:
            self.values = np.zeros(0)
        if len(self.values) != len(places):
            sound = re.compile(rb"(?:[A-Z](?:[+-]?(?:\d++\.?\d*+|\.\d++))?)*+")
            line = next(n for n, block in enumerate(code.split(b"\n"), 1) if not sound.fullmatch(block))
            raise InputError("", f"line {line} is not letters each followed by a number")

    def column(self, letter: str) -> Array:
        """Each line's value of a letter, or NaN."""
        found, chosen = np.full(self.count, np.nan), self.letters == ord(letter)
        found[self.lines[chosen]] = self.values[chosen]
        return found

    def codes(self, letter: str) -> tuple[Array, Array]:
        """Every value of a letter, which may stand in a line more than once, and its line."""
        chosen = self.letters == ord(letter)
        return self.values[chosen], self.lines[chosen]

    def marked(self, lines: Array) -> Array:
        """For each line, whether it is one of these."""
        found = np.zeros(self.count, bool)
        found[lines] = True
        return found

    def having(self, letters: str) -> Array:
        """For each line, whether it has a word with one of these letters."""
        return self.marked(self.lines[np.isin(self.letters, list(letters.encode()))])

    def opening(self, letter: str) -> Array:
        """Each line's value of a letter if the line begins with that, after its number, or NaN."""
        words = np.flatnonzero(self.letters != ord("N"))
        first = words[np.diff(self.lines[words], prepend=-1) > 0]
        found, chosen = np.full(self.count, np.nan), first[self.letters[first] == ord(letter)]
        found[self.lines[chosen]] = self.values[chosen]
        return found

    def _without_macros(self, code: bytes) -> bytes:
        characters = np.frombuffer(b"\n" + code + b"\n", np.uint8)
        is_letter = characters >= ord("A")
        suspects = np.flatnonzero((is_letter[:-1] & is_letter[1:]) | (characters[:-1] == ord("$")))
        if not len(suspects):
            return code
        blocks = code.split(b"\n")
        for line in np.unique(np.searchsorted(np.flatnonzero(characters == ord("\n")), suspects) - 1).tolist():
            if (match := _NAMED.match(blocks[line])) and not _AXES_ALONE.match(blocks[line]):
                if not match[1].startswith(_HARMLESS):
                    self.named.setdefault(match[1].decode()[:20], line + 1)
                blocks[line] = b""
        return b"\n".join(blocks)


def _numbers(code: bytes, line_ends: Array) -> Array:
    cuts = [0, *line_ends[_LINES_AT_ONCE::_LINES_AT_ONCE].tolist(), len(code)]
    pieces = (code[start:stop].translate(_BLANKED).split() for start, stop in itertools.pairwise(cuts))
    return np.concatenate([np.fromiter(map(float, piece), float, len(piece)) for piece in pieces])


def _optional_lines(code: bytes) -> Array:
    if b"/" not in code:
        return np.zeros(0, int)
    ends = np.flatnonzero(np.frombuffer(code, np.uint8) == ord("\n"))
    return np.searchsorted(ends, [match.start() for match in _OPTIONAL.finditer(b"\n" + code)])


def _moves_in_comments(written: bytes) -> dict[str, int]:
    """Some controls end a block with a semicolon. A line that begins with one is a comment on any."""
    code = _IN_BRACKETS.sub(b"", written).translate(None, b" \t") if b";" in written else b""
    for match in _BLOCK_AFTER_SEMICOLON.finditer(code):
        if not code.startswith(b";", code.rfind(b"\n", 0, match.start()) + 1):
            return {f"'{match[0].decode()[:20]}' (taken for a comment)": code.count(b"\n", 0, match.start()) + 1}
    return {}
