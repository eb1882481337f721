"""The vehicle's figures and checks, and what was not checked."""

import math

from core.base.results.result import Check, Figure, Table
from core.machines.articulated_vehicle.inputs import DRIVELINES, ArticulatedVehicleInput
from core.machines.articulated_vehicle.turning import Turn

WHEELS = ("Front inner", "Front outer", "Rear inner", "Rear outer")
_TRIED_DEG = (3.0, 35.0)
_TYRE_DATA = {"adhesion", "rolling_resistance", "slip_percent", "slip_angle_deg"}
NOTES = ("The ground is level and the speed constant. The method has not been compared with a measured vehicle.",)


def _real(turn: Turn | None) -> Turn | None:
    return turn if turn and turn.least_load > 0 else None


def _state(turn: Turn | None) -> str:
    return "steady" if _real(turn) else "a wheel lifts" if turn else "no steady turn"


def summary(inputs: ArticulatedVehicleInput, turns: dict[str, Turn | None]) -> str:
    """The answer in a sentence."""
    name, turn = DRIVELINES[inputs.driveline], _real(turns[inputs.driveline])
    if turn is None:
        return f"{name}: {_state(turns[inputs.driveline])} at this speed and articulation."
    other = "open" if inputs.driveline == "locked" else "locked"
    compared = _real(turns[other])
    beside = (
        f" {DRIVELINES[other]}: {1000 * compared.radius:.0f} mm, with {compared.power / 1000:.3g} kW."
        if compared
        else ""
    )
    return f"{name}: it turns on a radius of {1000 * turn.radius:.0f} mm, with {turn.power / 1000:.3g} kW.{beside}"


def _turn_figures(found: Turn | None) -> list[Figure]:
    turn = _real(found)
    return [
        Figure("radius_mm", "Radius", turn and 1000 * turn.radius, "mm", symbol="R", decimals=0),
        Figure("power_kw", "Power", turn and turn.power / 1000, "kW", decimals=2),
        Figure(
            "drive_force_n", "Greatest drive force", turn and max(wheel.drive for wheel in turn.wheels), "N", decimals=0
        ),
        Figure("steering_moment_nm", "Steering moment", turn and -turn.steering_moment, "N·m", decimals=0),
        Figure("circulating_kw", "Circulating power", turn and turn.circulating_power / 1000, "kW", decimals=2),
        Figure("state", "State", _state(found)),
    ]


def figures(inputs: ArticulatedVehicleInput, turn: Turn | None, needed_deg: float | None) -> list[Figure]:
    """Of the judged driveline."""
    rolling = inputs.rolling_radius_m(inputs.articulation_deg)
    return [
        Figure(
            "rolling_radius_mm",
            "Radius without slip",
            1000 * rolling,
            "mm",
            decimals=0,
            group=DRIVELINES[inputs.driveline],
        ),
        *_turn_figures(turn),
        Figure("needed_deg", "Articulation for the wanted radius", needed_deg, "°", decimals=2),
        Figure(
            "acceleration_mm_s2",
            "Side acceleration without slip",
            1000 * inputs.speed_m_s**2 / rolling,
            "mm/s²",
            decimals=0,
        ),
    ]


def tables(turns: dict[str, Turn | None]) -> list[Table]:
    """The drivelines side by side, and the wheels of each."""
    drivelines, wheels = [], []
    for key, found in turns.items():
        drivelines.append([Figure("name", "Driveline", DRIVELINES[key]), *_turn_figures(found)])
        for index, name in enumerate(WHEELS):
            wheel = turn.wheels[index] if (turn := _real(found)) else None
            wheels.append(
                [
                    Figure("name", "Wheel", f"{DRIVELINES[key]}: {name.lower()}"),
                    Figure("load_n", "Load", wheel and wheel.load, "N", decimals=0),
                    Figure("drive_n", "Drive", wheel and wheel.drive, "N", decimals=0),
                    Figure("side_n", "Inward", wheel and wheel.side, "N", decimals=0),
                    Figure("slip_percent", "Slip", wheel and 100 * wheel.slip, "%", decimals=2),
                ]
            )
    return [Table("drivelines", "Drivelines", drivelines), Table("wheels", "Wheels", wheels)]


def checks(inputs: ArticulatedVehicleInput, turn: Turn | None, needed_deg: float | None) -> list[Check]:
    """Of the judged driveline."""
    tried = Check.between(
        "range",
        "Articulation within the method's range",
        inputs.articulation_deg,
        _TRIED_DEG,
        "°",
        "The method was tried from 3° to 35°.",
        "warn",
    )
    if turn is None:
        advice = (
            "No steady turn was found: a wheel spins or lifts, or the vehicle slides. Lower the speed or the "
            "articulation, or lock the differentials."
        )
        return [Check("steady", "A steady turn", "fail", advice=advice), tried]
    upright = Check.at_least(
        "upright",
        "Least wheel load",
        turn.least_load,
        0,
        "N",
        "An inner wheel lifts. Lower the speed or the mass centre.",
    )
    if turn.least_load <= 0:
        return [upright, tried]
    grip = max(math.hypot(wheel.drive, wheel.side) / (inputs.adhesion * wheel.load) for wheel in turn.wheels)
    found = [
        upright,
        Check.at_most(
            "grip",
            "Greatest tyre force over its adhesion",
            grip,
            1,
            "",
            "The tyre laws take drive and side force apart, and hold while both together are within the adhesion. "
            "The real vehicle slides more.",
            "warn",
        ),
        Check.at_most(
            "circulation",
            "Circulating power",
            turn.circulating_power / 1000,
            0,
            "kW",
            "A driven wheel brakes, which loads the driveline and wears the tyres. Open the differentials for this "
            "turn.",
            "warn",
        ),
        tried,
    ]
    if inputs.wanted_radius_mm:
        advice = (
            "Articulate further."
            if needed_deg
            else "No articulation up to 60° was found that gives it with this driveline and speed."
        )
        radius = Check.at_most("radius", "Turning radius", 1000 * turn.radius, inputs.wanted_radius_mm, "mm", advice)
        if needed_deg:
            angle = math.ceil(10 * needed_deg + 0.01) / 10
            radius = radius.offering(f"Articulate by {angle:g}°", {"articulation_deg": angle})
        found.insert(0, radius)
    return found


def not_checked(inputs: ArticulatedVehicleInput) -> list[str]:
    """The ways of failing that no check covers."""
    found = [
        "Stability of the turn against a disturbance, and steering into it",
        "Slopes, body roll, and tipping about a swinging axle",
        "Friction in the hinge and the differentials",
        "Strength of the driveline",
    ]
    if not inputs.model_fields_set >= _TYRE_DATA:
        found.append("That the assumed data of tyres and ground fit: type your own")
    return found
