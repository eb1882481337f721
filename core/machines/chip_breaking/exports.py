"""The oscillation as a table for the drive."""

from core.base.formats.text_tables import csv_bytes
from core.base.results.result import Document
from core.machines.chip_breaking.paths import Setting


def documents(setting: Setting) -> list[Document]:
    """The three corners of one cycle, between which the motion is straight."""
    wave = setting.nominal
    rows = [
        (1000 * phase / setting.frequency, 360 * phase / wave.cycles, lead, lead + wave.feed * phase / wave.cycles)
        for phase, lead in ((0.0, 0.0), (wave.rise, wave.stroke), (1.0, 0.0))
    ]
    heading = ["Time, ms", "Spindle angle, °", "Oscillation, mm", "With the feed, mm"]
    return [Document("cycle.csv", "One cycle of the cutter", lambda: csv_bytes(heading, rows))]
