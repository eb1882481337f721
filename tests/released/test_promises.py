"""Programs and design files written for a release keep working.

`format-1/` holds the examples and the manual's scripts of commit 94f3840, and what they gave there. It is never edited.
"""

import importlib
import json
import shlex
from pathlib import Path

import pytest

from core.design import Design
from core.design.examples import example
from core.export import export_files
from tests.released.surface import arguments, key_paths, resolve
from tests.whole_example import tried_whole

RELEASE = Path(__file__).parent / "format-1"
NAMES = json.loads((RELEASE / "names.json").read_text("utf-8"))
RESULTS = json.loads((RELEASE / "results.json").read_text("utf-8"))


def files(pattern):
    return [pytest.param(path, id=path.name) for path in sorted(RELEASE.glob(pattern))]


def test_import_paths_names_and_arguments():
    for module, names in NAMES.items():
        importlib.import_module(module)
        for name, then in names.items():
            found = resolve(module, name)
            now = arguments(found) if then else []
            in_order = [argument for argument, kind, _ in then if kind == "position"]
            assert [argument for argument, *_ in now][: len(in_order)] == in_order, (module, name)
            assert {argument for argument, *_ in then} <= {argument for argument, *_ in now}, (module, name)
            required = [{argument for argument, _, needed in side if needed} for side in (now, then)]
            assert required[0] <= required[1], (module, name)


@pytest.mark.parametrize("path", files("examples/*.toml"))
def test_an_example_opens_whole_and_gives_the_same_keys_and_files(path, tmp_path):
    design, then = Design.load(path), RESULTS[path.stem]
    (tool,) = design.tools
    assert Design.parse(example(path.stem).text).tables == design.tables
    assert design.text() == path.read_text("utf-8")
    result = tried_whole(path.stem, design, tmp_path)
    assert set(then["keys"]) <= key_paths(result.to_json())
    assert set(then["checks"]) <= {check.key for check in result.checks}
    assert set(then["files"]) <= {file.name for file in export_files(tool, design.inputs(tool), result)}


@pytest.mark.parametrize("path", files("manual/*.py.txt"))
def test_a_script_of_the_manual(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(path.read_text("utf-8"), {"__name__": "example"})


@pytest.mark.parametrize("path", files("manual/*.toml"))
def test_a_design_of_the_manual(path):
    design = Design.load(path)
    design.validate()
    assert all(design.compute(tool).checks for tool in design.tools)


@pytest.mark.parametrize("path", files("manual/*.sh.txt"))
def test_the_commands_of_the_manual(path, mechdesk, tmp_path):
    for line in path.read_text("utf-8").splitlines():
        command, _, target = line.partition(" > ")
        done = mechdesk(*shlex.split(command)[1:])
        assert done.returncode == 0, done.stderr
        if target:
            (tmp_path / target).write_text(done.stdout, encoding="utf-8")
