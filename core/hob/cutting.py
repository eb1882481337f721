"""Chip thickness and cutting time, for one pass at full depth."""

import math

import numpy as np

from core.gear_pair import Cut
from core.hob.body import HobBody, contact_reach

_PROBES = 65


def chip_thickness(body: HobBody, cut: Cut, tip_radius: float) -> float:
    """Hoffmeister's fit for the thickest chip, from a secondary source. It is an estimate; β is in degrees."""
    module, helix = cut.rack.module, abs(math.degrees(cut.helix_angle))
    return float(
        4.9
        * module
        * cut.teeth ** (0.00925 * helix - 0.542)
        * math.exp(-0.015 * (helix + cut.setting / module))
        * (body.outside_diameter / 2 / module) ** (-0.00825 * helix - 0.225)
        * (body.gashes / body.starts) ** -0.877
        * (body.feed / module) ** 0.511
        * ((tip_radius - cut.root_radius) / module) ** 0.319
    )


def approach(body: HobBody, cut: Cut, tip_radius: float) -> float:
    """How far ahead of its own middle the hob's outside cylinder reaches into the blank, along the gear's axis."""
    radius, swivel = body.outside_diameter / 2, abs(body.swivel(cut.helix_angle))
    sideways = np.linspace(0, math.sqrt(tip_radius**2 - cut.root_radius**2), _PROBES)
    apart = cut.root_radius + radius - np.sqrt(tip_radius**2 - sideways**2)
    return float((sideways * math.sin(swivel) + np.sqrt(np.maximum(radius**2 - apart**2, 0))).max() / math.cos(swivel))


def cutting_minutes(body: HobBody, cut: Cut, tip_radius: float, face_width: float) -> float:
    """t = z (approach + b + overrun) / (f n z_0). The overrun clears the inclined zone of contact, and one feed."""
    overrun = contact_reach(cut, tip_radius) * abs(math.tan(cut.helix_angle)) + body.feed
    turns_per_minute = 1000 * body.speed / (math.pi * body.outside_diameter)
    travel = approach(body, cut, tip_radius) + face_width + overrun
    return float(cut.teeth * travel / (body.feed * turns_per_minute * body.starts))
