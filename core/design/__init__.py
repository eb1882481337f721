"""Design files: TOML with `format = 1`, an optional title block and one table per tool."""

import copy
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.base.formats.files import decode, read_bytes, write_file
from core.base.inputs.fields import declare, fields_of
from core.base.inputs.numbers import parse_number
from core.base.inputs.validation import Inputs, file_path, unknown_key_message
from core.base.running.errors import InputError, Problem
from core.base.running.job import Job
from core.design.toml_reader import mended, tables_of
from core.tools import TOOLS

if TYPE_CHECKING:
    from core.base.results.result import Result

__all__ = ["Design", "TitleBlock"]

FORMAT = 1
TITLE_BLOCK, TOLERANCES = "title_block", "tolerances"
MAX_DESIGN_BYTES = 2**20


class TitleBlock(Inputs):
    """Who made the design, and what for. It heads the calculation report."""

    project: str = declare("Project", default="", group="Title block", help="The project or order.")
    part: str = declare("Part", default="", help="The part's name or drawing number.")
    author: str = declare("Author", default="", help="Who signs the calculation.")


@dataclass(frozen=True)
class Design:
    """The tables of a design file as they were given, valid or not, with keys in lower case.

    `source` is the text that they came from; saving keeps its comments, layout and `line_end`.
    """

    tables: Mapping[str, dict[str, Any]] = field(default_factory=dict)
    folder: Path | None = None
    source: str = field(default="", compare=False)
    line_end: str = field(default="\n", compare=False)

    @classmethod
    def load(cls, path: Path | str) -> "Design":
        """Read a file. Raises `InputError` if it is not a design file; the tables are checked by `inputs`."""
        content = read_bytes(path, MAX_DESIGN_BYTES)
        from_windows = 2 * content.replace(b"\0", b"").count(b"\r\n") > content.count(b"\n")
        return replace(
            cls.parse(decode(content), Path(path).absolute().parent), line_end="\r\n" if from_windows else "\n"
        )

    @classmethod
    def parse(cls, text: str, folder: Path | None = None) -> "Design":
        """Read the text of a design file."""
        text = mended(text)
        tables = tables_of(text)
        _check_format(tables.pop("format", None))
        for key, table in tables.items():
            if key not in TOOLS and key not in (TITLE_BLOCK, TOLERANCES):
                where = "" if isinstance(table, dict) else "; a tool's keys go below its heading, such as [hob]"
                raise InputError(
                    key[:80], unknown_key_message(key, [*TOOLS, TITLE_BLOCK, TOLERANCES, "format"]) + where
                )
            if not isinstance(table, dict):
                raise InputError(key, f"must be one table, headed [{key}]")
        return cls(tables, folder, text)

    @property
    def tools(self) -> list[str]:
        """The keys of the tools that have a table."""
        return [key for key in self.tables if key in TOOLS]

    def inputs(self, key: str) -> Any:
        """One table, validated. The keys in an `InputError` begin with the table's name."""
        model = TitleBlock if key == TITLE_BLOCK else TOOLS[key].model.input_type
        try:
            return model.parse(self.tables.get(key, {}), self.folder)
        except InputError as error:
            raise error.under(key) from None

    def validate(self) -> None:
        """Raise one `InputError` with the problems of every table."""
        problems: list[Problem] = []
        for key, table in self.tables.get(TOLERANCES, {}).items():
            if key not in self.tools or not isinstance(table, dict):
                problems.append(
                    Problem(
                        f"{TOLERANCES}.{key[:80]}",
                        f"must be a table named after a tool of this design: {', '.join(self.tools)}",
                    )
                )
        for key in (key for key in self.tables if key != TOLERANCES):
            try:
                self.inputs(key)
            except InputError as error:
                problems += error.problems
        if not self.tools:
            problems.append(Problem("", f"the file has no tool's table; add one of {', '.join(TOOLS)}"))
        if problems:
            raise InputError.of(problems)

    def compute(self, tool: str, job: Job | None = None) -> "Result":
        """The result of one tool."""
        inputs = self.inputs(tool)
        try:
            return TOOLS[tool].model(inputs).compute(job)
        except InputError as error:
            raise error.under(tool) from None

    def edited(self, edits: Mapping[str, Any]) -> "Design":
        """A copy with values set by dotted key, such as `hob.gears.0.teeth`. None removes a key."""
        tables = copy.deepcopy(dict(self.tables))
        for key, value in edits.items():
            *parents, last = key.split(".")
            node: Any = tables
            for step in parents:
                node = node[int(step)] if isinstance(node, list) else node.setdefault(step, {})
            if value is not None:
                node[int(last) if isinstance(node, list) else last] = _stored(value)
            elif isinstance(node, dict):
                node.pop(last, None)
        return replace(self, tables=tables)

    def moved_to(self, folder: Path) -> "Design":
        """The design as it must read in another folder: the files that it names stay the same files."""
        if self.folder in (None, folder):
            return replace(self, folder=folder)
        named = (
            item for tool in self.tools for item in _file_names(TOOLS[tool].model.input_type, self.tables[tool], tool)
        )
        return replace(self.edited({key: file_path(name, self.folder) for key, name in named}), folder=folder)

    def text(self) -> str:
        """The design as a file."""
        from core.design.toml_writer import updated_toml

        return updated_toml(self.source, {"format": FORMAT, **self.tables})

    def save(self, path: Path | str) -> None:
        """Write the file. Raises `ExportError`, with the old file untouched."""
        write_file(Path(path), self.text().replace("\n", self.line_end).encode("utf-8"))


def _file_names(model: type[Inputs], table: Any, path: str) -> Iterator[tuple[str, str]]:
    for key, declared in fields_of(model).items():
        value = table.get(key) if isinstance(table, dict) else None
        if declared.kind == "file" and isinstance(value, str) and value.strip():
            yield f"{path}.{key}", value.strip()
        elif declared.kind == "table" and declared.model:
            yield from _file_names(declared.model, value, f"{path}.{key}")


def _stored(value: Any) -> Any:
    """A value in the types that TOML has."""
    if isinstance(value, Inputs):
        value = value.model_dump(exclude_unset=True)
    if isinstance(value, Mapping):
        return {key: _stored(member) for key, member in value.items() if member is not None}
    value = value.tolist() if hasattr(value, "tolist") else value
    return [_stored(member) for member in value] if isinstance(value, list | tuple) else value


def _check_format(given: Any) -> None:
    if given is None:
        raise InputError("format", f"is required: begin the file with the line format = {FORMAT}")
    try:
        number = parse_number(str(given))
    except ValueError:
        number = 0
    if number > FORMAT:
        raise InputError("format", f"{given} is newer than this Mechdesk reads, which is {FORMAT}; update Mechdesk")
    if number != FORMAT:
        raise InputError("format", f"must be {FORMAT}, not {given}")
