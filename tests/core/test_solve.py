import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError, Job
from core.base.running.errors import Cancelled
from core.design import Design
from core.design.examples import example
from core.solve import Goal, solve

PAIR = Design({"gear_pair": {"module_mm": 3, "teeth": [24, 61], "profile_shift": [0, 0], "helix_angle_deg": 10}})


def of_example(name, **edits):
    tool = name.partition("-")[0]
    return Design.parse(example(name).text).edited({f"{tool}.{key.replace('__', '.')}": v for key, v in edits.items()})


def involute(angle):
    return math.tan(angle) - angle


@settings(max_examples=6)
@given(st.floats(128.5, 140))
def test_the_helix_angle_for_a_centre_distance(distance):
    found = solve(
        PAIR, {"gear_pair.helix_angle_deg": (0, 30)}, Goal("target", "gear_pair.centre_distance_mm", distance)
    )
    assert found.solved
    assert found.edits["helix_angle_deg"] == pytest.approx(math.degrees(math.acos(3 * 85 / 2 / distance)), abs=1e-3)


def test_the_shift_for_a_centre_distance_in_inches():
    spur, angle = PAIR.edited({"gear_pair.helix_angle_deg": 0}), math.radians(20)
    found = solve(
        spur, {"gear_pair.profile_shift.0": (0, 1)}, Goal("target", "gear_pair.centre_distance_mm", "5.07 in")
    )
    working = math.acos(127.5 * math.cos(angle) / (5.07 * 25.4))
    shift = (involute(working) - involute(angle)) * 85 / (2 * math.tan(angle))
    assert found.applied_to(spur).inputs("gear_pair").profile_shift == pytest.approx((shift, 0), abs=1e-5)


def test_the_addendum_for_a_root_diameter():
    table = {
        "module_mm": 2,
        "addendum_mm": 2.5,
        "tip_radius_mm": 0.4,
        "protuberance_mm": 0,
        "protuberance_height_mm": 0,
        "gears": [{"teeth": 40, "profile_shift": 0.2}],
    }
    found = solve(
        Design({"hob": table}), {"hob.addendum_mm": (2.3, 3)}, Goal("target", "hob.gears.0.root_diameter_mm", 75.5)
    )
    assert found.edits == {"addendum_mm": pytest.approx((2 * 40 + 2 * 0.2 * 2 - 75.5) / 2, abs=1e-5)}


def test_the_wall_for_lames_hoop_stress():
    even = of_example("hot_pipe", outside_temperature_c=490)
    found = solve(
        even, {"hot_pipe.outer_radius_mm": (260, 330)}, Goal("target", "hot_pipe.start.bore_hoop_stress_mpa", 70)
    )
    assert found.edits["outer_radius_mm"] == pytest.approx(250 * math.sqrt((70 + 10) / (70 - 10)), rel=1e-4)


def test_the_greatest_stress_stops_at_the_check_that_blocks():
    """The creep life is made long, so that the von Mises stress at the bore, √3 p b²/(b² − a²), is the limit."""
    even = of_example("hot_pipe", outside_temperature_c=490, duration_h=10)
    goal = Goal("maximise", "hot_pipe.start.bore_hoop_stress_mpa")
    found = solve(even, {"hot_pipe.pressure_mpa": (5, 30)}, goal)
    assert found.edits["pressure_mpa"] == pytest.approx(140 * (1 - (250 / 275) ** 2) / math.sqrt(3), rel=2e-3)
    assert found.solved
    assert "Blocked by: Stress below yield" in found.message
    assert found.applied_to(even).compute("hot_pipe").verdict != "fail"


def test_several_inputs_reach_the_corner_that_is_known_to_be_best():
    ranges = {"gear_pair.module_mm": (2, 4), "gear_pair.helix_angle_deg": (5, 20), "gear_pair.teeth.1": (50, 70)}
    found = solve(PAIR, ranges, Goal("minimise", "gear_pair.centre_distance_mm"))
    assert found.figure.value == pytest.approx(2 * (24 + 50) / 2 / math.cos(math.radians(5)), rel=1e-3)
    assert found.edits["teeth.1"] == 50


def test_a_die_for_a_bore():
    design = of_example("bushing")
    found = solve(
        design, {"bushing.die_diameter_mm": (22.5, 23.8)}, Goal("target", "bushing.estimate.bore_mid_mm", 15.2)
    )
    assert found.applied_to(design).compute("bushing")["estimate.bore_mid_mm"] == pytest.approx(15.2, abs=1e-3)


def test_a_robots_reach_for_a_volume():
    """The workspace is a spherical sector, of volume 2π (1 − cos θ)(R³ − r³) / 3, which the bounds enclose."""
    table = {
        "mechanism": "remote_centre",
        "resolution_mm": 4,
        "remote_centre": {"half_angle_deg": 30, "insertion_mm": [50, 100]},
    }
    ranges, design = {"workspace.remote_centre.insertion_mm.1": (80, 160)}, Design({"workspace": table})
    exact = (3 * 5e5 / (2 * math.pi * (1 - math.cos(math.radians(30)))) + 50**3) ** (1 / 3)
    inner, outer = (solve(design, ranges, Goal("target", f"workspace.volume_mm3.{n}", "0.5 litres")) for n in (0, 1))
    assert (inner.solved, outer.solved) == (True, True)
    assert 0.85 * exact < min(outer.values.values()) < exact < min(inner.values.values()) < 1.15 * exact


