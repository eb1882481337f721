"""One tool of a design with some of its numbers changed: what a sweep, a search and a study of tolerances share."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from core.base.inputs.listing import Entry, input_entries
from core.base.inputs.validation import Inputs, unknown_key_message
from core.base.results.result import Figure, Result, plain
from core.base.running.errors import InputError
from core.base.running.job import Job
from core.design import Design


@dataclass(frozen=True)
class Variation:
    """`design` has the tool's table alone, with the defaults above the `entries` written out."""

    design: Design
    tool: str
    entries: Sequence[Entry]
    kept: Mapping[str, object] = field(default_factory=dict)

    @classmethod
    def of(cls, design: Design, keys: Sequence[str]) -> "Variation":
        """For whole dotted keys of one tool. Raises `InputError`."""
        tool = keys[0].lower().partition(".")[0]
        if tool not in design.tools:
            raise InputError(keys[0], f"must begin with a tool of this design: {', '.join(design.tools)}")
        known = {f"{tool}.{key}": entry for key, entry in variable_inputs(design.inputs(tool)).items()}
        for index, key in enumerate(keys):
            if key.lower() not in known:
                raise InputError(key, unknown_key_message(key, known))
            if key.lower() in map(str.lower, keys[:index]):
                raise InputError(key, "is given twice")
        entries = [known[key.lower()] for key in keys]
        above = {f"{tool}.{key}": value for entry in entries for key, value in entry.defaults_above.items()}
        return cls(Design({tool: design.tables[tool]}, design.folder).edited(above), tool, entries)

    def keeping(self, chosen: Mapping[str, object]) -> "Variation":
        """With the sizes that the tool chose for itself typed in; see `Result.chosen`."""
        edits = {f"{self.tool}.{key}": value for key, value in chosen.items()}
        return replace(self, design=self.design.edited(edits), kept=chosen)

    def edits(self, values: Iterable[float]) -> dict[str, object]:
        """What sets these values in the design that this was made from, by key below the tool."""
        above = {key: value for entry in self.entries for key, value in entry.defaults_above.items()}
        return above | dict(self.kept) | {entry.key: value for entry, value in zip(self.entries, values, strict=True)}

    def compute(self, values: Iterable[float], job: Job) -> Result:
        """Raises `InputError` if the design is refused."""
        edits = {f"{self.tool}.{entry.key}": value for entry, value in zip(self.entries, values, strict=True)}
        return self.design.edited(edits).compute(self.tool, job)


def is_number(value: object) -> bool:
    """Whether a figure's value can be plotted."""
    return isinstance(value, int | float) and not isinstance(value, bool)


def variable_inputs(inputs: Inputs) -> dict[str, Entry]:
    """The inputs that can be varied, by dotted key: every number, and each member of a tuple that has a value."""
    found: dict[str, Entry] = {}
    for entry in input_entries(inputs):
        if entry.field.kind in ("number", "whole"):
            found |= {member.key: member for member in entry.members()}
    return dict(sorted(found.items(), key=lambda item: item[1].value is None))  # those without a value go last


def single_figures(figures: Iterable[Figure]) -> dict[str, Figure]:
    """By key, with a figure for each member of a list."""
    return {single.key: single for figure in figures for single in _singles(figure)}


def _singles(figure: Figure) -> list[Figure]:
    value = plain(figure.value)
    if not isinstance(value, list):
        return [Figure(figure.key, figure.label, value, figure.unit, group=figure.group, decimals=figure.decimals)]
    names = ("lower", "upper") if figure.joiner == " to " and len(value) == 2 else range(1, len(value) + 1)
    members = [
        Figure(
            f"{figure.key}.{n}",
            f"{figure.label} ({names[n]})",
            member,
            figure.unit,
            group=figure.group,
            decimals=figure.decimals,
        )
        for n, member in enumerate(value)
    ]
    return [single for member in members for single in _singles(member)]
