"""A program's words, each a letter and a number."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.running.errors import InputError

Array = NDArray[Any]

_COMMENT = re.compile(rb";[^\n]*|\([^)\n]*\)?|\*\d+")
_TEXT = re.compile(rb"M(?:11[578]|862|486|2[38]|3[23])(?!\d)[^\n]*|\"[^\"\n]*\"")  # messages, and names of files
_NAMED = re.compile(rb"(?:N\d+)?([A-Z]{2}[A-Z_\d]*|\$)")
_AXES_ALONE = re.compile(rb"(?:N\d+)?[XYZEW]+$")
_HARMLESS = (b"SET_", b"EXCLUDE_OBJECT", b"MSG", b"TIMELAPSE")  # of a printer's named commands
_NUMBER_CHARACTERS = b"0123456789.+-\n"
_LETTERS = bytes(range(ord("A"), ord("Z") + 1))
_BLANKED = bytes.maketrans(_LETTERS, b" " * len(_LETTERS))


class Words:
    """`letters`, `values` and `lines` (from 0) have an entry for each word. `named` are macros, by their first line."""

    def __init__(self, text: str) -> None:
        code = _COMMENT.sub(b"", text.encode("ascii", "replace").upper())
        code = _TEXT.sub(b"", code).translate(None, b" \t%/") + b"\n"
        self.named: dict[str, int] = {}
        code = self._without_macros(code)
        if strange := code.translate(None, _NUMBER_CHARACTERS + _LETTERS)[:1]:
            kind = "a variable or an expression" if strange in b"#[]=" else f"'{strange.decode()}'"
            line = code.count(b"\n", 0, code.index(strange)) + 1
            raise InputError("", f"line {line}: {kind} cannot be read as G-code")
        characters = np.frombuffer(code, np.uint8)
        ends, places = np.flatnonzero(characters == ord("\n")), np.flatnonzero(characters >= ord("A"))
        following = characters[places + 1]
        places = places[(following < ord("A")) & (following != ord("\n"))]  # as in G28 X, a letter may stand alone
        self.count, self.letters, self.lines = len(ends), characters[places], np.searchsorted(ends, places)
        try:
            self.values = np.array(list(map(float, code.translate(_BLANKED).split())))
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
