"""The steps of a study. Each takes what is known so far, and adds to it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.base.running.job import Job
from core.workspace.costs import emptying_limit, limit_costs
from core.workspace.covering import INSIDE, OUTSIDE
from core.workspace.covering.box_sets import separate_regions
from core.workspace.covering.cylinder import largest_cylinder
from core.workspace.fit import fit_of
from core.workspace.histories import follow
from core.workspace.mechanisms.base import Mechanism
from core.workspace.part_files import Shape
from core.workspace.singularities import Clearance, point_clearance, regularity_of, sampled_clearance
from core.workspace.study import Study


def cover(mechanism: Mechanism, resolution: float, job: Job) -> Study:
    """The inner and the outer set."""
    return Study(mechanism, mechanism.cover(resolution * mechanism.box_share, job), resolution)


def try_point(study: Study, point_mm: Sequence[float]) -> Study:
    """A pose that reaches a point; if possible, one on the home pose's side of every singularity."""
    point = np.array(point_mm)
    state = study.positions.classify(point)[0]
    pose = None if state == OUTSIDE else study.mechanism.reach(point)
    if pose is None and state != INSIDE:
        return replace(study, point=point)
    pose, clearance = point_clearance(study.mechanism, point, pose)
    return replace(study, point=point, pose=pose, point_clearance=clearance)


def try_shape(study: Study, shape: Shape, job: Job) -> Study:
    """Whether a part or a path is in reach, whether a path can be driven, and whether a singularity is in the way."""
    fit = fit_of(shape, study.positions, job.part(0, 0.2))
    study = replace(study, shape=shape, fit=fit)
    if fit.state == OUTSIDE:
        return study
    if shape.is_path and not study.mechanism.pose_is_point:
        return _drive(study, shape, job.part(0.2, 1))
    if fit.state != INSIDE:
        return study
    if study.mechanism.regular().rules() != study.mechanism.rules():
        regular = cover(study.mechanism.regular(), study.resolution, job.part(0.2, 0.7))
        fit = fit_of(shape, regular.positions, job.part(0.7, 0.9))
    if fit.state != INSIDE:
        return replace(study, shape_clearance=Clearance(fit.state, fit.first_point, fit.first_piece))
    return replace(study, shape_clearance=sampled_clearance(study.mechanism, shape, job.part(0.9, 1)))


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


def survey(study: Study, job: Job) -> Study:
    """The largest cylinder, the separate regions, what left no workspace, and whether any of it is regular."""
    job.progress(0, "Fitting a cylinder")
    study = replace(study, cylinder=largest_cylinder(study.covering), regions=separate_regions(study.positions))
    if study.covering.is_empty:
        study = replace(study, emptied_by=emptying_limit(study.mechanism, study.side, job))
    if study.emptied_by not in (None, "singularity_free"):
        return study
    return replace(study, regularity=regularity_of(study.mechanism, study.covering))


def cost_limits(study: Study, job: Job) -> Study:
    """What each limit removes."""
    return replace(study, costs=limit_costs(study.mechanism, study.covering, study.side, job))
