"""The mesh's stiffness and the load factors K (ISO 6336-1, method B; the face load by method C)."""

from typing import NamedTuple

import numpy as np

from core.gear_pair.inputs.rating import HELIX_MODIFICATIONS
from core.gear_pair.involute import Real
from core.gear_pair.meshing import SIDES
from core.gear_pair.strength.gearing import Factors, Gearing
from core.gear_pair.strength.root_form import virtual_scale

STEEL_DENSITY = 7.83e-6  # kg/mm³
#: Below this load, in N/mm, the teeth are softer and resonance begins earlier.
FULL_LINE_LOAD = 100.0
#: The main resonance ends at the first speed ratio, and the supercritical range begins at the second.
RESONANCE_END, SUPERCRITICAL = 1.15, 1.5
#: Tip relief lowers K_V only up to this class.
FINEST_RELIEVED_CLASS = 5


class LoadFactors(NamedTuple):
    """The products of all K."""

    contact: Real
    root: Real


def load_factors(gearing: Gearing, force: Real, contact_ratio_factor: Real, factors: Factors) -> LoadFactors:
    """For the nominal tangential force."""
    outer = gearing.duty.application_factor * gearing.duty.load_sharing_factor
    load = factors.note("line_load_n_mm", outer * force / gearing.width)
    single = factors.take("single_stiffness", _single_stiffness(gearing, load, factors))
    stiffness = factors.take("mesh_stiffness", single * (0.75 * gearing.contact_ratio + 0.25))
    dynamic = factors.take("dynamic_factor", _dynamic_factor(gearing, load, single, stiffness, factors))

    face = factors.take("face_load_factor", _face_load_factor(gearing, load * dynamic, stiffness, factors))
    root_face = factors.take("root_face_load_factor", _at_the_root(gearing, face))

    ratio, total = gearing.contact_ratio, gearing.contact_ratio + gearing.overlap_ratio
    uneven = _transverse_factor(gearing, load * dynamic * face, stiffness)
    most, most_at_root = total / (ratio * contact_ratio_factor**2), total / (0.25 * ratio + 0.75)
    transverse = factors.take("transverse_load_factor", np.maximum(np.minimum(uneven, most), 1.0))
    if gearing.duty.transverse_load_factor is not None:
        uneven = transverse
    root_transverse = factors.take("root_transverse_load_factor", np.maximum(np.minimum(uneven, most_at_root), 1.0))
    return LoadFactors(outer * dynamic * face * transverse, outer * dynamic * root_face * root_transverse)


def implied_by_errors(gearing: Gearing, factors: Factors, helix_errors: tuple[float, float]) -> dict[str, float]:
    """F_βx, K_Hβ and K_Fβ from these errors and the shafts' alone, with no deflection, under their input keys."""
    *_, of_errors = HELIX_MODIFICATIONS[gearing.duty.helix_modification]
    initial = of_errors * (np.hypot(*helix_errors) + gearing.shaft_misalignment)
    load = factors.of("line_load_n_mm") * factors.of("dynamic_factor")
    face = _misaligned(gearing, initial, load, factors.of("mesh_stiffness"))
    return {
        "misalignment_um": float(initial),
        "face_load_factor": float(face),
        "root_face_load_factor": float(_at_the_root(gearing, face)),
    }


def _single_stiffness(gearing: Gearing, load: Real, factors: Factors) -> Real:
    """c' of one pair of teeth, in N/(mm µm)."""
    mesh, pair, order = gearing.mesh, gearing.mesh.pair, (gearing.smaller, 1 - gearing.smaller)
    x1, x2 = (mesh.shifts[side] for side in order)
    z1, z2 = (pair.teeth[side] * virtual_scale(mesh.cuts[0]) for side in order)
    z2 = np.inf if pair.internal else z2
    first = 0.15551 / z1 - 0.00635 * x1 - 0.11654 * x1 / z1 + 0.00529 * x1**2
    second = 0.25791 / z2 - 0.00193 * x2 - 0.24188 * x2 / z2 + 0.00182 * x2**2

    module, angle = pair.rack.module, pair.rack.pressure_angle
    dedendum = sum(cut.rack.addendum - cut.stock / np.sin(angle) for cut in mesh.cuts) / (2 * module)
    rack = factors.take("basic_rack_factor", (1 + 0.5 * (1.2 - dedendum)) * (1 - 0.02 * (20 - np.degrees(angle))))
    blank = factors.take("blank_factor", sum(_blank_factor(gearing, side) for side in SIDES) / 2)
    e1, e2 = (steel.modulus for steel in gearing.duty.steels)
    material = 2 * e1 * e2 / (206000 * (e1 + e2))
    light = np.minimum(load / FULL_LINE_LOAD, 1.0) ** 0.25
    return 0.8 * blank * rack * np.cos(pair.helix_angle) * material * light / (0.04723 + first + second)


def _blank_factor(gearing: Gearing, side: int) -> Real:
    blank = gearing.blanks[side]
    if blank.web is None or blank.rim is None:
        return 1.0
    return 1 + np.log(blank.web / gearing.widths[side]) / 5 * np.exp(-blank.rim / (5 * gearing.mesh.pair.rack.module))


def _run_in(gearing: Gearing, deviation: Real, *, helix: bool = False) -> Real:
    return sum(steel.running_in(deviation, gearing.speed, helix=helix) for steel in gearing.duty.steels) / 2


