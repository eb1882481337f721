"""What comes first in each tool, its starting design, and the ways out of a refusal."""

import functools
import re
from pathlib import Path

import pytest

from core import InputError, Job
from core.base.inputs.fields import fields_of
from core.base.inputs.listing import fields_along, input_entries
from core.design import Design
from core.design.examples import example, new_table, starting_table
from core.design.remedies import remedies
from core.export import export_files
from core.tools import TOOLS

DESIGNS = sorted((Path(__file__).parent.parent / "designs").glob("*.toml"))


@functools.cache
def computed(path):
    design = Design.load(path)
    (tool,) = design.tools
    return TOOLS[tool].model.presentation, design.inputs(tool), design.compute(tool)


def edited(design, tool, edits):
    return design.edited({f"{tool}.{key}": value for key, value in edits.items()})


@pytest.mark.parametrize("tool", TOOLS)
def test_every_key_that_a_presentation_names_is_an_input(tool):
    model = TOOLS[tool].model
    named = " ".join(
        [*model.presentation.essentials, *model.presentation.check_inputs.values(), *model.presentation.defaults]
    )
    assert [key for key in named.split() if not fields_along(model.input_type, key)] == []


@pytest.mark.parametrize("tool", TOOLS)
def test_new_starts_from_a_design_that_computes_with_nothing_unused(tool):
    coarse = {"resolution_mm": 80} if tool == "workspace" else {}
    result = Design({tool: new_table(tool) | coarse}).compute(tool)
    assert result.verdict != "fail"
    assert [check.key for check in result.checks if check.key.startswith("unused")] == []


@pytest.mark.parametrize("mechanism", fields_of(TOOLS["workspace"].model.input_type)["mechanism"].choices)
def test_every_mechanism_can_be_chosen_in_a_new_workspace(mechanism):
    assert (
        Design({"workspace": new_table("workspace") | {"mechanism": mechanism}}).inputs("workspace").mechanism
        == mechanism
    )


@pytest.mark.parametrize("tool", ["hob", "gear_pair"])
@pytest.mark.parametrize("module", [0.8, 2, 10, 20])
def test_the_starting_gears_survive_another_module(tool, module):
    assert Design({tool: starting_table(tool) | {"module_mm": module}}).compute(tool).key_figures()


def test_the_example_with_another_module_is_refused_by_row_and_field_and_offered_two_ways_out():
    sound = Design.parse(example("hob").text)
    small = sound.edited({"hob.module_mm": 4})
    with pytest.raises(InputError) as refusal:
        small.compute("hob")
    assert len(refusal.value.problems) > 1
    assert all(fields_along(TOOLS["hob"].model.input_type, p.key.removeprefix("hob.")) for p in refusal.value.problems)
    scaled, emptied = (edited(small, "hob", fix.edits).compute("hob") for fix in remedies(Job(), small, "hob", sound))
    assert scaled["gears.0.form_diameter_mm"] == pytest.approx(0.4 * sound.compute("hob")["gears.0.form_diameter_mm"])
    assert emptied["gears.0.root_diameter_mm"] < 0.5 * sound.compute("hob")["gears.0.root_diameter_mm"]


@pytest.mark.parametrize(
    ("tool", "edits"),
    [
        ("bushing", {"outer_diameter_mm": 12}),
        ("hot_pipe", {"inner_radius_mm": 500}),
        ("crank_bearing", {"diameter_mm": 2}),
    ],
)
def test_a_change_of_size_is_offered_a_remedy_that_computes(tool, edits):
    sound = Design({tool: starting_table(tool)})
    changed = edited(sound, tool, edits)
    with pytest.raises(InputError):
        changed.compute(tool)
    first, *_ = remedies(Job(), changed, tool, sound)
    assert not edits.keys() & first.edits.keys()
    assert edited(changed, tool, first.edits).compute(tool).key_figures()


def test_the_report_leads_with_the_answer_and_gives_the_value_of_each_default():
    design = Design.parse(example("hob").text)
    inputs, result = design.inputs("hob"), design.compute("hob")
    html = next(f for f in export_files("hob", inputs, result) if f.name.endswith(".html")).build(Job()).decode()
    text = re.sub(r"<[^>]*>", " ", html.replace("<img", "PICTURE<"))
    order = [text.index(words) for words in (result.summary, result.key_figures()[0].label, "PICTURE", "Inputs")]
    assert order == sorted(order)
    assert re.search(rf"Outside diameter.{{0,30}}{result['body.outside_diameter_mm']:g}\s+mm\W+default", text, re.S)
    assert "from the module" not in text


def test_a_press_that_was_not_entered_is_not_reported_as_a_default():
    design = Design.parse(example("bushing").text)
    inputs, presentation = design.inputs("bushing"), TOOLS["bushing"].model.presentation
    press = next(entry for entry in input_entries(inputs) if entry.key == "tooling.press_capacity_kn")
    assert presentation.value_in_effect(press, inputs, design.compute("bushing")) is None
