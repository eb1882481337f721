import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError
from core.base.formats.text_tables import (
    Formatted,
    columns_of,
    csv_bytes,
    csv_rows,
    parse_table,
    read_table,
    rows_for,
    with_semicolons,
)
from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs


class Gear(Inputs):
    teeth: int = declare("Teeth", symbol="z", ge=1, le=999)
    shift: float = declare("Shift", symbol="x", ge=-9, le=9)
    helix_deg: float = declare("Helix", unit="°", ge=-45, le=45, default=0.0)
    name: str = declare("Name", default="")


def gears(table):
    return [Gear.parse(row) for row in rows_for(Gear, table)]


@settings(max_examples=300)
@given(
    rows=st.lists(st.tuples(st.integers(1, 999), st.floats(-9, 9), st.floats(-45, 45)), min_size=1, max_size=5),
    marks=st.sampled_from([(",", "."), (",", ","), (";", ","), (";", "."), ("\t", ","), ("\t", ".")]),
    heading=st.sampled_from(
        [None, ("teeth", "shift", "helix_deg"), ("Z", " X", "Helix, °"), ("Teeth", "Shift", "Helix (deg)")]
    ),
    title=st.sampled_from([None, "Колёса редуктора", "Order 17, sheet 2"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1251"]),
    padding=st.sampled_from([[], [""]]),
    gaps=st.booleans(),
)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, rows, marks, heading, title, encoding, padding, gaps):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=marks[0])
    body = [[repr(cell).replace(".", marks[1]) for cell in row] for row in rows]
    for line in filter(None, [title and [title, "", ""], heading, *body]):
        writer.writerows([[*padding, *line, *padding]] + [["", "", ""], []] * gaps)
    (path := tmp_path / "колёса 1.csv").write_bytes(text.getvalue().encode(encoding))
    assert gears(read_table(path)) == [Gear(teeth=z, shift=x, helix_deg=helix) for z, x, helix in rows]


def test_columns_in_another_order_with_names():
    table = parse_table("sep=;\nname;x;z\nPinion A;0,5;22\n")
    assert gears(table) == [Gear(teeth=22, shift=0.5, name="Pinion A")]
    assert table.lines == [3]


def test_units_remarks_and_totals_are_passed_over():
    table = parse_table("Teeth;Shift;Helix;Remarks\n-;-;[deg];\n22;0,5;8;worn\nИтого;0,5;;")
    assert gears(table) == [Gear(teeth=22, shift=0.5, helix_deg=8)]


@pytest.mark.parametrize("name", ["A\tB", "A&amp;B"])
def test_a_separator_in_one_name_does_not_split_the_table(name):
    assert [gear.teeth for gear in gears(parse_table(f"name,z,x\n{name},22,0\nC,29,0"))] == [22, 29]


def test_spaces_separate_too():
    assert gears(parse_table("22  0,5\n29 0,25")) == [Gear(teeth=22, shift=0.5), Gear(teeth=29, shift=0.25)]


def test_its_own_heading_is_understood():
    heading = "\t".join(column.title for column in columns_of(Gear))
    assert gears(parse_table(f"{heading}\n22\t0.5\t\t")) == [Gear(teeth=22, shift=0.5)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("teeth,shift\n22,0,5", "decimal commas"),
        ("teeth,shift,helix\n22,0,5,10", "decimal commas"),
        ("teth;shift\n22;0", "nearest known one is teeth"),
        ("z;x;helix\n-;-;(kg)\n22;0;0.1", "'kg' is a mass"),
        ("z;teeth\n22;23", "given twice"),
        ("1;2;3;4;5", "5 columns"),
        ("just words", "no row with a number"),
        ("z;x\nmany;some\n22;0", "column 'many'"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        gears(parse_table(text))


@settings(max_examples=300)
@given(st.text('0123456789,;.\t\n\r "#-zx\0é', max_size=40))
def test_any_text_is_a_table_or_is_refused(text):
    try:
        table = parse_table(text)
        rows = rows_for(Gear, table)
    except InputError as error:
        assert str(error)
    else:
        assert len(rows) == len(table.lines) > 0


def test_a_name_that_looks_like_a_number_stays_text():
    content = csv_bytes(["name", "a", "b"], [["1.10", -1.1, Formatted("2.50")]])
    assert content.decode("utf-8-sig") == "name,a,b\n1.10,-1.1,2.50\n"
    assert with_semicolons(content).decode("utf-8-sig") == "name;a;b\n1.10;-1,1;2,50\n"
    assert csv_rows(content)[1] == ["1.10", -1.1, 2.5]


def test_text_cannot_run_as_a_formula():
    written = csv_bytes(["name"], [["=1+1"], ["@x"], ["-cmd"], ["-1.5"], [-2.0]]).decode("utf-8-sig")
    assert written.split() == ["name", "'=1+1", "'@x", "'-cmd", "-1.5", "-2"]
