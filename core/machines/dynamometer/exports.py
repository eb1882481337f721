"""The table by which a measured wave is corrected."""

import numpy as np

from core.base.formats.text_tables import csv_bytes
from core.base.results.result import Document
from core.machines.dynamometer.inputs import DynamometerInput
from core.machines.dynamometer.response import steady


def documents(inputs: DynamometerInput) -> list[Document]:
    """Gain and lag up to twice the natural frequency."""

    def table() -> bytes:
        ratios = np.linspace(0.02, 2, 100)
        gain, lag = steady(ratios, inputs.damping_ratio)
        columns = [
            ratios * inputs.natural_rad_s / (2 * np.pi),
            ratios * inputs.resonant_speed,
            gain,
            1000 * lag / inputs.natural_rad_s,
        ]
        return csv_bytes(["Frequency, Hz", "Cutting speed, m/min", "Shown / true", "Lag, ms"], np.transpose(columns))

    return [Document("correction.csv", "Gain and lag by frequency", table)]
