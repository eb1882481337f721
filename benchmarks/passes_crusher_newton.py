"""The judge of the crusher's passes: Newton's equations in SI units with the true rotors, by fixed Runge-Kutta steps.

It shares nothing with the product: no modes, no scaling, no event location and no test of convergence.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
RPM = math.pi / 30
BLOCK = 0.5  # s, over which each row of a run is taken
FINE = 24  # parts into which a step is cut when the contact changes in it
DISTANCE, FORCE, STROKE, LOAD, SLIP = range(5)  # columns: ° from antiphase, N, m, share of the rating, of the speed
compiled = numba.njit(nogil=True, fastmath=True, error_model="numpy")


class Crusher(NamedTuple):
    """In SI units. Each pair holds the first rotor's value and the second's."""

    frame: float
    mounts: float
    mount_damper: float
    jaw: float
    spring: float
    damper: float
    rock: float
    rock_damper: float
    push_only: bool
    inertia: float
    unbalance: tuple[float, float]
    no_load: tuple[float, float]
    torque: tuple[float, float]
    rated_speed: float
    rated_slip: float
    breakdown: float  # 0 for a straight line
    refinement: int  # of the time step


def crusher_of(design: Mapping[str, Any], speed_rpm: float, step_percent: float = 0.0, refinement: int = 1) -> Crusher:
    """The machine of a design file's table, at a set speed and with a further step in the second motor's."""
    data = design["physical"]

    def pair(value: float, key: str, more: float = 0.0) -> tuple[float, float]:
        return float(value), value * (1 + (design.get(f"{key}_mismatch_percent", 0) + more) / 100)

    rated = data["motor_rated_rpm"] * RPM
    return Crusher(
        float(data["frame_mass_kg"]),
        1e3 * data["frame_stiffness_n_mm"],
        1e3 * data["frame_damping_n_s_mm"],
        float(data["jaw_mass_kg"]),
        1e3 * data["jaw_stiffness_n_mm"],
        1e3 * data["jaw_damping_n_s_mm"],
        1e6 * data["rock_stiffness_kn_mm"],
        1e3 * data["rock_damping_n_s_mm"],
        design.get("contact") == "push_only",
        float(data["rotor_inertia_kg_m2"]),
        pair(data["unbalance_kg_m"], "unbalance"),
        pair(speed_rpm * RPM, "speed", step_percent),
        pair(1e3 * data["motor_power_kw"] / rated, "torque"),
        rated,
        data["motor_synchronous_rpm"] * RPM - rated,
        0.0 if data.get("motor_curve") == "linear" else float(data.get("motor_breakdown_ratio", 2.5)),
        refinement,
    )


@compiled
def _rock_force(c: Crusher, z: Floats, gap: float) -> float:
    depth = z[1] - z[2] - gap
    force = c.rock * depth + c.rock_damper * (z[6] - z[7])
    return 0.0 if depth <= 0 or (c.push_only and force < 0) else force


@compiled
def torque_share(c: Crusher, slip: float) -> float:
    """A motor's torque over its rated torque."""
    if not c.breakdown:
        return slip / c.rated_slip
    s = slip / (c.rated_slip * (c.breakdown + math.sqrt(c.breakdown**2 - 1)))
    return 2 * c.breakdown * s / (1 + s * s)


@compiled
def _slope(c: Crusher, z: Floats, gap: float, out: Floats) -> None:
    """z is x1, x2, x3, φ1, φ2 and their rates. Each jaw and its rotor give two equations for two accelerations."""
    rock, on_frame = _rock_force(c, z, gap), -c.mounts * z[0] - c.mount_damper * z[5]
    for i in range(2):
        spring = c.spring * (z[1 + i] - z[0]) + c.damper * (z[6 + i] - z[5])
        on_frame += spring
        force = c.unbalance[i] * z[8 + i] ** 2 * math.cos(z[3 + i]) - spring + (2 * i - 1) * rock
        torque, arm = c.torque[i] * torque_share(c, c.no_load[i] - z[8 + i]), c.unbalance[i] * math.sin(z[3 + i])
        determinant = c.jaw * c.inertia - arm * arm
        out[6 + i] = (c.inertia * force + arm * torque) / determinant
        out[8 + i] = (c.jaw * torque + arm * force) / determinant
    out[5] = on_frame / c.frame
    for i in range(5):
        out[i] = z[5 + i]


