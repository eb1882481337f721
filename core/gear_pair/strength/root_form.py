"""The critical section of a generated root, and its factors Y_F and Y_S (ISO 6336-3, method B).

The section lies where the fillet's tangent makes 30° with the tooth, or 60° in a ring, on the virtual spur gear.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.gear_pair.generation import Cut
from core.gear_pair.involute import Real, boundary, involute, radius_at, roll_length
from core.gear_pair.rack import Rack
from core.gear_pair.shaping import ShapedCut

#: Y_S holds for q_s within this range, and that of a grinding notch for sqrt(t_g / ρ_g) below the second.
NOTCH_PARAMETERS, SHARPEST_NOTCH = (1.0, 8.0), 2.0
#: The edge of the grinding wheel in modules, where none is given. Mechdesk's own assumption.
USUAL_NOTCH_RADIUS = 0.2
_NEWTON_STEPS = 6


class Section(NamedTuple):
    """In modules."""

    chord: Real
    height: Real  # above the virtual gear's centre
    fillet_radius: Real
    on_fillet: Real  # whether the cutter's tip arc really cuts this point


@dataclass(frozen=True)
class RootFactors:
    """The root stress goes as `form_factor` times `stress_correction`. Lengths in mm."""

    form_factor: Real  # Y_F, without the f_ε of 2019
    stress_correction: Real  # Y_S, with any grinding notch
    chord: Real  # s_Fn
    fillet_radius: Real  # ρ_F
    lever: Real  # h_Fe
    notch_parameter: Real  # q_s
    notch_depth: Real  # t_g
    in_range: Real


def virtual_scale(cut: Cut) -> Real:
    """z_n / z = 1 / (cos²β_b cos β)."""
    return 1 / (np.cos(cut.base_helix_angle) ** 2 * np.cos(cut.helix_angle))


def root_factors(
    cut: Cut, tip_radius: Real, *, contact_ratio: Real = 1.0, notch_radius: Real = None, edition: int = 2019
) -> RootFactors:
    """The factors of a gear whose flank ends at `tip_radius`. All sizes broadcast.

    The load acts at the outer point of single contact for the virtual `contact_ratio` ε_αn; for 1, at the tip.
    Stock that the protuberance does not cover is ground into a notch, by a wheel whose edge has `notch_radius`.
    """
    module, angle = cut.rack.module, cut.rack.pressure_angle
    teeth, section = cut.teeth * virtual_scale(cut), root_section(cut, edition)
    base = teeth / 2 * np.cos(angle)
    at_tip = roll_length(teeth / 2 + (tip_radius - cut.pitch_radius) / module, base)
    loaded = at_tip - np.pi * np.cos(angle) * (contact_ratio - 1)
    profile = np.arctan(loaded / base)
    half_angle = (np.pi / 2 + 2 * cut.shift * np.tan(angle)) / teeth + involute(angle) - involute(profile)
    load_angle = profile - half_angle
    crossing = (np.cos(half_angle) - np.sin(half_angle) * np.tan(load_angle)) * radius_at(loaded, base)
    lever, chord = np.maximum(crossing - section.height, 1e-6), np.maximum(section.chord, 1e-6)

    notch_parameter, slenderness = chord / (2 * np.maximum(section.fillet_radius, 1e-6)), chord / lever
    correction = (1.2 + 0.13 * slenderness) * notch_parameter ** (1 / (1.21 + 2.3 / slenderness))
    notch_depth = np.maximum(cut.stock - cut.rack.protuberance, 0.0)
    sharpness = np.sqrt(notch_depth / (USUAL_NOTCH_RADIUS * module if notch_radius is None else notch_radius))
    fitted = (notch_parameter >= NOTCH_PARAMETERS[0]) & (notch_parameter < NOTCH_PARAMETERS[1])
    return RootFactors(
        6 * lever * np.cos(load_angle) / (chord**2 * np.cos(angle)),
        correction * 1.3 / (1.3 - 0.6 * np.minimum(sharpness, SHARPEST_NOTCH)),
        chord * module,
        section.fillet_radius * module,
        lever * module,
        notch_parameter,
        notch_depth,
        fitted & section.on_fillet & (sharpness < SHARPEST_NOTCH) & (crossing > section.height),
    )


def root_section(cut: Cut, edition: int = 2019) -> Section:
    """Of the root that the cutter really leaves; only a ring rated by the edition of 2006 takes a substitute rack."""
    rack, module, scale = cut.rack, cut.rack.module, virtual_scale(cut)
    angle, addendum, radius = rack.pressure_angle, rack.addendum / module, rack.tip_radius / module
    if not isinstance(cut, ShapedCut):
        across, depth = rack.centre
        height = (cut.setting - depth) / module
        return _under_rack(cut.teeth * scale, across / module, height, radius, np.pi / 6, rack.ramp_angle)
    if cut.teeth < 0 and edition == 2006:
        radius += np.maximum(cut.cutter_shift + addendum - radius, 0) ** 1.95 / (3.156 * 1.036**cut.cutter_teeth)
        across, depth = Rack(1.0, angle, addendum, radius).centre
        return _under_rack(cut.teeth * scale, across, cut.shift - depth, radius, np.pi / 3, angle)
    unit, cutter_teeth = Rack(1.0, angle, addendum, radius), cut.cutter_teeth * scale
    virtual = ShapedCut(unit, cut.teeth * scale, cut.shift, cutter_teeth=cutter_teeth, cutter_shift=cut.cutter_shift)
    return _under_shaper(virtual, np.pi / 6 if cut.teeth > 0 else np.pi / 3)


def _under_rack(teeth: Real, across: Real, height: Real, radius: Real, tangent: float, least_slope: Real) -> Section:
    """The tip arc's centre lies `across` from the cutter tooth's middle (E), and `height` above the pitch line (G)."""
    upright = np.pi / 2 - tangent
    offset = (np.pi - 2 * across) / teeth - upright

    def excess(theta: Real) -> Real:
        return theta - 2 * height / teeth * np.tan(theta) + offset

    theta = -offset
    for _ in range(_NEWTON_STEPS):
        rate = np.maximum(1 - 2 * height / (teeth * np.cos(theta) ** 2), 0.05)
        theta = np.clip(theta - excess(theta) / rate, 0.0, 1.5)
    reach = height / np.cos(theta) - radius
    return Section(
        teeth * np.sin(upright - theta) + 2 * reach * np.cos(tangent),
        teeth / 2 * np.cos(upright - theta) + reach * np.sin(tangent),
        radius + 2 * height**2 / (np.cos(theta) * (abs(teeth) * np.cos(theta) ** 2 - 2 * height)),
        (abs(excess(theta)) < 1e-6) & (np.pi / 2 - theta >= least_slope - 1e-6),
    )


def _under_shaper(cut: ShapedCut, tangent: float) -> Section:
    def too_steep(slope: Real) -> Real:
        return slope - cut.contact(slope)[1] < np.pi / cut.teeth + tangent

    slope = boundary(too_steep, cut.cutting_angle, np.pi / 2)
    (gear, cutter), to_centre = cut.rolling_radii, cut.contact(slope)[0]
    reach = to_centre + cut.rack.tip_radius
    return Section(
        2 * (gear * np.sin(slope - tangent) - reach * np.cos(tangent)),
        gear * np.cos(slope - tangent) - reach * np.sin(tangent),
        cut.rack.tip_radius + to_centre**2 / (to_centre + cutter * gear * np.sin(slope) / (cutter + gear)),
        too_steep(cut.cutting_angle) & (cut.cutting_involute > 0),
    )
