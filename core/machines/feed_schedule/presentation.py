"""What of the feed table comes first, and what its checks depend on."""

from core.base.results.presentation import Presentation

PRESENTATION = Presentation(
    drawing="stiffness_kn_mm radial_force",
    modes="source sections least_feed_mm_rev feed_exponent feed_code",
    key_figures="step_count first_feed_mm_rev spread_um worst_spread_um time_s constant.spread_um",
    check_inputs={
        "spread worst_spread": "tolerance_um least_feed_mm_rev depth_mm overhang_mm model_error_percent",
        "jaws": "length_mm overhang_mm",
        "feed_range": "least_feed_mm_rev largest_feed_mm_rev",
        "deflection_range overhang_range": "overhang_mm diameter_mm depth_mm",
        "trial_*": "sections length_mm diameter_mm depth_mm",
        "modulation_*": "modulation",
    },
)
