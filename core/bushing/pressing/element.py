"""Axisymmetric four-node element with von Mises plasticity.

The pressure follows from the volume of the whole element (mean dilatation, which does not lock in plastic
flow); the deviatoric stress is integrated at 2 x 2 Gauss points with the Jaumann rate and radial return.
Increments are per time step, so a velocity is also a displacement. Units are mm, N and MPa.

Elements are stored in blocks of `LANES`, field by field, so that the compiler turns the loop over a block
into vector instructions.
"""

import math
from typing import Any

import numpy as np

from core.base.running.compiled import kernel

LANES = 32
GAUSS = 1 / math.sqrt(3)
CHORD = 0.002  # strain; the tangent would not do, being infinite at the start of a power law
TINY_STRESS = 1e-12  # MPa; keeps the return ratio finite in a stress-free point

_ONE = (np.float64, (LANES,))
_FOUR = (np.float64, (4, LANES))  # per corner, per mode or per Gauss point
BLOCK = np.dtype(
    [
        ("nodes", np.uint32, (LANES, 4)),  # anticlockwise in the (r, z) plane
        # Nodal fields as modes: value = mode[0] + mode[1] xi + mode[2] eta + mode[3] xi eta.
        ("r", *_FOUR),
        ("z", *_FOUR),
        ("dr", *_FOUR),
        ("dz", *_FOUR),
        ("force_r", *_FOUR),
        ("force_z", *_FOUR),
        ("metal", np.int64, (LANES,)),  # the row of its flow curve
        ("bulk", *_ONE),
        ("shear", *_ONE),
        ("free_volume", *_ONE),  # at zero pressure
        ("volume", *_ONE),
        ("mean_stress", *_ONE),
        ("s_rr", *_FOUR),  # the hoop deviator is -(s_rr + s_zz)
        ("s_zz", *_FOUR),
        ("s_rz", *_FOUR),
        ("strain", *_FOUR),  # equivalent plastic strain
        ("strain_followed", *_FOUR),  # at the last look at the flow curve
        ("flow", *_FOUR),  # current flow stress
        ("compliance", *_FOUR),  # 1 / (3 G + hardening modulus)
        ("damage", *_FOUR),  # 1 where the metal is expected to crack
    ]
)

Blocks = Any  # an array of BLOCK; the type checker cannot follow record fields
Array = np.ndarray


@kernel(inline="always")
def _store_modes(modes: Array, lane: int, a: float, b: float, c: float, d: float) -> None:
    modes[0, lane] = 0.25 * ((a + b) + (c + d))
    modes[1, lane] = 0.25 * ((b - a) + (c - d))
    modes[2, lane] = 0.25 * ((c + d) - (a + b))
    modes[3, lane] = 0.25 * ((c - d) - (b - a))


@kernel(fastmath=True)
def _gather(block: Blocks, position: Array, velocity: Array) -> None:
    for k in range(LANES):
        a, b, c, d = block.nodes[k, 0], block.nodes[k, 1], block.nodes[k, 2], block.nodes[k, 3]
        _store_modes(block.r, k, position[a, 0], position[b, 0], position[c, 0], position[d, 0])
        _store_modes(block.z, k, position[a, 1], position[b, 1], position[c, 1], position[d, 1])
        _store_modes(block.dr, k, velocity[a, 0], velocity[b, 0], velocity[c, 0], velocity[d, 0])
        _store_modes(block.dz, k, velocity[a, 1], velocity[b, 1], velocity[c, 1], velocity[d, 1])


@kernel(fastmath=True)
def _update_pressure(block: Blocks) -> None:
    """Take the mean stress from the exact volume of each ring, and clear the forces."""
    r, z = block.r, block.z
    for k in range(LANES):
        area = r[1, k] * z[2, k] - r[2, k] * z[1, k]
        along_xi = r[1, k] * z[3, k] - r[3, k] * z[1, k]
        along_eta = r[3, k] * z[2, k] - r[2, k] * z[3, k]
        volume = 8 * math.pi * (area * r[0, k] + (along_xi * r[1, k] + along_eta * r[2, k]) / 3)
        block.volume[k] = volume
        block.mean_stress[k] = block.bulk[k] * (volume / block.free_volume[k] - 1)
    for mode in range(4):
        for k in range(LANES):
            block.force_r[mode, k] = 0.0
            block.force_z[mode, k] = 0.0


