"""The pages of a simulated pressing."""

import numpy as np

from core.base.results.plots import SERIES, Area, Bands, Curve, Guide, Layer, Plot
from core.base.results.views import Selector, Slider, View
from core.bushing.analysis import Analysis
from core.bushing.pressing.record import FRAMES, Pressing
from core.bushing.views.outlines import rectangle, ring_outline, working_surface

FIELDS = ("Plastic strain", "Hoop stress, MPa")
COLOUR_PERCENTILE = 99.5  # the crushed leading corner would otherwise take the whole colour scale


def _pressings(analysis: Analysis) -> list[Pressing]:
    return [stage.pressing for stage in analysis.stages if stage.pressing]


def _name(index: int, count: int, single: str) -> str:
    return single if count == 1 else f"Pass {index + 1}"


def _cells(grid: np.ndarray) -> np.ndarray:
    nodes = grid[..., ::-1]
    return np.stack([nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]], axis=2).reshape(-1, 4, 2)


def _locate(pressings: list[Pressing], stroke: float) -> tuple[int, int]:
    """The pass and the frame nearest to a stroke that is counted through all the passes."""
    nearest = int(np.abs(np.concatenate(_strokes(pressings)) - stroke).argmin())
    return divmod(nearest, FRAMES + 1)


def _strokes(pressings: list[Pressing]) -> list[np.ndarray]:
    starts = np.cumsum([0.0] + [pressing.stroke[-1] for pressing in pressings])
    return [pressing.stroke + start for pressing, start in zip(pressings, starts, strict=False)]


def force_plot(analysis: Analysis, *extra: Layer) -> Plot:
    pressings = _pressings(analysis)
    curves = [
        Curve(stroke, pressing.force / 1000, _name(index, len(pressings), "Press force"), SERIES[index])
        for index, (stroke, pressing) in enumerate(zip(_strokes(pressings), pressings, strict=True))
    ]
    return Plot([*curves, *extra], "Stroke, mm", "Force, kN")


def animation(analysis: Analysis) -> View:
    pressings = _pressings(analysis)
    strokes = _strokes(pressings)

    def draw(stroke: float, field: int) -> list[Plot]:
        index, frame = _locate(pressings, stroke)
        pressing, ring = pressings[index], analysis.tools[index].ring
        history = pressing.hoop_stress if field else pressing.plastic_strain
        top = float(f"{np.percentile(np.abs(history[::8]), COLOUR_PERCENTILE):.2g}")
        place, radii, length = pressing.places[frame], pressing.shapes[..., 0], pressing.shapes[..., 1].max()
        wall = float(np.ptp(radii[0]))
        low, high = max(radii.min() - wall / 2, 0.0), max(radii.max(), working_surface(ring)[:, 1].max()) + wall / 2
        punch = rectangle(-wall, 0, low, max(analysis.tools[index].punch.diameter / 2, low))
        metal = Area(
            _cells(pressing.shapes[frame]), FIELDS[field], opacity=1, edge=False,
            values=history[frame].ravel(), value_range=(-top if field else 0, top),
        )  # fmt: skip
        die = ring_outline(ring, 2 * high) - np.array([place, 0])
        picture = Plot(
            [Area([die], "Die", "grey"), Area([punch], "Punch", "sky"), metal],
            "From the punch face, mm", "Radius, mm", equal=True,
            x_range=(-wall, length + wall), y_range=(low, high),
        )  # fmt: skip
        now = Curve([strokes[index][frame]], [pressing.force[frame] / 1000], "Shown above", "red", "points")
        return [picture, force_plot(analysis, now)]

    halfway = float(strokes[-1][FRAMES // 2])
    slider = Slider("stroke", "Stroke", 0, float(strokes[-1][-1]), halfway, "mm", FRAMES * len(pressings), 6)
    caption = "One wall in section, seen from the punch. The end of the stroke shows the bushing after springback."
    return View("pressing", "Pressing", draw, [slider, Selector("field", "Colour", FIELDS)], caption=caption)


def profiles(analysis: Analysis) -> list[Plot]:
    """Bore and outside along the length, after the last pass."""
    pressing, repair = _pressings(analysis)[-1], analysis.inputs.repair
    bore, outside = pressing.final_shape[:, 0], pressing.final_shape[:, -1]
    inner: list[Layer] = [Curve(bore[:, 1], 2 * bore[:, 0], "Bore")]
    if repair:
        inner.append(Guide(y=repair.required_bore, label="Widest allowed", colour="red"))
    outer: list[Layer] = [
        Curve(outside[:, 1], 2 * outside[:, 0], "Outside", "orange"),
        Guide(y=pressing.die.diameter, label="Die"),
    ]
    axis = "From the punch end, mm"
    return [Plot(inner, axis, "Bore, mm"), Plot(outer, axis, "Outside diameter, mm")]


def stresses(analysis: Analysis) -> list[Plot]:
    """Residual hoop stress and plastic strain through the wall at mid-length, and the pressure along the die."""
    pressings = _pressings(analysis)
    last, row = pressings[-1], pressings[-1].hoop_stress.shape[1] // 2
    radii = _cells(last.final_shape[row : row + 2])[..., 1].mean(axis=1)
    pressures = [
        Curve(p.die_pressure[:, 0], p.die_pressure[:, 1], _name(i, len(pressings), "Highest in the stroke"), SERIES[i])
        for i, p in enumerate(pressings)
    ]
    land, axis = Bands([(0, last.die.land)], "Land", "grey"), "Radius at mid-length, mm"
    return [
        Plot([Curve(radii, last.hoop_stress[-1, row], "Residual hoop stress"), Guide(y=0)], axis, "Stress, MPa"),
        Plot([Curve(radii, last.plastic_strain[-1, row], "Plastic strain", "orange")], axis, "Strain"),
        Plot([land, *pressures], "Along the die, mm", "Die pressure, MPa"),
    ]


def pressing_views(analysis: Analysis) -> list[View]:
    return [
        animation(analysis),
        View("profile", "Bore", lambda: profiles(analysis), csv=True),
        View("stress", "Stress", lambda: stresses(analysis), csv=True),
    ]


def force_rows(analysis: Analysis) -> list[tuple[int, float, float]]:
    """Pass, stroke in mm and force in kN."""
    return [
        (index + 1, float(stroke), float(force) / 1000)
        for index, pressing in enumerate(_pressings(analysis))
        for stroke, force in zip(pressing.stroke, pressing.force, strict=True)
    ]
