"""A result that lies in a worker, as the window uses it. Every method that takes a job waits for the worker."""

import functools
import weakref
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from core.base.formats.text_tables import with_semicolons
from core.base.results.batches import Batches
from core.base.results.plots import Plot
from core.base.results.result import Fix
from core.base.running.job import Job
from core.design import TOLERANCES, Design, TitleBlock
from core.design.remedies import remedies as find_remedies
from core.engine import tasks
from core.engine.pool import pool
from core.export import ExportFile

EXPORTER, _GALLERY = "export", "gallery"
_CHEAP_SECONDS = 1.5  # such a result is made again for an export, which then leaves the tab's worker free

_in_use: "weakref.WeakSet[RemoteResult]" = weakref.WeakSet()


class RemoteResult:
    """`result` has the figures, checks and titles; its views, solids and actions are reached through the methods."""

    def __init__(self, digest: tasks.Digest) -> None:
        self.result, self._recipe, self._digest = digest.result, digest.recipe, digest
        self._tool = digest.recipe.tool
        _in_use.add(self)
        pool().record_cost(self._tool, digest.recipe.seconds)
        if worker := pool().workers.get(self._tool):
            worker.note(tasks.keep_only, {each._recipe.key for each in list(_in_use)}, self._recipe.key)

    def restore(self, job: Job) -> None:
        """Make sure that a worker has it."""
        pool().call(self._tool, job, tasks.restore, self._recipe)
        pool().record_cost(self._tool, self._digest.recipe.seconds)

    def picture(
        self, job: Job, key: str, values: Mapping[str, float], last: Batches | None, inches: bool
    ) -> Batches | list[Plot]:
        """A view's plots or its scene. What an animation shares with the `last` scene is not sent again."""
        held = last.surfaces if last else {}
        drawn = pool().call(self._tool, job, tasks.picture, self._recipe, key, values, set(held), inches)
        return drawn.completed(held) if isinstance(drawn, Batches) else drawn

    def pick(self, job: Job, key: str, x: float, y: float, inches: bool) -> Mapping[str, Any]:
        """The edits for a click on a view."""
        return pool().call(self._tool, job, tasks.pick, self._recipe, key, x, y, inches)

    def edits(self, job: Job, index: int) -> Mapping[str, Any]:
        """The edits of an action."""
        return pool().call(self._tool, job, tasks.edits, self._recipe, index)

    def export_files(self, title: TitleBlock, *, unfinished: bool, inches: bool = False) -> list[ExportFile]:
        """Files that are made in a worker, and written by the caller."""
        owner = EXPORTER if self._digest.recipe.seconds < _CHEAP_SECONDS else self._tool

        def build(name: str, job: Job) -> bytes:
            return pool().call(owner, job, tasks.file_content, self._recipe, name, title, unfinished, inches)

        return [ExportFile(name, words, functools.partial(build, name)) for name, words in self._digest.files]


def compute(job: Job, design: Design, tool: str) -> RemoteResult:
    """Compute in the tool's worker. The job's partial results are `RemoteResult`s too."""
    return RemoteResult(pool().call(tool, job.amending(RemoteResult), tasks.compute, _alone(design, tool), tool))


def sketch(job: Job, design: Design, tool: str) -> Plot:
    """The drawing of a tool's symbols."""
    return pool().call(tool, job, tasks.sketch, _alone(design, tool), tool)


def thumbnails(job: Job, tools: Sequence[str]) -> Iterator[tuple[str, Plot]]:
    """Each tool with its small sketch, from a worker that is stopped afterwards."""
    try:
        for tool in tools:
            yield tool, pool().call(_GALLERY, job, tasks.thumbnail, tool)
    finally:
        pool().release(_GALLERY)


def remedies(job: Job, design: Design, tool: str, sound: Design | None) -> list[Fix]:
    """Edits that make a refused design compute."""
    return pool().call(tool, job, find_remedies, _alone(design, tool), tool, sound and _alone(sound, tool))


def plot_file(plots: Sequence[Plot], stem: str, kind: str) -> ExportFile:
    """Plots as a "png", "svg" or "csv" file."""
    return ExportFile(
        f"{stem}.{kind}", "Plot", lambda job: pool().call(EXPORTER, job, tasks.plot_content, list(plots), kind)
    )


def semicolon_file(file: ExportFile) -> ExportFile:
    """`ExportFile.with_semicolons`, done in a worker."""

    def build(job: Job) -> bytes:
        content: bytes = pool().call(EXPORTER, job, tasks.plain_call, with_semicolons, file.build(job))
        return content

    return ExportFile(file.name, file.title, build) if file.name.endswith(".csv") else file


def _alone(design: Design, tool: str) -> Design:
    tolerances = design.tables.get(TOLERANCES, {}).get(tool)
    return Design({tool: design.tables[tool]} | ({TOLERANCES: {tool: tolerances}} if tolerances else {}), design.folder)
