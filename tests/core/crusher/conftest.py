import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from core.crusher import CrusherInput
from core.crusher.inputs import ARTICLE_START, PHYSICAL_START
from core.crusher.scaling import setup_of


@pytest.fixture(scope="session")
def article():
    """Shokhin's dimensionless set."""
    return setup_of(CrusherInput(dimensionless=ARTICLE_START)).machine


@pytest.fixture(scope="session")
def design():
    """The illustrative machine, with changes to its physical data or to the common inputs."""

    def make(**changes):
        common = {key: changes.pop(key) for key in list(changes) if key in CrusherInput.model_fields}
        return CrusherInput(physical=PHYSICAL_START | changes, **common)

    return make


@pytest.fixture(scope="session")
def newton():
    """Eq. (2) of Shokhin (2020) in SI units, for x1, x2, x3, φ1, φ2, by solve_ivp. It shares no code with the product.

    Returns the states at `times` and the force of the mounts.
    """

    def run(inputs, times, speed, gap_rate=0.0):
        d, rpm = inputs.physical, math.pi / 30
        stiffness, damping = 1e3 * d.jaw_stiffness_n_mm, 1e3 * d.jaw_damping_n_s_mm
        unbalance = d.unbalance_kg_m * np.array([1, 1 + inputs.unbalance_mismatch_percent / 100])
        no_load = d.speed_rpm * rpm * np.array([1, 1 + inputs.speed_mismatch_percent / 100])
        rated = (
            1e3 * d.motor_power_kw / (d.motor_rated_rpm * rpm) * np.array([1, 1 + inputs.torque_mismatch_percent / 100])
        )

        def torque(w):
            slip = (no_load - w) / ((d.motor_synchronous_rpm - d.motor_rated_rpm) * rpm)
            k = d.motor_breakdown_ratio
            s = slip / (k + math.sqrt(k * k - 1))
            return rated * (slip if d.motor_curve == "linear" else 2 * k * s / (1 + s * s))

        def rock(t, z):
            depth = z[1] - z[2] - d.gap_mm / 1e3 - gap_rate * t
            return depth, 1e6 * d.rock_stiffness_kn_mm * depth + 1e3 * d.rock_damping_n_s_mm * (z[6] - z[7])

        def mounts(z):
            return 1e3 * (d.frame_stiffness_n_mm * z[0] + d.frame_damping_n_s_mm * z[5])

        def slope(t, z, touching):
            springs = stiffness * (z[1:3] - z[0]) + damping * (z[6:8] - z[5])
            jaws = unbalance * z[8:] ** 2 * np.cos(z[3:5]) - springs + touching * rock(t, z)[1] * np.array([-1, 1])
            mass = np.diag([d.frame_mass_kg, *[d.jaw_mass_kg] * 2, *[d.rotor_inertia_kg_m2] * 2])
            mass[[1, 2], [3, 4]] = mass[[3, 4], [1, 2]] = -unbalance * np.sin(z[3:5])
            return np.r_[z[5:], np.linalg.solve(mass, np.r_[springs.sum() - mounts(z), jaws, torque(z[8:])])]

        def change(t, z, touching):
            depth, force = rock(t, z)
            level = min(depth, force / (1e6 * d.rock_stiffness_kn_mm)) if inputs.contact == "push_only" else depth
            return level if touching else -level

        change.terminal, change.direction = True, -1
        now, touching, found = 0.0, d.gap_mm < 0, []
        state = np.r_[0, 0, 0, 0, math.radians(inputs.start_phase_deg), 0, 0, 0, speed * no_load]
        while now < times[-1]:
            options = {"rtol": 1e-12, "atol": 1e-14, "max_step": 2e-3, "dense_output": True}
            part = solve_ivp(slope, (now, times[-1]), state, "DOP853", events=change, args=(touching,), **options)
            found += [part.sol(t) for t in times if now < t <= part.t[-1]]
            now, state, touching = part.t[-1], part.y[:, -1], not touching
        return np.array(found), mounts(np.array(found).T)

    return run
