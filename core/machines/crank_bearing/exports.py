"""The bearing's solids."""

from typing import Any

import numpy as np

from core.base.geometry.curves import Arc, Loop, joined, round_loop
from core.base.geometry.exact import exact_prism
from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import cylinder, extrude, placement, polar
from core.base.results.result import Solid
from core.machines.crank_bearing.inputs import CrankBearingInput

_SEGMENTS = 360


def half_shell(inputs: CrankBearingInput, bore_radius: float) -> Mesh:
    """One of the two."""
    angles, wall = np.linspace(0, np.pi, _SEGMENTS // 2 + 1), inputs.shell_mm
    return extrude(np.vstack([polar(bore_radius + wall, angles), polar(bore_radius, angles[::-1])]), inputs.length_mm)


def journal(inputs: CrankBearingInput) -> Mesh:
    """Half as long again as the shells."""
    return cylinder(inputs.diameter_mm / 2, 1.5 * inputs.length_mm, _SEGMENTS).placed(
        placement((0, 0, -inputs.length_mm / 4))
    )


def solids(inputs: CrankBearingInput) -> list[Solid]:
    """The parts at their true sizes."""
    bore_radius = (inputs.diameter_mm + inputs.clearance_um / 1000) / 2
    outer, length = bore_radius + inputs.shell_mm, inputs.length_mm

    def exact_shell() -> Any:
        return exact_prism(Loop(joined([Arc((0, 0), outer, 0, np.pi), Arc((0, 0), bore_radius, np.pi, 0)])), length)

    def exact_journal() -> Any:
        return exact_prism(round_loop(inputs.diameter_mm / 2), 1.5 * length, bottom=-length / 4)

    return [
        Solid("half-shell", "Half-shell, one of two", lambda: half_shell(inputs, bore_radius), exact_shell),
        Solid("journal", "Journal", lambda: journal(inputs), exact_journal),
    ]
