import base64
import io
import re

import numpy as np
import pypdf
import pytest
from PIL import Image

from core import Job, __version__
from core.base.geometry.shapes import box
from core.base.results.plots import Curve, Map, Plot
from core.base.results.views import Part, Scene
from core.design import Design, TitleBlock
from core.design.examples import example
from core.export import export_files, plot_file
from core.export.report.content import Grid, Heading, Paragraph
from core.export.report.pdf_pages import pdf_report
from core.export.report.scene_image import scene_image

NAME = "<b>Шестерня</b> & $x^2$ <script>"


@pytest.fixture(scope="module")
def files():
    design = Design.parse(example("hob").text).edited({"hob.gears.0.name": NAME})
    title = TitleBlock(project="Редуктор Ω-2", part="<i>17</i>", author="Отдел & Co")
    return {f.name: f for f in export_files("hob", design.inputs("hob"), design.compute("hob"), title)}


def test_the_pdf_says_it_all(files):
    pages = pypdf.PdfReader(io.BytesIO(files["hob-report.pdf"].build(Job()))).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    wanted = [
        "Редуктор Ω-2",
        "<i>17</i>",
        "Отдел & Co",
        __version__,
        NAME,
        "All checks pass",
        "default",
        "α",
        "215.267",
    ]
    assert [words for words in [*wanted, "Method", "Antonyuk", "Limits"] if words not in text] == []
    assert sum(len(page.images) for page in pages) >= 5


def test_the_html_needs_no_other_file_and_keeps_text_as_text(files):
    page = files["hob-report.html"].build(Job()).decode()
    assert "<script>" not in page
    assert "&lt;b&gt;Шестерня&lt;/b&gt; &amp;" in page
    sources = re.findall(r'(?:src|href)="([^"]*)"', page)
    assert len(sources) >= 5
    for source in sources:
        picture = Image.open(io.BytesIO(base64.b64decode(source.removeprefix("data:image/png;base64,"))))
        assert np.asarray(picture.convert("L")).std() > 5


def test_a_long_table_starts_under_its_heading_on_the_page_in_use():
    blocks = [Paragraph("Before"), Heading("Results"), Grid(["Row"], [[f"row {n}"] for n in range(100)])]
    first = pypdf.PdfReader(io.BytesIO(pdf_report(blocks, "", ""))).pages[0].extract_text()
    assert [words for words in ("Before", "Results", "row 20") if words not in first] == []


def test_a_report_asks_for_no_clicks():
    design = Design.parse(example("gear_pair").text)
    result = design.compute("gear_pair")
    view = next(view for view in result.views if view.hint)
    page = export_files("gear_pair", design.inputs("gear_pair"), result)[1].build(Job()).decode()
    assert view.caption in page and view.hint not in page


def test_the_nearer_part_hides_the_farther():
    inner, outer = Part(box((1, 1, 1), (2, 2, 2)), colour="red"), box((0, 0, 0), (3, 3, 3))

    def middle(*parts):
        picture = Image.open(io.BytesIO(scene_image(Scene(parts))))
        red, _, blue = picture.convert("RGB").getpixel((picture.width // 2 - 15, picture.height // 2 + 15))
        return "red" if red > blue else "blue"

    assert middle(Part(outer, colour="blue"), inner) == "blue"
    assert middle(Part(outer, colour="blue", opacity=0.1), inner) == "red"


def test_a_plot_as_png_svg_and_csv():
    layers = [Map([[0, np.nan]], (0, 2), (0, 1), "Regime", [("Locked", "green")]), Curve([1, 2], [3, 4], "=Force")]
    png, svg, table = (
        plot_file([Plot(layers, "s, mm", "F")], "plot", kind).build(Job()) for kind in ("png", "svg", "csv")
    )
    assert Image.open(io.BytesIO(png)).width > 1000
    assert b"<svg" in svg
    assert table.decode("utf-8-sig").splitlines()[1:] == [
        'Regime,"s, mm",0.5,F,0.5,Locked',
        '\'=Force,"s, mm",1,F,3,',
        '\'=Force,"s, mm",2,F,4,',
    ]
