"""The worked examples. Each is a design file whose first line, a comment, describes it."""

from dataclasses import dataclass

import resources
from core.base.inputs.validation import unknown_key_message
from core.base.running.errors import InputError
from core.tools import TOOLS


@dataclass(frozen=True)
class Example:
    """The example named after a tool is the one that its tab opens on."""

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
