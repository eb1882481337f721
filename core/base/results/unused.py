"""Values that the user gave and that have no effect. Each gets a warning naming what would bring it into force."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from core.base.inputs.fields import Field, fields_of
from core.base.inputs.listing import applies, value_text
from core.base.inputs.numbers import with_unit
from core.base.inputs.validation import Inputs, Unused
from core.base.results.result import Check, Fix

KEY_PREFIX = "unused."
_REMOVE = "Remove it"


def unused_checks(inputs: Inputs, found_by_model: Sequence[Unused] = ()) -> list[Check]:
    """A warning for each idle value that was given. One inside a table that is idle as a whole is not named again."""
    checks: dict[str, Check] = {}
    for unused in (*_declared(inputs, ""), *found_by_model):
        field, value = _given(inputs, unused)
        if field is None or any(f"{unused.key}.".startswith(f"{key}.") for key in checks):
            continue
        shown = "" if field.model or field.kind == "switch" else f" ({with_unit(value_text(field, value), field.unit)})"
        place = next((f", row {int(step) + 1}" for step in unused.key.split(".") if step.isdigit()), "")
        fixes = [Fix(unused.button, unused.edits)] if unused.edits else []
        if not field.required:
            fixes.append(Fix(_REMOVE, {unused.key: None}))
        checks[unused.key] = Check(
            KEY_PREFIX + unused.key,
            f"Not used: {field.label}{place}",
            "warn",
            advice=f"{field.label}{shown} has no effect. {unused.reason}",
            fixes=tuple(fixes),
        )
    found = list(checks.values())
    removable = {key: None for key, check in checks.items() if Fix(_REMOVE, {key: None}) in check.fixes}
    if len(removable) > 1:
        found[0] = found[0].offering(f"Remove all {len(removable)} unused values", removable)
    return found


def _declared(inputs: Inputs, path: str) -> Iterator[Unused]:
    """What each table says of itself, outermost first: its hidden fields, then its own `unused`."""
    fields = fields_of(type(inputs))
    hidden = (_hidden(field, fields) for field in fields.values() if not applies(field, vars(inputs)))
    for unused in (*hidden, *inputs.unused()):
        yield replace(unused, key=path + unused.key, edits={path + key: edit for key, edit in unused.edits.items()})
    for key, field in fields.items():
        value = getattr(inputs, key)
        if field.kind == "rows":
            for index, row in enumerate(value or ()):
                yield from _declared(row, f"{path}{key}.{index}.")
        elif field.kind == "table" and value is not None:
            yield from _declared(value, f"{path}{key}.")


def _hidden(field: Field, fields: dict[str, Field]) -> Unused:
    assert field.when is not None
    ruler, values = fields[field.when[0]], field.when[1]
    if ruler.kind == "switch":
        state = "on" if values[0] else "off"
        reason, button = f'It counts only when "{ruler.label}" is {state}.', f'Switch "{ruler.label}" {state}'
    else:
        names = [f'"{ruler.choices[str(value)]}"' for value in values]
        reason, button = f'It counts only when "{ruler.label}" is {" or ".join(names)}.', f"Choose {names[0]}"
    return Unused(field.key, reason, button, {ruler.key: values[0]})


def _given(inputs: Inputs, unused: Unused) -> tuple[Field | None, Any]:
    """The field and value at a dotted key. No field if the user did not give it, or if it asks for nothing."""
    field, value = None, inputs
    for step in unused.key.split("."):
        if isinstance(value, tuple):
            value = value[int(step)]
        elif isinstance(value, Inputs) and step in value.model_fields_set:
            field, value = fields_of(type(value))[step], getattr(value, step)
        else:
            return None, None
    asks_for_nothing = field is None or value is False or not (value or value != field.default or unused.zero_counts)
    return (None, None) if asks_for_nothing else (field, value)
