"""Trunk and frame as two links about one hip, through a stoop and a lift (Yatsun and others, corrected).

The equations are stiff, and are stepped by the trapezoidal rule, with the weights made linear about each step.
"""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.machines.exoskeleton.inputs import HIGHEST_GAIN, ExoskeletonInput

Array = NDArray[Any]
STEPS = 200  # of each phase
_RELIEF_TOLERANCE = 2e-4
_MOST_TRIALS = 14
_LADDER = (0, 0.3, 0.6, 1, 1.5, 2.2, 3.3, 5, 8, 15, 40, 1e4)  # gains, over harness and muscles in series
SMOOTH_STEP = np.polynomial.Polynomial([0, 0, 0, 0, 35, -84, 70, -20])


@dataclass(frozen=True, eq=False)
class Lift:
    """Histories in radians and N·m. A positive moment straightens the wearer."""

    gain: float
    times: Array
    wanted: Array
    trunk: Array
    frame: Array
    frame_speed: Array
    muscle: Array
    attachment: Array
    drive: Array

    @property
    def peak(self) -> float:
        """Of the wearer's moment, either way."""
        return float(np.abs(self.muscle).max())


@functools.lru_cache(maxsize=4)
def _course(times: tuple[float, float, float], stoop: float) -> Array:
    """Time, wanted angle, wanted speed and the carried share of the payload, as [phase, step, quantity]."""
    u = np.linspace(0, 1, STEPS + 1)
    angle, speed = stoop * SMOOTH_STEP(u), stoop * SMOOTH_STEP.deriv()(u)
    phases = [
        (times[0] * u, angle, speed / times[0], 0 * u),
        (times[0] + times[1] * u, stoop + 0 * u, 0 * u, u),
        (times[0] + times[1] + times[2] * u, stoop - angle, -speed / times[2], 1 + 0 * u),
    ]
    return np.transpose(phases, (0, 2, 1))


def lift_of(inputs: ExoskeletonInput, gain: float, *, worn: bool = True) -> Lift:
    """The lift with a drive of this gain, or with no exoskeleton."""
    course, (trunk_weight, load_weight, frame_weight) = (
        _course(inputs.times_s, math.radians(inputs.stoop_deg)),
        inputs.weight_moments,
    )
    kp, kd, ka, da = inputs.muscle_n_m_rad, inputs.muscle_damping_n_m_s, gain, gain * inputs.derivative_time_s
    c, d = (inputs.attachment_n_m_rad, inputs.attachment_damping_n_m_s) if worn else (0.0, 0.0)
    spring, frame_weight = inputs.spring_n_m_rad, frame_weight if worn else 0.0
    x = y = vx = vy = 0.0  # the trunk's angle and the frame's, and their speeds
    states = [(x, y, vx, vy)]
    for phase, duration in enumerate(inputs.times_s):
        inertia = inputs.trunk_inertia_kg_m2 + (
            inputs.payload_kg * (inputs.shoulder_mm / 1000) ** 2 if phase == 2 else 0
        )
        half = duration / STEPS / 2
        link = half * c + d
        trunk_part, frame_part = (
            inertia / half + half * kp + kd + link,
            inputs.frame_inertia_kg_m2 / half + half * (ka + spring) + da + link,
        )
        for _, r, vr, share in ((course[phase, 1:] + course[phase, :-1]) / 2).tolist():
            mx, my, weight = x + half * vx, y + half * vy, trunk_weight + share * load_weight
            harness = c * (mx - my) + d * (vx - vy)
            on_trunk = weight * math.sin(mx) + kp * (r - mx) + kd * (vr - vx) - harness
            on_frame = frame_weight * math.sin(my) + harness - spring * my + ka * (r - my) + da * (vr - vy)
            a, b = trunk_part - half * weight * math.cos(mx), frame_part - half * frame_weight * math.cos(my)
            determinant = a * b - link * link
            dx, dy = (b * on_trunk + link * on_frame) / determinant, (a * on_frame + link * on_trunk) / determinant
            x, y, vx, vy = x + 2 * half * (vx + dx), y + 2 * half * (vy + dy), vx + 2 * dx, vy + 2 * dy
            states.append((x, y, vx, vy))
    times, wanted, speed, _ = np.vstack([course[0, :1], *course[:, 1:]]).T
    trunk, frame, trunk_speed, frame_speed = np.array(states).T
    muscle = kp * (trunk - wanted) + kd * (trunk_speed - speed)
    attachment = c * (trunk - frame) + d * (trunk_speed - frame_speed)
    drive = ka * (frame - wanted) + da * (frame_speed - speed)
    return Lift(gain, times, wanted, trunk, frame, frame_speed, muscle, attachment, drive)


def sized_lift(inputs: ExoskeletonInput, unaided: float) -> Lift:
    """The lift at the least gain found to give the wanted relief, or else at the one that gives the most.

    In a quick lift the relief passes a peak, so a ladder of gains is climbed first. Between two rungs it is nearly
    linear in the stiffness of drive and harness in series over that plus the muscles', and false position on that
    share takes few lifts.
    """
    target, c, kp = unaided * (1 - inputs.relief_percent / 100), inputs.attachment_n_m_rad, inputs.muscle_n_m_rad
    parallel, aim = c * kp / (c + kp), target - _RELIEF_TOLERANCE * unaided / 2
    tried = list[Lift]()
    for gain in dict.fromkeys(min(float(round(parallel * rung)), HIGHEST_GAIN) for rung in _LADDER):
        tried.append(lift_of(inputs, gain))
        if tried[-1].peak <= target:
            break
    if len(tried) == 1 or tried[-1].peak > target:
        return min(tried, key=lambda lift: lift.peak)
    weak, strong = tried[-2:]
    for trial in range(_MOST_TRIALS):
        if target - strong.peak <= _RELIEF_TOLERANCE * unaided or strong.gain - weak.gain <= 1:
            break
        low, high = (each.gain / (each.gain + parallel) for each in (weak, strong))
        step = 0.5 if trial % 4 == 3 else (weak.peak - aim) / (weak.peak - strong.peak)
        share = low + step * (high - low)
        lift = lift_of(inputs, float(math.ceil(parallel * share / (1 - share))))
        weak, strong = (weak, lift) if lift.peak <= target else (lift, strong)
    return strong
