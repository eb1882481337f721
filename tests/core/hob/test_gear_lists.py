"""Lists of gears as offices keep them. A module 4 gear has the root z m / cos β + 2 m x − 10."""

import datetime
import math

import openpyxl
import pytest

from core import InputError
from core.hob import HobInput, HobModel

ROOT = 30 * 4 / math.cos(math.radians(15)) + 1.6 - 10


@pytest.fixture
def cut(tmp_path):
    def compute(content, **more):
        path = tmp_path / "gears.csv"
        if isinstance(content, str):
            path.write_text(content, "utf-8")
        else:
            content.save(path := tmp_path / "gears.xlsx")
        return HobModel(HobInput(module_mm=4, profile="din3972_2", gears_file=str(path), **more)).compute()

    return compute


def workbook(**sheets):
    book = openpyxl.Workbook()
    del book["Sheet"]
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def amiss(result):
    return {check.key: check.advice for check in result.checks if check.key.startswith("listed")}


@pytest.mark.parametrize(
    "text",
    [
        "No.,mn,Z,beta,x,Qty\n1,4,30,15,0.2,2",
        "#;z;β;x\n7;30;15;0,2",
        "# z,beta,x\n30,15,0.2",
        ",z,beta,x\n0,30,15,0.2",
        "Число зубьев;Угол наклона;Коэффициент смещения\n30;15;0,2",
        "№ п/п;Модуль m, мм;Число зубьев z;Угол наклона β, град;Смещение х;Кол-во, шт\n1;4;30;15;0,2;3",
        "Pos.;Modul m;Zähnezahl z;Schrägungswinkel [°];Profilverschiebungsfaktor;Stück\n1;4;30;15;0,2;3",
        "Order;17\nNo. of teeth;Helix angle;Shift;Material\n-;rad;-;\n30;0,2617993878;0,2;20MnCr5\nTotal;;;1",
        "Teeth;Helix;Shift;Diametral pitch;PA;PCD (in)\n30;15 RH;0.2;6.35;20°;4.891",
        "Part|Z|Helix|x\n#12|30|15|0.2\n# spare|31|0|0",
    ],
)
def test_the_usual_headings(cut, text):
    result = cut(text)
    assert [gear["root_diameter_mm"] for gear in result["gears"]] == pytest.approx([ROOT], abs=1e-6)
    assert amiss(result) == {}


@pytest.mark.parametrize(
    "text",
    [
        "Part,Z,Helix,Hand\nP1,30,15,RH\nW1,61,15,LH",
        "z;beta;Flankenrichtung\n30;15;rechts\n61;15;links",
        "z;угол наклона;направление\n30;15;прав.\n61;15;левое",
        "Z;beta\n30;15°0' R\n61;15°0' L",
    ],
)
def test_the_hand_sets_the_swivel(cut, text):
    """A right-hand hob with a lead angle of 3.057° is set to β − γ for its own hand and β + γ for the other."""
    assert [gear["swivel_angle_deg"] for gear in cut(text)["gears"]] == pytest.approx([11.943, 18.057], abs=0.001)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Name,z,Type\nSun,21,external\nRing,81,internal", "Ring is an internal gear"),
        ("z;Тип\n21;внешнее\n81;внутр.", "internal"),
        ("z,Type\n21,spur\n40,bevel", "not a cylindrical"),
        ("z,m\n21,4\n30,3.5", "module 3.5 mm, not 4 mm"),
        ("z,Pressure angle\n21,20\n30,14 1/2", "pressure angle 14.5°"),
        ("z,Pitch diameter\n21,84\n30,150", "pitch diameter 150 mm"),
    ],
)
def test_a_gear_that_is_not_this_hob_s_is_never_cut(cut, text, reason):
    result = cut(text)
    assert (result.verdict, [gear["teeth"] for gear in result["gears"]]) == ("fail", [21])
    assert reason in amiss(result)["listed_gears"]


