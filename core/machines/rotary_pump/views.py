"""The pump's plots, scene and sketch."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from core.base.geometry.shapes import circle, placement, rectangle, rotated
from core.base.results.plots import SERIES, Area, Curve, Dimension, Guide, Layer, Plot, Text
from core.base.results.result import Solid
from core.base.results.views import Part, Scene, Selector, Slider, View
from core.machines.rotary_pump.chambers import Delivery, chamber_area, cycle_angle, ideal_flow
from core.machines.rotary_pump.exports import outside_radius, walls
from core.machines.rotary_pump.family import Family
from core.machines.rotary_pump.findings import layout_name
from core.machines.rotary_pump.inputs import RotaryPumpInput
from core.machines.rotary_pump.layout import Layout

if TYPE_CHECKING:
    from core.machines.rotary_pump.gearing import Teeth


def section(layout: Layout, delivery: Delivery, inputs: RotaryPumpInput, turn_deg: float, title: str = "") -> Plot:
    """The cross-section, with each chamber coloured by its volume."""
    turn, m, cm3 = math.radians(turn_deg), inputs.module_mm, inputs.unit_cm3
    (rotor, stator), centres = walls(layout), layout.centres(turn)
    arcs = layout.satellite_angles(turn)[:, None] + np.linspace(0, 2 * np.pi / layout.satellites, 60)
    outer, inner = (
        layout.wall(layout.stator_lobes, 1, arcs),
        rotated(layout.wall(layout.rotor_lobes, -1, arcs - turn), turn),
    )
    chambers = np.hstack([centres[:, None], outer, np.roll(centres, -1, axis=0)[:, None], inner[:, ::-1]])
    volumes, reach = cm3 * chamber_area(layout, turn, np.arange(layout.satellites)), 1.03 * m * outside_radius(layout)
    layers: list[Layer] = [
        Area(
            m * chambers, "Chamber, cm³", values=volumes, value_range=(cm3 * delivery.smallest, cm3 * delivery.largest)
        ),
        Area([m * circle(outside_radius(layout), count=180), m * stator], "Stator", "grey"),
        Area([m * rotated(rotor, turn)], "Rotor", "sky", 0.5),
        Area([m * circle(layout.satellite_radius, centre, 48) for centre in centres], "Satellites", "orange", 1),
    ]
    return Plot(layers, "x, mm", "y, mm", title=title, equal=True, x_range=(-reach, reach), y_range=(-reach, reach))


def cycle_plots(layout: Layout, inputs: RotaryPumpInput) -> list[Plot]:
    """One chamber's volume, and the ideal flow, over a chamber's cycle."""
    turn, cm3 = np.linspace(0, cycle_angle(layout), 1441), inputs.unit_cm3
    litres = cm3 * ideal_flow(layout, turn) * 2 * np.pi * inputs.speed_rpm / 1000
    return [
        Plot(
            [Curve(np.degrees(turn), cm3 * chamber_area(layout, turn), "One chamber")], "Rotor angle, °", "Volume, cm³"
        ),
        Plot(
            [Curve(np.degrees(turn), litres, "Without leakage", "orange")],
            "Rotor angle, °",
            "Flow, l/min",
            y_range=(0, 1.1 * litres.max()),
        ),
    ]


def ratio_bars(family: Mapping[tuple[int, int], tuple[Layout, Delivery]], layout: Layout, delivery: Delivery) -> Plot:
    """The volume ratio of each layout."""
    layers: list[Layer] = []
    for extra in range(3):
        bars = [
            rectangle(m - 0.39 + 0.26 * extra, 0, m - 0.13 + 0.26 * extra, each.volume_ratio)
            for (m, n), (_, each) in family.items()
            if n - m == extra
        ]
        layers.append(Area(bars, f"N = M + {extra}" if extra else "N = M", SERIES[extra], 0.6))
    place = layout.rotor_lobes + 0.26 * (min(layout.stator_lobes - layout.rotor_lobes, 2) - 1)
    return Plot(
        [*layers, Curve([place], [delivery.volume_ratio], "This design", "ink", "points")],
        "Rotor lobes M",
        "Volume ratio ε",
    )


def teeth_plot(layout: Layout, teeth: "Teeth", inputs: RotaryPumpInput, turn_deg: float, close: int) -> Plot:
    """The outlines as cut; with `close`, the view follows the first satellite."""
    turn, m, rolling = math.radians(turn_deg), inputs.module_mm, teeth.rolling
    (rotor, stator, satellite), centres = teeth.outlines, rolling.centres(turn)
    satellites = [m * (rotated(satellite, spin) + at) for at, spin in zip(centres, rolling.spins(turn), strict=True)]
    layers = [
        Area([m * circle(outside_radius(layout), count=180), m * stator], "Stator", "grey"),
        Area([m * rotated(rotor, turn)], "Rotor", "sky", 0.5),
        Area(satellites, "Satellites", "orange", 0.6),
    ]
    (x, y), reach = (
        (m * centres[0], 1.8 * m * layout.satellite_radius) if close else ((0, 0), m * outside_radius(layout))
    )
    return Plot(layers, "x, mm", "y, mm", equal=True, x_range=(x - reach, x + reach), y_range=(y - reach, y + reach))


def gap_plots(teeth: "Teeth", inputs: RotaryPumpInput) -> list[Plot]:
    """The least gap on each flank of a satellite, over a lobe of each gear."""
    turns, microns = np.degrees(teeth.turns), 1e3 * inputs.module_mm
    nominal = microns * teeth.satellite.nominal_gap
    return [
        Plot(
            [
                Guide(y=nominal, label="Half the backlash"),
                Curve(turns, gaps[0], "One flank"),
                Curve(turns, gaps[1], "The other", "orange", "dashed"),
            ],
            "Rotor angle, °",
            "Gap, µm",
            title=f"Satellite and {name}",
            y_range=(min(0, 1.1 * gaps.min()), max(2 * nominal, 1.1 * gaps.max())),
        )
        for name, gaps in zip(("rotor", "stator"), microns * teeth.gaps, strict=True)
    ]


def assembly(
    layout: Layout, inputs: RotaryPumpInput, parts: list[Solid], turn_deg: float, teeth: "Teeth | None"
) -> Scene:
    """The solids in motion."""
    turn, (rotor, stator, satellite) = math.radians(turn_deg), (solid.mesh for solid in parts)
    centres = inputs.module_mm * (teeth.rolling if teeth else layout).centres(turn)
    spins = teeth.rolling.spins(turn) if teeth else np.zeros(len(centres))
    satellites = [
        Part(satellite, "Satellites", "orange", placement=placement((*centre, 0), spin))
        for centre, spin in zip(centres, spins, strict=True)
    ]
    return Scene([Part(rotor, "Rotor", "sky", placement=placement(angle=turn)), Part(stator, "Stator"), *satellites])


def sketch() -> Plot:
    """A 3 x 4 layout."""
    layout = Layout(3, 4, 64.8, 86.4, 5.4, 1, 0.11, 0.11, 0.11)
    rotor, stator = walls(layout)
    layers: list[Layer] = [
        Area([circle(52), stator], colour="grey"),
        Area([rotor], colour="sky"),
        Area([circle(5.4, centre) for centre in layout.centres(0)], colour="orange", opacity=0.8),
        Curve.through(circle(37.8), colour="ink", style="centre", width=0.8, closed=True),
        Dimension((0, 0), (0, 37.8), "r_0"),
        Curve(
            [-12, -60, np.nan, -37, -60, np.nan, 42, 60],
            [-12, -22, np.nan, 31, 31, np.nan, 0, 15],
            colour="ink",
            width=0.8,
        ),
        Text((-60, -22), "M, Z_1", anchor=(1, 0.5)),
        Text((-60, 31), "N, Z_2", anchor=(1, 0.5)),
        Text((60, 15), "Z_3, X_3", anchor=(0, 0.5)),
        Text((60, -25), "r = r_0 (1 ± k)", anchor=(0, 0.5)),
    ]
    return Plot(layers, equal=True)


def pages(
    inputs: RotaryPumpInput,
    layout: Layout,
    delivery: Delivery,
    family: Family,
    solids: list[Solid],
    teeth: "Teeth | None",
) -> list[View]:
    """The chambers, their cycle, the teeth, the other layouts and the assembly."""
    others = list(family.values())
    turn = Slider(
        "turn",
        "Rotor angle",
        0,
        360 * layout.satellites / layout.rotor_lobes / layout.stator_lobes,
        0,
        "°",
        play_seconds=5,
    )

    def side_by_side(other: int) -> list[Plot]:
        return [
            section(*pair, inputs, 0, f"{layout_name(pair[0])}: ε = {pair[1].volume_ratio:.2f}")
            for pair in ((layout, delivery), others[other])
        ]

    found = [
        View("chambers", "Chambers", lambda turn: section(layout, delivery, inputs, turn), [turn]),
        View("cycle", "Volume and flow", lambda: cycle_plots(layout, inputs), csv=True),
        View(
            "ratios",
            "Volume ratios",
            lambda: ratio_bars(family, layout, delivery),
            caption="Each layout at its own deepest lobes, with these satellites.",
        ),
        View("assembly", "Assembly", lambda turn: assembly(layout, inputs, solids, turn, teeth), [turn]),
    ]
    if others:
        start = next((index for index, key in enumerate(family) if key == (4, 6)), 0)
        found.insert(
            3,
            View(
                "layouts",
                "Side by side",
                side_by_side,
                [Selector("other", "Beside", [layout_name(each) for each, _ in others], start)],
            ),
        )
    if teeth:
        controls = turn, Selector("close", "Show", ("The whole pump", "One satellite"))
        caption = "Every satellite repeats this motion, lobe after lobe, through the whole turn."
        found[1:1] = [
            View("teeth", "Teeth", lambda turn, close: teeth_plot(layout, teeth, inputs, turn, close), controls),
            View("mesh", "Mesh", lambda: gap_plots(teeth, inputs), caption=caption, csv=True),
        ]
    return found
