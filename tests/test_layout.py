"""What import-linter's contracts cannot say: no circle anywhere, one skeleton for every tool, and the old paths."""

import graphlib
import importlib
import importlib.util

import grimp
import pytest

from core.moved import MOVED
from core.tools import TOOLS


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph("core", "gui", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) - {module} for module in graph.modules}
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) > 200


@pytest.mark.parametrize("tool", TOOLS.values(), ids=TOOLS)
def test_every_tool_has_the_same_skeleton(tool):
    parts = ("inputs", "model", "findings", "views", "exports")
    assert [part for part in parts if not importlib.util.find_spec(f"{tool.package}.{part}")] == []


def test_an_old_path_gives_the_very_module():
    for old, new in MOVED.items():
        assert importlib.import_module(old) is importlib.import_module(new)
    from core.hot_pipe.inputs import HotPipeInput

    from core import hot_pipe

    assert HotPipeInput is hot_pipe.HotPipeInput is TOOLS["hot_pipe"].model.input_type
