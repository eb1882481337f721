"""The pictures that prove a hob: the tooth that it cuts, its root, and the rack rolling through the gap."""

import math
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from core.base.geometry.shapes import rotated
from core.base.results.plots import Area, Colour, Curve, Guide, Layer, Map, Plot, Style, Text
from core.base.results.views import Picture, Selector, Slider, View
from core.gear_pair import Cut, Real, tooth_form
from core.hob.body import contact_reach
from core.hob.findings.figures import three_margins
from core.hob.findings.hobbing import Hobbing
from core.hob.margins import Fit, Tolerances, varied
from core.hob.plan import Plan, suited
from core.hob.profile import Hob
from core.hob.tips import tip_cutters
from core.hob.tooth import outline
from core.hob.views.profile_drawing import DRAWN_TOLERANCE, profile_plot
from core.hob.views.service import edge_plots, flank_plots, regrinding_plots, strength_plots

#: Positions of the rack drawn over the whole roll.
RACK_POSITIONS = 49
#: The stock is plotted from points this close to the exact curve, in modules.
STOCK_TOLERANCE = 2e-5
#: Beyond this many gears the margins no longer fit into the cells of the chart.
MOST_LABELLED_GEARS = 24


def hob_views(plan: Plan, hobbings: list[Hobbing], fits: list[Fit], shown: int) -> list[View]:
    """The pages of the tab."""
    names = [f"{hobbing.gear.name}, z = {hobbing.cut.teeth}" for hobbing in hobbings]
    gear_choice = [Selector("gear", "Gear", names)] if len(names) > 1 else []
    hob_choice = [Selector("hob", "Hob", [hob.name for hob in plan.hobs], shown)] if len(plan.hobs) > 1 else []

    def of_gear(draw: Callable[..., Picture]) -> Callable[..., Picture]:
        return lambda gear=0, **values: draw(hobbings[gear], **values)

    swept = cache(lambda gear: hobbings[gear].flank_map())
    roll = Slider("roll", "Roll", 0, 100, 60, "%", steps=2 * (RACK_POSITIONS - 1), play_seconds=5)
    views = [
        View("tooth", "Tooth", of_gear(tooth_plot), gear_choice, caption="Transverse section."),
        View("profile", "Profile", lambda hob=0: profile_plot(plan.hobs[hob]), hob_choice),
        View(
            "root", "Root", of_gear(root_plot), gear_choice, caption="The wheel must run out below the active diameter."
        ),
        View(
            "stock",
            "Stock",
            of_gear(partial(stock_plot, tolerances=fits[0].tolerances)),
            gear_choice,
            caption="Stock is positive, undercut negative; both are normal to the ground flank.",
        ),
        View("generation", "Rolling", of_gear(generation_plot), [*gear_choice, roll], caption="Transverse section."),
        View(
            "strength",
            "Strength",
            of_gear(strength_plots),
            gear_choice,
            caption="The root stress goes as Y_F Y_S of ISO 6336-3, here with the load at the tip. "
            "It is left out where that method does not hold.",
        ),
        View(
            "edge",
            "Edge",
            of_gear(edge_plots),
            gear_choice if plan.in_use > 1 else [],
            caption="Below: how far the flank stands proud of its chord in each section; the right one is dashed.",
        ),
        View(
            "flank",
            "Flank map",
            lambda gear=0, side=0: flank_plots(hobbings[gear], swept(gear), side),
            [*gear_choice, Selector("side", "Flank", ["Left", "Right"])],
            caption="What the real edges leave on the ideal hobbed flank, from the active diameter to the tip.",
        ),
        View("regrinding", "Regrinding", of_gear(partial(regrinding_plots, hobbings=hobbings)), gear_choice),
    ]
    if len(plan.hobs) > 1:
        caption = "Each cell holds the margins of form, undercut and root in mm. A dot marks the hob chosen."
        views.append(View("family", "Gears by hobs", partial(family_plot, plan, fits), caption=caption))
    return views


