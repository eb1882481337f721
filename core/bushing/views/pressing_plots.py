"""The pages of a simulated pressing."""

import numpy as np

from core.base.results.plots import SERIES, Area, Bands, Curve, Guide, Layer, Plot
from core.base.results.views import Selector, Slider, View
from core.bushing.analysis import Analysis
from core.bushing.pressing.record import FRAMES, Pressing
from core.bushing.views.outlines import mandrel_outline, rectangle, ring_outline, working_surface

FIELDS = ("Plastic strain", "Hoop stress, MPa", "Damage, estimated")
DAMAGE_CAPTION = "An estimate, calibrated from the elongation alone: the metal is expected to crack at 1."
COLOUR_PERCENTILE = 99.5  # the crushed leading corner would otherwise take the whole colour scale


def _pressings(analysis: Analysis) -> list[Pressing]:
    """Those of the dies, then that of a plug."""
    return [stage.pressing for stage in (*analysis.stages, analysis.stages[-1].plug) if stage and stage.pressing]


def _name(index: int, analysis: Analysis, single: str) -> str:
    if index == len(analysis.stages):
        return "Mandrel"
    return single if len(analysis.stages) == 1 else f"Pass {index + 1}"


def _bond(analysis: Analysis, grid: np.ndarray) -> list[Layer]:
    column = analysis.stages[-1].piece.bond_column
    return [Curve.through(grid[:, column, ::-1], "Bond", "red", "dashed", 1.0)] if column else []


def _tools(analysis: Analysis, index: int, place: float, wall: float, low: float, high: float) -> list[Layer]:
    """As seen from the face that the bushing stands on, between two radii."""
    tools, found = analysis.tools[min(index, len(analysis.stages) - 1)], list[Layer]()
    if index == len(analysis.stages):
        assert tools.mandrel is not None
        plug = mandrel_outline(tools.mandrel) * (-1, 1) - (place, 0)
        plate = rectangle(-wall, 0, tools.mandrel.mandrel.diameter / 2, high)
        return [Area([np.maximum(plug, (-np.inf, low))], "Mandrel", "green"), Area([plate], "Plate", "sky")]
    if tools.mandrel and tools.mandrel.mandrel.in_die:
        pilot = rectangle(0, tools.mandrel.profile.land, low, tools.mandrel.mandrel.diameter / 2)
        found.append(Area([pilot], "Mandrel", "green"))
    punch = rectangle(-wall, 0, low, max(tools.punch.diameter / 2, low))
    return [
        Area([ring_outline(tools.ring, 2 * high) - (place, 0)], "Die", "grey"),
        Area([punch], "Punch", "sky"),
        *found,
    ]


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
        Curve(stroke, pressing.force / 1000, _name(index, analysis, "Press force"), SERIES[index])
        for index, (stroke, pressing) in enumerate(zip(_strokes(pressings), pressings, strict=True))
    ]
    return Plot([*curves, *extra], "Stroke, mm", "Force, kN")


