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


def promising_machine(random: np.random.Generator) -> dict[str, Any]:
    """The first machine that the eased search, the shortcut on trial, finds crushing at both ends of its gaps."""
    while True:
        data = machine(random)
        setup = setup_of(CrusherInput.parse({"physical": data}))
        ends = (setup.machine.at(setup.machine.speed, gap) for gap in setup.gap_range)
        found = (stability_map.proposed(end, setup.phase_tolerance, Job()) for end in ends)
        if all(end.cell == stability_map.Cell.CRUSHING and end.peak_force > 0 for end in found):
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