@pytest.mark.parametrize(
    ("text", "key"),
    [("z,beta,hand\n30,15,L\n40,15,", "listed_hands"), ("Name,z\nRing gear,81", "listed_names")],
)
def test_rows_that_may_not_mean_what_was_read(cut, text, key):
    assert list(amiss(cut(text))) == [key]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("z,x,Dp\n40,0,160", "'Dp': may be 'Active diameter' or 'Module' or 'Pitch diameter'.*gears_columns"),
        ("N,x\n40,0", "'N': may be 'Teeth'"),
        ("z,Q\n40,1", "'Q': may be 'Stock'"),
        ("z,Bore\n40,25", "'Bore': unknown heading.*gears_columns"),
        ("z,beta,Remarks\n40,15,cut LH", "has the word 'LH'"),
        ("z,Info\n40,Hohlrad", "may hold 'Toothing'"),
        ("z,b,Unit\n40,2,in", "seems to hold units"),
        ("All sizes in inches\nz,b\n40,2", "line 1 says 'All sizes in inches'"),
        ("z,beta,Notes\n40,15,L.H. helix", "has the word 'L.H'"),
        ("z;Примечание\n24;\n84;с внутренними зубьями", "has the word 'внутренними'"),
        ("z;Bemerkung\n84;innenverzahntes Rad", "may hold 'Toothing'"),
        ("z,Internal\n24,no\n84,yes", "'Internal': has the word.*gears_columns"),
        ("z,External\n24,yes\n84,no", "may hold 'Toothing'"),
        ("z,Int/Ext\n24,E\n84,I", "may hold 'Toothing'"),
        ("Name;z\nA;-84", "line 2.*internal gear"),
        ("z;da;x\n250;1.008;0,5", "'1.008' is ambiguous"),
        ("z,b (in),da\n40,2,6.6", "'da': has no unit"),
        ("z,Width (kg)\n40,2", "'kg' is a mass"),
        ("z,hand\n40,LH", "helix_angle_deg: is required"),
        ("z,beta,hand\n40,-15,RH", "negative"),
        ("z,m\n40,3", "no gear is one that this hob can cut"),
        ("z\n" + "30\n" * 3000, "too many gears"),
    ],
    ids=lambda value: value[:30],
)
def test_what_is_in_doubt_is_refused(cut, text, complaint):
    with pytest.raises(InputError, match=complaint):
        cut(text)


def test_the_design_settles_a_column_and_the_result_says_how_it_was_read(cut):
    text = "No,z,Dp,b,Bore\n1,40,160,2,25"
    result = cut(text, gears_columns="dp = pitch_diameter_mm [mm]; #4 = face_width_mm [in]; Bore = skip")
    assert result["gears.0.face_width_mm"] == pytest.approx(50.8)
    for words in (
        "gears.csv",
        "commas",
        "'Dp' as Pitch diameter in mm",
        "in inches",
        "'No' (numbering), 'Bore' (as chosen)",
    ):
        assert words in result.notes[0]
    assert cut("z,d_p\n40,155")["gears.0.active_diameter_mm"] == 155
    with pytest.raises(InputError, match="a meaning is given for 'Gone'"):
        cut("z\n40", gears_columns="Gone = skip")


def test_a_workbook_and_its_sheets(cut):
    gears = [["Gearbox 7"], [], ["z", "beta", "x"], [30, 15, 0.2], [61, None, 0]]
    book = workbook(Cover=[["Order"], ["For the mill"]], Stage=gears)
    book["Stage"].merge_cells("B4:B5")
    result = cut(book)
    assert result["gears.0.root_diameter_mm"] == pytest.approx(ROOT)
    assert result["gears.1.root_diameter_mm"] == pytest.approx(61 * 4 / math.cos(math.radians(15)) - 10)
    two = workbook(First=gears, Second=[["z"], [44]])
    with pytest.raises(InputError, match="gears_sheet = one of 'First', 'Second'"):
        cut(two)
    assert cut(two, gears_sheet="second")["gears.0.teeth"] == 44


@pytest.mark.parametrize("cell", ["=1/5", datetime.date(2026, 2, 1), "#N/A"])
def test_a_cell_that_holds_no_number_is_not_taken_for_an_empty_one(cut, cell):
    with pytest.raises(InputError, match="line 2, profile_shift"):
        cut(workbook(Gears=[["z", "x"], [30, cell]]))


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        ("z,Pitch\n40,10 DP", "line 2, column 'Pitch', says '10 DP' (module)"),
        ("z,Size\n24,M4\n40,M2.5", "line 3, column 'Size', says 'M2.5'"),
        ("z;Bemerkung\n40;m=3", "'m=3'"),
        ("z;Примечание\n40;колесо модуля 2,5", "модуля 2,5"),
        ("z,Remarks\n40,PA 14.5°", "(pressure angle)"),
        ("z,Remarks\n40,14 1/2 deg pressure angle", "(pressure angle)"),
        ("z,Remarks\n40,x=-0.3", "(shift)"),
        ("Stage 4 module 3\nName,z\nA,40", "line 1 says 'Stage 4 module 3'"),
        ("Name,z\n# module 4\nA,24\n# 3 mod\nB,40", "line 4 says '# 3 mod'"),
        ("Name,z,,Eingriffswinkel 25°\nA,40", "line 1 says"),
        ("Internal gears\nName,z\nB,84", "(toothing)"),
        ("All left hand\nz,beta\n40,15", "(hand)"),
        ("Gears 15° RH\nName,z\nA,40", "(helix)"),
    ],
)
def test_text_that_gives_another_value_is_quoted_until_it_is_passed_over(cut, text, quoted):
    (check,) = (check for check in cut(text).checks if check.key.startswith("listed"))
    assert check.status == "warn" and quoted in check.advice
    assert amiss(cut(text, **check.fixes[0].edits)) == {}


