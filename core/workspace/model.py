"""The workspace tool's model."""

from dataclasses import replace

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.base.running.kernel_folders import is_compiled
from core.workspace.covering import Covering
from core.workspace.inputs import WorkspaceInput
from core.workspace.part_files import load_shape
from core.workspace.presentation import PRESENTATION
from core.workspace.sizing import checked_resolution, coarse_resolutions

_covered: set[str] = set()  # the mechanisms whose kernels this process has


class WorkspaceModel(Model[WorkspaceInput]):
    """Encloses a robot's workspace between an inner and an outer set of boxes."""

    input_type = WorkspaceInput
    presentation = PRESENTATION

    def __init__(self, inputs: WorkspaceInput) -> None:
        super().__init__(inputs.without_spares())

    def cover(self, job: Job | None = None) -> Covering:
        """The two sets alone, without the figures, costs and views of `compute`."""
        from core.workspace import steps

        job = job or Job()
        mechanism = self.inputs.build().contracted(job)
        cover = steps.cover if self.inputs.resolution_mm else steps.cover_closely
        return cover(mechanism, checked_resolution(mechanism, self.inputs.resolution_mm), job).covering

    def _compute(self, job: Job) -> Result:
        mechanism, part = self.inputs.build(), self.inputs.part
        mechanism.all_rules()  # reads a robot's file, so that a bad one is refused at once
        shape = load_shape(part, planar=mechanism.is_planar) if part and part.file else None
        job.progress(0, "Loading the kernels; the first time, they are compiled")
        from core.workspace import steps  # only now, so that a refusal does not wait for the compiler
        from core.workspace.assembly import mechanism_alone, result_of
        from core.workspace.study import Study

        def publish(study: Study, unfinished: str) -> None:
            if job.wants_partial:
                job.publish(result_of(replace(study, unfinished=unfinished), self.inputs))

        if job.wants_partial and self.inputs.mechanism not in _covered and not is_compiled("core.workspace"):
            job.publish(mechanism_alone(mechanism))
        mechanism = mechanism.contracted(job)
        resolution = checked_resolution(mechanism, self.inputs.resolution_mm)
        for coarse in coarse_resolutions(mechanism, resolution) if job.wants_partial else []:
            study = Study(mechanism, mechanism.cover(coarse * mechanism.box_share, job.part(0, 0.05)), coarse)
            publish(study, f"These bounds hold, but are for {coarse:.3g} mm, not yet {resolution:g} mm.")
        cover = steps.cover if self.inputs.resolution_mm else steps.cover_closely
        study = cover(mechanism, resolution, job.part(0.05, 0.45))
        _covered.add(self.inputs.mechanism)
        publish(study, "The bounds are final; the fit and the costs are not found yet.")
        if self.inputs.point_mm is not None:
            study = steps.try_point(study, self.inputs.point_mm, job.part(0.45, 0.45))
        if shape is not None:
            study = steps.try_shape(study, shape, job.part(0.45, 0.6))
        if self.inputs.aim and mechanism.tool_axis:
            study = steps.try_aim(study, self.inputs.aim, job.part(0.6, 0.62))
        if part and part.find_place:
            study = steps.find_place(study, part, job.part(0.62, 0.63))
        if self.inputs.load:
            study = steps.find_loads(study, self.inputs.load, job.part(0.63, 0.65))
        study = steps.survey(study, job.part(0.65, 0.7))
        if self.inputs.limits.costs and not mechanism.is_sampled:
            if len(mechanism.switches()) > 1:
                publish(study, "The limits' costs are not found yet.")
            study = steps.cost_limits(study, job.part(0.7, 1))
        return result_of(study, self.inputs)

    def sketch(self) -> Plot:
        return self.inputs.build().sketch()
