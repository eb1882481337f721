"""The rotary pump's result."""

import contextlib

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Result, Table
from core.base.results.views import Selector, Slider, View
from core.base.running.errors import InputError
from core.base.running.job import Job
from core.machines.rotary_pump import views
from core.machines.rotary_pump.chambers import Delivery, delivery_of
from core.machines.rotary_pump.findings import ARTICLE_LOBES, checks_of, figures_of, layout_name, layout_row
from core.machines.rotary_pump.inputs import RotaryPumpInput
from core.machines.rotary_pump.layout import Layout, layout_of

Family = dict[tuple[int, int], tuple[Layout, Delivery]]

_NOTES = (
    (
        "This is layout geometry on the mid-tooth lines. The outlines do not close on whole tooth counts, "
        "and cannot be cut as they stand."
    ),
    (
        "Leakage, ports and strength are not covered. With the tips nearly touching, "
        "ε is sensitive to the satellite's effective radius."
    ),
)


class RotaryPumpModel(Model[RotaryPumpInput]):
    """Lobe depth, volume ratio, displacement and ripple of one layout, beside the other layouts."""

    input_type = RotaryPumpInput

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, layout = self.inputs, layout_of(self.inputs)
        delivery, family, solids = delivery_of(layout), self._family(), views.solids(layout, inputs)
        others, cm3 = list(family.values()), inputs.unit_cm3
        turn = Slider(
            "turn",
            "Rotor angle",
            0,
            360 * layout.satellites / layout.rotor_lobes / layout.stator_lobes,
            0,
            "°",
            play_seconds=5,
        )

        def side_by_side(other: int) -> list[Plot]:
            return [
                views.section(*pair, inputs, 0, f"{layout_name(pair[0])}: ε = {pair[1].volume_ratio:.2f}")
                for pair in ((layout, delivery), others[other])
            ]

        pages = [
            View("chambers", "Chambers", lambda turn: views.section(layout, delivery, inputs, turn), [turn]),
            View("cycle", "Volume and flow", lambda: views.cycle_plots(layout, inputs), csv=True),
            View(
                "ratios",
                "Volume ratios",
                lambda: views.ratio_bars(family, layout, delivery),
                caption="Each layout at its own deepest lobes, with these satellites.",
            ),
            View("assembly", "Assembly", lambda turn: views.assembly(layout, inputs, solids, turn), [turn]),
        ]
        if others:
            start = next((index for index, key in enumerate(family) if key == (4, 6)), 0)
            pages.insert(
                3,
                View(
                    "layouts",
                    "Side by side",
                    side_by_side,
                    [Selector("other", "Beside", [layout_name(each) for each, _ in others], start)],
                ),
            )
        summary = (
            f"Volume ratio {delivery.volume_ratio:.2f}; {cm3 * delivery.displacement:.4g} cm³ per turn, "
            f"with {100 * delivery.ripple:.1f} % ripple."
        )
        table = Table("layouts", "Layouts", [layout_row(inputs, *pair) for pair in others])
        return Result(
            summary,
            figures_of(inputs, layout, delivery),
            checks_of(inputs, layout, delivery),
            tables=[table],
            views=pages,
            solids=solids,
            notes=_NOTES,
        )

    def _family(self) -> Family:
        """The article's layouts that can be built with these satellites."""
        family = {}
        for m in range(ARTICLE_LOBES[0], ARTICLE_LOBES[1] + 1):
            for n in (m, m + 1, m + 2):
                with contextlib.suppress(InputError):
                    layout = layout_of(
                        self.inputs.model_copy(
                            update={"rotor_lobes": m, "stator_lobes": n, "rotor_teeth": None, "lobe_depth": None}
                        )
                    )
                    if layout.least_wall_radius() > 0 and layout.satellite_gap() > 0:
                        family[m, n] = layout, delivery_of(layout)
        return family
