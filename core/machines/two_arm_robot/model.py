"""The two-arm assembly's result."""

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.running.job import Job
from core.machines.two_arm_robot import exports, findings, views
from core.machines.two_arm_robot.inputs import TwoArmRobotInput
from core.machines.two_arm_robot.motion import program_of
from core.machines.two_arm_robot.presentation import PRESENTATION


class TwoArmRobotModel(Model[TwoArmRobotInput]):
    """Joint values, move times and the allowed push for a robot that puts a pin into a bush."""

    input_type = TwoArmRobotInput
    presentation = PRESENTATION

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, program, solids = self.inputs, program_of(self.inputs), exports.solids(self.inputs)
        return Result(
            findings.summary(inputs, program),
            findings.figures(inputs, program),
            findings.checks(inputs, program),
            tables=[findings.table(inputs, program)],
            views=views.pages(inputs, program, solids),
            solids=solids,
            documents=exports.documents(inputs, program),
            not_checked=findings.NOT_CHECKED,
            notes=findings.NOTES,
        )