def animation(analysis: Analysis) -> View:
    pressings = _pressings(analysis)
    strokes = _strokes(pressings)

    def draw(stroke: float, field: int) -> list[Plot]:
        index, frame = _locate(pressings, stroke)
        pressing, ring = pressings[index], analysis.tools[min(index, len(analysis.stages) - 1)].ring
        history = (pressing.plastic_strain, pressing.hoop_stress, pressing.damage)[field]
        top = float(f"{np.percentile(np.abs(history[::8]), COLOUR_PERCENTILE):.2g}")
        place, radii, length = pressing.places[frame], pressing.shapes[..., 0], pressing.shapes[..., 1].max()
        wall = float(np.ptp(radii[0]))
        low, high = max(radii.min() - wall / 2, 0.0), max(radii.max(), working_surface(ring)[:, 1].max()) + wall / 2
        metal = Area(
            _cells(pressing.shapes[frame]), FIELDS[field], opacity=1, edge=False,
            values=history[frame].ravel(), value_range=((0, top), (-top, top), (0, 1))[field],
        )  # fmt: skip
        picture = Plot(
            [*_tools(analysis, index, place, wall, low, high), metal, *_bond(analysis, pressing.shapes[frame])],
            "From the punch face, mm", "Radius, mm", equal=True,
            x_range=(-wall, length + wall), y_range=(low, high),
        )  # fmt: skip
        now = Curve([strokes[index][frame]], [pressing.force[frame] / 1000], "Shown above", "red", "points")
        return [picture, force_plot(analysis, now)]

    halfway = float(strokes[len(analysis.stages) - 1][FRAMES // 2])
    slider = Slider("stroke", "Stroke", 0, float(strokes[-1][-1]), halfway, "mm", FRAMES * len(pressings), 6)
    caption = "One wall in section, seen from the punch. The end of the stroke shows the bushing after springback."
    return View("pressing", "Pressing", draw, [slider, Selector("field", "Colour", FIELDS)], caption=caption)


def _along(pressing: Pressing, column: int) -> tuple[np.ndarray, np.ndarray]:
    """Place and diameter of the bore (column 0) or the outside (-1), broken at grooves and chamfers."""
    radius, place = pressing.final_shape[:, column].T
    return place, np.where(pressing.on_outside if column else pressing.on_bore, 2 * radius, np.nan)


def profiles(analysis: Analysis) -> list[Plot]:
    """Bore and outside along the length, after the last operation."""
    pressing, repair, bare = _pressings(analysis)[-1], analysis.inputs.repair, analysis.without_mandrel
    inner: list[Layer] = [Curve(*_along(pressing, 0), "Bore")]
    outer: list[Layer] = [Curve(*_along(pressing, -1), "Outside", "orange")]
    if bare and bare.pressing:
        inner.append(Curve(*_along(bare.pressing, 0), "Without the mandrel", "grey", "dotted"))
        outer.append(Curve(*_along(bare.pressing, -1), "Without the mandrel", "grey", "dotted"))
    if repair:
        inner.append(Guide(y=repair.required_bore, label="Widest allowed", colour="red"))
    outer.append(Guide(y=analysis.stages[-1].die.diameter, label="Die"))
    axis = "From the punch end, mm"
    return [Plot(inner, axis, "Bore, mm"), Plot(outer, axis, "Outside diameter, mm")]


def damage_map(analysis: Analysis) -> list[Plot]:
    """The wall after the last operation, and the most damage in each of its sections."""
    last = _pressings(analysis)[-1]
    damage, cells = last.damage[-1], _cells(last.final_shape)
    top, places = max(1.0, float(damage.max())), cells[..., 0].mean(axis=1).reshape(damage.shape)
    wall = Area(cells, FIELDS[2], opacity=1, edge=False, values=damage.ravel(), value_range=(0, top))
    worst = Curve.through([cells[damage.argmax()].mean(axis=0)], "Worst", "red", "crosses")
    along: list[Layer] = [
        Curve(places.mean(axis=1), damage.max(axis=1), "Most in the section"),
        Guide(y=1, label="Cracks", colour="red"),
    ]
    axis = "From the punch end, mm"
    return [
        Plot([wall, *_bond(analysis, last.final_shape), worst], axis, "Radius, mm", equal=True),
        Plot(along, axis, "Damage", y_range=(0, 1.15 * top)),
    ]


def stresses(analysis: Analysis) -> list[Plot]:
    """Residual hoop stress and plastic strain through the wall at mid-length, and the pressure along the die."""
    pressings = _pressings(analysis)
    last, row = pressings[-1], pressings[-1].hoop_stress.shape[1] // 2
    radii = _cells(last.final_shape[row : row + 2])[..., 1].mean(axis=1)
    pressures = [
        Curve(p.die_pressure[:, 0], p.die_pressure[:, 1], _name(i, analysis, "Highest in the stroke"), SERIES[i])
        for i, p in enumerate(pressings)
    ]
    land, axis = Bands([(0, pressings[0].die.land)], "Land", "grey"), "Radius at mid-length, mm"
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
        View("damage", "Damage", lambda: damage_map(analysis), caption=DAMAGE_CAPTION),
    ]


def force_rows(analysis: Analysis) -> list[tuple[int, float, float]]:
    """Pass, stroke in mm and force in kN. A plug counts as the pass after the last die."""
    return [
        (index + 1, float(stroke), float(force) / 1000)
        for index, pressing in enumerate(_pressings(analysis))
        for stroke, force in zip(pressing.stroke, pressing.force, strict=True)
    ]
