"""The reducer's figures and checks, and what was not checked."""

import math
from collections.abc import Iterator

from core.base.results.result import Check, Figure, Table
from core.machines.ball_reducer.contact import contact_pressure
from core.machines.ball_reducer.drive import Drive
from core.machines.ball_reducer.kinematics import ball_force, crest_radius_mm, groove_angle_deg, ratio
from core.machines.ball_reducer.solids import Parts

_STEEL_DENSITIES = (7500, 8100)  # kg/m³
NOTES = (
    "Ball forces assume no friction, every ball working, and a load that follows the groove's slope.",
    "The start has constant torques and no backlash.",
    "The solids have closed grooves: a real outer cam must be split, or have a filling hole.",
)


def summary(drive: Drive) -> str:
    """The answer in a sentence."""
    speed = drive.inputs.speed_rpm / drive.ratio
    return f"Ratio {drive.ratio}: {speed:.4g} rpm and up to {drive.available_torque:.4g} N·m at the output."


def figures(drive: Drive) -> list[Figure]:
    """Of the whole reducer, and of its start."""
    inputs, start, acceleration = drive.inputs, drive.start, drive.acceleration
    run_up = inputs.speed_rpm * math.pi / 30 / acceleration if acceleration > 0 else None
    return [
        Figure("ratio", "Ratio", drive.ratio, symbol="u", group="Reducer"),
        Figure("output_speed_rpm", "Output speed", inputs.speed_rpm / drive.ratio, "rpm", decimals=2),
        Figure("output_torque_nm", "Output torque available", drive.available_torque, "N·m", decimals=2),
        Figure("contact_mpa", "Contact stress, running", max(_pressures(drive, drive.running)), "MPa", decimals=0),
        Figure("reflected_inertia_kg_m2", "Inertia at the input", drive.reflected_inertia, "kg·m²", symbol="J_red"),
        Figure("natural_frequencies_hz", "Natural frequencies", start.frequencies, "Hz", decimals=1, group="Start"),
        Figure("run_up_s", "Time to running speed", run_up, "s", decimals=3),
        Figure("end_speed_rad_s", "Input speed at the end of the plot", start.speeds[0, -1], "rad/s", decimals=2),
        Figure("rigid_end_speed_rad_s", "End speed, if rigid", acceleration * inputs.start_time_s, "rad/s", decimals=2),
    ]


def stage_table(drive: Drive) -> Table:
    """A row for each stage."""
    rows = []
    running, starting = _pressures(drive, drive.running), _pressures(drive, drive.starting)
    for index, stage in enumerate(drive.inputs.stages):
        inertia, torque, peak = drive.inertias[index], drive.running[index], drive.starting[index]
        angles = [groove_angle_deg(stage, waves) for waves in (1, stage.outer_waves)]
        crests = [crest_radius_mm(stage, waves) for waves in (1, stage.outer_waves)]
        slot_torque, outside = drive.start.peaks[2 * index + 1], 2 * Parts(drive.inputs, stage).outside_radius
        rows.append(
            [
                Figure("stage", "Stage", index + 1),
                Figure("ratio", "Ratio and number of balls", ratio(stage)),
                Figure("ball_mass_g", "Mass of a ball", 1000 * inertia.ball_mass, "g", decimals=4),
                Figure("ball_inertia_kg_m2", "Inertia of the balls", inertia.balls, "kg·m²", symbol="J_4"),
                Figure("groove_angles_deg", "Groove angle, inner and outer", angles, "°", decimals=2),
                Figure("crest_radii_mm", "Crest radius, inner and outer", crests, "mm", decimals=3),
                Figure("torque_nm", "Output torque, running", torque, "N·m", decimals=2),
                Figure("peak_slot_torque_nm", "Peak slot torque, starting", slot_torque, "N·m", decimals=2),
                Figure("ball_force_n", "Axial ball force, running", ball_force(stage, torque), "N", decimals=2),
                Figure("start_ball_force_n", "Axial ball force, starting", ball_force(stage, peak), "N", decimals=2),
                Figure("contact_mpa", "Contact stress, running", running[index], "MPa", decimals=0),
                Figure("start_contact_mpa", "Contact stress, starting", starting[index], "MPa", decimals=0),
                Figure("outside_diameter_mm", "Outer cam's diameter", outside, "mm", decimals=2),
            ]
        )
    return Table("stages", "Stages", rows)


def checks(drive: Drive) -> list[Check]:
    """The motor, then each stage."""
    inputs, advice = drive.inputs, "The load would drive the motor backwards. Use a stronger motor or a higher ratio."
    found = [
        Check.at_least(
            "start", "The motor carries the load", drive.available_torque, inputs.load_torque_nm, "N·m", advice
        )
    ]
    for index in range(len(inputs.stages)):
        found += _stage_checks(drive, index)
    steel = _STEEL_DENSITIES[0] <= inputs.ball_density_kg_m3 <= _STEEL_DENSITIES[1]
    if not steel and not {"youngs_modulus_mpa", "allowed_contact_mpa"} <= inputs.model_fields_set:
        advice = "The balls' density is not steel's. Enter their Young's modulus and the allowed contact stress."
        found.append(Check("material", "Contact stress is rated for steel", "warn", advice=advice))
    return found


def not_checked(drive: Drive) -> list[str]:
    """The ways of failing that no check covers."""
    no_losses = [] if drive.inputs.friction_torque_nm else ["Friction, which was given as zero and lowers the torque"]
    return [
        *no_losses,
        "Fatigue life, wear and heating of balls and tracks",
        "Uneven sharing of the load among the balls",
        "Blows at the crests, from backlash and the balls' own inertia",
        "Strength of the sleeve's webs, shafts and bearings",
        "Resonance with the natural frequencies while running",
    ]


def _pressures(drive: Drive, torques: list[float]) -> list[float]:
    pairs = zip(drive.inputs.stages, torques, strict=True)
    return [contact_pressure(drive.inputs, stage, ball_force(stage, torque)) for stage, torque in pairs]


def _stage_checks(drive: Drive, index: int) -> Iterator[Check]:
    inputs, stage, number = drive.inputs, drive.inputs.stages[index], index + 1
    running = ball_force(stage, drive.running[index])
    starting = max(ball_force(stage, drive.starting[index]), running)
    yield Check.at_most(
        f"contact_{number}",
        f"Stage {number}: contact stress, running",
        contact_pressure(inputs, stage, running),
        inputs.allowed_contact_mpa,
        "MPa",
        "The balls dent their tracks. Use larger balls, a larger ball circle or more of them.",
    )
    yield Check.at_most(
        f"start_contact_{number}",
        f"Stage {number}: contact stress, starting",
        contact_pressure(inputs, stage, starting),
        inputs.allowed_contact_mpa,
        "MPa",
        "A sudden start against the full load dents the tracks. Start softly, or use larger balls.",
        "warn",
    )
    yield Check.at_least(
        f"crest_{number}",
        f"Stage {number}: crest radius above the ball's",
        crest_radius_mm(stage, stage.outer_waves),
        stage.ball_diameter_mm / 2,
        "mm",
        "The outer groove's wall comes to a point at each crest, and the ball unloads there. "
        "Lower the amplitude or the ball diameter.",
        "warn",
    )
    if inputs.allowed_ball_force_n:
        yield Check.at_most(
            f"ball_force_{number}",
            f"Stage {number}: ball force when starting",
            starting,
            inputs.allowed_ball_force_n,
            "N",
            "Raise the amplitude, or start more softly.",
        )
