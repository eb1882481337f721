"""The feed table's plots and sketch."""

import numpy as np

from core.base.geometry.shapes import rectangle
from core.base.results.arrows import arrow
from core.base.results.plots import SERIES, Area, Curve, Dimension, Guide, Layer, Plot, Text
from core.base.results.views import View
from core.machines.feed_schedule.inputs import FeedScheduleInput
from core.machines.feed_schedule.schedule import Schedule
from core.machines.feed_schedule.staircase import Staircase

_ALONG = "From the free end, mm"


def pages(inputs: FeedScheduleInput, schedule: Schedule, stairs: Staircase | None) -> list[View]:
    """Feed and diameter along the part, and the modulation if there is one."""

    def along() -> list[Plot]:
        give, ideal = schedule.give, schedule.give.feed_for(0)
        places = give.distances
        ramp = np.interp(places, places[[0, -1]], ideal[[0, -1]])
        feeds: list[Layer] = [Curve(give.cell_ends, np.repeat(schedule.feeds, 2), "Table", width=2.4)]
        sizes: list[Layer] = [Curve(give.cell_ends, 1000 * schedule.oversize, "Table", width=2.4)]
        others = {"Largest feed": np.full_like(places, give.largest_feed), "Ideal": ideal, "Straight ramp": ramp}
        for (label, feed), colour in zip(others.items(), SERIES[1:], strict=False):
            feeds.append(Curve(places, feed, label, colour, "dashed"))
            sizes.append(Curve(places, 1000 * give.oversize(feed), label, colour, "dashed"))
        sizes.append(Guide(y=1000 * schedule.oversize.min() + inputs.tolerance_um, label="Allowed", colour="red"))
        return [Plot(feeds, _ALONG, "Feed, mm/rev"), Plot(sizes, _ALONG, "Oversize of the diameter, µm")]

    def modulation() -> Plot:
        assert stairs is not None
        times = np.repeat(np.r_[0, np.cumsum(stairs.durations)], 2)[1:-1]
        return Plot([Curve(times, np.repeat(stairs.rates, 2), "Feed rate")], "Time, s", "Feed rate, mm/min")

    found = [View("feeds", "Along the part", along, csv=True)]
    return [*found, View("modulation", "Modulation", modulation, csv=True)] if stairs else found


def sketch() -> Plot:
    """The bar in its chuck, not to scale."""
    layers: list[Layer] = [
        Area([rectangle(-0.8, 0.55, 0, 1.2), rectangle(-0.8, -1.2, 0, -0.55)], colour="ink"),
        Area(
            [[(-0.8, -0.55), (3, -0.55), (3, -0.3), (5, -0.3), (5, 0.3), (3, 0.3), (3, 0.55), (-0.8, 0.55)]],
            colour="sky",
        ),
        Curve([-1, 5.2], [0, 0], colour="ink", style="centre", width=0.8),
        Area([[(3, -0.3), (3.1, -1.4), (3.7, -1.4), (3.7, -0.8)]], colour="orange", opacity=0.7),
        arrow([(2.8, -1.1), (1.8, -1.1)], 0.25, "blue"),
        Text((1.7, -1.1), "s", "blue", (1, 0.5)),
        Dimension((0, 0.55), (5, 0.55), "L", 1.15),
        Dimension((0.6, 0.55), (5, 0.55), "l", 0.35),
        Dimension((-0.8, -0.55), (-0.8, 0.55), "D", 0.4),
        Dimension((3, 0.3), (3, 0.55), "", -2.3),
        Text((5.45, 0.42), "t", anchor=(0, 0.5)),
    ]
    return Plot(layers, equal=True)
