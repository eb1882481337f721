"""Root stress, and the root's strength against breakage (ISO 6336-3, method B)."""

import numpy as np

from core.gear_pair.inputs.members import member
from core.gear_pair.involute import Real
from core.gear_pair.strength.gearing import Factors, Gearing

#: Y_β stays at its value for this helix angle, in degrees.
STEEPEST_HELIX = 30.0
#: The thinnest rims that Y_B covers: in tooth depths, and for a ring in modules.
THINNEST_RIM, THINNEST_RING = 0.5, 1.75
#: Y_DT counts only up to this class.
FINEST_DEEP_CLASS = 4


def nominal_root_stress(gearing: Gearing, side: int, force: Real, factors: Factors) -> Real:
    """σ_F0 = F_t Y_F Y_S Y_β Y_B Y_DT / (b m). A wider gear counts one module more on each side at most."""
    duty, pair, root = gearing.duty, gearing.mesh.pair, gearing.roots[side]
    ratio, overlap = gearing.virtual_contact_ratio, gearing.full_overlap
    helix = np.minimum(abs(pair.helix_angle), np.radians(STEEPEST_HELIX))
    sharing: Real = 1.0
    inclined = 1 - overlap * np.degrees(helix) / 120
    if duty.edition == "2019":
        sharing = np.sqrt((1 - overlap) * np.where(ratio < 2, 1, 0.5) + overlap / ratio)
        sharing = np.where((ratio >= 2) & (overlap == 0), 0.7, sharing)
        inclined = inclined / np.cos(helix) ** 3
    deep = duty.relief_suits_load and gearing.flank_class <= FINEST_DEEP_CLASS
    product = (
        factors.take("form_factor", root.form_factor * factors.take("load_distribution_factor", sharing), side)
        * factors.take("stress_correction_factor", root.stress_correction, side)
        * factors.take("root_helix_factor", inclined)
        * factors.take("rim_factor", _rim_factor(gearing, side), side)
        * factors.take("deep_tooth_factor", np.clip(2.366 - 0.666 * ratio, 0.7, 1.0) if deep else 1.0)
    )
    width = np.minimum(gearing.widths[side], gearing.width + 2 * pair.rack.module)
    return product * force / (width * pair.rack.module)


def root_strength(gearing: Gearing, side: int, factors: Factors) -> Real:
    """σ_FG. Before the knee, each factor moves towards its static value."""
    duty, steel = gearing.duty, gearing.duty.steels[side]
    life = steel.root_life(gearing.cycles[side])
    share = factors.note("root_endurance", life.endurance, side)
    static = steel.static_notch_sensitivity(factors.of("stress_correction_factor", side))
    notch = steel.notch_sensitivity(gearing.roots[side].notch_parameter) ** share * static ** (1 - share)
    return (
        2
        * steel.root_limit
        * factors.take("mean_stress_factor", 0.7 if duty.reversed_bending(side) else 1.0, side)
        * factors.take("root_life_factor", life.factor, side)
        * factors.take("notch_sensitivity_factor", notch, side)
        * factors.take("root_surface_factor", steel.root_roughness(member(duty.root_rz_um, side)) ** share, side)
        * factors.take("root_size_factor", steel.root_size(gearing.mesh.pair.rack.module) ** share, side)
    )


def thinnest_rim(gearing: Gearing, side: int) -> Real:
    """In mm. The method has no rating for a thinner one."""
    pair = gearing.mesh.pair
    return THINNEST_RING * pair.rack.module if side and pair.internal else THINNEST_RIM * gearing.depths[side]


def _rim_factor(gearing: Gearing, side: int) -> Real:
    rim, pair = gearing.rim(side), gearing.mesh.pair
    if rim is None:
        return 1.0
    if side and pair.internal:
        return np.maximum(1.15 * np.log(8.324 * pair.rack.module / rim), 1.0)
    depth = np.maximum(gearing.depths[side], 1e-9)
    return np.where(rim >= 1.2 * depth, 1.0, 1.6 * np.log(2.242 * depth / rim))
