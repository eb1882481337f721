import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError
from core.design import Design
from core.design.examples import examples

TEXT = """# Втулка турбокомпрессора
format = 1

[bushing]
outer_diameter_mm = 24  # measured
inner_diameter_mm = 16
length_mm = 24
die_diameter_mm = 23.2
die_half_angle_deg = 25
friction = 0.075
"""


def load(tmp_path, content):
    path = tmp_path / "заказ 17.toml"
    path.write_bytes(content)
    return Design.load(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end(tmp_path, encoding, line_end):
    assert load(tmp_path, TEXT.replace("\n", line_end).encode(encoding)).source == TEXT


def test_western_code_page(tmp_path):
    text = TEXT.partition("\n")[2] + '[title_block]\nauthor = "Größe, 25° ±"\n'
    assert load(tmp_path, text.encode("cp1252")).inputs("title_block").author == "Größe, 25° ±"


def test_a_stray_byte_and_pasted_spaces(tmp_path):
    text = TEXT.replace(" = ", "\u00a0=\u00a0") + '[title_block]\npart = "Втулка\u00a017"\n# '
    design = load(tmp_path, text.encode() + b"\xff")
    assert (design.inputs("bushing").friction, design.inputs("title_block").part) == (0.075, "Втулка\u00a017")


def test_letter_case_and_quoted_commas():
    typed = TEXT.upper().replace("0.075", '"0,075"').replace("= 16", "= 16.0")
    assert Design.parse(typed).inputs("bushing") == Design.parse(TEXT).inputs("bushing")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.075", "0,075", r'line 10 .*write friction = 0.075 or friction = "0,075"'),
        ("= 25", "= 25°30'", r"line 9 .*needs quotes"),
        ("format = 1", "format = 2", "format: 2 is newer"),
        ("format = 1", "", "format: is required"),
        ("[bushing]", "[bushin]", "nearest known one is bushing"),
        ("[bushing]", "", "below its heading"),
        ("[bushing]", "[[bushing]]", "one table"),
        ("length_mm = 24", "", "bushing.length_mm: is required"),
        ("length_mm = 24", "length_mm = nan", "bushing.length_mm: must be a number"),
        ("length_mm = 24", "length_mm = 24\nLength_mm = 25", "bushing.length_mm: is given twice"),
        ("length_mm = 24", "length_mm = " + "[" * 5000, "not a design file"),
        ("length_mm = 24", "length_mm = " + "9" * 5000, "not a design file"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(old, new, message):
    with pytest.raises(InputError, match=message):
        Design.parse(TEXT.replace(old, new)).validate()


def test_files_that_cannot_be_read(tmp_path):
    with pytest.raises(InputError, match="limit of 1 MB"):
        load(tmp_path, b"#" * (2**20 + 1))
    with pytest.raises(InputError, match="cannot read"):
        Design.load(tmp_path / "absent.toml")


def test_saving_keeps_comments_and_changes_only_the_edit():
    assert Design.parse(TEXT).edited({"bushing.friction": 0.05}).text() == TEXT.replace("0.075", "0.05")


def test_saving_elsewhere_keeps_named_files(tmp_path):
    design = Design({"hob": {"gears_file": "gears.csv"}}, tmp_path / "old")
    assert design.moved_to(tmp_path / "old").tables == design.tables
    assert Path(design.moved_to(tmp_path / "new").tables["hob"]["gears_file"]) == tmp_path / "old" / "gears.csv"


KEYS = st.sampled_from(["teeth", "gears", "module_mm", "body", "material", "friction", "x y"])
VALUES = st.recursive(
    st.integers(-9, 99) | st.floats(allow_nan=False) | st.booleans() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=4,
)


@settings(max_examples=200)
@given(st.sampled_from(list(examples().values())), st.dictionaries(KEYS, st.none() | VALUES, max_size=4))
def test_whatever_is_saved_reads_back_the_same(example, edits):
    design = Design.parse(example.text).edited({f"{example.tool}.{key}": value for key, value in edits.items()})
    assert tomllib.loads(design.text()) == {"format": 1, **design.tables}


@settings(max_examples=400)
@given(st.sampled_from(list(examples().values())), st.data())
def test_a_damaged_file_is_read_or_refused_with_a_message(tmp_path, example, data):
    content = bytearray(example.text.encode())
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(content)))
        splice = st.binary(max_size=3) | st.sampled_from([b",", b"[", b'"', b"\n", b"-", b"e99", b"=", b"nan"])
        content[at : at + data.draw(st.integers(0, 6))] = data.draw(splice)
    try:
        design = load(tmp_path, bytes(content))
        design.validate()
    except InputError as error:
        assert all(problem.message for problem in error.problems)
    else:
        assert Design.parse(design.text()).tables == design.tables
