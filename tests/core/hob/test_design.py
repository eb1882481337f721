import itertools
import math

import numpy as np
import pytest

from core.base.running.errors import Cancelled, InputError
from core.base.running.job import Job
from core.gear_pair import Rack, full_tip_radius
from core.hob import HobInput, HobModel
from core.hob.demands import stacked, workpieces
from core.hob.margins import Fit, Tolerances
from core.hob.unification import least_cover
from tests.core.hob.designs import ARTICLE, FREE, check, column, compute, random_family, sweep_of, table_of

AUTOMATIC = ARTICLE | FREE | {"profile": "automatic"}
SLACK = 2e-3  # mm: how closely the sweep must confirm a limit


def confirm_by_sweep(table, result):
    """Every gear meets its drawing when its hob, as printed, is swept through it at both ends of the stock."""
    hobs = {hob["name"]: hob for hob in result.to_json().get("hobs", [])}
    tolerance = table.get("stock_tolerance_mm", 0)
    for (gear, row), change in itertools.product(
        zip(table["gears"], result["gears"], strict=True), {tolerance, -tolerance}
    ):
        sweep = sweep_of(table, hobs.get(row["hob"], result.to_json()), gear, change)
        assert 2 * sweep.form_radius <= row["active_diameter_mm"] + SLACK
        assert table["undercut_mm"][0] - SLACK <= sweep.undercut <= table["undercut_mm"][1] + SLACK
        depth = row["drawing_root_diameter_mm"] / 2 - sweep.root_radius
        assert table["root_depth_mm"][0] - SLACK <= depth <= table["root_depth_mm"][1] + SLACK


def largest_radius_on_a_grid(table, undercut):
    """An exhaustive search over addendum and tip radius, with the flattest ramp allowed but for rounding."""
    given = HobInput(**table)
    module, angle = given.module_mm, math.radians(given.pressure_angle_deg)
    protuberance = given.grinding_stock_mm + undercut
    addendum, radius = (axis.ravel() for axis in np.meshgrid(np.linspace(1.1, 1.5, 61), np.linspace(0.11, 0.62, 52)))
    possible = radius <= full_tip_radius(1, angle, addendum, protuberance / module)
    addendum, radius = module * addendum[possible, None], module * radius[possible, None]
    rack = Rack(module, angle, addendum, radius, protuberance, math.radians(5.3))
    passes = Fit(rack, stacked(workpieces(given)), Tolerances(given.stock_tolerance_mm)).suits.all(axis=1)
    return radius[passes].max(initial=-1)


@pytest.mark.parametrize("seed", range(30))
def test_automatic_design_is_confirmed_by_the_sweep_and_no_larger_radius_passes(seed):
    table = random_family(seed, 1 + seed % 4)
    table["stock_tolerance_mm"] = 0.004 * table["module_mm"] * (seed % 2)
    result = compute(table)
    on_grid = max(largest_radius_on_a_grid(table, share * table["module_mm"]) for share in (0.018, 0.035, 0.052))
    if check(result, "design").status == "pass":
        confirm_by_sweep(table, result)
        assert result["tip_radius_mm"] >= on_grid - 0.006 * table["module_mm"]
        assert result["protuberance_angle_deg"] >= 5
    else:
        assert on_grid < 0


def test_most_random_families_have_a_solution():
    assert sum(check(compute(random_family(seed, 2)), "design").status == "pass" for seed in range(10)) >= 7


def test_the_article_s_limits_give_nearly_the_article_s_hob():
    gears = [gear | {"root_diameter_mm": root} for gear, root in zip(ARTICLE["gears"], (203.9, 273.1), strict=True)]
    result = compute(AUTOMATIC, gears=gears, undercut_mm=[0.15, 0.35], root_depth_mm=[0.13, 0.45])
    assert [result[key] for key in list(FREE)[:3]] == pytest.approx([15.8, 3.9, 0.6], abs=0.03)


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_fixed_sizes_are_kept(count):
    for keys in itertools.combinations(FREE, count):
        result = compute(AUTOMATIC | {key: ARTICLE[key] for key in keys})
        assert result.verdict == "pass", keys
        assert [result[key] for key in keys] == pytest.approx([ARTICLE[key] for key in keys])


def test_a_fixed_size_that_cannot_exist_is_refused():
    with pytest.raises(InputError, match=r"^tip_radius_mm"):
        compute(AUTOMATIC, addendum_mm=15.8, protuberance_mm=0.6, tip_radius_mm=6)
    with pytest.raises(InputError, match=r"^least_tip_radius_mm"):
        compute(AUTOMATIC, addendum_mm=15.8, protuberance_mm=0.6, least_tip_radius_mm=6)


