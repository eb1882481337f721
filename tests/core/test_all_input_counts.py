"""Every input that the form shows either changes a result or is reported as unused, and each result reads well.

`tests/designs/` has quick designs of each tool, in each of its modes. A line `# try KEY = VALUE` in one names the value
to try for an input that no nearby value moves, and `# only KEY KEY` keeps a slow design to some inputs or tables.
"""

import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

from core.base.inputs.listing import general_key, input_entries
from core.base.results.reading import for_reading
from core.base.results.unused import KEY_PREFIX
from core.design import Design
from core.tools import TOOLS
from tests.input_effects import Trial, keys_of, reported_unused

DESIGNS = sorted((Path(__file__).parent.parent / "designs").glob("*.toml"))


@pytest.fixture(scope="module", params=DESIGNS, ids=lambda path: path.stem)
def path(request):
    return request.param


@pytest.fixture(scope="module")
def trial(path):
    lines = re.findall(r"^# try (\S+) = (.+)$", path.read_text("utf-8"), re.MULTILINE)
    return Trial(Design.load(path), {key: tomllib.loads(f"value = {value}")["value"] for key, value in lines})


def tried(path, entries):
    only = " ".join(re.findall(r"^# only (.+)$", path.read_text("utf-8"), re.MULTILINE)).split()
    first_rows = [entry for entry in entries if not re.search(r"\.([2-9]|\d\d+)\.", entry.key)]
    return [e for e in first_rows if not only or any(f"{general_key(e.key)}.".startswith(f"{key}.") for key in only)]


def test_each_input_changes_a_result_or_is_reported(path, trial):
    assert list(filter(None, map(trial.fault, tried(path, trial.entries)))) == []


def test_a_warning_s_buttons_end_it_and_what_was_not_checked_is_listed(trial):
    assert trial.result.not_checked
    for check in trial.result.checks:
        if check.key.startswith(KEY_PREFIX):
            assert check.fixes
            for fix in check.fixes:
                after = trial.edited(trial.design, fix.edits).compute(trial.tool)
                assert check.key.removeprefix(KEY_PREFIX) not in reported_unused(after), fix


def test_a_result_leads_with_key_figures_and_its_checks_lead_to_inputs(trial):
    presentation, inputs, result = TOOLS[trial.tool].model.presentation, trial.design.inputs(trial.tool), trial.result
    assert 3 <= len(result.key_figures()) <= 6
    assert [check.key for check in result.checks if not presentation.inputs_of(check.key)] == []
    for entry in input_entries(inputs):
        if entry.value is None and (value := presentation.value_in_effect(entry, inputs, result)) is not None:
            assert all(map(entry.field.admits, np.ravel(value))), entry.key


def test_the_words_are_the_engineers(trial):
    inputs, result = trial.design.inputs(trial.tool), trial.result
    shown = for_reading(result)
    labelled = (*shown.all_figures(), *shown.checks, *input_entries(inputs))
    words = [shown.summary, *(each.label for each in labelled), *(view.title for view in shown.views)]
    assert [text for text in words if re.search(r"\barticle", text.lower())] == []
    assert [f.text for f in shown.all_figures() if f.unit == "mm³" and re.search(r"e\+?\d", f.text)] == []
    assert not [check for check in result.checks if check.status != "pass" and "is finished" in check.label]


@pytest.mark.parametrize("tool", TOOLS)
def test_the_designs_reach_every_declared_input(tool):
    designs = {path: design for path in DESIGNS if (design := Design.load(path)).tools == [tool]}
    reached = {general_key(e.key) for path, d in designs.items() for e in tried(path, input_entries(d.inputs(tool)))}
    assert set(keys_of(TOOLS[tool].model.input_type)) - reached == set()
