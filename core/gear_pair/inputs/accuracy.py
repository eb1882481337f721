"""The tolerances on the drawing."""

from collections.abc import Iterator
from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused
from core.base.running.errors import InputError
from core.gear_pair.allowances import series_columns
from core.gear_pair.flank_classes import CLASSES
from core.gear_pair.inputs.members import PARTS, Each, member


class AccuracyInput(Inputs):
    """The table `accuracy`."""

    flank_class: int | tuple[int, int] | None = declare(
        "Flank class",
        default=None,
        symbol="A",
        parts=PARTS,
        ge=0,
        le=12,
        blank="none",
        help="Of ISO 1328-1; lower is finer. It fills the empty errors of the backlash budget, and the rating's.",
    )
    edition: Literal["2013", "1995"] = declare(
        "ISO 1328-1 of", default="2013", help="The editions give different tolerances for the same class."
    )
    thickness_series: str | tuple[str, str] | None = declare(
        "Thickness series",
        default=None,
        parts=PARTS,
        blank="none",
        help="Of DIN 3967, such as cd25. It sets the upper allowance and the tolerance of the tooth thickness.",
    )
    thickness_tolerance_mm: Each | None = declare(
        "Thickness tolerance",
        default=None,
        symbol="T_sn",
        unit="mm",
        parts=PARTS,
        ge=0,
        le=20,
        blank="none",
        help="From the upper allowance down to the lower one, where there is no series.",
    )
    centre_distance_fit: Literal["js5", "js6", "js7", "js8", "js9"] | None = declare(
        "Centre distance fit", default=None, blank="none", help="Of ISO 286. It fills the budget's empty f_a."
    )

    def check(self) -> None:
        classes = CLASSES[int(self.edition)]
        for side in range(2):
            if self.flank_class is not None and member(self.flank_class, side) not in classes:
                raise InputError(
                    "flank_class", f"must be from {classes[0]} to {classes[-1]} in ISO 1328-1:{self.edition}"
                )
            if self.thickness_series is not None:
                try:
                    series_columns(member(self.thickness_series, side))
                except ValueError as error:
                    raise InputError("thickness_series", str(error)) from None

    def unused(self) -> Iterator[Unused]:
        if self.flank_class is None:
            yield Unused("edition", "Enter a flank class.")
        if self.thickness_series:
            yield Unused("thickness_tolerance_mm", "The series sets it.", "Drop the series", {"thickness_series": None})
