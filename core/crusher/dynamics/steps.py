"""One Runge-Kutta step, by either of two pairs of Dormand and Prince.

The fifth-order pair is from J. Comput. Appl. Math. 6 (1980), 19-26; the eighth-order one has scipy's coefficients.
"""

from scipy.integrate import DOP853

from core.crusher.dynamics.equations import State, inlined, rates
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine

Step = tuple[State, State, float]  # the new state, its derivative, and the squared relative error

STAGES = 12
_A, _B, _C, _E3, _E5 = (getattr(DOP853, name).copy() for name in ("A", "B", "C", "E3", "E5"))


@inlined
def add(y: State, a: float, k: State) -> State:
    """y + a k."""
    return (
        y[0] + a * k[0], y[1] + a * k[1], y[2] + a * k[2], y[3] + a * k[3], y[4] + a * k[4],
        y[5] + a * k[5], y[6] + a * k[6], y[7] + a * k[7], y[8] + a * k[8], y[9] + a * k[9],
    )  # fmt: skip


@inlined
def fifth_order_step(m: Machine, t: float, y: State, k1: State, h: float, touching: bool, rough: bool = False) -> Step:
    """Six stages. The cheaper one for short steps: in contact, with stiff motors, or at a loose tolerance."""
    k2 = rates(m, t + h / 5, add(y, h / 5, k1), touching, rough)
    z = add(add(y, h * (3 / 40), k1), h * (9 / 40), k2)
    k3 = rates(m, t + h * 0.3, z, touching, rough)
    z = add(add(add(y, h * (44 / 45), k1), h * (-56 / 15), k2), h * (32 / 9), k3)
    k4 = rates(m, t + h * 0.8, z, touching, rough)
    z = add(add(y, h * (19372 / 6561), k1), h * (-25360 / 2187), k2)
    z = add(add(z, h * (64448 / 6561), k3), h * (-212 / 729), k4)
    k5 = rates(m, t + h * (8 / 9), z, touching, rough)
    z = add(add(add(y, h * (9017 / 3168), k1), h * (-355 / 33), k2), h * (46732 / 5247), k3)
    z = add(add(z, h * (49 / 176), k4), h * (-5103 / 18656), k5)
    k6 = rates(m, t + h, z, touching, rough)
    z = add(add(add(y, h * (35 / 384), k1), h * (500 / 1113), k3), h * (125 / 192), k4)
    z = add(add(z, h * (-2187 / 6784), k5), h * (11 / 84), k6)
    k7 = rates(m, t + h, z, touching, rough)
    e = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    e = add(add(add(e, h * (71 / 57600), k1), h * (-71 / 16695), k3), h * (71 / 1920), k4)
    e = add(add(add(e, h * (-17253 / 339200), k5), h * (22 / 525), k6), h * (-1 / 40), k7)
    return z, k7, squared_error(m, e)


@inlined
def squared_error(m: Machine, e: State) -> float:
    """Error of a step relative to the size of the motion, squared."""
    square = m.speed * m.speed
    jaws = e[0] ** 2 + e[1] ** 2 + e[2] ** 2 + (e[3] ** 2 + e[4] ** 2 + e[5] ** 2) / (1 + square)
    rotors = e[6] ** 2 + e[7] ** 2 + (e[8] ** 2 + e[9] ** 2) / square
    return jaws * ((1 + square) / (2 * square)) ** 2 + rotors


@inlined
def _weighted(start: State, h: float, weights: Floats, stages: Floats, count: int) -> State:
    for n in range(count):
        if weights[n]:
            k = (
                stages[n, 0], stages[n, 1], stages[n, 2], stages[n, 3], stages[n, 4],
                stages[n, 5], stages[n, 6], stages[n, 7], stages[n, 8], stages[n, 9],
            )  # fmt: skip
            start = add(start, h * weights[n], k)
    return start


@inlined
def eighth_order_step(m: Machine, t: float, y: State, k: State, h: float, stages: Floats) -> Step:
    """Twelve stages, kept in `stages`, out of contact. At a tight tolerance it goes several times as far."""
    z = y
    for stage in range(1, STAGES + 1):
        for index in range(len(k)):
            stages[stage - 1, index] = k[index]
        last = stage == STAGES
        z = _weighted(y, h, _B if last else _A[stage], stages, stage)
        k = rates(m, t + h * (1.0 if last else _C[stage]), z, False)
    zero = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    fifth = squared_error(m, _weighted(zero, h, _E5, stages, STAGES))
    third = squared_error(m, _weighted(zero, h, _E3, stages, STAGES))
    return z, k, fifth * fifth / (fifth + 0.01 * third + 1e-300)
