"""The base of every tool's input: values as people give them in, a frozen and valid model out."""

import dataclasses
import difflib
import itertools
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from pathlib import Path, PureWindowsPath
from typing import Any, ClassVar, Self

import pydantic

from core.base.inputs.fields import Field, fields_of
from core.base.inputs.numbers import with_unit
from core.base.inputs.quantities import parse_quantity
from core.base.inputs.words import word_meaning
from core.base.running.errors import InputError, Problem

MAX_TEXT_LENGTH = 1000
UNKNOWN_KEY = "unknown key"
_NEAR, _LONGEST_KEY = 0.5, 80
_MOST_PROBLEMS = 50  # of one table; finding the nearest key to each of thousands would take long
_SWITCH_WORDS = {
    "true": True,
    "yes": True,
    "on": True,
    "1": True,
    "false": False,
    "no": False,
    "off": False,
    "0": False,
}


@dataclasses.dataclass(frozen=True)
class Unused:
    """A field or table that has no effect in this design. It is reported only if the user gave it.

    `reason` is a sentence on what would bring it into force, and `edits` do that when `button` is pressed.
    Keys are dotted, from the table that reports it. A typed default of zero asks for nothing, unless `zero_counts`.
    """

    key: str
    reason: str
    button: str = ""
    edits: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    zero_counts: bool = False


class Inputs(pydantic.BaseModel):
    """A frozen table of declared fields. Bad values raise one `InputError` that lists them all."""

    model_config = pydantic.ConfigDict(frozen=True, extra="forbid", defer_build=True)
    ignores_other_columns: ClassVar[bool] = False  # as a row of a table: unknown columns of numbers cannot matter

    def __init__(self, /, **values: Any) -> None:
        super().__init__(**_read_table(type(self), values))
        self.check()

    def check(self) -> None:
        """Override to refuse, with `InputError(key, message)`, values that are impossible together."""

    def unused(self) -> Iterable[Unused]:
        """Override to name the fields that the other values leave idle. Those hidden by `when` need no naming."""
        return ()

    @classmethod
    def parse(cls, values: Mapping[str, Any], folder: Path | None = None) -> Self:
        """Validate a table of a design file. File names in it are taken relative to `folder`."""
        return cls(**_read_table(cls, values, folder))

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return type(self)(**{key: getattr(self, key) for key in self.model_fields_set} | changes)


def unknown_key_message(key: str, known: Iterable[str], *, listing: bool = True) -> str:
    """Name the known key that is near a misspelt one. If none is, `listing` names them all."""
    names = list(known)
    if nearest := difflib.get_close_matches(key[:_LONGEST_KEY], names, n=1, cutoff=_NEAR):
        return f"{UNKNOWN_KEY}; the nearest known one is {nearest[0]}"
    return f"{UNKNOWN_KEY}; the known ones are {', '.join(names)}" if listing else UNKNOWN_KEY


def require_rising(inputs: Inputs, rows: str, key: str, step: float = 0.0) -> None:
    """Refuse a list of rows in which the field `key` does not rise, by at least `step`, from each to the next."""
    values = [getattr(row, key) for row in getattr(inputs, rows)]
    for index, (before, after) in enumerate(itertools.pairwise(values), 1):
        if after <= before or after < before + step:
            least = f"at least {before + step:g}" if step else f"above {before:g}"
            raise InputError(f"{rows}.{index}.{key}", f"must be {least}: the rows must be in rising order")


def is_blank(value: object) -> bool:
    """Whether a value says nothing, as an empty box in the form does."""
    if isinstance(value, list | tuple):
        return bool(value) and all(is_blank(member) for member in value)
    return value is None or (isinstance(value, str) and not value.strip())


def read_value(field: Field, value: Any, folder: Path | None = None) -> Any:
    """Turn what was typed or stored into the field's type, or raise an `InputError` with keys below the field."""
    if field.model is not None:
        return _read_rows(field, value, folder) if field.kind == "rows" else _read_nested(field.model, value, folder)
    if not field.size:
        return _read_single(field, value, folder)
    value = value.tolist() if hasattr(value, "tolist") else value
    if field.shared and not isinstance(value, list | tuple):
        return _read_single(field, value, folder)
    if not isinstance(value, list | tuple) or len(value) != field.size:
        single = "one value, or " if field.shared else ""
        raise InputError("", f"must be {single}a list of {field.size} values, [{', '.join(field.parts)}]")
    members = tuple(None if field.optional and is_blank(m) else _read_single(field, m, folder) for m in value)
    if None in members:
        raise InputError("", f"needs all of {', '.join(field.parts)}, or none of them")
    if field.ordered and list(members) != sorted(members):  # type: ignore[type-var]
        raise InputError("", f"{field.parts[0]} must not be above {field.parts[-1]}")
    return members


