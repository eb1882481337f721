"""A result as it is shown to a reader: volumes in a unit of their size, and everything in inch units if wanted."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from core.base.inputs.inch_units import INCH_UNITS, Conversion, conversion_of, dimension_in_inches, text_in_inches
from core.base.results.plots import Area, Bands, Curve, Guide, Layer, Map, Plot, Text
from core.base.results.result import Check, Figure, Result, Table, plain
from core.base.results.views import Picture, Scene, Selector, Slider, View, plots_of

_VOLUMES = (Conversion("m³", 1e9), Conversion("litres", 1e6), Conversion("cm³", 1e3))
_SAME = Conversion("", 1)


def for_reading(result: Result, *, inches: bool = False) -> Result:
    """The result for the window, the report and the terminal. Keys stay as they are, so it is not for JSON."""
    result = replace(
        result,
        figures=[figure_for_reading(figure, inches=inches) for figure in result.figures],
        tables=[_table(table, inches) for table in result.tables],
    )
    if not inches:
        return result
    return replace(
        result,
        summary=text_in_inches(result.summary),
        checks=[_check(check) for check in result.checks],
        views=[_view(view) for view in result.views],
        notes=[text_in_inches(note) for note in result.notes],
        not_checked=[text_in_inches(item) for item in result.not_checked],
    )


def shown_unit(figure: Figure, *, inches: bool, size: float | None = None) -> Conversion:
    """The unit that a figure is read in. `size` chooses a volume's, where several figures must share it."""
    if figure.unit != "mm³":
        return conversion_of(figure.unit, figure.key, inches=inches)
    largest = _largest(figure) if size is None else size
    metric = next((each for each in _VOLUMES if largest >= each.size), Conversion("mm³", 1))
    then = conversion_of(metric.unit, inches=inches)
    return Conversion(then.unit, metric.size * then.size)


def figure_for_reading(figure: Figure, *, inches: bool, size: float | None = None) -> Figure:
    """One figure in its `shown_unit`."""
    if inches:
        figure = replace(figure, label=text_in_inches(figure.label), group=text_in_inches(figure.group))
    if isinstance(figure.value, str):
        return replace(figure, value=text_in_inches(figure.value)) if inches else figure
    return _in(figure, shown_unit(figure, inches=inches, size=size))


def picture_in_inches(picture: Picture) -> Picture:
    """Plots on converted axes. A scene keeps its millimetres, and only its colour scale and its words change."""
    if not isinstance(picture, Scene):
        return [_plot(plot) for plot in plots_of(picture)]
    parts = [replace(part, **_scale(part)) if part.values is not None else part for part in picture.parts]
    return replace(picture, parts=parts, caption=text_in_inches(picture.caption))


def _largest(figure: Figure) -> float:
    return float(np.nan_to_num(np.array(plain(figure.value), float)).max(initial=0))


def _in(figure: Figure, conversion: Conversion) -> Figure:
    if conversion.unit == figure.unit:
        return figure
    value = conversion.shown(plain(figure.value))
    return replace(figure, value=value, unit=conversion.unit, decimals=conversion.decimals(figure.decimals))


def _table(table: Table, inches: bool) -> Table:
    volumes = [_largest(figure) for row in table.rows for figure in row if figure.unit == "mm³"]
    if not (inches or volumes):
        return table
    size = max(volumes, default=0)
    return replace(table, rows=[[figure_for_reading(f, inches=inches, size=size) for f in row] for row in table.rows])


def _check(check: Check) -> Check:
    conversion = conversion_of(check.unit, inches=True)
    value, limit = (
        text_in_inches(each)
        if isinstance(each, str)
        else each
        if conversion.size == 1
        else conversion.shown(plain(each))
        for each in (check.value, check.limit)
    )
    words = {"label": text_in_inches(check.label), "advice": text_in_inches(check.advice)}
    return replace(check, value=value, limit=limit, unit=conversion.unit, **words)  # type: ignore[arg-type]


