"""What every shop drawing asks for. A tool's table adds its own fits and tolerances."""

from typing import Any

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs


def declare_fit(label: str, ours: str, **details: Any) -> Any:
    """A fit such as H7, which the drawing prints as it is typed."""
    return declare(label, default="", blank=f"{ours}, ours", help="As the drawing is to print it.", **details)


def declare_tolerance(label: str, help: str, **details: Any) -> Any:
    """A tolerance in micrometres, with a default of Mechdesk's own."""
    return declare(label, default=None, unit="µm", gt=0, le=5000, blank="ours", help=help, **details)


class ShopNotes(Inputs):
    """For the shop drawing alone. What is left empty gets a default of Mechdesk's own, marked so on the sheet."""

    material: str = declare("Material", default="", blank="ours", help="For the title block.")
    hardness: str = declare("Hardness", default="", blank="ours", help="For the title block, such as 58 to 62 HRC.")
    roughness_um: float | None = declare(
        "Roughness", default=None, symbol="Ra", unit="µm", gt=0, le=100, blank="ours", help="Of the working surfaces."
    )
    other_roughness_um: float | None = declare(
        "Elsewhere", default=None, symbol="Ra", unit="µm", gt=0, le=100, blank="ours", help="Of all other surfaces."
    )
    general_tolerance_mm: float | None = declare(
        "Other sizes, ±", default=None, unit="mm", gt=0, le=10, blank="ours", help="For sizes with no tolerance."
    )
