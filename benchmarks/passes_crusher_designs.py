"""Seeded crushers, from laboratory size to three tonnes a jaw, in every mode of the tool."""

import math
from typing import Any

import numpy as np

from core import Job
from core.crusher import CrusherInput, stability_map
from core.crusher.scaling import dimensionless_of, setup_of

MODES = {"overview": 0.03, "orbits": 0.02, "simulation": 0.75, "map": 0.2}  # with their shares
PROMISING = 0.75  # share of the designs drawn by `promising_machine`; one in ten of the others passes


def machine(random: np.random.Generator) -> dict[str, Any]:
    """Physical data in the proportions of real machines. Most run above their resonances, as real ones do."""

    def between(low: float, high: float) -> float:
        return float(low * (high / low) ** random.random())

    mass, speed = between(60, 3000), between(600, 2400)
    omega = speed * math.pi / 30
    natural = omega / (between(1.9, 4.2) if random.random() < 0.8 else between(0.5, 1.9))
    spring, frame = mass * natural**2, mass * between(1.2, 5)
    mounts, damper = spring * between(0.03, 0.3), 2 * mass * natural * between(0.015, 0.09)
    swing = between(4, 14) * 9.81 / omega**2  # of a free jaw, from its acceleration
    unbalance, synchronous = mass * swing, float(random.choice([1000, 1500, 3000], p=[0.3, 0.55, 0.15]))
    fullest = 1e3 * swing * random.uniform(-0.3, 1.2)
    emptiest = fullest + 1e3 * swing * random.uniform(0.2, 1.2)
    data = {
        "speed_rpm": speed,
        "gap_mm": random.uniform(fullest, emptiest),
        "speed_range_rpm": [speed / between(1.04, 1.15), speed * between(1.04, 1.15)],
        "gap_range_mm": [fullest, emptiest],
        "frame_mass_kg": frame,
        "frame_stiffness_n_mm": mounts / 1e3,
        "frame_damping_n_s_mm": 2 * between(0.03, 0.2) * math.sqrt(mounts * (frame + 2 * mass)) / 1e3,
        "jaw_mass_kg": mass,
        "jaw_stiffness_n_mm": spring / 1e3,
        "jaw_damping_n_s_mm": damper / 1e3,
        "rock_stiffness_kn_mm": 2 * spring * between(1, 8) ** 2 / 1e6,
        "rock_damping_n_s_mm": 2 * damper * between(2, 20) / 1e3,
        "useful_force_kn": unbalance * omega**2 * random.choice([0, 0.5, 1.5]) / 1e3,
        "unbalance_kg_m": unbalance,
        "rotor_inertia_kg_m2": unbalance**2 / (2 * mass * between(0.002, 0.08)),
        "motor_power_kw": unbalance * swing * omega**3 * between(0.2, 2) / 1e3,
        "motor_rated_rpm": synchronous * (1 - between(0.01, 0.07)),
        "motor_synchronous_rpm": synchronous,
    }
    if random.random() < 0.3:
        return data | {"motor_curve": "linear"}
    return data | {"motor_breakdown_ratio": random.uniform(1.8, 3.2)}


def _is_promising(table: dict[str, Any]) -> bool:
    setup = setup_of(CrusherInput.parse(table))
    ends = (setup.machine.at(setup.machine.speed, gap) for gap in setup.gap_range)
    found = (stability_map.proposed(end, setup.phase_tolerance, Job()) for end in ends)
    return all(end.cell == stability_map.Cell.CRUSHING and end.peak_force > 0 for end in found)


def promising_machine(random: np.random.Generator) -> dict[str, Any]:
    """The first machine that the eased search, the shortcut on trial, finds crushing at both ends of its gaps."""
    while not _is_promising({"physical": (data := machine(random))}):
        pass
    return data


