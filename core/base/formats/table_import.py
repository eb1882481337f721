"""What each column of a table means. Nothing is guessed: a column in doubt must be settled by the user."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from core.base.formats.columns import Column, Heading, columns_of, read_heading
from core.base.formats.gcode import is_gcode
from core.base.formats.table_files import Grid, is_number, is_workbook, read_text
from core.base.formats.table_layout import TextTable, table_in
from core.base.formats.workbooks import read_sheets
from core.base.inputs.fields import Field
from core.base.inputs.quantities import names_a_hand, unit_of
from core.base.inputs.units import convert, is_unit, same_unit
from core.base.inputs.validation import Inputs, unknown_key_message
from core.base.inputs.words import squeezed, word_meaning
from core.base.running.errors import InputError

SKIP = "skip"
Settled = Mapping[str, tuple[str, str]]  # by heading, or by "#3" for the third column: its key or SKIP, and its unit

_MISSPELT = 0.75  # a column's name that is this like a known key is an error, not a remark
_SAMPLE_ROWS = 200
_SETTLED = re.compile(r"(.+?)\s*=\s*([\w.]+)\s*(?:\[(.*)\])?")
_UNITS_IN_A_TITLE = re.compile(
    r"\b(inch(?:es)?|zoll|дюйм\w*)\b|\b(?:units?|einheit(?:en)?|единицы|ед\. ?изм\.?|in|в)\b[\s:=]*\b"
    r"(in|ft|c?m|[cс]?м|(?:centi)?met(?:er|re)s?|метрах|сантиметрах)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Meaning:
    """How one column is read. Without a `column` it is left out, for the `reason`; a `doubt` forbids reading at all."""

    name: str
    column: Column | None = None
    unit: str = ""
    reason: str = ""
    doubt: str = ""
    stated: str = ""  # the unit, if it is this column's own and not that of the whole file


@dataclass(frozen=True)
class Reading:
    """A table, and the meaning of each of its columns."""

    model: type[Inputs]
    table: TextTable
    meanings: Sequence[Meaning]

    @property
    def doubts(self) -> list[str]:
        """What must be settled before the rows can be had."""
        found = [f"column '{each.name}': {each.doubt}" for each in self.meanings if each.doubt]
        taken = {each.column.field.key for each in self.meanings if each.column}
        missing = [each.label for each in columns_of(self.model) if each.field.required and each.field.key not in taken]
        return found or [f"no column is known to hold '{label}'" for label in missing]

    def require_settled(self, key: str = "") -> None:
        """Raise an `InputError` with an empty key if there is a doubt. `key` is where a design settles it."""
        if doubts := self.doubts:
            name = next((each.name for each in self.meanings if each.doubt), self.meanings[0].name)
            known = ", ".join([*(each.key for each in columns_of(self.model)), SKIP])
            how = f'. Settle it with Columns…, or write {key} = "{name} = MEANING [UNIT]" with one of {known}'
            raise InputError("", "; ".join(doubts[:3]) + (how if key else ""))

    def rows(self) -> list[dict[str, Any]]:
        """The rows by field key, as text. A cell without a unit of its own gets its column's."""
        rows: list[dict[str, Any]] = [{} for _ in self.table.rows]
        for row, cells in zip(rows, self.table.rows, strict=True):
            for meaning, cell in zip(self.meanings, cells, strict=True):
                if meaning.column:
                    meaning.column.put(row, _value(cell, meaning.column.field, meaning.unit))
        return rows

    def account(self) -> str:
        """How the table was read, and what was left out."""
        table = self.table
        read = [
            f"'{each.name}' as {each.column.label}"
            + (f" in {_worded(unit)}" if (unit := each.unit or each.column.field.unit) else "")
            for each in self.meanings
            if each.column
        ]
        left = [f"'{each.name}' ({each.reason})" for each in self.meanings if not each.column]
        if table.passed_over:
            lines = ", ".join(map(str, table.passed_over[:5])) + ("…" if table.passed_over[5:] else "")
            left.append(f"the comments or totals on lines {lines}")
        how = f"{table.source}, from line {table.lines[0]}" + ("" if table.heading else ", with no heading")
        return f"{how}: {'; '.join(read)}." + (f" Left out: {', '.join(left)}." if left else "")


def find_table(model: type[Inputs], grid: Grid) -> TextTable:
    """The table in a grid, whose heading is found by the names of the model's fields."""
    return table_in(grid, lambda text: read_heading(model, text) != Heading())


