"""Plots of a run-up and a coast-down."""

from collections.abc import Sequence

import numpy as np

from core.base.results.plots import Curve, Guide, Layer, Plot
from core.base.results.views import Selector, View
from core.crusher.harmonic import Floats
from core.crusher.loads import ACROSS, ALONG
from core.crusher.scaling import Setup
from core.crusher.start_and_stop import Cycle, Passage

SMOOTHED = 5  # revolutions


def _envelope(values: Floats) -> Floats:
    """The greatest of every few rows, since a swing can outlast a revolution."""
    from scipy.ndimage import maximum_filter1d

    return np.asarray(maximum_filter1d(values, SMOOTHED, axis=0))


def _plots(setup: Setup, passage: Passage) -> list[Plot]:
    units = setup.units
    time, axis = passage.time * units.time.factor, units.time.axis("Time")
    speeds, forces = passage.speeds * units.speed.factor, _envelope(passage.foundation) * units.force.factor
    rotors: list[Layer] = [
        Curve(time, speeds[:, 0], "Rotor 1"),
        Curve(time, speeds[:, 1], "Rotor 2", "orange", "dashed"),
        *(
            Guide(y=speed * units.speed.factor, label="" if number else "Natural speeds", style="dotted")
            for number, speed in enumerate(setup.natural_speeds)
        ),
    ]
    ends = np.vstack([_envelope(passage.highest), [(np.nan, np.nan)], -_envelope(-passage.lowest)])
    ends, twice = ends * units.length.factor, np.r_[time, np.nan, time]
    jaws = [Curve(twice, ends[:, 0], "Left jaw"), Curve(twice, ends[:, 1], "Right jaw", "orange", "dashed")]
    foundation = [Curve(time, forces[:, ALONG], "Along the stroke")]
    if setup.machine.planar:
        foundation.append(Curve(time, forces[:, ACROSS], "Across it", "orange"))
    return [
        Plot(rotors, axis, units.speed.axis("Speed")),
        Plot(jaws, axis, units.length.axis("Ends of travel")),
        Plot(foundation, axis, units.force.axis("Foundation")),
    ]


def start_stop_view(setup: Setup, cycles: Sequence[Cycle]) -> View:
    """The run-up that sticks, or else swings furthest, and the coast-down that swings furthest."""
    up = max(cycles, key=lambda cycle: (cycle.run_up_time is None, cycle.run_up.stroke))
    down = max(cycles, key=lambda cycle: cycle.coast_down.stroke)
    gaps = [setup.units.length.text(cycle.gap) for cycle in (up, down)]
    return View(
        "start_and_stop",
        "Start, stop",
        lambda passage: _plots(setup, down.coast_down if passage else up.run_up),
        [Selector("passage", "Show", ["Run-up", "Coast-down"])],
        caption=f"The worst run-up, at a gap of {gaps[0]}, and the worst coast-down, at {gaps[1]}.",
        csv=True,
    )
