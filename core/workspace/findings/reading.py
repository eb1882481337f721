"""What the part's file holds that the result does not, and the inputs that the file overrules."""

import re
from collections.abc import Iterator

from core.base.formats.table_files import is_workbook
from core.base.formats.table_import import SKIP, TITLES
from core.base.inputs.validation import Unused
from core.base.results.result import Check
from core.workspace.inputs import MM_PER_UNIT, PartInputs
from core.workspace.part_files import Shape

_NAMED_CODES = 6
_ORIENTATION = re.compile(
    r"[abcijk]|[rnq][wxyz]|roll|pitch|yaw|phi|psi|theta|tilt|angle|winkel|угол|[φψθ]", re.IGNORECASE
)


def reading_checks(shape: Shape | None) -> Iterator[Check]:
    """A warning for whatever moves or turns the tool in the file, and is not in the path that was judged."""
    if shape is None:
        return
    if shape.unfollowed:
        more = f"; and {len(shape.unfollowed) - _NAMED_CODES} more" if shape.unfollowed[_NAMED_CODES:] else ""
        advice = f"Not followed, though it may move the tool: {'; '.join(shape.unfollowed[:_NAMED_CODES])}{more}."
        yield Check("followed", "Every move of the program is followed", "warn", advice=advice)
    for remark in shape.increments:
        advice = (
            f"Each row is read as a position, not as a step from the last, but {remark}. "
            f'If they are positions, write columns = "{remark.column or TITLES} = {SKIP}".'
        )
        yield Check("positions", "The table holds positions", "warn", advice=advice)
    if angles := [name for name in shape.left_out if _ORIENTATION.fullmatch(re.split(r"[\s_,(\[]", name)[0])]:
        advice = f"Only positions are judged, and these columns may turn the tool: {', '.join(angles)}."
        yield Check(
            "orientation", "The path's directions are judged", "warn", advice=f"{advice} Skip them to go on without."
        )


def overruled(part: PartInputs | None, shape: Shape | None) -> Iterator[Unused]:
    """The keys on how to read a file that this file has no use for."""
    if part is None or shape is None:
        return
    if not is_workbook(part.file):
        yield Unused("part.sheet", "It counts only for a workbook.")
    if not shape.is_table:
        yield Unused("part.columns", "It counts only for a table.")
    if shape.stated_mm not in (None, MM_PER_UNIT[part.unit]):
        yield Unused("part.unit", "The file states another unit, and is read in that.")
