"""The gear pair tool."""

from functools import cache

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result, Table
from core.base.running.job import Job
from core.gear_pair import views
from core.gear_pair.actions import pair_actions
from core.gear_pair.backlash import backlash_budget
from core.gear_pair.exports import pair_documents, pair_solids
from core.gear_pair.findings import checks, figures, remarks
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.meshing import SIDES
from core.gear_pair.outline import ToothForm, tooth_form
from core.gear_pair.presentation import PRESENTATION
from core.gear_pair.shifts import mesh_of


class GearPairModel(Model[GearPairInput]):
    """Geometry, inspection sizes, backlash and blocking contour of two external gears."""

    input_type = GearPairInput
    presentation = PRESENTATION

    def _compute(self, job: Job) -> Result:
        given = self.inputs
        mesh, no_optimum = mesh_of(given)
        job.check()
        backlash = backlash_budget(given, mesh)
        sizes = [figures.inspection(given, mesh, side) for side in SIDES]
        solids = pair_solids(given, mesh)

        @cache
        def form(side: int) -> ToothForm:
            return tooth_form(mesh.cuts[side], mesh.tip_radii[side])

        return Result(
            remarks.summary(mesh),
            figures.pair_figures(given, mesh, backlash),
            checks.all_checks(given, mesh, backlash, sizes, no_optimum),
            tables=[Table("gears", "Gears", [figures.gear_figures(mesh, side, sizes[side]) for side in SIDES])],
            views=[
                views.contour_view(mesh, backlash.extra_shifts),
                views.mesh_view(mesh, form),
                views.scene_view(mesh, solids),
            ],
            solids=solids,
            documents=pair_documents(mesh, form),
            actions=pair_actions(given, mesh, backlash),
            notes=remarks.NOTES,
            not_checked=remarks.not_checked(given, backlash),
            unused=list(remarks.idle_inputs(given, backlash)),
        )

    def sketch(self) -> Plot:
        return views.sketch()
