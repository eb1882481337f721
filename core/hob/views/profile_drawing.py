"""The hob's tooth, dimensioned: on the screen, as the sketch of the symbols, and as DXF. The tip points up."""

import math
from functools import cache

import numpy as np

from core.base.formats.drawing import Drawing
from core.base.inputs.numbers import with_unit
from core.base.results.plots import Area, Curve, Dimension, Layer, Plot, Point, Text
from core.gear_pair import Rack
from core.hob import tooth
from core.hob.body import HobBody
from core.hob.findings.figures import body_figures, profile_figures
from core.hob.profile import Hob, Ramp

#: The drawn profile stays this close to the exact one, in mm.
DRAWN_TOLERANCE = 5e-4


def _point(x: float, y: float) -> Point:
    return float(x), float(y)


def _protuberance_points(rack: Rack) -> tuple[Point, Point]:
    """The arc's proudest point, and its foot on the extended flank."""
    angle = rack.pressure_angle
    x, y = rack.arc_point(angle)
    return _point(x, y), _point(x - rack.protuberance * math.cos(angle), y - rack.protuberance * math.sin(angle))


def profile_plot(hob: Hob, values: bool = True) -> Plot:
    """One tooth with its dimensions; without `values`, only with their symbols."""
    rack, module, top = hob.rack, hob.rack.module, hob.rack.addendum
    half, kink, angle = math.pi * module / 4, float(rack.kink_y), rack.pressure_angle
    outline = tooth.outline(hob, DRAWN_TOLERANCE)
    base = -hob.dedendum - 0.2 * module

    def named(symbol: str, value: float, unit: str = "") -> str:
        return f"{symbol} = {round(float(value), 3):g}{unit}" if values else symbol

    def leader(start: Point, end: Point, text: str) -> list[Layer]:
        line = Curve([start[0], end[0]], [start[1], end[1]], colour="ink", width=0.8)
        return [line, Text(end, text, anchor=(float(end[0] < start[0]), 0.5))]

    on_arc = rack.arc_point(math.radians(60))
    layers: list[Layer] = [
        Area([np.vstack([outline, [(2 * half, base), (-2 * half, base)]])], colour="blue", opacity=0.18, edge=False),
        Curve(outline[:, 0], outline[:, 1], "Profile" * values, width=2.0),
        Curve([-2.2 * half, 2.2 * half], [0, 0], "Datum line" * values, "grey", "centre", 0.9),
        Dimension((-half, 0), (half, 0), named("S", 2 * half), -0.3 * module),
        Dimension((-2 * half, 0), (-2 * half, top), named("h_a", top), 0.15 * module),
        Dimension((-2 * half, -hob.dedendum), (-2 * half, 0), named("h_f", hob.dedendum), 0.15 * module),
        Curve([-2 * half, 1.75 * half], [top, top], colour="grey", width=0.6),
        *leader(_point(-on_arc[0], on_arc[1]), (-0.75 * module, top + 0.25 * module), named("ρ", rack.tip_radius)),
        *leader(
            _point(rack.flank_x(-0.5 * module), -0.5 * module),
            (2 * half, -0.35 * module),
            named("α", math.degrees(angle), "°"),
        ),
    ]
    if rack.protuberance:
        proud, _ = _protuberance_points(rack)
        on_ramp = _point(*np.mean([rack.arc_point(rack.ramp_angle), (rack.flank_x(kink), kink)], axis=0))
        extended = np.array([kink, top])
        layers += [
            Curve(rack.flank_x(extended), extended, "Flank, extended" * values, "orange", "dashed", 1.2),
            Curve([rack.flank_x(kink), 1.75 * half], [kink, kink], colour="grey", width=0.6),
            Dimension((1.75 * half, kink), (1.75 * half, top), named("h_p", top - kink), -0.1 * module),
            *leader(proud, (0.75 * module, top + 0.25 * module), named("n", rack.protuberance)),
            *leader(
                on_ramp,
                (1.1 * module, min(kink - 0.3 * module, 0.5 * module)),
                named("α_p", math.degrees(rack.ramp_angle), "°"),
            ),
        ]
    if hob.chamfer:
        (x, y), middle = tooth.straights(hob)[-1].top, tooth.straights(hob)[-1].at(0.5)
        layers += [
            Dimension((-x, y), (-x, 0), named("h_F", -y), (half - x) - 0.2 * module),
            *leader(_point(*middle[:2]), (2.15 * half, -0.7 * module), named("α_K", math.degrees(middle[2]), "°")),
        ]
    if hob.root_radius:
        on_round = _point(*tooth.root_round(hob).at(0.5)[:2])
        layers += leader(on_round, (2.15 * half, -hob.dedendum - 0.12 * module), named("ρ_f", hob.root_radius))
    reach = (2.7 if values else 2.3) * module
    return Plot(
        layers,
        "Across the tooth, mm",
        "Height above the datum line, mm",
        title=f"{hob.name}, normal section" * values,
        equal=True,
        x_range=(-reach, reach),
        y_range=(base, top + 0.5 * module),
    )


