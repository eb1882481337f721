"""What the user gives of a slender part and its cut."""

import math
from collections.abc import Iterator
from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused, require_rising
from core.base.running.errors import InputError

_BEAM = ("source", ("beam",))


class Section(Inputs):
    """The two diameters of the trial part at one place."""

    distance_mm: float = declare("Place", unit="mm", ge=0, le=5000, help="From the free end; must rise.")
    cut_mm: float = declare("Cut", unit="mm", ge=0.1, le=2000, help="Diameter, cut at the largest feed.")
    spring_pass_mm: float = declare("Recut", unit="mm", ge=0.1, le=2000, help="Diameter, cut again with no infeed.")


class RadialForce(Inputs):
    """P = C t^x s^y v^z, without its y, which a trial cut needs too."""

    constant_n: float = declare(
        "Constant", symbol="C", unit="N", ge=1, le=1e5, help="For t in mm, s in mm/rev and v in m/min."
    )
    depth_exponent: float = declare("Depth exponent", ge=0.1, le=1.5, default=0.9, help="The x of C t^x s^y v^z.")
    speed_exponent: float = declare("Speed exponent", ge=-1, le=0.5, default=-0.3, help="The z of C t^x s^y v^z.")


class Modulation(Inputs):
    """A feed that swings in steps, against chatter. It is apart from the feed table."""

    feed_mm_rev: float = declare("Mean feed", unit="mm/rev", ge=0.01, le=3, help="About which the feed swings.")
    force_n: float = declare("Cutting force", unit="N", ge=1, le=1e5, help="Tangential, at the mean feed.")
    feed_exponent: float = declare("Its feed exponent", ge=0.2, le=1, default=0.75, help="Of the tangential force.")
    swing_percent: float = declare("Force swing, ±", unit="%", ge=1, le=90, default=20.0, help="Usually 5 to 50 %.")
    period_s: float = declare("Period", unit="s", ge=1e-4, le=100, help="Of one swing up and down.")
    step_mm_min: float = declare("Feed rate step", unit="mm/min", ge=0.1, le=1000, default=1.0, help="Of one stair.")
    resolution_um: float = declare("Axis resolution", unit="µm", ge=0.001, le=100, default=1.0, help="Least move.")
    chatter_hz: float = declare("Chatter frequency", unit="Hz", ge=1, le=2e4, help="As measured.")
    chatter_um: float = declare("Chatter amplitude", unit="µm", ge=0.1, le=2000, help="As measured.")
    modal_mass_kg: float = declare("Modal mass", unit="kg", ge=0.001, le=1e4, help="Of the mode that chatters.")


