"""The robot moving along a path, its drives on the way, and its tool's tilt at a point."""

from dataclasses import replace

import numpy as np

from core.base.geometry.shapes import polar
from core.base.results.plots import Area, Colour, Curve, Layer, Plot
from core.base.results.views import Scene, Slider, Trace, View
from core.workspace.covering import Floats
from core.workspace.findings.answers import EFFORTS
from core.workspace.questions.aiming import BEARINGS
from core.workspace.questions.loads import EFFORT_UNITS, efforts_of
from core.workspace.study import Study
from core.workspace.views.scenes import poser

PLAY_SECONDS = 10.0
MOST_POINTS = 20_000  # Of a curve.
COLOURS: tuple[Colour, ...] = ("blue", "orange", "green", "purple", "red", "sky")


def play_view(study: Study) -> View:
    """The robot at a share of the path's length."""
    posed = poser(study.mechanism, None if study.mechanism.is_planar else study)

    def draw(share: float) -> Scene:
        motion = study.motion
        n = min(int(np.searchsorted(motion.travel, share / 100 * motion.travel[-1])), len(motion.travel) - 1)
        scene, shown = posed(motion.poses[n]), slice(None, None, -(-len(motion.points) // MOST_POINTS))
        lift = study.mechanism.linkage(motion.poses[n]).point * (
            0,
            0,
            study.mechanism.is_planar,
        )  # a table is drawn at r φ
        points = motion.points[shown] + lift
        traces = [Trace(points, "Path")]
        if len(missed := points[~motion.allowed[shown]]):
            traces.append(Trace(missed, "No allowed pose found", "red", dots=True))
        caption = scene.caption if motion.allowed[n] else f"The motion does not follow the path here. {scene.caption}"
        return replace(scene, traces=traces, caption=caption)

    return View("motion", "Motion", draw, [Slider("share", "Along the path", 0, 100, 0, "%", 500, PLAY_SECONDS)])


def drives_view(study: Study) -> View:
    """Each drive's value along the path and, under a load, its force or torque."""

    def draw() -> list[Plot]:
        mechanism, motion = study.mechanism, study.motion
        shown, units = slice(None, None, -(-len(motion.points) // MOST_POINTS)), mechanism.drive_units()
        poses, gaps = motion.poses[shown], np.where(motion.allowed[shown], 0, np.nan)

        def plot(values: Floats, drive: str, label: str) -> Plot:
            curves = [
                Curve(motion.travel[shown], values[:, n] + gaps, f"Drive {n + 1}", COLOURS[n % len(COLOURS)])
                for n, unit in enumerate(units)
                if unit == drive
            ]
            return Plot(curves if motion.allowed.any() else [], "Along the path, mm", label)

        kinds, values = dict.fromkeys(units), mechanism.drive_values(poses)
        plots = [plot(values, kind, f"{'Angle' if kind == '°' else 'Position'}, {kind}") for kind in kinds]
        if study.load:
            efforts = efforts_of(mechanism, poses, study.load)
            plots += [plot(efforts, kind, f"{EFFORTS[kind][0].capitalize()}, {EFFORT_UNITS[kind]}") for kind in kinds]
        return plots

    return View(
        "drives", "Drives", draw, caption="One motion along the path. A gap is where no allowed pose was found."
    )


def tilt_view(tilts: Floats) -> View:
    """The tilt that is possible towards each bearing."""

    def draw() -> Plot:
        every_way = polar(tilts.min(), np.radians(np.arange(0, 361, 4)))
        layers: list[Layer] = [
            Area([polar(tilts, np.radians(BEARINGS))], "Possible tilts", "blue"),
            Curve(every_way[:, 0], every_way[:, 1], f"In every direction: {tilts.min():.1f}°", "green"),
        ]
        return Plot(layers, "Tilt towards x, °", "Tilt towards y, °", equal=True)

    return View("tilt", "Tilt", draw, caption="How far the tool can lean while its tip stays at the point, every 10°.")
