"""What the covering engine and the views need to know of a mechanism."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from core.base.inputs.validation import Unused
from core.base.results.plots import Plot
from core.base.results.result import Check, Figure
from core.base.results.views import Slider, View
from core.base.running.job import Job
from core.workspace.covering import Covering, Floats, Grid, grid_of, lattice
from core.workspace.covering.margins import dot
from core.workspace.covering.terms import Tape, record
from core.workspace.covering.vectors import direction
from core.workspace.mechanisms.kinematics import ON_LIMIT, Kinematics

ANY_DIRECTION = "The tool's direction: any allowed tilt counts"
MAX_STORED_BOXES = 800_000_000  # Two bits each: 200 MB, which leaves room for meshes and views within 1 GB.
MAX_BOXES_IN_A_ROW = 3000  # Bounds the sections and layers, which are unpacked to a byte or more for each box.


@dataclass(frozen=True)
class Measure:
    """The inner and the outer size of a covering, with the name and the unit that suit its mechanism."""

    key: str
    label: str
    bounds: tuple[float, float]
    unit: str


@dataclass(frozen=True)
class Analysis:
    """What a mechanism adds to the result besides its workspace."""

    figures: Sequence[Figure] = ()
    checks: Sequence[Check] = ()
    views: Sequence[View] = ()
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Mechanism(Kinematics):
    """A mechanism's kinematics, with its workspace and how that is covered."""

    title: ClassVar[str]
    needs: ClassVar[tuple[str, ...]]  # the inputs that follow `limits`, by key
    unjudged: ClassVar[tuple[str, ...]] = ("Collisions with the workpiece and cables",)
    switch_needed: ClassVar[tuple[tuple[str, str], ...]] = ()  # a key of its table, and the limit that it serves
    map_axes: ClassVar[tuple[int, int]] = (0, 1)  # the coordinates of the pose that a map is best drawn over
    axis_labels: ClassVar[tuple[str, str, str]] = ("x", "y", "z")
    is_planar: ClassVar[bool] = False
    has_one_pose: ClassVar[bool] = True  # for each point of its covering
    box_share: ClassVar[float] = 1.0  # a box's side as a share of the resolution

    @abstractmethod
    def extent(self) -> Floats:
        """The lowest and the highest corner of a box that is sure to hold the whole workspace."""

    @abstractmethod
    def sketch(self) -> Plot:
        """A drawing of the input symbols."""

    @property
    def usual_boxes(self) -> int:
        """How many boxes the grid has when no resolution is given."""
        return 2_000_000

    @property
    def usual_gap(self) -> float:
        """The relative gap between the bounds beyond which that grid is refined once."""
        return 0.02

    @property
    def is_sampled(self) -> bool:
        """Whether its covering is an estimate from samples, with no guarantee."""
        return False

    def idle(self) -> Iterable[Unused]:
        """Inputs that the limits leave without effect, beyond those of `switch_needed`."""
        return ()

    def tape(self) -> Tape:
        """The set that is covered."""
        return record(lambda point, *_: self.margin_list(point))

    def point_tape(self) -> Tape:
        """The points that the tool reaches."""
        return self.tape()

    def aim_tape(self, cone: float) -> Tape:
        """The points reached with the tool within so many degrees of the first of three given unit axes."""
        assert self.tool_axis is not None
        axis, least = self.tool_axis, direction(cone)[0] - ON_LIMIT
        return record(lambda point, _, given: [*self.margin_list(point), dot(axis, given[:3]) - least])

    def tilting(self) -> Mechanism | None:
        """The mechanism as one that can tilt its tool about a point, if it can."""
        return None

    def load_doubt(self) -> str:
        """Why a load at its point may understate what the drives must give."""
        return ""

    def in_full(self, poses: Floats) -> tuple[Mechanism, Floats]:
        """The mechanism and the poses with one coordinate for each drive."""
        return self, poses

    def bounds(self) -> Floats:
        """The corners of the box that is covered."""
        return self.extent() if self.within is None else np.array(self.within)

    def contracted(self, job: Job) -> Self:
        """The same mechanism, with the box that is covered narrowed to its workspace."""
        from core.workspace.covering.paving import contract

        return self.held_within(contract(self.tape(), self.extent(), job))

    def held_within(self, bounds: Floats) -> Self:
        """The same mechanism, to be covered only between two corners."""
        return replace(self, within=tuple(map(tuple, bounds.tolist())))

    def grid(self, side: float) -> Grid:
        """A grid of boxes of this side that is sure to hold the whole workspace."""
        return grid_of(*(lattice(low, high, side) for low, high in self.bounds().T))

    def load(self, side: float) -> float:
        """The share of the allowed size that a covering with boxes of this side takes."""
        grid = self.grid(side)
        return max(grid.stored_boxes / MAX_STORED_BOXES, max(grid.shape) / MAX_BOXES_IN_A_ROW)

    def cover(self, side: float, job: Job) -> Covering:
        """The inner and the outer set, with boxes of this side."""
        from core.workspace.covering.paving import pave

        return pave(self.tape(), self.grid(side), job)

    def sharpened(self, covering: Covering, job: Job) -> Covering:
        """Its covering with the workspace's share of the undecided boxes bounded, if `cover` leaves that out."""
        return covering

    def measure(self, covering: Covering) -> Measure:
        """How large a covering of this mechanism is."""
        return Measure("volume_mm3", "Volume", covering.size(), "mm³")

    def modules(self) -> dict[str, Mechanism]:
        """The mechanisms that this one is made of, by name; each has singularities of its own."""
        return {"": self}

    def position_axes(self, home: Floats) -> list[Slider]:
        """Sliders for x, y and z, which reach a little beyond the workspace."""
        low, high = self.bounds()
        low, high = np.minimum(low - (high - low) / 10, home), np.maximum(high + (high - low) / 10, home)
        return [Slider(name, name, float(low[n]), float(high[n]), float(home[n]), "mm") for n, name in enumerate("xyz")]

    def orientation_axes(self) -> list[Slider]:
        """The angles that `oriented` can fix; none if there is no such slice."""
        return []

    def oriented(self, **angles: float) -> Mechanism:
        """The same mechanism held at one orientation."""
        return self

    def analysis(self) -> Analysis:
        """Figures, checks, views and notes of this mechanism alone."""
        return Analysis()