def _reduced_mass(gearing: Gearing) -> Real:
    """m_red on the line of action, in kg per mm of width. A ring is taken to stand still."""
    mesh, inverse = gearing.mesh, 0.0
    for side in SIDES[:1] if mesh.pair.internal else SIDES:
        cut = mesh.pair.cut(side, mesh.shifts[side])
        mean = mesh.tip_radii[side] + cut.root_radius
        inertia = np.pi * STEEL_DENSITY * (mean**4 - (2 * gearing.inner_radius(side)) ** 4) / 32
        inverse = inverse + cut.base_radius**2 / np.maximum(inertia, 1e-30)
    return 1 / inverse


def _dynamic_factor(gearing: Gearing, load: Real, single: Real, stiffness: Real, factors: Factors) -> Real:
    duty, total = gearing.duty, gearing.contact_ratio + gearing.overlap_ratio
    mass = factors.take("reduced_mass_kg_mm", _reduced_mass(gearing))
    resonance = 30000 * np.sqrt(stiffness / mass) / (np.pi * gearing.mesh.pair.teeth[0])
    ratio = factors.note("resonance_ratio", duty.speed_rpm / resonance)
    onset = factors.note("resonance_onset", 0.5 + 0.35 * np.sqrt(np.minimum(load / FULL_LINE_LOAD, 1.0)))

    pitch_error, form_error, _ = map(np.maximum, *gearing.deviations)
    pitch, form = (single * (error - _run_in(gearing, error)) / load for error in (pitch_error, form_error))
    relief = duty.tip_relief_um or sum((steel.contact_limit / 97 - 18.45) ** 2 / 18 + 1.5 for steel in duty.steels) / 2
    impact = abs(1 - single * relief / load) if gearing.flank_class <= FINEST_RELIEVED_CLASS else 1.0

    long, above = total > 2, np.maximum(total, 2.0)
    errors = 0.32 * pitch + np.where(long, 0.57 / (above - 0.3), 0.34) * form
    below = 1 + ratio * (errors + np.where(long, 0.096 / (above - 1.56), 0.23) * impact)
    within = 1 + errors + np.where(long, (0.57 - 0.05 * above) / (above - 1.44), 0.9) * impact
    steady = 0.875 + 0.125 * np.sin(np.pi * (np.clip(total, 1.5, 2.5) - 2))
    beyond = 0.47 * pitch + np.where(long, 0.12 / (above - 1.74), 0.47) * form + steady
    share = np.clip((ratio - RESONANCE_END) / (SUPERCRITICAL - RESONANCE_END), 0, 1)
    return np.maximum(np.where(ratio <= onset, below, within + share * (beyond - within)), 1.0)


def _face_load_factor(gearing: Gearing, load: Real, stiffness: Real, factors: Factors) -> Real:
    duty, diameter = gearing.duty, 2 * gearing.mesh.cuts[gearing.smaller].pitch_radius
    bending = 0.0
    if duty.pinion_offset_mm and duty.bearing_span_mm and duty.shaft_diameter_mm:
        moment = duty.layout_constant * duty.bearing_span_mm * duty.pinion_offset_mm
        bending = moment * diameter**2 / duty.shaft_diameter_mm**4
    deflection = 0.023 * load * (abs(0.7 + bending) + 0.3) * (gearing.width / diameter) ** 2
    slopes = [each.helix_slope for each in gearing.deviations]
    _, of_deflection, of_errors = HELIX_MODIFICATIONS[duty.helix_modification]
    errors = factors.note("mesh_errors_um", np.hypot(*slopes) + gearing.shaft_misalignment)
    initial = 1.33 * of_deflection * factors.note("deflection_um", deflection) + of_errors * errors
    least = np.maximum(0.005 * load, 0.5 * np.maximum(*slopes))
    return _misaligned(gearing, factors.take("misalignment_um", np.maximum(initial, least)), load, stiffness)


def _misaligned(gearing: Gearing, initial: Real, load: Real, stiffness: Real) -> Real:
    """K_Hβ from F_βx, with c_γβ = 0.85 c_γα."""
    tilt = (initial - _run_in(gearing, initial, helix=True)) * 0.85 * stiffness / (2 * load)
    return np.where(tilt < 1, 1 + tilt, 2 * np.sqrt(tilt))


def _at_the_root(gearing: Gearing, face: Real) -> Real:
    """K_Fβ from K_Hβ."""
    stoutness = np.minimum(np.maximum(*(gearing.depths[i] / gearing.widths[i] for i in SIDES)), 1 / 3)
    return face ** (1 / (1 + stoutness + stoutness**2))


def _transverse_factor(gearing: Gearing, load: Real, stiffness: Real) -> Real:
    """Before its limits."""
    total, share = gearing.contact_ratio + gearing.overlap_ratio, 0.5 if gearing.duty.relief_suits_load else 1.0
    pitch, form, _ = (share * error for error in map(np.maximum, *gearing.deviations))
    error = stiffness * (np.maximum(pitch, form) - _run_in(gearing, pitch)) / load
    short, long = (0.9 + 0.4 * error) * total / 2, 0.9 + 0.4 * error * np.sqrt(2 - 2 / np.maximum(total, 2.0))
    return np.where(total <= 2, short, long)
