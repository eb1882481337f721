"""What the shared parts expect of each tool."""

import subprocess
import sys
from pathlib import Path

import pytest

from core import Cancelled, Job
from core.base.inputs.fields import fields_of
from core.compare import changes
from core.design import Design
from core.design.examples import example, examples
from core.export.manual import method_text
from core.sweep import starting_range, sweep, variable_inputs
from core.tools import TOOLS
from tests.whole_example import tried_whole

ROOT = Path(__file__).parent.parent.parent
RELEASED = ROOT / "tests" / "released" / "format-1" / "examples"


def all_fields(model):
    for field in fields_of(model).values():
        yield field
        if field.model:
            yield from all_fields(field.model)


def python(code):
    return subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)


def test_core_imports_without_qt():
    done = python(
        "import importlib, pkgutil, sys, core\n"
        "sys.modules.update(dict.fromkeys(['PySide6', 'shiboken6', 'pyqtgraph', 'gui']))\n"
        "print(len([importlib.import_module(m.name) for m in pkgutil.walk_packages(core.__path__, 'core.')]))"
    )
    assert int(done.stdout or 0) == len(list((ROOT / "core").rglob("*.py"))) - 1, done.stderr


def test_tools_and_heavy_libraries_load_only_when_needed():
    done = python(
        "import sys, gui.window\n"
        "from core.tools import TOOLS\n"
        "print([key for key, tool in TOOLS.items() if tool.package in sys.modules])\n"
        "[tool.model for tool in TOOLS.values()]\n"
        "print([m for m in 'numba scipy trimesh shapely ezdxf matplotlib manifold3d'.split() if m in sys.modules])"
    )
    assert done.stdout.split() == ["[]", "[]"], done.stdout + done.stderr


@pytest.mark.parametrize("tool", TOOLS)
def test_every_field_has_help_and_limits(tool):
    for field in all_fields(TOOLS[tool].model.input_type):
        assert field.help, field.key
        if field.kind in ("number", "whole"):
            assert (field.ge, field.gt) != (None, None) != (field.le, field.lt), field.key


@pytest.mark.parametrize("tool", TOOLS)
def test_the_manual_has_the_method_and_its_limits(tool):
    method, limits = method_text(tool).split("\n## Limits\n")
    assert method.startswith("## Method")
    assert min(len(method), len(limits)) > 200


@pytest.mark.parametrize("name", [name for name in examples() if not (RELEASED / f"{name}.toml").exists()])
def test_an_example_computes_draws_and_exports(name, tmp_path):
    """Those of the last release are tried with its promises."""
    tried_whole(name, Design.parse(example(name).text), tmp_path)


@pytest.mark.parametrize("tool", TOOLS)
def test_sweep_and_compare(tool):
    design = Design.parse(example(tool).text)
    key, entry = next((key, entry) for key, entry in variable_inputs(design.inputs(tool)).items() if entry.value)
    found = sweep(design, f"{tool}.{key}", starting_range(entry)[0], entry.value, 2)
    result = design.compute(tool)
    figure = next(iter(found.plottable()))
    assert found.values(figure)[-1] == pytest.approx(result[figure])
    assert found.plot(figure).layers
    assert changes((design.inputs(tool), result), (design.inputs(tool), design.compute(tool))) == []


def test_a_sweep_says_where_and_why_designs_do_not_pass():
    """The undercut is 0.6 mm less the stock, and must be from 0.15 to 0.45 mm. The stock may be half a module."""
    design = Design.parse(example("hob").text)
    assert sweep(design, "hob.grinding_stock_mm", 0.2, 0.4, 3).remarks() == []
    (undercut,) = sweep(design, "hob.grinding_stock_mm", 0.4, 0.58, 4).remarks()
    assert undercut.startswith("Fails at 0.46 to 0.58 mm: Undercut")
    (refused,) = sweep(design, "hob.grinding_stock_mm", 6, 8, 3).remarks()
    assert refused.startswith("Refused at 6 to 8 mm: hob.grinding_stock_mm")


def test_a_cancelled_sweep_stops():
    job = Job(lambda *_: job.cancel())
    with pytest.raises(Cancelled):
        sweep(Design.parse(example("hob").text), "hob.module_mm", 9, 11, 1000, job)
