"""The start from rest, by the corrected elastic model. It is linear, so the matrix exponential solves it exactly.

The bodies are the motor side, then for each stage its ball set and its output, which carries the next stage's input.
Each stage has two springs: the cams, twisted by φ_in/u − φ_balls, and the slots, twisted by φ_balls − φ_out.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.machines.ball_reducer.inputs import BallReducerInput
from core.machines.ball_reducer.kinematics import inertia, ratio

_DOUBLINGS = 14  # 16 384 instants
_PEAK_PERIODS = 8  # of the slowest mode, in which the peak is sought


@dataclass(frozen=True, eq=False)
class Start:
    """`speeds[body, time]` in rad/s; `torques[spring, time]` and their `peaks` in N·m; natural frequencies in Hz."""

    times: NDArray[Any]
    speeds: NDArray[Any]
    torques: NDArray[Any]
    peaks: NDArray[Any]
    frequencies: NDArray[Any]


def start_up(inputs: BallReducerInput) -> Start:
    """All speeds and spring torques begin at zero."""
    from scipy.linalg import expm

    count = 2 * len(inputs.stages)
    masses, twist, stiffness, damping = (
        np.zeros(count + 1),
        np.zeros((count, count + 1)),
        np.zeros(count),
        np.zeros(count),
    )
    for index, stage in enumerate(inputs.stages):
        first, balls = 2 * index, inertia(stage, inputs.ball_density_kg_m3, inputs.spin_ratio).balls
        masses[first : first + 3] += stage.input_inertia_kg_m2, balls, stage.output_inertia_kg_m2
        twist[first : first + 2, first : first + 3] = np.array([[1 / ratio(stage), -1, 0], [0, 1, -1]])
        stiffness[first : first + 2] = stage.cam_stiffness_nm_rad, stage.slot_stiffness_nm_rad
        damping[first : first + 2] = stage.cam_damping_nm_s, stage.slot_damping_nm_s
    applied = np.r_[inputs.motor_torque_nm - inputs.friction_torque_nm, np.zeros(count - 1), -inputs.load_torque_nm]

    # The state is (√J ω, M/√c, 1): in these energy units the matrix is well scaled.
    root_mass, root_stiffness = np.sqrt(masses), np.sqrt(stiffness)
    rates = twist / root_mass
    coupling = root_stiffness[:, None] * rates
    system = np.zeros((2 * count + 2, 2 * count + 2))
    system[: count + 1] = np.column_stack([-rates.T @ (damping[:, None] * rates), -coupling.T, applied / root_mass])
    system[count + 1 : -1, : count + 1] = coupling
    frequencies = np.linalg.svd(coupling, compute_uv=False)[::-1] / (2 * np.pi)

    def history(duration: float) -> tuple[NDArray[Any], NDArray[Any]]:
        states, step = np.eye(len(system))[:, -1:], expm(system * duration / (2**_DOUBLINGS - 1))
        for _ in range(_DOUBLINGS):
            states, step = np.hstack([states, step @ states]), step @ step
        return states[: count + 1] / root_mass[:, None], states[count + 1 : -1] * root_stiffness[:, None]

    speeds, torques = history(inputs.start_time_s)
    peaks = np.abs(history(_PEAK_PERIODS / frequencies[0])[1]).max(axis=1)
    return Start(np.linspace(0, inputs.start_time_s, speeds.shape[1]), speeds, torques, peaks, frequencies)
