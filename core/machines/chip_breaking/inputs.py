"""What the user gives of a cut with an oscillating feed."""

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

HIGHEST_FREQUENCY_HZ = 1e4
LONGEST_STROKE_IN_FEEDS = 20


class ChipBreakingInput(Inputs):
    """The table `[chip_breaking]`."""

    diameter_mm: float = declare(
        "Work diameter", symbol="D", unit="mm", ge=0.5, le=5000, group="Cut", help="At the cut."
    )
    spindle_rpm: float = declare("Spindle speed", symbol="n", unit="rpm", ge=1, le=20000, help="Held constant.")
    feed_mm_rev: float = declare("Feed", symbol="S", unit="mm/rev", ge=0.005, le=5, help="The mean feed.")
    nose_radius_mm: float = declare("Nose radius", unit="mm", ge=0.02, le=25, default=0.8, help="For the roughness.")
    chip_length_mm: float = declare(
        "Longest chip",
        unit="mm",
        ge=1,
        le=5000,
        group="Wanted",
        help="50 to 150 mm suits batch work, and 30 to 80 mm mass production.",
    )
    chip_compression: float = declare(
        "Chip compression",
        ge=1,
        le=8,
        default=1.0,
        help="Length cut over the length of its chip. With 1 the chip is never longer than stated.",
    )
    roughness_um: float | None = declare(
        "Allowed roughness",
        unit="µm",
        ge=0.1,
        le=1000,
        default=None,
        blank="not checked",
        help="Peak-to-valley height of the feed marks.",
    )
    asymmetry: float = declare(
        "Advance / retreat",
        symbol="ξ",
        ge=0.05,
        le=20,
        default=4.0,
        group="Oscillation",
        help="The ratio of their times. The further from 1, the thinner the thickest chip.",
    )
    frequency_error_percent: float = declare(
        "Frequency error, ±",
        unit="%",
        ge=0,
        le=20,
        default=1.0,
        help="How far the ratio of frequency to spindle speed may drift.",
    )
    stroke_loss_percent: float = declare(
        "Stroke lost",
        unit="%",
        ge=0,
        le=80,
        default=10.0,
        help="The most of the stroke that the give of tool and work takes up. The default is a guess.",
    )
    frequency_hz: float | None = declare(
        "Frequency",
        symbol="f",
        unit="Hz",
        ge=1e-4,
        le=HIGHEST_FREQUENCY_HZ,
        default=None,
        blank="sized",
        help="Type it to check a setting that you have.",
    )
    stroke_mm: float | None = declare(
        "Stroke",
        symbol="W",
        unit="mm",
        ge=0.001,
        le=100,
        default=None,
        blank="sized",
        help="Peak to peak. Type it to check a setting that you have.",
    )

    def check(self) -> None:
        longest = LONGEST_STROKE_IN_FEEDS * self.feed_mm_rev
        if self.stroke_mm is not None and self.stroke_mm > longest:
            raise InputError("stroke_mm", f"must be at most {LONGEST_STROKE_IN_FEEDS} feeds, {longest:g} mm")
