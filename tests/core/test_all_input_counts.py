"""Every input that the form shows either changes a result or is reported as unused.

`tests/designs/` has quick designs of each tool, in each of its modes. A line `# try KEY = VALUE` in one names the value
to try for an input that no nearby value moves, and `# only KEY KEY` keeps a slow design to some inputs or tables.
"""

import re
import tomllib
from pathlib import Path

import pytest

from core.base.inputs.listing import general_key, input_entries
from core.base.results.unused import KEY_PREFIX
from core.design import Design
from core.tools import TOOLS
from tests.input_effects import Trial, keys_of, reported_unused

DESIGNS = sorted((Path(__file__).parent.parent / "designs").glob("*.toml"))


def trial_of(path):
    lines = re.findall(r"^# try (\S+) = (.+)$", path.read_text("utf-8"), re.MULTILINE)
    return Trial(Design.load(path), {key: tomllib.loads(f"value = {value}")["value"] for key, value in lines})


def tried(path, entries):
    only = " ".join(re.findall(r"^# only (.+)$", path.read_text("utf-8"), re.MULTILINE)).split()
    first_rows = [entry for entry in entries if not re.search(r"\.([2-9]|\d\d+)\.", entry.key)]
    return [e for e in first_rows if not only or any(f"{general_key(e.key)}.".startswith(f"{key}.") for key in only)]


@pytest.mark.parametrize("path", DESIGNS, ids=lambda path: path.stem)
def test_each_input_changes_a_result_or_is_reported(path):
    trial = trial_of(path)
    assert list(filter(None, map(trial.fault, tried(path, trial.entries)))) == []


@pytest.mark.parametrize("path", DESIGNS, ids=lambda path: path.stem)
def test_a_warning_s_buttons_end_it_and_what_was_not_checked_is_listed(path):
    trial = trial_of(path)
    assert trial.result.not_checked
    for check in trial.result.checks:
        if check.key.startswith(KEY_PREFIX):
            assert check.fixes
            for fix in check.fixes:
                after = trial.edited(trial.design, fix.edits).compute(trial.tool)
                assert check.key.removeprefix(KEY_PREFIX) not in reported_unused(after), fix


@pytest.mark.parametrize("tool", TOOLS)
def test_the_designs_reach_every_declared_input(tool):
    designs = {path: design for path in DESIGNS if (design := Design.load(path)).tools == [tool]}
    reached = {general_key(e.key) for path, d in designs.items() for e in tried(path, input_entries(d.inputs(tool)))}
    assert set(keys_of(TOOLS[tool].model.input_type)) - reached == set()
