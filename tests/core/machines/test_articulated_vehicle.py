"""The articulated vehicle, against recomputed values, a closed form and the balance of energy."""

import math
from functools import partial

import numpy as np
import pytest

from core import InputError
from core.machines.articulated_vehicle import turning
from core.machines.articulated_vehicle.turning import drive_share, standing_turn
from tests.varied_inputs import computed, edited, results_of_any_input, statuses

vehicle = partial(computed, "articulated_vehicle", wanted_radius_mm=None)


@pytest.fixture
def simple_shifts(monkeypatch):
    """The recomputed values move h ΣJx / x_front to the front, which counts the turned axle's own shift twice."""

    def shifts(inertias, front, angle, height, track):
        (x1, y1), (x2, y2) = inertias
        across = y1 * math.cos(angle) - x1 * math.sin(angle), y2
        return height * (x1 + x2) / front[0], [height * force / track for force in across]

    monkeypatch.setattr(turning, "load_shifts", shifts)


def test_the_wheel_loads_of_a_fast_hauler_balance_in_pitch_and_roll():
    masses, sizes = {"front_mass_kg": 9000, "rear_mass_kg": 20000}, {"front_length_mm": 1300, "rear_length_mm": 3900}
    changes = masses | sizes | {"track_mm": 2500, "height_mm": 2000, "articulation_deg": 30, "speed_m_s": 6}
    turn = standing_turn(edited("articulated_vehicle", changes).inputs("articulated_vehicle"), "open", 30)
    places, loads = np.array([(w.x, w.y) for w in turn.wheels]), np.array([w.load for w in turn.wheels])
    axles, mass = places.reshape(2, 2, 2).mean(axis=1), np.array([9000, 20000])
    centrifugal = (6 / turn.centre[1]) ** 2 * mass @ (axles - turn.centre)
    assert loads @ places == pytest.approx(9.81 * mass @ axles + 2.0 * centrifugal, rel=1e-9)
    assert 1000 * turn.radius == pytest.approx(9831, rel=0.005)  # by a separate model with the same tyres


def test_the_tyre_law():
    assert [drive_share(slip, 0.1) for slip in (0.05, 0.1, 0.2, -0.2)] == pytest.approx(
        [0.3679, 0.5677, 0.7546, -0.7546], abs=5e-5
    )
    assert drive_share(0.01, 0.1) == pytest.approx(0.094, abs=5e-4)


@pytest.mark.parametrize(
    ("angle", "radii"), [(3, (57280, 57340, 85080)), (20, (8510, 8520, 11140)), (35, (4760, 4780, 5660))]
)
def test_the_radii(simple_shifts, angle, radii):
    result = vehicle(articulation_deg=angle)
    front, _, opened, locked = (row["radius_mm"] for row in result["drivelines"])
    assert (result["rolling_radius_mm"], opened, locked) == pytest.approx(radii, abs=5)
    assert front == pytest.approx(opened, abs=10)


def test_forces_and_power(simple_shifts):
    result = vehicle()
    assert [wheel["drive_n"] for wheel in result["wheels"][4:8]] == pytest.approx([978, 978, 521, 521], abs=0.5)
    assert [wheel["drive_n"] for wheel in result["wheels"][12:]] == pytest.approx([10379, -6711, 10190, -6863], abs=0.5)
    assert [row["power_kw"] for row in result["drivelines"][2:]] == pytest.approx([6.02, 14.47], abs=0.005)


def test_the_locked_radius_at_a_small_angle():
    result = vehicle(articulation_deg=0.5, driveline="locked", rolling_resistance=0.001, speed_m_s=0.1)
    assert result["radius_mm"] / result["rolling_radius_mm"] == pytest.approx(1.533, rel=0.01)
    assert statuses(result)["range"] == "warn"


@pytest.mark.parametrize("driveline", ["front", "centre_locked", "open", "locked"])
def test_the_articulation_found_gives_the_wanted_radius(driveline):
    angle = vehicle(driveline=driveline, wanted_radius_mm=6000)["needed_deg"]
    assert vehicle(driveline=driveline, articulation_deg=angle)["radius_mm"] == pytest.approx(6000, rel=2e-5)


def test_what_does_not_pass():
    assert statuses(vehicle(driveline="locked"))["circulation"] == "warn"
    assert vehicle(wanted_radius_mm=1000).verdict == "fail"
    for changes in (
        {"speed_m_s": 12, "height_mm": 300},
        {"speed_m_s": 7, "height_mm": 2500, "driveline": "locked", "articulation_deg": 35},
    ):
        result = vehicle(**changes)
        assert (result.verdict, result["radius_mm"]) == ("fail", None)
    with pytest.raises(InputError, match="rolling_resistance"):
        vehicle(adhesion=0.02)


def test_any_design_spends_its_power_on_slip_and_rolling():
    turns = [
        (inputs, standing_turn(inputs, inputs.driveline, inputs.articulation_deg))
        for inputs, _ in results_of_any_input("articulated_vehicle", 25)
    ]
    assert sum(turn is not None for _, turn in turns) > 8
    for inputs, turn in ((inputs, turn) for inputs, turn in turns if turn):
        lost = 0
        for wheel in turn.wheels:
            along = wheel.rim_speed * (1 - wheel.slip)
            lost += wheel.drive * wheel.slip * wheel.rim_speed + along * (
                inputs.rolling_resistance * wheel.load - wheel.side * math.tan(wheel.slip_angle)
            )
        assert turn.power == pytest.approx(lost, rel=1e-4)