def _circles(hobbing: Hobbing, first: float, last: float) -> list[Layer]:
    """The diameters that decide the verdict, as arcs between two angles from +y."""
    cut, angles = hobbing.cut, np.linspace(first, last, 120)
    circles: list[tuple[str, float, Colour, Style]] = [
        ("Active", hobbing.gear.demand.active_radius, "green", "dashed"),
        ("Form", hobbing.outcome.form_diameter / 2, "red", "dashed"),
        ("Base", cut.base_radius, "grey", "dotted"),
    ]
    if hobbing.tip.chamfer:
        circles.insert(0, ("Tip form", hobbing.tip.form_radius, "purple", "dashed"))
    return [
        Curve(radius * np.sin(angles), radius * np.cos(angles), f"{name} Ø{2 * radius:.3f}", colour, style, 1.1)
        for name, radius, colour, style in circles
        if radius > cut.root_radius - 0.3 * cut.rack.module
    ]


def _teeth(hobbing: Hobbing) -> list[Layer]:
    """Three teeth: the finished ones filled, inside the line that the hob leaves."""
    hobbed, ground = hobbing.hobbed.sector(-1, 1), hobbing.ground.sector(-1, 1)
    filled = Area([np.vstack([ground, (0, 0)])], colour="blue", opacity=0.18, edge=False)
    if not hobbing.cut.stock:
        return [filled, Curve(hobbed[:, 0], hobbed[:, 1], "Hobbed")]
    return [filled, Curve(hobbed[:, 0], hobbed[:, 1], "Hobbed", "orange"), Curve(ground[:, 0], ground[:, 1], "Ground")]


def tooth_plot(hobbing: Hobbing) -> Plot:
    """The hobbed and the ground tooth, overlaid."""
    cut, module = hobbing.cut, hobbing.cut.rack.module
    half_pitch = math.pi / cut.teeth
    width = max(cut.root_radius * math.sin(1.15 * half_pitch), 1.5 * module)
    return Plot(
        [*_teeth(hobbing), *_circles(hobbing, -3 * half_pitch, 3 * half_pitch)],
        "x, mm",
        "y, mm",
        equal=True,
        x_range=(-width, width),
        y_range=(cut.root_radius * math.cos(half_pitch) - 0.3 * module, hobbing.tip_radius + 0.3 * module),
    )


def stock_along_flank(hob: Hob, cut: Cut, tip_radius: float) -> tuple[Real, Real]:
    """Diameters, and the metal that the hob leaves there on the ground involute."""
    form = tooth_form(
        cut, tip_radius, ground=False, tolerance=STOCK_TOLERANCE * cut.rack.module, **tip_cutters(hob, cut)
    )
    radii, half_gaps = form.radii, form.half_gaps
    last = int(np.argmax(radii >= radii[-1] * (1 - 1e-12)))
    on_flank = (radii >= cut.base_radius) & (np.arange(len(radii)) <= last)
    return 2 * radii[on_flank], cut.normal_distance(cut.flank().half_gap(radii) - half_gaps)[on_flank]


def root_plot(hobbing: Hobbing) -> Plot:
    """The root enlarged, with the involute that the wheel follows into the undercut."""
    cut, module, form_radius = hobbing.cut, hobbing.cut.rack.module, hobbing.outcome.form_diameter / 2
    half_pitch = math.pi / cut.teeth
    top = min(max(hobbing.gear.demand.active_radius, form_radius) + 0.25 * module, hobbing.tip_radius)
    root = hobbing.hobbed.half[hobbing.hobbed.radii <= top + 1e-9]
    low, high = root.min(axis=0) - module * np.array([0.35, 0.08]), root.max(axis=0) + module * np.array([0.15, 0])
    layers = [*_teeth(hobbing), *_circles(hobbing, -half_pitch, 3 * half_pitch)]
    if cut.stock:
        radii = np.linspace(max(cut.base_radius, cut.root_radius), form_radius, 60)
        angles = half_pitch - cut.flank().half_gap(radii)
        layers.append(
            Curve(radii * np.sin(angles), radii * np.cos(angles), "Involute, continued", "blue", "dotted", 1.1)
        )
    heights = (low[1], max(high[1], top * math.cos(half_pitch / 2)))
    return Plot(layers, "x, mm", "y, mm", equal=True, x_range=(low[0], high[0]), y_range=heights)