def _view(view: View) -> View:
    """It is steered and clicked in inches, and converts back for the view that it stands for."""
    units = {
        c.key: conversion_of(c.unit, inches=True)
        for c in view.controls
        if isinstance(c, Slider) and c.unit in INCH_UNITS
    }

    def control(each: Slider | Selector) -> Slider | Selector:
        if isinstance(each, Selector):
            return replace(each, options=[_labelled(option)[0] for option in each.options])
        if (unit := units.get(each.key)) is None:
            return each
        return replace(
            each, low=unit.shown(each.low), high=unit.shown(each.high), value=unit.shown(each.value), unit=unit.unit
        )

    def draw(**values: float) -> Picture:
        return picture_in_inches(view.draw(**{k: units[k].stored(v) if k in units else v for k, v in values.items()}))

    def pick(x: float, y: float) -> Any:
        assert view.pick is not None
        first = plots_of(view.picture())[0]
        return view.pick(_labelled(first.x_label)[1].stored(x), _labelled(first.y_label)[1].stored(y))

    controls = [control(each) for each in view.controls]
    return replace(view, draw=draw, controls=controls, pick=view.pick and pick, caption=text_in_inches(view.caption))


def _labelled(label: str) -> tuple[str, Conversion]:
    """A label such as "Radius, mm" in inch units, and the conversion of what it labels."""
    name, comma, unit = label.rpartition(", ")
    found = INCH_UNITS.get(unit) if name != "Module" else None
    return (text_in_inches(name) + comma + found.unit, found) if found else (text_in_inches(label), _SAME)


def _scale(item: Any) -> dict[str, Any]:
    label, unit = _labelled(item.label)
    ends = item.value_range and tuple(unit.shown(item.value_range))
    return {"label": label, "values": unit.shown(np.asarray(item.values, float)), "value_range": ends}


def _plot(plot: Plot) -> Plot:
    (x_label, x), (y_label, y) = _labelled(plot.x_label), _labelled(plot.y_label)
    wording = dimension_in_inches if x == y == INCH_UNITS["mm"] else text_in_inches
    return replace(
        plot,
        layers=[_layer(layer, x.shown, y.shown, wording) for layer in plot.flat_layers()],
        x_label=x_label,
        y_label=y_label,
        title=text_in_inches(plot.title),
        x_range=plot.x_range and tuple(x.shown(plot.x_range)),
        y_range=plot.y_range and tuple(y.shown(plot.y_range)),
    )


def _layer(layer: Layer, x: Callable[[Any], Any], y: Callable[[Any], Any], wording: Callable[[str], str]) -> Layer:
    def points(flat: Any) -> Any:
        flat = np.asarray(flat, float)
        return np.stack([x(flat[..., 0]), y(flat[..., 1])], axis=-1)

    if isinstance(layer, Text):
        return replace(layer, at=tuple(points(layer.at)), text=wording(layer.text))
    words: dict[str, Any] = {"label": wording(getattr(layer, "label", ""))}
    if isinstance(layer, Curve):
        return replace(layer, x=x(np.asarray(layer.x, float)), y=y(np.asarray(layer.y, float)), **words)
    if isinstance(layer, Area):
        outlines = (
            points(layer.outlines) if isinstance(layer.outlines, np.ndarray) else list(map(points, layer.outlines))
        )
        return replace(layer, outlines=outlines, **(words if layer.values is None else _scale(layer)))
    if isinstance(layer, Map):
        ranges = {"x_range": tuple(x(layer.x_range)), "y_range": tuple(y(layer.y_range))}
        return replace(layer, **ranges | (words if layer.categories else _scale(layer)))  # type: ignore[arg-type]
    if isinstance(layer, Bands):
        return replace(layer, intervals=x(plain(layer.intervals)), **words)
    assert isinstance(layer, Guide)
    return replace(layer, x=x(layer.x), y=y(layer.y), **words)
