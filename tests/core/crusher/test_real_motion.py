"""The frame in its plane, gravity, friction and the seated, changing rock, against Lagrange's equations."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import Job
from core.crusher import CrusherModel, loads, start_and_stop
from core.crusher.dynamics import motion
from core.crusher.dynamics.integrator import FORCE, PEAK_FORCE, PHI1, PHI2, ROCK_WORK, ROW_SIZE, TIME, V1, V3, W1, W2
from core.crusher.dynamics.real_integrator import DRAWN
from core.crusher.inputs.further_data import PLANE_START
from core.crusher.scaling import setup_of
from tests.core.crusher.lagrange import RPM, G, RealMachine

UNEVEN = PLANE_START | {
    "mounts_x_mm": (-700, 1200),
    "mounts_y_mm": -450,
    "jaws_y_mm": 180,
    "left_rotor_mm": (-600, 420),
    "right_rotor_mm": (750, -90),
}
DRAG = {"gravity": True, "bearing_friction": 0.02, "bearing_bore_mm": 120, "motor_pull_up_ratio": 1.5}
SEATED = {"rock_seat_n_mm": 6000, "rock_offset_mm": 1.5}
UNLIKE = {"speed_mismatch_percent": 1, "torque_mismatch_percent": -20, "unbalance_mismatch_percent": 15}
SCATTER = {"stiffness_scatter_percent": 50, "gap_scatter_mm": 2, "seed": 3}


def in_si_units(setup, real, rows):
    """The product's rows as states of the other coordinates."""
    machine, units = setup.machine, setup.units
    lift, tilt, lifting, tilting = loads.in_plane(machine, rows)
    rates, halves = rows.copy(), []
    rates[:, :V1] = rows[:, V1 : V3 + 1]
    for values, up, turn, rotors, per in (
        (rows, lift, tilt, rows[:, [PHI1, PHI2]], 1),
        (rates, lifting, tilting, rows[:, [W1, W2]], units.time.factor),
    ):
        frame, *jaws = (x * units.length.factor / 1e3 for x in loads.positions(machine, values))
        angle = np.radians(turn * units.tilt.factor)
        travel = frame - real.frame[2] * angle
        slides = [jaw - travel - real.jaws[0, 2] * angle for jaw in jaws]
        halves.append(np.column_stack([travel, up * units.length.factor / 1e3, angle, *slides, rotors]) / per)
    return np.hstack(halves)


def sampled(setup, start, count, seconds, tolerance=1e-10):
    return motion.sample(setup.machine, start, count, seconds / count / setup.units.time.factor, tolerance)


@pytest.mark.parametrize(
    "changes",
    [
        {"plane": UNEVEN, **DRAG, **UNLIKE},
        {"plane": UNEVEN | {"left_sense": "clockwise"}, "contact": "push_only", "gravity": True, **SEATED},
        {"plane": PLANE_START, "charge": SCATTER, "gap_mm": 3},
    ],
)
def test_motion_and_foundation_loads_agree_with_solve_ivp(design, changes):
    inputs = design(**changes)
    setup, real = setup_of(inputs), RealMachine(inputs)
    start = motion.at_rest(setup.machine, 2.6)
    rows = sampled(setup, start, 60, 0.3)
    draws = iter(motion.charges(3)) if inputs.charge else None
    exact = real.run(in_si_units(setup, real, start[None])[0], np.linspace(0.005, 0.3, 60), draws)
    assert rows[:, PEAK_FORCE].max() * setup.units.force.factor > 100 and (rows[-1, DRAWN] > 2) == bool(draws)
    np.testing.assert_allclose(in_si_units(setup, real, rows)[:, :7], exact[:, :7], atol=1e-6, rtol=0)
    np.testing.assert_allclose(in_si_units(setup, real, rows)[:, :5], exact[:, :5], atol=1e-8, rtol=0)
    factors = 1e3 * setup.units.force.factor, 1e3 * setup.units.force.factor, setup.units.moment.factor
    np.testing.assert_allclose(loads.foundation_loads(setup.machine, rows) * factors, real.foundation(exact), atol=0.05)
    travels = [
        exact[:, 3],
        -exact[:, 4],
        exact[:, :7] @ real.mounts[0][0],
        *(-exact[:, :7] @ m[1] for m in real.mounts),
    ]
    found = loads.spring_travels(setup.machine, rows) * setup.units.length.factor / 1e3
    np.testing.assert_allclose(found.T, travels, atol=1e-8)


