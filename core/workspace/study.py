"""Everything that is known of one workspace at one moment of its computation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from core.base.geometry.mesh import Mesh
from core.base.running.job import Job
from core.workspace.costs import Cost
from core.workspace.covering import UNDECIDED, Covering, Floats
from core.workspace.covering.cylinder import Cylinder
from core.workspace.covering.surfaces import filling_of, smooth_surface
from core.workspace.fit import Fit
from core.workspace.histories.stations import Drive
from core.workspace.mechanisms.base import Mechanism
from core.workspace.mechanisms.tables import Table
from core.workspace.part_files import Shape
from core.workspace.questions.aiming import Aim
from core.workspace.questions.inputs import LoadInputs
from core.workspace.questions.loads import Loads
from core.workspace.questions.motion import Motion, motion_along
from core.workspace.questions.placing import Place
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
    point_state: int = UNDECIDED
    point_room: tuple[float, float] | None = None  # bounds on the distance to the workspace's boundary
    shape_room: tuple[float, float] | None = None
    tilts: Floats | None = None  # at the point
    aims: Sequence[Aim] = ()
    place: Place | None = None
    found_motion: Motion | None = None
    load: LoadInputs | None = None
    loads: Mapping[str, Loads] = field(default_factory=dict)  # at the point, on the part or path, in the workspace
    kept_share: float | None = None  # of sampled poses, that are as far from singular as the limit asks

    @property
    def side(self) -> float:
        """The side of the covering's boxes."""
        return self.resolution * self.mechanism.box_share

    @cached_property
    def positions(self) -> Covering:
        """The covering of points; for the table, of those that it reaches at some angle."""
        if isinstance(self.mechanism, Table) and self.covering.grid.step[2]:
            return self.mechanism.plan_of(self.covering)
        return self.covering

    @cached_property
    def motion(self) -> Motion:
        """A history of poses along the path."""
        assert self.shape is not None
        return self.found_motion or motion_along(self.mechanism, self.shape, Job())

    @cached_property
    def smooth(self) -> Mesh:
        """A likeness of the workspace, which must not be empty."""
        return smooth_surface(*filling_of(self.covering.solid()))
