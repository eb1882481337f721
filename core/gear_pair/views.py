"""The pictures of a gear pair: its blocking contour, its mesh in motion, and the sketch of its symbols."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from core.base.geometry.shapes import circle, placement, rotated
from core.base.results.plots import Area, Colour, Curve, Dimension, Layer, Plot, Style, Text
from core.base.results.result import Solid
from core.base.results.views import Part, Scene, Selector, Slider, View
from core.gear_pair.contour import blocking_contour
from core.gear_pair.inputs import SHIFT_RANGE, WEIGHT_KEYS
from core.gear_pair.meshing import NAMES, SIDES, Engagement, Pair
from core.gear_pair.outline import Points, ToothForm, tooth_form
from core.gear_pair.rack import Rack

GEAR_COLOURS: tuple[Colour, Colour] = ("blue", "orange")
_LINES: dict[str, tuple[str, Colour, Style]] = {
    "undercut": ("Undercut", "red", "solid"),
    "interference": ("Fillet interference", "purple", "solid"),
    "pointed": ("Pointed tip", "orange", "solid"),
    "contact": ("ε_α = 1", "blue", "solid"),
    "clearance": ("No tip clearance", "grey", "solid"),
    "advised_contact": ("ε_α = 1.2", "blue", "dashed"),
    "advised_tip": ("s_a = 0.25 m", "orange", "dashed"),
    "hardened_tip": ("s_a = 0.4 m", "orange", "dotted"),
    "equal_sliding": ("Equal sliding", "green", "dashed"),
}


def contour_view(mesh: Engagement, extra_shifts: tuple[float, float]) -> View:
    """The plane of shifts. A click or a drag moves the design, along the centre distance if that is given."""
    total = None if mesh.mounted_at is None else float(mesh.pair.shift_sum(mesh.mounted_at))
    x1, x2 = mesh.shifts

    def draw() -> Plot:
        contour = blocking_contour(mesh.pair)
        layers: list[Layer] = [Area(contour.region, "Usable", "green", 0.18, edge=False)] if contour.region else []
        for key, (label, colour, style) in _LINES.items():
            if len(line := contour.lines[key]):
                layers.append(Curve(line[:, 0], line[:, 1], label, colour, style))
        x_range, y_range = (
            (min(low, x - 0.1), max(high, x + 0.1)) for (low, high), x in zip(contour.window, mesh.shifts, strict=True)
        )
        if total is not None:
            ends = np.array([max(x_range[0], total - y_range[1]), min(x_range[1], total - y_range[0])])
            layers.append(Curve(ends, total - ends, f"a = {mesh.mounted_at:g} mm", "ink", "centre", 1.0))
        if any(extra_shifts):
            layers.append(Curve([x1 + extra_shifts[0]], [x2 + extra_shifts[1]], "With backlash", "ink", "crosses"))
        layers.append(Curve([x1], [x2], "Design", "ink", "points"))
        title = "" if contour.region else "No shifts make this pair work"
        return Plot(layers, "Pinion's shift x_1", "Wheel's shift x_2", title=title, x_range=x_range, y_range=y_range)

    def pick(x: float, y: float) -> dict[str, Any]:
        low, high = SHIFT_RANGE
        if total is None:
            shifts = [round(min(max(value, low), high), 3) for value in (x, y)]
        else:
            first = min(max(round((x - y + total) / 2, 3), low, total - high), high, total - low)
            shifts = [first, round(total - first, 6)]
        return dict.fromkeys(("wheel_profile_shift", *WEIGHT_KEYS)) | {"profile_shift": shifts}

    caption, hint = "Solid lines block the pair; dashed ones advise.", "Drag the point, or click."
    return View("contour", "Blocking contour", draw, caption=caption, hint=hint, pick=pick, handle=(x1, x2))


def gear_angles(mesh: Engagement, pitches: float) -> tuple[float, float]:
    """How far each gear is turned from its own frame, with the wheel above the pinion and driven by it."""
    first, second = (2 * math.pi / teeth for teeth in mesh.pair.teeth)
    cut = mesh.cuts[1]
    lag = float(mesh.backlash / cut.normal_distance(1.0)) / 2
    return pitches * first, math.pi + second / 2 - pitches * second + lag


def mesh_view(mesh: Engagement, forms: Callable[[int], ToothForm]) -> View:
    """The transverse section in motion, with the path and the points of contact."""
    module, distance, angle = mesh.pair.rack.module, float(mesh.centre_distance), float(mesh.working_angle)
    pinion = mesh.cuts[0]
    pitch_point = pinion.base_radius / math.cos(angle)

    def on_line(lengths: Sequence[float] | Points) -> tuple[Points, Points]:
        along = np.asarray(lengths, float) - pitch_point * math.sin(angle)
        return -along * math.cos(angle), pitch_point + along * math.sin(angle)

    @cache
    def outline(side: int, whole: bool) -> Points:
        form = forms(side)
        return form.gear() if whole or form.teeth < 14 else np.vstack([form.sector(-5, 5), (0, 0)])

    def draw(turn: float, extent: int) -> Plot:
        layers: list[Layer] = []
        for side, rotation in enumerate(gear_angles(mesh, turn)):
            points = rotated(outline(side, bool(extent)), rotation) + np.array([0, side * distance])
            layers.append(Area([points], NAMES[side], GEAR_COLOURS[side]))
        start, end = float(mesh.active_start(0)), float(mesh.line_of_action - mesh.active_start(1))
        layers.append(Curve(*on_line([0, mesh.line_of_action]), "Line of action", "grey", "centre", 1.0))
        if end > start:
            phase = math.pi / pinion.teeth - pinion.flank().base_half_gap + angle
            first = start + (pinion.base_radius * phase + turn * mesh.base_pitch - start) % mesh.base_pitch
            layers.append(Curve(*on_line([start, end]), "Path of contact", "green", width=2.4))
            layers.append(Curve(*on_line(np.arange(first, end, mesh.base_pitch)), "Contact", "red", "points"))
        if extent:
            half, heights = max(mesh.tip_radii), (-mesh.tip_radii[0], distance + mesh.tip_radii[1])
        else:
            half, heights = 5 * module, (pitch_point - 3.5 * module, pitch_point + 3.5 * module)
        return Plot(layers, "x, mm", "y, mm", equal=True, x_range=(-half, half), y_range=heights)

    controls: list[Slider | Selector] = [_turn_slider(), Selector("extent", "Show", ["The mesh", "Both gears"])]
    return View("mesh", "Teeth in mesh", draw, controls, caption="Transverse section, with the allowances.")


def scene_view(mesh: Engagement, solids: Sequence[Solid]) -> View:
    """Both solids, turning."""

    def draw(turn: float) -> Scene:
        angles = gear_angles(mesh, turn)
        places = [placement((0, side * mesh.centre_distance, 0), angles[side]) for side in SIDES]
        return Scene([Part(solids[i].mesh, NAMES[i], GEAR_COLOURS[i], placement=places[i]) for i in SIDES])

    return View("pair", "Pair in 3-D", draw, [_turn_slider()])


def _turn_slider() -> Slider:
    return Slider("turn", "Turn", 0.0, 1.0, 0.0, "pitches", steps=100, play_seconds=2.5)


@cache
def sketch() -> Plot:
    """A small pair with its centre distance, tip diameter and shift."""
    mesh = Engagement(Pair(Rack(1.0, math.radians(20), 1.25, 0.38), (11, 17)), (0.4, 0.1))
    distance, layers = float(mesh.centre_distance), list[Layer]()
    for side, angle in enumerate(gear_angles(mesh, 0)):
        centre = np.array([side * distance, 0])
        outline = tooth_form(mesh.cuts[side], mesh.tip_radii[side], tolerance=0.02).gear()
        pitch = circle(mesh.cuts[side].pitch_radius, (side * distance, 0))
        layers += [
            Area([rotated(outline, angle - math.pi / 2) + centre], colour=GEAR_COLOURS[side], opacity=0.25),
            Curve(pitch[:, 0], pitch[:, 1], colour="grey", style="centre", width=0.8),
            Text((side * distance, 0.5), f"z_{side + 1}, x_{side + 1}", anchor=(0.5, 0)),
        ]
    tip = float(mesh.tip_radii[1])
    layers += [Dimension((0, 0), (distance, 0), "a", -10.5), Dimension((distance, -tip), (distance, tip), "d_a", -11.5)]
    return Plot(layers, equal=True)