def _read_table(model: type[Inputs], values: Mapping[str, Any], folder: Path | None = None) -> dict[str, Any]:
    fields = fields_of(model)
    read: dict[str, Any] = {}
    given, problems = set(), list[Problem]()
    for spelling, value in values.items():
        key = spelling.strip().lower()
        if len(problems) >= _MOST_PROBLEMS:
            raise InputError.of(problems)
        if key not in fields:
            problems.append(Problem(spelling[:_LONGEST_KEY], unknown_key_message(key, fields)))
        elif key in given:
            problems.append(Problem(key, "is given twice"))
        elif not is_blank(value):
            given.add(key)
            try:
                read[key] = read_value(fields[key], value, folder)
            except InputError as error:
                problems += error.under(key).problems
    for key, field in fields.items():
        if field.required and key not in given:
            problems.append(Problem(key, f"is required: {field.limits}" if field.limits else "is required"))
    if problems:
        raise InputError.of(problems)
    return read


def _read_nested(model: type[Inputs], value: Any, folder: Path | None) -> Inputs:
    if isinstance(value, model):
        return value
    if not isinstance(value, Mapping):
        raise InputError("", f"must be a table with the keys {', '.join(fields_of(model))}")
    return model.parse(value, folder)


def _read_rows(field: Field, value: Any, folder: Path | None) -> tuple[Inputs, ...]:
    assert field.model is not None
    if not isinstance(value, list | tuple):
        raise InputError("", f"must be a list of tables, each headed with double brackets: [[….{field.key}]]")
    least, most = field.rows
    if not least <= len(value) <= most:
        raise InputError("", f"must have from {least} to {most} rows, not {len(value)}")
    rows, problems = [], list[Problem]()
    for index, row in enumerate(value):
        try:
            rows.append(_read_nested(field.model, row, folder))
        except InputError as error:
            problems += error.under(str(index)).problems
            if len(problems) >= _MOST_PROBLEMS:
                break
    if problems:
        raise InputError.of(problems)
    return tuple(rows)


def _read_single(field: Field, value: Any, folder: Path | None) -> Any:
    if field.kind in ("number", "whole"):
        return _read_number(field, value)
    if not isinstance(value, str | int | float | Path):
        raise InputError("", "must be a single value, not a list, table or date")
    text = str(value).strip()
    if len(text) > MAX_TEXT_LENGTH or "\0" in text:
        raise InputError("", f"must be plain text of at most {MAX_TEXT_LENGTH} characters")
    if field.kind == "switch":
        if text.lower() not in _SWITCH_WORDS:
            raise InputError("", f"must be true or false, not '{text}'")
        return _SWITCH_WORDS[text.lower()]
    if field.kind == "choice":
        for choice, label in field.choices.items():
            if text.casefold() in (choice.casefold(), label.casefold()):
                return choice
        if meant := word_meaning(text, field.words):
            return meant
        raise InputError("", f"must be one of {', '.join(field.choices)}; not '{text}'")
    return file_path(text, folder) if field.kind == "file" else text


def file_path(text: str, folder: Path | None) -> str:
    """A file's name as typed or copied from a file manager: perhaps in quotes, or with backslashes."""
    name = text.strip()
    if len(name) > 1 and name[0] in "\"'“«" and name[-1] in "\"'”»":
        name = name[1:-1].strip()
    here = folder or Path()
    if "\\" in name and not PureWindowsPath(name).drive and not os.path.lexists(here / name):
        name = name.replace("\\", "/")
    return str(here / name) if name and folder and not PureWindowsPath(name).drive else name


def _read_number(field: Field, value: Any) -> float:
    wanted = f"{'a whole' if field.kind == 'whole' else 'a'} number {field.limits}".strip()
    if is_blank(value):
        raise InputError("", f"is required: {wanted}")
    if isinstance(value, str):
        try:
            value = parse_quantity(value, field)
        except ValueError as error:
            raise InputError("", f"{error}; it must be {wanted}") from None
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError("", f"must be {wanted}")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number) or (field.kind == "whole" and not number.is_integer()):
        raise InputError("", f"must be {wanted}, not {number:.10g}")
    if not field.admits(number):
        raise InputError("", f"must be {field.limits}, not {with_unit(f'{number:.10g}', field.unit)}")
    return int(number) if field.kind == "whole" else number
