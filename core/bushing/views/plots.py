"""The pages that need no simulation: the die's section and the article's limits; and the sketch."""

import math

import numpy as np

from core.base.results.plots import Area, Bands, Curve, Dimension, Guide, Layer, Plot, Text
from core.bushing import article
from core.bushing.analysis import Analysis
from core.bushing.process import Die, Tube
from core.bushing.tooling import Ring
from core.bushing.views.outlines import both_halves, pressed_outline, rectangle, ring_outline, shape_outline


def _across(place: float, diameter: float, text: str, offset: float = 0.0) -> Dimension:
    return Dimension((place, -diameter / 2), (place, diameter / 2), text, offset)


def _bore(place: float, diameter: float) -> list[Layer]:
    """A diameter with its figure clear of the centre line."""
    return [_across(place, diameter, ""), Text((place, diameter / 8), f" Ø{diameter:.2f}", anchor=(0, 0.5))]


def section(analysis: Analysis, index: int = 0) -> Plot:
    """One die with the bushing before and after it."""
    stage, ring = analysis.stages[index], analysis.tools[index].ring
    die, tube, outcome, gap = stage.die, stage.before, stage.outcome, 0.12 * stage.before.outer
    before = pressed_outline(analysis.stages[index - 1]) if index else shape_outline(analysis.inputs.shape)
    before = before - np.array([before[:, 0].max() + die.entry(tube.outer), 0])
    after = pressed_outline(stage) + np.array([die.land + ring.relief_length + gap, 0])
    left, right, top = before[:, 0].min(), after[:, 0].max(), ring.outer / 2
    middle, exit_place = right - outcome.length / 2, die.land + ring.relief_length
    z, diameter = max(
        () if index else analysis.inputs.shape.bores, key=lambda at: at[1], default=(tube.length / 5, tube.bore)
    )
    bore = (left + z, diameter)
    layers: list[Layer] = [
        Area(both_halves(ring_outline(ring)), "Die", "grey"),
        Area(both_halves(before), "Before", "orange", 0.6),
        Area(both_halves(after), "After, simulated" if stage.pressing else "After, estimated", "blue", 0.6),
        Curve([left - gap, right + gap], [0, 0], colour="grey", style="centre", width=0.8),
        *_bore(*bore),
        Text((left, tube.outer / 2 + gap / 4), f"Ø{tube.outer:.2f}", anchor=(0.5, 0)),
        _across(die.land / 2, die.diameter, ""),
        Text((die.land / 2, -die.diameter / 8), f" Ø{die.diameter:.2f}", anchor=(0, 0.5)),
        *_bore(middle, outcome.bore_mid),
        Text((middle, outcome.outer_mid / 2 + gap / 4), f"Ø{outcome.outer_mid:.2f}", anchor=(0.5, 0)),
        Dimension((-ring.cone_length, top), (exit_place, top), f"Ø{ring.outer:g} × {ring.height:g}", gap / 2),
        Text(((exit_place - ring.cone_length) / 2, -(top + ring.mouth / 2) / 2), f"{die.half_angle:g}°"),
    ]
    return Plot(layers, "Along the axis, mm", "Radius, mm", equal=True, y_range=(-top - gap, top + 2 * gap))


def limits(analysis: Analysis) -> list[Plot]:
    """The strain limit and the folding rule against the angle, with the design point."""
    tube, angle, friction = analysis.inputs.tube, analysis.half_angle, analysis.friction.value
    wall, steepest = tube.wall / tube.outer, max(50.0, (angle or 0) + 5)
    angles = np.arange(0, steepest + 0.25, 0.5)
    strain: list[Layer] = [
        Curve(
            angles, [article.strain_limit(a, friction) for a in angles], "Limit, held outside the table", style="dotted"
        ),
        Curve(
            article.ANGLES, [article.strain_limit(a, friction) for a in article.ANGLES], f"Limit at μ = {friction:g}"
        ),
    ]
    folding: list[Layer] = [
        Bands([article.ADVISED_ANGLES], "Published advice", "green", (0, 0.05)),
        Curve(angles, [article.min_relative_wall(a) for a in angles], "Folds below this line"),
        Guide(y=wall, label="This bushing"),
    ]
    strains = [stage.strain_percent for stage in analysis.stages]
    if angle is not None:
        folding.append(Curve([angle], [wall], "Design", "red", "points"))
        strain += [Curve([angle] * len(strains), strains, "Design", "red", "points")] if strains else []
    axis, span = "Cone half-angle α, °", (0.0, steepest)
    return [
        Plot(strain, axis, "Strain ψ, %", x_range=span, y_range=(0, 1.15 * max([14.0, *strains]))),
        Plot(folding, axis, "Relative wall S/D", x_range=span),
    ]


def sketch() -> Plot:
    """The symbols, on a bushing and die whose proportions are chosen to be readable."""
    tube, die = Tube(24, 14, 14), Die(17, 25, 0, land=5, corner=5, relief_angle=25)
    ring = Ring(die, 28, die.entry(28), 0, 6, 0, None, 34)
    front = -die.entry(tube.outer)
    back, slope = front - tube.length, math.tan(math.radians(die.half_angle))
    layers: list[Layer] = [
        Area(both_halves(ring_outline(ring)), colour="grey"),
        Area(both_halves(rectangle(back, front, tube.bore / 2, tube.outer / 2)), colour="orange", opacity=0.6),
        Curve([back - 1, 12], [0, 0], colour="grey", style="centre", width=0.8),
        _across(back, tube.outer, "D", 3),
        _across(back + 8, tube.bore, ""),
        Text((back + 5.5, 3), "d"),
        _across(die.land, die.diameter, "D_d", -15),
        Dimension((back, tube.outer / 2), (front, tube.outer / 2), "L", 6.5),
        Dimension((0, die.diameter / 2), (die.land, die.diameter / 2), "l", -2),
        Curve([front, -1.1, front], [-12, -12 + (-1.1 - front) * slope, -8.5], colour="ink", width=0.8),
        Text((front + 1.6, -9.7), "α"),
        Text((-0.5, -11.2), "r"),
        Curve([6.1, 18], [-8.5, -8.5 - 11.9 * slope], colour="ink", width=0.8),
        Text((18.5, -12), "β"),
    ]
    return Plot(layers, equal=True)