@settings(max_examples=6)
@given(st.integers(0, 10**6))
def test_the_energy_balance_closes_to_a_thousandth(design, seed):
    random = np.random.default_rng(seed)
    senses = dict(zip(("left_sense", "right_sense"), random.choice(["clockwise", "anticlockwise"], 2), strict=True))
    point = {"speed_rpm": random.uniform(300, 1300), "gap_mm": random.uniform(-1, 6)}
    inputs = design(plane=UNEVEN | senses, charge=SCATTER | {"seed": seed}, **point, **DRAG, **SEATED, **UNLIKE)
    setup, real = setup_of(inputs), RealMachine(inputs)
    start = motion.at_rest(setup.machine, random.uniform(0, 6), spinning=bool(seed % 2))
    rows = np.vstack([start, sampled(setup, start, 20_000, 2.0, motion.TOLERANCE)])
    states, time = in_si_units(setup, real, rows), rows[:, TIME] * setup.units.time.factor
    speeds, rates = states[:, 12:], states[:, 7:]
    motors = np.trapezoid((real.drive(speeds) * speeds).sum(axis=1), time)
    bearings = np.trapezoid((real.friction(speeds) * speeds).sum(axis=1), time)
    dampers = np.trapezoid(np.einsum("ti,ij,tj->t", rates, real.damping, rates), time)
    rock = rows[:, ROCK_WORK].sum() * setup.units.torque.factor
    stored = real.energy(states[-1]) - real.energy(states[0])
    assert stored + bearings + dampers + rock == pytest.approx(motors, rel=1e-3)
    assert loads.friction_power(setup.machine, rows) * setup.units.power.factor == pytest.approx(
        bearings / 2e3, rel=1e-3
    )


@pytest.mark.parametrize("contact", ["spring_damper", "push_only"])
def test_with_every_effect_vanishing_it_is_the_one_line_model(design, contact):
    held = PLANE_START | {"left_rotor_mm": (0, 0), "right_rotor_mm": (0, 0)}
    line = setup_of(design(contact=contact, **UNLIKE)).machine
    real = setup_of(design(contact=contact, plane=held, **UNLIKE)).machine
    real = real._replace(effects=real.effects._replace(lift_mobility=1e-12))
    first, second = (motion.revolve(each, motion.at_rest(each, 2.8), 12, 1e-10) for each in (line, real))
    assert line.effects is None and first[:, PEAK_FORCE].max() > 10
    np.testing.assert_allclose(second[:, : FORCE + 1], first[:, : FORCE + 1], atol=1e-5)
    np.testing.assert_allclose(second[:, :ROW_SIZE], first, rtol=1e-3, atol=1e-4)


@pytest.mark.parametrize(
    ("right_sense", "left", "right", "ends_in"),
    [
        ("anticlockwise", (-1300, 0), (1300, 0), "in phase"),  # M r²/I = 3.04
        ("anticlockwise", (-750, 0), (750, 0), "antiphase"),  # 1.01
        ("clockwise", (-1300, 0), (1300, 0), "antiphase"),
        ("clockwise", (-750, 0), (750, 0), "antiphase"),
        ("clockwise", (0, 750), (0, -750), "in phase"),
    ],
)
def test_two_vibrators_on_one_softly_mounted_body(design, right_sense, left, right, ends_in):
    """Far above resonance the body, of mass M and inertia I, is free. Rotor i, at (a_i, h_i) and of sense s_i = ±1,
    puts on it the force F (cos φ_i, s_i sin φ_i), F = m_e r ω², and the moment F (a_i s_i sin φ_i - h_i cos φ_i).
    The axis of rotor 2 therefore gets from rotor 1 the accelerations

        u'' = F [cos φ1/M - h2 (a1 s1 sin φ1 - h1 cos φ1)/I],    v'' = F [s1 sin φ1/M + a2 (a1 s1 sin φ1 - h1 cos φ1)/I]

    and the rotor the torque m_e r (u'' sin φ2 - s2 v'' cos φ2). With α = φ2 - φ1 and a1 h2 = a2 h1, its mean is
    (m_e r ω)² K sin α/2, and that on rotor 1 the opposite, where

        K = (1 + s1 s2)/M + (s1 s2 a1 a2 + h1 h2)/I.

    With light rotors, motors of slope k turn these into α' = (m_e r ω)² K sin α/k.
    Then tan(α/2) grows as exp((m_e r ω)² K t/k), so α = 0 is stable if K < 0, and 180° if K > 0.
    For rotors at ±r from the centre these are the classical conditions:
    turning the same way, K = 2/M - r²/I, and they run in phase only if M r²/I > 2; turning opposite ways, they always
    lock so that their forces cancel along the line that joins them, and add across it.
    """
    soft = {"stiffness_n_mm": 50, "damping_n_s_mm": 5, "mounts_x_mm": (-700, 700)}
    plane = PLANE_START | soft | {"right_sense": right_sense, "left_rotor_mm": left, "right_rotor_mm": right}
    rigid = {"jaw_stiffness_n_mm": 1e7, "jaw_damping_n_s_mm": 300, "frame_stiffness_n_mm": 50, "gap_mm": 100}
    setup = setup_of(
        design(
            plane=plane,
            motor_curve="linear",
            unbalance_kg_m=4,
            rotor_inertia_kg_m2=0.4,
            speed_range_rpm=(900, 1200),
            **rigid,
        )
    )
    rows = motion.revolve(setup.machine, motion.at_rest(setup.machine, math.pi / 2), 200, 1e-6)[100:]
    growth = np.polyfit(rows[:, TIME] * setup.units.time.factor, np.log(np.tan(motion.phase_difference(rows) / 2)), 1)[
        0
    ]
    same, slope = (1 if right_sense == "anticlockwise" else -1), 45e3 / (1475 * RPM) / (25 * RPM)
    k = (1 + same) / 5400 + (same * left[0] * right[0] + left[1] * right[1]) / 1e6 / 3000
    assert growth == pytest.approx((4 * 1080 * RPM) ** 2 * k / slope, rel=0.02)
    assert ("antiphase" if growth > 0 else "in phase") == ends_in


