"""The judge of a real machine: Lagrange's equations in SI units, by fixed Runge-Kutta steps, with charges of its own.

Its coordinates are not the product's. They are the travel and lift of the frame's point at the common centre of mass,
the tilt, each jaw's slide along the frame, and the rotors' angles; the mass matrix is full.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from benchmarks import passes_crusher_newton as line
from benchmarks.passes_crusher_newton import BLOCK, DISTANCE, FINE, FORCE, LOAD, SLIP, STROKE, Floats, compiled

ACROSS = 5  # a further column: the largest vertical force into the foundation, in N
GRAVITY = 9.80665
SHARE, SHIFT = 14, 15  # places in the state of the charge's stiffness over the mean, and of what it adds to the gap


class Crusher(NamedTuple):
    """`axes[i]` gives the x and the y of a rotor's axis from the five coordinates, and `jaws[i]` a jaw's x."""

    plain: line.Crusher
    mobility: Floats  # the inverse of the mass matrix, with zeros for a coordinate that is held
    stiffness: Floats
    damping: Floats
    axes: Floats
    jaws: Floats
    across: Floats  # the vertical force into the foundation, from the coordinates and their rates
    senses: tuple[float, float]
    gravity: float
    friction_arm: float
    pull_up: float  # over the rated torque
    seat: float
    offset: float
    scatter: tuple[float, float]


def _point(x_mm: float, y_mm: float, jaw: int | None = None) -> Floats:
    """The x and the y of a point of the frame, or of a jaw, as two rows."""
    rows = np.array([[1, 0, -y_mm / 1e3, 0, 0], [0, 1, x_mm / 1e3, 0, 0]])
    if jaw is not None:
        rows[0, 3 + jaw] = 1
    return rows


def crusher_of(design: Mapping[str, Any], speed_rpm: float, step_percent: float = 0.0, refinement: int = 1) -> Crusher:
    """As `passes_crusher_newton.crusher_of`."""
    data, plane, charge = design["physical"], design.get("plane", {}), design.get("charge", {})
    c, height = line.crusher_of(design, speed_rpm, step_percent, refinement), plane.get("jaws_y_mm", 0)
    bodies = [(c.frame, _point(0, -2 * c.jaw * height / c.frame)), *((c.jaw, _point(0, height, i)) for i in (0, 1))]
    mass = np.sum([m * rows.T @ rows for m, rows in bodies], axis=0)
    mass[2, 2] = plane.get("inertia_kg_m2", 1)
    free, mobility = np.ix_(*[range(5) if plane else (0, 3, 4)] * 2), np.zeros((5, 5))
    mobility[free] = np.linalg.inv(mass[free])
    mounts = [_point(x, plane.get("mounts_y_mm", 0)) for x in plane.get("mounts_x_mm", (0, 0))]
    upright = 1e3 * plane.get("stiffness_n_mm", 0), 1e3 * plane.get("damping_n_s_mm", 0)

    def matrix(jaw: float, along: float, across: float) -> Floats:
        return np.diag([0, 0, 0, jaw, jaw]) + sum(rows.T @ np.diag([along, across]) @ rows / 2 for rows in mounts)

    axes = plane.get("left_rotor_mm", (0, 0)), plane.get("right_rotor_mm", (0, 0))
    senses = plane.get("left_sense", "anticlockwise"), plane.get("right_sense", "clockwise")
    return Crusher(
        c,
        mobility,
        matrix(c.spring, c.mounts, upright[0]),
        matrix(c.damper, c.mount_damper, upright[1]),
        np.array([_point(x, y, jaw) for jaw, (x, y) in enumerate(axes)]),
        np.array([rows[0] for _, rows in bodies[1:]]),
        np.outer(upright, (mounts[0][1] + mounts[1][1]) / 2),
        (1.0 if senses[0] == "anticlockwise" else -1.0, 1.0 if senses[1] == "anticlockwise" else -1.0),
        GRAVITY * data.get("gravity", False),
        data.get("bearing_friction", 0) * data.get("bearing_bore_mm", 0) / 2e3,
        float(data.get("motor_pull_up_ratio", 0)),
        1e3 * data.get("rock_seat_n_mm", 0),
        data.get("rock_offset_mm", 0) / 1e3,
        (charge.get("stiffness_scatter_percent", 0) / 100, charge.get("gap_scatter_mm", 0) / 1e3),
    )


@compiled
def _pushes(c: Crusher, z: Floats, gap: float) -> tuple[float, float]:
    """On the left and the right jaw. The rock lies where its two faces and its seat balance."""
    half, face = (gap + z[SHIFT]) / 2, 2 * c.plain.rock * z[SHARE]
    left, right = z[3] - half + c.offset, z[4] + half + c.offset  # where each jaw would have the rock
    place = face * (left + right) / (2 * face + c.seat)
    if not right < place < left:
        place = face * (max(left, 0.0) if left + right > 0 else min(right, 0.0)) / (face + c.seat)
    damper = c.plain.rock_damper * math.sqrt(z[SHARE]) * (z[10] - z[11]) if left > right else 0.0
    on_left, on_right = face * max(left - place, 0.0) + damper, face * max(place - right, 0.0) + damper
    return (max(on_left, 0.0), max(on_right, 0.0)) if c.plain.push_only else (on_left, on_right)


@compiled
def _torque_share(c: Crusher, slip: float) -> float:
    k, share = c.plain.breakdown, line.torque_share(c.plain, slip)
    return max(share, c.pull_up) if k and slip > c.plain.rated_slip * (k + math.sqrt(k * k - 1)) else share


@compiled
def _slope(c: Crusher, z: Floats, gap: float, out: Floats, w: Floats) -> None:
    """z is seven coordinates and their rates. `w` takes the force and the rotors' couplings, and each over the mass."""
    for n in range(5):
        w[0, n] = 0.0
        for k in range(5):
            w[0, n] -= c.stiffness[n, k] * z[k] + c.damping[n, k] * z[7 + k]
    left, right = _pushes(c, z, gap)
    w[0, 3], w[0, 4] = w[0, 3] - left, w[0, 4] + right
    for i in range(2):
        speed, moment, sense = z[12 + i], c.plain.unbalance[i], c.senses[i]
        x, y = moment * math.cos(z[5 + i]), moment * math.sin(z[5 + i])
        for n in range(5):
            w[0, n] += speed**2 * (x * c.axes[i, 0, n] + sense * y * c.axes[i, 1, n])
            w[1 + i, n] = sense * x * c.axes[i, 1, n] - y * c.axes[i, 0, n]
        drive = c.plain.torque[i] * _torque_share(c, c.plain.no_load[i] - speed)
        out[12 + i] = drive - c.gravity * sense * x - c.friction_arm * moment * speed * abs(speed)
    a, b, d, first, second = c.plain.inertia, 0.0, c.plain.inertia, out[12], out[13]
    for n in range(5):
        for row in range(3):
            w[3 + row, n] = 0.0
            for k in range(5):
                w[3 + row, n] += c.mobility[n, k] * w[row, k]
        a, b, d = a - w[1, n] * w[4, n], b - w[1, n] * w[5, n], d - w[2, n] * w[5, n]
        first, second = first - w[1, n] * w[3, n], second - w[2, n] * w[3, n]
    out[12], out[13] = (d * first - b * second) / (a * d - b * b), (a * second - b * first) / (a * d - b * b)
    for n in range(5):
        out[7 + n] = w[3, n] - w[4, n] * out[12] - w[5, n] * out[13]
    for n in range(7):
        out[n] = z[7 + n]


