"""What each column of a table means. Nothing is guessed: a column in doubt must be settled by the user."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from core.base.formats.columns import Heading, columns_of, read_heading
from core.base.formats.gcode import is_gcode
from core.base.formats.remarks import Remark
from core.base.formats.stated_units import names_another_unit, units_declared
from core.base.formats.table_doubts import column_remarks, mixed_marks, telltale, units_listed
from core.base.formats.table_files import Grid, is_number, is_workbook, read_text
from core.base.formats.table_layout import TextTable, table_in
from core.base.formats.table_reading import NO_UNIT, SKIP, Meaning, Reading, worded
from core.base.formats.workbooks import read_sheets
from core.base.inputs.quantities import names_a_hand, unit_of
from core.base.inputs.units import convert
from core.base.inputs.validation import Inputs, unknown_key_message
from core.base.inputs.words import squeezed
from core.base.running.errors import InputError

__all__ = [
    "SKIP",
    "TITLES",
    "Meaning",
    "Reading",
    "Settled",
    "choose_sheet",
    "find_table",
    "interpret",
    "parse_settled",
    "settled_text",
    "sheets_of",
]

TITLES = "titles"  # skipped like a column, it stands for all the text around the table
Settled = Mapping[str, tuple[str, str]]  # by heading, or by "#3" for the third column: its key or SKIP, and its unit

_MISSPELT = 0.75  # a column's name that is this like a known key is an error, not a remark
_SAMPLE_ROWS = 200
_SETTLED = re.compile(r"(.+?)\s*=\s*([\w.]+)\s*(?:\[(.*)\])?")
_CHOSEN, _EMPTY = "as chosen", "empty"


def find_table(model: type[Inputs], grid: Grid) -> TextTable:
    """The table in a grid, whose heading is found by the names of the model's fields."""
    return table_in(
        grid,
        knows=lambda text: read_heading(model, text) != Heading(),
        needs=lambda text: any(each.field.required for each in read_heading(model, text).columns),
    )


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
    chosen = dict(settled or {})
    skips_titles = TITLES not in names and chosen.pop(TITLES, ("", ""))[0] == SKIP
    for name, (key, its_unit) in chosen.items():
        place = _place(name, names)
        column = next((each for each in columns_of(model) if each.key == key), None)
        if column is None and key != SKIP:
            known = [*(each.key for each in columns_of(model)), SKIP]
            raise InputError("", f"'{name} = {key}': {unknown_key_message(key, known).replace('key', 'meaning', 1)}")
        stated = meanings[place].unit if column and column.field.unit else ""
        meanings[place] = Meaning(names[place], column, its_unit or stated, _CHOSEN)
    lengths = [each for each in meanings if each.column and each.column.field.unit == "mm"]
    remarks = [*([] if skips_titles else _titles(table, meanings)), *_left_out_text(table, meanings)]
    hint = "" if unit or not lengths else _unit_in_text(table, meanings, remarks) or _other_unit(lengths)
    for place, each in enumerate(meanings):
        if each.column and not each.doubt:
            bare = (
                each in lengths
                and not each.unit
                and any(unit_of(row[place]) == "" for row in table.rows[:_SAMPLE_ROWS])
            )
            doubt = _clash(each, meanings) or _wrong_unit(each) or (hint and bare and f"{NO_UNIT}, but {hint}")
            meanings[place] = replace(
                each, doubt=doubt or "", unit=each.unit or (unit if each in lengths else ""), stated=each.unit
            )
    reading = Reading(model, table, meanings, remarks)
    return replace(reading, fault=mixed_marks(table, reading.number_places))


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
        return Meaning(name, reason=_EMPTY)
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
    if doubt := telltale([each.field for each in columns], text, _distinct(table, place)):
        return Meaning(name, doubt=doubt)
    if heading.passed_over:
        return Meaning(name, reason=heading.passed_over)
    keys = [each.field.key for each in columns]
    numbers = any(is_number(cell) or names_a_hand(cell) for cell in cells)
    if not model.ignores_other_columns and (numbers or difflib.get_close_matches(text.lower(), keys, cutoff=_MISSPELT)):
        return Meaning(name, doubt=unknown_key_message(text.lower(), keys, listing=False).replace("key", "heading", 1))
    return Meaning(name, reason="not needed" if numbers else "text")


def _distinct(table: TextTable, place: int) -> list[str]:
    return list(dict.fromkeys(row[place] for row in table.rows if row[place]))


def _titles(table: TextTable, meanings: Sequence[Meaning]) -> list[Remark]:
    """The text around the table, with what stands beside the headings and heads nothing."""
    beside = [
        text
        for text, each in zip(table.heading, meanings, strict=False)
        if not each.column and (each.reason == _EMPTY or units_declared(text))
    ]
    return [*table.remarks, *([Remark(table.heading_line, " ".join(beside))] if beside else [])]


def _left_out_text(table: TextTable, meanings: Sequence[Meaning]) -> list[Remark]:
    unread = [(place, each) for place, each in enumerate(meanings) if not each.column and each.reason != _CHOSEN]
    return [remark for place, each in unread for remark in column_remarks(table, place, each.name)]


def _unit_in_text(table: TextTable, meanings: Sequence[Meaning], remarks: Sequence[Remark]) -> str:
    """A column of units, or a remark, that says that lengths without a unit may not be millimetres."""
    for place, each in enumerate(meanings):
        if not each.column and (units := units_listed(_distinct(table, place)) - {"mm"}):
            return f"the column '{each.name}' seems to hold units ({', '.join(sorted(units))})"
    firsts = {remark.text: remark for remark in reversed(remarks)}
    return next((str(remark) for text, remark in firsts.items() if names_another_unit(text)), "")


def _other_unit(lengths: Sequence[Meaning]) -> str:
    """A column in another unit, beside which lengths without one may not be millimetres."""
    others = (each for each in lengths if each.unit and each.column and not each.column.field.is_module)
    other = next((each for each in others if squeezed(each.unit) not in ("mm", "мм")), None)
    return f"'{other.name}' is in {worded(other.unit)}" if other else ""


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
