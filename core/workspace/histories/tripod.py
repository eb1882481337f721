"""The tripod along a path. A point fixes the tilt up to a few separate branches, and a history stays on one.

Take the connected tilt cells whose images may touch a station's column. If all of them are regular, away from the
ends of the tilts and allowed at the station's height, the tilt can follow any motion within that station: the map
to (x, y) is invertible near each of them, and the tilt cannot leave the group.
"""

import numpy as np

from core.base.running.compiled import kernel
from core.base.running.job import Job
from core.workspace.covering import OUTSIDE, UNDECIDED, Bits, Mask
from core.workspace.covering.compiling import helper
from core.workspace.histories.stations import Boxes, Cells, Drive, Stations, has_layer, neighbour
from core.workspace.mechanisms.tripod import Tripod
from core.workspace.mechanisms.tripod_heights import cover_poses
from core.workspace.mechanisms.tripod_projection import tool_images, touched_columns

STATIONS_AT_ONCE = 100_000


@helper
def _touches(touched: Cells, cell: int, i: int, j: int) -> bool:
    return touched[cell, 0] <= i <= touched[cell, 2] and touched[cell, 1] <= j <= touched[cell, 3]


@kernel
def _carry(
    boxes: Boxes, touched: Cells, heights: Bits, usable: Mask, width: int, sure: bool, held: Cells, count: int
) -> tuple[int, int]:
    """Carry the first `count` cells of `held` along. Returns how many stations were reached, and the new count."""
    mark, shape = np.full(len(held), -1, np.int32), (len(held) // width, width, 1)
    for station in range(len(boxes)):
        i, j, layer, kept = boxes[station, 0], boxes[station, 1], boxes[station, 2], 0
        for place in range(count):
            cell = held[place]
            if _touches(touched, cell, i, j) and (sure or has_layer(heights, cell, layer)):
                held[kept], mark[cell] = cell, station
                kept += 1
        if not kept:
            return station, count
        count, place = kept, 0
        while place < count:
            cell = held[place]
            place += 1
            if sure and not (usable[cell] and has_layer(heights, cell, layer)):
                return station, count
            for face in range(4):
                near = neighbour(cell, face, shape, False)
                fresh = mark[near] != station and _touches(touched, near, i, j)
                if fresh and (sure or has_layer(heights, near, layer)):
                    held[count], mark[near] = near, station
                    count += 1
    return len(boxes), count


def follow_tripod(tripod: Tripod, stations: Stations, job: Job, *, from_home: bool) -> Drive:
    """Try each branch that reaches the first point, and then all cells that may."""
    design, boxes, grid = tripod.design(), stations.boxes, tripod.poses_grid(stations.grid.step[0])
    poses = cover_poses(design, tripod.rule_array(), grid, job.part(0, 0.7))
    images, _, usable = tool_images(design, poses)
    usable[[0, -1]] = usable[:, [0, -1]] = False
    touched = touched_columns(images.reshape(-1, 4), stations.grid)

    def attempt(cells: Cells, sure: bool) -> tuple[int, Drive]:
        heights = (poses.inner if sure else poses.outer).reshape(len(touched), -1)
        held, count = np.zeros(len(touched), np.int32), len(cells)
        held[:count] = cells
        for first in range(0, len(boxes), STATIONS_AT_ONCE):
            job.progress(0.7 + 0.3 * first / len(boxes), "Following the path")
            some = boxes[first : first + STATIONS_AT_ONCE]
            reached, count = _carry(some, touched, heights, usable.ravel(), grid.shape[1], sure, held, count)
            if reached < len(some):
                station, (row, column) = first + reached, divmod(held[0], grid.shape[1])
                tilt = np.degrees([[grid.centres(0)[row], grid.centres(1)[column]]])
                pose = tripod.at_height(tilt, stations.centre(station)[2])[0] if station else None
                return station, stations.stop(UNDECIDED if sure else OUTSIDE, station, pose)
        return len(boxes), Drive()

    starts = tripod.candidates(stations.start)
    starts = starts[tripod.joined_to_home(starts)] if from_home else starts
    places = (np.radians(starts[:, :2]) - grid.origin[:2]) / [step or 1.0 for step in grid.step[:2]]
    best = 0, stations.stop(UNDECIDED, 0, None)
    for cell in np.unique(np.ravel_multi_index(places.astype(int).T, grid.shape[:2], mode="clip")):
        best = max(best, attempt(np.array([cell]), True), key=lambda outcome: outcome[0])
        if best[0] == len(boxes):
            return best[1]
    possible = attempt(np.arange(len(touched), dtype=np.int32), False)[1]
    return possible if possible.state == OUTSIDE else best[1]
