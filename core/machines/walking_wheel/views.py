"""The walking wheel's animation, plots and sketch."""

import functools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.shapes import (
    circle,
)
from core.base.results.arrows import arrow
from core.base.results.plots import SERIES, Area, Bands, Curve, Dimension, Guide, Layer, Plot, Text
from core.base.results.views import Slider, View
from core.machines.walking_wheel.exports import shoe_outline
from core.machines.walking_wheel.gait import (
    STANCE,
    TRACK_ANGLES,
    Gait,
    crank_axes,
    gait_of,
    hub_motion,
    hull,
    on_wheel,
    sole,
)
from core.machines.walking_wheel.inputs import WalkingWheelInput

_ANGLE = "Hub angle, °"


def _mechanism(
    inputs: WalkingWheelInput, gait: Gait, outline: NDArray[Any], p: float, hub: NDArray[Any]
) -> list[Layer]:
    axes, pins = (points + hub for points in crank_axes(inputs, p))
    shoes = on_wheel(inputs, outline, p) + hub
    layers: list[Layer] = [Area([circle(inputs.hub_to_crank_mm, hub.tolist())], colour="grey")]
    for index in range(4):
        layers.append(Area([shoes[index]], colour=SERIES[index % 2]))
    layers += [Curve.through(pins[index::2], colour=SERIES[index], width=3) for index in range(2)]
    cranks = np.stack([axes, pins, np.full((4, 2), np.nan)], axis=1).reshape(-1, 2)
    return [
        *layers,
        Curve.through(cranks, colour="ink", width=2.5),
        Curve.through(hull(on_wheel(inputs, gait.sole, p)) + hub, colour="green", closed=True),
    ]


def pages(inputs: WalkingWheelInput, gait: Gait) -> list[View]:
    """The walk, the sole, the ride, the torque and the track."""
    degrees, outline = np.degrees(STANCE), functools.cache(lambda: shoe_outline(inputs, gait))
    other = inputs.replace(shoe="round" if inputs.shoe == "level" else "level", sole_radius_mm=None)
    other_name = "Smoothest round shoe" if inputs.shoe == "level" else "Level-ride shoe"

    def walk(angle: float) -> Plot:
        steps, within = divmod(angle + 45, 90)
        step, size = gait.travel[-1], 1.1 * (inputs.hub_to_crank_mm + inputs.crank_mm + inputs.leg_mm)
        travel = steps * step + np.interp(within - 45, degrees, gait.travel)
        hub = np.array([0, np.interp(within - 45, degrees, gait.height)])
        marks = (np.arange(8) * step / 4 - travel) % (2 * step) - step
        layers = [
            Guide(y=0, colour="ink", style="solid"),
            Curve(marks, np.full(8, -0.04 * size), "Ground", "grey", "crosses"),
            Guide(y=gait.height.max(), label="Greatest axle height", colour="red"),
            *_mechanism(inputs, gait, outline(), math.radians(angle), hub),
        ]
        return Plot(
            layers,
            "From the axle, mm",
            "Height, mm",
            equal=True,
            x_range=(-size, size),
            y_range=(-0.1 * size, 1.9 * size),
        )

    def soles() -> Plot:
        layers = [
            Curve.through(gait.sole * (1, -1), "This sole"),
            Curve.through(sole(other) * (1, -1), other_name, "grey", "dashed"),
            Curve([0], [0], "Crank pin", "ink", "points"),
        ]
        return Plot(layers, "Across the leg, mm", "Along the leg, mm", equal=True)

    def ride() -> list[Plot]:
        plots, motions = [], zip((gait.height, gait.advance), hub_motion(other, STANCE), strict=True)
        for label, (mine, theirs) in zip(("Axle height, mm", "Advance, mm/rad"), motions, strict=True):
            low, high = min(mine.min(), theirs.min()), max(mine.max(), theirs.max())
            curves = [Curve(degrees, mine, "This shoe"), Curve(degrees, theirs, other_name, "grey", "dashed")]
            plots.append(Plot(curves, _ANGLE, label, y_range=(low - 0.15 * (high - low), high + 0.15 * (high - low))))
        return plots

    def torque() -> Plot:
        turn = np.add.outer(90 * np.arange(4), degrees).ravel()
        layers: list[Layer] = [
            Bands([(-45, 45)], "Its own shoe bears"),
            Bands([(135, 225)], "The leg's other shoe bears", "sky"),
            Curve(turn, gait.torques.ravel(), "Torque"),
        ]
        return Plot(layers, _ANGLE, "Crank torque, N·m")

    def track() -> list[Plot]:
        angles = np.degrees(TRACK_ANGLES)
        lengths = [
            Curve(angles, gait.track, "Taut track"),
            Curve(angles, gait.outline, "Soles and gaps", "grey", "dashed"),
        ]
        spans = [Curve(angles, gait.gaps[:, index], f"Gap {index + 1}", SERIES[index]) for index in range(4)]
        return [Plot(lengths, _ANGLE, "Length, mm"), Plot(spans, _ANGLE, "Gap, mm")]

    return [
        View("walk", "Walking", walk, [Slider("angle", "Hub angle", 0, 180, 20, "°", 180, 5)]),
        View("sole", "Sole", soles, csv=True),
        View("ride", "Ride", ride, csv=True),
        View("torque", "Crank torque", torque, csv=True),
        View("track", "Track", track, csv=True),
    ]


def sketch() -> Plot:
    """A wheel of clear proportions, just past mid-stance."""
    inputs, p = (
        WalkingWheelInput(hub_to_crank_mm=150, crank_mm=75, leg_mm=300, wheel_load_n=1, pull_n=0),
        math.radians(30),
    )
    gait = gait_of(inputs)
    (axis, *_), (pin, *_) = crank_axes(inputs, p)
    middle, ground = on_wheel(inputs, gait.sole, p)[0, len(STANCE) // 2], -gait.height[0]
    layers = [
        *_mechanism(inputs, gait, shoe_outline(inputs, gait), p, np.zeros(2)),
        Curve([-620, 620], [ground, ground], colour="ink"),
        Dimension((0, 0), tuple(axis), "a"),
        Text(tuple((axis + pin) / 2 + (-25, -40)), "b"),
        Dimension(tuple(pin), tuple(middle), "c", -150),
        arrow([(520, 150), (520, -100)], 50, "red"),
        Text((590, 40), "G", "red"),
        arrow([(-470, 0), (-680, 0)], 50, "red"),
        Text((-580, 70), "F", "red"),
    ]
    return Plot(layers, equal=True)