def test_bearing_load_is_the_force_that_moves_the_rotor(design):
    inputs = design(plane=UNEVEN, **DRAG, **UNLIKE)
    setup, real = setup_of(inputs), RealMachine(inputs)
    rows = sampled(setup, motion.at_rest(setup.machine, 2.6), 2000, 0.2)
    gravity = G * setup.units.time.factor / setup.units.velocity.factor
    found = loads.bearing_loads(setup.machine, rows, 300 / 3000, gravity) * 1e3 * setup.units.force.factor
    states, expected = in_si_units(setup, real, rows), []
    for i in range(2):  # the rotor's momentum, differentiated
        angle, speed = states[:, 5 + i], states[:, 12 + i]
        turning = real.unbalance[i] * speed * np.array([-np.sin(angle), real.senses[i] * np.cos(angle)])
        force = np.gradient(300 * real.axes[i] @ states[:, 7:].T + turning, 1e-4, axis=1)
        expected.append(np.hypot(force[0], force[1] + 300 * G))
    np.testing.assert_allclose(found[1:-1], np.transpose(expected)[1:-1], atol=150)
    assert np.ptp(found) > 30e3


def test_greatest_strokes_of_a_run_up_and_a_coast_down_are_those_of_solve_ivp(design):
    light = {"rotor_inertia_kg_m2": 0.6, "bearing_friction": 0.1, "bearing_bore_mm": 100, "speed_rpm": 600}
    inputs = design(plane=UNEVEN, gap_mm=300, **DRAG | light)
    setup, real = setup_of(inputs), RealMachine(inputs)
    machine, times = setup.machine, np.linspace(0.001, 1.5, 1500)
    start = motion.at_rest(machine, math.radians(170), spinning=False)
    cycle = start_and_stop.cycle(machine, math.radians(170), setup, Job())
    exact = real.run(in_si_units(setup, real, start[None])[0], times, tolerance=1e-6)
    early = cycle.run_up.time * setup.units.time.factor < 1.5
    found = (cycle.run_up.highest[early].max(axis=0) - cycle.run_up.lowest[early].min(axis=0)).max()
    assert found * setup.units.length.factor == pytest.approx(
        1e3 * np.ptp(exact[:, :7] @ real.jaws.T, axis=0).max(), 5e-3
    )
    fast = times[exact[:, 12:].min(axis=1) > 0.95 * cycle.final_speed / setup.units.time.factor]
    assert cycle.run_up_time * setup.units.time.factor == pytest.approx(fast[0], abs=0.15)

    last, real.switched_on = motion.revolve(machine, start, 80)[-1], False
    stop = start_and_stop.coast_down(machine, last, setup.natural_speeds[0], Job())
    exact = real.run(in_si_units(setup, real, last[None])[0], times, tolerance=1e-6)
    assert stop.finished and stop.speeds[-1].max() < 0.2 * machine.speed
    assert stop.stroke * setup.units.length.factor == pytest.approx(
        1e3 * np.ptp(exact[:, :7] @ real.jaws.T, axis=0).max(), 5e-3
    )


def test_the_frame_of_the_3d_view_lifts_and_rocks_and_the_rotors_keep_their_senses(design):
    plane = PLANE_START | {"right_sense": "anticlockwise", "left_rotor_mm": (-500, 0), "right_rotor_mm": (700, 0)}
    view = CrusherModel(design(simulate=True, plane=plane, gap_mm=200)).compute().views[-1]
    scenes = [view.picture(turn=turn).parts for turn in np.linspace(0, 1, 21)]
    frames = np.array([next(part.placement for part in parts if part.label == "Frame") for parts in scenes])
    assert np.ptp(frames[:, 2, 0]) > 0.01 and np.ptp(frames[:, 2, 3]) > 0
    rotors = np.array([[part.placement for part in parts if part.colour == "red"] for parts in scenes])
    angles = np.unwrap(np.arctan2(rotors[..., 2, 0], rotors[..., 0, 0]), axis=0)
    assert angles[-1] - angles[0] == pytest.approx(math.tau, abs=0.1)
