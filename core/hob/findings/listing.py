"""What is amiss in the list of gears."""

from collections.abc import Iterator

from core.base.formats.table_import import SKIP, TITLES, parse_settled, settled_text
from core.base.results.result import Check
from core.hob.gear_list import GearList

_NAMED = 4  # gears in one advice


def left_out_in_words(listed: GearList) -> str:
    """A sentence to follow the summary, if gears were left out."""
    return f" Left out: {len(listed.misfits)} of the {len(listed.entries)} listed." if listed.misfits else ""


def list_checks(listed: GearList, columns: str = "") -> Iterator[Check]:
    """Gears that are not this hob's, and gears whose row may not mean what was read. `columns` is as typed."""
    if misfits := listed.misfits:
        advice = (
            _named([f"{entry.name} {entry.misfit}" for entry in misfits]) + " No figure here holds for such a gear."
        )
        yield Check("listed_gears", "The hob can cut every gear in the list", "fail", advice=advice)
    gears = [entry.gear for entry in listed.cut]
    handless = [entry.name for entry in listed.cut if entry.gear.helix_angle_deg > 0 and not entry.gear.hand]
    if handless and any(gear.hand for gear in gears):
        advice = f"Other gears have one. Taken as right-handed: {_named(handless)}"
        yield Check("listed_hands", "Every helical gear has a hand", "warn", advice=advice)
    if doubts := [f"{entry.name} {entry.doubt}" for entry in listed.cut if entry.doubt]:
        yield Check("listed_names", "The gears' names agree with their rows", "warn", advice=_named(doubts))
    if listed.unheeded:
        yield _remarks_check(listed, columns)


def _remarks_check(listed: GearList, columns: str) -> Check:
    quoted = _named([f"{remark} ({label.lower()})" for remark, label in listed.unheeded])
    skipped = {remark.column or TITLES: (SKIP, "") for remark, _ in listed.unheeded}
    advice = (
        f"The gears are cut otherwise than the file's text says: {quoted} Give such values a column of their own, "
        f'or pass over the text with gears_columns = "{settled_text(skipped)}".'
    )
    check = Check("listed_remarks", "The file's titles and remarks agree with the gears", "warn", advice=advice)
    return check.offering("Pass over the text", {"gears_columns": settled_text(parse_settled(columns) | skipped)})


def _named(phrases: list[str]) -> str:
    more = f"; and {len(phrases) - _NAMED} more" if len(phrases) > _NAMED else ""
    return "; ".join(phrases[:_NAMED]) + more + "."
