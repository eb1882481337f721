"""One pitch of the cutting edge as smooth runs in (r, w), and the sections that a grinder works from."""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.base.geometry.curves import LEAST_LENGTH
from core.base.running.errors import InputError
from core.gear_pair import Real, boundary
from core.hob.body import HobBody
from core.hob.gashes import Gashes, refuse_rake
from core.hob.tooth import Round, Straight, root_round, straights, stretches, tip_round
from core.hob.worm import PASSES, Helicoid, carried, helicoid, straight_point, worm_point

#: From a share, 0 to 1, to (r, w).
Curve = Callable[[Real], tuple[Real, Real]]
SECTIONS = ("rake face", "axial section", "normal section", "basic worm")
#: In mm. An arc that is this little inside a straight stretch has met it.
_TOUCHING = 1e-10
_PROBES = 33


class Run(NamedTuple):
    """A smooth part of the edge, in the direction of growing w."""

    name: str
    at: Curve

    def points(self, count: int) -> Real:
        """[point, (r, w)]."""
        return np.column_stack(np.broadcast_arrays(*self.at(np.linspace(0, 1, count))))

    def chords(self, tolerance: float) -> int:
        """How many even steps follow it within a tolerance. A chord sags by an eighth of its length times its turn."""
        steps = np.diff(self.points(_PROBES), axis=0) @ (1, 1j)
        sag = np.abs(steps[1:] * np.angle(steps[1:] / steps[:-1])).max() * len(steps) ** 2 / 8
        return max(math.ceil(math.sqrt(sag / tolerance)), 1)


def refuse_edge(body: HobBody) -> None:
    """Refuse a face that does not fit, and an edge that overhangs: a cam that sinks the tooth could not relieve it."""
    try:
        refuse_rake(body)
        if body.on_worm:
            _refuse_undercut_worm(body)
        elif body.rake or body.given_gash_lead:
            _refuse_overhang(body)
    except InputError as error:
        raise error.under("body") from None


def _refuse_undercut_worm(body: HobBody) -> None:
    """A straight stretch generates down to r sin²α_t below the pitch line, and no further than its base cylinder."""
    sine, radius = math.sin(body.lead_angle), body.design_diameter / 2
    for each in straights(body.hob):
        depth, tangent = -each.bottom[1], math.tan(each.slope) / sine
        if depth >= radius * (1 - 1 / math.hypot(1, tangent)):
            # With r sin γ fixed, the limit is sqrt(r² tan²α + t²) (r - depth) = r t, where t = z_0 m / 2.
            threads, slope = radius * sine, math.tan(each.slope)
            least = boundary(
                partial(_is_undercut, threads, slope, depth), radius, radius + 20 * (depth + threads / slope)
            )
            size = 2 * (least + body.hob.rack.addendum)
            message = f"must be above {size:.2f} mm, or the {each.name} lies inside the worm's base cylinder"
            raise InputError("outside_diameter_mm", f"{message} and cannot be relieved. Fewer starts need less")


def _is_undercut(threads: float, slope: float, depth: float, radius: Real) -> Real:
    return np.hypot(radius * slope, threads) * (radius - depth) <= radius * threads


def _refuse_overhang(body: HobBody) -> None:
    for side in (1, -1):
        for each in straights(body.hob):
            w = side * _straight_curve(body, each, side)(np.linspace(0, 1, 9))[1]
            if np.diff(w).min() < 0:
                message = f"makes the straight edge's {each.name} overhang, so that it cannot be relieved"
                advice = "Its angle must be steeper, or the edge on the involute worm"
                raise InputError("rake_deg" if body.rake else "gash_form", f"{message}. {advice}")


def edge_runs(body: HobBody) -> list[Run]:
    """Up one side of the tooth, across its tip, down the other side, and along the root to the next tooth."""
    low, high = (_within_pitch(body, _side(body, side), side) for side in (-1, 1))
    flat = tip_round(body.hob).centre[0]
    tip = _line(low[0].at(0.0), high[0].at(0.0)) if body.on_worm else partial(_across_tip, body, flat)
    runs = [*(Run(run.name, partial(_backwards, run.at)) for run in reversed(low)), Run("tip", tip), *high]
    radius, w = low[-1].at(1.0)
    runs.append(Run("root", _line(high[-1].at(1.0), (radius, w + body.axial_pitch))))
    return _chained([run for run in runs if np.hypot(*np.diff(run.points(5), axis=0).T).sum() > LEAST_LENGTH], body)


def flattened(runs: list[Run], body: HobBody) -> list[Run]:
    """The edge with its tooth taken off."""
    radius, w = runs[0].at(0.0)
    if runs[-1].name != "root":
        return [Run("root", _line((radius, w), (radius, w + body.axial_pitch)))]
    return [Run("root", _line((radius, w), runs[-1].at(0.0))), runs[-1]]


def _side(body: HobBody, side: int) -> list[Run]:
    """From the tip to the root, on the design diameter."""
    if not body.on_worm:
        return [Run(each.name, _straight_curve(body, each, side)) for each in stretches(body.hob)]
    return [Run(run.name, partial(_on_side, run.at, side)) for run in _worm_side(body)]


