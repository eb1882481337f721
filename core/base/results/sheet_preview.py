"""A shop drawing as a plot. Its lettering is outlined, so that it keeps its size on the paper at any zoom."""

import functools

import numpy as np

from core.base.geometry.curves import Array
from core.base.geometry.shapes import rotated
from core.base.geometry.sheet import HEIGHT, WIDTH, Label, Pen, Sheet
from core.base.results.plots import Area, Colour, Curve, Layer, Plot, Style

#: DejaVu Sans, as a share of the font's size.
CAPITAL_HEIGHT = 0.729
_PENS: dict[Pen, tuple[Colour, Style, float]] = {
    "THIN": ("grey", "solid", 0.0),
    "CENTRE": ("red", "centre", 0.0),
    "HIDDEN": ("grey", "dashed", 0.0),
    "OUTLINE": ("ink", "solid", 1.2),
}
_GLYPH_SIZE = 24  # curves of a glyph this large are flattened to about a pixel
_TEXTS_PER_OUTLINE = 4


def sheet_plot(sheet: Sheet) -> Plot:
    """The sheet as it stands."""
    strokes, layers = list(sheet.all_strokes()), list[Layer]()
    for pen, (colour, style, width) in _PENS.items():
        if drawn := [np.vstack([points, (np.nan, np.nan)]) for points, used in strokes if used == pen]:
            layers.append(Curve.through(np.vstack(drawn), colour=colour, style=style, width=width))
    texts = [_lettering(label) for label in sheet.all_labels()]
    groups = [_as_one(texts[n : n + _TEXTS_PER_OUTLINE]) for n in range(0, len(texts), _TEXTS_PER_OUTLINE)]
    layers.append(Area(groups, colour="ink", opacity=1.0, edge=False))
    return Plot(layers, equal=True, x_range=(15, WIDTH - 5), y_range=(5, HEIGHT - 5))


def _lettering(label: Label) -> Array:
    glyphs = [_glyph(character) for character in label.text]
    starts = np.cumsum([0, *(advance for _, advance in glyphs)])
    starts -= label.align * starts[-1]
    line = _as_one([outline + np.array([start, 0]) for (outline, _), start in zip(glyphs, starts, strict=False)])
    return rotated(line * label.height / CAPITAL_HEIGHT, np.pi / 2 * label.upright) + label.at


@functools.cache
def _glyph(character: str) -> tuple[Array, float]:
    """Its outline and its advance, at a font size of 1."""
    from matplotlib import ft2font, get_data_path
    from matplotlib.path import Path

    font = ft2font.FT2Font(f"{get_data_path()}/fonts/ttf/DejaVuSans.ttf")
    font.set_size(_GLYPH_SIZE, 72)
    glyph = font.load_char(ord(character if font.get_char_index(ord(character)) else "□"), ft2font.LoadFlags.NO_HINTING)
    points, codes = font.get_path()
    contours = Path(points, codes).to_polygons() if len(points) else [np.zeros((1, 2))]
    return _as_one(contours) / _GLYPH_SIZE, glyph.linearHoriAdvance / 65536 / _GLYPH_SIZE


def _as_one(outlines: list) -> Array:
    """One outline that visits each in turn and returns the way it came, so the links between them enclose nothing."""
    there = [np.vstack([outline, outline[:1]]) for outline in outlines]
    return np.vstack([*there, *(outline[:1] for outline in reversed(outlines))])
