"""The pump's figures and checks."""

import math
from typing import TYPE_CHECKING

from core.base.results.result import Check, Figure
from core.machines.rotary_pump.chambers import Delivery
from core.machines.rotary_pump.family import PUBLISHED_LOBES
from core.machines.rotary_pump.inputs import RotaryPumpInput
from core.machines.rotary_pump.layout import TIP_ALLOWANCE, Layout

if TYPE_CHECKING:
    from core.machines.rotary_pump.gearing import Teeth

NOTES = (
    "The layout's figures, and the pages on chambers and flow, are for evenly spaced satellites on smooth walls.",
    "The satellites keep their places only by their teeth: assemble them as the Teeth page shows.",
    "With the tips nearly touching, ε is sensitive to the satellite's effective radius.",
)


def summary(inputs: RotaryPumpInput, delivery: Delivery, teeth: "Teeth | None") -> str:
    """The answer in a sentence."""
    opening, delivery = ("As cut", teeth.delivery) if teeth else ("In the layout", delivery)
    return (
        f"{opening}, the volume ratio is {delivery.volume_ratio:.2f} and a turn displaces "
        f"{inputs.unit_cm3 * delivery.displacement:.4g} cm³, with {100 * delivery.ripple:.1f} % ripple."
    )


def not_checked(inputs: RotaryPumpInput, layout: Layout) -> list[str]:
    """The ways of failing that no check covers."""
    return [
        *([] if inputs.required_volume_ratio else ["The volume ratio: none was required"]),
        *([] if _balanced(layout) else ["The radial load on the rotor, which does not cancel in this layout"]),
        "Errors of manufacture, and the shift of a floating satellite within its backlash",
        "Strength and wear of the teeth under pressure",
        "Leakage, ports, and filling at this speed",
    ]


def layout_row(inputs: RotaryPumpInput, layout: Layout, delivery: Delivery) -> list[Figure]:
    """One line of the table of layouts."""
    return [
        Figure("layout", "M × N", layout_name(layout)),
        Figure("lobe_depth", "Lobe depth", layout.depth, decimals=4),
        Figure("volume_ratio", "Volume ratio", delivery.volume_ratio, decimals=2),
        Figure("displacement_cm3", "Displacement", inputs.unit_cm3 * delivery.displacement, "cm³"),
        Figure("ripple_percent", "Ripple", 100 * delivery.ripple, "%", decimals=1),
        Figure("balanced", "Balanced", _balanced(layout)),
    ]


def figures_of(inputs: RotaryPumpInput, layout: Layout, delivery: Delivery) -> list[Figure]:
    """Delivery, lobes and layout."""
    cm3 = inputs.unit_cm3
    governs = "typed" if inputs.lobe_depth else "tips" if layout.tip_depth <= layout.retention_depth else "retention"
    figures = [
        Figure(
            "volume_ratio",
            "Volume ratio",
            delivery.volume_ratio,
            symbol="ε",
            decimals=2,
            group="Delivery of the layout",
        ),
        Figure("largest_chamber_cm3", "Largest chamber", cm3 * delivery.largest, "cm³"),
        Figure("smallest_chamber_cm3", "Smallest chamber", cm3 * delivery.smallest, "cm³"),
        Figure("displacement_cm3", "Displacement per turn", cm3 * delivery.displacement, "cm³", symbol="q"),
        Figure("flow_l_min", "Ideal flow", cm3 * delivery.displacement * inputs.speed_rpm / 1000, "l/min"),
        Figure("ripple_percent", "Flow ripple", 100 * delivery.ripple, "%", decimals=1),
        Figure("lobe_depth", "Lobe depth factor", layout.depth, symbol="k", decimals=4, group="Lobes"),
        Figure("governing_limit", "Set by", governs),
        Figure("tip_depth", "Limit from the tips", layout.tip_depth, symbol="k_tip", decimals=4),
        Figure("retention_depth", "Limit from retention", layout.retention_depth, symbol="k_ret", decimals=4),
        Figure(
            "required_retention_deg",
            "Angle that closing the tips needs",
            layout.required_retention_deg,
            "°",
            decimals=2,
        ),
        Figure("retention_deg", "Retention angle, peak", layout.retention_deg(), "°", decimals=1),
        Figure("satellites", "Satellites and chambers", layout.satellites, symbol="V", group="Layout"),
        Figure("balanced", "Radial loads cancel", _balanced(layout)),
        Figure("teeth", "Rotor and stator teeth", [layout.rotor_teeth, layout.stator_teeth], decimals=1),
        Figure(
            "orbit_radius_mm",
            "Mean orbit radius",
            inputs.module_mm * layout.orbit_radius,
            "mm",
            symbol="r_0",
            decimals=2,
        ),
        Figure(
            "tooth_space_cm3",
            "Tooth spaces per chamber",
            cm3 * 2 * math.pi * layout.stator_teeth / layout.satellites,
            "cm³",
        ),
    ]
    if inputs.ramp_share < 1 and layout.rotor_lobes == layout.stator_lobes:
        figures.append(
            Figure("dwell_estimate", "Optimistic rule for ε for dwell lobes", 0.8 * inputs.satellite_teeth, decimals=1)
        )
    return figures


