"""The tape's arithmetic, the shares of undecided boxes, the contraction, and the clearances."""

import math

import numpy as np
import pytest

from core import Job
from core.workspace import INSIDE, OUTSIDE
from core.workspace.covering import Grid, terms
from core.workspace.covering.paving import pave, states_of

FORMULAS = {
    "product": lambda x, y, z: x * y * z - terms.square(x - y) + 0.5,
    "turns": lambda x, y, z: terms.cos(2 * x) * y + terms.sin(z - x),
    "root": lambda x, y, z: terms.root(x + y) - z,
    "inverse": lambda x, y, z: terms.inverse(terms.square(x) + y + 4) - z,
    "least": lambda x, y, z: terms.greatest(terms.least(x, 2 * y), z * x) - 0.3,
}


@pytest.mark.parametrize("name", FORMULAS)
def test_a_box_is_decided_only_if_all_its_points_agree(name):
    random, formula = np.random.default_rng(0), FORMULAS[name]
    centres, spans = random.uniform(-1.5, 1.5, (4000, 3)), random.normal(size=(4000, 3, 3))
    spans *= 10 ** random.uniform(-2, -0.5, (4000, 1, 1))
    states = states_of(terms.record(lambda point, *_: [formula(*point)]), centres, spans)[0]
    points = centres[:, None] + np.clip(random.uniform(-2, 2, (4000, 60, 3)), -1, 1) @ spans
    values = formula(*np.moveaxis(points, -1, 0))
    assert (values[states == INSIDE] >= 0).all()
    assert (values[states == OUTSIDE] < 0).all()
    assert min((states == INSIDE).sum(), (states == OUTSIDE).sum()) > 300


@pytest.mark.parametrize("normal", [(1, 0, 0), (1, -1, 0), (0.3, 1e-7, -2), (1, 2, -3)])
def test_a_plane_through_the_middle_halves_a_grid(normal):
    tape = terms.record(lambda point, *_: [sum(a * b for a, b in zip(point, normal, strict=True))])
    low, high = pave(tape, Grid((-1.5,) * 3, (1.0,) * 3, (3, 3, 3)), Job()).size()
    assert 13.45 < low < 13.5 < high < 13.55


@pytest.mark.parametrize(("every", "exact"), [(True, 5 * math.pi / 12), (False, 4 * math.pi / 3 + math.pi)])
def test_a_ball_that_slides_by_its_radius(every, exact):
    """At every place it covers a lens, and at some place a capsule."""

    def rows(point, free, _):
        return [1 - terms.square(point[0] - free[0]) - terms.square(point[1]) - terms.square(point[2])]

    tape = terms.record(rows, [terms.Free(-0.5, 0.5, 1.0)], every=every)
    low, high = pave(tape, Grid((-1.6,) * 3, (0.05,) * 3, (64,) * 3), Job()).size()
    assert 0.95 * exact < low < exact < high < 1.05 * exact


def test_the_gap_falls_with_the_square_of_the_box_size(model):
    exact = 2 * math.pi / 3 * (1 - math.cos(math.pi / 6)) * (120**3 - 50**3)
    brackets = np.array([model("remote_centre", size).cover().size() for size in (8, 4, 2)])
    assert ((brackets[:, 0] < exact) & (exact < brackets[:, 1])).all()
    gaps = np.diff(brackets).ravel()
    assert (gaps[:-1] / gaps[1:] > 3.4).all()


def test_a_small_workspace_far_from_the_origin_gets_a_small_grid(model):
    stewart = {"base_radius_mm": 692.27, "platform_radius_mm": 697.04, "leg_mm": [478.9, 507.1]}
    covering = model("stewart", 1, stewart=stewart | {"base_pair_deg": 38.39, "platform_pair_deg": 34.59}).cover()
    assert max(covering.grid.shape) < 80
    assert 31_000 < covering.size()[0] < 31_780 < covering.size()[1] < 32_500  # by sampling


@pytest.mark.parametrize(
    ("point", "exact"), [([0, 0, -119.9], 0.1), ([0, 0, -60], 10), ([20, 0, -80], 40 - 10 * 3**0.5)]
)
def test_clearance_of_a_point_in_the_cone_between_spheres(model, point, exact):
    low, high = model("remote_centre", 8, point_mm=point).compute()["point.clearance_mm"]
    assert 0.98 * exact - 0.02 < low <= exact <= high < 1.02 * exact + 0.02


@pytest.mark.parametrize(("beyond", "state"), [(-0.02, "pass"), (0.02, "fail")])
def test_the_tripods_highest_point_is_decided_in_coarse_boxes(model, tmp_path, beyond, state):
    (tmp_path / "up.csv").write_text(f"0,0,500\n0,0,{(600**2 - 300**2) ** 0.5 + 100 + beyond}")
    result = model("tripod", 20, part={"file": str(tmp_path / "up.csv")}).compute()
    assert next(check.status for check in result.checks if check.key == "part") == state
