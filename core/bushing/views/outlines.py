"""Half sections of the parts, as rows of (place along the axis, radius). The bushing travels towards +place."""

import math

import numpy as np

from core.base.geometry.curves import Arc, Loop, Segment, joined, line
from core.bushing.passes import Stage
from core.bushing.process import Die, Tube
from core.bushing.shape import Shape
from core.bushing.tooling import MandrelTool, Punch, Ring

ARC_POINTS = 16
HEAD_RATIO, HEAD_LENGTH = 1.5, 0.5  # of the punch's diameter


def _flank(die: Die, half_angle: float, run: float) -> np.ndarray:
    """From the end of the land round the corner radius, and along a cone to the axial distance `run`."""
    angle = math.radians(half_angle)
    turn = np.linspace(0, angle, ARC_POINTS)
    arc = np.column_stack([die.corner * np.sin(turn), die.diameter / 2 + die.corner * (1 - np.cos(turn))])
    return np.vstack([arc, [run, arc[-1, 1] + (run - arc[-1, 0]) * math.tan(angle)]])


def working_surface(ring: Ring) -> np.ndarray:
    """The die's bore from mouth to exit; the land begins at place 0."""
    die = ring.die
    cone, relief = _flank(die, die.half_angle, ring.cone_length), _flank(die, die.relief_angle, ring.relief_length)
    return np.vstack([cone[::-1] * (-1, 1), relief + np.array([die.land, 0])])


def ring_outline(ring: Ring, outer: float | None = None) -> np.ndarray:
    """The die; with `outer`, cut off at that diameter."""
    surface, radius = working_surface(ring), (outer or ring.outer) / 2
    return np.vstack([surface, [surface[-1, 0], radius], [surface[0, 0], radius]])


def ring_section(ring: Ring, shift: float = 0.0, side: int = 1) -> Loop:
    """`ring_outline` with true arcs, moved along the axis. A `side` of -1 gives the other half."""
    die, points = ring.die, ring_outline(ring) * (1, side) + (shift, 0)
    centre, down = side * (die.diameter / 2 + die.corner), -side * math.pi / 2
    cone, relief = (side * math.radians(angle) for angle in (die.half_angle, die.relief_angle))
    segments: list[Segment] = [
        line(*points[:2]),
        Arc((shift, centre), die.corner, down - cone, down),
        Arc((shift + die.land, centre), die.corner, down, down + relief),
        *(line(*points[index : index + 2]) for index in range(len(points) - 4, len(points) - 1)),
    ]
    return Loop(joined(segments))


def punch_outline(punch: Punch) -> np.ndarray:
    """The punch with its head; the face is at place 0."""
    radius, head = punch.diameter / 2, -punch.length - HEAD_LENGTH * punch.diameter
    places = [0, 0, -punch.length, -punch.length, head, head]
    return np.column_stack([places, radius * np.array([0, 1, 1, HEAD_RATIO, HEAD_RATIO, 0])])


def mandrel_outline(tool: MandrelTool) -> np.ndarray:
    """From the axis at its nose to the axis at its tail. The land ends at place 0, and the nose lies beyond it."""
    profile, tail = tool.profile, tool.tail_diameter / 2
    front = _flank(profile, profile.half_angle, tool.cone_length) * (1, -1) + (0, profile.diameter)
    back = [(-profile.land, profile.diameter / 2), (-profile.land, tail)]
    behind = np.array(back) if tool.mandrel.in_die else front * (-1, 1) - (profile.land, 0)
    end = behind[-1, 0] - tool.tail_length
    return np.vstack([(tool.cone_length, 0), front[::-1], behind, (end, tail), (end, 0)])


def mandrel_section(tool: MandrelTool, shift: float = 0.0) -> Loop:
    """`mandrel_outline` with true arcs, moved along the axis."""
    profile, points = tool.profile, mandrel_outline(tool) + np.array([shift, 0])
    centre, up, cone = profile.diameter / 2 - profile.corner, math.pi / 2, math.radians(profile.half_angle)
    behind: list[Segment] = [line(*points[-4:-2])]
    if not tool.mandrel.in_die:
        behind.insert(0, Arc((shift - profile.land, centre), profile.corner, up, up + cone))
    front: list[Segment] = [line(*points[:2]), line(*points[1:3]), Arc((shift, centre), profile.corner, up - cone, up)]
    return Loop(joined([*front, *behind, line(*points[-3:-1]), line(*points[-2:])]))


def shape_outline(shape: Shape) -> np.ndarray:
    """The worn bushing."""
    z = shape.corners()
    inner, outer = shape.radii(z)
    return np.vstack([np.column_stack([z, inner]), np.column_stack([z, outer])[::-1]])


def rectangle(start: float, end: float, inner: float, outer: float) -> np.ndarray:
    return np.array([(start, inner), (end, inner), (end, outer), (start, outer)])


def tube_outline(tube: Tube, start: float = 0.0) -> np.ndarray:
    return rectangle(start, start + tube.length, tube.bore / 2, tube.outer / 2)


def grid_outline(grid: np.ndarray) -> np.ndarray:
    """The boundary of a mesh of (r, z) nodes."""
    return np.vstack([grid[:-1, 0], grid[-1, :-1], grid[:0:-1, -1], grid[0, :0:-1]])[:, ::-1]


def pressed_outline(stage: Stage) -> np.ndarray:
    """The bushing after a pass: as simulated, or else a plain one with the estimate's middle sizes."""
    return grid_outline(stage.pressing.final_shape) if stage.pressing else tube_outline(stage.outcome.tube)


def both_halves(outline: np.ndarray) -> list[np.ndarray]:
    return [outline, outline * (1, -1)]
