"""The hob tool."""

from collections.abc import Iterator
from dataclasses import replace

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.hob import exports
from core.hob.actions import chosen_hob, hob_actions
from core.hob.body import hob_body
from core.hob.demands import stacked, workpieces
from core.hob.designer import Rules
from core.hob.edge import refuse_edge
from core.hob.findings import checks, figures, listing, remarks, unused
from core.hob.findings.gear_checks import gear_checks
from core.hob.findings.hobbing import Hobbing, outcomes
from core.hob.gear_list import gear_list
from core.hob.inputs import HobInput
from core.hob.margins import Fit
from core.hob.plan import make_plan
from core.hob.presentation import PRESENTATION
from core.hob.regrinding import Life
from core.hob.views import hob_views
from core.hob.views.profile_drawing import sketch


class HobModel(Model[HobInput]):
    """A hob for gears that will be ground: checked or designed, and proved by generating each gear."""

    input_type = HobInput
    presentation = PRESENTATION

    def _compute(self, job: Job) -> Result:
        given, listed = self.inputs, gear_list(self.inputs)
        gears, rules = workpieces(given, listed), Rules.of(given)
        plan = make_plan(given, rules, gears, job)
        demands = stacked(gears)
        fits = [Fit(hob.rack, demands, rules.tolerances) for hob in plan.hobs]
        bodies = [hob_body(given.body, hob) for hob in plan.hobs[: plan.in_use]]
        for body in bodies:
            refuse_edge(body)
        lives = [Life.of(given.body, body) for body in bodies]
        cut = [outcomes(body.hob, fit) for body, fit in zip(bodies, fits, strict=False)]
        hobbings = [
            Hobbing(gears[gear], lives[hob], cut[hob][gear], rules.tolerances)
            for gear, hob in enumerate(plan.hob_of_gear)
        ]
        for hobbing in hobbings:
            hobbing.refuse_impossible()
        if given.simulate:
            hobbings = list(_swept(hobbings, job))
        judged = [gear_checks(hobbing, given.body.chip_limit_mm) for hobbing in hobbings]
        shown = given.shown_hob - 1 if given.profile == "family" and given.shown_hob <= len(bodies) else 0

        return Result(
            remarks.summary(given, plan, hobbings, judged) + listing.left_out_in_words(listed),
            figures.all_figures(given, plan, bodies[shown], hobbings),
            [
                *listing.list_checks(listed, given.gears_columns),
                *checks.all_checks(given, plan, bodies, hobbings, judged),
                *unused.least_undercut_checks(given, gears),
            ],
            tables=figures.all_tables(given, plan, hobbings, judged, fits),
            views=hob_views(plan, hobbings, fits, shown),
            solids=exports.solids(given, bodies[shown], hobbings),
            documents=exports.documents(given, bodies, hobbings),
            drawings=exports.drawings(given, lives, hobbings),
            actions=hob_actions(given, bodies[shown].hob),
            chosen=chosen_hob(given, plan),
            notes=[*filter(None, [listed.account]), *remarks.notes(given, plan, hobbings)],
            not_checked=remarks.not_checked(given, hobbings),
            unused=list(unused.idle_inputs(given, plan, gears)),
        )

    def sketch(self) -> Plot:
        return sketch()


def _swept(hobbings: list[Hobbing], job: Job) -> Iterator[Hobbing]:
    for index, hobbing in enumerate(hobbings):
        job.progress(index / len(hobbings), f"Cutting {hobbing.gear.name}")
        yield replace(hobbing, swept=hobbing.flank_map(job))