@kernel(inline="always")
def _integrate_point(block: Blocks, point: int, xi: float, eta: float) -> None:
    """Advance the stress at one Gauss point of every element of a block and add its virtual work."""
    r, z, dr, dz = block.r, block.z, block.dr, block.dz
    for k in range(LANES):
        r_xi, r_eta = r[1, k] + r[3, k] * eta, r[2, k] + r[3, k] * xi
        z_xi, z_eta = z[1, k] + z[3, k] * eta, z[2, k] + z[3, k] * xi
        u_xi, u_eta = dr[1, k] + dr[3, k] * eta, dr[2, k] + dr[3, k] * xi
        w_xi, w_eta = dz[1, k] + dz[3, k] * eta, dz[2, k] + dz[3, k] * xi
        radius = r[0, k] + r_xi * xi + r[2, k] * eta
        jacobian = r_xi * z_eta - r_eta * z_xi
        inverse = 1 / (jacobian * radius)
        e_rr = (u_xi * z_eta - u_eta * z_xi) * radius * inverse
        e_zz = (w_eta * r_xi - w_xi * r_eta) * radius * inverse
        e_hoop = (dr[0, k] + u_xi * xi + dr[2, k] * eta) * jacobian * inverse
        du_dz = (u_eta * r_xi - u_xi * r_eta) * radius * inverse
        dw_dr = (w_xi * z_eta - w_eta * z_xi) * radius * inverse
        e_mean, spin = (e_rr + e_zz + e_hoop) / 3, 0.5 * (du_dz - dw_dr)

        shear_modulus = block.shear[k]
        old_rr, old_zz, old_rz = block.s_rr[point, k], block.s_zz[point, k], block.s_rz[point, k]
        s_rr = old_rr + 2 * spin * old_rz + 2 * shear_modulus * (e_rr - e_mean)
        s_zz = old_zz - 2 * spin * old_rz + 2 * shear_modulus * (e_zz - e_mean)
        s_rz = old_rz + spin * (old_zz - old_rr) + shear_modulus * (du_dz + dw_dr)
        trial = math.sqrt(3 * (s_rr * s_rr + s_zz * s_zz + s_rr * s_zz + s_rz * s_rz)) + TINY_STRESS
        excess = max(trial - block.flow[point, k], 0.0)
        plastic = excess * block.compliance[point, k]
        scale = 1 - 3 * shear_modulus * plastic / trial
        s_rr, s_zz, s_rz = s_rr * scale, s_zz * scale, s_rz * scale
        block.s_rr[point, k], block.s_zz[point, k], block.s_rz[point, k] = s_rr, s_zz, s_rz
        block.strain[point, k] += plastic
        block.flow[point, k] += excess - 3 * shear_modulus * plastic

        mean, ring = block.mean_stress[k], 2 * math.pi * radius
        hoop = 2 * math.pi * jacobian * (mean - s_rr - s_zz)
        radial_xi = ring * ((s_rr + mean) * z_eta - s_rz * r_eta)
        radial_eta = ring * (s_rz * r_xi - (s_rr + mean) * z_xi)
        axial_xi = ring * (s_rz * z_eta - (s_zz + mean) * r_eta)
        axial_eta = ring * ((s_zz + mean) * r_xi - s_rz * z_xi)
        block.force_r[0, k] += hoop
        block.force_r[1, k] += radial_xi + hoop * xi
        block.force_r[2, k] += radial_eta + hoop * eta
        block.force_r[3, k] += radial_xi * eta + radial_eta * xi + hoop * xi * eta
        block.force_z[1, k] += axial_xi
        block.force_z[2, k] += axial_eta
        block.force_z[3, k] += axial_xi * eta + axial_eta * xi


@kernel(fastmath=True)
def _integrate(block: Blocks) -> None:
    # Written out so that every field offset is a constant, which the vectoriser needs.
    _integrate_point(block, 0, -GAUSS, -GAUSS)
    _integrate_point(block, 1, GAUSS, -GAUSS)
    _integrate_point(block, 2, GAUSS, GAUSS)
    _integrate_point(block, 3, -GAUSS, GAUSS)


@kernel(inline="always")
def _add_to_corners(force: Array, axis: int, nodes: Array, modes: Array, k: int) -> None:
    mean, xi, eta, twist = modes[0, k], modes[1, k], modes[2, k], modes[3, k]
    force[nodes[k, 0], axis] += 0.25 * ((mean - eta) - (xi - twist))
    force[nodes[k, 1], axis] += 0.25 * ((mean - eta) + (xi - twist))
    force[nodes[k, 2], axis] += 0.25 * ((mean + eta) + (xi + twist))
    force[nodes[k, 3], axis] += 0.25 * ((mean + eta) - (xi + twist))