def design(seed: int) -> tuple[dict[str, Any], dict[str, Any]]:
    """A design in physical terms, for the judge, and as the tool gets it, which may be dimensionless."""
    random = np.random.default_rng(seed)
    data = promising_machine(random) if random.random() < PROMISING else machine(random)
    mode = random.choice(list(MODES), p=list(MODES.values()))
    table: dict[str, Any] = {"physical": data}
    if mode in ("overview", "orbits"):
        del data["useful_force_kn"]
        return (table | {"periodic_orbits": bool(mode == "orbits")},) * 2

    def sometimes(share: float) -> bool:
        return bool(random.random() < share)

    if mode == "map":
        table |= {"stability_map": True, "map_cells": [7, 3]}
    else:
        table |= {"simulate": True, "start_phase_deg": random.uniform(-180, 180) if sometimes(0.4) else 170}
        if sometimes(0.2):
            table["start"] = "run_up"
        if sometimes(0.15):
            data |= {"end_gap_mm": random.uniform(*data["gap_range_mm"]), "gap_change_s": random.uniform(2, 30)}
    if sometimes(0.25):
        spreads = {"speed": 0.05, "torque": 8, "unbalance": 3}
        table |= {f"{name}_mismatch_percent": random.uniform(-most, most) for name, most in spreads.items()}
    if sometimes(0.3):
        table["contact"] = "push_only"
    if sometimes(0.3):
        table |= {"phase_tolerance_deg": random.uniform(5, 25), "required_mismatch_percent": random.uniform(0.02, 0.3)}
    data["lock_time_s"] = random.uniform(10, 120) if sometimes(0.3) else 60
    if data.get("motor_curve") != "linear" or sometimes(0.5):
        return table, table
    physical = CrusherInput.parse(table).physical
    assert physical is not None
    form = dimensionless_of(physical).model_dump(exclude=set() if "end_gap_mm" in data else {"gap_change_time"})
    return table, {key: value for key, value in table.items() if key != "physical"} | {"dimensionless": form}


def with_effects(data: dict[str, Any], random: np.random.Generator) -> dict[str, Any]:
    """The table of a real machine with these physical data, and with each of the further effects at times."""

    def sometimes(share: float) -> bool:
        return bool(random.random() < share)

    data, mass = dict(data), data["frame_mass_kg"] + 2 * data["jaw_mass_kg"]
    swing, size = 1e3 * data["unbalance_kg_m"] / data["jaw_mass_kg"], 45 * mass ** (1 / 3)  # size: radius of gyration
    table: dict[str, Any] = {"physical": data}
    data |= {"gravity": sometimes(0.7), "bearing_friction": random.uniform(0.001, 0.006), "bearing_bore_mm": size / 7}
    if "motor_breakdown_ratio" in data:
        data["motor_pull_up_ratio"] = random.uniform(1.2, 1.8)
    if sometimes(0.8):
        uneven = random.uniform(0.85, 1.15, 3) if sometimes(0.4) else np.ones(3)
        reach, height, span = size * random.uniform((0.7, -0.4, 1.0), (1.6, 0.6, 1.8))
        table["plane"] = {
            "inertia_kg_m2": mass * (size / 1e3) ** 2,
            "stiffness_n_mm": data["frame_stiffness_n_mm"] * random.uniform(1, 3),
            "damping_n_s_mm": data["frame_damping_n_s_mm"] * random.uniform(1, 3),
            "mounts_x_mm": [-span, span * uneven[0]],
            "mounts_y_mm": size * random.uniform(-0.8, 0),
            "jaws_y_mm": size * random.uniform(-0.2, 0.3),
            "left_rotor_mm": [-reach, height],
            "right_rotor_mm": [reach * uneven[1], height * uneven[2]],
            "right_sense": "anticlockwise" if sometimes(0.25) else "clockwise",
        }
    if sometimes(0.3):
        data["rock_seat_n_mm"] = data["jaw_stiffness_n_mm"] * random.uniform(0.05, 0.5)
        data["rock_offset_mm"] = swing * random.uniform(-0.2, 0.2)
    if sometimes(0.35):
        scatter = {"stiffness_scatter_percent": random.uniform(5, 40), "gap_scatter_mm": swing * random.uniform(0, 0.2)}
        table["charge"] = scatter | {"seed": int(random.integers(1000))}
    return table


def real_design(seed: int) -> dict[str, Any]:
    """A simulation, or at times a map, of a real machine that the eased search finds crushing."""
    random = np.random.default_rng(seed)
    while not _is_promising(table := with_effects(machine(random), random)):
        pass
    if random.random() < 0.15:
        return table | {"stability_map": True, "map_cells": [5, 2]}
    return table | {"simulate": True, "start_and_stop": bool(random.random() < 0.4)}
