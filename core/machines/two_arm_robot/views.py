"""The assembly's plots, scene and sketch."""

import functools
from collections.abc import Sequence

import numpy as np

from core.base.geometry.shapes import circle, placement, rectangle, rotated
from core.base.results.arrows import arrow
from core.base.results.hatching import ground
from core.base.results.plots import SERIES, Area, Colour, Curve, Guide, Layer, Plot, Text
from core.base.results.result import Solid
from core.base.results.views import Part, Scene, Selector, Slider, Trace, View
from core.machines.two_arm_robot.inputs import TwoArmRobotInput
from core.machines.two_arm_robot.kinematics import AXES, frames, pose_matrix, slides_of
from core.machines.two_arm_robot.motion import Program, allowed_push


def pages(inputs: TwoArmRobotInput, program: Program, solids: Sequence[Solid]) -> list[View]:
    """The joints against time, the cell in motion, the cycle and the push."""
    names, slides, end = AXES[inputs.layout], slides_of(inputs), float(program.arrivals[-1])
    _, pin, bush = solids

    def joints(quantity: int) -> list[Plot]:
        times = np.unique(np.linspace(program.arrivals[:-1], program.arrivals[1:], 61))
        values, per = program.at(times)[quantity], ("", "/s", "/s²")[quantity]
        return [
            Plot(
                [Curve(times, values[:, n], names[n], SERIES[n]) for n in np.flatnonzero(which)], "Time, s", label + per
            )
            for which, label in ((slides, "Slides, mm"), (~slides, "Turns, °"))
        ]

    @functools.cache
    def paths() -> Trace:
        """Of the pin's two ends, which also keeps the whole motion in view."""
        grips = [frames(inputs, at)[0][-1] for at in program.at(np.linspace(0, end, 50))[0]]
        length = inputs.pin_diameter_mm + inputs.engaged_mm
        return Trace(
            [grip[:3, 3] + along * grip[:3, 2] for grip in grips for along in (0, length)], "Path", "grey", dots=True
        )

    def cell(time: float) -> Scene:
        arms = frames(inputs, program.at(np.array([time]))[0][0])
        parts = [
            Part(pin.mesh, "Pin", "orange", placement=arms[0][-1]),
            Part(bush.mesh, "Bush", "sky", 0.6, arms[1][-1] @ pose_matrix(inputs.poses[-1])),
        ]
        mouth = (
            arms[1][-1]
            @ pose_matrix(inputs.poses[-1])
            @ placement((0.85 * inputs.pin_diameter_mm, 0, inputs.pin_diameter_mm))
        )
        traces = [
            paths(),
            Trace([frame[:3, 3] for frame in arms[0]], "", "orange"),
            Trace([frame[:3, 3] for frame in (*arms[1], mouth)], "", "sky"),
        ]
        colours: tuple[Colour, ...] = ("red", "green", "blue")
        for axis, colour in enumerate(colours):
            ends = [(arm[-1][:3, 3], arm[-1][:3, 3] + 1.5 * inputs.pin_diameter_mm * arm[-1][:3, axis]) for arm in arms]
            traces.append(Trace([*ends[0], np.full(3, np.nan), *ends[1]], "xyz"[axis], colour))
        return Scene(parts, traces)

    def cycle() -> Plot:
        layers: list[Layer] = [Guide(x=time) for time in program.arrivals]
        for axis, name in enumerate(names):
            spans = zip(program.arrivals, program.needs[:, axis], strict=False)
            bars = [rectangle(start, -axis - 0.3, start + need, -axis + 0.3) for start, need in spans if need]
            colour: Colour = "sky" if inputs.layout == "two_arms" and axis >= 3 else "orange"
            layers += [Area(bars, colour=colour, opacity=0.7)] if bars else []
            layers.append(Text((-0.01 * end, -axis), name, anchor=(1, 0.5)))
        return Plot(
            layers, "Time, s", y_ticks=False, x_range=(-0.08 * end, 1.02 * end), y_range=(0.4 - len(names), 0.6)
        )

    def push() -> Plot:
        tilts, force = np.linspace(0, max(5, 1.2 * inputs.tilt_deg), 50), inputs.contact_force_n
        layers: list[Layer] = [
            Curve(
                tilts,
                allowed_push(force, share * inputs.friction, tilts),
                f"Friction {share * inputs.friction:.3g}",
                SERIES[n],
            )
            for n, share in enumerate((1, 0.5, 1.5))
        ]
        layers.append(Curve(tilts, allowed_push(force, inputs.friction, tilts, 2), "Two points", style="dashed"))
        return Plot([*layers, Guide(x=inputs.tilt_deg, label="This tilt")], "Tilt, °", "Allowed push, N")

    return [
        View(
            "joints", "Joints", joints, [Selector("quantity", "Show", ["Position", "Speed", "Acceleration"])], csv=True
        ),
        View("cell", "In motion", cell, [Slider("time", "Time", 0, end, 0, "s", play_seconds=5)]),
        View(
            "cycle",
            "Cycle",
            cycle,
            caption="A bar is the time that an axis would need alone. The longest sets the move's.",
        ),
        View("push", "Push", push, csv=True),
    ]


def sketch() -> Plot:
    """Two arms, with the pin tilted before the bush; not to scale."""
    pin = rotated(rectangle(0, -0.22, 1.5, 0.22), -0.2) + np.array([1.5, 2.05])
    layers: list[Layer] = [
        ground((-0.3, 0), (5.7, 0)),
        Curve([0.4, 0.1, 1.5, np.nan, 5, 5.4, 4.3], [0, 1.5, 2.05, np.nan, 0, 1.1, 1.7], colour="grey", width=4),
        Area(
            [circle(0.14, centre) for centre in ((0.4, 0.1), (0.1, 1.5), (5, 0.1), (5.4, 1.1))],
            colour="ink",
            opacity=0.8,
        ),
        Area([pin], colour="orange", opacity=0.7),
        Area([rectangle(3.2, 1.98, 4.3, 2.3), rectangle(3.2, 1.1, 4.3, 1.42)], colour="sky", opacity=0.7),
        Curve([4.3, 4.3], [1.1, 2.3], colour="grey", width=4),
        Curve([1.2, 4.2], [1.7, 1.7], colour="ink", style="centre", width=0.8),
        arrow([(1.6, 2.65), (2.7, 2.43)], 0.25, "red"),
        Text((1.5, 2.7), "Q", "red", (1, 0.5)),
        arrow([(3.3, 0.4), (3.3, 1.1)], 0.25, "red"),
        Text((3.45, 0.55), "N, f", "red", (0, 0.5)),
        Text((2, 1.5), "d, θ", anchor=(0.5, 1)),
    ]
    return Plot(layers, equal=True)
