"""The gear pair tool."""

from dataclasses import replace
from functools import reduce
from typing import Any

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result, Table
from core.base.running.errors import InputError
from core.base.running.job import Job
from core.gear_pair import views
from core.gear_pair.actions import chosen_sizes, pair_actions
from core.gear_pair.assessment import Assessment, assess
from core.gear_pair.bodies import Body
from core.gear_pair.exports import pair_assembly, pair_documents, pair_solids
from core.gear_pair.exports.pair_sheets import pair_drawings
from core.gear_pair.findings import figures, remarks, unused
from core.gear_pair.findings.checks import all_checks
from core.gear_pair.findings.inspection import inspection_figures
from core.gear_pair.findings.rating_figures import rating_figures, rating_table
from core.gear_pair.findings.searches import identify_result, sizing_result
from core.gear_pair.identification import matches
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.meshing import SIDES
from core.gear_pair.presentation import PRESENTATION
from core.gear_pair.sizing import size_pair
from core.gear_pair.views.in_mesh import mesh_view, scene_view
from core.gear_pair.views.safeties import safety_view


class GearPairModel(Model[GearPairInput]):
    """Geometry, inspection sizes, backlash and load rating of a gear pair; sizing one, and identifying a gear."""

    input_type = GearPairInput
    presentation = PRESENTATION

    def _compute(self, job: Job) -> Result:
        given = self.inputs
        pair = _pair_result(assess(given)) if given.has_pair else None
        job.check()
        parts = []
        if given.identify:
            parts.append(identify_result(given, matches(given.identify)))
        if given.sizing:
            parts.append(sizing_result(given, size_pair(given, first_fault, job)))
        if pair is None:
            return replace(reduce(_joined, parts), unused=list(unused.idle_without_a_pair(given)))
        return reduce(_joined, [*parts, pair])

    def sketch(self) -> Plot:
        return views.sketch()


def first_fault(given: GearPairInput) -> str:
    """Why a pair fails, or nothing if it does not."""
    try:
        checks = all_checks(assess(given))
    except InputError as error:
        return str(error)
    return next((f"they fail the check '{check.label}'" for check in checks if check.status == "fail"), "")


def _pair_result(found: Assessment) -> Result:
    given, mesh, rating = found.given, found.mesh, found.rating
    bodies = [Body(given, mesh, side) for side in SIDES]
    solids = pair_solids(bodies)
    rows = [
        [*figures.gear_figures(found, side), *inspection_figures(found, side), *figures.tolerance_figures(found, side)]
        for side in SIDES
    ]
    cutters = figures.shaper_rows(mesh)
    return Result(
        remarks.summary(found),
        figures.pair_figures(found) + (rating_figures(rating) if rating else []),
        all_checks(found),
        tables=[
            Table("gears", "Gears", rows),
            *([rating_table(rating)] if rating else []),
            *([Table("shapers", "Shaper cutters", cutters)] if cutters else []),
        ],
        views=[
            *([safety_view(rating)] if rating else []),
            *([] if given.rack else [views.contour_view(mesh, found.backlash.extra_shifts)]),
            mesh_view(bodies),
            scene_view(bodies, solids),
        ],
        solids=solids,
        documents=pair_documents(bodies),
        assemblies=[pair_assembly(bodies)],
        drawings=pair_drawings(found, bodies, rows),
        chosen=chosen_sizes(given, mesh),
        actions=pair_actions(given, mesh, found.backlash),
        notes=list(remarks.notes(found)),
        not_checked=list(remarks.not_checked(found)),
        unused=list(unused.idle_inputs(found)),
    )


def _joined(first: Result, second: Result) -> Result:
    lists: tuple[str, ...] = (
        "figures",
        "checks",
        "tables",
        "views",
        "solids",
        "documents",
        "actions",
        "notes",
        "not_checked",
        "unused",
    )
    lists += ("assemblies", "drawings")
    both: dict[str, Any] = {name: [*getattr(first, name), *getattr(second, name)] for name in lists}
    return Result(f"{first.summary} {second.summary}", **both, chosen=second.chosen)
