import json
import math

import pytest

from core import InputError, Job
from core.design import Design
from core.design.examples import example
from core.export import export_files
from core.tolerances import with_tolerances

PAIR = {
    "module_mm": 3,
    "teeth": [24, 61],
    "profile_shift": [0, 0],
    "helix_angle_deg": 10,
    "thickness_allowance_mm": [-0.1, -0.1],
}
PIPE = Design.parse(example("hot_pipe").text).tables["hot_pipe"] | {"outside_temperature_c": 490, "duration_h": 10}


def design(tool, table, **tolerances):
    return Design({tool: table, "tolerances": {tool: tolerances}})


def row_of(result, label):
    return next(row for row in result["tolerances.ranges"] if row["figure"] == label)


def test_the_range_and_the_input_that_matters_most():
    result = with_tolerances(design("gear_pair", PAIR, helix_angle_deg=2, module_mm="0.05 %"), "gear_pair")
    found = row_of(result, "Centre distance")
    least, most = (m * 42.5 / math.cos(math.radians(angle)) for m, angle in ((2.9985, 8), (3.0015, 12)))
    assert least <= found["range"][0] < least + 0.07
    assert most - 0.07 < found["range"][1] <= most
    assert (found["matters_most"], found["share_percent"] > 95) == ("Helix angle", True)
    assert any("sampled" in note for note in result.notes)


def test_the_share_that_passes_is_the_share_of_the_range():
    """The bore yields from p = σ (1 − a²/b²)/√3 on, which lies a known way into the tolerance."""
    limit = 140 * (1 - (250 / 275) ** 2) / math.sqrt(3)
    result = with_tolerances(design("hot_pipe", PIPE | {"pressure_mpa": 13.5}, pressure_mpa=1, samples=200), "hot_pipe")
    assert result["tolerances.pass_percent"] == pytest.approx(100 * (limit - 12.5) / 2, abs=2)
    assert result.verdict == "fail"
    assert "Stress below yield" in result.checks[-1].advice


def test_the_nominal_result_does_not_pass_before_the_samples_are_in():
    seen = []
    result = with_tolerances(design("hot_pipe", PIPE, pressure_mpa=0.1, samples=16), "hot_pipe", Job(None, seen.append))
    assert (seen[-1].verdict, result.verdict) == ("warn", "pass")


def test_a_tolerance_of_a_temperature_is_a_difference():
    result = with_tolerances(design("hot_pipe", PIPE, bore_temperature_c="9 °F", samples=16), "hot_pipe")
    assert result["tolerances.inputs.0.range"] == "485 to 495 °C"


@pytest.mark.parametrize(
    ("tolerances", "key", "words"),
    [
        ({"helix_angel_deg": 1}, "helix_angel_deg", "helix_angle_deg"),
        ({"helix_angle_deg": -1}, "helix_angle_deg", "above 0"),
        ({"module_mm": 5}, "module_mm", "beyond its range"),
        ({"module_mm": "1 kg"}, "module_mm", "kg"),
        ({"centre_distance_mm": 1}, "centre_distance_mm", "no value to vary"),
        ({"module_mm": 0.1, "samples": 10**6}, "samples", "to 10000"),
    ],
)
def test_a_bad_tolerance_is_named(tolerances, key, words):
    with pytest.raises(InputError, match=words) as refusal:
        with_tolerances(design("gear_pair", PAIR, **tolerances), "gear_pair")
    assert refusal.value.problems[0].key == f"tolerances.gear_pair.{key}"


def test_they_are_saved_and_go_into_the_json_and_the_report(mechdesk, tmp_path):
    saved = design("gear_pair", PAIR, **{"profile_shift.0": 0.01, "samples": 16})
    saved.save(tmp_path / "pair.toml")
    assert Design.load(tmp_path / "pair.toml").tables == saved.tables
    printed = json.loads(mechdesk("run", "pair.toml", "--json").stdout)["gear_pair"]
    assert printed["tolerances"]["samples"] == 16
    files = export_files("gear_pair", saved.inputs("gear_pair"), with_tolerances(saved, "gear_pair"))
    report = next(file for file in files if file.name.endswith(".html")).build(Job()).decode()
    assert all(words in report for words in ("Sampled ranges", "Matters most", "16 designs"))


@pytest.mark.parametrize(
    ("tool", "table", "tolerance", "button"),
    [
        (
            "hob",
            {"module_mm": 10, "profile": "automatic", "grinding_stock_mm": 0.3, "gears": [{"teeth": 40}]},
            {"grinding_stock_mm": 0.2},
            "Keep this hob",
        ),
        (
            "bushing",
            {"outer_diameter_mm": 20, "inner_diameter_mm": 12.3, "length_mm": 18, "lubricant": "machine_oil"}
            | {"repair": {"finished_bore_mm": 12, "finished_outer_mm": 20}, "material": {"alloy": "c93200"}},
            {"inner_diameter_mm": 0.2},
            "Keep this die",
        ),
    ],
)
def test_a_tool_that_was_sized_is_the_same_in_every_sample(tool, table, tolerance, button):
    free = design(tool, table, samples=16, **tolerance)
    edits = next(action for action in free.compute(tool).actions if action.label == button).edits()
    typed = with_tolerances(free.edited({f"{tool}.{key}": value for key, value in edits.items()}), tool)
    sized = with_tolerances(free, tool)
    assert typed["tolerances.pass_percent"] < 100
    assert [sized[f"tolerances.{key}"] for key in ("pass_percent", "failed")] == [
        typed[f"tolerances.{key}"] for key in ("pass_percent", "failed")
    ]


def test_a_family_of_hobs_is_not_passed_by_designing_it_anew():
    gears = [{"teeth": 40, "grinding_stock_mm": stock} for stock in (0.05, 0.4)]
    table = {"module_mm": 4, "profile": "family", "gears": gears}
    result = with_tolerances(design("hob", table, samples=16, **{"gears.0.profile_shift": 0.01}), "hob")
    assert result["hobs_needed"] == 2
    assert (result.checks[-1].status, result.checks[-1].value) == ("warn", "not judged for a fixed part")
