"""Input declarations. The form, the file validation and the reference page all come from them."""

import functools
import types
import typing
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

import pydantic
from pydantic_core import PydanticUndefined

from core.base.inputs.numbers import with_unit

Kind = Literal["number", "whole", "switch", "choice", "text", "file", "table", "rows"]


@dataclass(frozen=True)
class TableFile:
    """The table that a file may hold: the `Inputs` of a row, and the keys beside the file that say how to read it."""

    row: Any
    sheet: str
    columns: str
    unit: str = ""


@dataclass(frozen=True)
class Declaration:
    """What is said of a field besides its type and default. See `declare`."""

    label: str
    symbol: str = ""
    unit: str = ""
    help: str = ""
    group: str = ""
    ge: float | None = None
    gt: float | None = None
    le: float | None = None
    lt: float | None = None
    parts: tuple[str, ...] = ()
    ordered: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)
    blank: str = ""
    when: tuple[str, tuple[object, ...]] | None = None
    file: str = ""
    rows: tuple[int, int] = (0, 200)
    start: Mapping[str, object] = field(default_factory=dict)
    _: KW_ONLY
    names: tuple[str, ...] = ()
    pattern: str = ""
    doubtful: tuple[str, ...] = ()
    words: Mapping[str, Sequence[str]] = field(default_factory=dict)
    handed: bool = False
    holds: TableFile | None = None


def declare(label: str, *, default: Any = PydanticUndefined, **details: Any) -> Any:
    """Declare one field of an `Inputs` model. Without `default` it is required.

    label, symbol, unit, help: shown in the form, the report and the reference. An angle's unit is "°".
        In a symbol, what follows an underscore is a subscript.
    group: the form's heading; a field without one stays under the heading of the field before it.
    ge, gt, le, lt: the range. Every number needs a lower and an upper limit.
    parts: the names of a tuple's members, such as ("min", "max"); `ordered` demands that they do not fall.
    choices: labels for the values of a `Literal`.
    blank: what an empty optional field means, such as "automatic".
    when: (key, values): the field is shown only while that field of the same table has one of the values.
    file: makes a `str` a file name, with a filter such as "Parts (*.stl *.csv)". It arrives resolved
        against the design file's folder.
    rows: the least and most rows of a `tuple[SomeInputs, ...]`.
    start: the values that an optional table, or a new row, starts with in the form.
    names: further headings under which the field stands in people's tables.
    pattern: a regular expression for yet more, which has spaces where the heading has underscores.
    doubtful: headings that may mean this field or something else, and so must be settled by the user.
    words: further words for each value of a `Literal`.
    handed: the number takes "L" or "RH" for its sign, negative for a left hand.
    holds: the table in a `file`, for the preview of its columns.
    """
    info = pydantic.Field(default=default, title=label)
    info.metadata.append(Declaration(label, **details))
    return info


def declare_sheet() -> Any:
    """The key beside a table's file that names its sheet."""
    return declare("Sheet", default="", blank="the only one", help="Of a workbook in which several hold such a table.")


def declare_columns(example: str) -> Any:
    """The key beside a table's file that settles the meaning and the unit of its columns."""
    help = f"What columns mean, by heading or as #3, where the heading does not say: {example}"
    return declare("Columns", default="", blank="by their headings", help=help)


@dataclass(frozen=True)
class Field(Declaration):
    """A declaration together with what its annotation says."""

    key: str = ""
    kind: Kind = "number"
    size: int = 0  # members of a fixed tuple; 0 for a single value
    optional: bool = False  # may be None
    required: bool = False
    default: Any = None
    model: Any = None  # the `Inputs` class of a table, or of each row
    shared: bool = False  # a single value may stand for all members, and then stays a single value

    @property
    def is_module(self) -> bool:
        """Whether it is a gear's module, which may be typed as a diametral pitch."""
        return self.key.endswith("module_mm")

    @property
    def limits(self) -> str:
        """The range in words, such as "above 0 and at most 50 mm"."""
        if self.ge is not None and self.le is not None:
            return with_unit(f"from {self.ge:.10g} to {self.le:.10g}", self.unit)
        bounds = {"at least": self.ge, "above": self.gt, "at most": self.le, "below": self.lt}
        words = " and ".join(f"{word} {limit:.10g}" for word, limit in bounds.items() if limit is not None)
        return with_unit(words, self.unit) if words else ""

    def admits(self, value: float) -> bool:
        """Whether a number lies in the range."""
        return (
            (self.ge is None or value >= self.ge)
            and (self.gt is None or value > self.gt)
            and (self.le is None or value <= self.le)
            and (self.lt is None or value < self.lt)
        )


@functools.cache
def fields_of(model: type[pydantic.BaseModel]) -> dict[str, Field]:
    """The fields of an input model, in the order declared."""
    found, group = {}, ""
    for key, info in model.model_fields.items():
        declared = next(item for item in info.metadata if isinstance(item, Declaration))
        group = declared.group or group
        details: dict[str, Any] = vars(declared) | {"key": key, "group": group, "required": info.is_required()}
        default = None if info.is_required() else info.default
        found[key] = Field(**(details | _read_annotation(info.annotation, declared)), default=default)
    return found


def _read_annotation(annotation: Any, declared: Declaration) -> dict[str, Any]:
    origin, members = typing.get_origin(annotation), typing.get_args(annotation)
    if origin in (types.UnionType, typing.Union):
        *single, last = (member for member in members if member is not type(None))
        return _read_annotation(last, declared) | {"optional": type(None) in members, "shared": bool(single)}
    if origin is tuple and members[-1] is Ellipsis:
        if not issubclass(members[0], pydantic.BaseModel):
            raise TypeError(f"{declared.label}: a list of any length must hold Inputs rows")
        return {"kind": "rows", "model": members[0]}
    if origin is tuple:
        parts = declared.parts or tuple(str(index + 1) for index in range(len(members)))
        return _read_annotation(members[0], declared) | {"size": len(members), "parts": parts}
    if origin is Literal:
        return {"kind": "choice", "choices": {value: declared.choices.get(value, value) for value in members}}
    if issubclass(annotation, pydantic.BaseModel):
        return {"kind": "table", "model": annotation}
    return {
        "kind": {float: "number", int: "whole", bool: "switch", str: "file" if declared.file else "text"}[annotation]
    }
