"""Whether one continuous history of poses follows a path, where a point leaves coordinates of the pose free.

The free coordinates are cut into cells. A chain of cells that are allowed throughout proves a history. If even the
cells that may be allowed form no chain, there is none. The tool may wait while the free coordinates change.
"""

import numpy as np

from core.base.running.job import Job
from core.workspace.covering import Covering, Grid
from core.workspace.histories.robot import follow_robot
from core.workspace.histories.stations import Drive, crossings, stations_of
from core.workspace.histories.table import follow_table
from core.workspace.histories.tripod import follow_tripod
from core.workspace.mechanisms.base import Mechanism
from core.workspace.mechanisms.relative import Relative
from core.workspace.mechanisms.tables import Table
from core.workspace.mechanisms.tripod import Tripod
from core.workspace.part_files import Shape

MAX_STATIONS = 20_000_000  # Six bytes each. A path that crosses more boxes is followed through larger ones.
COARSER = 1.5
PROVED = (Table, Tripod, Relative)  # The mechanisms whose histories are proved.


def _grid(mechanism: Mechanism, side: float) -> Grid:
    origin, step, shape = grid = mechanism.grid(side)
    return Grid((*origin[:2], 0.0), (*step[:2], 0.0), (*shape[:2], 1)) if mechanism.is_planar else grid


def follow(
    mechanism: Mechanism, path: Shape, side: float, job: Job, covering: Covering | None, *, from_home: bool
) -> Drive:
    """Follow a path through boxes of this side. `covering` is the mechanism's own, if that is at hand.

    With `from_home`, only a history that starts in a pose joined to the home pose counts as a proof.
    """
    points = np.vstack([path.pieces[:, 0], path.pieces[-1:, 1]])
    while crossings(points, _grid(mechanism, side))[-1] > MAX_STATIONS and side < np.ptp(points, axis=0).max():
        side, covering = COARSER * side, None
    job.progress(0, "Following the path")
    stations = stations_of(points, _grid(mechanism, side))
    if isinstance(mechanism, Table):  # the way from the home pose is sought afterwards, with the singular distance
        return follow_table(mechanism, stations, covering or mechanism.cover(side, job))
    if isinstance(mechanism, Tripod):
        return follow_tripod(mechanism, stations, job, from_home=from_home)
    assert isinstance(mechanism, Relative)
    return follow_robot(mechanism, stations, job, from_home=from_home)
