"""What is amiss in the list of gears."""

import re
from collections.abc import Iterator

from core.base.inputs.words import HANDS, word_meaning
from core.base.results.result import Check
from core.hob.gear_list import GearList, Listed
from core.hob.inputs.headings import KIND_WORDS

_NAMED = 4  # gears in one advice


def left_out_in_words(listed: GearList) -> str:
    """A sentence to follow the summary, if gears were left out."""
    return f" Left out: {len(listed.misfits)} of the {len(listed.entries)} listed." if listed.misfits else ""


def list_checks(listed: GearList) -> Iterator[Check]:
    """Gears that are not this hob's, and gears whose row may not mean what was read."""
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
    if doubts := [doubt for entry in listed.cut if (doubt := _doubt_in_name(entry))]:
        yield Check("listed_names", "The gears' names agree with their rows", "warn", advice=_named(doubts))


def _doubt_in_name(entry: Listed) -> str:
    gear, words = entry.gear, [word for word in re.findall(r"[^\W\d_]+", entry.name) if len(word) > 3 or word == "LH"]
    if "kind" not in gear.model_fields_set and any(word_meaning(w, KIND_WORDS) in ("internal", "other") for w in words):
        return f"{entry.name} is cut as an external cylindrical gear: give its toothing"
    if gear.helix_angle_deg > 0 and not gear.hand and any(word_meaning(word, HANDS) == "left" for word in words):
        return f"{entry.name} is cut right-handed: give its hand"
    return ""


def _named(phrases: list[str]) -> str:
    more = f"; and {len(phrases) - _NAMED} more" if len(phrases) > _NAMED else ""
    return "; ".join(phrases[:_NAMED]) + more + "."
