"""What is called antiphase, the time to lock, the mismatch and the figures, against Newton's equations in SI units."""

import math

import numpy as np
import pytest

from benchmarks import passes_crusher_newton as newton
from core import Job
from core.crusher import CrusherInput, CrusherModel, analyses, harmonic, stability_map
from core.crusher.dynamics import locking, motion
from core.crusher.inputs import PHYSICAL_START
from core.crusher.machine import Machine
from core.crusher.scaling import setup_of
from core.crusher.stability_map import Cell

TEN = math.radians(10)


def machine(*values, **more):
    return dict(zip(PHYSICAL_START, values, strict=True)) | more


# From 10° these rotors rest in a weak lock at 15°, out of which the eased search pushes them.
WEAK_LOCK = machine(
    1859, 1.76, (1600, 1900), (0.5, 1.7), 400, 100, 1, 100, 1500, 1, 30, 10, 0.3, 0.006, 5.5, 1470, 1500
)
IN_PHASE = machine(1200, 0, (600, 1500), (-2, 4), 3000, 500, 5, 800, 4000, 5, 10, 40, 3, 0.5, 22, 1470, 1500)
STIFF_MOTORS = {"unbalance_kg_m": 4, "rotor_inertia_kg_m2": 0.15, "motor_power_kw": 75, "motor_rated_rpm": 1488}
SLOW_LOCK = PHYSICAL_START | STIFF_MOTORS | {"speed_rpm": 1114, "gap_mm": 3, "gap_range_mm": (1, 5)}


def simulated(data, **common):
    return CrusherModel(CrusherInput(physical=data, simulate=True, **common)).compute()


def status(result, key):
    return next(check.status for check in result.checks if check.key == key)


def direct(data, phase, seconds, step=0.0, state=None, **common):
    crusher = newton.crusher_of({"physical": data, **common}, data["speed_rpm"], step)
    state = newton.at_rest(crusher, phase) if state is None else state.copy()
    return newton.run(crusher, state, data["gap_mm"], seconds), state


def test_a_weak_lock_near_in_phase_is_not_called_antiphase():
    assert 180 - direct(WEAK_LOCK, 10, 30)[0][-1, newton.DISTANCE] == pytest.approx(15, abs=2)
    result = simulated(WEAK_LOCK)
    assert status(result, "other_starts") == "warn" and "lock at 15°" in result.summary
    point = setup_of(CrusherInput(physical=WEAK_LOCK))
    assert stability_map.proposed(point.machine, TEN, Job()).cell == Cell.CRUSHING
    assert stability_map.examine(point.machine, TEN, Job(), point.lock_time).cell == Cell.LATE


def test_time_to_lock_is_that_of_newtons_equations_and_is_checked():
    rows, _ = direct(PHYSICAL_START, 10, 50)
    expected = newton.BLOCK * np.flatnonzero(rows[:, newton.DISTANCE] > 10).max()
    loose, tight = (simulated(PHYSICAL_START | {"lock_time_s": limit}) for limit in (60, 30))
    assert loose["simulation.lock_time_s"] == pytest.approx(expected, abs=1.5)
    assert (loose.verdict, status(tight, "lock_time")) == ("pass", "warn")


def test_a_lock_of_ten_minutes_is_named_and_makes_no_window():
    result = simulated(SLOW_LOCK)
    assert 9 * 60 < result["simulation.lock_time_s"] < 13 * 60
    assert status(result, "lock_time") == status(result, "mismatch") == "warn"
    point = setup_of(CrusherInput(physical=SLOW_LOCK))
    cells = [stability_map.examine(point.machine, TEN, Job(), n * point.lock_time).cell for n in (1, 15)]
    assert cells == [Cell.LATE, Cell.CRUSHING]


def test_an_overdue_lock_is_waited_for_while_the_phase_closes_in():
    point = setup_of(CrusherInput(physical=PHYSICAL_START))
    prompt = stability_map.examine(point.machine, TEN, Job(), point.lock_time)
    overdue = stability_map.examine(point.machine, TEN, Job(), prompt.lock_time / 5)
    assert overdue == prompt and prompt.cell == Cell.CRUSHING


