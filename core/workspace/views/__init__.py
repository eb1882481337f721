"""The workspace's plots and scenes."""

from dataclasses import replace

from core.base.results.views import View
from core.workspace.study import Study
from core.workspace.views import maps, motions, plots, scenes


def views_of(study: Study) -> list[View]:
    """The pages that this study has something to show on."""
    mechanism, filled = study.mechanism, not study.covering.is_empty
    axes = mechanism.pose_axes()
    if study.pose is not None:
        axes = [replace(axis, value=float(value)) for axis, value in zip(axes, study.pose, strict=True)]
    sliders = [axis for axis in axes if axis.high > axis.low]
    views = [scenes.mechanism_view(mechanism, axes, study)]
    if mechanism.is_planar:
        views.append(plots.table_view(study, sliders))
    if filled and study.covering.grid.step[2]:
        views.append(plots.section_view(study))
    if filled and mechanism.orientation_axes():
        views.append(plots.orientation_view(study))
    if filled:
        views.append(maps.singularity_view(study, axes))
    if "workspace" in study.loads:
        views += [maps.load_view(study, axes), maps.weak_view(study)]
    if study.tilts is not None:
        views.append(motions.tilt_view(study.tilts))
    if study.costs and (filled or any(cost.removed for cost in study.costs)):
        views.append(scenes.limits_view(study))
    if study.shape or study.cylinder:
        views.append(scenes.fit_view(study))
    if study.shape and study.shape.is_path:
        views += [motions.play_view(study), motions.drives_view(study)]
    return views