def with_gears(first, second):
    return AUTOMATIC | {
        "gears": [gear | change for gear, change in zip(ARTICLE["gears"], (first, second), strict=True)]
    }


@pytest.mark.parametrize(
    ("table", "named"),
    [
        (
            with_gears({}, {"active_curvature_radius_mm": 30}),
            ["misses the active diameter of Gear 2", "least tip radius"],
        ),
        (
            with_gears({"root_diameter_mm": 208}, {"root_diameter_mm": 274}),
            ["greatest root depth of Gear 1", "least root depth of Gear 2"],
        ),
        (
            with_gears({"undercut_mm": [0.05, 0.1]}, {}),
            ["misses the greatest undercut of Gear 1, by 0.050 mm", "least undercut of Gear 2"],
        ),
        (AUTOMATIC | {"protuberance_mm": 0.3}, ["least undercut of Gear 1, by 0.100 mm", "fixed protuberance"]),
    ],
)
def test_no_solution_names_the_limit_and_the_gear(table, named):
    failed = check(compute(table), "design")
    assert failed.status == "fail"
    assert [words for words in named if words not in failed.advice] == []


def test_natural_undercut_lets_a_smaller_protuberance_do():
    gears = [{"teeth": 12, "active_curvature_radius_mm": 25}]
    table = AUTOMATIC | {"gears": gears, "root_depth_mm": [0, 0.2], "undercut_mm": [0.15, 0.16]}
    result = compute(table)
    assert check(result, "design").status == "pass" and 0.25 <= result["protuberance_mm"] < 0.4
    confirm_by_sweep(table | {"gears": [gears[0] | {"profile_shift": 0}]}, result)


def test_keeping_a_design_types_the_same_hob():
    table = table_of("hob-automatic")
    designed = compute(table)
    kept = compute(table | designed.actions[0].edits())
    assert kept.verdict == "pass"
    assert column(kept, "form_diameter_mm") == pytest.approx(column(designed, "form_diameter_mm"), abs=1e-6)


@pytest.mark.parametrize("seed", [1, 2, 3, 4])
def test_the_fewest_hobs_are_as_few_as_in_the_best_partition(seed):
    table = random_family(seed, 5, root_spread=0.3)
    result = compute(table, profile="family")
    alone = [gear for gear in table["gears"] if check(compute(table, gears=[gear]), "design").status == "pass"]
    shareable = [{n} for n in range(len(alone))]
    for size in range(2, len(alone) + 1):
        for group in map(set, itertools.combinations(range(len(alone)), size)):
            if all(group - {n} in shareable for n in group):
                designed = compute(table, gears=[alone[n] for n in group])
                shareable += [group] * (check(designed, "design").status == "pass")
    covers = (cover for size in range(6) for cover in itertools.combinations(shareable, size))
    fewest = next(len(cover) for cover in covers if len(set().union(*cover)) == len(alone))
    assert result["least_possible_hobs"] <= result["hobs_needed"] == fewest


def test_the_family_example_uses_the_hob_in_stock():
    table = table_of("hob-family")
    result = compute(table)
    confirm_by_sweep(table, result)
    assert [hob["existing"] for hob in result["hobs"]] == [True, False, False]
    assert result["hobs_needed"] == result["least_possible_hobs"] == 3
    assert compute(table, shown_hob=2)["addendum_mm"] == result["hobs.1.addendum_mm"]
    assert [each.name for each in result.documents if "profile" in each.name] == [f"profile-{n}.dxf" for n in (1, 2, 3)]


def test_a_gear_that_nothing_serves_is_named_and_the_rest_are_served():
    result = compute(with_gears({}, {"active_curvature_radius_mm": 30}), profile="family")
    assert column(result, "verdict") == ["pass", "fail"] and result["hobs_needed"] == 1
    assert "Gear 2" in check(result, "design").advice


def test_the_cover_is_exact_where_greed_is_not():
    suits = np.array([[1, 1, 0, 1, 1, 0], [1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]], bool)
    assert sorted(least_cover(suits)) == [1, 2]


def test_a_design_can_be_cancelled():
    job = Job()
    job.cancel()
    with pytest.raises(Cancelled):
        HobModel(HobInput(**AUTOMATIC)).compute(job)