@pytest.mark.parametrize(
    "remark",
    [
        *("module 4", "m=4 PA 20°", "6.35 DP 20° PA", "6.35 DP 40T", "4 module 40 teeth", "Modul 4, x=0", "M4"),
        *("2 holes M8", "M12x1.5", "shaft 25 m6", "chamfer 2 x 45°", "PA6", "16MnCr5", "16 Mn Cr 5", "3 m of bar"),
        *("Order 4711 of 12 May", "basic rack DIN 867", "for the 2 inch pump", "in stock", "DWG-M3", "module 4711"),
    ],
)
def test_harmless_text_and_the_design_s_own_values_pass(cut, remark):
    assert amiss(cut(f"{remark}\nName|z|b|Remarks\nGear {remark}|40|30|{remark}")) == {}


@pytest.mark.parametrize("name", ["Spur gear m3 z40", "Pinion 10DP", "Wheel_PA25", "Total"])
def test_a_name_that_says_otherwise_is_settled_by_its_row(cut, name):
    assert list(amiss(cut(f"Name,z\n{name},40"))) == ["listed_names"]
    assert amiss(cut(f"Name,z,m,PA,Type\n{name},40,4,20,spur")) == {}


@pytest.mark.parametrize(
    ("heading", "cells", "key"),
    [
        ("Internal", ("no", "yes"), "kind"),
        ("Innenverzahnung", ("", "x"), "kind"),
        ("Int/Ext", ("E", "I"), "kind"),
        ("Size", ("M4", "M2.5"), "module_mm"),
        ("Pitch", ("6.35 DP", "10 DP"), "module_mm"),
    ],
)
def test_a_settled_column_is_read_as_it_is_written(cut, heading, cells, key):
    result = cut(f"z,{heading}\n24,{cells[0]}\n84,{cells[1]}", gears_columns=f"{heading} = {key}")
    assert (result.verdict, [gear["teeth"] for gear in result["gears"]]) == ("fail", [24])


@pytest.mark.parametrize(
    "text",
    [
        "Name,z,Qty\nA,30,2\nB,40,3\nGrand total,70,5",
        "Name,z,Qty\nA,30,2\nSubtotal,30,2\nB,40,3\nSubtotal,40,3\nTotal,2,5",
        "Наименование;z;Кол-во\nA;30;2\nB;40;3\nИтого по заказу;;5",
        "Customer,Name,z\nAcme,A,30\nTotal,B,40",
        "Name,z,beta\n#A12,30,0\n# spare,31,0\nB,40,0",
    ],
)
def test_totals_and_comments_are_told_from_gears(cut, text):
    result = cut(text)
    assert ([gear["teeth"] for gear in result["gears"]], amiss(result)) == ([30, 40], {})


def test_a_cell_s_format_and_a_sheet_s_name_count(cut):
    book = workbook(Gears=[["z", "beta", "b", "m", "x"], [61, 15, 1.5, 6.35, 0.2]])
    formats = ('0" off"', '0"° LH"', "0.000\\ \\i\\n", '0.00" DP"', "[Blue]+0.00_);[Red]\\(0.00\\)")
    for cell, number_format in zip(book["Gears"][2], formats, strict=True):
        cell.number_format = number_format
    result = cut(book)
    gear = result["gears"][0]
    assert (gear["swivel_angle_deg"], gear["face_width_mm"]) == pytest.approx((18.057, 38.1), abs=0.001)
    assert amiss(result) == {}
    assert "the sheet's name says 'Module 3'" in amiss(cut(workbook(**{"Module 3": [["z"], [40]]})))["listed_remarks"]


def test_what_is_no_table(tmp_path):
    for name, complaint in (("old.xls", "known formats"), ("broken.xlsx", "damaged")):
        (tmp_path / name).write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600))
        with pytest.raises(InputError, match=complaint):
            HobModel(HobInput(module_mm=4, profile="din3972_2", gears_file=str(tmp_path / name))).compute()
