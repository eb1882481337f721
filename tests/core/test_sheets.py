"""Shop drawings: to scale, within the frame, with no text on other text or lines, and alike as PDF and DXF."""

import io

import ezdxf
import numpy as np
import pypdf
import pytest
import shapely

from benchmarks.shop import random_hob
from core.base.geometry.sheet import BOTTOM, LEFT, RIGHT, SCALES, TOP
from core.design import Design, TitleBlock
from core.design.examples import example
from core.export import export_files

TABLES = [{"hob": random_hob(seed)} for seed in range(8)]
TABLES += [{"hob": {"module_mm": m, "profile": "din3972_2", "gears": [{"teeth": z}]}} for m, z in ((0.3, 9), (40, 300))]
TABLES += [
    {"bushing": {"outer_diameter_mm": d, "inner_diameter_mm": 0.75 * d, "length_mm": length * d, "friction": 0.1}}
    for d, length in ((8, 2), (24, 1), (240, 0.4))
]
for each in TABLES[-3:]:
    each["bushing"] |= {"die_diameter_mm": 0.97 * each["bushing"]["outer_diameter_mm"], "die_half_angle_deg": 10}
TABLES += [Design.parse(example(f"gear_pair-{name}").text).tables for name in ("rated", "internal", "rack")]


@pytest.mark.parametrize("tables", TABLES, ids=lambda tables: next(iter(tables)))
def test_nothing_overlaps_or_leaves_the_frame(tables):
    design = Design(tables)
    drawings = design.compute(design.tools[0]).drawings
    assert drawings
    for drawing in drawings:
        sheet = drawing.build().framed("A project " * 20, "Ч-17", "", "NOT FOR MANUFACTURE: the design fails a check.")
        assert sheet.scale in SCALES
        labels = sheet.all_labels()
        boxes = shapely.polygons([label.box() for label in labels])
        lines = [shapely.LineString(points) for points, _ in sheet.all_strokes()]
        assert shapely.box(LEFT, BOTTOM, RIGHT, TOP).covers(shapely.GeometryCollection([*boxes, *lines]))
        on_text, on_line = (shapely.STRtree(among).query(boxes, "intersects") for among in (boxes, lines))
        assert [labels[a].text for a, b in on_text.T if a != b] == [], drawing.key
        assert [labels[a].text for a in on_line[0]] == [], drawing.key


def files_of(tool, edits):
    design = Design.parse(example(tool).text).edited({f"{tool}.{key}": value for key, value in edits.items()})
    files = export_files(tool, design.inputs(tool), design.compute(tool), TitleBlock(project="Редуктор %%c"))
    return {file.name: file for file in files}


def test_the_pdf_and_the_dxf_are_to_scale_and_mark_our_defaults(tmp_path):
    files = files_of("hob", {"drawing.material": "Р6М5", "drawing.bore_fit": "H4", "body.outside_diameter_mm": 160})
    (page,) = pypdf.PdfReader(io.BytesIO(files["hob-tool-sheet.pdf"].build(None))).pages
    assert np.array(page.mediabox[2:], float) * 25.4 / 72 == pytest.approx([420, 297], abs=0.01)
    words = page.extract_text()
    for wanted in ("Р6М5\n", "Ø40 H4\n", "63 to 66 HRC*", "* Mechdesk's own default", "1:2", "Редуктор"):
        assert wanted in words
    document = ezdxf.read(io.StringIO(files["hob-tool-sheet.dxf"].build(None).decode("utf-8")))
    assert not document.audit().has_errors
    sizes = {each.dxf.text: each.get_measurement() for each in document.modelspace().query("DIMENSION")}
    assert [sizes["Ø160"], sizes["15.708"]] == pytest.approx([160 / 2, 2 * 15.708], abs=1e-3)
    assert "Редуктор % %c" in {each.dxf.text for each in document.modelspace().query("TEXT")}


def test_the_sheet_of_a_design_that_fails_says_so():
    pdf = files_of("hob", {"grinding_stock_mm": 0.7})["hob-tool-sheet.pdf"].build(None)
    assert "NOT FOR MANUFACTURE" in pypdf.PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
