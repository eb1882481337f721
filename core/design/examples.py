"""The worked examples. Each is a design file whose first line, a comment, describes it."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import resources
from core.base.inputs.fields import fields_of
from core.base.inputs.validation import Inputs, unknown_key_message
from core.base.running.errors import InputError
from core.design import Design
from core.tools import TOOLS


@dataclass(frozen=True)
class Example:
    """Each tool has one of its own name."""

    name: str
    text: str

    @property
    def tool(self) -> str:
        """The key of the tool that it shows."""
        return self.name.partition("-")[0]

    @property
    def description(self) -> str:
        """One line about it."""
        return self.text.partition("\n")[0].lstrip("# ")


def examples() -> dict[str, Example]:
    """Every example by name, in the order of the tools."""
    paths = sorted((resources.FOLDER / "examples").glob("*.toml"), key=lambda path: path.stem)
    found = [Example(path.stem, path.read_text(encoding="utf-8")) for path in paths]
    return {example.name: example for tool in TOOLS for example in found if example.tool == tool}


def example(name: str) -> Example:
    """One example. Raises `InputError` with the nearest name if there is none."""
    known = examples()
    if name not in known:
        raise InputError(name, unknown_key_message(name, known).replace("key", "example", 1))
    return known[name]


@functools.cache
def starting_table(tool: str) -> dict[str, Any]:
    """What a tool's tab opens on: a design that leaves to the tool all the sizes that follow from the main ones."""
    path = resources.FOLDER / "data" / "starts" / f"{tool}.toml"
    return Design.parse(path.read_text(encoding="utf-8") if path.exists() else example(tool).text).tables[tool]


def new_table(tool: str) -> dict[str, Any]:
    """What New starts from: of the starting design, only what is on a drawing, and the modes."""
    model = TOOLS[tool].model
    wanted = model.presentation.essentials

    def pruned(table: Mapping[str, Any], inputs: type[Inputs], path: str) -> dict[str, Any]:
        kept: dict[str, Any] = {}
        for key, value in table.items():
            field = fields_of(inputs)[key]
            if not (field.required or path + key in wanted):
                continue
            if field.model and field.kind == "rows":
                kept[key] = [pruned(row, field.model, f"{path}{key}.") for row in value]
            else:
                kept[key] = pruned(value, field.model, f"{path}{key}.") if field.model else value
        return kept

    return pruned(starting_table(tool), model.input_type, "")
