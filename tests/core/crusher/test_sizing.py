"""Motors, rock, charge, springs, bearings and foundation, against closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from scipy.integrate import quad, solve_ivp

from benchmarks import passes_crusher_designs
from core import InputError, Job
from core.crusher import CrusherInput, CrusherModel
from core.crusher.charge_trial import confidence_interval, runs_needed, try_charges
from core.crusher.confirmation import run_starts
from core.crusher.dynamics import motion
from core.crusher.dynamics.integrator import PEAK_FORCE
from core.crusher.inputs.further_data import BEARINGS_START, CHARGE_START, PLANE_START, ROCK_START, Rock
from core.crusher.rock import rock_law
from core.crusher.scaling import setup_of
from core.crusher.simulation import simulate
from core.crusher.stability_map import Cell, examine

RPM, G = math.pi / 30, 9.80665
DERIVED = {"rock_stiffness_kn_mm": None, "rock_damping_n_s_mm": None}
EMPTY = {"gap_mm": 300, "gap_range_mm": (300, 400)}
QUICK = {"jaw_damping_n_s_mm": 12, "rotor_inertia_kg_m2": 1, "bearing_friction": 0.05, "bearing_bore_mm": 120}


def status(result, key):
    return next(check.status for check in result.checks if check.key == key)


def test_an_empty_machine_has_the_forces_power_and_life_of_the_closed_forms(design):
    friction = {"bearing_friction": 0.005, "bearing_bore_mm": 120, "required_mismatch_percent": 0}
    result = CrusherModel(
        design(simulate=True, plane=PLANE_START, bearings=BEARINGS_START, **EMPTY, **friction)
    ).compute()
    w = result["simulation.speeds_rpm"][0] * RPM
    force, mounts = 9 * w**2, 600e3 + 9e3j * w
    jaw, lift = force / (2e6 + 3.3e3j * w - 1500 * w**2), 2 * force / (mounts - 5400 * w**2)
    assert result["simulation.regime"] == "antiphase"
    assert result["parts.foundation_force_across_kn"] == pytest.approx(abs(mounts * lift) / 1e3, rel=3e-3)
    assert result["simulation.frame_lift_mm"] == pytest.approx(2e3 * abs(lift), rel=3e-3)
    assert result["springs.0.force_range_kn"] == pytest.approx(2 * 2e3 * abs(jaw), rel=3e-3)
    assert result["springs.3.greatest_force_kn"] == pytest.approx(5.4 * G / 2 + 300 * abs(lift), rel=1e-3)
    bearings, dampers = 2 * 0.005 * 0.06 * force * w, w**2 * (3.3e3 * abs(jaw) ** 2 + 9e3 * abs(lift) ** 2 / 2)
    assert result["simulation.friction_power_kw"] == pytest.approx(bearings / 1e3, rel=1e-3)
    assert result["simulation.motor_power_kw"] == pytest.approx((bearings + dampers) / 1e3, rel=3e-3)
    turn = np.exp(1j * np.linspace(0, math.tau, 360, endpoint=False))
    load = np.hypot(((force + 220 * w**2 * jaw) * turn).real, ((force + 220 * w**2 * lift) * turn).imag - 220 * G) / 2
    life = (420e3 / np.mean(load ** (10 / 3)) ** 0.3) ** (10 / 3) * 1e6 / (60 * w / RPM)
    assert result["bearings.life_h"] == pytest.approx(life, rel=0.01)
    ball = BEARINGS_START | {"kind": "ball", "rating_kn": 200}
    short = CrusherModel(design(simulate=True, plane=PLANE_START, bearings=ball, **EMPTY, **friction)).compute()
    assert short["bearings.life_h"] == pytest.approx(200e3**3 / np.mean(load**3) * 1e6 / (60 * w / RPM), rel=0.01)
    assert (status(result, "bearing_life"), status(short, "bearing_life")) == ("pass", "fail")


@pytest.mark.parametrize(("share", "lift"), [(0.68, "fail"), (0.8, "warn"), (1.05, "pass")])
def test_a_steady_torque_swings_the_unbalance_over_from_0_725_of_its_weight(design, share, lift):
    """From hanging, T ψ ≥ m_e r g (1 - cos ψ) holds for every ψ if T ≥ 0.7246 m_e r g."""
    ratio = share * 9 * G / (15e3 / (1475 * RPM))
    motors = {"motor_power_kw": 15, "motor_pull_up_ratio": ratio, "gravity": True}
    result = CrusherModel(
        design(start_and_stop=True, **motors, **EMPTY, **QUICK | {"bearing_friction": 0.004})
    ).compute()
    assert result["start_and_stop.lifting_torque_percent"] == pytest.approx(100 * share)
    assert status(result, "lift") == lift and ("do not turn" in result.summary) == (lift == "fail")
    assert result.verdict != "pass"  # the lock was not judged


def test_run_up_time_is_that_of_the_torque_curve_and_the_stroke_is_checked(design):
    small = {"unbalance_kg_m": 0.5, "motor_power_kw": 5, "stroke_limit_mm": 0.5}
    result = CrusherModel(design(start_and_stop=True, **EMPTY, **QUICK | small | {"bearing_friction": 0.01})).compute()

    def net_torque(w):
        s = (1080 * RPM - w) / (25 * RPM * (2.5 + math.sqrt(5.25)))
        return 5e3 / (1475 * RPM) * 5 * s / (1 + s * s) - 0.01 * 0.06 * 0.5 * w * w

    time = quad(lambda w: 1 / net_torque(w), 0, 0.95 * 1077 * RPM)[0]
    assert result["start_and_stop.run_up_time_s"] == pytest.approx(time, rel=0.02)
    assert (status(result, "resonances"), status(result, "passing_stroke")) == ("pass", "fail")


def test_weak_motors_stick_and_a_straight_torque_line_proves_no_start(design):
    weak = CrusherModel(design(start_and_stop=True, **EMPTY, **QUICK, motor_power_kw=8)).compute()
    assert status(weak, "resonances") == "fail" and weak["start_and_stop.run_up_time_s"] is None
    straight = CrusherModel(design(start_and_stop=True, **EMPTY, **QUICK, motor_curve="linear")).compute()
    assert status(straight, "resonances") == "warn"


def test_a_run_up_that_a_resonance_holds_for_a_while_is_no_pass(design):
    drive = {"motor_pull_up_ratio": 1.6, "bearing_friction": 0.004, "bearing_bore_mm": 120, "gravity": True}
    result = CrusherModel(design(start_and_stop=True, gap_range_mm=(6, 7), **drive)).compute()
    bare = 3 * 1080 * RPM / (1.6 * 45e3 / (1475 * RPM))
    assert result["start_and_stop.run_up_time_s"] > 3 * bare and status(result, "resonances") == "warn"


@settings(max_examples=8)
@given(st.floats(0.15, 0.99), st.booleans(), st.integers(1, 5))
def test_the_derived_rock_gives_back_its_restitution(restitution, push_only, lumps):
    law = rock_law(Rock(**ROCK_START | {"restitution": restitution, "lumps": lumps}), 1500, push_only)

    def force(z):
        return law.stiffness * z[0] + law.damping * z[1]

    def parted(_, z):
        return force(z) if push_only else z[0]

    parted.terminal, parted.direction = True, -1
    blow = solve_ivp(lambda _, z: [z[1], -2 * force(z) / 1500], (0, 1), [0, 1], events=parted, rtol=1e-8, atol=1e-13)
    assert -blow.y[1, -1] == pytest.approx(restitution, rel=1e-4)


def test_the_derived_spring_holds_the_energy_of_hertzs_lumps_when_they_split(design):
    result = CrusherModel(design(rock=ROCK_START | {"lumps": 3}, **DERIVED)).compute()
    force, modulus = 8 * 100**2 / 0.9, 1 / (0.9375 / 45e3 + 0.91 / 210e3)  # N and mm

    def closure(load):  # twice a²/R, from the radius of contact
        return 2 * (3 * load * 50 / (4 * modulus)) ** (2 / 3) / 50

    energy = force * closure(force) - quad(closure, 0, force)[0]
    assert result["rock.useful_force_kn"] == pytest.approx(3 * force / 1e3)
    assert (3 * force) ** 2 / (2e3 * result["rock.stiffness_kn_mm"]) == pytest.approx(3 * energy)
    typed = {f"rock_{key}": result[f"rock.{key}"] for key in ("stiffness_kn_mm", "damping_n_s_mm")}
    assert setup_of(design(**typed)).machine == setup_of(design(rock=ROCK_START | {"lumps": 3})).machine


@pytest.mark.parametrize("share", [0.02, 0.5, 0.9, 0.97])
def test_the_interval_covers_the_true_share_even_if_runs_are_all_or_nothing(share):
    covered = [low <= share <= high for low, high in (confidence_interval(n / 40, 40) for n in range(41))]
    assert stats.binom.pmf(np.arange(41), 40, share) @ covered >= 0.95


def test_with_no_run_leaving_the_interval_is_clopper_and_pearsons():
    assert confidence_interval(1, 100) == pytest.approx(tuple(stats.binomtest(100, 100).proportion_ci()))
    assert confidence_interval(1, runs_needed(0.95))[0] >= 0.95 > confidence_interval(1, runs_needed(0.95) - 1)[0]


def test_the_charges_follow_the_seed_and_differ_from_run_to_run(design):
    def forces(seed):
        machine = setup_of(design(charge=CHARGE_START | {"seed": seed})).machine
        return try_charges(machine, motion.at_rest(machine, 3.1), 4, 60, 0.2, Job()).peak_forces.tolist()

    assert forces(1) == forces(1) and len({*forces(1), *forces(2)}) == 8


def test_a_share_in_antiphase_passes_only_with_its_whole_interval(design):
    def judged(runs, **changes):
        charge = CHARGE_START | {"runs": runs, "run_time_s": 2, "required_share_percent": 80}
        result = CrusherModel(design(simulate=True, charge=charge, jaw_damping_n_s_mm=12, **changes)).compute()
        return status(result, "antiphase_share"), round(result["charge.antiphase_share_percent"])

    assert [judged(10, gap_mm=11), judged(20, gap_mm=11)] == [("warn", 100), ("pass", 100)]
    assert judged(10, speed_rpm=450, gap_mm=200) == ("fail", 0)


def test_a_lock_that_only_some_series_of_charges_reach_is_not_called_antiphase():
    random = np.random.default_rng(5046)  # from 10°, three series in ten send these rotors in phase
    data = passes_crusher_designs.machine(random)
    data["speed_range_rpm"] = [0.4 * data["speed_rpm"], 1.3 * data["speed_rpm"]]
    contact = random.choice(["spring_damper", "push_only"]).item()
    setup = setup_of(CrusherInput.parse(passes_crusher_designs.with_effects(data, random) | {"contact": contact}))
    speeds, gaps = np.linspace(*setup.speed_range, 9), np.linspace(*setup.gap_range, 3)
    speed, gap = abs(speeds * setup.units.speed.factor - 617), abs(gaps * setup.units.length.factor - 2.37)
    machine, limits = setup.machine.at(speeds[speed.argmin()], gaps[gap.argmin()]), (setup.phase_tolerance, Job())
    assert examine(machine, *limits, setup.lock_time).cell != Cell.CRUSHING
    assert run_starts([machine], *limits)[0].cell != Cell.CRUSHING


def test_unbalances_that_only_hang_opposite_each_other_spend_no_time_in_antiphase(design):
    machine = setup_of(design(charge=CHARGE_START, gravity=True, motor_power_kw=2)).machine
    hanging = motion.at_rest(machine, math.pi, spinning=False)
    assert try_charges(machine, hanging, 2, 10, math.pi / 4, Job()).share == 0
    result = CrusherModel(design(simulate=True, start="run_up", gravity=True, motor_power_kw=2, **QUICK)).compute()
    assert (status(result, "regime"), result["simulation.regime"]) == ("fail", "unlocked")


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"rock_damping_n_s_mm": None}, "physical.rock_damping_n_s_mm"),
        ({"motor_pull_up_ratio": 3}, "physical.motor_pull_up_ratio"),
        ({"plane": PLANE_START | {"mounts_x_mm": (100, 900)}}, "plane.mounts_x_mm"),
        ({"plane": PLANE_START | {"left_rotor_mm": (850, 0), "right_rotor_mm": (-850, 0)}}, "plane.left_rotor_mm"),
        ({"plane": PLANE_START | {"jaws_y_mm": 900}}, "plane.inertia_kg_m2"),
        ({"plane": PLANE_START | {"stiffness_n_mm": 1e8}}, "plane.stiffness_n_mm"),
        ({"plane": PLANE_START | {"inertia_kg_m2": 20}}, "physical.rotor_inertia_kg_m2"),
        ({"rock": ROCK_START | {"lumps": 10000}}, "rock.lump_mm"),
        ({"bearings": BEARINGS_START | {"rotor_mass_kg": 1500}}, "bearings.rotor_mass_kg"),
        ({"charge": CHARGE_START | {"runs": 2000, "run_time_s": 3600}}, "charge.run_time_s"),
    ],
)
def test_impossible_data_of_a_real_machine_is_refused_by_field(design, changes, key):
    with pytest.raises(InputError) as refusal:
        CrusherModel(design(simulate=True, **changes)).compute()
    assert refusal.value.problems[0].key == key


SMALL = {
    "speed_rpm": 980,
    "speed_range_rpm": (700, 1300),
    "frame_mass_kg": 1500,
    "frame_stiffness_n_mm": 150,
    "jaw_mass_kg": 500,
    "jaw_stiffness_n_mm": 600,
    "jaw_damping_n_s_mm": 2,
    "unbalance_kg_m": 2.5,
    "rotor_inertia_kg_m2": 0.6,
    "motor_power_kw": 11,
    "motor_rated_rpm": 960,
    "motor_synchronous_rpm": 1000,
    "motor_pull_up_ratio": 1.6,
    "gravity": True,
    "bearing_friction": 0.004,
    "bearing_bore_mm": 70,
    "rock": {"lump_mm": 60, "lumps": 3, "modulus_gpa": 3, "tensile_strength_mpa": 1, "restitution": 0.4},
}
SMALL_PLANE = {"mounts_x_mm": (-700, 700), "mounts_y_mm": -200, "left_rotor_mm": (-500, 0), "right_rotor_mm": (500, 0)}


def test_rotors_that_hang_in_phase_and_stay_so_do_not_pass(design):
    """A separate integration locks them in phase from 1° and 9°, although spinning starts reach antiphase."""
    plane = {"inertia_kg_m2": 600, "stiffness_n_mm": 400, "damping_n_s_mm": 6, "right_sense": "anticlockwise"}
    inputs = design(start_and_stop=True, gap_mm=1, gap_range_mm=(1, 1.1), plane=SMALL_PLANE | plane, **SMALL)
    assert status(CrusherModel(inputs).compute(), "lock_from_rest") != "pass"


def test_mounts_that_would_have_to_pull_warn(design):
    plane = SMALL_PLANE | {"inertia_kg_m2": 800, "stiffness_n_mm": 60_000, "damping_n_s_mm": 40}
    result = CrusherModel(design(simulate=True, gap_mm=3, gap_range_mm=(2, 5), plane=plane, **SMALL)).compute()
    assert result["parts.foundation_force_across_kn"] > 2.5 * G and status(result, "lift_off") == "warn"


def test_a_changing_charge_crushes_by_its_median_blow_and_not_its_hardest(design):
    machine = setup_of(design(charge={"stiffness_scatter_percent": 50, "gap_scatter_mm": 1})).machine
    run = simulate(machine, math.pi, 0.2, Job())
    blows = motion.revolve(machine, run.history[-1], 400)[:, PEAK_FORCE]
    assert 0.4 < np.mean(blows[blows > 0] > run.crushing_force) < 0.6 and run.crushing_force < 0.9 * run.duty.peak_force
