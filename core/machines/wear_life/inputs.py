"""What the user gives of a wearing part."""

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, require_rising
from core.base.running.errors import InputError


class Reading(Inputs):
    """One inspection."""

    time_h: float = declare("Time", unit="h", ge=1e-3, le=1e7, help="Running time since new; must rise.")
    wear_mm: float = declare("Wear", unit="mm", ge=1e-4, le=1000, help="Measured from the new size.")


class WearLifeInput(Inputs):
    """The table `[wear_life]`."""

    limit_mm: float = declare(
        "Wear limit", symbol="h_lim", unit="mm", ge=1e-4, le=1000, group="Wanted", help="At which the part is changed."
    )
    interval_h: float | None = declare(
        "Planned interval",
        unit="h",
        ge=1e-3,
        le=1e7,
        default=None,
        blank="not checked",
        help="The running time that the part must last.",
    )
    confidence_percent: float = declare(
        "Confidence", unit="%", ge=50, le=99.9, default=90.0, help="Of the band. Half of the rest lies below it."
    )
    resolution_mm: float = declare(
        "Scale division",
        unit="mm",
        ge=1e-5,
        le=10,
        default=0.01,
        help="Of the gauge. The band is never narrower than its rounding allows.",
    )
    readings: tuple[Reading, ...] = declare(
        "Readings",
        rows=(2, 200),
        group="Readings",
        start={"time_h": 1000, "wear_mm": 0.7},
        help="Of one part. Three or more give a band.",
    )
    compared: tuple[Reading, ...] = declare(
        "Readings to compare",
        rows=(0, 200),
        default=(),
        group="Readings to compare",
        start={"time_h": 100, "wear_mm": 0.5},
        help="Of another treatment or material, for the ratio of lives.",
    )

    def check(self) -> None:
        for key in ("readings", "compared"):
            require_rising(self, key, "time_h", 1e-4)
            wear = [row.wear_mm for row in getattr(self, key)]
            if wear and max(wear) < 1.001 * min(wear):
                raise InputError(key, "must have at least 2 rows whose wear differs by 0.1 % or more")
