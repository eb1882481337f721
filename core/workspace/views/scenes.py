"""The views in space: the posed mechanism in its workspace, what a limit removes, and what fits."""

import functools
from collections.abc import Callable, Sequence

import numpy as np

from core.base.geometry import shapes
from core.base.geometry.mesh import Mesh
from core.base.results.plots import Colour
from core.base.results.views import Part, Scene, Selector, Slider, Trace, View
from core.workspace.covering import INSIDE, OUTSIDE, UNDECIDED, Floats
from core.workspace.covering.paving import states_of
from core.workspace.covering.surfaces import smooth_surface
from core.workspace.findings import STATES, bracket_text
from core.workspace.fit import spread_points
from core.workspace.limits import label_of
from core.workspace.mechanisms.base import Mechanism
from core.workspace.mechanisms.linkage import broken_line
from core.workspace.refinement import WORK
from core.workspace.study import Study
from core.workspace.views.plots import verdict_on

BAR_SHARE = 1 / 130  # A bar's radius, of the mechanism's size.
POSE_DECIMALS = 12  # A root found at 1e-200 is zero.
DOTS = 5000  # Drawn on a part to show its states.
STATE_COLOURS: dict[int, Colour] = {INSIDE: "green", UNDECIDED: "yellow", OUTSIDE: "red"}


def workspace_parts(study: Study, opacity: float = 0.3) -> list[Part]:
    """The smoothed workspace, unless it is empty."""
    label = "Pose set (x, y, r φ), smoothed" if study.mechanism.is_planar else "Workspace, smoothed"
    label = "Workspace, sampled" if study.mechanism.is_sampled else label
    return [] if study.covering.is_empty else [Part(study.smooth, label, "sky", opacity)]


def poser(mechanism: Mechanism, study: Study | None) -> Callable[[Floats], Scene]:
    """Draws the mechanism in a pose, with the legs that break a limit in red, in its workspace if that is known."""
    home = mechanism.linkage(np.array([axis.value for axis in mechanism.pose_axes()]))
    radius = BAR_SHARE * float(np.ptp(np.vstack([*home.frames, *home.legs]), axis=0).max())
    leg_radius = mechanism.limits.leg_diameter_mm / 2 if "leg_collisions" in mechanism.switches() else radius
    bar, leg, ball = (
        shapes.cylinder(radius, segments=16),
        shapes.cylinder(leg_radius, segments=16),
        shapes.sphere(2 * radius, 16),
    )

    def rim(plates: Sequence[Floats], colour: Colour) -> list[Part]:
        edges = (edge for plate in plates for edge in zip(plate, np.roll(plate, 1, axis=0), strict=True))
        return [Part(bar, colour=colour, placement=shapes.between(*edge)) for edge in edges]

    def draw(pose: Floats) -> Scene:
        pose = pose.round(POSE_DECIMALS)
        linkage, broken = mechanism.linkage(pose), mechanism.broken(pose)
        at_fault = {n for rule in broken for n in rule.legs}
        parts = [
            *rim(linkage.frames, "grey"),
            *rim(linkage.platforms, "purple"),
            *(Part(bar, colour="orange", placement=shapes.between(*ends)) for ends in linkage.links),
            *(
                Part(leg, colour="red" if n in at_fault else "blue", placement=shapes.between(*ends))
                for n, ends in enumerate(linkage.legs)
            ),
            *(
                Part(ball, placement=shapes.placement(joint))
                for joint in linkage.legs.reshape(-1, 3)
                if (joint != linkage.point).any()
            ),
            Part(ball, colour="red" if broken else "green", placement=shapes.placement(linkage.point)),
        ]
        where = ", ".join(f"{value + 0.0:.1f}" for value in linkage.point.round(1))
        parts += [Part(mesh, colour="grey", placement=frame) for mesh, frame in mechanism.bodies(pose)]
        parts += workspace_parts(study) if study else []
        return Scene(parts, caption=f"{verdict_on(broken)}. The point is at ({where}) mm.")

    return draw


def mechanism_view(mechanism: Mechanism, axes: Sequence[Slider], study: Study | None = None) -> View:
    """The mechanism, posed by sliders."""
    posed = poser(mechanism, study)

    def draw(**given: float) -> Scene:
        return posed(np.array([given.get(axis.key, axis.value) for axis in axes]))

    return View("mechanism", "Mechanism", draw, [axis for axis in axes if axis.high > axis.low])


def limits_view(study: Study) -> View:
    """The workspace, and beside it what one limit removes."""
    unit = study.mechanism.measure(study.covering).unit

    @functools.cache
    def draw(limit: int) -> Scene:
        cost = study.costs[int(limit)]
        removed = []
        if cost.removed and (filling := cost.removed())[1].any():
            removed = [Part(smooth_surface(*filling), "Removed, smoothed", "orange", 0.55)]
        caption = f"{label_of(cost.switch)} removes {bracket_text(cost.bounds, unit)}."
        return Scene([*workspace_parts(study, 0.6), *removed], caption=caption)

    dearest = max(range(len(study.costs)), key=lambda n: study.costs[n].estimate)
    return View(
        "limits", "Limits", draw, [Selector("limit", "Limit", [label_of(c.switch) for c in study.costs], dearest)]
    )


def _stop(study: Study) -> list[Part]:
    """A ball where the pose would have to jump."""
    if study.drive is None or study.drive.state != OUTSIDE or study.drive.point is None:
        return []
    radius = 2 * BAR_SHARE * float(np.ptp(study.positions.bounds(study.positions.outer), axis=0).max())
    return [Part(shapes.sphere(radius, 16), "The motion stops", "red", placement=shapes.placement(study.drive.point))]


def fit_view(study: Study) -> View:
    """The part or the path in the workspace; without one, the largest cylinder."""

    def draw() -> Scene:
        if (shape := study.shape) is None:
            assert study.cylinder is not None
            c = study.cylinder
            solid = shapes.cylinder(c.diameter / 2, c.height or study.covering.grid.step[0], 96)
            caption = "The largest upright cylinder that surely fits. Load a part or a tool path to test it here."
            caption = caption.replace("surely fits", "fits the samples") if study.mechanism.is_sampled else caption
            return Scene(
                [Part(solid, "Cylinder", "green", placement=shapes.placement(c.base)), *workspace_parts(study)],
                caption=caption,
            )
        dots = spread_points(shape, DOTS)
        states = study.positions.classify(dots)
        if not study.mechanism.is_sampled:
            tape, doubted = study.mechanism.point_tape(), states == UNDECIDED
            states[doubted] = states_of(tape, dots[doubted], budget=WORK / 10 / len(tape.steps))[0]
        traces = [
            Trace(dots[states == n], STATES[n].capitalize(), colour, dots=True)
            for n, colour in STATE_COLOURS.items()
            if n in states
        ]
        caption = "The dots are samples; the figures and the check are for every point."
        caption = "The workspace is sampled, so nothing here is guaranteed." if study.mechanism.is_sampled else caption
        if shape.is_path:
            return Scene(
                [*_stop(study), *workspace_parts(study, 0.2)],
                [Trace(broken_line(shape.pieces), colour="grey"), *traces],
                caption,
            )
        mesh = Mesh(shape.pieces.reshape(-1, 3), np.arange(3 * len(shape.pieces)).reshape(-1, 3))
        return Scene([Part(mesh, "Part", "grey", 0.5), *workspace_parts(study, 0.2)], traces, caption)

    return View("fit", "Fit", draw)
