"""An example, taken through all its pages and files."""

import io
import json

import ezdxf
import trimesh

from core.base.results.views import Selector
from core.export import export_files, write_all


def tried_whole(name, design, tmp_path):
    """Returns its result. STEP files have tests of their own."""
    (tool,) = design.tools
    result = design.compute(tool)
    assert name != tool or result.verdict != "fail"
    assert json.loads(json.dumps(result.to_json(), allow_nan=False))["checks"]
    for keyed in (result.all_figures(), result.checks, result.all_views(), result.solids):
        assert len({each.key for each in keyed}) == len(keyed)
    assert not {"verdict", "summary", "checks", "not_checked", "notes"} & {
        figure.key.partition(".")[0] for figure in result.all_figures()
    }
    for view in result.views:
        for control in view.controls:
            ends = range(len(control.options)) if isinstance(control, Selector) else (control.low, control.high)
            assert all(view.picture(**{control.key: value}) for value in ends)

    files = [file for file in export_files(tool, design.inputs(tool), result) if not file.name.endswith(".step")]
    paths = write_all(files if name == tool else files[2:], tmp_path)  # one report per tool is enough
    assert len(set(paths)) == len(paths)
    for path in paths:
        if path.suffix == ".stl":
            solid = trimesh.load_mesh(path)
            assert (solid.is_watertight, solid.is_winding_consistent, solid.volume > 0) == (True, True, True), path.name
        elif path.suffix == ".dxf":
            assert not ezdxf.read(io.StringIO(path.read_text(encoding="utf-8"))).audit().has_errors
    return result
