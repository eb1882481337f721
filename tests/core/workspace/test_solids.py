"""Surfaces, exported files and the largest cylinder."""

import csv
import io
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.workspace import INSIDE, OUTSIDE, Covering, exports
from core.workspace.covering import Grid, pack, unpack
from core.workspace.covering.box_sets import coarsened, well_composed
from core.workspace.covering.cylinder import largest_cylinder
from core.workspace.covering.surfaces import box_surface


def unit_grid(cells):
    return Grid((0.0, 0.0, 0.0), (1.0, 1.0, 1.0), cells.shape)


def assert_exact_manifold_surface(cells, grow):
    mended = unpack(well_composed(pack(cells), grow=grow), cells.shape[2] + 1)
    original = np.pad(cells, ((1, 1), (1, 1), (0, 1)))
    assert (mended >= original).all() if grow else (mended <= original).all()
    mesh = box_surface(unit_grid(cells), pack(cells), grow=grow).as_stored()
    assert mesh.fault() is None
    assert mesh.volume == pytest.approx(mended.sum())
    exposed = sum(np.diff(np.pad(mended, 1), axis=axis).sum() for axis in range(3))
    assert mesh.to_trimesh().area == pytest.approx(exposed)  # so there is no internal face
    return mesh


@pytest.mark.parametrize("grow", [False, True])
def test_every_block_of_eight_boxes_gives_one_unpinched_shell(grow):
    for pattern in range(1, 256):
        cells = (pattern >> np.arange(8) & 1).astype(bool).reshape(2, 2, 2)
        mesh = assert_exact_manifold_surface(cells, grow)
        assert len(mesh.vertices) - len(mesh.faces) // 2 == 2  # Euler's number, which a shared corner would change


@given(st.integers(0, 10**6), st.floats(0.1, 0.9), st.sampled_from([5, 63, 64, 65, 128]), st.booleans())
def test_random_sets_give_closed_manifold_surfaces(seed, density, layers, grow):
    assert_exact_manifold_surface(np.random.default_rng(seed).random((4, 5, layers)) < density, grow)


@pytest.mark.parametrize(("mechanism", "resolution"), [("planar_3rpr", 8), ("tripod", 5), ("delta", 40)])
def test_solids_keep_their_side_of_the_bracket(model, reloaded, mechanism, resolution):
    tool = model(mechanism, resolution)
    low, high = tool.cover().volume()
    inner, outer, smooth = (reloaded(solid.mesh).volume for solid in tool.compute().solids)
    rounding = 1e-6  # of an STL file's single precision
    assert 0.99 * low < inner <= low * (1 + rounding)
    assert high * (1 - rounding) <= outer < 1.01 * high
    assert smooth == pytest.approx((low + high) / 2, rel=0.05)


def test_box_table_adds_up_to_the_volumes(model):
    tool = model("tripod", 8)
    result = tool.compute()
    rows = list(csv.reader(io.StringIO(result.documents[0].build().decode("utf-8-sig"))))[1:]
    volumes = np.diff(np.array([row[1:] for row in rows], float).reshape(-1, 3, 2)).prod(axis=(1, 2))
    inner = volumes[[row[0] == "inner" for row in rows]].sum()
    assert [inner, volumes.sum()] == pytest.approx(tool.cover().volume(), rel=1e-4)
    assert inner < result["volume_mm3"][0] < result["volume_mm3"][1] < volumes.sum()


def test_a_large_covering_is_exported_in_larger_boxes_that_keep_the_guarantee(model, reloaded, monkeypatch):
    covering = model("tripod", 4).cover()
    coarse, points = (
        coarsened(covering, 3),
        np.random.default_rng(0).uniform((-170, -170, -20), (170, 170, 640), (50_000, 3)),
    )
    fine_states, states = covering.classify(points), coarse.classify(points)
    assert all((fine_states[states == state] == state).all() for state in (INSIDE, OUTSIDE))
    monkeypatch.setattr(exports, "MAX_EXPORTED_BOXES", covering.undecided_boxes // 8)
    inner = exports.exports(covering, None, "z")[0][0]
    assert "12 mm boxes" in inner.title
    assert reloaded(inner.mesh).volume == pytest.approx(coarse.volume()[0], rel=0.01)


def test_largest_cylinder_in_a_ball_is_near_the_textbook_one():
    x, y, z = (np.abs(index + 0.5) + 0.5 for index in np.ogrid[-100:100, -100:100, -100:100])  # farthest corners
    cells = x**2 + y**2 + z**2 <= 100**2
    found = largest_cylinder(Covering(unit_grid(cells), pack(cells), pack(cells)))
    exact = 4 * math.pi * 100**3 / (3 * math.sqrt(3))
    offsets = np.maximum(np.abs(np.arange(200) - 99) - 0.5, 0)
    to_square = np.hypot(offsets[:, None], offsets)
    by_brute_force = max(math.pi * to_square[~cells[..., k]].min() ** 2 * (200 - 2 * k) for k in range(100))
    assert 0.99 * by_brute_force < found.volume <= by_brute_force * (1 + 1e-12) < exact


@pytest.mark.parametrize("seed", range(3))
def test_the_cylinder_is_reachable(model, oracle, random_design, seed):
    tool, rng = model("delta", 25, **random_design(seed)), np.random.default_rng(seed)
    found = largest_cylinder(tool.cover())
    angle, radius = rng.uniform(0, 2 * np.pi, 3000), found.diameter / 2 * np.minimum(rng.uniform(0, 2, 3000), 1)
    height = found.height * np.clip(rng.uniform(-0.5, 1.5, 3000), 0, 1)
    points = found.base + np.column_stack([radius * np.cos(angle), radius * np.sin(angle), height])
    assert oracle.delta(tool.inputs, points).all()
