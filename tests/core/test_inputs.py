from pathlib import Path
from typing import Literal

import pydantic
import pytest

from core import InputError
from core.base.inputs.fields import declare
from core.base.inputs.listing import input_entries
from core.base.inputs.validation import Inputs


class Hole(Inputs):
    count: int = declare("Count", ge=1, le=9)


class Plate(Inputs):
    width_mm: float = declare("Width", unit="mm", gt=0, le=100)
    bevel_deg: float = declare("Bevel", unit="°", ge=0, lt=90, default=0.0)
    span_mm: tuple[float, float] | None = declare("Span", ge=0, le=9, parts=("min", "max"), ordered=True, default=None)
    finish: Literal["raw", "ground"] = declare("Finish", choices={"raw": "As cast"}, default="raw")
    grit: int = declare("Grit", ge=1, le=999, default=60, when=("finish", ("ground",)))
    painted: bool = declare("Painted", default=False)
    drawing: str = declare("Drawing", file="*.dxf", default="")
    holes: tuple[Hole, ...] = declare("Holes", rows=(0, 2), default=())

    def check(self):
        if self.span_mm and self.span_mm[1] > self.width_mm:
            raise InputError("span_mm", f"must be at most the width, {self.width_mm:g} mm")


def problems(**values):
    with pytest.raises(InputError) as caught:
        Plate(**values)
    return {problem.key: problem.message for problem in caught.value.problems}


def test_values_as_people_give_them():
    given = {"Width_MM": "2,5", "bevel_deg": "8°30'", "finish": "As Cast", "painted": "Yes", "holes": [{"COUNT": 2.0}]}
    assert Plate.parse(given) == Plate(width_mm=2.5, bevel_deg=8.5, painted=True, holes=[Hole(count=2)])


def test_every_problem_is_named_with_its_limit():
    assert problems(widht_mm=1, bevel_deg=90, holes=[{"count": 1}, {"count": 2.5}], span_mm=[3, 1], finish="x") == {
        "widht_mm": "unknown key; the nearest known one is width_mm",
        "width_mm": "is required: above 0 and at most 100 mm",
        "bevel_deg": "must be at least 0 and below 90°, not 90°",
        "holes.1.count": "must be a whole number from 1 to 9, not 2.5",
        "span_mm": "min must not be above max",
        "finish": "must be one of raw, ground; not 'x'",
    }


@pytest.mark.parametrize("value", [float("nan"), float("inf"), 10**400, True, [1], {"a": 1}, "ten", 0, -1])
def test_what_is_no_width(value):
    assert "above 0 and at most 100 mm" in problems(width_mm=value)["width_mm"]


def test_limits_between_fields_and_on_rows():
    assert problems(width_mm=2, span_mm=[1, 3]) == {"span_mm": "must be at most the width, 2 mm"}
    assert "0 to 2 rows, not 3" in problems(width_mm=2, holes=[{"count": 1}] * 3)["holes"]
    assert "all of min, max" in problems(width_mm=2, span_mm=[1, ""])["span_mm"]


def test_inputs_are_frozen_and_copies_are_validated():
    plate = Plate(width_mm=2)
    with pytest.raises(pydantic.ValidationError):
        plate.width_mm = 3
    with pytest.raises(InputError):
        plate.replace(width_mm=-3)
    assert plate.replace(painted=True).model_fields_set == {"width_mm", "painted"}


def test_a_file_is_found_beside_the_design():
    assert Path(Plate.parse({"width_mm": 1, "drawing": "a.dxf"}, Path("jobs")).drawing) == Path("jobs/a.dxf")


def test_the_listing_marks_defaults_and_leaves_out_what_is_not_in_use():
    entries = {entry.key: entry for entry in input_entries(Plate(width_mm=2, bevel_deg=0, holes=[{"count": 3}]))}
    assert [key for key, entry in entries.items() if not entry.is_default] == ["width_mm", "bevel_deg", "holes.0.count"]
    assert "grit" not in entries
    assert entries["finish"].text == "As cast"
