"""Is any pass of the robot workspace wrong? Seeded robots, each pass judged by sampled poses and plain kinematics."""

import itertools
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.measure import Row
from benchmarks.passes_workspace_designs import draw, rim_moves
from benchmarks.passes_workspace_motion import ROBOT_GRIDS, follows, sampled_points, sampled_poses
from benchmarks.passes_workspace_own import KINDS, contradictions
from benchmarks.passes_workspace_poses import MODULES, Array, Values
from core import InputError, Job
from core.base.results.result import Result
from core.workspace import INSIDE, OUTSIDE, UNDECIDED, WorkspaceInput, WorkspaceModel
from core.workspace.fit import fit_of
from core.workspace.histories import follow
from core.workspace.part_files import Shape

SEEDS = range(1000, 1252)
RIM_SEEDS, MOVES_JUDGED = range(2000, 2024), 4  # Ordinary paths seldom need a jump, so these are drawn to.
REFUTING_GRIDS = ((9, 240),)  # For a robot's path that is said to need a jump; coarser angles would step over gaps.
POSES = 40_000  # Drawn for each pass, to judge its size.
STANDARD_ERRORS = 4.5  # A sampled volume strays so far once in 150 000 times.
SINGULAR = 1e-6  # The Jacobian's least over its greatest singular value, at the error of its differences.
OWN_SEEDS, OWN_POINTS, OWN_RESOLUTIONS = range(100, 116), 3000, {"linear_delta": 8, "serial": 60}
SURFACE_POINTS = 12  # Of a part, besides its corners.


@dataclass(frozen=True)
class Outcome:
    mechanism: str
    task: str
    verdict: str
    drive: str  # the status of that check, if there is one
    only_wide: bool  # its only warning is of the gap between the bounds, so all else is claimed as in a pass
    fault: str  # why a pass, or a refusal to drive a path, is wrong


def _size_fault(design: Values, result: Result, random: np.random.Generator) -> str:
    modules = [kind(design) for kind in MODULES[design["mechanism"]]]
    for module in modules:
        poses = sampled_poses(module, random, POSES)
        if not len(poses) or (1 / np.linalg.cond(module.matrix(poses[:500]))).max() < SINGULAR:
            return "it has no regular pose"
    low, high = np.array(result["lowest_mm"]), np.array(result["highest_mm"])
    points = sampled_points(design, random, POSES)[:, : len(low)]
    if ((points < low) | (points > high)).any():
        return "a pose lies beyond the outer set"
    if design["mechanism"] in ("tripod", "relative"):  # even poses do not give even points
        return ""
    sides, key = np.ptp(modules[0].box(), axis=0), "volume_mm3"
    if design["mechanism"] == "planar_3rpr":
        sides[2], key = (np.radians(sides[2]), "pose_volume_mm2_rad") if sides[2] else (1, "area_mm2")
    inner, outer = np.array(result[key]) * POSES / sides.prod()
    within = inner - STANDARD_ERRORS * inner**0.5 <= len(points) <= outer + STANDARD_ERRORS * outer**0.5
    return "" if within else "the sampled size is outside the bounds"


def _task_fault(design: Values, task: str, shape: Array, random: np.random.Generator) -> str:
    if task == "part":
        faces = shape[random.integers(len(shape), size=SURFACE_POINTS)]
        on_faces = np.einsum("nc,nck->nk", random.dirichlet(np.ones(3), SURFACE_POINTS), faces)
        points = np.vstack([np.unique(shape.reshape(-1, 3), axis=0), on_faces])
        return "" if all(follows(design, point[None], True) for point in points) else "a point of the part is missed"
    return "" if task == "none" or follows(design, shape, True) else f"no regular motion serves the {task}"


