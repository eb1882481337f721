"""The figures of a hob, and the table of gears by hobs."""

import math

import numpy as np

from core.base.results.result import Check, Figure, Table
from core.gear_pair import Real, full_tip_radius, length
from core.hob.body import ADVISED_LEAD_ANGLE, HobBody
from core.hob.demands import Workpiece
from core.hob.margins import Fit
from core.hob.plan import Plan, suited
from core.hob.profile import Hob

MARGIN_NAMES = ("form", "undercut", "root")


def _angle(key: str, label: str, value: float | None, symbol: str = "") -> Figure:
    return Figure(f"{key}_deg", label, None if value is None else math.degrees(value), "°", symbol=symbol, decimals=4)


def profile_figures(hob: Hob) -> list[Figure]:
    """The tooth in its normal section."""
    rack, plain = hob.rack, hob.rack.protuberance == 0
    full = full_tip_radius(rack.module, rack.pressure_angle, rack.addendum, rack.protuberance)
    return [
        length("addendum", "Addendum", rack.addendum, "h_a", f"{hob.name}: tooth"),
        length("tip_radius", "Tip radius", rack.tip_radius, "ρ"),
        length("protuberance", "Protuberance", rack.protuberance, "n"),
        length("protuberance_height", "Protuberance height", None if plain else rack.protuberance_height, "h_p"),
        _angle("protuberance_angle", "Protuberance angle", None if plain else rack.ramp_angle, "α_p"),
        length("full_tip_radius", "Full tip radius", full),
        length("tip_flat", "Flat on the tip", 2 * rack.centre[0]),
        length("tooth_thickness", "Tooth thickness", math.pi * rack.module / 2, "S"),
        length("dedendum", "Dedendum", hob.dedendum, "h_f"),
    ]


def body_figures(body: HobBody) -> list[Figure]:
    """The tool, with every default that was filled in."""
    rack = body.hob.rack
    ramp_relief = body.side_relief(rack.ramp_angle) if rack.protuberance else None
    return [
        length("body.outside_diameter", "Outside diameter", body.outside_diameter, "d_a0", f"{body.hob.name}: body"),
        length("body.pitch_diameter", "Pitch diameter", body.pitch_diameter, "d_0"),
        length("body.root_diameter", "Root diameter", body.root_diameter),
        length("body.length", "Toothed length", body.length, "L"),
        Figure("body.starts", "Starts", body.starts, symbol="z_0"),
        Figure("body.hand", "Hand", "right" if body.hand > 0 else "left"),
        _angle("body.lead_angle", "Lead angle", body.lead_angle, "γ"),
        Figure("body.axial_pitch_mm", "Axial pitch", body.axial_pitch, "mm", decimals=4),
        Figure("body.gashes", "Gashes", body.gashes, symbol="i"),
        Figure("body.gash_lead_mm", "Gash lead", body.gash_lead, "mm", decimals=1),
        length("body.gash_depth", "Gash depth", (body.outside_diameter - body.gash_diameter) / 2),
        length("body.cam_rise", "Cam rise", body.cam_rise, "K"),
        _angle("body.tip_relief", "Tip relief", body.tip_relief),
        _angle("body.side_relief", "Side relief, flank", body.side_relief(rack.pressure_angle)),
        _angle("body.ramp_relief", "Side relief, ramp", ramp_relief),
        length("body.bore", "Bore", body.bore),
        length("body.keyway_width", "Keyway width", body.keyway_width),
        length("body.keyway_depth", "Keyway depth", body.keyway_depth),
        length("body.hub_diameter", "Hub diameter", body.hub_diameter),
        length("body.hub_length", "Hub length", body.hub_length),
        length("feed", "Axial feed", body.feed, "f", "Cutting"),
        Figure("feed_marks_um", "Feed marks", 1000 * body.feed_marks, "µm", decimals=2),
        Figure("worm_departure_um", "Off the involute worm", 1000 * body.worm_departure, "µm", decimals=2),
    ]


def tool_checks(bodies: list[HobBody], least_ramp: float) -> list[Check]:
    """The worst ramp and lead angles among the hobs in use. The lead angle shows only when it is too steep."""
    checks = []
    if ramps := [float(body.hob.rack.ramp_angle) for body in bodies if body.hob.rack.protuberance]:
        angle, least = (round(math.degrees(value), 6) for value in (min(ramps), least_ramp))
        advice = "The ramp has little side relief and will rub. Increase the protuberance height."
        checks.append(Check.at_least("protuberance_angle", "Protuberance angle", angle, least, "°", advice, "warn"))
    lead, most = math.degrees(max(body.lead_angle for body in bodies)), round(math.degrees(ADVISED_LEAD_ANGLE), 6)
    if lead > most:
        advice = "A straight normal section no longer cuts a true involute. Use fewer starts or a larger diameter."
        checks.append(Check.at_most("lead_angle", "Lead angle", lead, most, "°", advice, "warn"))
    return checks


def three_margins(fit: Fit) -> Real:
    """For each gear, the margins named in `MARGIN_NAMES`. A notch counts as missing undercut."""
    margins = fit.margins
    undercut = np.minimum(margins["undercut_min"], margins["undercut_max"])
    undercut = np.where(margins["notch"] < 0, np.minimum(undercut, margins["notch"]), undercut)
    return np.column_stack([margins["form"], undercut, np.minimum(margins["root_min"], margins["root_max"])])


def family_tables(plan: Plan, gears: list[Workpiece], fits: list[Fit]) -> list[Table]:
    """Every hob's sizes, and every hob against every gear."""
    hobs = [
        [
            Figure("name", "Hob", hob.name),
            Figure("existing", "In stock", hob.existing),
            Figure("gears_cut", "Gears cut", plan.hob_of_gear.count(index)),
            *(figure for figure in profile_figures(hob) if figure.symbol not in ("", "S")),
        ]
        for index, hob in enumerate(plan.hobs)
    ]
    rows = [[Figure("name", "Gear", gear.name)] for gear in gears]
    for number, (hob, fit) in enumerate(zip(plan.hobs, fits, strict=True), 1):
        for row, margins, suits in zip(rows, three_margins(fit), suited(hob, fit), strict=True):
            broken = [name for name, margin in zip(MARGIN_NAMES, margins, strict=True) if margin < 0] or ["topping"]
            row += [
                Figure(f"hob_{number}.verdict", hob.name, "suits" if suits else f"no: {', '.join(broken)}"),
                Figure(f"hob_{number}.margins_mm", " / ".join(MARGIN_NAMES), margins, "mm", decimals=3, joiner=" / "),
            ]
    return [Table("hobs", "Hobs", hobs), Table("margins", "Margins", rows)]
