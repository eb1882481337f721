"""Positions, and the forces in springs, foundation and bearings, from the rows of a run."""

import numpy as np

from core.crusher.dynamics.integrator import PHI1, PHI2, TIME, V1, V2, V3, W1, W2, Y1, Y2, Y3
from core.crusher.dynamics.real_integrator import LIFT, LIFTING, TILT, TILTING
from core.crusher.effects import Effects
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine

ALONG, ACROSS, MOMENT = range(3)  # columns of `foundation_loads`
ON_LINE = Effects(0.0, 0.0)  # stands in for none where only the arms and senses are wanted


def positions(machine: Machine, rows: Floats) -> tuple[Floats, Floats, Floats]:
    """x1, x2 and x3. A mode of frequency n that moves the jaws by 1 moves the frame by 1 - n²."""
    y1, y2, y3 = rows[..., Y1], rows[..., Y2], rows[..., Y3]
    return (1 - machine.n1**2) * y1 + (1 - machine.n3**2) * y3, y1 - y2 + y3, y1 + y2 + y3


def in_plane(machine: Machine, rows: Floats) -> Floats:
    """Lift, tilt and their rates, each as an array; zeros on the line."""
    return rows[:, [LIFT, TILT, LIFTING, TILTING]].T if machine.effects else np.zeros((4, len(rows)))


def foundation_force(m: Machine, rows: Floats) -> Floats:
    """c1 x1 + b1 ẋ1: the restoring forces projected on a rigid shift, in which the inner forces cancel.

    That shift is (n3² mode 1 - n1² mode 3)/(n3² - n1²). A frame that tilts also moves its mounts along the stroke.
    """
    v1, v3 = rows[:, V1], rows[:, V3]
    first = m.n1**2 * rows[:, Y1] / m.mu1 + 2 * m.damping * (m.beta1 * v1 + m.beta4 * v3)
    third = m.n3**2 * rows[:, Y3] / m.mu2 + 2 * m.damping * (m.beta4 * v1 + m.beta3 * v3)
    force = (m.n3**2 * first - m.n1**2 * third) / (m.n3**2 - m.n1**2)
    if e := m.effects:
        return force + e.mount_depth * (e.mounts * rows[:, TILT] + e.mount_damper * rows[:, TILTING])
    return force


def foundation_loads(machine: Machine, rows: Floats) -> Floats:
    """What the mounts' springs and dampers pass on, less the weight: along the stroke, upwards, and the moment about
    the point at their level below the centre of mass."""
    e, (lift, tilt, lifting, tilting) = machine.effects or ON_LINE, in_plane(machine, rows)
    left, right = (
        e.across * (lift + x * tilt) + e.across_damper * (lifting + x * tilting) for x in (e.left_mount, e.right_mount)
    )
    return np.column_stack([foundation_force(machine, rows), left + right, e.left_mount * left + e.right_mount * right])


def spring_travels(machine: Machine, rows: Floats) -> Floats:
    """Columns: how far each jaw has moved towards the rock on its spring, the mounts to the right, and the left and
    the right mounts downwards."""
    e, (lift, tilt, *_) = machine.effects or ON_LINE, in_plane(machine, rows)
    frame, left, right = positions(machine, rows)
    seat = frame - e.jaw_height * tilt
    sunk = [-lift - x * tilt for x in (e.left_mount, e.right_mount)]
    return np.column_stack([left - seat, seat - right, frame + e.mount_depth * tilt, *sunk])


def motor_torques(m: Machine, rows: Floats) -> Floats:
    """Torque of each motor, in units of the jaws' force times their length: N/J*."""
    slip = m.speed * np.array([1.0, m.speed_ratio]) - rows[:, [W1, W2]]
    return np.asarray(m.torque(slip) * np.array([1.0, m.torque_ratio]) / m.rotor_coupling)


def friction_power(m: Machine, rows: Floats) -> float:
    """The mean power that the bearings of both rotors take, from rows at equal steps of time."""
    cubes = np.mean(np.abs(rows[:, [W1, W2]]) ** 3, axis=0)
    return float((m.effects or ON_LINE).friction * (cubes[0] + m.unbalance_ratio * cubes[1]))


def bearing_loads(m: Machine, record: Floats, rotor_mass: float, gravity: float) -> Floats:
    """The radial load on the bearings of each rotor, as two columns, from rows at close steps of time.

    It is the unbalance's force, less that which accelerates the rotor with its jaw, plus the rotor's weight.
    """
    e, (*_, lifting, tilting) = m.effects or ON_LINE, in_plane(m, record)
    rotors = (
        (PHI1, W1, -1, 1.0, e.sense1, e.reach1, e.height1),
        (PHI2, W2, 1, m.unbalance_ratio, e.sense2, e.reach2, e.height2),
    )
    loads = []
    for angle, speed, side, unbalance, sense, reach, height in rotors:
        along = record[:, V1] + side * record[:, V2] + record[:, V3] - height * tilting
        rates = np.column_stack([along, lifting + reach * tilting, record[:, speed]])
        ax, ay, alpha = np.gradient(rates, record[:, TIME], axis=0).T
        force = unbalance * (record[:, speed] ** 2 - 1j * alpha) * np.exp(1j * record[:, angle])
        loads.append(np.hypot(force.real - rotor_mass * ax, sense * force.imag - rotor_mass * (ay + gravity)))
    return np.column_stack(loads)


def equivalent_load(loads: Floats, speeds: Floats, exponent: float) -> Floats:
    """For each column, the steady load that does the same fatigue damage in the same revolutions."""
    return np.asarray(np.average(loads**exponent, axis=0, weights=np.abs(speeds)) ** (1 / exponent))
