"""The cells of a table, from pasted text, a CSV file or a workbook, before anything is known of their meaning."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from core.base.formats.files import decode, read_bytes
from core.base.inputs.quantities import unit_of
from core.base.running.errors import InputError

MAX_TABLE_BYTES = 100 * 2**20  # a path of a million moves, with further columns
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".tab", ".dat", ".xyz", ".prn", ".asc", ".pts")
_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", " ": "spaces", "|": "bars"}
_SAMPLE_LINES = 200
_FOREIGN = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")  # zip, Office 97 and PDF files begin so


@dataclass(frozen=True)
class Grid:
    """Rows of text with their line numbers, and in `source` how they were split. Empty rows are left out."""

    rows: Sequence[tuple[int, list[str]]]
    source: str
    whole: bool = True  # false if only the first lines were split
    title: str = ""  # of a sheet


class SplitText:
    """Text whose separator has been found. The lines are split into cells only as far as they are wanted."""

    def __init__(self, text: str) -> None:
        self.lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        declared = re.fullmatch(r'"?sep=(.)"?', self.lines[0].strip(" "), re.IGNORECASE)
        if declared:
            self.lines[0] = ""
        self.separator = declared[1] if declared else _separator(self.lines)

    def grid(self, most_lines: int | None = None) -> Grid:
        """The cells of the first lines, or of all."""
        whole = most_lines is None or not any(line.strip(self.separator + " ") for line in self.lines[most_lines:])
        return Grid(
            list(self._rows(self.lines[:most_lines])),
            f"cells between {_SEPARATORS.get(self.separator, 'marks')}",
            whole,
        )

    def sample(self, most_lines: int) -> Grid:
        """The cells of the first lines, and of each later one that is the first to differ in more than its digits."""
        wordings = "\n".join(self.lines).encode(errors="replace").translate(None, b"0123456789+-").split(b"\n")
        firsts = dict(zip(reversed(wordings), range(len(wordings) - 1, -1, -1), strict=True))
        chosen = sorted({*range(min(most_lines, len(self.lines))), *firsts.values()})
        rows = [(chosen[line - 1] + 1, cells) for line, cells in self._rows([self.lines[index] for index in chosen])]
        return replace(self.grid(0), rows=rows, whole=len(chosen) == len(self.lines))

    def _rows(self, lines: Sequence[str]) -> Iterator[tuple[int, list[str]]]:
        # A quote in a comment must not swallow the lines below it.
        plain = (line.replace('"', "″") if line.lstrip().startswith("#") else line for line in lines)
        reader = csv.reader((line.strip(" ") + "\n" for line in plain), delimiter=self.separator, skipinitialspace=True)
        try:
            for row in reader:
                if any(cells := [cell.strip() for cell in row]):
                    yield reader.line_num, cells
        except (csv.Error, ValueError) as error:
            raise InputError("", f"line {reader.line_num} is not a row of a table: {error}") from None


def is_workbook(path: Path | str) -> bool:
    """Whether a file's name says that it is one."""
    return Path(path).suffix.lower() in WORKBOOK_SUFFIXES


def read_text(path: Path | str) -> SplitText:
    """A text file in any common encoding. Raises an `InputError` with an empty key."""
    content = read_bytes(path, MAX_TABLE_BYTES)
    if content.startswith(_FOREIGN):
        known = "text (.csv, .tsv, .txt) and Excel workbooks (.xlsx)"
        raise InputError("", f"{Path(path).name} is not a table that can be read; the known formats are {known}")
    return SplitText(decode(content))


def is_number(text: str) -> bool:
    """Whether a cell is a number, with or without a unit."""
    return unit_of(text) is not None


def _separator(lines: Sequence[str]) -> str:
    """The first of tab, semicolon, bar, comma and space that most rows with numbers contain."""
    with_digits = [line for line in lines[:_SAMPLE_LINES] if re.search(r"\d", line)]
    data = [line for line in with_digits if not line.lstrip().startswith("#")] or with_digits
    sample = [re.sub(r'(?<![\d\'])"[^"]*"', "0", line.strip(" ")[:2000]) for line in data]
    above = lines[: lines.index(data[-1])] if data else []
    heading = [line for line in above if line.strip() and not re.search(r"\d", line)][-1:]
    for separator in "\t;|":
        in_heading = any(separator in line for line in heading)
        has_other = any(mark in line for line in heading for mark in "\t;|," if mark != separator)
        holding = 2 * sum(separator in line for line in sample)
        if holding > len(sample) or (holding == len(sample) > 0 and (in_heading or not has_other)):
            return separator
    spaced = sum(
        len(words := line.split()) > 1 and all(is_number(w) and not re.search(r",(?!\d)", w) for w in words)
        for line in sample
    )
    return " " if 2 * spaced > len(sample) else ","