@compiled
def _step(c: Crusher, z: Floats, gap: float, h: float, k: Floats, end: Floats) -> bool:
    """A classical Runge-Kutta step from z into `end`. True if the contact was not the same at all its stages."""
    touching, changed = _rock_force(c, z, gap) != 0, False
    _slope(c, z, gap, k[0])
    for stage in range(1, 4):
        for i in range(10):
            end[i] = z[i] + (h if stage == 3 else h / 2) * k[stage - 1, i]
        changed |= (_rock_force(c, end, gap) != 0) != touching
        _slope(c, end, gap, k[stage])
    for i in range(10):
        end[i] = z[i] + h / 6 * (k[0, i] + 2 * k[1, i] + 2 * k[2, i] + k[3, i])
    return changed


@compiled
def _run(c: Crusher, z: Floats, gaps: Floats, steps: int) -> Floats:
    """A row for each block; the gap moves from one of `gaps` to the next. z is left at the final state."""
    rows, k, end, h = np.zeros((len(gaps) - 1, 5)), np.empty((4, 10)), np.empty(10), BLOCK / steps
    for block in range(len(rows)):
        row, low, high, torque, turned = rows[block], z[1:3].copy(), z[1:3].copy(), np.zeros(2), z[3:5].copy()
        for n in range(steps):
            gap = gaps[block] + (gaps[block + 1] - gaps[block]) * n / steps
            changed = _step(c, z, gap, h, k, end)
            for _ in range(FINE if changed else 1):
                if changed:
                    _step(c, z, gap, h / FINE, k, end)
                for i in range(10):
                    z[i] = end[i]
                row[FORCE] = max(row[FORCE], _rock_force(c, z, gap))
            row[DISTANCE] += abs((z[4] - z[3]) % math.tau - math.pi) * 180 / math.pi / steps
            for i in range(2):
                low[i], high[i] = min(low[i], z[1 + i]), max(high[i], z[1 + i])
                torque[i] += torque_share(c, c.no_load[i] - z[8 + i]) / steps
        for i in range(2):
            speed = (z[3 + i] - turned[i]) / BLOCK
            row[STROKE] = max(row[STROKE], high[i] - low[i])
            row[LOAD] = max(row[LOAD], abs(torque[i]) * max(1.0, speed / c.rated_speed))
            row[SLIP] = max(row[SLIP], 1 - speed / c.no_load[i])
            z[3 + i] %= math.tau
    return rows


def at_rest(c: Crusher, phase_deg: float, spinning: bool = True) -> Floats:
    """The masses at rest, and the second rotor this far ahead."""
    return np.array([0, 0, 0, 0, math.radians(phase_deg), 0, 0, 0, *np.multiply(c.no_load, spinning)])


def gaps_and_steps(c: Crusher, gap_mm: float, seconds: float, end_gap_mm: float | None) -> tuple[Floats, int]:
    """The gap at each block's ends, and the steps in a block: 64 a revolution, or more for stiff rock or motors."""
    least_inertia = c.inertia - max(c.unbalance) ** 2 / c.jaw
    motor = 1.2 * max(c.torque) / c.rated_slip / least_inertia
    rock = math.sqrt((2 * c.rock + c.spring) / c.jaw) + 2 * c.rock_damper / c.jaw
    rate = max(64 * c.no_load[0] / math.tau, 4 * rock, motor)
    gaps = np.linspace(gap_mm, gap_mm if end_gap_mm is None else end_gap_mm, math.ceil(seconds / BLOCK) + 1)
    return gaps / 1e3, c.refinement * math.ceil(BLOCK * rate)


def run(c: Crusher, state: Floats, gap_mm: float, seconds: float, end_gap_mm: float | None = None) -> Floats:
    """The rows of a run, which moves `state` on."""
    return _run(c, state, *gaps_and_steps(c, gap_mm, seconds, end_gap_mm))