class FeedScheduleInput(Inputs):
    """The table `[feed_schedule]`."""

    diameter_mm: float = declare(
        "Bar diameter", symbol="D", unit="mm", ge=1, le=2000, group="Part", help="Before this cut."
    )
    overhang_mm: float = declare(
        "Overhang", symbol="L", unit="mm", ge=1, le=5000, help="From the jaws to the free end."
    )
    length_mm: float = declare("Turned length", symbol="l", unit="mm", ge=1, le=5000, help="From the free end.")
    tolerance_um: float = declare("Allowed spread", unit="µm", ge=0.1, le=2000, help="Largest less smallest diameter.")
    depth_mm: float = declare("Depth of cut", symbol="t", unit="mm", ge=0.01, le=30, group="Cut", help="On the radius.")
    speed_m_min: float = declare(
        "Cutting speed", symbol="v", unit="m/min", ge=1, le=3000, help="At the bar's diameter."
    )
    largest_feed_mm_rev: float = declare(
        "Largest feed", symbol="s", unit="mm/rev", ge=0.01, le=3, help="That the tool and the finish allow."
    )
    least_feed_mm_rev: float = declare(
        "Least feed", unit="mm/rev", ge=0.005, le=3, default=0.1, help="At which the tool still cuts well."
    )
    feed_code: Literal["G95", "G99"] = declare(
        "Feed per turn is", default="G95", help="The code on your control: G99 on most Fanuc and Haas lathes."
    )
    source: Literal["beam", "trial"] = declare(
        "Deflection from",
        default="beam",
        group="Deflection",
        choices={"beam": "Beam theory", "trial": "A trial cut"},
        help="Beam theory is for a solid bar in a chuck alone. A trial cut suits any part and support.",
    )
    feed_exponent: float = declare(
        "Feed exponent", symbol="y", ge=0.2, le=1, default=0.6, help="The radial force grows as the feed to this power."
    )
    model_error_percent: float = declare(
        "Model error, ±",
        unit="%",
        ge=0,
        le=80,
        default=20.0,
        help="Of the force, and of how the give changes along the part.",
    )
    youngs_modulus_mpa: float = declare(
        "Young's modulus", unit="MPa", ge=500, le=1e6, default=210000.0, when=_BEAM, help="The default is steel's."
    )
    stiffness_kn_mm: float | None = declare(
        "Machine stiffness",
        unit="kN/mm",
        ge=0.01,
        le=1e4,
        default=None,
        blank="needed",
        when=_BEAM,
        help="Radial, between the tool and the work at the jaws.",
    )
    radial_force: RadialForce | None = declare(
        "Radial force, for beam theory",
        default=None,
        start={"constant_n": 2430},
        help="From a handbook, for your tool and material.",
    )
    sections: tuple[Section, ...] = declare(
        "Trial cut",
        rows=(0, 100),
        default=(),
        group="Trial cut",
        when=("source", ("trial",)),
        start={"distance_mm": 0, "cut_mm": 38.05, "spring_pass_mm": 38},
        help="At least two sections.",
    )
    modulation: Modulation | None = declare(
        "Feed modulation against chatter",
        default=None,
        start={
            "feed_mm_rev": 0.3,
            "force_n": 1200,
            "period_s": 0.1,
            "step_mm_min": 10,
            "chatter_hz": 400,
            "chatter_um": 20,
            "modal_mass_kg": 2,
        },
        help="Controller settings for a swinging feed. They do not enter the table or the G-code.",
    )

    @property
    def spindle_rpm(self) -> float:
        """The speed that gives the cutting speed on the bar."""
        return 1000 * self.speed_m_min / (math.pi * self.diameter_mm)

    @property
    def turned_mm(self) -> float:
        """The diameter after the cut, without deflection."""
        return self.diameter_mm - 2 * self.depth_mm

    def unused(self) -> Iterator[Unused]:
        if self.source == "trial":
            yield Unused("radial_force", "A trial cut takes its place.")

    def check(self) -> None:
        if self.length_mm > self.overhang_mm:
            raise InputError("length_mm", f"must be at most the overhang, {self.overhang_mm:g} mm")
        if self.depth_mm > 0.4 * self.diameter_mm:
            raise InputError("depth_mm", f"must be at most {0.4 * self.diameter_mm:g} mm for this bar")
        if self.least_feed_mm_rev > self.largest_feed_mm_rev:
            raise InputError(
                "least_feed_mm_rev", f"must be at most the largest feed, {self.largest_feed_mm_rev:g} mm/rev"
            )
        if self.source == "trial":
            self._check_trial()
        elif self.stiffness_kn_mm is None or self.radial_force is None:
            raise InputError(
                "radial_force" if self.stiffness_kn_mm else "stiffness_kn_mm", "is required for beam theory"
            )

    def _check_trial(self) -> None:
        if len(self.sections) < 2:
            raise InputError("sections", "must have at least 2 rows")
        require_rising(self, "sections", "distance_mm", 0.01)
        least = min(row.cut_mm for row in self.sections)
        for index, row in enumerate(self.sections):
            if row.distance_mm > self.overhang_mm:
                raise InputError(
                    f"sections.{index}.distance_mm", f"must be at most the overhang, {self.overhang_mm:g} mm"
                )
            if row.spring_pass_mm >= least:
                raise InputError(
                    f"sections.{index}.spring_pass_mm",
                    f"must be below the least diameter after the cut, {least:g} mm, or no feed evens the part",
                )