def checks_of(inputs: RotaryPumpInput, layout: Layout, delivery: Delivery, teeth: "Teeth | None") -> list[Check]:
    """Whether the layout works, and whether it lies within the published ranges."""
    m = inputs.module_mm
    tip_gap = m * (2 * layout.satellite_radius - 2 * layout.depth * layout.orbit_radius - 2)
    extra, outside = (
        layout.stator_lobes - layout.rotor_lobes,
        "The layout's relations have not been tried outside this range.",
    )
    checks = [
        Check.at_most(
            "retention",
            "Lobe depth within retention",
            layout.depth,
            layout.retention_depth,
            "",
            "A satellite would be squeezed out. Make the lobes shallower.",
        ),
        Check.at_least(
            "tips",
            "Gap between rotor and stator tips",
            round(tip_gap, 9),
            round(m * (TIP_ALLOWANCE - 2), 9),
            "mm",
            "Make the lobes shallower.",
        ),
        Check.at_least(
            "satellite_gap",
            "Gap between satellites",
            m * (teeth.satellite_gap if teeth else layout.satellite_gap()),
            0,
            "mm",
            "Their teeth collide. Use more rotor teeth or fewer lobes.",
        ),
        Check.at_least(
            "wall_radius",
            "Radius of the sharpest lobe",
            m * layout.least_wall_radius(),
            0,
            "mm",
            "The satellite cannot follow the lobe, and the volumes are wrong. Use shallower lobes or longer ramps.",
        ),
        Check.between(
            "rotor_lobes", "Rotor lobes as published", layout.rotor_lobes, PUBLISHED_LOBES, "", outside, "warn"
        ),
        Check.between("extra_lobes", "N − M as published", extra, (0, 2), "", outside, "warn"),
        Check.between(
            "satellite_teeth",
            "Satellite teeth as published",
            inputs.satellite_teeth,
            (8, 12),
            "",
            "About 20 suit only low pressure.",
            "warn",
        ),
        Check.between(
            "satellite_shift",
            "Satellite shift as published",
            inputs.satellite_shift,
            (0.3, 0.5),
            "",
            outside,
            "warn",
        ),
        Check.between(
            "allowed_retention",
            "Allowed angle as published",
            inputs.allowed_retention_deg,
            (40, 50),
            "°",
            outside,
            "warn",
        ),
    ]
    if inputs.required_volume_ratio:
        checks.insert(
            0,
            Check.at_least(
                "volume_ratio",
                "Volume ratio",
                (teeth.delivery if teeth else delivery).volume_ratio,
                inputs.required_volume_ratio,
                "",
                "Use N = M + 1, more satellite teeth, or dwell lobes.",
            ),
        )
    if inputs.rotor_teeth and extra:
        advice = "The published relations for the lobe depth assume unshifted central gears."
        checks.append(
            Check.at_most(
                "tooth_counts",
                "Z_2 − Z_1 differs from 2 (Z_3 + 2 X_3) by",
                abs(layout.stator_teeth - layout.rotor_teeth - 4 * layout.satellite_radius),
                1,
                "",
                advice,
                "warn",
            )
        )
    if inputs.ramp_share < 1:
        advice = (
            "The published results for dwell lobes could not be reproduced, and their ramp law is unknown: "
            "half-cosine ramps are assumed."
        )
        checks.append(Check("dwell", "Dwell lobes", "warn", advice=advice))
    return checks


def layout_name(layout: Layout) -> str:
    """Such as 3 × 4."""
    return f"{layout.rotor_lobes} × {layout.stator_lobes}"


def _balanced(layout: Layout) -> bool:
    return math.gcd(layout.rotor_lobes, layout.stator_lobes) > 1
