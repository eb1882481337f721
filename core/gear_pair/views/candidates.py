"""A ranking as bars, of which a click takes one."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from core.base.geometry.shapes import rectangle
from core.base.results.plots import Area, Guide, Layer, Plot, Text
from core.base.results.views import View


class Bar(NamedTuple):
    name: str
    value: float
    good: bool
    edits: Mapping[str, Any]


def ranking_view(key: str, title: str, bars: Sequence[Bar], quantity: str, limit: float, caption: str) -> View:
    """The first bar is on top, and its row is 1. Bars are cut off at four times the limit."""
    longest = max(min(max(bar.value for bar in bars), 4 * limit), limit)
    left = 1.04 * longest

    def draw() -> Plot:
        layers: list[Layer] = []
        for row, bar in enumerate(bars, 1):
            length = min(max(bar.value, 0.005 * longest), longest)
            layers.append(
                Area([rectangle(0, -row - 0.38, length, -row + 0.38)], colour="green" if bar.good else "grey")
            )
            layers.append(Text((left, -row), f"{row}. {bar.name}", anchor=(0, 0.5)))
        layers.append(Guide(x=limit, colour="red"))
        return Plot(layers, quantity, "", x_range=(0, 2.6 * longest), y_range=(-len(bars) - 0.6, -0.4), y_ticks=False)

    def pick(_: float, y: float) -> Mapping[str, Any]:
        return bars[min(max(round(-y), 1), len(bars)) - 1].edits

    return View(key, title, draw, caption=caption, hint="Click one to take it.", pick=pick)
