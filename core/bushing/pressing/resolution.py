"""How finely a pressing is divided in space and time, and what that costs."""

import math
from dataclasses import dataclass, replace

from core.bushing.pressing.record import FRAMES
from core.bushing.process import Die, Tube

PREVIEW_COLUMNS = 4  # elements through the wall
CONVERGED_COLUMNS = range(8, 21)
CONTACT_ELEMENTS = 8  # wanted along the cone: a short contact on a thick wall needs more than 8 through the wall
REFINING_BUDGET = 3e7  # elements times steps, up to which a converged mesh is refined for that reason
MOST_COST = 3e9  # a few minutes
STEPS_PER_ELEMENT = 400  # time steps while the die travels the length of one element
LEAST_FRAME_STEPS = 100  # a short stroke must still last many periods of the ring
PREVIEW_COST = 1.6e6  # elements times steps, to which a slender bushing's preview is coarsened
PREVIEW_WALLS = (0.06, 0.12)  # of the diameter: under each, such a preview has one element less through the wall
STROKE_ALLOWANCE = 0.3  # of the diameter: a usual cone and land
SQUARE_SHELL = 2.7  # bending length over wall, up to which elements are square


@dataclass(frozen=True)
class Resolution:
    """A mesh, and the pace of the die. `element_size` is the side of a square with the same stable step."""

    rows: int
    columns: int
    element_size: float
    steps_per_element: float = STEPS_PER_ELEMENT
    slowness: int = 1

    def slower(self, times: int) -> "Resolution":
        return replace(self, slowness=times)

    def frame_steps(self, stroke: float) -> int:
        steps = math.ceil(stroke / self.element_size * self.steps_per_element / FRAMES)
        return self.slowness * max(steps, LEAST_FRAME_STEPS)

    def cost(self, tube: Tube, die: Die) -> float:
        """Elements times steps."""
        stroke = tube.length + die.entry(tube.outer) + die.land
        return self.rows * self.columns * FRAMES * self.frame_steps(stroke)


def _bending_length(tube: Tube) -> float:
    return math.sqrt(tube.mean_diameter * tube.wall)


def _with_rows(tube: Tube, rows: int, columns: int) -> Resolution:
    return Resolution(rows, columns, math.sqrt(2) / math.hypot(columns / tube.wall, rows / tube.length))


def resolve(tube: Tube, columns: int, die: Die | None = None) -> Resolution:
    """The resolution with `columns` square elements through the wall.

    With `die`, a thin wall gets longer ones, as it bends over many times its thickness; the cone keeps `columns`.
    """
    span = max(min(_bending_length(tube) / SQUARE_SHELL, die.entry(tube.outer)), tube.wall) if die else tube.wall
    return _with_rows(tube, max(round(columns * tube.length / span), columns), columns)


def preview(tube: Tube) -> Resolution:
    """Four square elements through the wall if they are cheap; else fewer and longer ones, at a faster pace."""

    def affordable_rows(columns: int) -> float:
        stroke_over_length = 1 + STROKE_ALLOWANCE * tube.outer / tube.length
        return math.sqrt(PREVIEW_COST / (columns * STEPS_PER_ELEMENT * stroke_over_length))

    square = resolve(tube, PREVIEW_COLUMNS)
    if square.rows <= max(affordable_rows(PREVIEW_COLUMNS), 2 * PREVIEW_COLUMNS):
        return square
    columns = PREVIEW_COLUMNS - sum(tube.wall < share * tube.outer for share in PREVIEW_WALLS)
    least = 3 * tube.length / _bending_length(tube)
    rows = round(min(max(affordable_rows(columns), least), columns * tube.length / tube.wall))
    mesh = _with_rows(tube, rows, columns)
    return replace(mesh, steps_per_element=STEPS_PER_ELEMENT * mesh.element_size * rows / tube.length)


def converged_columns(tube: Tube, die: Die) -> int:
    """At least eight elements through the wall, and more where the contact is short and they are cheap."""
    wanted = math.ceil(CONTACT_ELEMENTS * tube.wall / die.entry(tube.outer))
    fitting = (n for n in CONVERGED_COLUMNS if n <= wanted and resolve(tube, n).cost(tube, die) <= REFINING_BUDGET)
    return max(fitting, default=CONVERGED_COLUMNS[0])
