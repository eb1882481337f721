import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.base.formats.stl import stl_bytes
from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import between, box, circle, cylinder, extrude, placement, revolve, segments_for, sphere
from core.base.results.shading import sharp_edges
from core.base.running.errors import ExportError

CUBE = box((0, 0, 0), (1, 1, 1))


@pytest.mark.parametrize(
    ("mesh", "volume"),
    [
        (box((1, 2, 3), (2, 4, 6)), 6),
        (cylinder(2, 3, 400), 12 * math.pi),
        (sphere(2, 400), 32 * math.pi / 3),
        (revolve(circle(1, (3, 0), 400)[::-1], 400), 6 * math.pi**2),
        (extrude(circle(3, count=400)[::-1], 2, [circle(1, (1, 0), 400)]), 16 * math.pi),
        (CUBE.placed(np.diag([-2, 1, 1, 1])), 2),
        (Mesh.of_manifold(CUBE.to_manifold() - CUBE.placed(placement((0.5, 0.5, 0.5))).to_manifold()), 7 / 8),
    ],
)
def test_volumes_after_reloading(reloaded, mesh, volume):
    assert reloaded(mesh).volume == pytest.approx(volume, rel=2e-4)


@pytest.mark.parametrize(
    ("mesh", "fault"),
    [
        (Mesh(CUBE.vertices, CUBE.faces[1:]), "not closed"),
        (Mesh(CUBE.vertices, CUBE.faces[:, ::-1]), "inside out"),
        (Mesh.joined([CUBE, box((1, 1, 0), (2, 2, 1))]), "more than two faces"),
        (Mesh(CUBE.vertices * np.nan, CUBE.faces), "undefined"),
        (Mesh(np.empty((0, 3)), np.empty((0, 3), int)), "empty"),
    ],
)
def test_a_faulty_solid_is_not_written(mesh, fault):
    with pytest.raises(ExportError, match=fault):
        stl_bytes(mesh)


POINTS = st.tuples(*[st.integers(-9, 9)] * 3)


@given(POINTS, POINTS)
def test_between_joins_two_points(start, end):
    matrix = between(start, end)
    assert (matrix @ (0, 0, 0, 1))[:3] == pytest.approx(start, abs=1e-8)
    assert (matrix @ (0, 0, 1, 1))[:3] == pytest.approx(end, abs=1e-8)


def test_placement_turns_anticlockwise():
    assert placement(angle=math.pi / 2) @ (1, 0, 0, 1) == pytest.approx([0, 1, 0, 1])


def test_chords_stay_within_the_tolerance():
    assert 0.009 < 50 * (1 - math.cos(math.pi / segments_for(50, 0.01))) <= 0.01


def test_creases():
    assert [len(sharp_edges(mesh)) for mesh in (CUBE, cylinder(1, 1, 32), sphere(1))] == [12, 64, 0]
