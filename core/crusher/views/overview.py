"""The one-harmonic response curves and bands."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from core.base.results.plots import Bands, Colour, Curve, Guide, Layer, Map, Plot
from core.base.results.views import Slider, View
from core.crusher import harmonic
from core.crusher.findings.section import operating_point, rounded
from core.crusher.harmonic import Flags, Floats
from core.crusher.scaling import Setup

OVERVIEW_CELLS = (240, 90)
SHOWN_GAPS = (-1.0, 10.0)  # at least: from preload to well beyond the jaws' free travel at high speed, which is 4
_CATEGORIES: tuple[tuple[str, Colour], ...] = (
    ("Neither", "purple"),
    ("Antiphase", "green"),
    ("In phase", "red"),
    ("Both possible", "yellow"),
)


def joined(pieces: Sequence[Any]) -> Any:
    """Pieces of a curve as one array, with NaN between them."""
    return np.concatenate([np.r_[piece, np.nan] for piece in pieces] or [np.empty(0)])


def _shown_gaps(setup: Setup) -> tuple[float, float]:
    return min(setup.gap_range[0], SHOWN_GAPS[0]), max(setup.gap_range[1], SHOWN_GAPS[1])


def _response_plot(setup: Setup, response: harmonic.Response, gap: float, overlay: Sequence[Layer]) -> Plot:
    speed, length = setup.units.speed, setup.units.length
    layers: list[Layer] = [
        Bands(
            np.multiply(response.antiphase_bands, speed.factor).tolist(),
            "Antiphase, by one harmonic",
            "green",
            (0.035, 0.07),
        ),
        Bands(
            np.multiply(response.in_phase_bands, speed.factor).tolist(),
            "In phase, by one harmonic",
            "red",
            (0.0, 0.035),
        ),
    ]
    for stable in (True, False):
        if branches := [branch for branch in response.branches if branch.stable == stable]:
            x = joined([branch.speed for branch in branches]) * speed.factor
            y = joined([branch.amplitude for branch in branches]) * length.factor
            label = f"One harmonic, {'stable' if stable else 'unstable'}"
            colour: Colour = "grey" if overlay else "blue"  # beside the full equations, it only guides the eye
            layers.append(Curve(x, y, label, colour, "solid" if stable else "dashed", 1.0 if overlay else 1.6))
    top = max(float(branch.amplitude.max()) for branch in response.branches) * length.factor
    top = max([top, *(float(np.nanmax(layer.y)) for layer in overlay if isinstance(layer, Curve))])
    return Plot(
        [*layers, Guide(x=setup.machine.speed * speed.factor, label="Set speed", style="dotted"), *overlay],
        speed.axis("Speed"),
        length.axis("Opposed amplitude A"),
        title=f"Antiphase response at a gap of {length.text(gap)}",
        y_range=(-0.09 * top, 1.05 * top),
    )


def response_view(setup: Setup, response: harmonic.Response, overlay: Sequence[Layer]) -> View:
    """The response curves, with a slider that runs through the gaps."""
    machine, length = setup.machine, setup.units.length
    low, high = _shown_gaps(setup)
    low, high = min(low, machine.gap), max(high, machine.gap)

    def draw(gap: float) -> Plot:
        if abs(gap / length.factor - machine.gap) < 1e-9 * (high - low):
            return _response_plot(setup, response, machine.gap, overlay)
        other = machine.at(machine.speed, gap / length.factor)
        return _response_plot(setup, harmonic.response(other, *setup.speed_range), other.gap, ())

    ends = [value * length.factor for value in (low, high, machine.gap)]
    return View(
        "response",
        "Response",
        draw,
        [Slider("gap", "Gap", ends[0], ends[1], ends[2], length.name, steps=100, play_seconds=8)],
        caption="The bands are those of one harmonic. The full equations are drawn at the set gap only.",
        hint="Click to set the speed.",
        pick=lambda x, _: {setup.keys.speed: rounded(x)},
        csv=True,
    )


def cell_range(centres: Floats) -> tuple[float, float]:
    """The outer edges of evenly spaced cells."""
    half = (centres[1] - centres[0]) / 2
    return float(centres[0] - half), float(centres[-1] + half)


def outline(holds: Flags, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The borders between cells in which a condition holds and cells in which it does not, as a broken line."""
    xs, ys = np.linspace(*cell_range(x), len(x) + 1), np.linspace(*cell_range(y), len(y) + 1)
    row, column = np.nonzero(holds[:, 1:] != holds[:, :-1])
    upright = np.array([[xs[column + 1], xs[column + 1]], [ys[row], ys[row + 1]]])
    row, column = np.nonzero(holds[1:] != holds[:-1])
    level = np.array([[xs[column], xs[column + 1]], [ys[row + 1], ys[row + 1]]])
    pieces = np.concatenate([upright, level], axis=2)
    broken = np.concatenate([pieces, np.full((2, 1, pieces.shape[2]), np.nan)], axis=1)
    return broken[0].T.ravel(), broken[1].T.ravel()


def design_point(setup: Setup) -> Curve:
    """A marker at the set speed and gap."""
    units, machine = setup.units, setup.machine
    return Curve(
        [machine.speed * units.speed.factor], [machine.gap * units.length.factor], "Set point", "ink", "points"
    )


def bands_view(setup: Setup) -> View:
    """The one-harmonic bands over the whole range of gaps."""

    def draw() -> Plot:
        speeds, gaps = (
            np.linspace(*setup.speed_range, OVERVIEW_CELLS[0]),
            np.linspace(*_shown_gaps(setup), OVERVIEW_CELLS[1]),
        )
        antiphase, in_phase = harmonic.verdicts(setup.machine, speeds, gaps)
        x, y = cell_range(speeds * setup.units.speed.factor), cell_range(gaps * setup.units.length.factor)
        chart = Map(antiphase + 2.0 * in_phase, x, y, "One harmonic", _CATEGORIES)
        labels = setup.units.speed.axis("Speed"), setup.units.length.axis("Gap")
        fullest, emptiest = (gap * setup.units.length.factor for gap in setup.gap_range)
        service = [Guide(y=fullest, label="Gap range", colour="ink"), Guide(y=emptiest, colour="ink")]
        return Plot(
            [chart, *service, design_point(setup)], *labels, title="Stable phases by one harmonic", x_range=x, y_range=y
        )

    caption = "An overview, which the full equations can overturn."
    return View(
        "bands",
        "Bands",
        draw,
        caption=caption,
        hint="Click to simulate a point.",
        pick=lambda x, y: operating_point(setup, x, y),
        csv=True,
    )
