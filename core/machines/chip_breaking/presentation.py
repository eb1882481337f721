"""What of the chip breaking comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    drawing="nose_radius_mm",
    modes="asymmetry frequency_error_percent",
    key_figures="frequency_hz stroke_mm longest_chip_mm peak_feed_mm feed_marks_um cycles_per_revolution",
    check_inputs={
        "parts": "stroke_mm frequency_hz frequency_error_percent stroke_loss_percent",
        "length frequency_range": "chip_length_mm frequency_hz spindle_rpm",
        "roughness nose_range": "feed_mm_rev nose_radius_mm asymmetry",
        "asymmetry_range": "asymmetry",
    },
)
