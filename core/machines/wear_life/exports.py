"""The readings beside the curve."""

import numpy as np

from core.base.formats.text_tables import csv_bytes
from core.base.results.result import Document
from core.machines.wear_life.parabola import Fit


def documents(fit: Fit) -> list[Document]:
    """Each reading with its residual."""
    heading, fitted = ["Wear, mm", "Time, h", "Fitted time, h", "Residual, h"], fit.life(fit.wear)
    rows = np.transpose([fit.wear, fit.times, fitted, fit.times - fitted])
    return [Document("residuals.csv", "Readings and residuals", lambda: csv_bytes(heading, rows))]
