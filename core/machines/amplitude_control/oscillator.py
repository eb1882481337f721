"""One self-excited mode under the feedback u = gx x + gv v (Erlich, corrected), in units of a and 1/ω0.

    dv/dt + x + f1(x) + f2(v) − e (1 − x^p) v = u
    f1 = −n1 sign x + n2 x|x| + n3 x³,   f2 = 2 μ v − k1 sign v + k2 v|v| + k3 v³

The equation is odd, and sign v is constant between two turning points. So it is integrated one swing at a time,
which keeps dry friction exact and makes a limit cycle the root of a function of one variable.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.machines.amplitude_control.inputs import AmplitudeControlInput

Gains = tuple[float, float]
Point = tuple[float, float, float]  # time, displacement and velocity

FREE: Gains = (0.0, 0.0)
_PHASE_STEP, _DECAY_STEP = 0.08, 0.4  # of the local frequency and of the local damping rate
_MOST_STEPS = 4000
_ESCAPED = 50.0


@dataclass(frozen=True)
class Oscillator:
    """The coefficients of the equation."""

    e: float
    p: int = 2
    n1: float = 0.0
    n2: float = 0.0
    n3: float = 0.0
    mu: float = 0.0
    k1: float = 0.0
    k2: float = 0.0
    k3: float = 0.0

    @classmethod
    def of(cls, inputs: AmplitudeControlInput) -> "Oscillator":
        """From the forces in newtons."""
        unit = inputs.unit_force
        return cls(
            inputs.excitation_per_s / inputs.omega,
            2 if inputs.law == "quadratic" else 4,
            -inputs.preload_n / unit,
            inputs.quadratic_spring_n / unit,
            inputs.cubic_spring_n / unit,
            500 * inputs.damping_ns_mm / (inputs.mass_kg * inputs.omega),
            -inputs.friction_n / unit,
            inputs.quadratic_damping_n / unit,
            inputs.cubic_damping_n / unit,
        )

    def harmonic_gains(self, size: Any, w: float) -> tuple[Any, Any]:
        """The gains that balance the first harmonic of a motion of this amplitude and frequency."""
        g1 = -4 * self.n1 / (np.pi * size) + 8 * self.n2 * size / (3 * np.pi) + 0.75 * self.n3 * size**2
        g2 = 2 * self.mu * w - 4 * self.k1 / (np.pi * size) + 8 * self.k2 * w**2 * size / (3 * np.pi)
        g2 += 0.75 * self.k3 * w**3 * size**2
        excitation = self.e * w * (1 - size**self.p / (2 * self.p))  # the divisor is 4 for p = 2, and 8 for p = 4
        return 1 - w**2 + g1, (g2 - excitation) / w

    def swing(self, gains: Gains, x: float, v: float = 0.0) -> list[Point]:
        """The motion towards −x until it turns, by Runge and Kutta's classical rule.

        It is one point if friction holds it. Its last displacement is −∞ if it escapes, and NaN if it was not followed.
        """
        e, p, n1, n2, n3, k1, k2, k3 = self.e, self.p, self.n1, self.n2, self.n3, self.k1, self.k2, self.k3
        spring, damper, side, t = 1 - gains[0], 2 * self.mu - e - gains[1], 1.0 if x > 0 else -1.0, 0.0

        def pull(x: float, v: float) -> float:
            return (
                side * n1 - k1 - x * (spring + n2 * abs(x) + n3 * x * x) - v * (damper + e * x**p - k2 * v + k3 * v * v)
            )

        path = [(t, x, v)]
        if v == 0 and pull(x, v) >= 0:
            escapes = x > 0 and pull(x, v) + 2 * k1 > 0  # outward, against the friction of that direction
            return [*path, (t, -math.inf, v)] if escapes else path
        for _ in range(_MOST_STEPS):
            a1, size = pull(x, v), abs(x)
            stiffness = abs(spring) + 2 * abs(n2) * size + 3 * abs(n3) * x * x - e * p * size ** (p - 1) * v
            rate = abs(damper) + e * x**p - 2 * abs(k2) * v + 3 * abs(k3) * v * v
            h = min(
                _PHASE_STEP / math.sqrt(stiffness + abs(n1) / (size - v + 1e-9) + 0.01), _DECAY_STEP / (rate + 1e-9)
            )
            crosses = n1 and side > 0 and x + v * h < 0
            h = -x / v if crosses else h
            v2 = v + h / 2 * a1
            a2 = pull(x + h / 2 * v, v2)
            v3 = v + h / 2 * a2
            a3 = pull(x + h / 2 * v2, v3)
            v4 = v + h * a3
            a4 = pull(x + h * v3, v4)
            t, x, v = t + h, x + h / 6 * (v + 2 * v2 + 2 * v3 + v4), v + h / 6 * (a1 + 2 * a2 + 2 * a3 + a4)
            side = -1.0 if crosses or x < 0 else side
            if v >= 0:
                return [*path, _turning_point(path[-1], (t, x, v))]
            if not abs(x) - v < _ESCAPED * _ESCAPED or x < -_ESCAPED:
                return [*path, (t, -math.inf, v)]
            path.append((t, x, v))
            if v > -1e-7 * path[0][1] and abs(a4) < 1e-7 * path[0][1]:
                return path  # it has crept to rest
        return [*path, (t, math.nan, v)]

    def next_peak(self, gains: Gains, size: float) -> float:
        """The amplitude after one swing from rest; zero or less if it does not pass the centre."""
        return -self.swing(gains, size)[-1][1]

    def history(self, gains: Gains, x: float, v: float, duration: float) -> NDArray[Any]:
        """Rows of time, displacement and velocity, to the end of the swing that passes the duration."""
        pieces, start = [np.array([[0.0, x, v]])], 0.0
        sign = -1.0 if v > 0 or (v == 0 and x < 0) else 1.0
        while start < duration:
            path = np.array(self.swing(gains, sign * x, sign * v)) * (1, sign, sign) + (start, 0, 0)
            pieces.append(path[np.isfinite(path[:, 1])])
            if len(path) < 3 or not np.isfinite(path[-1, 1]):
                break
            (start, x, _), v, sign = path[-1].tolist(), 0.0, -sign
        return np.vstack(pieces)


def _turning_point(before: Point, after: Point) -> Point:
    """Where Hermite's cubic through two points of the motion has no velocity."""
    (t, x, v), h = before, after[0] - before[0]
    mean = (after[1] - x) / h
    b, c = 3 * mean - 2 * v - after[2], v + after[2] - 2 * mean
    divisor = b + math.sqrt(max(b * b - 3 * c * v, 0))
    s = min(-v / divisor, 1.0) if divisor > 0 else 1.0
    return t + s * h, x + h * s * (v + s * (b + s * c)), 0.0