def sheets_of(path: Path | str, most_lines: int | None = None) -> dict[str, Grid]:
    """A workbook's sheets, or the one nameless sheet of a text file. G-code has none."""
    if is_workbook(path):
        return read_sheets(path)
    text = read_text(path)
    return {} if is_gcode("\n".join(text.lines[:_SAMPLE_ROWS])) else {"": text.grid(most_lines)}


def choose_sheet(model: type[Inputs], sheets: Mapping[str, Grid], wanted: str, key: str) -> str:
    """The sheet that was named, or else the only one with such a table. `key` is where a design names it."""
    names = ", ".join(f"'{name}'" for name in sheets)
    if not sheets:
        raise InputError("", "the file holds no table")
    if wanted and "" not in sheets:
        if found := [name for name in sheets if name.strip().casefold() == wanted.casefold()]:
            return found[0]
        raise InputError("", f"there is no sheet '{wanted}'; {key} must be one of {names}")
    likely = list(sheets) if len(sheets) == 1 else [name for name in sheets if _may_hold(model, sheets[name])]
    if len(likely) != 1:
        raise InputError("", f"choose a sheet with Columns…, or write {key} = one of {names}")
    return likely[0]


def interpret(model: type[Inputs], table: TextTable, settled: Settled | None = None, *, unit: str = "") -> Reading:
    """Give each column its meaning. `unit` is that of the lengths, if the user has said so for the whole file."""
    names = _names(table)
    meanings = [_proposed(model, table, place, name) for place, name in enumerate(names)]
    for name, (key, its_unit) in (settled or {}).items():
        place = _place(name, names)
        column = next((each for each in columns_of(model) if each.key == key), None)
        if column is None and key != SKIP:
            known = [*(each.key for each in columns_of(model)), SKIP]
            raise InputError("", f"'{name} = {key}': {unknown_key_message(key, known).replace('key', 'meaning', 1)}")
        stated = meanings[place].unit if column and column.field.unit else ""
        meanings[place] = Meaning(names[place], column, its_unit or stated, "as chosen")
    lengths = [each for each in meanings if each.column and each.column.field.unit == "mm"]
    hint = "" if unit else _other_unit(table, lengths)
    for place, each in enumerate(meanings):
        if each.column and not each.doubt:
            bare = (
                each in lengths
                and not each.unit
                and any(unit_of(row[place]) == "" for row in table.rows[:_SAMPLE_ROWS])
            )
            doubt = _clash(each, meanings) or _wrong_unit(each) or (hint and bare and f"has no unit, but {hint}")
            meanings[place] = replace(
                each, doubt=doubt or "", unit=each.unit or (unit if each in lengths else ""), stated=each.unit
            )
    return Reading(model, table, meanings)


def parse_settled(text: str) -> dict[str, tuple[str, str]]:
    """Read `Dp = pitch_diameter_mm [in]; #4 = skip`. Raises an `InputError` with an empty key."""
    found = {}
    for part in filter(None, map(str.strip, text.split(";"))):
        if not (match := _SETTLED.fullmatch(part)):
            raise InputError("", f"'{part}' must read HEADING = MEANING, or HEADING = MEANING [UNIT]")
        found[match[1]] = (match[2].lower(), (match[3] or "").strip())
    return found


def settled_text(settled: Settled) -> str:
    """The text that `parse_settled` reads."""
    return "; ".join(f"{name} = {key}" + (f" [{unit}]" if unit else "") for name, (key, unit) in settled.items())


def _may_hold(model: type[Inputs], grid: Grid) -> bool:
    try:
        table = find_table(model, Grid(grid.rows[:_SAMPLE_ROWS], ""))
    except InputError:
        return False
    return any(read_heading(model, name).columns for name in table.heading) or all(map(is_number, table.rows[0]))


def _names(table: TextTable) -> list[str]:
    """Each column's heading, or its number where that could not stand in a design."""
    texts = [" ".join(name.split()) for name in table.heading] or [""] * len(table.rows[0])
    usable = [bool(text) and texts.count(text) == 1 and not re.search(r"[;=]|^#\d", text) for text in texts]
    return [text if use else f"#{place}" for place, (text, use) in enumerate(zip(texts, usable, strict=True), 1)]


def _place(name: str, names: list[str]) -> int:
    if re.fullmatch(r"#\d{1,3}", name) and 1 <= int(name[1:]) <= len(names):
        return int(name[1:]) - 1
    alike = [each for each in names if each == name] or [each for each in names if squeezed(each) == squeezed(name)]
    if len(alike) != 1:
        raise InputError("", f"a meaning is given for '{name}', but the columns are {', '.join(names)}")
    return names.index(alike[0])


