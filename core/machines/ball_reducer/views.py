"""The reducer's plots, assembly and sketch."""

import math
from collections.abc import Sequence

import numpy as np

from core.base.geometry.shapes import circle, placement, rectangle
from core.base.results.plots import SERIES, Area, Curve, Dimension, Layer, Plot, Text
from core.base.results.views import Part, Scene, Selector, Slider, View
from core.machines.ball_reducer.drive import Drive
from core.machines.ball_reducer.dynamics import Start
from core.machines.ball_reducer.inputs import Stage
from core.machines.ball_reducer.kinematics import ball_places, groove_height, ratio
from core.machines.ball_reducer.solids import Parts

_RPM = 30 / math.pi


def unrolled(stage: Stage, input_deg: float) -> Plot:
    """Both grooves, the slots and the balls on the unrolled ball circle."""
    turned, radius, ball = math.radians(input_deg), stage.radius_mm, stage.ball_diameter_mm / 2
    t, reach = np.linspace(0, 2 * np.pi, 40 * stage.outer_waves + 200), stage.amplitude_mm + ball
    angles, heights = ball_places(stage, turned)
    places = radius * (angles % (2 * np.pi))
    layers: list[Layer] = [
        Area(
            [rectangle(x - ball, -reach, x + ball, reach) for x in places], "Slots of the sleeve, output", "green", 0.12
        ),
        Area([circle(ball, centre, 32) for centre in zip(places, heights, strict=True)], "Balls", "grey", 0.7),
        Curve(radius * t, groove_height(stage, stage.outer_waves, t), "Outer cam, held", "orange"),
        Curve(radius * t, groove_height(stage, 1, t - turned), "Inner cam, input"),
    ]
    across = (-1.5 * ball, 2 * np.pi * radius + 1.5 * ball)
    return Plot(
        layers,
        "Round the ball circle, mm",
        "Along the axis, mm",
        equal=True,
        x_range=across,
        y_range=(-2 * reach, 2 * reach),
    )


def start_plots(start: Start, stages: Sequence[Stage], index: int, rigid_acceleration: float) -> list[Plot]:
    """Speeds and spring torques of one stage."""
    ahead, u, times = math.prod(map(ratio, stages[:index])), ratio(stages[index]), 1000 * start.times
    speeds = [
        Curve(times, _RPM * start.speeds[2 * index], "Input"),
        Curve(times, _RPM * u * start.speeds[2 * index + 2], f"Output × {u}", "orange"),
        Curve(
            times[[0, -1]], _RPM * rigid_acceleration / ahead * start.times[[0, -1]], "Rigid reducer", "ink", "dashed"
        ),
    ]
    torques = [Curve(times, start.torques[2 * index + n], name, SERIES[n]) for n, name in enumerate(("Cams", "Slots"))]
    return [Plot(speeds, "Time, ms", "Speed, rpm"), Plot(torques, "Time, ms", "Spring torque, N·m")]


def assembly(parts: Parts, input_deg: float) -> Scene:
    """One stage in motion."""
    turned = math.radians(input_deg)
    return Scene(
        [
            Part(parts.inner_cam, "Inner cam, input", "sky", placement=placement(angle=turned)),
            Part(parts.sleeve, "Sleeve, output", "green", 0.55, placement(angle=turned / ratio(parts.stage))),
            Part(parts.outer_cam, "Outer cam, held", "orange", 0.25),
            *(Part(parts.ball, "Balls", placement=place) for place in parts.ball_placements(turned)),
        ]
    )


def sketch() -> Plot:
    """An end view and a piece of the unrolled grooves, not to scale."""
    x = np.linspace(0, 2.6, 120)
    layers: list[Layer] = [
        Area([circle(1.35), circle(1.1)], colour="orange"),
        Area([circle(1.06), circle(0.94)], colour="green"),
        Area([circle(0.9)], colour="blue", opacity=0.2),
        Area([circle(0.22, centre) for centre in circle(1, count=6)], colour="grey", opacity=0.9),
        Dimension((0, 0), (1, 0), "R"),
        Dimension((-1.22, 0), (-0.78, 0), "d", 1.45),
        Curve(2 + x, 0.6 * np.sin(x * 2 * np.pi / 0.87), colour="orange"),
        Curve(2 + x, 0.6 * np.sin(x * 2 * np.pi / 4.35), colour="blue"),
        Curve([1.9, 4.7], [0, 0], colour="grey", style="centre", width=0.8),
        Dimension((4.6, 0.6), (4.6, 0), "A", 0.25),
        Text((3.3, -0.7), "Z_3 waves", "orange", (0.5, 1)),
        Text((3.3, 0.7), "one wave", "blue", (0.5, 0)),
    ]
    return Plot(layers, equal=True)


def pages(drive: Drive, parts: list[Parts]) -> list[View]:
    """The unrolled grooves, the start and the assembly."""
    stages, start, acceleration = drive.inputs.stages, drive.start, drive.acceleration
    which = Selector(
        "stage", "Stage", [f"Stage {index + 1}, ratio {ratio(stage)}" for index, stage in enumerate(stages)]
    )
    turn = Slider("angle", "Input angle", 0, 360, 0, "°", steps=180, play_seconds=4)
    return [
        View(
            "unrolled",
            "Unrolled",
            lambda stage, angle: unrolled(stages[stage], angle),
            [which, turn],
            caption="One turn of the input moves every ball on by one slot.",
        ),
        View("start", "Start", lambda stage: start_plots(start, stages, stage, acceleration), [which], csv=True),
        View("assembly", "Assembly", lambda stage, angle: assembly(parts[stage], angle), [which, turn]),
    ]