@compiled
def _step(c: Crusher, z: Floats, gap: float, h: float, k: Floats, end: Floats, w: Floats) -> bool:
    """As `passes_crusher_newton._step`."""
    touching, changed = z[3] - z[4] > gap + z[SHIFT], False
    end[SHARE], end[SHIFT] = z[SHARE], z[SHIFT]
    _slope(c, z, gap, k[0], w)
    for stage in range(1, 4):
        for i in range(14):
            end[i] = z[i] + (h if stage == 3 else h / 2) * k[stage - 1, i]
        changed |= (end[3] - end[4] > gap + z[SHIFT]) != touching
        _slope(c, end, gap, k[stage], w)
    for i in range(14):
        end[i] = z[i] + h / 6 * (k[0, i] + 2 * k[1, i] + 2 * k[2, i] + k[3, i])
    return changed


@compiled
def _run(c: Crusher, z: Floats, gaps: Floats, steps: int) -> Floats:
    rows, k, end, w, h = np.zeros((len(gaps) - 1, 6)), np.empty((4, 14)), np.empty(16), np.empty((6, 5)), BLOCK / steps
    np.random.seed(int(1e6 * abs(z[6] - z[5])) % 2**31)
    for block in range(len(rows)):
        row, low, high, torque, turned = rows[block], np.full(2, 1e9), np.full(2, -1e9), np.zeros(2), z[5:7].copy()
        for n in range(steps):
            gap, opening = gaps[block] + (gaps[block + 1] - gaps[block]) * n / steps, z[11] > z[10]
            changed = _step(c, z, gap, h, k, end, w)
            for _ in range(FINE if changed else 1):
                if changed:
                    _step(c, z, gap, h / FINE, k, end, w)
                for i in range(14):
                    z[i] = end[i]
                row[FORCE] = max(row[FORCE], min(_pushes(c, z, gap)))
            if opening and z[11] <= z[10]:
                shift = c.scatter[1] * np.random.uniform(-1, 1)
                if z[3] - z[4] < gap + min(shift, z[SHIFT]):
                    z[SHARE], z[SHIFT] = 1 + c.scatter[0] * np.random.uniform(-1, 1), shift
            row[DISTANCE] += abs((z[6] - z[5]) % math.tau - math.pi) * 180 / math.pi / steps
            across = c.across[0, 1] * z[1] + c.across[0, 2] * z[2] + c.across[1, 1] * z[8] + c.across[1, 2] * z[9]
            row[ACROSS] = max(row[ACROSS], abs(across))
            for i in range(2):
                x = z[0] + c.jaws[i, 2] * z[2] + z[3 + i]
                low[i], high[i] = min(low[i], x), max(high[i], x)
                torque[i] += _torque_share(c, c.plain.no_load[i] - z[12 + i]) / steps
        for i in range(2):
            speed = (z[5 + i] - turned[i]) / BLOCK
            row[STROKE] = max(row[STROKE], high[i] - low[i])
            row[LOAD] = max(row[LOAD], abs(torque[i]) * max(1.0, speed / c.plain.rated_speed))
            row[SLIP] = max(row[SLIP], 1 - speed / c.plain.no_load[i])
            z[5 + i] %= math.tau
    return rows


def at_rest(c: Crusher, phase_deg: float, spinning: bool = True) -> Floats:
    """The masses at rest, and the second rotor this far ahead; or the unbalances hanging, a degree apart."""
    state = np.zeros(16)
    state[6], state[12:14], state[SHARE] = math.radians(phase_deg), np.multiply(c.plain.no_load, spinning), 1
    if c.gravity and not spinning:
        state[5:7] = np.radians([-90 * c.senses[0], -90 * c.senses[1] - 1])
    return state


def run(c: Crusher, state: Floats, gap_mm: float, seconds: float, end_gap_mm: float | None = None) -> Floats:
    """As `passes_crusher_newton.run`."""
    return _run(c, state, *line.gaps_and_steps(c.plain, gap_mm, seconds, end_gap_mm))
