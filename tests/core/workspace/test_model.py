"""The tool as a whole: refusals, empty workspaces, costs, partial results, views, and odd designs."""

import json
import math
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from core import Cancelled, InputError, Job
from core.base.inputs.fields import fields_of
from core.base.results.plots import Map
from core.design.examples import starting_table
from core.workspace import WorkspaceInput, WorkspaceModel
from core.workspace.covering import cells, paving

COARSE = {"planar_3rpr": 16, "tripod": 12, "relative": 60, "delta": 90, "stewart": 30, "remote_centre": 8}
ALL_ON = dict.fromkeys(["joint_angles", "frame_clearance", "leg_collisions", "singularity_free"], True)


def python(code):
    root = Path(__file__).parents[3]
    return subprocess.run([sys.executable, "-c", code], cwd=root, check=True, capture_output=True, text=True).stdout


def view(result, key):
    return next(view for view in result.views if view.key == key)


@pytest.mark.parametrize("mechanism", COARSE)
def test_too_fine_a_resolution_is_refused_with_one_that_fits(model, mechanism):
    with pytest.raises(InputError, match="resolution_mm: must be at least") as refusal:
        model(mechanism, 0.001).compute()
    offered, built = (
        float(re.search(r"at least (\S+) mm", str(refusal.value))[1]),
        model(mechanism).inputs.build().contracted(Job()),
    )
    assert built.load(offered * built.box_share) <= 1 < built.load(0.85 * offered * built.box_share)


@pytest.mark.parametrize(
    ("mechanism", "changes", "key"),
    [
        ("relative", {"height_mm": None}, "height_mm"),
        ("tripod", {"tripod": None}, "tripod"),
        ("tripod", {"tripod": {"leg_mm": [600, 300]}}, "tripod.leg_mm"),
        ("planar_3rpr", {"planar": {"angle_deg": [-200, 200]}}, "planar.angle_deg"),
        ("remote_centre", {"remote_centre": {"position_mm": [80, 0, 0]}}, "remote_centre.position_mm"),
        ("tripod", {"part": {"file": "no such file.stl"}}, "part.file"),
    ],
)
def test_bad_input_names_its_key(model, mechanism, changes, key):
    with pytest.raises(InputError) as refusal:
        model(mechanism, **changes).compute()
    assert refusal.value.problems[0].key == key


@pytest.mark.parametrize(
    ("mechanism", "changes", "limit"),
    [
        ("planar_3rpr", {"planar": {"leg_mm": [100, 300]}}, "reach"),
        ("relative", {"tripod": {"leg_mm": [100, 200]}}, "reach"),
        ("planar_3rpr", {"planar": {"leg_mm": [480, 500], "angle_deg": [0, 0]}}, "leg_travel"),
        ("planar_3rpr", {"planar": {"angle_deg": [0, 0]}, "limits": ALL_ON}, "singularity_free"),
        ("stewart", {"limits": ALL_ON | {"leg_diameter_mm": 200}}, "leg_collisions"),
        (
            "stewart",
            {"stewart": {"orientation_deg": [0, 0, 90]}, "limits": {"singularity_free": True}},
            "singularity_free",
        ),
        ("delta", {"delta": {"clearance_mm": 2000}, "limits": ALL_ON}, "frame_clearance"),
    ],
)
def test_an_empty_workspace_names_the_limit(model, mechanism, changes, limit):
    result = model(mechanism, COARSE[mechanism] / 2, **changes).compute()
    assert (result.verdict, result["emptied_by"], list(result.solids)) == ("fail", limit, [])


def test_a_workspace_without_volume_is_not_called_empty(model):
    result = model("tripod", 5, tripod={"psi_deg": [10, 10]}).compute()
    assert result.verdict == "warn"
    assert result["volume_mm3"][0] == 0 < result["volume_mm3"][1]


def test_cost_of_the_shortest_insertion_is_the_inner_cone(model):
    (cost,) = model("remote_centre", 1, limits={"costs": True}).compute()["limits"]
    exact = 2 * math.pi / 3 * (1 - math.cos(math.pi / 6)) * 50**3
    assert 0.8 * exact < cost["volume_mm3"][0] < exact < cost["volume_mm3"][1] < 1.2 * exact
    assert cost["estimated_volume_mm3"] == pytest.approx(exact, rel=0.02)


