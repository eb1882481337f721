"""What the hob's root does to a gear's tip: the chamfer of a semi-topping ramp, the rounding, and topping.

The ramp cuts a second involute (DIN 3960, annex A.3). Its half-gap is linear in the ramp's start, so the starts that
meet a gear's limits are a window in closed form, and so are the dedenda that top it to size.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from core.gear_pair import Cut, Piece, Rack, Real, boundary, tip_pieces
from core.hob.demands import Demand
from core.hob.margins import Tolerances, settled
from core.hob.profile import Hob
from core.hob.tooth import root_round


class Tip(NamedTuple):
    """In mm. The chamfer is radial, and the land is the normal thickness on the tip circle; a point has none."""

    form_radius: float
    chamfer: float
    land: float


def cut_radius(hob: Hob, cut: Cut, blank_radius: Real) -> Real:
    """The tip's radius after hobbing. A topping hob's blank is larger than the drawing's."""
    topped = cut.pitch_radius + cut.setting + hob.dedendum
    return topped if hob.topping else np.minimum(blank_radius, topped)


def tip_cutters(hob: Hob, cut: Cut) -> dict[str, Any]:
    """The `chamfer` and the `rounding` of `tooth_form`."""
    chamfer, rounding = None, None
    if hob.chamfer:
        chamfer = cut.cut_by_line(hob.edge_x(-hob.chamfer.start), -hob.chamfer.start, hob.chamfer.angle)
    if hob.root_radius:
        arc = root_round(hob)
        rounding = (lambda share: cut.cut_by(*arc.at(share)), 0.0, 1.0)
    return {"chamfer": chamfer, "rounding": rounding}


def tip_of(hob: Hob, cut: Cut, tip_radius: float, ground: bool = True) -> Tip:
    """Of one gear, after grinding or before it."""
    if not (hob.chamfer or hob.root_radius):
        return Tip(tip_radius, 0.0, float(cut.thickness(tip_radius, ground)))
    pieces = tip_pieces(cut.flank(ground), float(cut.base_radius), tip_radius, **tip_cutters(hob, cut))
    form_radius = min(float(pieces[0][0](pieces[0][2])[0]), tip_radius)
    half_angle = math.pi / cut.teeth - _half_gap_on(pieces[-1], tip_radius)
    helix = math.atan(math.tan(cut.helix_angle) * tip_radius / cut.pitch_radius)
    return Tip(form_radius, float(settled(tip_radius - form_radius)), 2 * tip_radius * half_angle * math.cos(helix))


def _half_gap_on(piece: Piece, radius: float) -> float:
    curve, start, end = piece
    if curve(end)[0] > radius * (1 + 1e-12):
        end = boundary(lambda step: curve(step)[0] <= radius, start, end)
    return float(curve(end)[1])


def stock_ends(rack: Rack, demand: Demand, tolerances: Tolerances) -> tuple[Cut, Cut]:
    """The cuts with the least and the most stock."""
    scatter = tolerances.stock_of(demand)
    return demand.cut(rack, demand.stock - scatter), demand.cut(rack, demand.stock + scatter)


def start_for(cut: Cut, angle: float, radius: Real, half_gap: Real) -> Real:
    """The start h_F of the ramp at `angle` that cuts a half-gap at a radius."""
    on_datum = cut.cut_by_line(cut.rack.flank_x(0.0), 0.0, angle).half_gap(radius)
    per_depth = (math.tan(angle) - math.tan(cut.rack.pressure_angle)) / (np.cos(cut.helix_angle) * cut.pitch_radius)
    return (on_datum - half_gap) / per_depth


def start_window(
    rack: Rack, angle: float, demand: Demand, tolerances: Tolerances, topping_dedendum: float | None = None
) -> tuple[Real, Real]:
    """For each gear, the starts that keep its finished chamfer within its limits, and leave a land on its tip."""

    def tip(cut: Cut) -> Real:
        return demand.tip_radius if topping_dedendum is None else cut.pitch_radius + cut.setting + topping_dedendum

    def for_chamfer(cut: Cut, height: Real) -> Real:
        radius = np.maximum(tip(cut) - height, cut.base_radius)
        return start_for(cut, angle, radius, cut.flank().half_gap(radius))

    cuts = stock_ends(rack, demand, tolerances)
    lows = [for_chamfer(cut, demand.most_chamfer) for cut in cuts]
    lows += [start_for(cut, angle, tip(cut), np.pi / cut.teeth) for cut in cuts]
    highest = np.minimum(*(for_chamfer(cut, demand.least_chamfer) for cut in cuts))
    return settled(np.max(lows, axis=0)), np.where(demand.least_chamfer > 0, settled(highest), np.inf)


def dedendum_window(rack: Rack, demand: Demand, tolerances: Tolerances) -> tuple[Real, Real]:
    """For each gear, the dedenda with which a topping hob cuts its tip diameter within its tolerance."""
    least, most = (demand.tip_radius - cut.pitch_radius - cut.setting for cut in stock_ends(rack, demand, tolerances))
    return settled(least - demand.tip_tolerance / 2), settled(most)


def root_suits(hob: Hob, demand: Demand, tolerances: Tolerances) -> Real:
    """For each gear, whether the hob's root leaves its tip as its drawing asks."""
    if hob.topping:
        low, high = dedendum_window(hob.rack, demand, tolerances)
        sized = (low <= hob.dedendum) & (hob.dedendum <= high)
    else:
        cut = stock_ends(hob.rack, demand, tolerances)[0]
        sized = settled(cut.pitch_radius + cut.setting + hob.dedendum - demand.tip_radius) >= 0
    if hob.chamfer:
        low, high = start_window(hob.rack, hob.chamfer.angle, demand, tolerances, hob.dedendum if hob.topping else None)
        return sized & (low <= hob.chamfer.start) & (hob.chamfer.start <= high)
    if not hob.root_radius:
        return sized & (demand.least_chamfer <= 0)
    rounded = [_rounding_suits(hob, demand.take(index), tolerances) for index in range(len(sized))]
    return sized & np.array(rounded)


def _rounding_suits(hob: Hob, gear: Demand, tolerances: Tolerances) -> bool:
    cuts = stock_ends(hob.rack, gear, tolerances)
    heights = [tip_of(hob, cut, float(cut_radius(hob, cut, gear.tip_radius))).chamfer for cut in cuts]
    return bool(gear.least_chamfer <= min(heights) and max(heights) <= gear.most_chamfer)