def _worm_side(body: HobBody) -> list[Run]:
    """Where the rack has a corner, neighbouring helicoids meet in one. A sharp tip radius is cut short by the next."""
    hob, design_radius = body.hob, body.design_diameter / 2
    lines, tip, root = straights(hob), tip_round(hob), root_round(hob)
    faces = [helicoid(body, *each.top, each.slope) for each in lines]

    def on_tip(share: Real) -> tuple[Real, Real]:
        return worm_point(body, *tip.at(share))

    def is_inside(share: Real) -> Real:
        radius, w = on_tip(share)
        return w < max(face.w(radius) for face in faces) - _TOUCHING and radius <= outside

    outside = design_radius + hob.rack.addendum
    reach = float(boundary(is_inside, 0.0, 1.0)) if is_inside(0.0) else 0.0
    top = float(on_tip(reach)[0])
    bottom = float(worm_point(body, *root.at(0.0))[0]) if hob.root_radius else design_radius - hob.dedendum
    corners = [top, *(_corner(upper, lower, top, bottom) for upper, lower in pairwise(faces)), bottom]
    runs = [Run(tip.name, lambda share: on_tip(reach * share))] if reach else []
    for each, face, ends in zip(lines, faces, pairwise(np.minimum.accumulate(corners)), strict=True):
        runs.append(Run(each.name, partial(_on_helicoid, face, *ends)))
    return runs + ([Run(root.name, lambda share: worm_point(body, *root.at(share)))] if hob.root_radius else [])


def _corner(upper: Helicoid, lower: Helicoid, top: float, bottom: float) -> float:
    return float(boundary(lambda radius: upper.w(radius) > lower.w(radius), top, bottom))


def _on_helicoid(face: Helicoid, top: float, bottom: float, share: Real) -> tuple[Real, Real]:
    radius = top + (bottom - top) * share
    return radius, face.w(radius)


def _on_side(curve: Curve, side: int, share: Real) -> tuple[Real, Real]:
    radius, w = curve(share)
    return radius, side * w


def _straight_curve(body: HobBody, stretch: Straight | Round, side: int) -> Curve:
    def curve(share: Real) -> tuple[Real, Real]:
        x, y, _ = stretch.at(share)
        return straight_point(body, side * x, y)

    return curve


def _across_tip(body: HobBody, half_width: float, share: Real) -> tuple[Real, Real]:
    return straight_point(body, half_width * (2 * share - 1), body.hob.rack.addendum)


def _backwards(curve: Curve, share: Real) -> tuple[Real, Real]:
    return curve(1 - share)


def _line(start: tuple[Real, Real], end: tuple[Real, Real]) -> Curve:
    return lambda share: (start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share)


def _within_pitch(body: HobBody, runs: list[Run], side: int) -> list[Run]:
    """At a steep lead, the straight edges of a narrow gap meet above its root."""
    for index, run in enumerate(runs):

        def is_within(share: Real, run: Run = run) -> Real:
            return side * run.at(share)[1] <= body.axial_pitch / 2 + _TOUCHING

        if not is_within(1.0):
            return [*runs[:index], Run(run.name, partial(_shortened, run.at, boundary(is_within, 0.0, 1.0)))]
    return runs


def _shortened(curve: Curve, reach: float, share: Real) -> tuple[Real, Real]:
    return curve(reach * share)


def _chained(runs: list[Run], body: HobBody) -> list[Run]:
    """The runs on the hob's own diameter, stretched to meet where a very short one was left out."""
    ends = np.array([run.points(2) for run in runs])
    following = np.vstack([ends[1:, 0], ends[0, 0] + (0, body.axial_pitch)])
    half_gaps = (following - ends[:, 1]) / 2

    def moved(index: int, share: Real) -> tuple[Real, Real]:
        radius, w = runs[index].at(share)
        before, after = -half_gaps[index - 1], half_gaps[index]
        shift = [early + (late - early) * share for early, late in zip(before, after, strict=True)]
        return carried(body, radius + shift[0]), w + shift[1]

    return [Run(run.name, partial(moved, index)) for index, run in enumerate(runs)]


def section(body: HobBody, name: str, radius: Real, w: Real) -> tuple[Real, Real]:
    """Points of the edge as one of `SECTIONS` shows them: across the tooth, and above the pitch cylinder.

    The rake face is unrolled along its helices. The axial and normal sections are those of the relieved tooth, through
    the middle of the cutting face on the pitch cylinder; ahead of that face, the tooth is continued.
    """
    gashes, pitch_radius = Gashes(body), body.pitch_diameter / 2
    angle, z = gashes.cylindrical(w, gashes.face(radius))
    if name == "rake face":
        up = np.sqrt(radius**2 - gashes.offset**2) - math.sqrt(pitch_radius**2 - gashes.offset**2)
        return z * np.hypot(1, gashes.twist * radius), up
    if name == "axial section":
        return w, radius + gashes.sink * angle - pitch_radius
    if name != "normal section":
        return w, radius - pitch_radius
    sine, cosine, there = math.sin(body.lead_angle), math.cos(body.lead_angle), angle
    for _ in range(PASSES):  # Newton's method on z sin γ + y cos γ = 0
        sunk = radius - gashes.sink * (there - angle)
        off = (w + body.screw * there) * sine + sunk * np.sin(there) * cosine
        there = there - off / (body.screw * sine + sunk * np.cos(there) * cosine)
    sunk = radius - gashes.sink * (there - angle)
    return (w + body.screw * there) * cosine - sunk * np.sin(there) * sine, sunk * np.cos(there) - pitch_radius
