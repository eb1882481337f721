"""Contact stress, and the flank's strength against pitting (ISO 6336-2, method B)."""

import numpy as np

from core.gear_pair.inputs.members import member
from core.gear_pair.involute import Real
from core.gear_pair.meshing import SIDES
from core.gear_pair.strength.gearing import Factors, Gearing

#: f_ZCa of helical flanks without modification, in the edition of 2019.
UNMODIFIED_FLANKS = 1.2


def nominal_contact_stress(gearing: Gearing, force: Real, factors: Factors) -> Real:
    """σ_H0 = Z_H Z_E Z_ε Z_β sqrt(F_t (u + 1) / (d_1 b u))."""
    mesh, cut, ratio, overlap = gearing.mesh, gearing.mesh.cuts[0], gearing.contact_ratio, gearing.full_overlap
    zone = 2 * np.cos(cut.base_helix_angle) / (np.cos(cut.transverse_angle) ** 2 * _working_tangent(gearing))
    compliance = sum((1 - steel.poisson_ratio**2) / steel.modulus for steel in gearing.duty.steels)
    product = (
        factors.take("zone_factor", np.sqrt(zone))
        * factors.take("elasticity_factor", 1 / np.sqrt(np.pi * compliance))
        * factors.take("contact_ratio_factor", np.sqrt((4 - ratio) * (1 - overlap) / 3 + overlap / ratio))
        * factors.take("contact_helix_factor", 1 / np.sqrt(np.cos(cut.helix_angle)))
    )
    return product * np.sqrt(force / gearing.width * sum(1 / (2 * each.pitch_radius) for each in mesh.cuts))


def single_contact_factor(gearing: Gearing, side: int, factors: Factors) -> Real:
    """Z_B or Z_D: from the pitch point to this gear's inner point of single contact."""
    mesh, duty = gearing.mesh, gearing.duty
    helical = factors.take("flank_modification_factor", UNMODIFIED_FLANKS if duty.edition == "2019" else 1.0)
    own = mesh.active_end(side) - mesh.base_pitch
    tangents = own * (mesh.line_of_action - own) / (mesh.cuts[0].base_radius * mesh.cuts[1].base_radius)
    spur = np.maximum(_working_tangent(gearing) / np.sqrt(np.maximum(tangents, 1e-9)), 1.0)
    value = 1.0 if side and mesh.pair.internal else spur + gearing.full_overlap * (np.sqrt(helical) - spur)
    return factors.take("single_contact_factor", value, side)


def contact_strength(gearing: Gearing, side: int, factors: Factors) -> Real:
    """σ_HG. Before the knee, the factors of the oil film fade to 1 at the static point."""
    duty, steel = gearing.duty, gearing.duty.steels[side]
    softest = min(each.contact_limit for each in duty.steels)
    constant = 0.83 if softest < 850 else 0.91 if softest > 1200 else softest / 4375 + 0.6357
    roughness = sum(member(duty.flank_rz_um, i) for i in SIDES) / 2 * np.cbrt(10 / _relative_radius(gearing))
    film = {
        "lubricant_factor": constant + 4 * (1 - constant) / (1.2 + 134 / duty.viscosity_40_mm2_s) ** 2,
        "speed_factor": constant + 0.02 + 2 * (0.98 - constant) / np.sqrt(0.8 + 32 / gearing.speed),
        "roughness_factor": (3 / roughness) ** min(max(0.32 - 0.0002 * softest, 0.08), 0.15),
        "work_hardening_factor": _work_hardening(gearing, side),
    }
    life = steel.contact_life(gearing.cycles[side], duty.pitting_allowed)
    factors.note("contact_endurance", life.endurance, side)
    strength = steel.contact_limit * factors.take("contact_life_factor", life.factor, side)
    for key, value in film.items():
        strength = strength * factors.take(key, value**life.endurance, side)
    return strength * factors.take("contact_size_factor", 1.0, side)


def _working_tangent(gearing: Gearing) -> Real:
    return np.maximum(np.tan(gearing.mesh.working_angle), 1e-6)


def _relative_radius(gearing: Gearing) -> Real:
    """ρ_red at the pitch point."""
    return _working_tangent(gearing) / sum(1 / cut.base_radius for cut in gearing.mesh.cuts)


def _work_hardening(gearing: Gearing, side: int) -> Real:
    """Z_W of a wheel that is not surface hardened."""
    duty, teeth = gearing.duty, gearing.mesh.pair.teeth
    wheel, pinion = duty.steels[side], duty.steels[1 - side]
    if side == gearing.smaller or wheel.surface_hardened:
        return 1.0
    if not pinion.surface_hardened:
        harder = pinion.hardness / wheel.hardness
        slope = 0.0 if harder < 1.2 else 0.00698 if harder > 1.7 else 0.00898 * harder - 0.00829
        return 1 + slope * (np.minimum(abs(teeth[side] / teeth[1 - side]), 20) - 1)
    hard, soft = member(duty.flank_rz_um, 1 - side), member(duty.flank_rz_um, side)
    film = _relative_radius(gearing) / 10 * duty.viscosity_40_mm2_s * gearing.speed / 1500
    equivalent = np.clip(hard * (hard / soft) ** 0.66 / film**0.33, 3, 16)
    return np.maximum((1.2 - (min(max(wheel.hardness, 130), 470) - 130) / 1700) * (3 / equivalent) ** 0.15, 1.0)
