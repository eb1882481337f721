"""The whole robot along a path. Its free coordinates are (ψ, θ, φ); the table's x0 and y0 and the tripod's z follow.

There are too many cells to carry all of them along a long path. So one chain is sought, which holds its angles for as
long as it can. Where that search is stuck, all cells are carried over the stations nearby, to prove that none passes.
"""

import heapq
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.running.compiled import kernel
from core.base.running.job import Job
from core.workspace.covering import OUTSIDE, UNDECIDED, Bits, Floats, Grid
from core.workspace.covering.bisection import Rules, span
from core.workspace.covering.interval import Interval, Turn, enclose, middle
from core.workspace.histories.stations import Boxes, Drive, Stations, has_layer, neighbour
from core.workspace.mechanisms.pose_search import GROWTH, PAD_MM, angle_tree
from core.workspace.mechanisms.relative import Relative
from core.workspace.mechanisms.table_rules import TableDesign, table_margin
from core.workspace.mechanisms.tripod_heights import cover_poses
from core.workspace.mechanisms.tripod_projection import tool_images

STRIDE = 0.6  # How far the tool moves across a cell, in box sides, unless that would make too many cells.
SURE_CELLS, POSSIBLE_CELLS = (96, 512), (24, 256)  # At most: tilts to a side, and angles of the table.
START_SPACING = 4  # A chain may start in every fourth cell along each axis.
TRIALS, TRIALS_PER_STATION = 4_000_000, 10  # Cells tested before a search gives up: a few seconds' worth.
MAX_WAITING = 1_000_000  # Cells kept to go back to; the least advanced are dropped.
WINDOWS = (15, 60, 240)  # Stations on each side of a stop, over which all cells are carried.


class Angles(NamedTuple):
    """Cells of (ψ, θ, φ), numbered with φ running fastest."""

    table: TableDesign
    rules: Rules
    grid: Grid  # of the stations
    shape: tuple[int, int, int]
    wraps: bool
    sure: bool  # whether a cell must serve all of a station throughout, or only may serve some of it
    discs: Floats  # for each tilt: x, y, radius round its tool points, seen in the table's base frame
    heights: Bits  # for each tilt: the layers that the tripod allows
    turns: Floats  # for each φ: the half-width, then the ends of cos and sin in the middle


@kernel
def _serves(angles: Angles, cell: int, boxes: Boxes, station: int) -> bool:
    """The table's margins change no faster than its position, so the radii of box, disc and swing bound them."""
    tilt, turn, grid = cell // angles.shape[2], cell % angles.shape[2], angles.grid
    i, j, layer = boxes[station, 0], boxes[station, 1], boxes[station, 2]
    if not has_layer(angles.heights, tilt, layer):
        return False
    discs, turns, rules = angles.discs, angles.turns, angles.rules
    px, py = middle(span(grid, 0, i, i + 1)), middle(span(grid, 1, j, j + 1))
    cos, sin = Interval(turns[turn, 1], turns[turn, 2]), Interval(turns[turn, 3], turns[turn, 4])
    x, y = enclose(discs[tilt, 0]) - (cos * px - sin * py), enclose(discs[tilt, 1]) - (sin * px + cos * py)
    radii = math.hypot(grid.step[0], grid.step[1]) / 2 + discs[tilt, 2] + math.hypot(px, py) * turns[turn, 0]
    slack = radii * GROWTH + PAD_MM
    for row in range(len(rules)):
        value = table_margin(angles.table, rules[row, 0], rules[row, 1], x, y, Turn(cos, sin, turns[turn, 0]))
        if (value.lo - slack if angles.sure else value.hi + slack) < 0:
            return False
    return True


@kernel
def _chain(angles: Angles, boxes: Boxes, starts: NDArray[np.int64], trials: int) -> tuple[int, int]:
    """How many stations the best chain reaches, and its last cell. The most advanced cell is always tried next."""
    reached = np.full(len(angles.discs) * angles.shape[2], -1, np.int32)
    waiting = [(0, 0, 0) for _ in range(0)]
    for cell in starts:
        if _serves(angles, cell, boxes, np.int64(0)):  # type: ignore[arg-type]  # a plain 0 would compile it twice
            reached[cell] = 0
            waiting.append((0, len(waiting), cell))
    best, last, tried = 0, 0, len(waiting)
    while waiting and tried < trials:
        behind, _, here = heapq.heappop(waiting)
        if reached[here] > -behind:
            continue
        ahead = 1 - behind
        while ahead < len(boxes) and _serves(angles, here, boxes, ahead):
            ahead += 1
        tried += ahead + behind
        reached[here] = ahead - 1
        if ahead > best:
            best, last = ahead, here
        if ahead == len(boxes):
            break
        for face in range(6):
            near = neighbour(here, face, angles.shape, angles.wraps)
            if reached[near] < ahead - 1:
                tried += 1
                if _serves(angles, near, boxes, ahead - 1):
                    reached[near] = ahead - 1
                    heapq.heappush(waiting, (1 - ahead, tried, near))
        if len(waiting) > 2 * MAX_WAITING:
            del waiting[MAX_WAITING:]
    return best, last


