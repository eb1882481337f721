"""The exoskeleton's plots and sketch."""

import numpy as np

from core.base.geometry.shapes import circle, polar, rectangle, rotated
from core.base.results.hatching import ground
from core.base.results.plots import Area, Curve, Guide, Layer, Plot, Text
from core.base.results.views import Slider, View
from core.machines.exoskeleton.findings import motor_duty
from core.machines.exoskeleton.inputs import ExoskeletonInput
from core.machines.exoskeleton.lift import Lift, lift_of


def _figure(trunk: float, frame: float, back: float, *, carrying: bool = True) -> list[Layer]:
    """A wearer seen from the side, with the hip at the origin and a back of this length."""
    shoulder, head = polar([back, 1.27 * back], np.pi / 2 - trunk)
    hand = shoulder - (0, 1.1 * back)
    top = rotated([(-0.18 * back, 0), (-0.18 * back, 0.9 * back), (0, 0.9 * back)], -frame)
    load = rectangle(-0.25, -0.35, 0.25, 0) * back + hand
    return [
        ground((-0.9 * back, -1.6 * back), (1.6 * back, -1.6 * back), 0.14 * back),
        Curve.through([(0.3 * back, -1.6 * back), (0, -1.6 * back), (0, 0), shoulder, hand], colour="ink", width=3),
        Area([circle(0.19 * back, head)], colour="ink"),
        Curve.through([(0, -0.7 * back), (-0.18 * back, -0.7 * back), *top], colour="blue", width=3),
        *([Area([load], colour="orange", opacity=0.7)] if carrying else []),
    ]


def pages(inputs: ExoskeletonInput, lift: Lift, unaided: Lift) -> list[View]:
    """The shared moment, the motor's duty, the harness's effect and the moving figure."""
    times = lift.times

    def moments() -> list[Plot]:
        shares = [
            Curve(times, unaided.muscle, "Unaided", "grey", "dashed"),
            Curve(times, lift.muscle, "Wearer", "orange"),
            Curve(times, lift.drive, "Drive"),
            Curve(times, inputs.spring_n_m_rad * lift.frame, "Spring", "green"),
        ]
        angles = [
            Curve(times, np.degrees(lift.wanted), "Wanted", "grey", "dashed"),
            Curve(times, np.degrees(lift.trunk), "Trunk", "orange"),
            Curve(times, np.degrees(lift.frame), "Frame"),
        ]
        return [Plot(shares, "Time, s", "Hip moment, N·m"), Plot(angles, "Time, s", "Stoop, °")]

    def motor() -> Plot:
        torque, speed = motor_duty(inputs, lift)
        return Plot(
            [Curve(speed, torque, "One stoop and lift")], "Motor speed (positive lifts), rpm", "Motor torque, N·m"
        )

    def harness() -> Plot:
        stiffness = inputs.attachment_n_m_rad * np.geomspace(0.1, 3, 16)
        stiffness = stiffness[stiffness >= 6 * inputs.weight_moments[2]]
        peaks = [
            lift_of(inputs.model_copy(update={"attachment_n_m_rad": c}), lift.gain).peak for c in stiffness.tolist()
        ]
        layers: list[Layer] = [
            Curve(stiffness, peaks, "At this gain", "orange"),
            Guide(y=unaided.peak * (1 - inputs.relief_percent / 100), label="Wanted", colour="red"),
            Guide(x=inputs.attachment_n_m_rad, label="This harness"),
        ]
        return Plot(layers, "Harness stiffness, N·m/rad", "Wearer's peak moment, N·m")

    def side(time: float) -> Plot:
        trunk, frame, back = np.interp(time, times, lift.trunk), np.interp(time, times, lift.frame), inputs.shoulder_mm
        layers = _figure(trunk, frame, back, carrying=time >= inputs.times_s[0] and inputs.payload_kg > 0)
        return Plot(
            layers,
            "Forward, mm",
            "Above the hip, mm",
            equal=True,
            x_range=(-back, 1.7 * back),
            y_range=(-1.8 * back, 1.6 * back),
        )

    end = float(times[-1])
    return [
        View("moments", "Moments", moments, csv=True),
        View("motor", "Motor duty", motor),
        View("harness", "Harness", harness, csv=True),
        View(
            "side", "Side view", side, [Slider("time", "Time", 0, end, sum(inputs.times_s[:2]), "s", play_seconds=end)]
        ),
    ]


def sketch() -> Plot:
    """The stooped wearer, not to scale."""
    layers: list[Layer] = [
        *_figure(1.0, 1.0, 1.0),
        Curve([0, 0], [0, 1], colour="ink", style="centre", width=0.8),
        Curve.through(polar(0.75, np.linspace(np.pi / 2, np.pi / 2 - 0.75, 12)), colour="ink", width=0.8),
        Curve([-0.18, -0.55, -0.1], [-0.7, -0.05, 0.15], colour="red", width=2.4),
        Text((0.3, 0.78), "φ", anchor=(0.5, 0)),
        Text((-0.62, 0), "H", "red", (1, 0.5)),
        Text((0.45, 0.15), "L", anchor=(0.5, 1)),
        Text((1.15, -0.73), "m", anchor=(0, 0.5)),
    ]
    return Plot(layers, equal=True)
