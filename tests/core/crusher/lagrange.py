"""The real machine by Lagrange's equations in SI units, for `solve_ivp`. It shares no code with the product.

q is (X, Y, θ, ξ1, ξ2, φ1, φ2): the travel and lift of the frame's point at the common centre of mass, the tilt, each
jaw's slide along the frame, and the rotors' angles. The jaws' centres lie at an x that the product is never told.
"""

import math

import numpy as np
from scipy.integrate import solve_ivp

G, RPM, JAW_X = 9.80665, math.pi / 30, 0.4


def point(x, y, jaw=None):
    """The x and y of a point of the frame or of a jaw, as rows to multiply q by."""
    return np.array([[1, 0, -y, jaw == 0, jaw == 1, 0, 0], [0, 1, x, 0, 0, 0, 0]], float)


class RealMachine:
    def __init__(self, inputs):
        d, p = self.data, self.plane = inputs.physical, inputs.plane
        self.inputs, height = inputs, p.jaws_y_mm / 1e3
        centres = [(0, -2 * d.jaw_mass_kg * height / d.frame_mass_kg), (-JAW_X, height, 0), (JAW_X, height, 1)]
        self.mass, own = np.diag([0, 0, 0, 0, 0, d.rotor_inertia_kg_m2, d.rotor_inertia_kg_m2]).astype(float), 0
        for mass, centre in zip((d.frame_mass_kg, d.jaw_mass_kg, d.jaw_mass_kg), centres, strict=True):
            self.mass += mass * point(*centre).T @ point(*centre)
            own += mass * (centre[0] ** 2 + centre[1] ** 2)
        self.mass[2, 2] += p.inertia_kg_m2 - own
        self.frame, self.jaws = point(*centres[0])[0], np.array([point(*centre)[0] for centre in centres[1:]])
        self.mounts = [point(x / 1e3, p.mounts_y_mm / 1e3) for x in p.mounts_x_mm]
        self.axes = [point(*np.divide(at, 1e3), jaw) for jaw, at in enumerate((p.left_rotor_mm, p.right_rotor_mm))]
        self.mount_springs = 500 * np.array([d.frame_stiffness_n_mm, p.stiffness_n_mm])
        self.mount_dampers = 500 * np.array([d.frame_damping_n_s_mm, p.damping_n_s_mm])
        self.stiffness, self.damping = (
            np.diag([0, 0, 0, 1e3 * jaw, 1e3 * jaw, 0, 0]) + sum(at.T @ np.diag(mount) @ at for at in self.mounts)
            for jaw, mount in ((d.jaw_stiffness_n_mm, self.mount_springs), (d.jaw_damping_n_s_mm, self.mount_dampers))
        )
        self.senses = np.array([1 if sense == "anticlockwise" else -1 for sense in (p.left_sense, p.right_sense)])
        self.unbalance = d.unbalance_kg_m * self.pair(inputs.unbalance_mismatch_percent)
        self.no_load = d.speed_rpm * RPM * self.pair(inputs.speed_mismatch_percent)
        self.share, self.gap, self.switched_on = 1.0, d.gap_mm / 1e3, True

    @staticmethod
    def pair(percent):
        return np.array([1, 1 + percent / 100])

    def drive(self, speeds):
        d, k = self.data, self.data.motor_breakdown_ratio
        s = (self.no_load - speeds) / ((d.motor_synchronous_rpm - d.motor_rated_rpm) * RPM * (k + math.sqrt(k * k - 1)))
        share = np.maximum(2 * k * s / (1 + s * s), np.where(s > 1, d.motor_pull_up_ratio or 0, -k))
        rated = 1e3 * d.motor_power_kw / (d.motor_rated_rpm * RPM) * self.pair(self.inputs.torque_mismatch_percent)
        return self.switched_on * share * rated

    def friction(self, speeds):
        return (
            self.data.bearing_friction * (self.data.bearing_bore_mm or 0) / 2e3 * self.unbalance * speeds * abs(speeds)
        )

    def pushes(self, z, touching):
        """The rock lies where the energy of its two faces and its seat is least."""
        d, face, seat = self.data, 2e6 * self.data.rock_stiffness_kn_mm * self.share, 1e3 * self.data.rock_seat_n_mm
        left, right = z[3] - self.gap / 2 + d.rock_offset_mm / 1e3, z[4] + self.gap / 2 + d.rock_offset_mm / 1e3
        places = np.array([0, left / (face + seat), right / (face + seat), (left + right) / (2 * face + seat)]) * face
        squeezes = np.maximum([left - places, places - right], 0)
        forces = face * squeezes[:, np.argmin(face * (squeezes**2).sum(axis=0) + seat * places**2)]
        forces += touching * 1e3 * d.rock_damping_n_s_mm * math.sqrt(self.share) * (z[10] - z[11])
        return np.maximum(forces, 0) if self.inputs.contact == "push_only" else forces

    def mass_matrix(self, q):
        mass = self.mass.copy()
        for i, angle in enumerate(q[5:7]):
            coupling = self.unbalance[i] * np.array([-math.sin(angle), self.senses[i] * math.cos(angle)]) @ self.axes[i]
            mass[5 + i] += coupling
            mass[:, 5 + i] += coupling
        return mass

    def slope(self, _, z, touching):
        q, v = z[:7], z[7:]
        force = -self.stiffness @ q - self.damping @ v
        force[3:5] += self.pushes(z, touching) * (-1, 1)
        weight = self.data.gravity * G * self.unbalance * self.senses * np.cos(q[5:])
        force[5:] += self.drive(v[5:]) - self.friction(v[5:]) - weight
        for i, angle in enumerate(q[5:]):
            outwards = np.array([math.cos(angle), self.senses[i] * math.sin(angle)])
            force += self.unbalance[i] * v[5 + i] ** 2 * outwards @ self.axes[i]
        return np.r_[v, np.linalg.solve(self.mass_matrix(q), force)]

    def energy(self, z):
        q, v = z[:7], z[7:]
        height = self.data.gravity * G * self.unbalance * self.senses @ np.sin(q[5:])
        return v @ self.mass_matrix(q) @ v / 2 + q @ self.stiffness @ q / 2 + height

    def foundation(self, states):
        """Along, upwards, and the moment, as columns."""
        left, right = (
            self.mount_springs * (states[:, :7] @ at.T) + self.mount_dampers * (states[:, 7:] @ at.T)
            for at in self.mounts
        )
        return np.column_stack(
            [left + right, np.column_stack([left[:, 1], right[:, 1]]) @ self.plane.mounts_x_mm / 1e3]
        )

    def run(self, state, times, draws=None, tolerance=1e-10):
        """The states at `times`. With `draws`, the charge changes when the free jaws stop opening."""

        def contact(_, z, touching):
            return (z[3] - z[4] - self.gap) * (1 if touching else -1)

        def widest(t, z, touching):
            return z[11] - z[10] if draws and not touching and t > now + 1e-5 else -1.0

        for event in (contact, widest):
            event.terminal, event.direction = True, -1
        now, touching, found = 0.0, state[3] - state[4] > self.gap, []
        while now < times[-1]:
            options = {"rtol": tolerance, "atol": tolerance / 1e3, "max_step": 4e-3, "dense_output": True}
            part = solve_ivp(
                self.slope, (now, times[-1]), state, "DOP853", events=(contact, widest), args=(touching,), **options
            )
            found += [part.sol(t) for t in times[(now < times) & (times <= part.t[-1])]]
            now, state = part.t[-1], part.y[:, -1]
            if len(part.t_events[1]):
                (stiffer, wider), charge = next(draws), self.inputs.charge
                if state[3] - state[4] < (gap := (self.data.gap_mm + wider * charge.gap_scatter_mm) / 1e3):
                    self.share, self.gap = 1 + stiffer * charge.stiffness_scatter_percent / 100, gap
            else:
                touching = not touching
        return np.array(found)
