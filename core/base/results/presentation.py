"""What of a tool comes first: the inputs on the user's drawing, and the figures that answer the question."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any

from core.base.inputs.listing import Entry, general_key, input_entries
from core.base.inputs.validation import Inputs
from core.base.results.result import Result
from core.base.results.unused import KEY_PREFIX

LEAST_KEY_FIGURES, MOST_KEY_FIGURES = 3, 6

#: The key of the figure that holds a value, or a function of the input, the result and the row's index.
Source = str | Callable[[Any, Result, int], Any]


@dataclass(frozen=True)
class Presentation:
    """Keys are dotted, without row numbers. Several stand in one string, between spaces.

    drawing: what New asks for, beside the required fields. A table's key stands for its required fields.
    modes: further inputs that the folded form shows.
    key_figures: in order; the first six that a result has are shown large. Of `a|b`, the first that it has.
    check_inputs: for each pattern of check keys, the inputs that the check mainly depends on.
    defaults: for an input that may be left empty, its value in effect, unless a figure of the same key has it.
    """

    drawing: str = ""
    modes: str = ""
    key_figures: str = ""
    check_inputs: Mapping[str, str] = field(default_factory=dict)
    defaults: Mapping[str, Source] = field(default_factory=dict)

    @property
    def on_drawing(self) -> frozenset[str]:
        """The keys of `drawing`, and those of the tables above them."""
        return _with_tables(self.drawing.split())

    @property
    def essentials(self) -> frozenset[str]:
        """Those of `on_drawing`, and the modes."""
        return self.on_drawing | _with_tables(self.modes.split())

    def key_figures_of(self, result: Result, inputs: Inputs) -> list[str]:
        """The keys of those that the result has a value for. A tool that names none gets its first three.

        A figure that only repeats what was typed is no answer, and serves only if there are too few others.
        """
        had = [figure.key for figure in result.figures if figure.text not in ("–", "none")]
        wanted = [choices.split("|") for choices in self.key_figures.split() or had[:3]]
        if any(key not in had for choices in wanted for key in choices):
            had += [figure.key for figure in result.all_figures(most_rows=2) if figure.text != "–"]
        found = [key for choices in wanted for key in [key for key in choices if key in had][:1]]
        typed = {entry.key for entry in input_entries(inputs) if entry.value is not None}
        answers, repeats = [key for key in found if key not in typed], [key for key in found if key in typed]
        return answers[:MOST_KEY_FIGURES] + repeats[: max(LEAST_KEY_FIGURES - len(answers), 0)]

    def inputs_of(self, check: str) -> Sequence[str]:
        """The inputs that a check depends on."""
        if check.startswith(KEY_PREFIX):
            return [general_key(check.removeprefix(KEY_PREFIX))]
        patterns = ((pattern, keys) for patterns, keys in self.check_inputs.items() for pattern in patterns.split())
        return next((keys.split() for pattern, keys in patterns if fnmatchcase(check, pattern)), ())

    def value_in_effect(self, entry: Entry, inputs: Inputs, result: Result) -> Any:
        """What the tool took for an input that was left empty, or None if emptiness switches it off."""
        row = next((int(step) for step in entry.key.split(".") if step.isdigit()), 0)
        source = self.defaults.get(general_key(entry.key), entry.key)
        if callable(source):
            return source(inputs, result, row)
        return next((figure.value for figure in result.figures if figure.key == source), None)


def _with_tables(keys: Sequence[str]) -> frozenset[str]:
    return frozenset(key.rsplit(".", depth)[0] for key in keys for depth in range(key.count(".") + 1))


def both(key: str) -> Source:
    """A figure of both rows of the table "gears"."""
    return lambda _inputs, result, _row: [row[key] for row in result["gears"]]