def outcome_of(seed: int, folder: Path) -> Outcome:
    """Compute one design, and judge it if it passes or if its path is said to need a jump."""
    (design, task, shape), random = draw(seed, folder), np.random.default_rng(seed)
    try:
        result = WorkspaceModel(WorkspaceInput(**design)).compute()
    except InputError:
        return Outcome(design["mechanism"], task, "refused", "", False, "")
    drive, fault = next((check.status for check in result.checks if check.key == "drive"), ""), ""
    only_wide = [check.key for check in result.checks if check.status != "pass"] == ["bracket"]
    if result.verdict == "pass" or only_wide:
        fault = _size_fault(design, result, random) or _task_fault(design, task, shape, random)
    elif drive == "fail" and follows(design, shape, False, REFUTING_GRIDS):
        fault = "the path can be driven"
    return Outcome(design["mechanism"], task, result.verdict, drive, only_wide, fault and f"seed {seed}: {fault}")


def rim_outcomes(seed: int) -> Iterator[tuple[int, bool]]:
    """For moves that are not out of reach: whether each is said to be drivable, and whether that is wrong."""
    design, moves = rim_moves(seed)
    model = WorkspaceModel(WorkspaceInput(**design))
    mechanism, covering = model.inputs.build(), model.cover()
    positions = covering.plan() if mechanism.is_planar else covering
    in_reach = (move for move in moves if fit_of(Shape(move[None]), positions, Job()).state != OUTSIDE)
    for move in itertools.islice(in_reach, MOVES_JUDGED):
        state = follow(mechanism, Shape(move[None]), covering.grid.step[0], Job(), covering, from_home=False).state
        grids = ROBOT_GRIDS if state == INSIDE else REFUTING_GRIDS
        yield state, state != UNDECIDED and follows(design, move, False, grids) != (state == INSIDE)


def _counts(what: str, outcomes: list[Outcome]) -> Row:
    verdicts = Counter(outcome.verdict for outcome in outcomes)
    wrong = [outcome.fault for outcome in outcomes if outcome.fault and outcome.verdict == "pass"]
    counts = ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in ("refused", "fail", "warn", "pass"))
    measured = f"{len(outcomes)} drawn: {counts}; {len(wrong)} wrong passes"
    return Row(what, measured, "none wrong", not wrong, "; ".join(wrong))


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        outcomes = [outcome_of(seed, Path(folder)) for seed in SEEDS]
    yield _counts("All robots", outcomes)
    for mechanism in MODULES:
        yield _counts(f"`{mechanism}`", [outcome for outcome in outcomes if outcome.mechanism == mechanism])
    for task in ("point", "part", "path"):
        yield _counts(f"With a {task}", [outcome for outcome in outcomes if outcome.task == task])
    wide = [outcome.fault for outcome in outcomes if outcome.only_wide]
    wrong = list(filter(None, wide))
    measured = f"{len(wide)} judged like a pass; {len(wrong)} wrong"
    yield Row("Warned only of wide bounds", measured, "none wrong", not wrong, "; ".join(wrong))
    drives = Counter(outcome.drive for outcome in outcomes)
    wrong = [outcome.fault for outcome in outcomes if outcome.fault and outcome.verdict == "fail"]
    measured = f"{drives['pass']} driven, {drives['warn']} undecided, {drives['fail']} need a jump"
    yield Row(
        "Paths with free angles", f"{measured}; {len(wrong)} wrong jumps", "none wrong", not wrong, "; ".join(wrong)
    )
    for kind in KINDS:
        found = np.array([contradictions(kind, seed, OWN_POINTS, OWN_RESOLUTIONS.get(kind, 20)) for seed in OWN_SEEDS])
        contrary, decided = found.sum(axis=0)
        measured = f"{len(OWN_SEEDS)} drawn; {decided} points decided, {contrary} contradicted"
        yield Row(f"Robots by coordinates or rows: `{kind}`", measured, "none wrong", not contrary)
    moves = [outcome for seed in RIM_SEEDS for outcome in rim_outcomes(seed)]
    states, faults = Counter(state for state, _ in moves), sum(wrong for _, wrong in moves)
    measured = f"{states[INSIDE]} driven, {states[UNDECIDED]} undecided, {states[OUTSIDE]} need a jump; {faults} wrong"
    yield Row(f"Moves across the rim of {len(RIM_SEEDS)} further robots", measured, "none wrong", not faults)
