"""Everything that is known of one workspace at one moment of its computation."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from core.base.geometry.mesh import Mesh
from core.workspace.costs import Cost
from core.workspace.covering import Covering, Floats
from core.workspace.covering.cylinder import Cylinder
from core.workspace.covering.surfaces import filling_of, smooth_surface
from core.workspace.fit import Fit
from core.workspace.histories.stations import Drive
from core.workspace.mechanisms.base import Mechanism
from core.workspace.part_files import Shape
from core.workspace.singularities import Clearance, Regularity


@dataclass(frozen=True, eq=False)
class Study:
    """A covering and what was found from it. `unfinished` says what is still to come, if anything."""

    mechanism: Mechanism
    covering: Covering
    resolution: float
    unfinished: str = ""
    point: Floats | None = None
    pose: Floats | None = None  # one that reaches the point
    shape: Shape | None = None
    fit: Fit | None = None
    drive: Drive | None = None  # of a path, where the pose has free coordinates
    point_clearance: Clearance | None = None
    shape_clearance: Clearance | None = None
    regularity: Regularity | None = None
    cylinder: Cylinder | None = None
    regions: int = 1
    costs: Sequence[Cost] = ()
    emptied_by: str | None = None

    @property
    def side(self) -> float:
        """The side of the covering's boxes."""
        return self.resolution * self.mechanism.box_share

    @cached_property
    def positions(self) -> Covering:
        """The covering of points; for the table, of those that it reaches at some angle."""
        return self.covering.plan() if self.mechanism.is_planar else self.covering

    @cached_property
    def smooth(self) -> Mesh:
        """A likeness of the workspace, which must not be empty."""
        return smooth_surface(*filling_of(self.covering.solid()))
