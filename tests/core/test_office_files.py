"""Design files as an office keeps them, and exported files as spreadsheets and CAD programs read them."""

import csv
import errno
import io
import os
import stat
import threading
from pathlib import Path

import ezdxf
import openpyxl
import pypdf
import pytest

from core import InputError, Job
from core.base.formats import files
from core.base.formats.drawing import Drawing
from core.base.formats.files import write_file
from core.base.formats.text_tables import csv_bytes, table_text
from core.base.running.errors import ExportError
from core.design import Design, TitleBlock
from core.design.examples import example
from core.export import export_files

posix = pytest.mark.skipif(os.name != "posix", reason="needs owners, links and pipes")
HOB = 'format = 1\n[hob]\nmodule_mm = 4\nprofile = "din3972_2"\n'


@pytest.mark.parametrize(
    ("typed", "path"),
    [
        (r'"C:\Users\Anna\gears.csv"', r"C:\Users\Anna\gears.csv"),
        (r'"C:\temp\new.csv"', r"C:\temp\new.csv"),
        (r'"C:\\temp\\new.csv"', r"C:\temp\new.csv"),
        (r'""C:\my files\new.csv""', r"C:\my files\new.csv"),
        (r"""'"C:\my files\new.csv"'""", r"C:\my files\new.csv"),
        (r'"\"C:\\temp\\new.csv\""', r"C:\temp\new.csv"),
        (r'"\\server\tools\new.csv"', r"\\server\tools\new.csv"),
        (r'"tables\new.csv"', "tables/new.csv"),
        (r'"\u0416.csv"', "Ж.csv"),
    ],
)
def test_windows_paths(typed, path):
    design = Design.parse(f'{HOB}gears_file = {typed}  # list\n[title_block]\npart = "a\\tb"\nproject = ""\n')
    for each in (design, Design.parse(design.text())):
        assert each.inputs("hob").gears_file == path
        assert each.tables["title_block"] == {"part": "a\tb", "project": ""}


@pytest.mark.parametrize(
    "body",
    [
        'a = "' + '\\"' * 400_000,
        "a." * 400_000 + "a = 1",
        "a = [" + "1," * 400_000 + "]",
        "\r" * 900_000 + "x",
        'module_mm = "' + "1" * 900_000 + 'x"',
        "".join(f"k{n} = 1\n" for n in range(50_000)),
    ],
    ids=["quotes", "dotted", "values", "returns", "digits", "keys"],
)
def test_a_hostile_file_is_refused_briefly(body, tmp_path):
    """The benchmark has the times; with a quadratic step, none of these would end within the hour."""
    (path := tmp_path / "design.toml").write_bytes(f"format = 1\n[hob]\n{body}".encode())
    with pytest.raises(InputError) as refusal:
        Design.load(path).validate()
    assert len(refusal.value.problems) <= 50 and len(str(refusal.value.problems[0])) < 1000


@pytest.mark.parametrize(
    "rows",
    [
        "[[hob.gears]]  # first\nteeth = 21  # sun\n\n[[hob.gears]]\nteeth = 30  # planet\n",
        "gears = [\n    { teeth = 21 },  # first, sun\n    { teeth = 30 },  # planet\n]\n",
    ],
)
@pytest.mark.parametrize("teeth", [[21, 30, 40], [21, 25, 30], [18, 21, 30], [30]])
def test_line_ends_and_the_comments_of_rows_survive(rows, teeth, tmp_path):
    (path := tmp_path / "design.toml").write_bytes((HOB + rows).replace("\n", "\r\n").encode())
    Design.load(path).edited({"hob.gears": [{"teeth": each} for each in teeth]}).save(path)
    saved = path.read_bytes()
    assert saved.count(b"\n") == saved.count(b"\r\n")
    assert [gear.teeth for gear in Design.load(path).inputs("hob").gears] == teeth
    assert any(b"30" in line and b"planet" in line for line in saved.splitlines())
    assert (b"sun" in saved) == (21 in teeth)


@posix
def test_hard_links_stay_one_file(tmp_path):
    (path := tmp_path / "a.toml").write_text("the old text")
    os.link(path, other := tmp_path / "b.toml")
    for content in (b"new", b"a much longer new text"):
        write_file(path, content)
        assert other.read_bytes() == content


@posix
def test_a_failed_write_into_a_linked_file_leaves_it_whole(tmp_path, monkeypatch):
    (path := tmp_path / "a.toml").write_text("the old text")
    os.link(path, tmp_path / "b.toml")
    calls = iter([None, OSError(errno.EIO, "I/O error")])

    def sync(_):
        if error := next(calls):
            raise error

    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(ExportError, match="I/O error"):
        write_file(path, b"new")
    assert path.read_text() == "the old text"


@pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="only root can give a file away")
@pytest.mark.parametrize("may_give_away", [True, False])
def test_a_shared_file_keeps_its_owner_and_group(tmp_path, monkeypatch, may_give_away):
    (path := tmp_path / "shared.toml").write_text("old")
    os.chown(path, 1234, 5678)

    def refuse(*_):
        raise PermissionError

    if not may_give_away:
        monkeypatch.setattr(os, "chown", refuse)
    write_file(path, b"new")
    assert (path.stat().st_uid, path.stat().st_gid, path.read_text(), len(list(tmp_path.iterdir()))) == (
        1234,
        5678,
        "new",
        1,
    )


@posix
def test_a_pipe_is_written_to_and_stays(tmp_path):
    os.mkfifo(path := tmp_path / "pipe")
    with pytest.raises(ExportError, match="no program reads"):
        write_file(path, b"new")
    reader = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    writer = threading.Thread(target=write_file, args=(path, b"new"))
    writer.start()
    writer.join()
    assert (os.read(reader, 9), stat.S_ISFIFO(path.stat().st_mode)) == (b"new", True)
    os.close(reader)


@pytest.mark.parametrize("refusals", [2, 99])
def test_a_file_that_another_program_holds(tmp_path, monkeypatch, refusals):
    (path := tmp_path / "figures.csv").write_text("old")
    replace, tries = Path.replace, []

    def held(source, target):
        tries.append(target)
        if len(tries) > refusals:
            return replace(source, target)
        error = PermissionError(errno.EACCES, "Access is denied")
        error.winerror = 5
        raise error

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(files.time, "sleep", lambda _: None)
    if refusals > 9:
        with pytest.raises(ExportError, match="another program has it open"):
            write_file(path, b"new")
    else:
        write_file(path, b"new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old" if refusals > 9 else "new", [path])


@pytest.mark.parametrize("name", ["A;=6*7;x", "A,=6*7", "A\t@x", 'A;"=6*7', "A; +1+cmd|x", "A\n=6*7", "-1+1"])
def test_no_formula_under_any_separator(name):
    text = csv_bytes(["name", "size"], [[name, -2.5]]).decode("utf-8-sig")
    for separator in ",;\t":
        cells = [cell.strip(' "') for line in text.splitlines() for cell in line.split(separator)]
        assert [cell for cell in cells if cell.startswith(("=", "@", "+", "-1"))] == []


def test_a_copy_takes_the_decimal_mark():
    assert table_text([["Rev. 1", "15.800", -0.5, 3]], decimal_mark=",") == "Rev. 1\t15,800\t-0,5\t3\n"


def exported(suffix, edits=None, title=None, **options):
    design = Design.parse(example("hob").text).edited(edits or {})
    result = design.compute("hob")
    found = export_files("hob", design.inputs("hob"), result, title, **options)
    return result, next(file for file in found if file.name.endswith(suffix)).build(Job())


def test_the_workbook_has_true_numbers_and_no_formula():
    result, content = exported("results.xlsx", {"hob.gears.0.name": "=6*7"})
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert {row[2]: row[4] for row in book["Figures"].values}["addendum_mm"] == 15.8
    heading, first, _ = book["Gears"].values
    assert first[heading.index("Root diameter, mm")] == pytest.approx(result["gears.0.root_diameter_mm"], rel=1e-14)
    assert first[0] == "=6*7"
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"n", "s"}
    assert [row[1] for row in book["Verdict"].values if row[0] == "Not checked"] == list(result.not_checked)


def test_csv_with_semicolons():
    commas, semicolons = (exported("figures.csv", semicolons=on)[1].decode("utf-8-sig") for on in (False, True))
    assert "addendum_mm,Addendum,15.8,mm" in commas and "addendum_mm;Addendum;15,8;mm" in semicolons
    assert {len(row) for row in csv.reader(io.StringIO(semicolons), delimiter=";")} == {4}


def test_the_pdf_says_which_characters_it_lacks():
    _, content = exported("report.pdf", title=TitleBlock(project="歯車 Редуктор"))
    text = pypdf.PdfReader(io.BytesIO(content)).pages[0].extract_text()
    assert "□□ Редуктор" in text and "U+6B6F, U+8ECA" in text


def test_a_drawing_as_librecad_needs_it():
    drawing = Drawing(0.2)
    drawing.angle((1, 2), 5, 170, 195)
    drawing.text((0, 0), "Фреза")
    document = ezdxf.read(io.StringIO(drawing.to_bytes().decode()))
    (angle,), (text,) = document.modelspace().query("DIMENSION"), document.modelspace().query("TEXT")
    assert (angle.dimtype, angle.get_measurement()) == (2, pytest.approx(25))
    assert (document.header["$DIMTXT"], document.header["$DIMTXSTY"], text.dxf.style) == (0.2, "unicode", "unicode")
