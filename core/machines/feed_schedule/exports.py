"""The feed table as G-code, and the turned part with its error magnified."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.formats.text_tables import csv_bytes
from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import revolve
from core.base.results.result import Check, Document, Solid
from core.machines.feed_schedule.inputs import FeedScheduleInput
from core.machines.feed_schedule.schedule import Schedule

_SHOWN_ERROR = 0.2  # of the radius, at the largest feed


def g_code(inputs: FeedScheduleInput, schedule: Schedule, checks: Sequence[Check]) -> bytes:
    """Z moves and feeds alone, after a stop. If a check fails, every line is a comment.

    G90 is left out, since on many lathes it starts a turning cycle.
    """
    failed = any(check.status == "fail" for check in checks)
    remarks = [
        "MECHDESK FEED TABLE - A FRAGMENT, NOT A WHOLE PROGRAM",
        *(["NOT FOR MANUFACTURE - A CHECK FAILS, SO THE MOVES ARE COMMENTS"] if failed else []),
        *(["THE CALCULATION HAS WARNINGS - SEE ITS REPORT"] if any(c.status == "warn" for c in checks) else []),
        "ASSUMES MILLIMETRES, ABSOLUTE Z AND FEED PER REVOLUTION",
        "ASSUMES Z0 AT THE FREE END, Z NEGATIVE TOWARDS THE CHUCK",
        f"ASSUMES THE JAWS AT Z-{inputs.overhang_mm:.3f}, BAR DIAMETER {inputs.diameter_mm:.3f}",
        f"ASSUMES THE TOOL CLEAR OF THE END, SET TO DIAMETER {inputs.turned_mm:.3f}",
        f"ASSUMES THE SPINDLE RUNNING AT {inputs.spindle_rpm:.0f} RPM",
        "NO TOOL CALL, SPINDLE START, X MOVE OR RETRACT - ADD YOUR OWN",
        f"PREDICTED OVERSIZE {schedule.oversize.min():.4f} TO {schedule.oversize.max():.4f} MM, NOT OFFSET HERE",
        "CHECK THE ABOVE AND DRY RUN, THEN DELETE THE M00",
    ]
    moves = ["M00", "G21", inputs.feed_code, *(f"G01 Z-{end:.3f} F{feed:.4f}" for _, end, feed in schedule.steps())]
    lines = [f"({remark})" for remark in remarks] + [f"({move})" if failed else move for move in moves]
    return "".join(f"{line}\n" for line in lines).encode("ascii")


def documents(inputs: FeedScheduleInput, schedule: Schedule, checks: Sequence[Check]) -> list[Document]:
    """The table, for a lathe and for a spreadsheet."""
    heading = ["From the free end, mm", "To, mm", "Feed, mm/rev"]
    return [
        Document("feeds.nc", "Feed table as G-code", lambda: g_code(inputs, schedule, checks)),
        Document("feed-table.csv", "Feed table", lambda: csv_bytes(heading, schedule.steps())),
    ]


def solids(inputs: FeedScheduleInput, schedule: Schedule) -> list[Solid]:
    """The turned length, standing on its chuck end, with the table and at the largest feed, to one magnification."""
    give, radius = schedule.give, inputs.turned_mm / 2
    plain = give.stepped(np.full_like(schedule.feeds, give.largest_feed))
    widest = max(np.ptp(plain), schedule.spread, inputs.tolerance_um / 1000)
    scale = float(f"{2 * _SHOWN_ERROR * radius / widest:.1g}")

    def part(oversize: NDArray[Any]) -> Mesh:
        length = give.distances[-1]
        side = np.column_stack([radius + scale * (oversize - oversize.min()) / 2, length - give.cell_ends])
        return revolve(np.vstack([(0, length), side, (0, 0)]), 48)

    return [
        Solid("scheduled", f"With the table, error × {scale:g}", lambda: part(schedule.oversize)),
        Solid("largest-feed", f"At the largest feed, error × {scale:g}", lambda: part(plain)),
    ]
