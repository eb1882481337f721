"""An input as a flat list of its values, for the report, the comparison and the sweep."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from core.base.inputs.fields import Field, fields_of
from core.base.inputs.inch_units import conversion_of
from core.base.inputs.numbers import exact_text
from core.base.inputs.validation import Inputs


@dataclass(frozen=True)
class Entry:
    """One value of an input, under its dotted key.

    `defaults_above` are the default tables and tuples that it lies in: they must be written out before it is edited.
    """

    key: str
    label: str
    group: str
    field: Field
    value: Any
    is_default: bool
    defaults_above: Mapping[str, Any]

    @property
    def text(self) -> str:
        """The value for reading."""
        return value_text(self.field, self.value)

    def in_units(self, *, inches: bool) -> "Entry":
        """For showing, in inch units if they are wanted."""
        conversion = conversion_of(self.field.unit, self.key, inches=inches)
        if conversion.unit == self.field.unit:
            return self
        return replace(
            self, field=replace(self.field, unit=conversion.unit), value=to_digits(conversion.shown(self.value))
        )

    def members(self) -> list["Entry"]:
        """The entry itself, or one for each member of a tuple."""
        if not self.field.size:
            return [self]
        above = {**self.defaults_above, self.key: self.value}
        return [
            replace(self, key=f"{self.key}.{index}", label=f"{self.label} ({part})", value=member, defaults_above=above)
            for index, (part, member) in enumerate(zip(self.field.parts, self.value or (), strict=False))
        ]


def value_text(field: Field, value: Any) -> str:
    """A field's value for reading, without its unit."""
    if value is None or value == "":
        return field.blank or "–"
    if isinstance(value, tuple):
        return "; ".join(value_text(field, member) for member in value)
    if field.kind == "switch":
        return "yes" if value else "no"
    if field.kind in ("number", "whole"):
        return exact_text(value)
    return Path(value).name if field.kind == "file" else field.choices.get(value, value)


def to_digits(value: Any, digits: int = 6) -> Any:
    """A computed number, or a list of them as a tuple, without more digits than anyone would type."""
    if isinstance(value, list | tuple):
        return tuple(to_digits(member, digits) for member in value)
    return float(f"{value:.{digits}g}") if isinstance(value, float) else value


def general_key(key: str) -> str:
    """A dotted key without its row numbers."""
    return ".".join(step for step in key.split(".") if not step.isdigit())


def fields_along(model: type[Inputs], key: str) -> list[Field]:
    """The fields that a dotted key passes through, outermost first; none if it names no field."""
    found: list[Field] = []
    for step in general_key(key).split("."):
        inner = found[-1].model if found else model
        if inner is None or step not in fields_of(inner):
            return []
        found.append(fields_of(inner)[step])
    return found


def place_of(model: type[Inputs], key: str) -> str:
    """A dotted key in the form's words, such as "Gears, row 2, Teeth"; empty if it names no field."""
    row = next((f", row {int(step) + 1}" for step in key.split(".") if step.isdigit()), "")
    return ", ".join(field.label + (row if field.kind == "rows" else "") for field in fields_along(model, key))


def applies(declared: Field, values: Mapping[str, Any]) -> bool:
    """Whether a field is in use, given the other values of its table."""
    return declared.when is None or values.get(declared.when[0]) in declared.when[1]


def input_entries(inputs: Inputs) -> list[Entry]:
    """Every value in use, in the order declared."""
    return list(_entries(inputs, "", "", False, {}))


def _entries(inputs: Inputs, path: str, heading: str, defaulted: bool, above: Mapping[str, Any]) -> Iterator[Entry]:
    for key, declared in fields_of(type(inputs)).items():
        if not applies(declared, vars(inputs)):
            continue
        value, is_default = getattr(inputs, key), defaulted or key not in inputs.model_fields_set
        inside = {**above, path + key: value} if is_default else above
        if declared.kind == "rows":
            for index, row in enumerate(value or ()):
                yield from _entries(
                    row, f"{path}{key}.{index}.", f"{declared.label}, row {index + 1}", is_default, inside
                )
        elif declared.kind != "table":
            field = replace(declared, size=0) if declared.shared and not isinstance(value, tuple) else declared
            yield Entry(path + key, declared.label, heading or declared.group, field, value, is_default, above)
        elif value is not None:
            yield from _entries(value, f"{path}{key}.", declared.label, is_default, inside)
