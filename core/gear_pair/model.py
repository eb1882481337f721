"""The gear pair tool."""

import math
from functools import cache, partial
from typing import Any

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Action, Check, Result, Solid, Table
from core.base.running.job import Job
from core.gear_pair import findings as figures
from core.gear_pair import views
from core.gear_pair.backlash import Backlash, backlash_budget
from core.gear_pair.exports.solid import default_mesh_tolerance, gear_solid
from core.gear_pair.exports.tooth_files import tooth_documents
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.meshing import NAMES, SIDES, Engagement
from core.gear_pair.outline import ToothForm, tooth_form
from core.gear_pair.shifts import mesh_of

_NOTES = (
    "The stresses are relative measures of geometry, for comparing shifts at one torque. They are no load rating.",
    "Root and form diameters, the contact ratio and the contour are those of the teeth at their allowances.",
)


class GearPairModel(Model[GearPairInput]):
    """Geometry, inspection sizes, backlash and blocking contour of two external gears."""

    input_type = GearPairInput

    def _compute(self, job: Job) -> Result:
        given = self.inputs
        mesh, no_optimum = mesh_of(given)
        job.check()
        backlash = backlash_budget(given, mesh)
        sizes = [figures.inspection(given, mesh, side) for side in SIDES]
        checks = figures.all_checks(given, mesh, backlash, sizes)
        if no_optimum:
            advice = "No shifts inside the blocking contour fit what is given. Change the teeth or the centre distance."
            checks.insert(0, Check("optimum", "Optimum shifts", "fail", advice=advice))

        @cache
        def form(side: int) -> ToothForm:
            return tooth_form(mesh.cuts[side], mesh.tip_radii[side])

        tolerance = given.mesh_tolerance_mm or default_mesh_tolerance(given.module_mm)
        solids = [
            Solid(name.lower(), name, partial(gear_solid, cut, tip, given.face_width, tolerance))
            for name, cut, tip in zip(NAMES, mesh.cuts, mesh.tip_radii, strict=True)
        ]
        documents = [
            document
            for side, name in enumerate(NAMES)
            for document in tooth_documents(name.lower(), name, mesh.cuts[side], {"finished": partial(form, side)})
        ]
        where = "inside" if mesh.margin >= 0 else "outside"
        return Result(
            f"Shifts {mesh.shifts[0]:z.3f} and {mesh.shifts[1]:z.3f} lie {where} the blocking contour: "
            f"centre distance {mesh.centre_distance:.3f} mm, contact ratio {mesh.contact_ratio:.3f}.",
            figures.pair_figures(given, mesh, backlash),
            checks,
            tables=[Table("gears", "Gears", [figures.gear_figures(mesh, side, sizes[side]) for side in SIDES])],
            views=[
                views.contour_view(mesh, backlash.extra_shifts),
                views.mesh_view(mesh, form),
                views.scene_view(mesh, solids),
            ],
            solids=solids,
            documents=documents,
            actions=self._actions(mesh, backlash),
            notes=_NOTES,
        )

    def sketch(self) -> Plot:
        return views.sketch()

    def _actions(self, mesh: Engagement, backlash: Backlash) -> list[Action]:
        actions = []
        if self.inputs.profile_shift:
            tip = "Empty the shifts, so that the weights choose them."
            actions.append(Action("Optimise the shifts", lambda: {"profile_shift": None}, help=tip))
        if any(backlash.extra_shifts):
            allowances = [math.floor(1000 * allowance + 1e-6) / 1000 for allowance in backlash.allowances]
            tip = "Set the thickness allowances that give the backlash needed."
            actions.append(Action("Apply the backlash", lambda: {"thickness_allowance_mm": allowances}, help=tip))
        tip = "Replace the gears in the hob tab by these two, and design a hob for them."
        return [*actions, Action("Send to the hob tab", partial(self._hob_edits, mesh), "hob", tip)]

    def _hob_edits(self, mesh: Engagement) -> dict[str, Any]:
        """Both gears at their generating shifts. Sizes that belong to the hob tab's last module are cleared."""
        given = self.inputs
        gears = [
            {
                "name": NAMES[side],
                "teeth": cut.teeth,
                "profile_shift": round(float(cut.shift), 6),
                "helix_angle_deg": (1 - 2 * side) * given.helix_angle_deg + 0.0,
                "active_diameter_mm": math.ceil(1e4 * figures.active_diameter(mesh, side)) / 1e4,
                "tip_diameter_mm": round(2 * float(mesh.tip_radii[side]), 4),
                "face_width_mm": given.face_width,
            }
            for side, cut in enumerate(mesh.cuts)
        ]
        cleared = (
            "addendum_mm",
            "tip_radius_mm",
            "protuberance_mm",
            "protuberance_height_mm",
            "tooth_thickness_mm",
            "dedendum_mm",
            "least_tip_radius_mm",
            "undercut_mm",
            "root_depth_mm",
            "stock_tolerance_mm",
            "protuberance_tolerance_mm",
            "addendum_tolerance_mm",
            "existing_hobs",
            "gears_file",
            "body",
            "export_gear",
        )
        return dict.fromkeys(cleared) | {
            "module_mm": given.module_mm,
            "pressure_angle_deg": given.pressure_angle_deg,
            "profile": "automatic",
            "grinding_stock_mm": round(0.06 * given.module_mm ** (2 / 3), 2),
            "gears": gears,
        }
