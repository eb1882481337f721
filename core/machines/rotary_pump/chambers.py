"""Chamber areas and flow, in modules squared.

A chamber is the region between the two paths, plus a band of the satellite's radius r3 along each, less two sectors of
satellites. The bands' curvature terms cancel against the sectors, which leaves

    S = ∫ (G_stator − G_rotor) dφ − π r3²,    G = r²/2 ± r3 sqrt(r² + r'²),

from one satellite to the next. So dS/dθ needs only the integrand at the two ends.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.machines.rotary_pump.layout import Array, Layout

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_STEPS = 360


@dataclass(frozen=True)
class Delivery:
    """`displacement` is per rotor turn and unit width; `ripple` is (max − min)/mean of the ideal flow."""

    largest: float
    smallest: float
    displacement: float
    ripple: float

    @property
    def volume_ratio(self) -> float:
        """ε."""
        return self.largest / self.smallest


def _integrands(layout: Layout, angle: Array, turn: Array) -> tuple[Array, Array]:
    stator, rotor = layout.path(layout.stator_lobes, angle), layout.path(layout.rotor_lobes, angle - turn)
    r3 = layout.satellite_radius
    return stator[0] ** 2 / 2 + r3 * np.hypot(*stator), rotor[0] ** 2 / 2 - r3 * np.hypot(*rotor)


def cycle_angle(layout: Layout) -> float:
    """The rotor's turn in one cycle of a chamber, 2π (M + N)/(M N)."""
    return 2 * np.pi * layout.satellites / (layout.rotor_lobes * layout.stator_lobes)


def chamber_area(layout: Layout, turn: Any, chamber: Any = 0) -> Array:
    """The area between a satellite and the next."""
    turn, pitch = np.asarray(turn, float)[..., None], 2 * np.pi / layout.satellites
    angle = layout.rotor_lobes * turn / layout.satellites + pitch * (np.asarray(chamber)[..., None] + (_NODES + 1) / 2)
    stator, rotor = _integrands(layout, angle, turn)
    return (stator - rotor) @ _WEIGHTS * pitch / 2 - np.pi * layout.satellite_radius**2


def ideal_flow(layout: Layout, turn: Array) -> Array:
    """The sum of −dS/dθ over the shrinking chambers."""
    stator, rotor = _integrands(layout, layout.satellite_angles(turn), turn[:, None])
    ends = (layout.rotor_lobes * stator + layout.stator_lobes * rotor) / layout.satellites
    return np.maximum(ends - np.roll(ends, -1, axis=1), 0).sum(axis=1)


def delivery_of(layout: Layout) -> Delivery:
    """Displacement = M N (S_max − S_min)."""
    m, n, cycle = layout.rotor_lobes, layout.stator_lobes, cycle_angle(layout)
    # A chamber's cycle is symmetric about the turn that centres it on a crest, so half of it holds both extremes.
    areas = chamber_area(layout, -np.pi / m + np.linspace(0, cycle / 2, 31))
    flow = ideal_flow(layout, np.linspace(0, 2 * np.pi * np.gcd(m, n) / (m * n), _STEPS, endpoint=False))
    return Delivery(
        float(areas.max()), float(areas.min()), float(m * n * np.ptp(areas)), float(np.ptp(flow) / flow.mean())
    )
