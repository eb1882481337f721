"""The workspace tool's model."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.workspace.covering import Covering
from core.workspace.inputs import WorkspaceInput
from core.workspace.part_files import load_shape
from core.workspace.sizing import checked_resolution


class WorkspaceModel(Model[WorkspaceInput]):
    """Encloses a robot's workspace between an inner and an outer set of boxes."""

    input_type = WorkspaceInput

    def cover(self, job: Job | None = None) -> Covering:
        """The two sets alone, without the figures, costs and views of `compute`."""
        mechanism = self.inputs.build()
        side = checked_resolution(mechanism, self.inputs.resolution_mm) * mechanism.box_share
        return mechanism.cover(side, job or Job())

    def _compute(self, job: Job) -> Result:
        mechanism, part = self.inputs.build(), self.inputs.part
        resolution = checked_resolution(mechanism, self.inputs.resolution_mm)
        shape = load_shape(part, planar=mechanism.is_planar) if part and part.file else None
        job.progress(0, "Loading the kernels; the first time, they are compiled")
        from core.workspace.assembly import run  # only now, so that a refusal does not wait for the compiler

        return run(self.inputs, mechanism, resolution, shape, job)

    def sketch(self) -> Plot:
        return self.inputs.build().sketch()
