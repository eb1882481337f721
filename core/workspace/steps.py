"""The steps of a study. Each takes what is known so far, and adds to it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.base.running.job import Job
from core.workspace.costs import emptying_limit, limit_costs
from core.workspace.covering import INSIDE, OUTSIDE, UNDECIDED, Floats
from core.workspace.covering.box_sets import separate_regions
from core.workspace.covering.cylinder import largest_cylinder
from core.workspace.fit import Fit, fit_of
from core.workspace.histories import PROVED, follow
from core.workspace.histories.stations import Drive
from core.workspace.inputs import PartInputs
from core.workspace.mechanisms.base import Mechanism
from core.workspace.part_files import Shape
from core.workspace.questions.aiming import aim_at, tilts_at
from core.workspace.questions.inputs import AimInputs, LoadInputs
from core.workspace.questions.loads import loads_in, poses_on, poses_over
from core.workspace.questions.motion import motion_along
from core.workspace.questions.placing import best_place
from core.workspace.questions.room import room_round
from core.workspace.singularities import Clearance, motion_clearance, point_clearance, regularity_of, sampled_clearance
from core.workspace.sizing import closer_resolution, usual_resolution
from core.workspace.study import Study

REGULAR_COARSENESS = 2.5  # Times the usual resolution, for the covering that only starts the test for singularities.


def cover(mechanism: Mechanism, resolution: float, job: Job) -> Study:
    """The inner and the outer set."""
    covering = mechanism.cover(resolution * mechanism.box_share, job.part(0, 0.7))
    return Study(mechanism, mechanism.sharpened(covering, job.part(0.7, 1)), resolution)


def cover_closely(mechanism: Mechanism, resolution: float, job: Job) -> Study:
    """The same, and once more with smaller boxes if the bounds are further apart than is usual."""
    study = cover(mechanism, resolution, job.part(0, 0.5))
    finer = closer_resolution(mechanism, resolution, study.covering.size())
    return cover(mechanism, finer, job.part(0.5, 1)) if finer < resolution else study


def _room(study: Study, pieces: Floats, job: Job) -> tuple[float, float] | None:
    return (
        None if study.mechanism.is_sampled else room_round(pieces, study.positions, study.mechanism.point_tape(), job)
    )


def _fit(study: Study, shape: Shape, job: Job) -> Fit:
    return fit_of(shape, study.positions, job, None if study.mechanism.is_sampled else study.mechanism.point_tape())


def _as_shape(point: Floats) -> Shape:
    return Shape(np.array([[point, point]]))


def try_point(study: Study, point_mm: Sequence[float], job: Job) -> Study:
    """A pose that reaches a point, if possible on the home pose's side of every singularity; its room and its tilts."""
    mechanism, point = study.mechanism, np.array(point_mm)
    state = UNDECIDED if mechanism.is_sampled else _fit(study, _as_shape(point), job.part(0, 0)).state
    pose = None if state == OUTSIDE else mechanism.reach(point)
    if pose is not None and (mechanism.pose_is_point or not mechanism.needs_every_pose):
        state = INSIDE
    tilting = mechanism.tilting()
    study = replace(study, point=point, point_state=state, tilts=tilts_at(tilting, point, job) if tilting else None)
    if state != INSIDE:
        return study
    pose, clearance = point_clearance(mechanism, point, pose)
    return replace(study, pose=pose, point_clearance=clearance, point_room=_room(study, _as_shape(point).pieces, job))


def try_shape(study: Study, shape: Shape, job: Job) -> Study:
    """Whether a part or a path is in reach, whether a path can be driven, and whether a singularity is in the way."""
    mechanism, fit = study.mechanism, _fit(study, shape, job.part(0, 0.2))
    study = replace(
        study, shape=shape, fit=fit, shape_room=_room(study, shape.pieces, job) if fit.state == INSIDE else None
    )
    if fit.state == OUTSIDE:
        return study
    if shape.is_path and not mechanism.needs_every_pose:
        return (_drive if isinstance(mechanism, PROVED) else _track)(study, shape, job.part(0.2, 1))
    if fit.state != INSIDE:
        return study
    if mechanism.regular().rules() != mechanism.rules():
        fit = _regular_fit(study, shape, job.part(0.2, 0.9))
    if fit.state != INSIDE:
        return replace(study, shape_clearance=Clearance(fit.state, fit.first_point, fit.first_piece))
    return replace(study, shape_clearance=sampled_clearance(mechanism, shape, job.part(0.9, 1)))


def _regular_fit(study: Study, shape: Shape, job: Job) -> Fit:
    """The fit on the home pose's side. Its covering is coarse, since what that leaves undecided is refined."""
    regular = study.mechanism.regular()
    resolution = max(study.resolution, REGULAR_COARSENESS * usual_resolution(regular))
    covering = regular.cover(resolution * regular.box_share, job.part(0, 0.7))
    return _fit(Study(regular, covering, resolution), shape, job.part(0.7, 1))


