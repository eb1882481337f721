"""The oscillation's figures and checks, and what was not checked."""

from core.base.results.result import Check, Figure
from core.machines.chip_breaking.inputs import ChipBreakingInput
from core.machines.chip_breaking.paths import Setting

_ASYMMETRIES, _HIGHEST_HZ = (0.25, 4.0), 200.0
NOT_CHECKED = (
    "Whether the drive follows a triangular wave at this frequency and stroke",
    "Chatter, and resonance of the tool or the work",
    "Tool life under the interrupted cut, and rubbing of the flank",
    "Roughness from anything but the feed marks",
)
NOTES = ("The paths are kinematic. The give of tool and work enters only as the lost share of the stroke.",)


def roughness_um(inputs: ChipBreakingInput, spacing: float) -> float:
    """The height of the marks that a round nose leaves, h²/8r."""
    return 1000 * spacing**2 / (8 * inputs.nose_radius_mm)


def summary(setting: Setting) -> str:
    """The answer in a sentence."""
    given = f"{setting.frequency:.5g} Hz with a stroke of {setting.nominal.stroke:g} mm"
    if setting.least_spacing > 0:
        return f"{given} is not sure to part the chip."
    return f"{given} parts the chip into lengths of at most {setting.chip_length:.4g} mm."


def figures(inputs: ChipBreakingInput, setting: Setting) -> list[Figure]:
    """The setting, and the cut that it gives."""
    wave, period = setting.nominal, 1 / setting.frequency
    advance, retreat = wave.rise * period, (1 - wave.rise) * period
    length = setting.chip_length if setting.least_spacing <= 0 else None
    return [
        Figure("frequency_hz", "Frequency", setting.frequency, "Hz", symbol="f", group="Setting"),
        Figure("stroke_mm", "Stroke, peak to peak", wave.stroke, "mm", symbol="W"),
        Figure("cycles_per_revolution", "Cycles per revolution", wave.cycles, symbol="q", decimals=4),
        Figure("advance_ms", "Advance time", 1000 * advance, "ms", decimals=2),
        Figure("retreat_ms", "Retreat time", 1000 * retreat, "ms", decimals=2),
        Figure("stroke_speed_mm_s", "Speed of the quicker stroke", wave.stroke / min(advance, retreat), "mm/s"),
        Figure("longest_chip_mm", "Longest chip", length, "mm", decimals=1, group="At the worst drift"),
        Figure("least_spacing_mm", "Least spacing of the paths", setting.least_spacing, "mm", decimals=4),
        Figure("peak_feed_mm", "Thickest cut", setting.thickest, "mm", symbol="h_max", decimals=3),
        Figure("feed_marks_um", "Feed marks", roughness_um(inputs, setting.thickest), "µm", decimals=1),
        Figure(
            "steady_marks_um",
            "Feed marks",
            roughness_um(inputs, wave.feed),
            "µm",
            decimals=1,
            group="Without oscillation",
        ),
    ]


def checks(inputs: ChipBreakingInput, setting: Setting) -> list[Check]:
    """The chip, the finish, and the method's range."""
    parts = Check.at_most(
        "parts",
        "The paths meet, so the chip parts",
        setting.least_spacing,
        0,
        "mm",
        "Lengthen the stroke, or keep the frequency further from a whole number of cycles per revolution.",
    )
    found = [parts.offering("Size frequency and stroke", {"frequency_hz": None, "stroke_mm": None})]
    if parts.status == "pass":
        length = round(setting.chip_length, 9)
        found.append(
            Check.at_most("length", "Chip length", length, inputs.chip_length_mm, "mm", "Raise the frequency.")
        )
    if inputs.roughness_um is not None:
        advice = "Lower the feed, take a larger nose radius, or move the ratio of advance to retreat away from 1."
        found.append(
            Check.at_most(
                "roughness", "Feed marks", roughness_um(inputs, setting.thickest), inputs.roughness_um, "µm", advice
            )
        )
    return [
        *found,
        Check.at_most(
            "frequency_range",
            "Frequency within the method's range",
            setting.frequency,
            _HIGHEST_HZ,
            "Hz",
            f"Chips are broken this way below about {_HIGHEST_HZ:g} Hz. Allow a longer chip, or turn slower.",
            "warn",
        ),
        Check.between(
            "asymmetry_range",
            "Advance / retreat within the method's range",
            inputs.asymmetry,
            _ASYMMETRIES,
            "",
            "The method covers ratios from 0.25 to 4. Beyond them the quick stroke is nearly a jump.",
            "warn",
        ),
        Check.at_most(
            "nose_range",
            "Thickest cut within the nose radius",
            setting.thickest,
            inputs.nose_radius_mm,
            "mm",
            "The roughness formula holds for a cut up to the nose radius. Lower the feed.",
            "warn",
        ),
    ]
