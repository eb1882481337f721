"""The pair in motion: its transverse section, and its solids."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from core.base.geometry.shapes import polar, rotated
from core.base.results.plots import Area, Colour, Curve, Layer, Plot
from core.base.results.result import Solid
from core.base.results.views import Part, Scene, Selector, Slider, View
from core.gear_pair.bodies import Body, placements, poses
from core.gear_pair.meshing import SIDES
from core.gear_pair.outline import Points

GEAR_COLOURS: tuple[Colour, Colour] = ("blue", "orange")
#: The close view draws so many teeth on each side of the mesh, unless that is most of the gear.
_NEAR_TEETH = 5


def section(body: Body, whole: bool) -> list[Points]:
    """The outlines of a part in its own frame: all of it, or the teeth near the mesh."""
    if body.is_rack:
        return [body.rack_outline(most_teeth=np.inf if whole else 4 * _NEAR_TEETH)]
    form, plain = body.form, body.plain_outline(body.given.module / 200)
    if whole or form.teeth < 3 * _NEAR_TEETH or (plain is not None and form.teeth < 8 * _NEAR_TEETH):
        return [form.gear()] if plain is None else [form.gear(), plain]
    reach = (2 * _NEAR_TEETH + 1) * math.pi / form.teeth
    back = polar(body.outer_radius, math.pi / 2 + np.linspace(reach, -reach, 60)) if body.is_ring else (0, 0)
    return [np.vstack([form.sector(-_NEAR_TEETH, _NEAR_TEETH), back])]


def mesh_view(bodies: Sequence[Body]) -> View:
    """The transverse section in motion, with the path and the points of contact."""
    mesh = bodies[0].mesh
    module, angle, pinion = mesh.pair.rack.module, float(mesh.working_angle), mesh.cuts[0]
    pitch_point = pinion.base_radius / math.cos(angle)

    def on_line(lengths: Sequence[float] | Points) -> tuple[Points, Points]:
        along = np.asarray(lengths, float) - pitch_point * math.sin(angle)
        return -along * math.cos(angle), pitch_point + along * math.sin(angle)

    @cache
    def outlines(side: int, whole: bool) -> list[Points]:
        return section(bodies[side], whole)

    def placed(turn: float, whole: bool) -> list[list[Points]]:
        places = enumerate(poses(mesh, turn))
        return [[rotated(each, turned) + origin for each in outlines(side, whole)] for side, (origin, turned) in places]

    @cache
    def window(whole: bool) -> tuple[tuple[float, float], tuple[float, float]]:
        start, end = on_line([mesh.active_start(0), mesh.active_end(0)])[1]
        if not whole:
            return (-5 * module, 5 * module), (min(start, end) - 3 * module, max(start, end) + 3 * module)
        points = np.vstack([outline for part in placed(0, True) for outline in part])
        (left, bottom), (right, top) = points.min(axis=0) - module, points.max(axis=0) + module
        return (left, right), (bottom, top)

    def draw(turn: float, extent: int) -> Plot:
        parts = placed(turn, bool(extent))
        layers: list[Layer] = [Area(parts[side], bodies[side].name, GEAR_COLOURS[side]) for side in SIDES]
        start, end = float(mesh.active_start(0)), float(mesh.active_end(0))
        bounded = not (mesh.pair.straight or mesh.pair.internal)
        line = [0, mesh.line_of_action if bounded else end + 3 * module]
        layers.append(Curve(*on_line(line), "Line of action", "grey", "centre", 1.0))
        if end > start:
            phase = math.pi / pinion.teeth - pinion.flank().base_half_gap + angle
            first = start + (pinion.base_radius * phase + turn * mesh.base_pitch - start) % mesh.base_pitch
            layers.append(Curve(*on_line([start, end]), "Path of contact", "green", width=2.4))
            layers.append(Curve(*on_line(np.arange(first, end, mesh.base_pitch)), "Contact", "red", "points"))
        x_range, y_range = window(bool(extent))
        return Plot(layers, "x, mm", "y, mm", equal=True, x_range=x_range, y_range=y_range)

    controls: list[Slider | Selector] = [_turn_slider(), Selector("extent", "Show", ["The mesh", "Both gears"])]
    return View("mesh", "Teeth in mesh", draw, controls, caption="Transverse section, with the allowances.")


def scene_view(bodies: Sequence[Body], solids: Sequence[Solid]) -> View:
    """Both solids, turning."""

    def draw(turn: float) -> Scene:
        places = placements(bodies, turn)
        return Scene([Part(solids[i].mesh, bodies[i].name, GEAR_COLOURS[i], placement=places[i]) for i in SIDES])

    return View("pair", "Pair in 3-D", draw, [_turn_slider()])


def _turn_slider() -> Slider:
    return Slider("turn", "Turn", 0.0, 1.0, 0.0, "pitches", steps=100, play_seconds=2.5)
