"""The motor's duty, for choosing one."""

import numpy as np

from core.base.formats.text_tables import csv_bytes
from core.base.results.result import Document
from core.machines.exoskeleton.findings import motor_duty
from core.machines.exoskeleton.inputs import ExoskeletonInput
from core.machines.exoskeleton.lift import Lift


def documents(inputs: ExoskeletonInput, lift: Lift) -> list[Document]:
    """Torque and speed through one lift."""

    def duty() -> bytes:
        return csv_bytes(
            ["Time, s", "Torque, N·m", "Speed, rpm"], np.transpose([lift.times, *motor_duty(inputs, lift)])
        )

    return [Document("motor-duty.csv", "Motor duty, concept sizing only", duty)]