def test_cost_of_the_tripods_singularities_holds_the_difference_of_two_finer_coverings(model):
    cost = model("tripod", 6, limits={"costs": True, "singularity_free": True}).compute()["limits"][1]
    free, kept = (np.mean(model("tripod", 3, limits={"singularity_free": on}).cover().volume()) for on in (False, True))
    assert 0 < cost["volume_mm3"][0] < free - kept < cost["volume_mm3"][1]


def test_partial_results_are_true_and_sharpen(model):
    partial = []
    final = model("planar_3rpr", 3).compute(Job(on_partial=partial.append))
    brackets = np.array([result["pose_volume_mm2_rad"] for result in partial])
    assert len(partial) >= 3
    assert (np.diff(np.diff(brackets).ravel()) < 0).all()
    assert ((brackets[:, 0] < 279_337) & (brackets[:, 1] > 279_337)).all()
    assert {result.verdict for result in partial} == {"warn"}
    assert final.verdict == "pass"


def test_cancel_leaves_a_result_that_can_be_exported(model, reloaded):
    partial = []
    job = Job(on_partial=lambda result: (partial.append(result), job.cancel()))
    with pytest.raises(Cancelled):
        model("relative", 6).compute(job)
    assert reloaded(partial[0].solids[-2].mesh).volume > 0.169e9


@pytest.mark.parametrize(("point", "state"), [([30, 20, 400], "reachable"), ([0, 0, 900], "unreachable")])
def test_point(model, point, state):
    found = model("tripod", 10, point_mm=point).compute()["point"]
    assert found["state"] == state
    assert ("leg_mm" in found) == (state == "reachable")


def test_leg_lengths_for_a_point_on_the_tripods_axis(model):
    found = model("tripod", 10, point_mm=[0, 0, 500], tripod={"psi_deg": [-30, 30], "theta_deg": [-30, 30]}).compute()
    assert found["point.leg_mm"] == pytest.approx([500] * 3)  # 400 up and 300 in


def test_the_posed_mechanism_names_the_limit_that_it_breaks(model):
    scene = view(model("tripod", 12).compute(), "mechanism")
    assert "keeps every limit" in scene.picture().caption
    assert "leg 1 is too long" in scene.picture(theta=-40, z=480).caption
    assert sum(part.colour == "red" for part in scene.picture(theta=-40, z=480).parts) == 2  # that leg, and the tool


def test_a_slice_of_the_robot_has_the_area_of_the_table(model):
    title = view(model("relative", 20).compute(), "orientation").picture(phi=45).title
    inner, outer = map(float, re.search(r"Area (\S+) to (\S+)", title).groups())
    assert inner < 72_028 < outer


def test_the_singularity_map_is_zero_at_the_singular_angle(model):
    chart = view(model("planar_3rpr", 16).compute(), "singularity")
    singular, clear = (next(x for x in chart.picture(phi=phi)[0].layers if isinstance(x, Map)) for phi in (0, 60))
    assert np.nanmax(singular.values) < 1e-9 < 0.1 < np.nanmin(clear.values)
    assert "Sampled" in clear.label


def changed_inputs():
    owners = {"planar": "planar_3rpr"} | {name: name for name in ("tripod", "delta", "stewart", "remote_centre")}
    for table, mechanism in owners.items():
        yield from ((mechanism, table, key) for key in fields_of(fields_of(WorkspaceInput)[table].model))
    yield from (("planar_3rpr", "limits", key) for key in fields_of(fields_of(WorkspaceInput)["limits"].model))
    yield from (("relative", "", key) for key in ("height_mm", "resolution_mm"))


