"""The pictures of a gear pair. Here are its blocking contour, and the sketch of its symbols."""

import math
from functools import cache
from typing import Any

import numpy as np

from core.base.geometry.shapes import circle, rotated
from core.base.results.plots import Area, Colour, Curve, Dimension, Layer, Plot, Style, Text
from core.base.results.views import View
from core.gear_pair.bodies import gear_angles
from core.gear_pair.contour import blocking_contour
from core.gear_pair.inputs import SHIFT_RANGE, WEIGHT_KEYS
from core.gear_pair.meshing import Engagement, Pair
from core.gear_pair.outline import tooth_form
from core.gear_pair.rack import Rack
from core.gear_pair.views.in_mesh import GEAR_COLOURS

_LINES: dict[str, tuple[str, Colour, Style]] = {
    "undercut": ("Undercut", "red", "solid"),
    "interference": ("Fillet interference", "purple", "solid"),
    "pointed": ("Pointed tip", "orange", "solid"),
    "contact": ("ε_α = 1", "blue", "solid"),
    "clearance": ("No tip clearance", "grey", "solid"),
    "tips": ("Tips collide", "sky", "solid"),
    "cutter": ("Cutter cuts the tips", "yellow", "solid"),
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
            if len(line := contour.lines.get(key, np.empty((0, 2)))):
                layers.append(Curve(line[:, 0], line[:, 1], label, colour, style))
        x_range, y_range = (
            (min(low, x - 0.1), max(high, x + 0.1)) for (low, high), x in zip(contour.window, mesh.shifts, strict=True)
        )
        if total is not None:
            ends = np.array([max(x_range[0], total - y_range[1]), min(x_range[1], total - y_range[0])])
            layers.append(Curve(ends, total - ends, f"a = {abs(mesh.centre_distance):g} mm", "ink", "centre", 1.0))
        if any(extra_shifts):
            layers.append(Curve([x1 + extra_shifts[0]], [x2 + extra_shifts[1]], "With backlash", "ink", "crosses"))
        layers.append(Curve([x1], [x2], "Design", "ink", "points"))
        title = "" if contour.region else "No shifts make this pair work"
        return Plot(
            layers,
            "Pinion's shift x_1",
            f"{mesh.pair.names[1]}'s shift x_2",
            title=title,
            x_range=x_range,
            y_range=y_range,
        )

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
