"""What the user gives of a toothed belt."""

from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, require_rising
from core.base.running.errors import InputError

LEAST_READINGS = 4


class Reading(Inputs):
    """One measurement of the belt at rest."""

    time_h: float = declare(
        "Time", unit="h", ge=0, le=1e6, help="Since fitting. The first should be 0, and the times must rise."
    )
    tension_n: float = declare("Tension", unit="N", ge=0.01, le=1e6, help="In one span.")


class TimingBeltInput(Inputs):
    """The table `[timing_belt]`."""

    wanted_tension_n: float = declare(
        "Wanted tension",
        symbol="S",
        unit="N",
        ge=0.01,
        le=1e6,
        group="Wanted",
        help="In one span at rest, as the belt's maker advises for service.",
    )
    band_percent: tuple[float, float] = declare(
        "Band",
        unit="%",
        ge=10,
        le=300,
        default=(95.0, 105.0),
        parts=("least", "greatest"),
        ordered=True,
        help="The tension that is accepted, as a share of the wanted one.",
    )
    run_in_h: float = declare(
        "Run-in",
        symbol="t_1",
        unit="h",
        ge=0,
        le=1e6,
        default=250.0,
        help="Until then the tension may lie above the band.",
    )
    service_h: float = declare(
        "Service time",
        symbol="t_2",
        unit="h",
        ge=0.1,
        le=1e6,
        help="How long after fitting the belt should stay in the band.",
    )
    fitting_tension_n: float | None = declare(
        "Fitting tension",
        symbol="S_0",
        unit="N",
        ge=0.01,
        le=1e8,
        default=None,
        blank="the best",
        help="Type one to judge it.",
    )
    source: Literal["readings", "published"] = declare(
        "Relaxation from",
        default="readings",
        group="Relaxation",
        choices={"readings": "My readings", "published": "Published belt"},
        help="The published belt has a module of 2 mm and a steel cord, and was fitted at 12 N per mm of width in "
        "each span.",
    )
    width_mm: float = declare(
        "Belt width",
        unit="mm",
        ge=1,
        le=1000,
        default=10.0,
        when=("source", ("published",)),
        help="To compare the tension with the published test's.",
    )
    readings: tuple[Reading, ...] = declare(
        "Readings",
        rows=(0, 200),
        default=(),
        when=("source", ("readings",)),
        start={"time_h": 0, "tension_n": 100},
        help="Of one belt that was not tensioned again. Best at times that double.",
    )

    @property
    def reading_times_h(self) -> list[float]:
        """From the first reading, which is taken as the fitting."""
        return [reading.time_h - self.readings[0].time_h for reading in self.readings]

    def check(self) -> None:
        if not self.band_percent[0] < 100 < self.band_percent[1]:
            raise InputError("band_percent", "must reach from below 100 % to above it")
        if self.run_in_h >= self.service_h:
            raise InputError("run_in_h", f"must be below the service time, {self.service_h:g} h")
        if self.source != "readings":
            return
        if len(self.readings) < LEAST_READINGS:
            raise InputError("readings", f"must have at least {LEAST_READINGS} rows; or choose the published belt")
        require_rising(self, "readings", "time_h", 1e-3)
        if self.readings[-1].tension_n >= self.readings[0].tension_n:
            raise InputError(
                f"readings.{len(self.readings) - 1}.tension_n",
                f"must be below the first reading, {self.readings[0].tension_n:g} N: the belt must have relaxed",
            )