def test_when_nothing_passes_the_check_is_named():
    found = solve(
        of_example("hot_pipe"), {"hot_pipe.pressure_mpa": (11.9, 12.5)}, Goal("minimise", "hot_pipe.end.bore_growth_mm")
    )
    assert (found.solved, found.edits) == (False, {})
    assert "Blocked by: Time to the strain limit" in found.message


def test_a_target_out_of_reach_is_not_called_solved():
    found = solve(PAIR, {"gear_pair.helix_angle_deg": (0, 15)}, Goal("target", "gear_pair.centre_distance_mm", 140))
    assert not found.solved
    assert "widen the ranges" in found.message


def test_it_reports_the_best_so_far_and_can_be_cancelled():
    seen = []
    job = Job(None, lambda best: (seen.append(best), job.cancel()))
    with pytest.raises(Cancelled):
        solve(PAIR, {"gear_pair.helix_angle_deg": (0, 30)}, Goal("target", "gear_pair.centre_distance_mm", 131), job)
    assert seen[0].applied_to(PAIR).compute("gear_pair")["centre_distance_mm"] == seen[0].figure.value


@pytest.mark.parametrize(
    ("ranges", "figure", "words"),
    [
        ({"gear_pair.helix_angel_deg": (0, 9)}, "centre_distance_mm", "helix_angle_deg"),
        ({"gear_pair.helix_angle_deg": (0, 900)}, "centre_distance_mm", "must be varied between"),
        ({"gear_pair.helix_angle_deg": (0, "3 kg")}, "centre_distance_mm", "kg"),
        ({"gear_pair.helix_angle_deg": (0, 9)}, "center_distance_mm", "centre_distance_mm"),
        ({f"gear_pair.key_{n}": (0, 1) for n in range(7)}, "centre_distance_mm", "from 1 to 6"),
    ],
)
def test_a_bad_question_is_refused(ranges, figure, words):
    with pytest.raises(InputError, match=words):
        solve(PAIR, ranges, Goal("maximise", f"gear_pair.{figure}"))


def test_the_command_prints_the_solved_file_or_exits_with_1(mechdesk, tmp_path):
    PAIR.save(tmp_path / "pair.toml")
    asked = ("solve", "pair.toml", "--vary", "gear_pair.helix_angle_deg=0:30", "--target")
    (tmp_path / "solved.toml").write_text(mechdesk(*asked, "gear_pair.centre_distance_mm=135", check=True).stdout)
    assert json.loads(mechdesk("run", "solved.toml", "--json").stdout)["gear_pair"][
        "centre_distance_mm"
    ] == pytest.approx(135)
    missed = mechdesk(*asked, "gear_pair.centre_distance_mm=300")
    assert (missed.returncode, missed.stdout, "not reached" in missed.stderr) == (1, "", True)


def test_a_target_just_beyond_the_range_is_not_solved():
    reached = 3 * 85 / 2 / math.cos(math.radians(13))
    goal = Goal("target", "gear_pair.centre_distance_mm", reached * 1.0004)
    found = solve(PAIR, {"gear_pair.helix_angle_deg": (0, 13)}, goal)
    assert not found.solved
    assert "widen the ranges" in found.message


def test_whole_teeth_meet_a_ratio_exactly():
    ranges = {"gear_pair.teeth.0": (26, 32), "gear_pair.teeth.1": (150, 220)}
    assert list(solve(PAIR, ranges, Goal("target", "gear_pair.ratio", 7.3)).values.values()) == [30, 219]


def test_an_answer_that_fails_within_the_tolerances_is_not_solved():
    pair = PAIR.tables["gear_pair"] | {"thickness_allowance_mm": [-0.1, -0.1], "least_backlash_um": 150}
    given = Design({"gear_pair": pair, "tolerances": {"gear_pair": {"thickness_allowance_mm.0": 0.02, "samples": 16}}})
    goal = Goal("minimise", "gear_pair.backlash.present_um")
    found = solve(given, {"gear_pair.thickness_allowance_mm.1": (-0.2, 0)}, goal)
    assert not found.solved
    assert "of 16 designs fail" in found.message


def test_a_die_that_is_being_sized_can_be_varied():
    goal = Goal("target", "bushing.estimate.bore_mid_mm", 15.2)
    found = solve(of_example("bushing-repair", simulate=False), {"bushing.die_diameter_mm": (22, 23.8)}, goal)
    assert found.figure.value == pytest.approx(15.2, abs=0.02)
    assert found.edits["die_half_angle_deg"] > 0
