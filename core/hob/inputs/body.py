"""The hob as a tool, and the entries of its shop drawing."""

from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.shop_notes import ShopNotes, declare_fit, declare_tolerance
from core.base.inputs.validation import Inputs
from core.hob.inputs.tables import LEAD_ANGLE, SIZE, SIZE_OR_ZERO


class Body(Inputs):
    """The hob as a tool. The defaults are Mechdesk's own, from the module; they are no standard's."""

    edge: Literal["straight", "involute"] = declare(
        "Cutting edge",
        default="straight",
        choices={"straight": "Straight along the thread", "involute": "On the involute worm"},
        help="An edge on the involute worm cuts a true involute. A straight one is simpler to grind, and does not.",
    )
    outside_diameter_mm: float | None = declare(
        "Outside diameter",
        default=None,
        symbol="d_a0",
        unit="mm",
        ge=3,
        le=10_000,
        blank="from the module",
        help="About 45 mm + 10 m, and enough for the gashes and a lead angle of at most 6°.",
    )
    length_mm: float | None = declare(
        "Toothed length",
        default=None,
        symbol="L",
        unit="mm",
        ge=1,
        le=5000,
        blank="from the module",
        help="Without the hubs.",
    )
    starts: int = declare("Starts", default=1, symbol="z_0", ge=1, le=7, help="The number of threads.")
    hand: Literal["right", "left"] = declare(
        "Hand", default="right", choices={"right": "Right", "left": "Left"}, help="Of the thread."
    )
    lead_angle_deg: float | None = declare(
        "Marked lead angle",
        default=None,
        symbol="γ",
        blank="from the diameter",
        **LEAD_ANGLE,
        help="Of an existing hob. It sets the lead, and the diameter on which the edge is as designed.",
    )
    gashes: int | None = declare(
        "Gashes",
        default=None,
        symbol="i",
        ge=6,
        le=36,
        blank="from the module",
        help="Their number.",
    )
    gash_form: Literal["helical", "straight"] = declare(
        "Gash form",
        default="helical",
        choices={"helical": "Helical", "straight": "Straight"},
        help="Straight gashes run along the axis.",
    )
    gash_lead_mm: float | None = declare(
        "Gash lead",
        default=None,
        unit="mm",
        ge=10,
        le=10_000_000,
        blank="square to the thread",
        when=("gash_form", ("helical",)),
        help="The gashes wind against the thread.",
    )
    rake_deg: float = declare(
        "Rake", default=0.0, unit="°", ge=-30, le=20, help="Of the cutting face at the tip; positive is hooked."
    )
    tip_relief_deg: float = declare(
        "Tip relief", default=10.0, unit="°", ge=2, le=20, help="The clearance angle behind the tip's cutting edge."
    )
    bore_mm: float | None = declare(
        "Bore", default=None, unit="mm", ge=1, le=1000, blank="from the diameter", help="The arbor's diameter."
    )
    keyway_width_mm: float | None = declare(
        "Keyway width", default=None, unit="mm", ge=0, le=300, blank="from the bore", help="Zero for no keyway."
    )
    keyway_depth_mm: float | None = declare(
        "Keyway depth",
        default=None,
        blank="from the bore",
        **SIZE,
        help="Beyond the bore, on the keyway's centre line.",
    )
    hub_diameter_mm: float | None = declare(
        "Hub diameter", default=None, unit="mm", ge=1, le=10_000, blank="from the bore", help="Of both hubs."
    )
    hub_length_mm: float | None = declare(
        "Hub length", default=None, unit="mm", ge=0, le=300, blank="from the module", help="Of each hub; zero for none."
    )
    remove_thin_teeth: bool = declare(
        "Remove thin end teeth", default=False, help="Those of which an end face leaves less than half."
    )
    feed_mm: float | None = declare(
        "Axial feed", default=None, symbol="f", unit="mm", gt=0, le=50, blank="√m", help="Per turn of the gear."
    )
    cutting_speed_m_min: float | None = declare(
        "Cutting speed", default=None, unit="m/min", ge=1, le=1000, blank="60, ours", help="For the cutting time."
    )
    chip_limit_mm: float | None = declare(
        "Greatest chip",
        default=None,
        unit="mm",
        ge=0.01,
        le=2,
        blank="not checked",
        help="The thickest chip that the hob's maker allows.",
    )
    regrind_mm: float | None = declare(
        "Stock per regrind",
        default=None,
        unit="mm",
        ge=0.01,
        le=20,
        blank="from the module",
        help="Ground off the cutting face each time.",
    )
    usable_length_mm: float | None = declare(
        "Usable tooth length",
        default=None,
        blank="half the tooth",
        **SIZE_OR_ZERO,
        help="How much may be ground off the cutting face in all, measured at the tip.",
    )


class HobDrawing(ShopNotes):
    """The entries of the hob's shop drawing."""

    bore_fit: str = declare_fit("Bore's fit", "H5")
    keyway_fit: str = declare_fit("Keyway's fit", "C11")
    hub_runout_um: float | None = declare_tolerance("Runout of the hubs", "Radial and axial.")
    tip_runout_um: float | None = declare_tolerance("Runout of the tips", "Radial.")
    profile_tolerance_um: float | None = declare_tolerance("Form of the edge", "Normal to the flank.")
    lead_tolerance_um: float | None = declare_tolerance("Lead in one turn", "From edge to edge along the thread.")
    thickness_tolerance_um: float | None = declare_tolerance("Tooth thickness, −", "Below the nominal thickness.")
