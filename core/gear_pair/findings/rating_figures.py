"""The figures of the load rating. Every factor stands under the key of the input that overrides it."""

import math

from core.base.inputs.fields import fields_of
from core.base.results.result import Figure, Table
from core.gear_pair.inputs.factors import FactorInput
from core.gear_pair.involute import Real
from core.gear_pair.meshing import SIDES
from core.gear_pair.strength.rating import Rating, torque_capacity


def _stress(key: str, label: str, value: Real, symbol: str) -> Figure:
    return Figure(f"{key}_mpa", label, value, "MPa", symbol=symbol, decimals=1)


def _factors(rating: Rating, side: int | None) -> list[Figure]:
    """Those of one gear, or of the pair."""
    path = "rating." if side is None else ""
    return [
        Figure(
            path + key,
            field.label + ("" if getattr(rating.gearing.duty, key) is None else " (given)"),
            rating.factors.of(key, side),
            field.unit,
            symbol=field.symbol,
            decimals=None if key == "reduced_mass_kg_mm" else 3,
            group=field.group if side is None else "",
        )
        for key, field in fields_of(FactorInput).items()
        if (key, side) in rating.factors.values
    ]


def rating_figures(rating: Rating) -> list[Figure]:
    """What belongs to the pair as a whole. Nothing that rests on a root without a rating has a value."""
    gearing, duty = rating.gearing, rating.gearing.duty
    rated = all(map(rating.rim_is_covered, SIDES))
    capacity = torque_capacity(gearing) if rated else None
    per_torque, angle = duty.speed_rpm * math.pi / 30000, gearing.mesh.working_angle
    base_force = rating.force / math.cos(gearing.mesh.cuts[0].transverse_angle)
    flank, root = (min(map(safety, SIDES)) for safety in (rating.contact_safety, rating.root_safety))
    return [
        Figure("rating.standard", "Method", f"ISO 6336:{duty.edition}, B", group="Load rating"),
        Figure("rating.contact_safety", "Safety against pitting", flank, symbol="S_H", decimals=2),
        Figure("rating.root_safety", "Safety against breakage", root if rated else None, symbol="S_F", decimals=2),
        Figure("rating.torque_capacity_nm", "Torque it can carry", capacity and float(f"{capacity:.4g}"), "N·m"),
        Figure(
            "rating.power_capacity_kw", "Power it can carry", capacity and float(f"{capacity * per_torque:.4g}"), "kW"
        ),
        Figure("rating.torque_nm", "Torque", duty.torque, "N·m", symbol="T_1"),
        Figure("rating.power_kw", "Power", duty.torque * per_torque, "kW", symbol="P"),
        Figure("rating.tangential_force_n", "Tangential force", rating.force, "N", symbol="F_t"),
        Figure("rating.radial_force_n", "Radial force", base_force * math.sin(angle), "N", symbol="F_r"),
        Figure(
            "rating.axial_force_n",
            "Axial force",
            rating.force * abs(math.tan(gearing.mesh.pair.helix_angle)),
            "N",
            symbol="F_a",
        ),
        Figure("rating.speed_m_s", "Pitch line speed", gearing.speed, "m/s", symbol="v", decimals=2),
        Figure("rating.line_load_n_mm", "Load per width", rating.factors.of("line_load_n_mm"), "N/mm", decimals=1),
        Figure(
            "rating.resonance_ratio",
            "Speed over resonance",
            rating.factors.of("resonance_ratio"),
            symbol="N",
            decimals=3,
        ),
        _stress("rating.nominal_contact_stress", "Nominal contact stress", rating.nominal_contact_stress, "σ_H0"),
        Figure("rating.application_factor", "Application", duty.application_factor, symbol="K_A", group="Load factors"),
        Figure("rating.load_sharing_factor", "Load sharing", duty.load_sharing_factor, symbol="K_γ"),
        *_factors(rating, None),
    ]


def rating_table(rating: Rating) -> Table:
    """A row for each gear."""
    return Table("rating.gears", "Rating", [_gear_row(rating, side) for side in SIDES])


def _gear_row(rating: Rating, side: int) -> list[Figure]:
    gearing, rated = rating.gearing, rating.rim_is_covered(side)
    steel, root = gearing.duty.steels[side], gearing.roots[side]

    def size(key: str, label: str, value: Real, symbol: str) -> Figure:
        return Figure(f"{key}_mm", label, value, "mm", symbol=symbol, decimals=3)

    return [
        Figure("name", "Gear", gearing.mesh.pair.names[side]),
        Figure("contact_safety", "Safety against pitting", rating.contact_safety(side), symbol="S_H", decimals=3),
        Figure(
            "root_safety",
            "Safety against breakage",
            rating.root_safety(side) if rated else None,
            symbol="S_F",
            decimals=3,
        ),
        _stress("contact_stress", "Contact stress", rating.contact_stresses[side], "σ_H"),
        _stress("contact_strength", "Contact strength", rating.contact_strengths[side], "σ_HG"),
        _stress(
            "nominal_root_stress", "Nominal root stress", rating.nominal_root_stresses[side] if rated else None, "σ_F0"
        ),
        _stress("root_stress", "Root stress", rating.root_stresses[side] if rated else None, "σ_F"),
        _stress("root_strength", "Root strength", rating.root_strengths[side], "σ_FG"),
        _stress("contact_limit", "Contact limit", steel.contact_limit, "σ_Hlim"),
        _stress("root_limit", "Root limit", steel.root_limit, "σ_Flim"),
        Figure("cycles_million", "Load cycles, millions", gearing.cycles[side] / 1e6, symbol="N_L"),
        size("root_chord", "Root chord", root.chord, "s_Fn"),
        size("bending_arm", "Bending arm", root.lever, "h_Fe"),
        size("fillet_radius", "Fillet radius", root.fillet_radius, "ρ_F"),
        Figure("notch_parameter", "Notch parameter", root.notch_parameter, symbol="q_s", decimals=3),
        size("grinding_notch", "Grinding notch", root.notch_depth, "t_g"),
        *_factors(rating, side),
    ]
