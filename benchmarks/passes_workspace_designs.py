"""Seeded robots of every mechanism, with limits, and a point, a part or a path near what they reach."""

from pathlib import Path
from typing import Any

import numpy as np
import trimesh

from benchmarks.passes_workspace_motion import sampled_points
from benchmarks.passes_workspace_poses import MODULES, Array, Values

TASKS = ("path", "point", "path", "part", "path", "none")
LIMIT_VALUES = {  # The switch, the table and key of its value, and a usual range of that.
    "joint_angles": [
        ("planar", "joint_angle_deg", 3, 20),
        ("tripod", "joint_angle_deg", 5, 45),
        ("delta", "swing_deg", 25, 60),
        ("stewart", "swing_deg", 45, 80),
    ],
    "frame_clearance": [
        ("planar", "frame_angle_deg", 5, 40),
        ("delta", "clearance_mm", 50, 300),
        ("stewart", "frame_angle_deg", 10, 40),
    ],
}
RIM_MOVES = 200  # Drawn for each robot; many leave its workspace.
FORGOTTEN = 0.05  # How often a limit's value is typed while its switch stays off.


def _dimensions(random: np.random.Generator, key: str, size: float) -> Values:
    u = random.uniform

    def one_of(*options: Any) -> Any:
        return options[random.integers(len(options))]

    def radii(low: float, high: float) -> Values:
        return {"base_radius_mm": size, "platform_radius_mm": size * u(low, high)}

    if key == "planar":
        fixed, start = one_of(0.0, u(-80, 80), u(-80, 80)), u(-120, 40)
        angles = one_of([-180, 180], [-180, 180], [0, 360], [fixed, fixed], [start, start + u(40, 160)], [10, 100])
        return radii(0.1, 0.5) | {"leg_mm": [size * u(0.3, 0.7), size * u(1.2, 1.8)], "angle_deg": angles}
    if key == "tripod":
        psi, theta = (one_of([-90, 90], [-45, 45], [-u(20, 60), u(20, 60)]) for _ in range(2))
        offset = size * one_of(u(0.2, 0.7), u(0.2, 0.7), u(0.2, 0.7), u(-0.4, 0.2))
        legs = [size * u(0.6, 1.1), size * u(1.5, 2.2)]
        return radii(0.2, 0.7) | {"leg_mm": legs, "tool_offset_mm": offset, "psi_deg": psi, "theta_deg": theta}
    if key == "delta":
        arm, platform = size * u(0.6, 1.5), one_of(0.0, *u(0.05, 0.3, 4)) * size
        sizes = {"base_radius_mm": size * u(0.3, 0.9), "platform_radius_mm": platform, "arm_mm": arm}
        return sizes | {"rod_mm": arm * u(1.2, 2.6), "arm_deg": [u(-70, 0), u(70, 120)]}
    if key == "stewart":
        pair = u(10, 60)
        pairs = one_of(*u(8, 45, (5, 2)), (pair, 0), (0, pair), (0, 0), (pair, 120 - pair * one_of(1, 1.03)))
        turn = one_of(np.zeros(3), *u(-15, 15, (3, 3)), u(-60, 60, 3), (0, 0, one_of(90, u(-150, 150))))
        angles = {"base_pair_deg": pairs[0], "platform_pair_deg": pairs[1], "orientation_deg": list(turn)}
        return radii(0.3, 0.85) | angles | {"leg_mm": [size * u(0.9, 1.3), size * u(1.9, 2.5)]}
    insertion = [size * u(0.05, 0.2), size * u(0.3, 0.6)]
    tip = [0, 0, -float(np.mean(insertion))]
    return {"half_angle_deg": u(15, 80), "insertion_mm": insertion, "position_mm": tip}


def _robot(random: np.random.Generator, mechanism: str) -> Values:
    size = 10 ** random.uniform(2, 3)
    tables = {kind.key: _dimensions(random, kind.key, size) for kind in MODULES[mechanism]}
    limits: Values = {"costs": False}
    for switch, values in LIMIT_VALUES.items():
        present = [value for value in values if value[0] in tables]
        on = random.random() < (0.4 if present else FORGOTTEN)
        limits[switch] = on
        for table, key, low, high in present if on or random.random() < FORGOTTEN else ():
            tables[table][key] = random.uniform(low, high) * (size / 400 if key == "clearance_mm" else 1)
    if mechanism != "remote_centre":
        limits["singularity_free"] = random.random() < 0.5
        if random.random() < 0.4:
            limits |= {"leg_collisions": True, "leg_diameter_mm": size * random.uniform(0.02, 0.07)}
    limits["leg_travel"] = random.random() > FORGOTTEN
    height = {"height_mm": size * random.uniform(1.5, 2.5)} if mechanism == "relative" else {}
    return {"mechanism": mechanism, **tables, **height, "limits": limits}


def rim_moves(seed: int) -> tuple[Values, Array]:
    """A robot with free angles and legs of short travel, and moves between points far from its axis."""
    random = np.random.default_rng(seed)
    design = _robot(random, ("planar_3rpr", "tripod", "relative")[seed % 3])
    design["limits"] = {"costs": False}
    for key in {"planar", "tripod"} & set(design):
        design[key] = {name: value for name, value in design[key].items() if not name.endswith("_angle_deg")}
    if table := design.get("planar"):
        size = table["base_radius_mm"]
        table |= {"platform_radius_mm": size * random.uniform(0.3, 0.5), "angle_deg": [-180, 180]}
        table |= {"leg_mm": [size * random.uniform(0.5, 0.7), size * random.uniform(1.2, 1.35)]}
    if head := design.get("tripod"):
        tilt = random.uniform(1, 10) if table else 90
        head |= {"psi_deg": [-tilt, tilt], "theta_deg": [-tilt, tilt]}
        head["tool_offset_mm"] = head["platform_radius_mm"] * random.uniform(0.2, 1)
    reached = sampled_points(design, random, 8000)
    radii = np.hypot(reached[:, 0], reached[:, 1])
    return design, random.choice(reached[radii >= np.quantile(radii, 0.9 if table else 0.3)], (RIM_MOVES, 2))


def draw(seed: int, folder: Path) -> tuple[Values, str, Array]:
    """A design, its task, and the task's point, the corners of its path or the triangles of its part."""
    random, names = np.random.default_rng(seed), list(MODULES)
    design, task = _robot(random, names[seed % len(names)]), TASKS[seed // len(names) % len(TASKS)]
    reached = sampled_points(design, random, 6000)
    if len(reached) < 10 or task == "none":
        return design, "none", np.empty((0, 3))
    centre = reached[np.argmin(np.linalg.norm(reached - reached.mean(axis=0), axis=1))]
    corners = centre + (random.choice(reached, random.integers(2, 5)) - centre) * min(random.uniform(0.3, 1.2), 1.02)
    if task == "point":
        return design | {"point_mm": corners[0].tolist()}, task, corners[:1]
    file = folder / f"{seed}.{'csv' if task == 'path' else 'stl'}"
    if task == "path":
        np.savetxt(file, corners, "%.17g", ",", header="x,y,z", comments="")
        return design | {"part": {"file": str(file)}}, task, corners
    block = trimesh.creation.box(np.maximum(np.ptp(reached, axis=0), 1) * random.uniform(0.03, 0.35, 3))
    block.export(file)
    shift = (centre + corners[0]) / 2
    return design | {"part": {"file": str(file), "shift_mm": shift.tolist()}}, task, block.triangles + shift
