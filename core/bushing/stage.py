"""One pass of a bushing through a die, and the limits that it must keep."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from core.base.running.job import Job
from core.bushing import article
from core.bushing.inputs import LEAST_STEP
from core.bushing.pressing.record import Pressing
from core.bushing.process import Die, Mandrel, Outcome, Tube

# The wall always humps by about 0.5 % just before the cone. Beyond this limit the whole free length is yielding.
SWELLING_LIMIT = 0.015


@dataclass(frozen=True)
class Stage:
    """One pass. `pressing` is there if it was simulated. The last may have a mandrel: a pilot in it, or a `plug`."""

    before: Tube
    die: Die
    outcome: Outcome
    pressing: Pressing | None = None
    mandrel: Mandrel | None = None
    plug: "Stage | None" = None  # the mandrel's own pass, after this one
    piece: Any = field(default=None, compare=False, repr=False)  # the mesh afterwards, for a pass that follows
    coarse: Sequence["Stage"] = field(default=(), compare=False, repr=False)  # all the passes on a coarser mesh
    face: Tube | None = None  # the flat of the end that the punch meets, if it is known apart from `before`

    @property
    def last(self) -> "Stage":
        """The plug's pass if there is one, or else this."""
        return self.plug or self

    @property
    def ratio(self) -> float:
        """The article's K."""
        return self.before.mean_diameter / self.outcome.mean_diameter

    @property
    def strain_percent(self) -> float:
        return article.strain_percent(self.ratio)

    @property
    def strain_limit(self) -> float:
        return article.strain_limit(self.die.half_angle, self.die.friction)

    @property
    def fault(self) -> str:
        """The limit that this pass breaks, in words; empty if none."""
        if self.before.wall / self.before.outer < article.min_relative_wall(self.die.half_angle):
            return "the wall folds"
        if self.strain_percent > self.strain_limit:
            return f"the strain of {self.strain_percent:.1f} % is over the limit of {self.strain_limit:.1f} %"
        return "the bushing upsets before the die" if self.outcome.swelling > SWELLING_LIMIT else ""


Method = Callable[[Sequence[Die], Job], list[Stage]]


def hardest(stages: Sequence[Stage]) -> Stage:
    """The pass nearest to the strain limit."""
    return max(stages, key=lambda stage: stage.strain_percent / stage.strain_limit)


def entering(outcome: Outcome, die: Die) -> Tube:
    """The plain bushing that stands for a pressed one, large enough to touch the next die."""
    return replace(outcome.tube, outer=max(outcome.outer_mid, die.diameter + LEAST_STEP / 10))
