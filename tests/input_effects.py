"""Helpers for the rule that every input either changes a result or is reported as unused."""

import json

from core.base.inputs.fields import fields_of
from core.base.inputs.listing import general_key, input_entries
from core.base.results.result import plain
from core.base.results.unused import KEY_PREFIX
from core.base.results.views import plots_of
from core.base.running.errors import InputError
from core.export.plot_data import plots_csv


def computed_text(result):
    """The JSON result without the warnings of unused input, which quote the values and so would always differ."""
    data = result.to_json()
    data["checks"] = [check for check in data["checks"] if not check["key"].startswith(KEY_PREFIX)]
    del data["verdict"]
    return json.dumps(data)


def figures_text(result):
    return json.dumps([plain(figure.value) for figure in result.all_figures()])


def sheet_words(drawing):
    return [label.text for label in drawing.build().framed().all_labels()]


def reported_unused(result):
    return [check.key.removeprefix(KEY_PREFIX) for check in result.checks if check.key.startswith(KEY_PREFIX)]


def keys_of(model, path=""):
    for key, field in fields_of(model).items():
        yield from keys_of(field.model, f"{path}{key}.") if field.model else [path + key]


def other_values(entry, neighbours):
    """Values to try for an input, the gentlest first. An empty one borrows the sizes of those with its unit."""
    field, value = entry.field, entry.value
    if field.kind == "switch":
        return [not value]
    if field.kind == "choice":
        return [choice for choice in field.choices if choice != value]
    if field.kind == "text":
        return [f"{value or ''}x"]
    if field.kind == "file":
        return []
    ends = [end for end in (field.ge, field.gt, field.le, field.lt) if end is not None]
    alike = [n.value for n in neighbours if n.field.unit == field.unit and isinstance(n.value, int | float)]

    def near(number):
        found = [number * factor for factor in (0.97, 1.03, 0.7, 1.5, 0.2, 5)] if number else []
        if field.kind == "whole":
            found = [number + 1, number - 1, *found] if number is not None else []
        if not number:
            found += [1, 0.1, *(size * factor for size in alike[:6] for factor in (0.97, 0.3))]
        found += [ends[0] + share * (ends[-1] - ends[0]) for share in (0.02, 0.5, 0.9)]
        found = [round(each) if field.kind == "whole" else each for each in found]
        return [each for each in dict.fromkeys(found) if each != number and field.admits(each)]

    if not field.size:
        return near(value)
    if value is None:
        return [[each] * field.size for each in near(None)] + [
            [each / 2] * (field.size - 1) + [each] for each in near(None)
        ]
    return [[*value[:n], each, *value[n + 1 :]] for n in range(field.size) for each in near(value[n])[:4]]


class Trial:
    """One design, and what edits of it do. Solids and documents are built only if the figures are the same."""

    def __init__(self, design, hints):
        self.design, self.hints, (self.tool,) = design, hints, design.tools
        self.result = design.compute(self.tool)
        self.entries = input_entries(design.inputs(self.tool))

    def edited(self, design, edits):
        return design.edited({f"{self.tool}.{key}": value for key, value in edits.items()})

    def differs(self, other):
        mine = self.result
        if computed_text(mine) != computed_text(other):
            return True
        if any(
            a.mesh.vertices.tobytes() != b.mesh.vertices.tobytes()
            for a, b in zip(mine.solids, other.solids, strict=False)
        ):
            return True
        plots = zip(mine.views, other.views, strict=False)
        if any(plots_csv(plots_of(a.picture())) != plots_csv(plots_of(b.picture())) for a, b in plots if a.csv):
            return True
        if [sheet_words(each) for each in mine.drawings] != [sheet_words(each) for each in other.drawings]:
            return True
        tables = zip(mine.documents, other.documents, strict=False)
        return any(a.build() != b.build() for a, b in tables if a.name.endswith(".csv"))  # a DXF holds the time

    def fault(self, entry):
        """What is wrong with one input, or None."""
        hinted = [self.hints[key] for key in (entry.key, general_key(entry.key)) if key in self.hints]
        for value in hinted or other_values(entry, self.entries):
            design = self.edited(self.design, {**entry.defaults_above, entry.key: value})
            try:
                result = design.compute(self.tool)
            except InputError:
                continue
            if any(f"{entry.key}.".startswith(f"{key}.") for key in reported_unused(result)):
                changed = figures_text(result) != figures_text(self.result)
                return f"{entry.key} = {value} is reported as unused, yet changes the result" if changed else None
            if self.differs(result) or entry.key in reported_unused(self.result):
                return None
        return None if entry.field.kind == "file" and not hinted else f"{entry.key} changes nothing, without a word"
