"""What a worker does for a tab. A result stays here, and only plain data about it leaves."""

import hashlib
import json
import secrets
import threading
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from core.base.inputs.validation import Inputs
from core.base.results.batches import Batches, batches_of
from core.base.results.plots import Area, Curve, Plot
from core.base.results.reading import for_reading
from core.base.results.result import Document, Result, Solid
from core.base.results.views import Scene, View, plots_of
from core.base.running.errors import InputError
from core.base.running.job import Job
from core.design import Design, TitleBlock
from core.design.examples import starting_table
from core.engine.studies import computed
from core.export import ExportFile, export_files, plot_file
from core.tools import TOOLS


@dataclass(frozen=True)
class Recipe:
    """Names a result, and is enough to make it again in another worker. `mark` is a hash of its JSON."""

    key: str
    design: Design
    tool: str
    mark: str
    is_partial: bool
    seconds: float


@dataclass(frozen=True)
class Digest:
    """A result without its functions, with the name and title of each file that it can be exported as."""

    recipe: Recipe
    result: Result
    files: list[tuple[str, str]]


@dataclass
class _Kept:
    inputs: Inputs
    result: Result
    files: dict[object, list[ExportFile]] = field(default_factory=dict)


class _Reached(Exception):
    """Ends a computation at the partial result that is made again."""


_LOADING_SECONDS = 5

_kept: dict[str, _Kept] = {}
_remaking = threading.Lock()


def compute(job: Job, design: Design, tool: str) -> Digest:
    """Compute and keep a result. Its partial results are kept too, and published as digests."""
    inputs, begun = design.inputs(tool), time.monotonic()

    def keep(result: Result, *, is_partial: bool = True) -> Digest:
        recipe = Recipe(secrets.token_hex(8), design, tool, _mark(result), is_partial, time.monotonic() - begun)
        files = [(file.name, file.title) for file in export_files(tool, inputs, result)]
        _kept[recipe.key] = _Kept(inputs, result)
        return Digest(recipe, _without_functions(result), files)

    return keep(computed(job.amending(keep), design, tool), is_partial=False)


def keep_only(keys: Collection[str], newest: str) -> None:
    """Forget the results made before `newest`, but for those that the window still shows."""
    known = list(_kept)
    for key in known[: known.index(newest)] if newest in known else ():
        if key not in keys:
            _kept.pop(key, None)


def restore(job: Job, recipe: Recipe) -> None:
    """Have a result at hand."""
    _found(job, recipe)


def sketch(_: Job, design: Design, tool: str) -> Plot:
    """The drawing of the symbols."""
    return TOOLS[tool].model(design.inputs(tool)).sketch()


def thumbnail(job: Job, tool: str) -> Plot:
    """The sketch of a tool's starting design, without its lettering."""
    drawing = sketch(job, Design({tool: starting_table(tool)}), tool)
    kept = [replace(layer, label="") for layer in drawing.layers if isinstance(layer, Area | Curve)]
    return Plot(kept, equal=drawing.equal)


def picture(
    job: Job, recipe: Recipe, key: str, values: Mapping[str, float], held: Collection[str], inches: bool = False
) -> Batches | list[Plot]:
    """A view's plots, or its scene ready for drawing, without the surfaces that the window has `held` from the last."""
    drawn = _view(job, recipe, key, inches).picture(**values)
    return batches_of(drawn).without(held) if isinstance(drawn, Scene) else plots_of(drawn)


def pick(job: Job, recipe: Recipe, key: str, x: float, y: float, inches: bool) -> Mapping[str, Any]:
    """The edits for a click on a view."""
    picker = _view(job, recipe, key, inches).pick
    return dict(picker(x, y)) if picker else {}


def edits(job: Job, recipe: Recipe, index: int) -> Mapping[str, Any]:
    """The edits of an action."""
    return dict(_found(job, recipe).result.actions[index].edits())


def file_content(job: Job, recipe: Recipe, name: str, title: TitleBlock, unfinished: bool, inches: bool) -> bytes:
    """One exported file. The PDF and the HTML report share their pictures."""
    kept = _found(job, recipe)
    if (title, unfinished, inches) not in kept.files:
        result = kept.result.as_unfinished() if unfinished else kept.result
        kept.files = {(title, unfinished, inches): export_files(recipe.tool, kept.inputs, result, title, inches=inches)}
    return next(file for file in kept.files[title, unfinished, inches] if file.name == name).build(job)


def plot_content(job: Job, plots: list[Plot], kind: str) -> bytes:
    """Plots as a "png", "svg" or "csv" file."""
    return plot_file(plots, "", kind).build(job)


def plain_call(_: Job, function: Callable[..., Any], *arguments: Any) -> Any:
    """A function that takes no job."""
    return function(*arguments)


def elsewhere(*_: object, **__: object) -> Any:
    """Stands in a digest for each function of the result."""
    raise RuntimeError("this part of the result is in its worker")


def _view(job: Job, recipe: Recipe, key: str, inches: bool) -> View:
    result = _found(job, recipe).result
    return next(
        view for view in (for_reading(result, inches=True) if inches else result).all_views() if view.key == key
    )


def _mark(result: Result) -> str:
    return hashlib.sha256(json.dumps(result.to_json()).encode()).hexdigest()


def _without_functions(result: Result) -> Result:
    return replace(
        result,
        views=[replace(view, draw=elsewhere, pick=view.pick and elsewhere) for view in result.views],
        solids=[Solid(solid.key, solid.title, elsewhere) for solid in result.solids],
        documents=[Document(document.name, document.title, elsewhere) for document in result.documents],
        assemblies=[replace(assembly, placements=elsewhere) for assembly in result.assemblies],
        drawings=[replace(drawing, build=elsewhere) for drawing in result.drawings],
        actions=[replace(a, edits=partial(dict, a.edits()) if a.standing else elsewhere) for a in result.actions],
    )


def _found(job: Job, recipe: Recipe) -> _Kept:
    if kept := _kept.get(recipe.key):
        return kept
    with _remaking:
        if (kept := _kept.get(recipe.key)) is None:
            kept = _kept[recipe.key] = _Kept(recipe.design.inputs(recipe.tool), _made_again(job, recipe))
        return kept


def _made_again(job: Job, recipe: Recipe) -> Result:
    """The very result that the window shows, or an error: what is drawn or exported must be what was judged."""

    latest = time.monotonic() + 3 * recipe.seconds + _LOADING_SECONDS  # some partial results depend on timing

    def watch(so_far: Result) -> None:
        if _mark(so_far) == recipe.mark or time.monotonic() > latest:
            raise _Reached(so_far)

    try:
        result = computed(Job(job.progress, watch if recipe.is_partial else None), recipe.design, recipe.tool)
    except _Reached as reached:
        result = reached.args[0]
    if _mark(result) != recipe.mark:
        cause = "it was unfinished" if recipe.is_partial else "a file that it reads may have changed"
        raise InputError("", f"The result that is shown could not be made again: {cause}. Press F5.")
    return result