@pytest.mark.parametrize(("mechanism", "table", "key"), list(changed_inputs()))
def test_every_input_changes_the_result(model, mechanism, table, key):
    near_every_limit = {
        "planar": {"platform_radius_mm": 150, "leg_mm": [200, 800], "joint_angle_deg": 20},
        "tripod": {"joint_angle_deg": 100},
        "delta": {"clearance_mm": 900, "swing_deg": 35},
        "stewart": {"swing_deg": 50, "frame_angle_deg": 45, "orientation_deg": [10, 0, 0]},
        "remote_centre": {"position_mm": [20, 10, -90]},
    }
    tool = model(mechanism, COARSE[mechanism], limits=ALL_ON | {"leg_diameter_mm": 60}, **near_every_limit)
    holder = getattr(tool.inputs, table) if table else tool.inputs
    value = getattr(holder, key)
    value = -2 if value is None else value  # which makes the other value 0.6
    other = holder.replace(**{key: (not value) if isinstance(value, bool) else (0.7 * np.array(value) + 2).tolist()})
    before, after = (
        type(tool)(i).compute().to_json()
        for i in (tool.inputs, tool.inputs.replace(**{table: other}) if table else other)
    )
    assert before != after


@pytest.mark.parametrize("seed", range(36))
def test_any_valid_design_ends_in_a_result_with_pictures_and_closed_solids(model, random_design, seed):
    rng, design = np.random.default_rng(seed), random_design(seed)
    mechanism, scale = list(COARSE)[seed % 6], 10 ** rng.uniform(-2, 1.3)
    design["remote_centre"] = {"half_angle_deg": rng.uniform(0.1, 89), "insertion_mm": np.sort(rng.uniform(0, 300, 2))}
    for table in (value for value in design.values() if isinstance(value, dict)):
        for key, value in table.items():
            if key.endswith("_mm"):
                table[key] = np.multiply(value, scale * 10 ** (rng.uniform(-1, 0.5) * (rng.random() < 0.2)))
            elif key in ("angle_deg", "psi_deg", "theta_deg", "arm_deg") and rng.random() < 0.3:
                table[key] = [rng.choice([0, 90, *value])] * 2
    design["limits"]["costs"] = seed % 5 == 0
    tool = model(mechanism, COARSE[mechanism] * scale * 10 ** rng.uniform(0.1, 1), point_mm=[0, 0, 0], **design)
    result = tool.compute()
    json.dumps(result.to_json(), allow_nan=False)
    assert tool.sketch().layers
    assert all(view.picture() for view in result.views)
    assert [solid.mesh.as_stored().fault() for solid in result.solids] == [None] * len(result.solids)


def test_importing_needs_no_compiler():
    code = "import sys, core.workspace; print({'numba', 'scipy', 'trimesh'} & set(sys.modules))"
    assert python(code).strip() == "set()"


def test_a_second_launch_loads_every_kernel_from_disk():
    code = """
from numba.core import event
from core.design import Design
from core.design.examples import example
with event.install_recorder("numba:compile") as compiled:
    for name in ("workspace", "workspace-robot", "workspace-tripod", "workspace-stewart"):
        Design.parse(example(name).text).edited({"workspace.resolution_mm": 40}).compute("workspace")
print(len(compiled.buffer))
"""
    python(code)
    assert python(code).strip() == "0"


def test_every_mechanism_runs_on_the_same_compiled_kernels():
    for mechanism in ("planar_joints", "linear_delta", "hexapod", "serial"):
        values = starting_table("workspace") | {"mechanism": mechanism, "resolution_mm": 200}
        assert WorkspaceModel(WorkspaceInput.parse(values)).cover().outer.any()
    assert len(paving._pave_tile.signatures) == 1
    assert len(cells.judge.signatures) <= 1  # none, if its callers came from the disk


def test_separate_regions_are_counted(model):
    """The three annuli have centres 350 mm from the axis, so holes of 380 mm leave three islands."""
    planar = {"angle_deg": [0, 0]}
    checks = {
        check.key: check for check in model("planar_3rpr", 4, planar=planar | {"leg_mm": [380, 800]}).compute().checks
    }
    assert (checks["regions"].status, checks["regions"].value) == ("warn", 3)
    assert "regions" not in {
        check.key for check in model("planar_3rpr", 4, planar=planar | {"leg_mm": [200, 500]}).compute().checks
    }


def test_the_robots_reach_beyond_two_tripod_singularities_is_a_separate_region(model):
    checks = model("relative", 6, planar={"angle_deg": [30, 30]}, limits={"singularity_free": True}).compute().checks
    assert "regions" in {check.key for check in checks}
