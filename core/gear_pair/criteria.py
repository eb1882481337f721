"""Choose profile shifts by weighted criteria.

The strength criteria are relative measures of geometry at one torque, for a pair without a load.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.gear_pair.involute import Real, boundary
from core.gear_pair.meshing import SIDES, Engagement

#: The choice keeps to these advisory limits whenever the blocking contour has room for them.
ADVISED_CONTACT_RATIO = 1.2
ADVISED_TIP_THICKNESS = 0.25  # modules
#: The choice stays this far inside the contour, so that rounding it to four decimals is safe.
SAFETY = 2e-3
#: The search looks three times closer, each time round the best point so far.
ZOOMS = 3


class Weights(NamedTuple):
    contact_strength: float
    bending_strength: float
    equal_bending: float
    equal_sliding: float
    contact_ratio: float


def contact_stress(mesh: Engagement) -> Real:
    """Hertz stress ∝ sqrt(m / ρ_red), at the worse end of single-tooth contact."""
    module, whole = mesh.pair.rack.module, mesh.line_of_action
    lengths = [_outer_single_contact(mesh, side) for side in SIDES]
    product = np.minimum(*(np.sign(whole) * length * (whole - length) for length in lengths))
    return np.sqrt(module * abs(whole) / np.maximum(product, 1e-9 * module**2))


def bending_stress(mesh: Engagement, side: int) -> Real:
    """Lewis's 6 h m cos α_F / s², on the generated fillet's 30° tangent (a ring's 60°) in the transverse section.

    The load acts at the outer point of single-tooth contact. The notch effect is left out.
    """
    cut = mesh.cuts[side]
    half_pitch, steepness = np.pi / cut.teeth, np.tan(np.pi / 3 if side and mesh.pair.internal else np.pi / 6)

    def fillet_point(slope: Real) -> Real:
        radius, half_gap = cut.fillet(slope)
        return radius * np.exp(1j * (half_pitch - half_gap))  # real axis along the tooth

    def flatter(slope: Real) -> Real:
        tangent = fillet_point(slope - 1e-4) - fillet_point(slope)
        return -tangent.imag > steepness * tangent.real

    root = fillet_point(boundary(flatter, np.pi / 2, cut.rack.pressure_angle))
    roll = _outer_single_contact(mesh, side) / cut.base_radius
    load_angle = np.minimum(roll - half_pitch + cut.flank().base_half_gap, 1.5)
    lever = np.maximum(cut.base_radius / np.cos(load_angle) - root.real, 1e-3 * cut.rack.module)
    return 6 * lever * cut.rack.module * np.cos(load_angle) / (4 * root.imag**2 + 1e-12)


def merits(mesh: Engagement) -> list[Real]:
    """The five criteria in the order of `Weights`; more is better."""
    bending = [bending_stress(mesh, side) for side in SIDES]
    sliding = [1 - mesh.sliding(side) for side in SIDES]
    return [
        1 / np.maximum(contact_stress(mesh), 1e-9),
        1 / np.maximum(*bending),
        _likeness(*bending),
        _likeness(*sliding),
        mesh.contact_ratio,
    ]


def best_choice(
    mesh_at: Callable[..., Engagement],
    ranges: list[tuple[float, float]],
    weights: Weights,
    strength: Callable[[Engagement], Real] | None = None,
) -> tuple[float, ...] | None:
    """The arguments of `mesh_at`, within `ranges`, that score best inside the blocking contour.

    Each criterion is scaled from 0 to 1 over the admissible part of the first, widest grid.
    A `strength` is the score in their place.
    """
    counts = (401, 21) if len(ranges) == 1 else (101, 21)
    axes = [np.linspace(low, high, counts[0]) for low, high in ranges]
    mesh = mesh_at(*np.ix_(*axes))
    advised = bool(np.any(admissible(mesh, advised=True)))
    allowed = admissible(mesh, advised)
    if not allowed.any():
        return None
    score_of = strength or _weighted_sum(weights, mesh, allowed)
    for zoom in range(ZOOMS + 1):
        score = np.where(admissible(mesh, advised), score_of(mesh), -np.inf)
        where = np.unravel_index(np.argmax(score), score.shape)
        best = tuple(float(axis[i]) for axis, i in zip(axes, where, strict=True))
        if zoom < ZOOMS:
            offsets = np.linspace(-2, 2, counts[1])
            axes = [
                np.clip(centre + offsets * np.diff(axis).max(), *limits)
                for centre, axis, limits in zip(best, axes, ranges, strict=True)
            ]
            mesh = mesh_at(*np.ix_(*axes))
    return best


def _weighted_sum(weights: Weights, grid: Engagement, allowed: Real) -> Callable[[Engagement], Real]:
    scales = [max(np.ptp(np.broadcast_to(merit, allowed.shape)[allowed]), 1e-12) for merit in merits(grid)]

    def score(mesh: Engagement) -> Real:
        return sum(weight * merit / scale for weight, merit, scale in zip(weights, merits(mesh), scales, strict=True))

    return score


def admissible(mesh: Engagement, advised: bool) -> Real:
    """Whether a choice may lie here: inside the blocking contour, and perhaps inside the advisory limits too."""
    allowed = mesh.margin_in_production >= SAFETY
    if advised:
        thinner = np.minimum(*(mesh.tip_thickness(side) for side in SIDES))
        allowed = allowed & (thinner / mesh.pair.rack.module >= ADVISED_TIP_THICKNESS + SAFETY)
        allowed = allowed & (mesh.contact_ratio >= ADVISED_CONTACT_RATIO + SAFETY)
    return allowed


def _outer_single_contact(mesh: Engagement, side: int) -> Real:
    length = np.minimum(mesh.active_start(side) + mesh.base_pitch, mesh.active_end(side))
    return length if side and mesh.pair.internal else np.maximum(length, 0.0)


def _likeness(first: Real, second: Real) -> Real:
    """One for equal magnitudes, falling towards zero as they part."""
    first, second = np.abs(first), np.abs(second)
    return np.minimum(first, second) / (np.maximum(first, second) + 1e-12)
