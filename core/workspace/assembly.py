"""Runs a study from coarse to fine, and turns it into a result."""

from dataclasses import replace

import numpy as np

from core.base.results.result import Action, Result
from core.base.results.views import View
from core.base.running.job import Job
from core.workspace import findings
from core.workspace.costs import emptying_limit, limit_costs
from core.workspace.covering.box_sets import separate_regions
from core.workspace.covering.cylinder import largest_cylinder
from core.workspace.exports import exports
from core.workspace.fit import fit_of
from core.workspace.inputs import WorkspaceInput
from core.workspace.mechanisms.base import Mechanism
from core.workspace.part_files import Shape
from core.workspace.sizing import coarse_resolutions
from core.workspace.study import Study
from core.workspace.views import plots as plot_views
from core.workspace.views import scenes as scene_views


def run(inputs: WorkspaceInput, mechanism: Mechanism, resolution: float, shape: Shape | None, job: Job) -> Result:
    """Cover the workspace, publishing each result that is true as it stands."""
    for coarse in coarse_resolutions(mechanism, resolution) if job.wants_partial else []:
        covering = mechanism.cover(coarse * mechanism.box_share, job.part(0, 0.05))
        unfinished = f"These bounds hold, but are for {coarse:.3g} mm, not yet {resolution:g} mm."
        job.publish(_result(Study(mechanism, covering, coarse, unfinished), inputs))
    side = resolution * mechanism.box_share
    study = Study(mechanism, mechanism.cover(side, job.part(0.05, 0.55)), resolution)
    if job.wants_partial:
        job.publish(
            _result(replace(study, unfinished="The bounds are final; the fit and the costs are not found yet."), inputs)
        )
    if inputs.point_mm is not None:
        point = np.array(inputs.point_mm)
        study = replace(study, point=point, pose=mechanism.reach(point) if study.positions.classify(point)[0] else None)
    if shape is not None:
        study = replace(study, shape=shape, fit=fit_of(shape, study.positions, job.part(0.55, 0.6)))
    job.progress(0.6, "Fitting a cylinder")
    study = replace(study, cylinder=largest_cylinder(study.covering), regions=separate_regions(study.positions))
    if study.covering.is_empty:
        study = replace(study, emptied_by=emptying_limit(mechanism, side, job.part(0.6, 0.65)))
    if inputs.limits.costs:
        if job.wants_partial and len(mechanism.switches()) > 1:
            job.publish(_result(replace(study, unfinished="The limits' costs are not found yet."), inputs))
        study = replace(study, costs=limit_costs(mechanism, study.covering, side, job.part(0.65, 1)))
    return _result(study, inputs)


def _views(study: Study) -> list[View]:
    mechanism, filled = study.mechanism, not study.covering.is_empty
    axes = mechanism.pose_axes()
    if study.pose is not None:
        axes = [replace(axis, value=float(value)) for axis, value in zip(axes, study.pose, strict=True)]
    sliders = [axis for axis in axes if axis.high > axis.low]
    views = [plot_views.table_view(study, sliders)] if mechanism.is_planar else []
    views.append(scene_views.mechanism_view(study, axes))
    if filled and study.covering.grid.step[2]:
        views.append(plot_views.section_view(study))
    if filled and mechanism.orientation_axes():
        views.append(plot_views.orientation_view(study))
    if filled:
        views.append(plot_views.singularity_view(study, axes))
    if study.costs and (filled or any(cost.removed for cost in study.costs)):
        views.append(scene_views.limits_view(study))
    if study.shape or study.cylinder:
        views.append(scene_views.fit_view(study))
    return views


def _actions(study: Study, inputs: WorkspaceInput) -> list[Action]:
    if study.shape is None or study.cylinder is None or inputs.part is None:
        return []
    points, cylinder = study.shape.pieces.reshape(-1, 3), study.cylinder
    move = np.add(cylinder.base, (0, 0, cylinder.height / 2)) - (points.min(axis=0) + points.max(axis=0)) / 2
    shift = (inputs.part.shift_mm + move * (1, 1, not study.mechanism.is_planar)).round(1)
    return [
        Action(
            "Centre the part", lambda: {"part.shift_mm": shift}, help="Move it to the middle of the largest cylinder."
        )
    ]


def _result(study: Study, inputs: WorkspaceInput) -> Result:
    (figures, checks), own = findings.figures_and_checks(study), study.mechanism.analysis()
    third_axis = "r_phi" if study.mechanism.is_planar else "z"
    solids, documents = (
        ([], []) if study.covering.is_empty else exports(study.covering.solid(), lambda: study.smooth, third_axis)
    )
    return Result(
        findings.summary(study),
        [*figures, *own.figures],
        [*checks, *own.checks],
        tables=findings.cost_tables(study),
        views=[*_views(study), *own.views],
        solids=solids,
        documents=documents,
        actions=_actions(study, inputs),
        notes=[*findings.notes(study), *own.notes],
    )
