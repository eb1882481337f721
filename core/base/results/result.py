"""What every tool returns. The window, the JSON output and the report show the same result."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from core.base.geometry.mesh import Mesh
from core.base.geometry.sheet import Sheet
from core.base.inputs.numbers import format_number, with_unit
from core.base.inputs.validation import Unused
from core.base.results.plots import Plot
from core.base.results.sheet_preview import sheet_plot
from core.base.results.views import Part, Scene, Selector, View

Status = Literal["pass", "warn", "fail"]

SOLIDS_VIEW = "solids"
STATUS_WORDS: dict[Status, str] = {"pass": "Pass", "warn": "Warning", "fail": "Fail"}
VERDICT_WORDS: dict[Status, str] = {"pass": "All checks pass", "warn": "Read the warnings", "fail": "Fails"}
_DRAWING_REMARKS: dict[Status, str] = {
    "pass": "",
    "warn": "The calculation has warnings: see its report.",
    "fail": "NOT FOR MANUFACTURE: the design fails a check.",
}


def plain(value: Any) -> Any:
    """A value as strict JSON holds it: no numpy types, and None for NaN or infinity."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple):
        return [plain(member) for member in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def format_value(value: Any, decimals: int | None = None, joiner: str = ", ") -> str:
    """A figure's value for reading. A list is joined; a list of pairs reads as intervals."""
    value = plain(value)
    if isinstance(value, list):
        if value and isinstance(value[0], list):
            return "; ".join(format_value(member, decimals, " to ") for member in value)
        return joiner.join(format_value(member, decimals) for member in value) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return format_number(value, decimals)
    return "–" if value is None else str(value)


@dataclass(frozen=True)
class Figure:
    """A computed number, word or list. A dotted `key` nests it in the JSON; None means that there is no value."""

    key: str
    label: str
    value: Any
    unit: str = ""
    _: KW_ONLY
    symbol: str = ""
    decimals: int | None = None
    group: str = ""  # the heading; a figure without one stays under the heading before it
    joiner: str = ", "  # between the members of a list, such as " to " or " × "

    @property
    def text(self) -> str:
        """The value, without its unit."""
        return format_value(self.value, self.decimals, self.joiner)


@dataclass(frozen=True)
class Fix:
    """A button beside a check, which edits the tool's inputs by dotted key. None clears one."""

    label: str
    edits: Mapping[str, Any]


@dataclass(frozen=True)
class Check:
    """One requirement. `advice` says what to change, or why to take care.

    It is shown, with the `fixes`, unless the check passes.
    """

    key: str
    label: str
    status: Status
    value: Any = None
    limit: Any = None
    unit: str = ""
    advice: str = ""
    relation: str = "limit"  # how the limit reads: "at least", "at most" or "between"
    fixes: Sequence[Fix] = field(default=(), compare=False)

    @classmethod
    def at_least(
        cls, key: str, label: str, value: float, limit: float, unit: str, advice: str, otherwise: Status = "fail"
    ) -> "Check":
        """Passes if value >= limit; NaN does not pass."""
        return cls(key, label, "pass" if value >= limit else otherwise, value, limit, unit, advice, "at least")

    @classmethod
    def at_most(
        cls, key: str, label: str, value: float, limit: float, unit: str, advice: str, otherwise: Status = "fail"
    ) -> "Check":
        """Passes if value <= limit; NaN does not pass."""
        return cls(key, label, "pass" if value <= limit else otherwise, value, limit, unit, advice, "at most")

    @classmethod
    def between(
        cls,
        key: str,
        label: str,
        value: float,
        limits: tuple[float, float],
        unit: str,
        advice: str,
        otherwise: Status = "fail",
    ) -> "Check":
        """Passes if the value lies within the limits; NaN does not pass."""
        status = "pass" if limits[0] <= value <= limits[1] else otherwise
        return cls(key, label, status, value, limits, unit, advice, "between")

    def offering(self, label: str, edits: Mapping[str, Any]) -> "Check":
        """The check with one more button."""
        return replace(self, fixes=(*self.fixes, Fix(label, edits)))

    @property
    def text(self) -> str:
        """The value and the limit, such as "0.35 mm, at most 0.45 mm"."""
        value, limit = (
            with_unit(format_value(number, joiner=joiner), self.unit) if plain(number) is not None else ""
            for number, joiner in ((self.value, ", "), (self.limit, " and " if self.relation == "between" else ", "))
        )
        return ", ".join(part for part in (value, limit and f"{self.relation} {limit}") if part)


@dataclass(frozen=True)
class Table:
    """Rows of figures with the same keys, such as one row per gear. In the JSON it is a list of objects at `key`."""

    key: str
    title: str
    rows: Sequence[Sequence[Figure]]

    def cells(self) -> list[list[str]]:
        """The heading and the rows as text. A table with more columns than rows is turned on its side."""
        columns = {figure.key: figure for row in self.rows for figure in row}
        units = {
            key: {f.unit for row in self.rows for f in row if f.key == key and f.value is not None} for key in columns
        }
        shared = {
            key: found.pop() if len(found) == 1 else "" if found else columns[key].unit for key, found in units.items()
        }
        heading = [f"{f.label}, {shared[key]}" if shared[key] else f.label for key, f in columns.items()]
        rows = [
            {f.key: f.text if shared[f.key] or f.value is None else with_unit(f.text, f.unit) for f in row}
            for row in self.rows
        ]
        cells = [heading, *([row.get(key, "–") for key in columns] for row in rows)]
        sideways = len(columns) > max(len(rows), 6)
        return [list(line) for line in zip(*cells, strict=True)] if sideways else cells


@dataclass(frozen=True, eq=False)
class Solid:
    """A closed mesh in millimetres, built when first wanted. `key` goes into the STL file's name.

    A part that is made also has `exact`, which builds the same solid with `core.base.geometry.brep`, for STEP.
    """

    key: str
    title: str
    build: Callable[[], Mesh]
    exact: Callable[[], Any] | None = None

    @cached_property
    def mesh(self) -> Mesh:
        """The mesh, built once."""
        return self.build()


@dataclass(frozen=True, eq=False)
class Assembly:
    """Solids in their places, for STEP: the 4 x 4 placement of each, by its key."""

    key: str
    title: str
    placements: Callable[[], Mapping[str, Any]]


@dataclass(frozen=True)
class ShopDrawing:
    """A framed sheet, which is previewed and exported as DXF and PDF."""

    key: str
    title: str
    build: Callable[[], Sheet]


@dataclass(frozen=True)
class Document:
    """A further file to export, such as a DXF drawing or a CSV table. `name` includes the suffix."""

    name: str
    title: str
    build: Callable[[], bytes]


@dataclass(frozen=True)
class Action:
    """A button that edits inputs by dotted key (None clears one). With `tool`, it edits and shows that tab.

    `view` is the key of this tab's page that shows what the button does. It is shown once a result has it.
    A `standing` action owes nothing to the result, so it stays enabled while the input is refused.
    """

    label: str
    edits: Callable[[], Mapping[str, Any]]
    tool: str = ""
    help: str = ""
    view: str = ""
    standing: bool = False


@dataclass(frozen=True, eq=False)
class Result:
    """Figures, checks, tables, views and files of one design.

    `summary` is the answer in one sentence. `not_checked` lists the ways in which this design can fail and that no
    check covers, a short phrase each. `notes` state the assumptions. `unused` names inputs that the computation found
    idle; `Model.compute` turns them into warnings, together with those that the input knows of itself.
    `chosen` holds the edits that type in what the tool sized for itself, so that a study of tolerances keeps that part.
    It is None if that cannot be typed.
    """

    summary: str
    figures: Sequence[Figure]
    checks: Sequence[Check]
    _: KW_ONLY
    tables: Sequence[Table] = ()
    views: Sequence[View] = ()
    solids: Sequence[Solid] = ()
    documents: Sequence[Document] = ()
    assemblies: Sequence[Assembly] = ()
    drawings: Sequence[ShopDrawing] = ()
    actions: Sequence[Action] = ()
    notes: Sequence[str] = ()
    not_checked: Sequence[str] = ()
    unused: Sequence[Unused] = ()
    key_figure_keys: Sequence[str] = ()  # set by `Model.compute`, from the tool's presentation
    chosen: Mapping[str, Any] | None = field(default_factory=dict)

    @property
    def verdict(self) -> Status:
        """The worst status among the checks."""
        statuses = {check.status for check in self.checks}
        return "fail" if "fail" in statuses else "warn" if "warn" in statuses else "pass"

    def __getitem__(self, key: str) -> Any:
        """A value by its dotted path in the JSON, such as `gears.0.root_diameter_mm`."""
        value: Any = self.to_json()
        for step in key.split("."):
            value = value[int(step)] if isinstance(value, list) else value[step]
        return value

    def as_unfinished(self) -> "Result":
        """The result with a warning that it was taken before the computation ended."""
        advice = "This result was taken before the computation ended. Compute it to the end before relying on it."
        return replace(
            self, checks=[Check("unfinished", "Not computed to the end", "warn", advice=advice), *self.checks]
        )

    def key_figures(self) -> list[Figure]:
        """The few that answer the tool's question. One from a table has its row's name in its label."""
        found = {figure.key: figure for figure in self.figures}
        if any(key not in found for key in self.key_figure_keys):
            cells = self.all_figures(most_rows=2)[len(self.figures) :]
            found |= {f.key: replace(f, label=f"{f.label}, {f.group.partition(': ')[2]}") for f in cells}
        return [found[key] for key in self.key_figure_keys]

    def all_figures(self, most_rows: int | None = None) -> list[Figure]:
        """The figures and the cells of the tables, each with its whole key and its heading."""
        found, group = [], ""
        for figure in self.figures:
            group = figure.group or group
            found.append(replace(figure, group=group))
        for table in self.tables:
            for index, row in enumerate(table.rows[:most_rows]):
                found += [
                    replace(f, key=f"{table.key}.{index}.{f.key}", group=f"{table.title}: {row[0].text}") for f in row
                ]
        return found

    def all_views(self) -> list[View]:
        """The tool's own views, one of its solids, and one of its shop drawings."""

        def draw_solid(solid: int) -> Scene:
            return Scene([Part(self.solids[solid].mesh)])

        def draw_sheet(sheet: int) -> Plot:
            return sheet_plot(self.drawings[sheet].build().framed(remark=self.drawing_remark))

        views = list(self.views)
        if self.solids:
            selector = Selector("solid", "Solid", [solid.title for solid in self.solids])
            views.append(View(SOLIDS_VIEW, "3-D solid", draw_solid, [selector]))
        if self.drawings:
            selector = Selector("sheet", "Sheet", [drawing.title for drawing in self.drawings])
            hint = "The exported sheet takes its project, part and author from File > Title block."
            views.append(View("drawings", "Drawing", draw_sheet, [selector], hint=hint, in_report=False))
        return views

    @property
    def drawing_remark(self) -> str:
        """What a sheet must say of the verdict, since it travels without the report."""
        return _DRAWING_REMARKS[self.verdict]

    def to_json(self) -> dict[str, Any]:
        """The result as strict JSON data."""
        data = _nested(self.figures)
        for table in self.tables:
            _place(data, table.key, [_nested(row) for row in table.rows])
        checks = [{name: plain(value) for name, value in vars(c).items() if name != "fixes"} for c in self.checks]
        return data | {
            "verdict": self.verdict,
            "summary": self.summary,
            "key_figures": list(self.key_figure_keys),
            "checks": checks,
            "not_checked": list(self.not_checked),
            "notes": list(self.notes),
        }


def _nested(figures: Sequence[Figure]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for figure in figures:
        _place(data, figure.key, plain(figure.value))
    return data


def _place(data: dict[str, Any], key: str, value: Any) -> None:
    *parents, last = key.split(".")
    for parent in parents:
        data = data.setdefault(parent, {})
    data[last] = value
