"""The hob tool."""

from functools import partial
from typing import Any

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Action, Check, Document, Figure, Result, Solid, Table
from core.base.running.errors import InputError
from core.base.running.job import Job
from core.gear_pair import default_mesh_tolerance, gear_solid, tooth_documents
from core.hob.body import HobBody, hob_body
from core.hob.demands import stacked, workpieces
from core.hob.designer import Rules
from core.hob.exports.solid import hob_solid
from core.hob.findings import figures
from core.hob.findings.hobbing import Hobbing, outcomes, worst_checks
from core.hob.inputs import DESIGNED, TOOTH_KEYS, HobInput
from core.hob.margins import Fit
from core.hob.plan import Plan, make_plan
from core.hob.profile import Hob
from core.hob.views import hob_views
from core.hob.views.profile_drawing import profile_dxf, sketch

EXPORTED_GEARS = 4
_ASSUMPTIONS = {
    "form": "the active diameter is that with a mating rack of addendum 1 m",
    "undercut": "the undercut may be 0.015 m to 0.045 m",
    "root": "the root may lie 1.25 m to 1.55 m below the gear's datum line",
}


class HobModel(Model[HobInput]):
    """A hob for gears that will be ground: checked or designed, and proved by generating each gear."""

    input_type = HobInput

    def _compute(self, job: Job) -> Result:
        given = self.inputs
        gears, rules = workpieces(given), Rules.of(given)
        plan = make_plan(given, rules, gears, job)
        demands = stacked(gears)
        fits = [Fit(hob.rack, demands, rules.tolerances) for hob in plan.hobs]
        bodies = [hob_body(given.body, hob) for hob in plan.hobs[: plan.in_use]]
        cut = [outcomes(body.hob, fit) for body, fit in zip(bodies, fits, strict=False)]
        hobbings = [Hobbing(gears[gear], bodies[hob], cut[hob][gear]) for gear, hob in enumerate(plan.hob_of_gear)]
        for hobbing in hobbings:
            hobbing.refuse_impossible()
        shown = min(given.shown_hob, len(bodies)) - 1

        checks = worst_checks(hobbings) + figures.tool_checks(bodies, rules.least_ramp)
        if given.profile in DESIGNED:
            advice = " ".join(plan.obstacles[:3])
            checks.insert(0, Check("design", "A hob meets every limit", "fail" if advice else "pass", advice=advice))
        tables = [Table("gears", "Gears", [hobbing.figures() for hobbing in hobbings])]
        listed = figures.profile_figures(bodies[shown].hob) + figures.body_figures(bodies[shown])
        if len(plan.hobs) > 1 or given.profile == "family":
            tables = figures.family_tables(plan, gears, fits) + tables
        if given.profile == "family":
            listed[:0] = [
                Figure("hobs_needed", "Hobs needed", plan.in_use - len(plan.obstacles), group="Family"),
                Figure("least_possible_hobs", "No fewer are possible than", plan.least_possible),
            ]
        solids, documents = self._files(hobbings, bodies, shown)
        return Result(
            self._summary(plan, hobbings),
            listed,
            checks,
            tables=tables,
            views=hob_views(plan, hobbings, fits, shown),
            solids=solids,
            documents=documents,
            actions=self._actions(bodies[shown].hob),
            notes=self._notes(plan, hobbings),
        )

    def sketch(self) -> Plot:
        return sketch()

    def _summary(self, plan: Plan, hobbings: list[Hobbing]) -> str:
        count = len(hobbings)
        good = sum(hobbing.verdict != "fail" for hobbing in hobbings)
        gears = "the gear" if count == 1 else "both gears" if count == 2 else f"all {count} gears"
        if plan.obstacles and self.inputs.profile == "family":
            return f"No hob serves {len(plan.obstacles)} of the {count} gears; the nearest ones are shown."
        if plan.obstacles:
            return f"No single hob suits {gears}; the nearest one is shown."
        subject = "The hob suits" if plan.in_use == 1 else f"{plan.in_use} hobs suit"
        if good < count:
            return "The hob does not suit the gear." if count == 1 else f"{subject} {good} of the {count} gears."
        margin = min(2 * each.gear.demand.active_radius - each.outcome.form_range[1] for each in hobbings)
        if margin < -1e-7:
            return f"The form diameter lies {-margin:.3f} mm above an assumed active diameter: enter the real one."
        if any(
            check.key in each.gear.assumed and check.status != "pass" for each in hobbings for check, _ in each.checks
        ):
            return "An assumed limit is broken: enter the drawing's limits to get a verdict."
        return f"{subject} {gears}, with {margin:z.3f} mm to spare between form and active diameter."

    def _notes(self, plan: Plan, hobbings: list[Hobbing]) -> list[str]:
        notes = []
        if assumed := [
            text for key, text in _ASSUMPTIONS.items() if any(key in each.gear.assumed for each in hobbings)
        ]:
            notes.append(f"Assumed where the input gives none: {'; '.join(assumed)}.")
        if plan.in_use - len(plan.obstacles) > plan.least_possible and self.inputs.profile == "family":
            notes.append(
                "The number of hobs is the least among the candidates tried; it is not proved to be the least."
            )
        if self.inputs.profile.startswith(("din", "iso")):
            notes.append("A standard profile has no protuberance. The DIN tip radius of 0.2 m is Mechdesk's choice.")
        if departures := [each.body.worm_departure for each in hobbings if not each.cut.stock]:
            notes.append(
                f"The hob is straight in its normal section, which is {1000 * max(departures):.1f} µm off the involute "
                "worm. A gear that is not ground keeps that error; the outlines shown leave it out."
            )
        return [*notes, "Body sizes that were left empty are Mechdesk's own defaults, not a standard's."]

    def _files(self, hobbings: list[Hobbing], bodies: list[HobBody], shown: int) -> tuple[list[Solid], list[Document]]:
        given = self.inputs
        if (given.export_gear or 0) > len(hobbings):
            raise InputError("export_gear", f"must be at most {len(hobbings)}, the number of gears")
        tolerance = given.mesh_tolerance_mm or default_mesh_tolerance(given.module_mm)
        solids = [Solid("tool", bodies[shown].hob.name, partial(hob_solid, bodies[shown], tolerance))]
        documents = [
            Document(
                f"profile{f'-{number}' * (len(bodies) > 1)}.dxf",
                f"{body.hob.name}: profile",
                partial(profile_dxf, body),
            )
            for number, body in enumerate(bodies, 1)
        ]
        numbers = [given.export_gear] if given.export_gear else range(1, min(len(hobbings), EXPORTED_GEARS) + 1)
        for number in numbers:
            each = hobbings[number - 1]
            states = ("hobbed", "ground") if each.cut.stock else ("hobbed",)
            for state in states:
                build = partial(
                    gear_solid, each.cut, each.tip_radius, each.gear.face_width, tolerance, state == "ground"
                )
                solids.append(Solid(f"gear-{number}-{state}", f"{each.gear.name}, {state}", build))
            forms = {state: partial(getattr, each, state) for state in states}
            documents += tooth_documents(f"gear-{number}", each.gear.name, each.cut, forms)
        return solids, documents

    def _actions(self, hob: Hob) -> list[Action]:
        rack = hob.rack
        sizes = (rack.addendum, rack.tip_radius, rack.protuberance, rack.protuberance_height)
        typed: dict[str, Any] = {key: round(float(size), 6) for key, size in zip(TOOTH_KEYS, sizes, strict=True)}
        typed |= {"profile": "given", "tooth_thickness_mm": None, "dedendum_mm": round(hob.dedendum, 6)}
        if not rack.protuberance:
            typed["protuberance_height_mm"] = None
        free = dict.fromkeys((*TOOTH_KEYS, "tooth_thickness_mm"))
        actions = []
        if self.inputs.profile != "given":
            actions.append(Action("Keep this hob", lambda: typed, help="Type its sizes into the form, to edit them."))
        for label, profile in (("Design one hob", "automatic"), ("Design the fewest hobs", "family")):
            edits = free | {"profile": profile}
            if any(getattr(self.inputs, key) != value for key, value in edits.items()):
                actions.append(Action(label, partial(dict, edits), help="Empty the tooth's four sizes, and find them."))
        return actions
