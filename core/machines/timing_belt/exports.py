"""The belt's table for inspections."""

import numpy as np

from core.base.formats.text_tables import csv_bytes
from core.base.results.result import Document
from core.machines.timing_belt.inputs import TimingBeltInput
from core.machines.timing_belt.relaxation import Law, Plan


def documents(inputs: TimingBeltInput, law: Law, plan: Plan) -> list[Document]:
    """The tension to expect at times that double, as far as both the service and the measurements go."""

    def build() -> bytes:
        times = np.r_[0, min(inputs.service_h, law.known_h) / 2.0 ** np.arange(8, -1, -1)]
        rows = [[round(float(time), 3), round(plan.fitting * float(law.retained(time)), 3)] for time in times]
        return csv_bytes(["time_h", "tension_n"], rows)

    return [Document("inspection.csv", "Tension to expect at inspections", build)]
