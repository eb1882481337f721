"""The stages in series: their ratios, inertia and torques."""

import math

from core.machines.ball_reducer.dynamics import start_up
from core.machines.ball_reducer.inputs import BallReducerInput
from core.machines.ball_reducer.kinematics import inertia, ratio


class Drive:
    """Torques are in N·m. `running` and `starting` hold each stage's output torque, and its peak at the start."""

    def __init__(self, inputs: BallReducerInput) -> None:
        self.inputs, self.start = inputs, start_up(inputs)
        ahead = [math.prod(map(ratio, inputs.stages[:index])) for index in range(len(inputs.stages) + 1)]
        self.ratio = ahead[-1]
        self.available_torque = (inputs.motor_torque_nm - inputs.friction_torque_nm) * self.ratio
        self.inertias = [inertia(stage, inputs.ball_density_kg_m3, inputs.spin_ratio) for stage in inputs.stages]
        self.reflected_inertia = sum(each.reflected / u**2 for each, u in zip(self.inertias, ahead, strict=False))
        self.acceleration = (self.available_torque - inputs.load_torque_nm) / self.ratio / self.reflected_inertia
        self.running = [inputs.load_torque_nm * u / self.ratio for u in ahead[1:]]
        self.starting = [float(peak) for peak in self.start.peaks.reshape(-1, 2).max(axis=1)]
