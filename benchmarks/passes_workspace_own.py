"""Plain kinematics of the robots that are given by coordinates or rows, and what they say against a covering.

None of the product's mathematics is used. `contradictions` is run small in the tests and large in the benchmark.
"""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from benchmarks.passes_workspace_poses import Array, Values, angle_between, jacobian, leg_gap, norm, ring
from core.workspace import INSIDE, OUTSIDE, Covering, WorkspaceInput, WorkspaceModel
from core.workspace.covering import unpack
from core.workspace.covering.paving import states_of

KINDS = ("linear_delta", "planar_joints", "every", "some", "horns", "serial")
SWITCHES = ("joint_angles", "frame_clearance", "leg_collisions", "singularity_free")
CHAINS = ("RRR", "RRP", "PRR", "RPR", "RPP", "PRP", "RRR", "PPR")
STANDARD_ERRORS = 4.5
FINE_MM = 0.5  # Half the side of the small boxes that try the local refinement.


def draw(kind: str, seed: int) -> Values:
    """A design with each limit on or off."""
    random = np.random.default_rng(seed)
    u = random.uniform
    limits = {switch: bool(random.random() < 0.5) for switch in SWITCHES} | {
        "leg_diameter_mm": u(10, 30),
        "costs": False,
    }
    sizes: Values
    if kind == "linear_delta":
        sizes = {"radius_mm": u(80, 150), "rod_mm": u(220, 380), "carriage_mm": [u(0, 300), u(500, 700)]}
        sizes |= {"rod_angle_deg": u(5, 30), "bed_mm": u(-50, 100)}
    elif kind == "planar_joints":
        feet, arms = (
            u(*radii, (3, 1)) * ring(1, u(-20, 20, 3) + np.array([210, 330, 90])) for radii in ((330, 430), (50, 160))
        )
        legs = [
            {"base_mm": a[:2], "platform_mm": b[:2], "length_mm": [u(100, 250), u(500, 650)]}
            for a, b in zip(feet, arms, strict=True)
        ]
        sizes = {"legs": legs, "angle_deg": [u(-150, 0), u(60, 180)], "joint_angle_deg": u(3, 20)}
    elif kind == "serial":
        sizes = {"joints": [_joint(letter, u) for letter in CHAINS[seed % len(CHAINS)]], "floor_mm": u(-400, -200)}
        sizes |= {"convention": ("classical", "modified")[seed // 2 % 2], "tool_mm": u(50, 200, 3)}
    else:
        pairs, sides = np.repeat([0, 120, 240], 2), np.tile([-1, 1], 3)
        feet, arms = (ring(r, pairs + sides * half) + u(-12, 12, (6, 3)) for r, half in ((300, 14), (180, 44)))
        legs = [{"base_mm": a, "platform_mm": b} for a, b in zip(feet, arms, strict=True)]
        for leg, bearing in zip(legs, pairs + sides * 90.0, strict=True):
            leg |= {"horn_bearing_deg": bearing} if kind == "horns" else {"length_mm": [u(340, 380), u(560, 620)]}
        sizes = {"legs": legs, "tool_mm": u(-30, 80, 3), "swing_deg": u(55, 80), "frame_angle_deg": u(15, 35)}
        sizes |= {
            key: [u(-7, 0), u(1, 7)] for key in random.permutation(["roll_deg", "pitch_deg", "yaw_deg"])[: 1 + seed % 2]
        }
        sizes |= {"orientations": "some" if kind == "some" else "every"}
        if kind == "horns":
            sizes |= {
                "drive": "horns",
                "horn_mm": u(90, 130),
                "rod_mm": u(400, 460),
                "horn_deg": [u(-110, -40), u(40, 100)],
            }
    mechanism = "hexapod" if kind in ("every", "some", "horns") else kind
    return {"mechanism": mechanism, mechanism: sizes, "limits": limits}


def _joint(letter: str, u: Callable[..., Any]) -> Values:
    row = {"d_mm": u(-100, 200), "a_mm": u(100, 400), "alpha_deg": u(30, 150), "theta_deg": u(-180, 180)}
    if letter == "P":
        return row | {"range_mm": [u(-200, 0), u(200, 400)]}
    return row | ({"range_deg": [u(-170, -50), u(50, 170)]} if u() < 0.75 else {})


def _apart(feet: Array, tops: Array, limits: Values) -> Array:
    feet, good = np.broadcast_to(feet, tops.shape), np.ones(len(tops), bool)
    for a, b in itertools.combinations(range(tops.shape[1] * limits["leg_collisions"]), 2):
        good &= leg_gap(feet[:, a], tops[:, a], feet[:, b], tops[:, b]) >= limits["leg_diameter_mm"]
    return good


def _column(sizes: Values, key: str) -> Array:
    return np.array([leg[key] for leg in sizes["legs"]])


def linear_delta_allows(design: Values, points: Array) -> Array:
    sizes, limits = design["linear_delta"], design["limits"]
    level = ring(sizes["radius_mm"], np.array([210.0, 330, 90])) - (points * (1, 1, 0))[:, None]
    rise = np.sqrt(np.maximum(sizes["rod_mm"] ** 2 - norm(level) ** 2, 0))
    (low, high), carriages = sizes["carriage_mm"], points[:, 2:] + rise
    least = sizes["rod_angle_deg"] * limits["joint_angles"]
    good = ((np.degrees(np.arctan2(rise, norm(level))) > least) & (low <= carriages) & (carriages <= high)).all(axis=1)
    good &= (points[:, 2] >= sizes["bed_mm"]) | (not limits["frame_clearance"])
    return good & ((np.linalg.det(level + rise[..., None] * (0, 0, 1)) > 0) | (not limits["singularity_free"]))


def table_allows(design: Values, poses: Array, home: Array) -> Array:
    """Poses are (x, y, φ in degrees)."""
    sizes, limits = design["planar_joints"], design["limits"]
    feet, arms = (np.pad(_column(sizes, key), ((0, 0), (0, 1))) for key in ("base_mm", "platform_mm"))

    def tops_of(poses: Array) -> Array:
        turns = Rotation.from_rotvec(poses * (0, 0, 1), degrees=True).as_matrix()
        return (poses * (1, 1, 0))[:, None] + np.einsum("nij,kj->nki", turns, arms)

    tops, (shortest, longest) = tops_of(poses), _column(sizes, "length_mm").T
    good = ((shortest <= norm(tops - feet)) & (norm(tops - feet) <= longest)).all(axis=1) & _apart(feet, tops, limits)
    for n in (1, 2) if limits["joint_angles"] else ():
        good &= (angle_between(feet - tops, np.roll(tops, n, axis=1) - tops) >= sizes["joint_angle_deg"]).all(axis=1)
    here, at_home = (np.linalg.det(jacobian(lambda p: norm(tops_of(p) - feet), p)) for p in (poses, home[None]))
    return good & ((here * at_home > 0) | (not limits["singularity_free"]))


def hexapod_legs(sizes: Values, points: Array, angles: Any) -> tuple[Array, Array, Array]:
    """The ends of the struts or rods, and the drives' values, which are NaN for a rod that cannot reach."""
    feet = _column(sizes, "base_mm")
    arms = Rotation.from_euler("xyz", angles, degrees=True).apply(_column(sizes, "platform_mm") - sizes["tool_mm"])
    tops = points[:, None] + arms
    if sizes.get("drive") != "horns":
        return np.broadcast_to(feet, tops.shape), tops, norm(tops - feet)
    horn, out, span = sizes["horn_mm"], ring(1, _column(sizes, "horn_bearing_deg")), tops - feet
    e, f, g = (
        2 * horn * span[..., 2],
        2 * horn * (span * out).sum(axis=-1),
        norm(span) ** 2 + horn**2 - sizes["rod_mm"] ** 2,
    )
    sine = g / np.hypot(e, f)
    theta = (np.arcsin(np.where(abs(sine) <= 1, sine, np.nan)) - np.arctan2(f, e))[..., None]
    return (
        feet + horn * (out * np.cos(theta) + np.sin(theta) * (0, 0, 1)),
        tops,
        (np.degrees(theta[..., 0]) + 180) % 360 - 180,
    )


def hexapod_allows(design: Values, points: Array, angles: Any, home: Array) -> Array:
    sizes, limits = design["hexapod"], design["limits"]
    feet, tops, drives = hexapod_legs(sizes, points, angles)
    low, high = sizes["horn_deg"] if "horn_deg" in sizes else _column(sizes, "length_mm").T
    heights = _column(sizes, "base_mm")[:, 2]
    good = ((low <= drives) & (drives <= high)).all(axis=1) & (points[:, 2] >= heights.min())
    good &= tops[..., 2].mean(axis=1) >= heights.mean()
    feet, tops = feet[good], tops[good]
    kept, normal = _apart(feet, tops, limits), Rotation.from_euler("xyz", angles, degrees=True).apply([0.0, 0, 1])
    if limits["joint_angles"]:
        kept &= (angle_between(tops - feet, normal) <= sizes["swing_deg"]).all(axis=1)
    if limits["frame_clearance"]:
        kept &= (angle_between(tops - feet, np.eye(3)[2]) <= 90 - sizes["frame_angle_deg"]).all(axis=1)
    if limits["singularity_free"]:
        lines = (feet, tops), hexapod_legs(sizes, home[None, :3], np.zeros(3))[:2]
        here, at_home = (np.linalg.det(np.concatenate([b - a, np.cross(a, b)], axis=-1)) for a, b in lines)
        kept &= here * at_home > 0
    good[good] = kept
    return good


def arm_points(sizes: Values, joints: Array) -> Array:
    """By products of Denavit and Hartenberg's matrices."""
    frames = np.eye(4)
    for row, value in zip(sizes["joints"], joints.T, strict=True):
        slides = "range_mm" in row
        along, across = np.tile(np.eye(4), (len(joints), 1, 1)), np.eye(4)
        theta = row.get("theta_deg", 0) + value * (not slides)
        along[:, :3, :3] = Rotation.from_rotvec(np.outer(theta, (0, 0, 1)), degrees=True).as_matrix()
        across[:3, :3] = Rotation.from_euler("x", row.get("alpha_deg", 0), degrees=True).as_matrix()
        along[:, 2, 3], across[0, 3] = row.get("d_mm", 0) + value * slides, row.get("a_mm", 0)
        frames = frames @ (across @ along if sizes.get("convention") == "modified" else along @ across)
    return (frames @ np.r_[sizes.get("tool_mm", (0, 0, 0)), 1])[:, :3]


def _arm_ranges(sizes: Values) -> Array:
    return np.transpose([row.get("range_mm", row.get("range_deg", (-360, 360))) for row in sizes["joints"]])


def arm_reaches(sizes: Values, points: Array, random: np.random.Generator, starts: int = 12) -> Array:
    """By Newton's method from the nearest of many poses."""
    from scipy.spatial import KDTree

    ranges = _arm_ranges(sizes)
    poses = random.uniform(ranges[0], ranges[1], (1500 * starts, 3))
    joints, targets = poses[KDTree(arm_points(sizes, poses)).query(points, starts)[1].ravel()], points.repeat(starts, 0)
    for _ in range(10):
        slopes = jacobian(lambda q: arm_points(sizes, q), joints)
        step = (np.linalg.pinv(slopes) @ (targets - arm_points(sizes, joints))[..., None])[..., 0]
        joints = np.clip(joints + np.clip(step, -20, 20), *ranges)
    return np.asarray((norm(arm_points(sizes, joints) - targets) < 1e-4).reshape(-1, starts).any(axis=1))


def _on_rim(covering: Covering, random: np.random.Generator, count: int) -> Array:
    """Points in and beside the undecided boxes, where a fault would show."""
    boxes = np.argwhere(unpack(covering.outer & ~covering.inner, covering.grid.shape[2]))
    return covering.grid.origin + (random.choice(boxes, count) + random.uniform(-1, 2, (count, 3))) * covering.grid.step


def _verdicts(mechanism: Any, covering: Covering, points: Array, random: np.random.Generator) -> tuple[Array, Array]:
    """Whether the covering, or a small box round a point, calls it inside; and outside."""
    boxes = points + random.uniform(-FINE_MM, FINE_MM, points.shape)
    states = np.array([covering.classify(points), states_of(mechanism.tape(), boxes, FINE_MM * np.eye(3))[0]])
    return (states == INSIDE).any(axis=0), (states == OUTSIDE).any(axis=0)


def contradictions(kind: str, seed: int, count: int, resolution: float) -> tuple[int, int]:
    """How many of about `count` points, and the sampled volume, contradict the bounds; and how many were decided."""
    design, random = draw(kind, seed), np.random.default_rng(seed)
    model = WorkspaceModel(WorkspaceInput(**design, resolution_mm=resolution))
    mechanism, covering = model.inputs.build(), model.cover()
    low, high = covering.bounds(covering.outer)
    points = np.vstack([_on_rim(covering, random, count // 2), random.uniform(low, high, (count // 2, 3))])
    if kind == "serial":
        sizes, floor = (
            design["serial"],
            design["serial"]["floor_mm"] if design["limits"]["frame_clearance"] else -np.inf,
        )
        ends = _arm_ranges(sizes)
        reached = arm_points(
            sizes, ends[0] + np.clip(random.uniform(-0.2, 1.2, (count, 3)), 0, 1) * (ends[1] - ends[0])
        )
        outside = _verdicts(mechanism, covering, reached[reached[:, 2] >= floor], random)[1]
        claimed = points[::10][_verdicts(mechanism, covering, points[::10], random)[0]]
        missed = claimed[~arm_reaches(sizes, claimed, random)]
        missed = missed[~arm_reaches(sizes, missed, random, 300)] if len(missed) else missed
        return int(outside.sum() + len(missed) + (claimed[:, 2] < floor).sum()), len(outside) + len(claimed)
    if kind == "linear_delta":
        allowed = linear_delta_allows(design, points)
    elif kind == "planar_joints":
        poses = points / mechanism.engine_points(np.ones(3))
        points = points[within := (low[2] <= points[:, 2]) & (points[:, 2] <= high[2])]
        allowed = table_allows(design, poses[within], mechanism.home())
    else:
        ranges = [design["hexapod"].get(f"{key}_deg", (0, 0)) for key in ("roll", "pitch", "yaw")]
        steps = 9 if seed % 2 else 41
        each = [
            hexapod_allows(design, points, a, mechanism.home())
            for a in itertools.product(*(np.unique(np.linspace(r[0], r[1], steps)) for r in ranges))
        ]
        allowed = np.any(each, axis=0) if kind == "some" else np.all(each, axis=0)
    inside, outside = _verdicts(mechanism, covering, points, random)
    wrong = (inside & ~allowed) | (outside & allowed)
    if kind == "some" and (doubted := np.flatnonzero(inside & ~allowed)).size:  # its orientation may lie between those
        finer = itertools.product(*(np.unique(np.linspace(r[0], r[1], 8 * steps)) for r in ranges))
        wrong[doubted] = ~np.any([hexapod_allows(design, points[doubted], a, mechanism.home()) for a in finer], axis=0)
    hits, (least, most) = allowed[-(count // 2) :].sum(), np.array(covering.size()) * (count // 2) / np.prod(high - low)
    astray = not least - STANDARD_ERRORS * least**0.5 <= hits <= most + STANDARD_ERRORS * most**0.5
    return int(wrong.sum() + astray), int((inside | outside).sum())