def _track(study: Study, path: Shape, job: Job) -> Study:
    """For mechanisms whose histories are only sought, and checked at points."""
    motion = motion_along(study.mechanism, path, job.part(0, 0.8))
    study, stop = replace(study, found_motion=motion), int(motion.allowed.argmin())
    if not motion.allowed.all():
        return replace(study, drive=Drive(UNDECIDED, int(motion.moves[stop]), motion.points[stop]))
    return replace(study, drive=Drive(), shape_clearance=motion_clearance(study.mechanism, motion.poses))


def _drive(study: Study, path: Shape, job: Job) -> Study:
    """A motion clear of singularities answers both questions, so it is sought first."""
    mechanism, side = study.mechanism, study.side
    covering = study.covering if mechanism.limits.singularity_free else None
    regular = follow(mechanism.regular(), path, side, job.part(0, 0.5), covering, from_home=True)
    if regular.state == INSIDE:
        return replace(study, drive=regular, shape_clearance=sampled_clearance(mechanism, path, job.part(0.5, 1)))
    drive = follow(mechanism, path, side, job.part(0.5, 1), study.covering, from_home=False)
    clearance = Clearance(regular.state, regular.point, regular.move) if drive.state == INSIDE else None
    return replace(study, drive=drive, shape_clearance=clearance)


def try_aim(study: Study, aim: AimInputs, job: Job) -> Study:
    """Whether the tool can keep its direction, at the point and over the part or the path."""
    shapes = {} if study.point is None or aim.along == "normals" else {"point": _as_shape(study.point)}
    if study.shape is not None and not (study.shape.is_path and aim.along == "normals"):
        shapes["path" if study.shape.is_path else "part"] = study.shape
    return replace(study, aims=[aim_at(study.mechanism, aim, shape, name, job) for name, shape in shapes.items()])


def find_place(study: Study, part: PartInputs, job: Job) -> Study:
    """The place with the most room, and the room that is proved there."""
    if study.shape is None or study.covering.is_empty:
        return study
    job.progress(0, "Placing the part")
    place = best_place(part, study.shape, study.positions)
    fits = _fit(study, place.shape, job).state == INSIDE
    return replace(study, place=replace(place, room=_room(study, place.shape.pieces, job) if fits else None))


def find_loads(study: Study, load: LoadInputs, job: Job) -> Study:
    """The drives' efforts at the point, on the part or the path, and over the workspace."""
    mechanism, poses, whole = study.mechanism, {}, True
    if study.point is not None and study.pose is not None:
        poses["point"] = mechanism.candidates(study.point) if mechanism.needs_every_pose else study.pose[None]
    if study.shape is not None and study.shape.is_path:
        motion = study.found_motion or motion_along(mechanism, study.shape, job)
        at_every_angle = [poses_on(mechanism, study.shape, job)[0]] if mechanism.needs_every_pose else []
        study, whole = replace(study, found_motion=motion), bool(motion.allowed.all())
        poses["path"] = np.vstack([motion.poses[motion.allowed], *at_every_angle])
    elif study.shape is not None:
        poses["part"], whole = poses_on(mechanism, study.shape, job)
    if not study.covering.is_empty:
        poses["workspace"] = poses_over(mechanism, study.positions)

    def doubt(name: str) -> str:
        if name in ("part", "path") and not whole:
            return f"No pose was found for some of the {name}, so the loads there are not known."
        if study.aims and mechanism.tilting():
            return "The poses are not those that hold the tool's direction. Fix the angles to judge those."
        return mechanism.load_doubt()

    found = {name: loads for name, each in poses.items() if (loads := loads_in(mechanism, each, load, doubt(name)))}
    return replace(study, load=load, loads=found)


def survey(study: Study, job: Job) -> Study:
    """The largest cylinder, the separate regions, what left no workspace, and whether any of it is regular."""
    job.progress(0, "Fitting a cylinder")
    study = replace(study, cylinder=largest_cylinder(study.covering), regions=separate_regions(study.positions))
    if study.covering.is_empty:
        study = replace(study, emptied_by=emptying_limit(study.mechanism, study.side, job))
    elif (least := study.mechanism.limits.singular_distance) and len(
        poses := poses_over(study.mechanism, study.positions)
    ):
        study = replace(study, kept_share=float((study.mechanism.singular_distance(poses) >= least).mean()))
    if study.emptied_by not in (None, "singularity_free"):
        return study
    return replace(study, regularity=regularity_of(study.mechanism, study.covering))


def cost_limits(study: Study, job: Job) -> Study:
    """What each limit removes."""
    return replace(study, costs=limit_costs(study.mechanism, study.covering, study.side, job))