def test_a_lock_that_comes_by_luck_counts_only_if_neighbouring_starts_are_in_time_too():
    # From 10° this phase wanders near in-phase rotation, and escapes after some 200 to 2000 units of time.
    lucky = Machine(0.10734, 2.9708, 1.3181, 0.42724, 0.57276, 2.0891, 4.1757, 4.1808, -1.5382, 0.015019, 0.30925,
                    0.0044954, 1.6705, 1.5116, kloss_factor=0.99433)  # fmt: skip
    ends = [locking.approach(lucky, motion.at_rest(lucky, TEN + n * 1e-4), TEN, 30_000, Job()) for n in range(12)]
    slow = [end for end in ends if end.lock_time > 700]
    assert slow and all(end.wandered for end in slow)
    steady = setup_of(CrusherInput(physical=PHYSICAL_START)).machine.at(0.8, 3)
    assert not locking.approach(steady, motion.at_rest(steady, TEN), TEN, 30_000, Job()).wandered
    assert [stability_map.examine(lucky, TEN, Job(), time).cell for time in (500, 30_000)] == [Cell.LATE, Cell.CRUSHING]


def test_the_mismatch_tolerated_holds_and_a_tenth_more_does_not():
    result = simulated(PHYSICAL_START, required_mismatch_percent=0.3)
    step, (_, locked) = result["simulation.mismatch_percent"], direct(PHYSICAL_START, 170, 20)
    inside, outside = (
        max(direct(PHYSICAL_START, 0, 20, sign * share * step, locked)[0][-1, newton.DISTANCE] for sign in (-1, 1))
        for share in (1, 1.1)
    )
    assert inside < 10 < outside and status(result, "mismatch") == "warn"


def test_the_set_speed_itself_is_tried_and_not_only_its_neighbours_in_the_map():
    analyses.forget()
    data = PHYSICAL_START | {"speed_rpm": 760, "speed_range_rpm": (300, 1100), "gap_range_mm": (2, 4), "gap_mm": 3}
    result = CrusherModel(CrusherInput(physical=data, stability_map=True, map_cells=(2, 2))).compute()
    assert direct(data, 10, 60)[0][-1, newton.DISTANCE] > 10
    assert status(result, "set_speed") == status(result, "set_speed_holds") == "fail"
    assert result["answer.speed_windows_rpm"] == [pytest.approx([300, 300])]


@pytest.mark.parametrize(
    ("data", "common", "regime"),
    [
        (IN_PHASE, {}, "in_phase"),
        (PHYSICAL_START, {}, "antiphase"),
        (PHYSICAL_START | {"gap_mm": 200}, {"unbalance_mismatch_percent": 30}, "other"),
        (WEAK_LOCK, {"start_phase_deg": 10}, "other"),
        (IN_PHASE, {"speed_mismatch_percent": 3}, "unlocked"),
    ],
)
def test_stroke_and_force_are_the_true_ones_in_every_regime(data, common, regime):
    result, rows = simulated(data, **common), direct(data, common.get("start_phase_deg", 170), 30, **common)[0][-20:]
    assert result["simulation.regime"] == regime
    assert result["simulation.stroke_mm"] == pytest.approx(1e3 * rows[:, newton.STROKE].max(), rel=0.03)
    assert result["simulation.peak_force_kn"] == pytest.approx(rows[:, newton.FORCE].max() / 1e3, rel=0.05, abs=1)
    assert (result["simulation.phase_deg"] is None) == (regime == "unlocked")


def test_jaws_that_move_together_or_never_leave_the_rock_strike_no_blows():
    assert simulated(IN_PHASE)["simulation.blows_per_revolution"] == 0
    preloaded = simulated(IN_PHASE | {"gap_mm": -60, "speed_rpm": 400, "rock_damping_n_s_mm": 400})
    assert preloaded["simulation.opening_mm"] > 0.1 and preloaded["simulation.blows_per_revolution"] == 0


def test_phase_time_constant_is_the_decay_of_newtons_equations_out_of_contact():
    data = SLOW_LOCK | {"gap_mm": 200, "motor_curve": "linear"}
    setup, distance = setup_of(CrusherInput(physical=data)), direct(data, 170, 20)[0][:, newton.DISTANCE]
    (time,) = harmonic.phase_time_constants(setup.machine, harmonic.solve(setup.machine, setup.machine.speed, 1e3))
    assert time * setup.units.time.factor == pytest.approx(10 / math.log(distance[19] / distance[39]), rel=0.03)


def test_what_was_not_checked_follows_the_analyses(design):
    def text(**changes):
        return " ".join(CrusherModel(design(**changes)).compute().not_checked)

    assert "really take" in text() and "really take" not in text(simulate=True)
    assert "Run-up" in text(simulate=True) and "Run-up" not in text(simulate=True, start="run_up")
