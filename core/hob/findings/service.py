"""The hob in service: how it cuts each gear, and what regrinding does to it."""

import math

from core.base.results.result import Figure
from core.gear_pair import length
from core.hob.cutting import cutting_minutes
from core.hob.findings.hobbing import Hobbing


def micrometres(key: str, label: str, value: float) -> Figure:
    """A size in mm as a figure in µm; `key` gets its unit here."""
    return Figure(f"{key}_um", label, 1000 * value, "µm", decimals=2)


def cutting_figures(hobbing: Hobbing) -> list[Figure]:
    """The last of a gear's row."""
    body, life, cut = hobbing.body, hobbing.life, hobbing.cut
    minutes = cutting_minutes(body, cut, hobbing.tip_radius, hobbing.gear.face_width)
    swivel = math.degrees(body.swivel(cut.helix_angle, float(life.lead_angle(life.usable))))
    return [
        micrometres("flank_error", f"Flank error, {'swept' if hobbing.swept else 'summed'}", hobbing.flank_error),
        Figure("chip_thickness_mm", "Greatest chip, estimated", hobbing.chip_thickness, "mm", decimals=3),
        Figure("cutting_time_min", "Cutting time", minutes, "min", decimals=2),
        Figure("worn_swivel_angle_deg", "Swivel angle, worn out", swivel, "°", decimals=4),
        micrometres("worn_flank_error", "Flank error, worn out", float(hobbing.flank_errors[-1])),
    ]


def accurate_length(own: list[Hobbing]) -> float:
    """How much may be ground off one hob while all its gears keep within their stock or their profile error."""
    return min(each.life.length_within(each.flank_errors, each.allowed_error) for each in own)


def life_figures(own: list[Hobbing]) -> list[Figure]:
    """Of one hob, from the gears that it cuts."""
    life = own[0].life
    regrinds, by_length = life.regrinds(accurate_length(own)), life.regrinds(life.usable)
    worn = life.usable
    return [
        Figure("regrinding.regrinds", "Regrinds", regrinds, group=f"{life.body.hob.name}: regrinding"),
        Figure("regrinding.limited_by", "Limited by", "the tooth's length" if regrinds == by_length else "flank error"),
        Figure("regrinding.regrinds_by_length", "Regrinds that the length allows", by_length),
        length("regrinding.stock", "Stock per regrind", life.regrind),
        length("regrinding.usable_length", "Usable tooth length", life.usable),
        length("regrinding.outside_diameter", "Outside diameter, worn out", life.outside_diameter(worn)),
        Figure(
            "regrinding.lead_angle_deg", "Lead angle, worn out", math.degrees(life.lead_angle(worn)), "°", decimals=4
        ),
        micrometres("regrinding.worm_departure", "Off the worm, worn out", max(each.departures[-1] for each in own)),
    ]
