"""The wheel loads of every driveline, as a file for sizing the axles."""

import math

from core.base.formats.text_tables import csv_bytes
from core.base.results.result import Document
from core.machines.articulated_vehicle.findings import WHEELS
from core.machines.articulated_vehicle.turning import Turn


def documents(turns: dict[str, Turn | None]) -> list[Document]:
    """One row for each wheel of each driveline that turns on four wheels."""

    def build() -> bytes:
        rows = [
            [
                key,
                name,
                *(
                    round(value, 3)
                    for value in (wheel.load, wheel.drive, wheel.side, wheel.rim_speed, math.degrees(wheel.slip_angle))
                ),
            ]
            for key, turn in turns.items()
            if turn and turn.least_load > 0
            for name, wheel in zip(WHEELS, turn.wheels, strict=True)
        ]
        return csv_bytes(["driveline", "wheel", "load_n", "drive_n", "side_n", "rim_speed_m_s", "slip_angle_deg"], rows)

    return [Document("wheel-loads.csv", "Wheel loads of each driveline", build)]
