"""How finely a pressing is divided in space and time, and what that costs."""

import math
from dataclasses import dataclass

from core.bushing.pressing.record import FRAMES
from core.bushing.process import Die, Tube

PREVIEW_COLUMNS = 4  # elements through the wall
CONVERGED_COLUMNS = range(8, 21)
CONTACT_ELEMENTS = 8  # wanted along the cone: a short contact on a thick wall needs more than 8 through the wall
REFINING_BUDGET = 3e7  # elements times steps, up to which a converged mesh is refined for that reason
MOST_COST = 3e9  # a few minutes
STEPS_PER_ELEMENT = 400  # time steps while the die travels the length of one element
LEAST_FRAME_STEPS = 100  # a short stroke must still last many periods of the ring


@dataclass(frozen=True)
class Resolution:
    """A mesh of nearly square elements, and the pace of the die."""

    rows: int
    columns: int
    element_size: float
    steps_per_element: float = STEPS_PER_ELEMENT

    def frame_steps(self, stroke: float) -> int:
        return max(math.ceil(stroke / self.element_size * self.steps_per_element / FRAMES), LEAST_FRAME_STEPS)

    def cost(self, tube: Tube, die: Die) -> float:
        """Elements times steps."""
        stroke = tube.length + die.entry(tube.outer) + die.land
        return self.rows * self.columns * FRAMES * self.frame_steps(stroke)


def resolve(tube: Tube, columns: int) -> Resolution:
    """The resolution with `columns` elements through the wall."""
    rows = max(round(columns * tube.length / tube.wall), columns)
    return Resolution(rows, columns, min(tube.wall / columns, tube.length / rows))


def converged_columns(tube: Tube, die: Die) -> int:
    """At least eight elements through the wall, and more where the contact is short and they are cheap."""
    wanted = math.ceil(CONTACT_ELEMENTS * tube.wall / die.entry(tube.outer))
    fitting = (n for n in CONVERGED_COLUMNS if n <= wanted and resolve(tube, n).cost(tube, die) <= REFINING_BUDGET)
    return max(fitting, default=CONVERGED_COLUMNS[0])