@kernel
def _carry(angles: Angles, boxes: Boxes, trials: int) -> tuple[int, int]:
    """The station that no cell can enter, and a cell that came to it. Past the last, if there is none or time is up."""
    count = len(angles.discs) * angles.shape[2]
    held, mark = np.arange(count), np.full(count, -1, np.int32)
    for station in range(len(boxes)):
        kept = 0
        trials -= count
        if trials < 0:
            break
        for place in range(count):
            mark[held[place]] = station
            if _serves(angles, held[place], boxes, station):
                held[kept] = held[place]
                kept += 1
        if not kept:
            return station, held[count // 2]
        count, place = kept, 0
        while place < count:
            for face in range(6):
                near = neighbour(held[place], face, angles.shape, angles.wraps)
                if mark[near] != station:
                    mark[near] = station
                    if _serves(angles, near, boxes, station):
                        held[count] = near
                        count += 1
            place += 1
    return len(boxes), 0


def _angles(robot: Relative, grid: Grid, sure: bool, job: Job) -> tuple[Angles, Floats, Floats]:
    """The cells, and the middle of each tilt and each φ in degrees."""
    (most_tilts, most_turns), side = SURE_CELLS if sure else POSSIBLE_CELLS, grid.step[0]
    hanging, layers = robot.head.design(robot.height, -1.0), robot.layers(side)
    excess = max(robot.head.tilt_grid(STRIDE * side, layers).shape[:2]) / most_tilts
    tilts = robot.head.tilt_grid(STRIDE * side * max(excess, 1), layers)
    poses = cover_poses(hanging, robot.head.rule_array(), tilts, job)
    images = tool_images(hanging, poses)[0].reshape(-1, 4)
    low, high = images[:, :2], images[:, 2:]
    discs = np.column_stack([(low + high) / 2 * (-1, 1), np.hypot(*(high - low).T) / 2])  # the tripod's x is mirrored
    first, last = map(math.radians, robot.planar.angle_deg)
    steps = (last - first) * (robot.radius() + robot.table.lever()) / (STRIDE * side)
    count = min(1 << int(steps).bit_length(), most_turns)
    angles = Angles(
        robot.table.design(),
        robot.table.rule_array(),
        grid,
        (*tilts.shape[:2], count),
        robot.table.turns_fully(),
        sure,
        discs,
        (poses.inner if sure else poses.outer).reshape(len(discs), -1),
        angle_tree(first, last, count, False)[count:],
    )
    middles = np.stack(np.meshgrid(tilts.centres(0), tilts.centres(1), indexing="ij"), axis=-1).reshape(-1, 2)
    return angles, np.degrees(middles), np.degrees(first + (np.arange(count) + 0.5) * (last - first) / count)


def _starts(
    robot: Relative, stations: Stations, shape: tuple[int, int, int], tilts: Floats, from_home: bool
) -> NDArray[np.int64]:
    """Cells spread over all angles, the least tilted first."""
    rows, columns, turns = (np.arange(size // 2 % START_SPACING, size, START_SPACING) for size in shape)
    chosen = (rows[:, None] * shape[1] + columns).ravel()
    if from_home:
        poses = robot.head.at_height(tilts[chosen], robot.height - stations.start[2])
        chosen = chosen[robot.head.joined_to_home(poses)]
    chosen = chosen[np.argsort(np.hypot(*tilts[chosen].T), kind="stable")]
    return (chosen[:, None] * shape[2] + turns).ravel()


def follow_robot(robot: Relative, stations: Stations, job: Job, *, from_home: bool) -> Drive:
    """Seek a chain of cells. If none is found from any start, try to prove that there is none."""
    boxes = stations.boxes

    def stop(state: int, station: int, cell: int) -> Drive:
        tilt, turn = divmod(cell, len(turns))
        pose = robot.pose_at(stations.centre(station), turns[turn], tilts[tilt]) if station else None
        return stations.stop(state, station, pose)

    angles, tilts, turns = _angles(robot, stations.grid, True, job.part(0, 0.2))
    starts = _starts(robot, stations, angles.shape, tilts, from_home)
    job.progress(0.2, "Following the path")
    reached, cell = _chain(angles, boxes, starts, TRIALS + TRIALS_PER_STATION * len(boxes))
    if reached == len(boxes):
        return Drive()
    stuck = stop(UNDECIDED, reached, cell)
    if from_home:
        return stuck
    angles, tilts, turns = _angles(robot, stations.grid, False, job.part(0.6, 0.7))
    for window in WINDOWS:
        job.progress(0.7, "Following the path")
        first = max(reached - window, 0)
        nearby = boxes[first : reached + window]
        passed, cell = _carry(angles, nearby, TRIALS // 2)
        if passed < len(nearby):
            return stop(OUTSIDE, first + passed, cell)
        if len(nearby) == len(boxes):
            break
    return stuck
