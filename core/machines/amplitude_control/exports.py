"""The actuator's duty as a file."""

import numpy as np

from core.base.formats.text_tables import csv_bytes
from core.base.results.result import Document
from core.machines.amplitude_control.control import Study
from core.machines.amplitude_control.inputs import AmplitudeControlInput


def documents(inputs: AmplitudeControlInput, found: Study) -> list[Document]:
    """Stroke, speed and force over one held cycle, for choosing an actuator."""
    control = found.control
    if control is None or found.spread is None:
        return []

    def build() -> bytes:
        whole = np.vstack([control.cycle, control.cycle[1:] * (1, -1, -1) + (control.cycle[-1, 0], 0, 0)])
        scales = (1 / inputs.omega, inputs.reversal_mm, inputs.reversal_mm * inputs.omega, inputs.unit_force)
        rows = np.column_stack([whole, control.force(whole)]) * scales
        return csv_bytes(["time_s", "displacement_mm", "velocity_mm_s", "force_n"], rows.tolist())

    return [Document("duty.csv", "The actuator's duty over one cycle", build)]
