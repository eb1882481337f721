"""The equations of motion with the `Effects` of a real machine, compiled.

The masses keep the one-line model's coordinates y1, y2, y3, and gain the frame's lift and tilt, which are small.
The torques of the motors and of friction act between the rotors and the ground.
"""

import math

from core.crusher.dynamics.equations import kernel_part, motor_torque, sine_and_cosine
from core.crusher.effects import Effects
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine

SIZE = 16  # of a state: the one-line model's ten, lift, tilt, their rates, the work on the rock, and a blank
WORK = 14

Lump = tuple[float, float, float]  # stiffness, damping, and what it adds to the gap


@kernel_part
def lump_of(m: Machine, share: float, gap_shift: float) -> Lump:
    """A charge that has this share of the mean stiffness, and the same restitution."""
    return share * m.n2 * m.n2, math.sqrt(share) * 2 * m.damping * m.beta2, gap_shift


@kernel_part
def jaw_forces(
    e: Effects, lump: Lump, depth: float, closing: float, aside: float, touching: bool, push_only: bool
) -> tuple[float, float]:
    """The rock's push on the left and on the right jaw, whose middle is `aside` to the right of the rock's place.

    The rock has no mass. Each of its faces is twice as stiff as the whole, and the seat holds it to the frame.
    """
    stiffness, damping, _ = lump
    left = right = stiffness * depth if touching else 0.0
    if e.seat:
        face = 2 * stiffness
        alone, shared = face * e.seat / (face + e.seat), aside * face * e.seat / (2 * face + e.seat)
        left = max(0.0, alone * (depth / 2 + aside), stiffness * depth + shared)
        right = max(0.0, alone * (depth / 2 - aside), stiffness * depth - shared)
    if touching:
        left, right = left + damping * closing, right + damping * closing
    return (max(left, 0.0), max(right, 0.0)) if push_only else (left, right)


@kernel_part
def under_jaws(m: Machine, e: Effects, y1: float, y3: float, tilt: float) -> float:
    """How far the middle of the jaws has slid along the frame; or, from the rates, how fast it slides."""
    return m.n1 * m.n1 * y1 + m.n3 * m.n3 * y3 + e.jaw_height * tilt


@kernel_part
def _drive(m: Machine, e: Effects, slip: float) -> float:
    torque = motor_torque(m.motor_slope, m.kloss_factor, slip)
    return max(torque, m.rotor_coupling * e.pull_up) if m.kloss_factor * slip > 1 else torque


@kernel_part
def real_rates(
    m: Machine, e: Effects, time: float, y: Floats, lump: Lump, touching: bool, push_only: bool, out: Floats, row: int
) -> None:
    """Write the time derivative of the state into a row of `out`."""
    y1, y2, y3, v1, v2, v3, w1, w2 = y[0], y[1], y[2], y[3], y[4], y[5], y[8], y[9]
    lift, tilt, lifting, tilting = y[10], y[11], y[12], y[13]
    s1, c1 = sine_and_cosine(y[6])
    s2, c2 = sine_and_cosine(y[7])
    s2, c2 = m.unbalance_ratio * s2, m.unbalance_ratio * c2

    u1, u3 = 1 - m.n1 * m.n1, 1 - m.n3 * m.n3  # the frame's share of each mode
    slide, sliding = under_jaws(m, e, y1, y3, tilt), under_jaws(m, e, v1, v3, tilting)
    depth = -2 * y2 - m.gap - m.gap_rate * time - lump[2]
    left, right = jaw_forces(e, lump, depth, -2 * v2, slide + e.offset, touching, push_only)
    on_frame = slide + 2 * m.damping * sliding + left - right  # from both jaws, through their springs and the rock
    along = e.mounts * (u1 * y1 + u3 * y3 + e.mount_depth * tilt)
    along += e.mount_damper * (u1 * v1 + u3 * v3 + e.mount_depth * tilting)
    on_left = e.across * (lift + e.left_mount * tilt) + e.across_damper * (lifting + e.left_mount * tilting)
    on_right = e.across * (lift + e.right_mount * tilt) + e.across_damper * (lifting + e.right_mount * tilting)

    # An unbalance points along (c, up), and moves along (-s, rise).
    up1, up2, rise1, rise2 = e.sense1 * s1, e.sense2 * s2, e.sense1 * c1, e.sense2 * c2
    p1, p2, q1, q2 = w1 * w1 * c1, w2 * w2 * c2, w1 * w1 * up1, w2 * w2 * up2
    a1 = m.mu1 * (p1 + p2 - on_frame + u1 * (on_frame - along))
    a2 = p2 - p1 + left + right - 2 * m.damping * v2 - y2
    a3 = m.mu2 * (p1 + p2 - on_frame + u3 * (on_frame - along))
    a_lift = e.lift_mobility * (q1 + q2 - on_left - on_right)
    a_tilt = e.reach1 * q1 + e.reach2 * q2 - e.height1 * p1 - e.height2 * p2
    a_tilt -= e.jaw_height * on_frame + e.mount_depth * along + e.left_mount * on_left + e.right_mount * on_right

    # Masses and rotors accelerate each other, so the two φ̈ come from a 2 x 2 linear system.
    j, arm1, arm2 = m.rotor_coupling, e.height1 * s1 + e.reach1 * rise1, e.height2 * s2 + e.reach2 * rise2
    drag1, drag2 = e.friction * w1 * abs(w1), e.friction * m.unbalance_ratio * w2 * abs(w2)
    torque1 = _drive(m, e, m.speed - w1)
    torque2 = _drive(m, e, m.speed * m.speed_ratio - w2) * m.torque_ratio
    torque1 += j * (s1 * (a1 - a2 + a3) - rise1 * (a_lift + e.gravity) - arm1 * a_tilt - drag1)
    torque2 += j * (s2 * (a1 + a2 + a3) - rise2 * (a_lift + e.gravity) - arm2 * a_tilt - drag2)
    j11 = 1 - j * (2 * s1 * s1 + e.lift_mobility * rise1 * rise1 + arm1 * arm1)
    j22 = 1 - j * (2 * s2 * s2 + e.lift_mobility * rise2 * rise2 + arm2 * arm2)
    j12 = j * (e.lift_mobility * rise1 * rise2 + arm1 * arm2)
    inverse = 1 / (j11 * j22 - j12 * j12)
    alpha1, alpha2 = (j22 * torque1 + j12 * torque2) * inverse, (j12 * torque1 + j11 * torque2) * inverse

    both = alpha1 * s1 + alpha2 * s2
    out[row, 0], out[row, 1], out[row, 2] = v1, v2, v3
    out[row, 3], out[row, 4], out[row, 5] = a1 + m.mu1 * both, a2 + alpha2 * s2 - alpha1 * s1, a3 + m.mu2 * both
    out[row, 6], out[row, 7], out[row, 8], out[row, 9] = w1, w2, alpha1, alpha2
    out[row, 10], out[row, 11] = lifting, tilting
    out[row, 12] = a_lift - e.lift_mobility * (alpha1 * rise1 + alpha2 * rise2)
    out[row, 13] = a_tilt - alpha1 * arm1 - alpha2 * arm2
    out[row, WORK] = left * (sliding - v2) - right * (sliding + v2)