@cache
def sketch() -> Plot:
    """A tooth whose protuberance is exaggerated, so that every symbol can be seen."""
    rack = Rack(1.0, math.radians(20), 1.55, 0.4, 0.14, math.radians(5))
    return profile_plot(Hob("", rack, 1.0, chamfer=Ramp(0.6, math.radians(45)), root_radius=0.12), values=False)


def profile_dxf(body: HobBody) -> bytes:
    """One pitch of the normal section at full size, in lines and arcs, with its dimensions and data table."""
    hob, rack = body.hob, body.hob.rack
    module, top, half = rack.module, rack.addendum, math.pi * rack.module / 4
    sheet = Drawing(text_height=0.07 * module)
    centre, kink = _point(*rack.centre), _point(rack.flank_x(rack.kink_y), rack.kink_y)
    ramp, flank, root = math.degrees(rack.ramp_angle), math.degrees(rack.pressure_angle), tooth.root_round(hob)

    lines = [((-centre[0], top), (centre[0], top))]
    for side in (1, -1):
        ends = [(each.top, each.bottom) for each in tooth.straights(hob)]
        ends.append((_point(*root.at(1.0)[:2]), (2 * half, -hob.dedendum)))
        lines += [((side * x1, y1), (side * x2, y2)) for (x1, y1), (x2, y2) in ends]
        for arc in (tooth.tip_round(hob), root):
            if arc.radius:
                low, high = sorted(math.degrees(slope) + 180 * (arc.radius < 0) for slope in arc.slopes)
                first, last = (low, high) if side > 0 else (180 - high, 180 - low)
                sheet.arc((side * arc.centre[0], arc.centre[1]), abs(arc.radius), first, last)
    for start, end in lines:
        if math.dist(start, end) > 1e-9:
            sheet.line(start, end)

    sheet.line((-2.3 * half, 0), (2.3 * half, 0), "CENTRE")
    sheet.line((0, -0.15 * module), (0, top + 0.2 * module), "CENTRE")
    sheet.distance((-half, 0), (half, 0), (0, -0.35 * module))
    sheet.distance((-2 * half, -hob.dedendum), (2 * half, -hob.dedendum), (0, -hob.dedendum - 0.35 * module))
    sheet.distance((-half, 0), (-centre[0], top), (-2.2 * half, 0), 90)
    sheet.distance((-2 * half, -hob.dedendum), (-centre[0], top), (-2.6 * half, 0), 90)
    sheet.line((half, 0), (half, -0.9 * hob.dedendum), "THIN")
    sheet.angle((half, 0), 0.85 * hob.dedendum, 270, 270 + flank)
    if rack.tip_radius:
        sheet.radius((-centre[0], centre[1]), rack.tip_radius, 125)
    if rack.protuberance:
        proud, foot = _protuberance_points(rack)
        along = (-0.75 * module * math.sin(rack.pressure_angle), 0.75 * module * math.cos(rack.pressure_angle))
        sheet.line(kink, _point(rack.flank_x(top), top), "THIN")
        sheet.distance(kink, (centre[0], top), (1.7 * half, top), 90)
        sheet.distance(foot, proud, (foot[0] + along[0], foot[1] + along[1]), flank)
        reach = top - kink[1] + 0.8 * module
        for slope in (0.0, float(rack.ramp_angle)):
            sheet.line(kink, (kink[0] - reach * math.sin(slope), kink[1] + reach * math.cos(slope)), "THIN")
        sheet.angle(kink, reach, 90, 90 + ramp)

    figures = profile_figures(hob) + [figure for figure in body_figures(body) if figure.key.startswith("body.")]
    rows = [("Module", f"{module:g} mm"), ("Pressure angle", f"{flank:.4f}°")]
    rows += [(figure.label, with_unit(figure.text, figure.unit)) for figure in figures if figure.text != "–"]
    sheet.table((3 * half, top + 1.1 * module), rows)
    what = "rack of the basic worm, not the edge" if body.on_worm else "normal section of the cutting edge"
    sheet.text((-2.6 * half, -hob.dedendum - 0.7 * module), f"{hob.name}: {what}, mm, 1:1")
    return sheet.to_bytes()
