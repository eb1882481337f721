"""The published layouts, for comparison with the one that was typed."""

import contextlib

from core.base.running.errors import InputError
from core.machines.rotary_pump.chambers import Delivery, delivery_of
from core.machines.rotary_pump.inputs import RotaryPumpInput
from core.machines.rotary_pump.layout import Layout, layout_of

PUBLISHED_LOBES = (1, 9)

Family = dict[tuple[int, int], tuple[Layout, Delivery]]


def family_of(inputs: RotaryPumpInput) -> Family:
    """The published layouts that can be built with these satellites."""
    family = {}
    for m in range(PUBLISHED_LOBES[0], PUBLISHED_LOBES[1] + 1):
        for n in (m, m + 1, m + 2):
            with contextlib.suppress(InputError):
                layout = layout_of(
                    inputs.model_copy(
                        update={"rotor_lobes": m, "stator_lobes": n, "rotor_teeth": None, "lobe_depth": None}
                    )
                )
                if layout.least_wall_radius() > 0 and layout.satellite_gap() > 0:
                    family[m, n] = layout, delivery_of(layout)
    return family
