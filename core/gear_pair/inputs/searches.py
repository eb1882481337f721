"""What is asked when a pair is to be sized, or a gear in hand identified."""

from collections.abc import Iterator
from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused
from core.base.running.errors import InputError

_SPANS = ("first", "second")


class SizingInput(Inputs):
    """The table `sizing`. The load, the steels, the angles, the cutters and the accuracy are the pair's."""

    ratio: float = declare("Ratio", symbol="u", ge=1, le=15, help="The wheel's teeth over the pinion's.")
    ratio_tolerance_percent: float = declare(
        "Ratio within", default=3.0, unit="%", ge=0, le=20, help="How far the ratio of the teeth may lie from it."
    )
    centre_distance_mm: float | None = declare(
        "Centre distance",
        default=None,
        symbol="a",
        unit="mm",
        ge=2,
        le=20_000,
        blank="the smallest",
        help="If it is given, the pair with the most reserve is best; if not, the smallest.",
    )
    width_ratio: float = declare(
        "Width over diameter",
        default=0.8,
        symbol="b/d_1",
        ge=0.1,
        le=2,
        help="The face width over the pinion's diameter.",
    )
    face_width_mm: float | None = declare(
        "Face width",
        default=None,
        symbol="b",
        unit="mm",
        ge=1,
        le=5000,
        blank="by the ratio",
        help="Of every candidate.",
    )
    modules: Literal["first", "both", "inch"] = declare(
        "Modules",
        default="first",
        choices={"first": "ISO 54, series I", "both": "ISO 54, series I and II", "inch": "Diametral pitches"},
        help="The standard sizes that are tried.",
    )
    pinion_teeth: tuple[int, int] = declare(
        "Pinion's teeth",
        default=(14, 40),
        parts=("from", "to"),
        ordered=True,
        ge=7,
        le=120,
        help="Those that are tried.",
    )
    listed: int = declare("Pairs listed", default=12, ge=1, le=40, help="The most that are listed.")

    def unused(self) -> Iterator[Unused]:
        if self.face_width_mm:
            yield Unused("width_ratio", "The face width is given.", "Follow the ratio", {"face_width_mm": None})


class IdentifyInput(Inputs):
    """The table `identify`: measurements of one external gear."""

    teeth: int = declare("Teeth", symbol="z", ge=5, le=2000, help="Of the gear in hand.")
    tip_diameter_mm: float = declare(
        "Outside diameter",
        symbol="d_a",
        unit="mm",
        ge=0.5,
        le=20_000,
        help="The true one. Across odd teeth a caliper reads less: add the bore to twice the wall up to a tip.",
    )
    span_teeth: tuple[int, int] = declare(
        "Teeth spanned",
        symbol="k",
        parts=_SPANS,
        ge=1,
        le=1999,
        help="Two counts at which the anvils lie on the flanks.",
    )
    span_mm: tuple[float, float] = declare(
        "Spans", symbol="W_k", unit="mm", parts=_SPANS, gt=0, le=20_000, help="Normal to the teeth."
    )
    helix_angle_deg: float = declare(
        "Helix angle",
        default=0.0,
        symbol="β",
        unit="°",
        ge=-60,
        le=60,
        help="On the reference cylinder, not on the tips.",
    )
    uncertainty_mm: float = declare(
        "Uncertainty",
        default=0.01,
        symbol="σ",
        unit="mm",
        ge=0.0005,
        le=1,
        help="The standard deviation of one measurement, with the gear's own errors and wear.",
    )

    def check(self) -> None:
        (first, second), (narrow, wide) = self.span_teeth, self.span_mm
        if first == second or max(first, second) >= self.teeth:
            raise InputError("span_teeth", f"must be two different counts below the {self.teeth} teeth")
        if (wide - narrow) * (second - first) <= 0:
            raise InputError("span_mm", "the span over more teeth must be the larger")
        if max(narrow, wide) >= 2 * self.tip_diameter_mm:
            raise InputError("span_mm", f"must be below {2 * self.tip_diameter_mm:g} mm, twice the outside diameter")
