"""The files that a result can be exported as."""

import functools
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from core.base.formats.files import write_file
from core.base.formats.stl import stl_bytes
from core.base.formats.text_tables import Formatted, csv_bytes, with_semicolons
from core.base.inputs.validation import Inputs
from core.base.results.plots import Plot
from core.base.results.result import Assembly, Result, ShopDrawing, Solid
from core.base.results.views import View, plots_of
from core.base.running.errors import ExportError, InputError, TooLarge
from core.base.running.job import Job
from core.design import TitleBlock
from core.export.plot_data import plots_csv
from core.tools import TOOLS

if TYPE_CHECKING:
    from core.export.report.content import Block

__all__ = ["ExportFile", "export_files", "write_all"]


@dataclass(frozen=True)
class ExportFile:
    """A file that is made when it is written."""

    name: str
    title: str
    build: Callable[[Job], bytes]

    def with_semicolons(self) -> "ExportFile":
        """A CSV file with semicolons and decimal commas; any other file as it is."""
        if not self.name.endswith(".csv"):
            return self
        return ExportFile(self.name, self.title, lambda job: with_semicolons(self.build(job)))

    def write(self, path: Path | str, job: Job | None = None) -> None:
        """Make and write the file. Raises `ExportError`, with any old file untouched."""
        job = job or Job()
        try:
            content = self.build(job)
        except InputError as error:
            raise ExportError(f"cannot make {self.name}: {error}") from None
        except ExportError as error:
            raise type(error)(f"cannot make {self.name}: {error}") from None
        job.check()
        write_file(Path(path), content)


def export_files(
    tool: str,
    inputs: Inputs,
    result: Result,
    title: TitleBlock | None = None,
    *,
    semicolons: bool = False,
    inches: bool = False,
) -> list[ExportFile]:
    """The report as PDF and HTML, then the solids, drawings, tables and workbook, each named after the tool.

    `semicolons` writes the CSV files with those, and with decimal commas. `inches` is for the reports alone.
    """
    block = title or TitleBlock()
    heading = " · ".join(filter(None, [block.project, block.part, TOOLS[tool].title]))
    blocks: list[Block] = []

    def content(job: Job) -> "list[Block]":
        from core.export.report.content import report_blocks

        if not blocks:
            blocks.extend(report_blocks(TOOLS[tool], inputs, result, block, job, inches=inches))
        return blocks

    def pdf(job: Job) -> bytes:
        from core.export.report.pdf_pages import pdf_report

        return pdf_report(content(job), heading, block.author)

    def html(job: Job) -> bytes:
        from core.export.report.html_page import html_report

        return html_report(content(job), heading)

    def file(name: str, title: str, build: Callable[[], bytes]) -> ExportFile:
        return ExportFile(f"{tool}-{name}", title, lambda _: build())

    def sheet(drawing: ShopDrawing, kind: str) -> bytes:
        from core.export.sheets import sheet_dxf, sheet_pdf

        framed = drawing.build().framed(block.project, block.part, block.author, result.drawing_remark)
        return sheet_pdf(framed) if kind == "pdf" else sheet_dxf(framed)

    documents = [file(document.name, document.title, functools.cache(document.build)) for document in result.documents]
    plots = [
        file(f"{view.key}.csv", view.title, functools.partial(_view_csv, view)) for view in result.views if view.csv
    ]

    def workbook(job: Job) -> bytes:
        from core.export.workbook import results_workbook

        lists = {each.title: each.build(job) for each in (*documents, *plots) if each.name.endswith(".csv")}
        return results_workbook(inputs, result, lists)

    files = [
        ExportFile(f"{tool}-report.pdf", "Calculation report", pdf),
        ExportFile(f"{tool}-report.html", "Calculation report", html),
        *(file(f"{solid.key}.stl", solid.title, functools.partial(_stl, solid)) for solid in result.solids),
        *(file(f"{each.key}.step", each.title, functools.partial(_step, each)) for each in result.solids if each.exact),
        *(
            file(f"{each.key}.step", each.title, functools.partial(_assembly_step, each, result))
            for each in result.assemblies
        ),
        *(
            file(f"{each.key}-sheet.{kind}", f"{each.title}: shop drawing", functools.partial(sheet, each, kind))
            for each in result.drawings
            for kind in ("pdf", "dxf")
        ),
        *documents,
        *plots,
        file("figures.csv", "Figures", functools.partial(_figures_csv, result)),
        ExportFile(f"{tool}-results.xlsx", "Workbook of all numbers", workbook),
    ]
    return [each.with_semicolons() for each in files] if semicolons else files


def plot_file(plots: Sequence[Plot], stem: str, kind: str) -> ExportFile:
    """Plots as a "png", "svg" or "csv" file."""

    def build(_: Job) -> bytes:
        if kind == "csv":
            return plots_csv(plots)
        from core.export.report.plot_image import plot_image

        return plot_image(plots, kind, dpi=220)

    return ExportFile(f"{stem}.{kind}", "Plot", build)


def write_all(
    files: list[ExportFile],
    folder: Path | str,
    job: Job | None = None,
    left_out: Callable[[str], object] = warnings.warn,
) -> list[Path]:
    """Write the files into a folder, made if need be. One that fails does not keep the others from being written.

    A STEP file beyond its limit of size is no failure: `left_out` is told of it.
    """
    job, folder = job or Job(), Path(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ExportError(f"cannot make the folder {folder}: {error.strerror}") from None
    faults, written = [], []
    for index, file in enumerate(files):
        job.progress(index / len(files), f"Writing {file.name}")
        try:
            file.write(folder / file.name, job.part(index / len(files), (index + 1) / len(files)))
            written.append(folder / file.name)
        except TooLarge as error:
            left_out(str(error))
        except ExportError as error:
            faults.append(str(error))
    if faults:
        raise ExportError("\n".join(faults))
    return written


def _stl(solid: Solid) -> bytes:
    return stl_bytes(solid.mesh, solid.title)


def _step(solid: Solid) -> bytes:
    from core.base.formats.step import step_bytes

    assert solid.exact
    return step_bytes(solid.title, solid.exact())


def _assembly_step(assembly: Assembly, result: Result) -> bytes:
    from core.base.formats.step import step_bytes

    places = assembly.placements()
    members = [
        (each.title, each.exact(), places[each.key]) for each in result.solids if each.exact and each.key in places
    ]
    return step_bytes(assembly.title, members)


def _view_csv(view: View) -> bytes:
    return plots_csv(plots_of(view.picture()))


def _figures_csv(result: Result) -> bytes:
    rows = (
        [f.key, f.label, f.value if isinstance(f.value, float | str) else Formatted(f.text), f.unit]
        for f in result.all_figures()
    )
    return csv_bytes(["key", "figure", "value", "unit"], rows)
