"""The pipe's plots, cut-away and sketch."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.shapes import circle, polar
from core.base.results.plots import SERIES, Area, Curve, Dimension, Guide, Layer, Plot, Text
from core.base.results.views import Part, Scene, Selector, Slider, View
from core.machines.hot_pipe.creep import Life
from core.machines.hot_pipe.exports import CUT_AWAY_SEGMENTS, cut_away
from core.machines.hot_pipe.inputs import HotPipeInput
from core.machines.hot_pipe.wall import Wall, equivalent_strain, equivalent_stress


def wall_fields(life: Life) -> dict[str, NDArray[Any]]:
    """Each quantity as [point, time], by its label."""
    return {
        "Equivalent stress, MPa": equivalent_stress(life.stress),
        "Hoop stress, MPa": life.stress[1],
        "Axial stress, MPa": life.stress[2],
        "Radial stress, MPa": life.stress[0],
        "Equivalent creep strain, %": 100 * equivalent_strain(life.creep),
    }


def pages(inputs: HotPipeInput, wall: Wall, life: Life) -> list[View]:
    """Profiles, history and the coloured cut-away."""
    fields, last = wall_fields(life), float(life.times[-1])
    labels, mesh = list(fields), functools.cache(lambda: cut_away(wall))

    def profiles(quantity: int) -> Plot:
        columns = dict.fromkeys(int(np.abs(life.times - share * last).argmin()) for share in (0, 0.001, 0.01, 0.1, 1))
        curves = [
            Curve(wall.radii, fields[labels[quantity]][:, column], f"{life.times[column]:.6g} h", SERIES[n])
            for n, column in enumerate(columns)
        ]
        return Plot(curves, "Radius, mm", labels[quantity])

    def history() -> list[Plot]:
        hoop = [
            Curve(life.times, life.stress[1, point], name, SERIES[n])
            for n, (name, point) in enumerate([("Bore", 0), ("Outside", -1)])
        ]
        strains: list[Layer] = [
            Curve(life.times, 100 * np.split(life.creep, 2)[1][0], "Hoop, at the bore"),
            Curve(life.times, fields[labels[-1]].max(axis=0), "Equivalent, greatest", "green"),
            Guide(y=inputs.strain_limit_percent, label="Limit", colour="red"),
        ]
        return [Plot(hoop, "Time, h", "Hoop stress, MPa"), Plot(strains, "Time, h", "Creep strain, %")]

    def scene(quantity: int, time: float) -> Scene:
        field = fields[labels[quantity]]
        now = np.array([np.interp(time, life.times, row) for row in field])
        values = np.tile(np.r_[now, now[::-1]], CUT_AWAY_SEGMENTS + 1)
        return Scene([Part(mesh(), labels[quantity], values=values, value_range=(field.min(), field.max()))])

    quantity = Selector("quantity", "Show", labels)
    return [
        View("profiles", "Through the wall", profiles, [quantity], csv=True),
        View("history", "Over time", history, csv=True),
        View("cut-away", "Cut-away", scene, [quantity, Slider("time", "Time", 0, last, 0, "h", play_seconds=8)]),
    ]


def sketch() -> Plot:
    """The cross-section, not to scale."""
    arrows = [
        polar([0.35, 0.7, 0.58, 0.7, 0.58, np.nan], angle + np.array([0, 0, 0.1, 0, -0.1, 0]))
        for angle in np.radians([150, 195, 240, 285])
    ]
    layers: list[Layer] = [
        Area([circle(1.1), circle(0.72)], colour="grey"),
        Curve.through(np.vstack(arrows), colour="blue"),
        Text((-0.15, -0.12), "p", "blue"),
        Dimension((0, 0), (0, 0.72), "a"),
        Dimension((0, 0), (0, 1.1), "b", -1.4),
        Curve([0.62, 1.3, np.nan, 0.72, 1.3], [-0.36, -0.36, np.nan, -0.83, -0.83], colour="red", width=0.8),
        Text((1.3, -0.36), "T_i", "red", (0, 0.5)),
        Text((1.3, -0.83), "T_o", "red", (0, 0.5)),
    ]
    return Plot(layers, equal=True)