@kernel(fastmath=True)
def internal_forces(blocks: Blocks, count: int, position: Array, velocity: Array, force: Array) -> None:
    """Strain the first `count` elements by one step, which ends at `position`, and write the forces that resist it."""
    force[:] = 0.0
    for index in range(len(blocks)):
        block = blocks[index]
        _gather(block, position, velocity)
        _update_pressure(block)
        _integrate(block)
        for k in range(min(LANES, count - index * LANES)):
            _add_to_corners(force, 0, block.nodes, block.force_r, k)
            _add_to_corners(force, 1, block.nodes, block.force_z, k)


@kernel(inline="always")
def _flow_stress(strains: Array, stresses: Array, per_root: float, strain: float) -> float:
    last, place = len(strains) - 2, math.sqrt(strain) * per_root
    row = int(place) if 0 <= place < last else last  # also catches NaN from a broken mesh
    share = (strain - strains[row]) / (strains[row + 1] - strains[row])
    return float(stresses[row] + share * (stresses[row + 1] - stresses[row]))


@kernel(inline="always")
def _greatest_tension(block: Blocks, point: int, k: int) -> float:
    """The greatest principal stress, or 0 if none is tensile."""
    s_rr, s_zz, s_rz = block.s_rr[point, k], block.s_zz[point, k], block.s_rz[point, k]
    in_plane = (s_rr + s_zz) / 2 + math.sqrt((s_rr - s_zz) ** 2 / 4 + s_rz**2)
    return float(max(max(in_plane, -s_rr - s_zz) + block.mean_stress[k], 0.0))


@kernel
def follow_flow_curve(blocks: Blocks, strains: Array, stresses: Array, fracture_strains: Array) -> None:
    """Put each point that has yielded back on its metal's flow curve; between calls it hardens along a chord.

    The strains of the table must be evenly spaced in their square root, so that no search is needed.
    Damage is Cockcroft and Latham's integral of the greatest tension, over the flow stress, along the plastic strain.
    """
    per_root = (len(strains) - 1) / math.sqrt(strains[-1])
    for index in range(len(blocks)):
        block = blocks[index]
        for k in range(LANES):
            curve, fracture = stresses[block.metal[k]], fracture_strains[block.metal[k]]
            for point in range(4):
                strain, before = block.strain[point, k], block.strain_followed[point, k]
                if strain != before:
                    flow = _flow_stress(strains, curve, per_root, strain)
                    slope = (_flow_stress(strains, curve, per_root, strain + CHORD) - flow) / CHORD
                    block.flow[point, k], block.compliance[point, k] = flow, 1 / (3 * block.shear[k] + slope)
                    block.damage[point, k] += _greatest_tension(block, point, k) * (strain - before) / (flow * fracture)
                    block.strain_followed[point, k] = strain


@kernel
def stable_masses(blocks: Blocks, count: int, mass: Array) -> float:
    """Write the nodal masses for which a time step of 1 is just stable; return the worst element shape.

    The bound on the highest frequency is that of Flanagan and Belytschko, here taken over the Gauss points
    so that it covers the bending modes of a distorted element. Shape is the least ratio of the Jacobian at a
    Gauss point to that of a square with the same sides: 1 for a square, 0 when the element turns inside out.
    """
    worst = 1.0
    mass[:] = 0.0
    for element in range(count):
        block, k = blocks[element // LANES], element % LANES
        r, z = block.r, block.z
        gradient = 0.0
        for xi in (-GAUSS, GAUSS):
            for eta in (-GAUSS, GAUSS):
                r_xi, r_eta = r[1, k] + r[3, k] * eta, r[2, k] + r[3, k] * xi
                z_xi, z_eta = z[1, k] + z[3, k] * eta, z[2, k] + z[3, k] * xi
                sides = r_xi**2 + z_xi**2 + r_eta**2 + z_eta**2
                shape = 2 * (r_xi * z_eta - r_eta * z_xi) / sides
                worst = shape if not shape >= worst else worst
                gradient += 0.5 / shape
        hoop = block.volume[k] / (4 * r[0, k] ** 2)
        share = 0.25 * (block.bulk[k] + 4 * block.shear[k] / 3) * (2 * math.pi * r[0, k] * gradient + hoop)
        for corner in range(4):
            mass[block.nodes[k, corner]] += share
    return worst
