"""The gearmotor is Lustenkov's; the other check values were recomputed apart from this code, with assumed data."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from core import InputError
from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import placement, polar, sphere
from core.machines.ball_reducer import BallReducerInput, BallReducerModel
from core.machines.ball_reducer.contact import hertz_pressure
from core.machines.ball_reducer.dynamics import start_up
from core.machines.ball_reducer.inputs import Stage
from core.machines.ball_reducer.kinematics import ball_places, groove_height, inertia
from core.machines.ball_reducer.solids import Parts
from core.machines.ball_reducer.views import assembly

STAGE = {
    "outer_waves": 7,
    "radius_mm": 20,
    "amplitude_mm": 5,
    "ball_diameter_mm": 8,
    "input_inertia_kg_m2": 2e-4,
    "output_inertia_kg_m2": 5e-3,
    "cam_stiffness_nm_rad": 2e4,
    "slot_stiffness_nm_rad": 4e4,
}
REDUCER = {"motor_torque_nm": 0.865, "load_torque_nm": 5, "stages": [STAGE]}
TWO = REDUCER | {"speed_rpm": 2760, "stages": [STAGE, STAGE | {"outer_waves": 8}]}


def compute(table):
    return BallReducerModel(BallReducerInput(**table)).compute()


def test_the_check_values():
    result = compute(REDUCER)
    stage = result["stages.0"]
    assert (stage["ball_mass_g"], stage["ball_inertia_kg_m2"]) == pytest.approx((2.1044, 2.3942e-5), rel=3e-5)
    assert result["reflected_inertia_kg_m2"] == pytest.approx(2.78499e-4, rel=2e-6)
    assert stage["groove_angles_deg"] == pytest.approx([14.04, 60.26], abs=0.005)
    assert stage["crest_radii_mm"] == pytest.approx([80.0, 1.633], abs=5e-4)
    assert result["natural_frequencies_hz"] == pytest.approx([306.3, 7977], rel=2e-4)
    assert (result["end_speed_rad_s"], result["rigid_end_speed_rad_s"]) == pytest.approx((86.15, 86.18), abs=0.005)
    assert (stage["peak_slot_torque_nm"], stage["ball_force_n"]) == pytest.approx((10.73, 31.25), abs=0.005)
    assert [check.key for check in result.checks if check.status == "warn"] == ["crest_1"]


def test_the_built_gearmotor():
    result = compute(TWO)
    assert [stage["ratio"] for stage in result["stages"]] == [8, 9]
    assert (result["ratio"], result["output_speed_rpm"], result["output_torque_nm"]) == pytest.approx(
        (72, 38.33, 62.28), abs=0.005
    )


@given(st.integers(2, 30), st.floats(0, 50))
def test_balls_lie_in_both_grooves_and_their_inertia_is_constant(waves, angle):
    stage = Stage(**STAGE | {"outer_waves": waves})
    angles, heights = ball_places(stage, angle)
    assert heights == pytest.approx(groove_height(stage, 1, angles - angle), abs=1e-9)
    assert np.sum(np.cos(waves * angles) ** 2) == pytest.approx((waves + 1) / 2)

    before, after = (
        np.column_stack([polar(20, t), z]) / 1000 for t, z in (ball_places(stage, angle + d) for d in (-1e-5, 1e-5))
    )
    still = inertia(stage, 7850, 0)
    by_paths = still.ball_mass * np.sum(((after - before) / 2e-5) ** 2)
    assert still.balls / (waves + 1) ** 2 == pytest.approx(by_paths, rel=1e-6)


def test_the_translational_inertia():
    assert inertia(Stage(**STAGE), 7850, 0).balls / 64 == pytest.approx(2.6634e-7, rel=3e-5)


def test_two_stages_start_as_direct_integration_says():
    inputs = BallReducerInput(**TWO | {"start_time_s": 0.01, "friction_torque_nm": 0.1})
    j4 = [inertia(stage, 7850, 1).balls for stage in inputs.stages]

    def rates(_, state):
        w1, w4, w2, v4, v2 = state[:5]
        slip = np.array([w1 / 8 - w4, w4 - w2, w2 / 9 - v4, v4 - v2])
        ta, tb, tc, td = state[5:] + 0.5 * slip
        speeds = [
            (0.765 - ta / 8) / 2e-4,
            (ta - tb) / j4[0],
            (tb - tc / 9) / 5.2e-3,
            (tc - td) / j4[1],
            (td - 5) / 5e-3,
        ]
        return [*speeds, *(slip * (2e4, 4e4, 2e4, 4e4))]

    end, start = solve_ivp(rates, (0, 0.01), np.zeros(9), "LSODA", rtol=1e-10, atol=1e-12).y[:, -1], start_up(inputs)
    assert np.r_[start.speeds[:, -1], start.torques[:, -1]] == pytest.approx(end, rel=1e-6)


@settings(max_examples=8)
@given(st.integers(2, 12), st.floats(0.3, 1), st.floats(0.2, 2.5), st.floats(0.1, 0.6), st.floats(0, 360))
def test_the_parts_assemble_without_overlap_and_hold_the_balls(reloaded, waves, size, slope, sleeve, angle):
    stage = STAGE | {
        "outer_waves": waves,
        "amplitude_mm": 20 * slope / waves,
        "ball_diameter_mm": size * 26 * math.sin(math.pi / (waves + 1)),
    }
    try:
        inputs = BallReducerInput(**REDUCER | {"stages": [stage], "sleeve_share": sleeve})
    except InputError:
        assume(False)
    parts = Parts(inputs, inputs.stages[0])
    bodies = []
    for part in assembly(parts, angle).parts[:3]:
        stored = reloaded(part.mesh)
        assert stored.body_count == 1
        bodies.append(
            Mesh(stored.vertices, stored.faces)
            .placed(placement() if part.placement is None else part.placement)
            .to_manifold()
        )

    def balls(radius):
        return Mesh.joined(
            sphere(radius, 48).placed(place) for place in parts.ball_placements(math.radians(angle))
        ).to_manifold()

    radius = stage["ball_diameter_mm"] / 2
    assert all((one ^ other).volume() < 1e-9 for one, other in itertools.combinations([*bodies, balls(radius)], 2))
    assert all((body ^ balls(1.04 * radius)).volume() > 0 for body in bodies)  # twice the clearance bites into each


@pytest.mark.parametrize("changes", [{"ball_diameter_mm": 15}, {"amplitude_mm": 50}, {"outer_waves": 1}])
def test_refusals(changes):
    with pytest.raises(InputError, match=f"stages.0.{next(iter(changes))}"):
        compute(REDUCER | {"stages": [STAGE | changes]})


def test_too_great_a_load_fails():
    result = compute(REDUCER | {"load_torque_nm": 7})
    assert (result.verdict, result["run_up_s"]) == ("fail", None)


@given(st.floats(1.5, 40), st.floats(1, 1e4))
def test_hertz_pressure_agrees_with_hamrock_and_brewe(ratio, force):
    """Their closed approximations of the elliptic integrals (J. Lubrication Technology, 1983)."""
    along, modulus = 0.25, 115000
    k, second = ratio ** (2 / math.pi), 1 + (math.pi / 2 - 1) / ratio
    common = 6 * second * force / (math.pi * 2 * modulus * (along + along / ratio))
    area = math.pi * (common * k**2) ** (1 / 3) * (common / k) ** (1 / 3)
    assert hertz_pressure(force, along, along / ratio, modulus) == pytest.approx(1.5 * force / area, rel=0.02)


def test_overloaded_balls_fail():
    """Four 10 mm balls at 10 417 N press on their slots with 4167 N: a = (3 F r / 4 E*)^⅓ = 0.5135 mm."""
    stage = STAGE | {"outer_waves": 3, "radius_mm": 60, "amplitude_mm": 6, "ball_diameter_mm": 10}
    table = {"motor_torque_nm": 200, "load_torque_nm": 500, "stages": [stage]}
    result = compute(table)
    assert result["contact_mpa"] == pytest.approx(1.5 * 4167 / (math.pi * 0.5135**2), rel=1e-3)
    assert result.verdict == "fail"
    assert compute(table | {"load_torque_nm": 20, "motor_torque_nm": 6}).verdict == "pass"


def test_other_balls_are_not_rated_as_steel_without_a_word():
    def warned(**changes):
        return "material" in [check.key for check in compute(REDUCER | changes).checks]

    assert not warned() and warned(ball_density_kg_m3=1400)
    assert not warned(ball_density_kg_m3=1400, youngs_modulus_mpa=[3000, 3000], allowed_contact_mpa=90)
