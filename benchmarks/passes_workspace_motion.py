"""Whether sampled poses reach a point or follow a path, by the plain kinematics alone."""

import itertools
from collections.abc import Sequence

import numpy as np
from scipy.ndimage import label

from benchmarks.passes_workspace_poses import MODULES, Array, Module, Table, Tripod, Values, jacobian, norm

ROBOT_GRIDS = ((7, 30), (19, 72), (45, 144))  # Tilts to a side and angles of the table; finer if none is found.
TRIPOD_SAMPLES = (100, 800)  # On each move; more if the tilt changes too fast to be followed.
LARGEST_TILT_STEP = 3.0  # In degrees from one sample of a path to the next; more is a jump to another branch.


def sampled_poses(module: Module, random: np.random.Generator, count: int) -> Array:
    """The allowed ones of so many random poses."""
    low, high = module.box()
    poses = random.uniform(low, high, (count, 3))
    return poses[module.allowed(poses)]


def sampled_points(design: Values, random: np.random.Generator, count: int, regular: bool = False) -> Array:
    """Points that the mechanism reaches."""
    modules = [kind(design, regular) for kind in MODULES[design["mechanism"]]]
    poses = [sampled_poses(module, random, count) for module in modules]
    if len(modules) == 1 or not all(map(len, poses)):
        return modules[0].points(poses[0]) if len(modules) == 1 else np.empty((0, 3))
    tables, tools = random.choice(poses[0], count), modules[1].points(random.choice(poses[1], count))
    u, v, phi = -tools[:, 0] - tables[:, 0], tools[:, 1] - tables[:, 1], np.radians(tables[:, 2])
    x, y = u * np.cos(phi) + v * np.sin(phi), v * np.cos(phi) - u * np.sin(phi)
    return np.column_stack([x, y, design["height_mm"] - tools[:, 2]])


def _along(corners: Array, per_move: int) -> Array:
    moves = [np.linspace(start, end, per_move, endpoint=False) for start, end in itertools.pairwise(corners)]
    return np.vstack([*moves, corners[-1:]])


def _carried(held: Array, allowed: Array, wraps: bool) -> Array:
    """The connected groups of allowed poses that hold one from the sample before. The last axis may be a ring."""
    groups = label(allowed)[0]
    held = np.isin(groups, groups[held & allowed])
    if wraps:
        seam = held[..., 0] | held[..., -1]
        held |= np.isin(groups, groups[..., [0, -1]][seam]) & allowed
    return held


def _angles(table: Table, count: int) -> Array:
    low, high = table.sizes["angle_deg"]
    return np.unique(np.linspace(low, high, count))


def _table_follows(table: Table, corners: Array) -> bool:
    angles = _angles(table, 721)
    held = np.ones(len(angles), bool)
    for x, y, _ in _along(corners, 150):
        allowed = table.allowed(np.column_stack(np.broadcast_arrays(x, y, angles)))
        if not (held := _carried(held, allowed, np.ptp(angles) == 360)).any():
            return False
    return True


def _tilt_grid(tripod: Tripod, count: int) -> Array:
    low, high = tripod.box()[:, :2]
    return np.stack(np.meshgrid(*np.linspace(low, high, count).T), axis=-1).reshape(-1, 2)


def _tripod_follows(tripod: Tripod, corners: Array, from_home: bool, per_move: int) -> bool:
    """Newton's method finds every tilt for the first point, and carries each along."""

    def plan(tilts: Array) -> Array:
        return tripod.points(np.column_stack([tilts, np.zeros(len(tilts))]))[:, :2]

    def solved(tilts: Array, point: Array, steps: int) -> Array:
        for _ in range(steps):
            step = np.linalg.pinv(jacobian(plan, tilts)) @ (plan(tilts) - point[:2])[..., None]
            tilts = tilts - np.clip(step[..., 0], -10, 10)
        return tilts

    def good(tilts: Array, point: Array) -> Array:
        return (norm(plan(tilts) - point[:2]) < 1e-3) & tripod.allowed(tripod.at_height(tilts, point[2]))

    tilts = solved(_tilt_grid(tripod, 12), corners[0], 20)
    tilts = np.unique(tilts[good(tilts, corners[0])].round(5), axis=0)
    if from_home and len(tilts):
        tilts = tilts[[tripod.joined_to_home(pose) for pose in tripod.at_height(tilts, corners[0, 2])]]
    for point in _along(corners, per_move)[1:]:
        if not len(tilts):
            break
        after = solved(tilts, point, 3)
        tilts = after[good(after, point) & (norm(after - tilts) < LARGEST_TILT_STEP)]
    return len(tilts) > 0


def _robot_follows(design: Values, corners: Array, regular: bool, grid: tuple[int, int]) -> bool:
    table, tripod = Table(design, regular), Tripod(design, regular)
    tilts, angles = _tilt_grid(tripod, grid[0]), _angles(table, grid[1])
    cos, sin = np.cos(np.radians(angles)), np.sin(np.radians(angles))
    held = None
    for x, y, z in _along(corners, 10 + 2 * grid[0]):
        heads = tripod.at_height(tilts, design["height_mm"] - z)
        usable = tripod.allowed(heads)
        tools = tripod.points(heads)[usable]
        poses = np.broadcast_arrays(y * sin - x * cos - tools[:, :1], tools[:, 1:2] - x * sin - y * cos, angles)
        allowed = np.zeros((len(tilts), len(angles)), bool)
        allowed[usable] = table.allowed(np.stack(poses, axis=-1).reshape(-1, 3)).reshape(-1, len(angles))
        if held is None:
            starts = np.flatnonzero(allowed.any(axis=1))
            held = np.zeros_like(allowed)
            nearest = starts[np.argsort(norm(tilts[starts]))][: 1 + 8 * (len(corners) > 1)]
            held[[n for n in nearest if tripod.joined_to_home(heads[n])] if regular else starts] = True
        shape = (grid[0], grid[0], -1)
        if not (held := _carried(held.reshape(shape), allowed.reshape(shape), np.ptp(angles) == 360)).any():
            return False
    return True


def follows(design: Values, corners: Array, regular: bool, grids: Sequence[tuple[int, int]] = ROBOT_GRIDS) -> bool:
    """Whether one continuous row of sampled poses runs through the corners of a path, which may be a single point.

    If `regular`, it must also start in a pose joined to the home pose, and meet no singularity.
    """
    if design["mechanism"] == "relative":
        return any(_robot_follows(design, corners, regular, grid) for grid in grids)
    module = MODULES[design["mechanism"]][0](design, regular)
    if isinstance(module, Table):
        return _table_follows(module, corners)
    if isinstance(module, Tripod):
        return any(_tripod_follows(module, corners, regular, per_move) for per_move in TRIPOD_SAMPLES)
    return bool(module.allowed(_along(corners, 1000)).all()) and (not regular or module.joined_to_home(corners[0]))
