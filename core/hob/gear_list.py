"""The gears of a design, typed and from its file, and which of them are none of this hob's."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from core.base.formats.remarks import Remark, values_in
from core.base.formats.table_import import choose_sheet, find_table, interpret, parse_settled, sheets_of
from core.base.formats.table_layout import is_total_label
from core.base.inputs.fields import Field
from core.base.running.errors import InputError
from core.hob.inputs import MOST_GEARS, HobInput
from core.hob.inputs.tables import Gear

# What rounding in a list explains: 18 DP is written 1.411, and a diameter to a tenth of a millimetre.
_MODULE_SLACK, _ANGLE_SLACK_DEG, _DIAMETER_SLACK, _DIAMETER_SLACK_MM = 1e-3, 0.01, 3e-4, 0.051
_REMARK_SLACK = {"helix_angle_deg": 0.5, "profile_shift": 0.005}  # a remark rounds these further
_PART_NUMBER = re.compile(r"[MМ]\d+")  # as a whole name, this is no module
_MOST_LINES = 2000  # of a file; more are not split into cells only to be refused


@dataclass(frozen=True)
class Listed:
    """One gear. `key` is where it stands in the input; `misfit` says why this hob cannot cut it, if so."""

    gear: Gear
    key: str
    name: str
    misfit: str
    doubt: str = ""  # how its name disagrees with its row


@dataclass(frozen=True)
class GearList:
    """The typed gears, then those of the file. `account` says how that was read.

    `unheeded` is the file's text that gives a gear another value than it is cut with, and that value's label.
    """

    entries: list[Listed]
    account: str
    unheeded: Sequence[tuple[Remark, str]] = ()

    @property
    def cut(self) -> list[Listed]:
        """Those that a hob of this module and pressure angle can cut."""
        return [entry for entry in self.entries if not entry.misfit]

    @property
    def misfits(self) -> list[Listed]:
        """The others."""
        return [entry for entry in self.entries if entry.misfit]


def gear_list(given: HobInput) -> GearList:
    """Raises `InputError` if the file is in doubt, or no gear is left to cut."""
    in_file, account, remarks = _file(given) if given.gears_file else ({}, "", ())
    keyed = [
        *((f"gears.{index}", gear) for index, gear in enumerate(given.gears)),
        *(("gears_file", gear) for gear in in_file.values()),
    ]
    entries = [
        Listed(gear, key, gear.name or f"Gear {n}", _misfit(given, gear), _doubt_in_name(given, gear))
        for n, (key, gear) in enumerate(keyed, 1)
    ]
    if all(entry.misfit for entry in entries):
        raise InputError(entries[0].key, f"no gear is one that this hob can cut: {entries[0].name} {entries[0].misfit}")
    cut = {line: gear for line, gear in in_file.items() if not _misfit(given, gear)}
    return GearList(entries, account, list(dict.fromkeys(_unheeded(given, cut, remarks))))


def pitch_diameter(given: HobInput, gear: Gear) -> float:
    """z m / cos β, with the hob's module."""
    return gear.teeth * given.module_mm / math.cos(math.radians(gear.helix_angle_deg))


def _file(given: HobInput) -> tuple[dict[int, Gear], str, Sequence[Remark]]:
    """The gears by their lines, how they were read, and the text that was not."""
    try:
        settled = parse_settled(given.gears_columns)
    except InputError as error:
        raise error.under("gears_columns") from None
    try:
        sheets = sheets_of(given.gears_file, _MOST_LINES)
        grid = sheets[choose_sheet(Gear, sheets, given.gears_sheet, "gears_sheet")]
        table, room = find_table(Gear, grid), MOST_GEARS - len(given.gears)
        if len(table.rows) > room or not grid.whole:
            raise InputError("", f"holds {len(table.rows) if grid.whole else 'too many'} gears; {room} more would fit")
        reading = interpret(Gear, table, settled)
        reading.require_settled("gears_columns")
    except InputError as error:
        raise error.under("gears_file") from None
    gears = {}
    for line, row in zip(table.lines, reading.rows(), strict=True):
        if re.match(r"[-−–]\s*\d", row.get("teeth", "")):
            raise InputError(
                "gears_file", f"line {line}, teeth: {row['teeth']} marks an internal gear, which no hob cuts"
            )
        try:
            gears[line] = Gear.parse(row)
        except InputError as error:
            raise InputError("gears_file", f"line {line}, {error.problems[0]}") from None
    account = f"{Path(given.gears_file).name} was read as {reading.account()}"
    if any(gear.helix_angle_deg > 0 and not gear.hand for gear in gears.values()):
        account += " A positive helix angle is taken as right-handed."
    return gears, account, reading.remarks


def _unheeded(given: HobInput, gears: dict[int, Gear], remarks: Sequence[Remark]) -> Iterator[tuple[Remark, str]]:
    """A remark in a row speaks of that gear, and any other of all that have no such value of their own."""
    for remark in remarks:
        for field, value in values_in(Gear, remark.text):
            if remark.column:
                meant = [gears[remark.line]] if remark.line in gears else []
            else:
                meant = [gear for gear in gears.values() if field.key not in gear.model_fields_set]
            if any(_differs(given, gear, field, value) for gear in meant):
                yield remark, field.label


def _doubt_in_name(given: HobInput, gear: Gear) -> str:
    """A value in the gear's own row settles what its name says."""
    if is_total_label(gear.name) and "kind" not in gear.model_fields_set:
        return "is cut as a gear, not passed over as a total: give its toothing"
    for field, value in values_in(Gear, "" if _PART_NUMBER.fullmatch(gear.name) else gear.name):
        if field.key not in gear.model_fields_set and _differs(given, gear, field, value):
            return f"is not cut as its name says: give its {field.label.lower()}"
    return ""


def _differs(given: HobInput, gear: Gear, field: Field, value: float | str) -> bool:
    if field.key == "hand":
        return gear.signed_helix_deg > 0 if value == "left" else gear.signed_helix_deg < 0
    if isinstance(value, str):
        return bool(value != getattr(gear, field.key))
    try:  # a number that no gear has, as in "module 4711", is something else
        said = Gear.parse({"teeth": gear.teeth, field.key: abs(value) if field.unit else value})
    except InputError:
        return False
    if field.key in _REMARK_SLACK:
        own = abs(gear.helix_angle_deg) if field.handed else gear.profile_shift
        return bool(abs(getattr(said, field.key) - own) > _REMARK_SLACK[field.key])
    return bool(_misfit(given, said))


def _misfit(given: HobInput, gear: Gear) -> str:
    if gear.kind != "external":
        return "is an internal gear" if gear.kind == "internal" else "is not a cylindrical gear"
    if gear.module_mm and not math.isclose(gear.module_mm, given.module_mm, rel_tol=_MODULE_SLACK):
        return f"has the module {gear.module_mm:.5g} mm, not {given.module_mm:.5g} mm"
    if gear.pressure_angle_deg and abs(gear.pressure_angle_deg - given.pressure_angle_deg) > _ANGLE_SLACK_DEG:
        return f"has the pressure angle {gear.pressure_angle_deg:.5g}°, not {given.pressure_angle_deg:.5g}°"
    diameter = pitch_diameter(given, gear)
    if gear.pitch_diameter_mm and not math.isclose(
        gear.pitch_diameter_mm, diameter, rel_tol=_DIAMETER_SLACK, abs_tol=_DIAMETER_SLACK_MM
    ):
        return f"has the pitch diameter {gear.pitch_diameter_mm:.6g} mm, where this hob gives {diameter:.6g} mm"
    return ""
