"""The real edge, the flank that it cuts, what regrinding does to both, and the strength of the root."""

import math

import numpy as np

from core.base.results.plots import SERIES, Curve, Guide, Layer, Map, Plot
from core.hob.edge import SECTIONS, edge_runs, section
from core.hob.findings.hobbing import Hobbing
from core.hob.findings.service import accurate_length
from core.hob.flank_map import FlankMap
from core.hob.strength import over_tip_radii, root_stress

_EDGE_POINTS = 33


def edge_plots(hobbing: Hobbing) -> list[Plot]:
    """The sections of one pitch, and how far each side of the main flank bows from its chord in them."""
    body, runs = hobbing.body, edge_runs(hobbing.body)
    points = np.vstack([run.points(_EDGE_POINTS) for run in runs]).T
    shapes, bows = list[Layer](), list[Layer]()
    for name, colour in zip(SECTIONS, SERIES, strict=False):
        across, up = section(body, name, *points)
        shapes.append(Curve(body.hand * across, up, name.capitalize(), colour, width=1.2))
        for run, style in zip(
            (run for run in runs if run.name == "flank"), ("solid", "dashed")[:: body.hand], strict=False
        ):
            flank = np.column_stack(section(body, name, *run.points(_EDGE_POINTS).T)) @ (1, 1j)
            bow = ((flank - flank[0]) / (flank[-1] - flank[0])).imag * abs(flank[-1] - flank[0])
            bows.append(Curve(flank.imag, 1000 * bow, colour=colour, style=style, width=1.2))  # type: ignore[arg-type]
    return [
        Plot(shapes, "Across the tooth, mm", "Height, mm", equal=True),
        Plot(bows, "Height, mm", "Flank's bow, µm"),
    ]


def flank_plots(hobbing: Hobbing, found: FlankMap, side: int) -> list[Plot]:
    """The map of one flank, and the least and most that is left along its profile."""
    side = side if hobbing.body.hand > 0 else 1 - side
    left, ends = 1000 * found.left[side], (float(found.rolls[0]), float(found.rolls[-1]))
    scale = math.floor(left.min() + 0.01), math.ceil(left.max() + 0.01)
    cells = Map(left, ends, (0, float(found.places[-1])), "Metal left, µm", value_range=scale)
    what = "the stock is" if hobbing.cut.stock else "allowed:"
    band = 1000 * (found.highest[side] - found.lowest[side])
    traces = [Curve(found.rolls, left.max(axis=0), "Most", "orange"), Curve(found.rolls, left.min(axis=0), "Least")]
    title = f"Deviation {band:.1f} µm; {what} {1000 * hobbing.allowed_error:.1f} µm"
    return [
        Plot([cells], "Roll length, mm", "Along the axis, mm", title=title, x_range=ends),
        Plot(traces, "Roll length, mm", "Metal left, µm", x_range=ends),
    ]


def regrinding_plots(hobbing: Hobbing, hobbings: list[Hobbing]) -> list[Plot]:
    """Diameter, swivel and errors against the number of regrinds."""
    life, body = hobbing.life, hobbing.body
    count, own = life.lengths / life.regrind, [each for each in hobbings if each.life is life]
    last = [Guide(x=life.regrinds(accurate_length(own)), label="Last regrind", colour="green")]
    swivels = [math.degrees(body.swivel(hobbing.cut.helix_angle, angle)) for angle in life.lead_angle(life.lengths)]
    errors: list[Layer] = [
        Curve(count, 1000 * hobbing.flank_errors, "With marks and flats", "orange"),
        Curve(count, 1000 * hobbing.departures, "Off the worm"),
        Guide(y=1000 * hobbing.allowed_error, label="Stock" if hobbing.cut.stock else "Allowed", colour="red"),
    ]
    return [
        Plot([Curve(count, life.outside_diameter(life.lengths))], "Regrinds", "Outside Ø, mm"),
        Plot([Curve(count, swivels)], "Regrinds", "Swivel, °"),
        Plot([*errors, *last], "Regrinds", "Error, µm"),
    ]


def strength_plots(hobbing: Hobbing) -> list[Plot]:
    """What another tip radius would do to the root stress, and to the form diameter that limits it."""
    cut, tip = hobbing.cut, hobbing.tip.form_radius
    (radii, factors), forms = over_tip_radii(cut, tip)
    own, active = Guide(x=cut.rack.tip_radius, label="This hob", colour="ink"), 2 * hobbing.gear.demand.active_radius
    now = float(root_stress(cut, tip).factor)
    title = (
        ""
        if math.isnan(now)
        else f"From {np.nanmax(factors) / now - 1:+z.0%} to {np.nanmin(factors) / now - 1:+z.0%} of this hob's stress"
    )
    limit = Guide(y=active, label="Active diameter", colour="green")
    return [
        Plot([Curve(radii, factors), own], "Hob's tip radius, mm", "Y_F Y_S", title=title),
        Plot([Curve(radii, forms, colour="red"), own, limit], "Hob's tip radius, mm", "Form diameter, mm"),
    ]
