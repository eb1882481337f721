"""The full equations of motion, compiled: eq. (4) of Shokhin (2020), with unequal rotors.

A state is the tuple (y1, y2, y3, ẏ1, ẏ2, ẏ3, φ1, φ2, φ̇1, φ̇2). Tuples stay in registers, which
makes a step several times cheaper than it is with arrays.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from core.base.running.compiled import kernel
from core.crusher.machine import Machine

State = tuple[float, float, float, float, float, float, float, float, float, float]

# Inlining and fused multiply-adds make a step about twice as fast. NaN keeps its meaning.
FAST_MATH = {"contract", "arcp", "nsz", "reassoc"}
# These make no array, so they need not count references to those that they are lent, which is slow.
_INLINED = {"forceinline": True, "fastmath": FAST_MATH, "no_cfunc_wrapper": True, "_nrt": False}
inlined = kernel(**_INLINED)
# A part of a kernel has no entry for Python, which must never call it. That halves the time to compile.
kernel_part = kernel(**_INLINED, no_cpython_wrapper=True)


def _fitted(function: Callable[[Any], Any], terms: int) -> tuple[float, ...]:
    """An even function for |x| < π/2 as coefficients in x², through Chebyshev points."""
    squares = (0, math.pi**2 / 4)
    series = np.polynomial.Chebyshev.interpolate(lambda square: function(np.sqrt(square)), terms - 1, squares)
    return tuple(float(term.real) for term in series.convert(kind=np.polynomial.Polynomial).coef)


_SINE, _COSINE = _fitted(lambda x: np.sin(x) / x, 8), _fitted(np.cos, 8)  # good to 1e-14
_SHORT_SINE, _SHORT_COSINE = _fitted(lambda x: np.sin(x) / x, 5), _fitted(np.cos, 5)  # to 5e-8


@inlined
def _series(c: tuple[float, ...], x: float) -> float:
    """A polynomial of eight terms by Estrin's scheme, whose products do not wait for each other."""
    low = c[0] + c[1] * x + (c[2] + c[3] * x) * (x * x)
    high = c[4] + c[5] * x + (c[6] + c[7] * x) * (x * x)
    return low + high * ((x * x) * (x * x))


@inlined
def _short_series(c: tuple[float, ...], x: float) -> float:
    return c[0] + c[1] * x + (c[2] + c[3] * x + c[4] * (x * x)) * (x * x)


@inlined
def sine_and_cosine(angle: float, rough: bool = False) -> tuple[float, float]:
    """Both at once, within the nearest half turn; the library's calls would double a step's cost.

    `rough` is for steps that may err by hundreds of times as much as it does.
    """
    half_turns = np.rint(angle / math.pi)
    x = angle - math.pi * half_turns
    sign = 1 - 2 * abs(half_turns - 2 * np.rint(half_turns / 2))
    if rough:
        return sign * x * _short_series(_SHORT_SINE, x * x), sign * _short_series(_SHORT_COSINE, x * x)
    return sign * x * _series(_SINE, x * x), sign * _series(_COSINE, x * x)


@inlined
def compression(m: Machine, time: float, y2: float) -> float:
    """How far the jaws have closed past the gap: -2 y2 - Δ."""
    return -2 * y2 - m.gap - m.gap_rate * time


@inlined
def rock_force(m: Machine, time: float, y2: float, v2: float) -> float:
    """Φ = n2² (-2 y2 - Δ) - 4λ β2 ẏ2, the force while the jaws touch the rock."""
    return m.n2 * m.n2 * compression(m, time, y2) - 4 * m.damping * m.beta2 * v2


@inlined
def contact_level(m: Machine, time: float, y2: float, v2: float) -> float:
    """Positive in contact. With push-only contact the rock lets go when its force reaches zero."""
    depth = compression(m, time, y2)
    return min(depth, rock_force(m, time, y2, v2)) if m.push_only else depth


@inlined
def motor_torque(slope: float, kloss_factor: float, slip: float) -> float:
    """Kloss's curve 2 L_k / (s/s_k + s_k/s), written with its slope at zero slip."""
    return slope * slip / (1 + (kloss_factor * slip) ** 2)


@inlined
def _torque_slope(slope: float, kloss_factor: float, slip: float) -> float:
    """The derivative of `motor_torque` by the slip."""
    square = (kloss_factor * slip) ** 2
    return slope * (1 - square) / (1 + square) ** 2


@inlined
def rates(m: Machine, time: float, state: State, touching: bool, rough: bool = False) -> State:
    """The time derivative of the state."""
    return rates_ahead(m, time, state, touching, 0.0, rough)


@inlined
def rates_ahead(m: Machine, time: float, state: State, touching: bool, lead: float, rough: bool = False) -> State:
    """The time derivative with each rotor's speed raised by `lead` times its own φ̈, to first order in that rise.

    Jaws and rotors accelerate each other, so the two φ̈ come from a 2 x 2 linear system.
    """
    y1, y2, y3, v1, v2, v3, phi1, phi2, w1, w2 = state
    s1, c1 = sine_and_cosine(phi1, rough)
    s2, c2 = sine_and_cosine(phi2, rough)
    s2, c2 = m.unbalance_ratio * s2, m.unbalance_ratio * c2
    p1, p2 = w1 * w1 * c1, w2 * w2 * c2
    viscous = 2 * m.damping
    rock = rock_force(m, time, y2, v2) if touching else 0.0
    a1 = m.mu1 * (p1 + p2 - viscous * (m.beta1 * v1 + m.beta4 * v3)) - m.n1 * m.n1 * y1
    a2 = p2 - p1 + 2 * rock - viscous * v2 - y2
    a3 = m.mu2 * (p1 + p2 - viscous * (m.beta4 * v1 + m.beta3 * v3)) - m.n3 * m.n3 * y3

    j, own, cross = m.rotor_coupling, m.mu1 + m.mu2 + 1, m.mu1 + m.mu2 - 1
    torque1 = motor_torque(m.motor_slope, m.kloss_factor, m.speed - w1)
    slope2, speed2 = m.motor_slope * m.torque_ratio, m.speed * m.speed_ratio
    torque2 = motor_torque(slope2, m.kloss_factor, speed2 - w2)
    torque1 += j * s1 * (a1 - a2 + a3)
    torque2 += j * s2 * (a1 + a2 + a3)
    j11, j22, j12 = 1 - j * own * s1 * s1, 1 - j * own * s2 * s2, j * cross * s1 * s2
    j21 = j12
    if lead:  # the rise adds to the centrifugal force, and takes from the motor's torque
        r1, r2 = s1 + 2 * lead * w1 * c1, s2 + 2 * lead * w2 * c2
        j11 = 1 - j * own * s1 * r1 + lead * _torque_slope(m.motor_slope, m.kloss_factor, m.speed - w1)
        j22 = 1 - j * own * s2 * r2 + lead * _torque_slope(slope2, m.kloss_factor, speed2 - w2)
        j12, j21, s1, s2 = j * cross * s1 * r2, j * cross * s2 * r1, r1, r2
    inverse = 1 / (j11 * j22 - j12 * j21)
    alpha1 = (j22 * torque1 + j12 * torque2) * inverse
    alpha2 = (j21 * torque1 + j11 * torque2) * inverse
    if lead:
        w1, w2 = w1 + lead * alpha1, w2 + lead * alpha2

    q1, q2 = alpha1 * s1, alpha2 * s2
    a1, a2, a3 = a1 + m.mu1 * (q1 + q2), a2 + q2 - q1, a3 + m.mu2 * (q1 + q2)
    return v1, v2, v3, a1, a2, a3, w1, w2, alpha1, alpha2