def stock_plot(hobbing: Hobbing, tolerances: Tolerances) -> Plot:
    """The stock and undercut along the flank, also at every end of the tolerances."""
    cut, demand, module, got = hobbing.cut, hobbing.gear.demand, hobbing.cut.rack.module, hobbing.outcome
    hob = hobbing.body.hob
    layers: list[Layer] = [Guide(y=0, colour="blue", style="solid", label="Ground flank")]
    if any(tolerances):
        cuts = [varied(cut.rack, demand, *corner) for corner in tolerances.corners()]
        curves = [np.column_stack([stock_along_flank(hob, each, hobbing.tip_radius), [np.nan] * 2]) for each in cuts]
        diameters, stock = np.hstack(curves)
        layers.append(Curve(diameters, stock, "Tolerance ends", "grey", width=0.8))
    layers += [
        Curve(*stock_along_flank(hob, cut, hobbing.tip_radius), "Hobbed", "orange", width=2.0),
        Guide(x=got.form_diameter, label="Form", colour="red"),
        Guide(x=2 * demand.active_radius, label="Active", colour="green"),
    ]
    span = max(demand.stock + tolerances.stock, abs(got.undercut_range[1]), 0.01 * module)
    diameters = (2 * max(cut.root_radius, cut.base_radius), 2 * hobbing.tip_radius)
    return Plot(layers, "Diameter, mm", "Stock, mm", x_range=diameters, y_range=(-1.3 * span, 1.7 * span))


def generation_plot(hobbing: Hobbing, roll: float) -> Plot:
    """The gear held still with a gap on +y, and the rack's positions up to `roll` per cent of its pass."""
    cut, hob, module = hobbing.cut, hobbing.body.hob, hobbing.cut.rack.module
    radius, tip, stretch = float(cut.pitch_radius), hobbing.tip_radius, 1 / math.cos(cut.helix_angle)
    travel = contact_reach(cut, tip) + math.pi * module * stretch / 2
    count = 2 * math.ceil(travel / (math.pi * module * stretch)) + 3

    def placed(profile: Real, shift: float) -> Real:
        points = np.column_stack([profile[:, 0] * stretch + shift, radius + cut.setting - profile[:, 1]])
        return rotated(points, shift / radius)

    now, tooth = travel * (roll / 50 - 1), outline(hob, DRAWN_TOLERANCE)[1:-1]
    earlier = [shift for shift in np.linspace(-travel, travel, RACK_POSITIONS) if shift <= now + 1e-9]
    traces = np.vstack([np.vstack([placed(tooth, shift), (np.nan, np.nan)]) for shift in earlier])
    edge = outline(hob, DRAWN_TOLERANCE, count)
    back = -hob.dedendum - 4 * module
    rack = placed(np.vstack([edge, [(edge[-1, 0], back), (edge[0, 0], back)]]), now)
    teeth = rotated(hobbing.hobbed.sector(-2, 1), math.pi / cut.teeth)
    width = 2.4 * module * stretch
    layers: list[Layer] = [
        Area([np.vstack([teeth, (0, 0)])], "Hobbed gear", "orange", 0.25),
        Curve(traces[:, 0], traces[:, 1], "Earlier positions", "grey", width=0.6),
        Area([rack], "Hob's rack", "blue", 0.3),
    ]
    heights = (cut.root_radius - 0.5 * module, tip + 0.8 * module)
    return Plot(layers, "x, mm", "y, mm", equal=True, x_range=(-width, width), y_range=heights)


def family_plot(plan: Plan, fits: list[Fit]) -> Plot:
    """Which hob suits which gear."""
    suits = np.column_stack([suited(hob, fit) for hob, fit in zip(plan.hobs, fits, strict=True)])
    gears, hobs = suits.shape
    categories: list[tuple[str, Colour]] = [("Does not suit", "grey"), ("Suits", "sky")]
    layers: list[Layer] = [Map(suits.astype(float), (0.5, hobs + 0.5), (0.5, gears + 0.5), categories=categories)]
    for column, (hob, fit) in enumerate(zip(plan.hobs, fits, strict=True), 1):
        layers.append(Text((column, gears + 0.5), hob.name, anchor=(0.5, 0)))
        if gears <= MOST_LABELLED_GEARS and hobs <= 4:
            texts = (" / ".join(f"{margin:z.2f}" for margin in row) for row in three_margins(fit))
            layers += [Text((column + 0.04, row), text) for row, text in enumerate(texts, 1)]
    layers.append(Curve(np.array(plan.hob_of_gear) + 0.56, np.arange(1, gears + 1), "Chosen", "ink", "points"))
    return Plot(layers, "Hob number", "Gear number", x_range=(0.5, hobs + 0.5), y_range=(0.5, 1.08 * gears + 0.5))