def _proposed(model: type[Inputs], table: TextTable, place: int, name: str) -> Meaning:
    columns = columns_of(model)
    if not table.heading:
        if (count := len(table.rows[0])) > len(columns):
            return Meaning(name, doubt=f"the table has {count} columns and no heading, and {len(columns)} are known")
        return Meaning(name, columns[place])
    text, cells = table.heading[place], [row[place] for row in table.rows if row[place]][:_SAMPLE_ROWS]
    heading = read_heading(model, text)
    if len(heading.columns) == 1:
        return Meaning(name, heading.columns[0], heading.unit)
    if not cells:
        return Meaning(name, reason="empty")
    if heading.columns:
        options = [f"'{each.label}'" for each in dict.fromkeys(heading.columns)]
        return Meaning(name, unit=heading.unit, doubt=f"may be {' or '.join(options)}, or something else")
    if (
        not text
        and not any(table.heading[:place])
        and cells == [str(int(cells[0] != "0") + n) for n in range(len(cells))]
    ):
        return Meaning(name, reason="numbering")
    if not text:
        return Meaning(name, doubt="has cells but no heading; with decimal commas, separate cells by semicolons")
    if telltale := _telltale(columns, cells):
        return Meaning(name, doubt=telltale)
    if heading.passed_over:
        return Meaning(name, reason=heading.passed_over)
    keys = [each.field.key for each in columns]
    numbers = any(is_number(cell) or names_a_hand(cell) for cell in cells)
    if not model.ignores_other_columns and (numbers or difflib.get_close_matches(text.lower(), keys, cutoff=_MISSPELT)):
        return Meaning(name, doubt=unknown_key_message(text.lower(), keys, listing=False).replace("key", "heading", 1))
    return Meaning(name, reason="not needed" if numbers else "text")


def _telltale(columns: Sequence[Column], cells: Sequence[str]) -> str:
    """Why a column that would be left out may matter: it holds a unit, or a word of one of the fields."""
    if all(is_unit(cell) for cell in cells) and {cell.lower() for cell in cells} & {"in", "inch", "m", "cm", "ft"}:
        return "seems to hold units; give each column's unit, and skip this one"
    for field in (each.field for each in columns if each.field.words):
        telling = {key: words for key, words in field.words.items() if key != field.default}
        for cell in cells:
            words = [cell, *(word for word in re.findall(r"[^\W\d_]+", cell) if len(word) > 3 or word in ("LH", "RH"))]
            if word := next((word for word in words if word_meaning(word, telling)), None):
                return f"has the word '{word}', so it may hold '{field.label}'"
    return ""


def _other_unit(table: TextTable, lengths: Sequence[Meaning]) -> str:
    """A sign that lengths without a unit are not millimetres."""
    for title in table.titles:
        if match := _UNITS_IN_A_TITLE.search(title):
            return f"the title says '{match[1] or match[2]}'"
    others = (each for each in lengths if each.unit and each.column and not each.column.field.is_module)
    other = next((each for each in others if squeezed(each.unit) not in ("mm", "мм")), None)
    return f"'{other.name}' is in {_worded(other.unit)}" if other else ""


def _worded(unit: str) -> str:
    return {"in": "inches", '"': "inches", "°": "degrees"}.get(unit, unit)


def _clash(meaning: Meaning, meanings: Sequence[Meaning]) -> str:
    same = [each for each in meanings if each.column is meaning.column]
    return f"'{meaning.column.label}' is given twice" if meaning.column and same[0] is not meaning else ""


def _wrong_unit(meaning: Meaning) -> str:
    assert meaning.column is not None
    field = meaning.column.field
    if not meaning.unit or field.kind not in ("number", "whole") or (field.is_module and meaning.unit.upper() == "DP"):
        return ""
    try:
        convert(1, meaning.unit, field.unit)
    except ValueError as error:
        return str(error)
    return ""


def _value(cell: str, field: Field, unit: str) -> str:
    if cell in ("-", "–", "—") and not field.required:
        return ""
    if field.kind == "choice":
        return word_meaning(cell, field.words) or cell
    if field.kind not in ("number", "whole") or not unit or same_unit(unit, field.unit):
        return cell
    if field.handed and names_a_hand(cell) and "°" not in cell:
        return re.sub(r"([\d.,]*\d)", rf"\1 {unit} ", cell, count=1)
    return f"{cell} {unit}" if unit_of(cell) == "" else cell
