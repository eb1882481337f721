"""The vehicle's plan, plots and sketch."""

import functools
import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from core.base.geometry.shapes import (
    circle,
    polar,
    rectangle,
    rotated,
)
from core.base.results.arrows import arrow
from core.base.results.plots import SERIES, Area, Colour, Curve, Dimension, Guide, Layer, Plot, Text
from core.base.results.views import Selector, View
from core.machines.articulated_vehicle.findings import WHEELS
from core.machines.articulated_vehicle.inputs import DRIVELINES, ArticulatedVehicleInput
from core.machines.articulated_vehicle.turning import Turn, standing_turn


def _body(front: float, rear: float, track: float, angle: float) -> list[Layer]:
    """Frames, axles and wheels in plan, from the rear axle's centre."""
    hinge, size = np.array([rear, 0.0]), min(track, front + rear)
    tyre, layers = rectangle(-0.25 * size, -0.09 * size, 0.25 * size, 0.09 * size), list[Layer]()
    for centre, heading in ((np.zeros(2), 0.0), (hinge + polar(front, angle), angle)):
        ends = centre + rotated([(0, track / 2), (0, -track / 2)], heading)
        layers += [
            Area([end + rotated(tyre, heading) for end in ends], colour="grey", opacity=0.7),
            Curve.through([*ends, centre, hinge], colour="ink", width=2.5),
        ]
    return [*layers, Area([circle(0.05 * size, (rear, 0))], colour="orange", opacity=1)]


def pages(inputs: ArticulatedVehicleInput, turns: dict[str, Turn | None]) -> list[View]:
    """The plan with its forces, and the drivelines against the articulation."""
    keys, label = list(DRIVELINES), "Articulation, °"
    angles = [
        a
        for a in np.linspace(1, max(40, inputs.articulation_deg), 27)
        if inputs.track_mm < 2000 * inputs.rolling_radius_m(a, inner_axle=True)
    ]
    swept = functools.cache(lambda key: [standing_turn(inputs, key, angle) for angle in angles])
    now = Guide(x=inputs.articulation_deg)

    def curve(key: str, value: Callable[[Turn], float], name: str, index: int) -> Curve:
        values = [value(turn) if turn else math.nan for turn in swept(key)]
        return Curve(angles, values, name, SERIES[index], "dashed" if index == 2 else "solid")

    def plan(driveline: int) -> Plot:
        layers = _body(
            inputs.front_length_mm, inputs.rear_length_mm, inputs.track_mm, math.radians(inputs.articulation_deg)
        )
        turn, title = turns[keys[driveline]], "No steady turn on four wheels"
        if turn and turn.least_load > 0:
            greatest = max(max(abs(wheel.drive), abs(wheel.side)) for wheel in turn.wheels)
            scale, centre = 0.6 * inputs.track_mm / greatest, 1000 * np.array(turn.centre)
            title = f"The longest arrow is {greatest:.0f} N"
            for index, wheel in enumerate(turn.wheels):
                at = 1000 * np.array([wheel.x, wheel.y])
                forces: list[tuple[Any, Colour, str]] = [
                    ((wheel.drive, 0), "blue", "Drive force"),
                    ((0, wheel.side), "red", "Side force"),
                ]
                for force, colour, name in forces:
                    reach = scale * rotated(force, wheel.heading)
                    layers.append(
                        arrow(
                            [at, at + reach],
                            min(0.3 * np.hypot(*reach), 0.1 * inputs.track_mm),
                            colour,
                            "" if index else name,
                        )
                    )
            wheelbase = inputs.front_length_mm + inputs.rear_length_mm
            turned = np.linspace(-0.4, 1.4, 60) * min(wheelbase / (1000 * turn.radius), 1.5) + math.atan2(
                -centre[1], -centre[0]
            )
            layers.append(
                Curve.through(centre + polar(1000 * turn.radius, turned), "Path of the rear axle", "green", "dashed")
            )
            if 1000 * turn.radius < 4 * wheelbase:
                layers.append(Curve.through([centre], "Centre of the turn", "green", "crosses"))
        return Plot(layers, "Forward, mm", "Inward, mm", title=title, equal=True)

    def compared() -> list[Plot]:
        quantities: dict[str, Callable[[Turn], float]] = {
            "Power, kW": lambda turn: turn.power / 1000,
            "Steering, N·m": lambda turn: -turn.steering_moment,
        }
        rolling = np.array([inputs.rolling_radius_m(angle) for angle in angles])
        radii = [curve(key, lambda turn: turn.radius, DRIVELINES[key], index) for index, key in enumerate(keys)]
        return [
            Plot([*(replace(each, y=each.y / rolling) for each in radii), now], label, "Radius over no-slip"),
            *(
                Plot([*(curve(key, value, "", index) for index, key in enumerate(keys)), now], label, name)
                for name, value in quantities.items()
            ),
        ]

    def wheel_forces(key: str) -> Plot:
        forces = np.array(
            [[wheel.drive for wheel in turn.wheels] if turn else [math.nan] * 4 for turn in swept(key)]
        ).reshape(-1, 4)
        curves = [
            Curve(angles, forces[:, index], name, SERIES[index], "dashed" if index % 2 else "solid")
            for index, name in enumerate(WHEELS)
        ]
        return Plot([*curves, Guide(y=0), now], label, "Drive force, N", title=DRIVELINES[key])

    choice = Selector("driveline", "Driveline", list(DRIVELINES.values()), keys.index(inputs.driveline))
    return [
        View("plan", "Plan", plan, [choice]),
        View("drivelines", "Drivelines", compared, csv=True),
        View("forces", "Wheel forces", lambda: [wheel_forces(key) for key in keys], csv=True),
    ]


def sketch() -> Plot:
    """The plan, not to scale."""
    angle, hinge = math.radians(28), np.array([1.7, 0])
    front = hinge + polar(1.7, angle)
    layers = [
        *_body(1.7, 1.7, 1.5, angle),
        Curve([1.7, 3.0], [0, 0], colour="ink", style="dashed", width=0.8),
        Curve.through(hinge + polar(0.8, np.linspace(0, angle, 10)), colour="ink", width=0.8),
        Text((2.75, 0.25), "γ"),
        Dimension((0, 0), (1.7, 0), "l_2", -1.15),
        Dimension((1.7, 0), tuple(front), "l_1", 1.15),
        Dimension((0, -0.75), (0, 0.75), "B", 0.7),
        Text((0.35, 0.25), "m_2"),
        Text(tuple(front + polar(0.45, -0.3)), "m_1"),
        arrow([(-0.35, 1.15), (0.55, 1.15)], 0.2, "blue"),
        Text((0.05, 1.4), "V", "blue"),
    ]
    return Plot(layers, equal=True)
