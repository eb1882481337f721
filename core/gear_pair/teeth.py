"""The transverse sections of the two parts of a pair: their teeth, and their bores or backs."""

import math

import numpy as np

from core.base.geometry.shapes import polar, segments_for
from core.gear_pair.inputs.gear import GearInput
from core.gear_pair.involute import Real
from core.gear_pair.meshing import Engagement
from core.gear_pair.outline import OUTLINE_TOLERANCE, Points, ToothForm, ring_form, tooth_form
from core.gear_pair.rack import arc_angles, spaced


def form_of(mesh: Engagement, side: int, tolerance: float = OUTLINE_TOLERANCE) -> ToothForm:
    """The finished tooth of a gear or a ring."""
    cut, tip, chamfer = mesh.cuts[side], float(mesh.tip_radii[side]), mesh.chamfer(side)
    if cut.teeth < 0:
        return ring_form(cut, tip, tolerance, chamfer=chamfer)
    return tooth_form(cut, tip, tolerance=tolerance, chamfer=chamfer)


def rack_fillet(mesh: Engagement, slope: Real) -> Points:
    """A rack's fillet beside the gap at x = 0. The datum line is y = 0, and the tips point down."""
    return _on_rack(mesh, np.stack(mesh.cuts[1].rack.arc_point(slope), axis=-1))


def rack_corners(mesh: Engagement) -> Points:
    """From the fillet's end along the flank and the chamfer to the middle of the tip, or to the tooth's point."""
    cut, pair = mesh.cuts[1], mesh.pair
    rack, tip = cut.rack, cut.setting - pair.drawn(mesh.tip_radii[1])
    corner, middle = tip + pair.chamfers[1], np.pi * rack.module / 2
    edge = rack.flank_x(corner) + pair.chamfers[1] * math.tan(pair.chamfer_angle)
    side = np.array([rack.arc_point(rack.pressure_angle), (rack.flank_x(corner), corner), (edge, tip)])
    return _on_rack(mesh, np.vstack([side[side[:, 0] < middle], (middle, np.interp(middle, *side.T))]))


def _on_rack(mesh: Engagement, cutter_points: Points) -> Points:
    cut = mesh.cuts[1]
    return (cutter_points - (0, cut.setting)) / (math.cos(cut.helix_angle), 1)


def rack_half_tooth(mesh: Engagement, tolerance: float = OUTLINE_TOLERANCE) -> Points:
    """From the middle of a gap to the middle of the tip."""
    cut = mesh.cuts[1]
    stretched = float(cut.rack.tip_radius / math.cos(cut.helix_angle))
    fillet = rack_fillet(mesh, arc_angles(np.pi / 2, float(cut.rack.pressure_angle), stretched, 0.8 * tolerance))
    return spaced(np.vstack([(0, fillet[0, 1]), fillet, rack_corners(mesh)]), tolerance / 8)


def rack_outline(mesh: Engagement, teeth: int, rim: float, tolerance: float = OUTLINE_TOLERANCE) -> Points:
    """The whole rack, anticlockwise. It has a gap at x = 0, and ends in the middle of a gap on each side."""
    half = rack_half_tooth(mesh, tolerance)
    pitch = 2 * half[-1, 0]
    tooth = np.vstack([half, (half[-2:0:-1] - (pitch, 0)) * (-1, 1)])
    starts = pitch * (np.arange(teeth + 1) - teeth // 2)
    row = (tooth + starts[:-1, None, None] * (1, 0)).reshape(-1, 2)
    root = half[0, 1]
    return np.vstack([row, [(starts[-1], root), (starts[-1], root + rim), (starts[0], root + rim)]])


def bore_outline(gear: GearInput, tolerance: float = OUTLINE_TOLERANCE) -> Points | None:
    """Anticlockwise, with the keyway on +y. None without a bore."""
    if not gear.bore_mm:
        return None
    radius = gear.bore_mm / 2
    if not gear.keyway_width_mm or not gear.keyway_depth_mm:
        return polar(radius, np.linspace(0, 2 * np.pi, segments_for(radius, tolerance), endpoint=False))
    half, top = gear.keyway_width_mm / 2, radius + gear.keyway_depth_mm
    opening = math.asin(half / radius)
    angles = np.linspace(opening, 2 * np.pi - opening, segments_for(radius, tolerance) + 1)
    return np.vstack([polar(radius, np.pi / 2 + angles), [(half, top), (-half, top)]])
