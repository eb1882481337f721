"""Exact plane curves, and splines fitted to smooth curves and surfaces within a tolerance. Angles are in radians."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.base.geometry.shapes import polar, rotated
from core.base.running.errors import ExportError

Array = NDArray[np.float64]

#: How far a spline may stray from its curve or surface, in mm: a tenth of the micrometre that is promised.
FIT_TOLERANCE = 1e-4
#: A curve shorter than this, in mm, is left out of an outline, and its neighbours are joined.
LEAST_LENGTH = 1.5e-3
#: A dense polygon has a corner where it turns by more than this from one chord to the next.
CORNER_TURN = 0.08
#: CAD programs integrate a face at a fixed number of points, and misjudge the volume under a longer spline.
MOST_POLES = 20
DEGREE = 5
#: Each round halves the spans that stray, so this many reach the resolution of a parameter.
MOST_ROUNDS = 24
MOST_SITES = 2000


@dataclass(frozen=True, eq=False)
class Spline:
    """A clamped B-spline with `poles[i, axis]`, in the plane or in space. Two poles of degree 1 are a straight line."""

    poles: Array
    knots: Array

    @property
    def degree(self) -> int:
        return len(self.knots) - len(self.poles) - 1

    def points(self, count: int = 33) -> Array:
        """From one end to the other."""
        if self.degree == 1 or count == 2:
            return self.poles if self.degree == 1 else self.poles[[0, -1]]
        from scipy.interpolate import BSpline

        return BSpline(self.knots, self.poles, self.degree)(np.linspace(self.knots[0], self.knots[-1], count))

    def turned(self, angle: float) -> "Spline":
        return replace(self, poles=rotated(self.poles, angle))


@dataclass(frozen=True)
class Arc:
    """From the angle `first` to `last`, anticlockwise if that is the greater."""

    centre: tuple[float, float]
    radius: float
    first: float
    last: float

    def at(self, angles: ArrayLike) -> Array:
        return polar(self.radius, angles) + self.centre

    def points(self, count: int = 33) -> Array:
        """From one end to the other."""
        return self.at(np.linspace(self.first, self.last, count))

    def turned(self, angle: float) -> "Arc":
        x, y = rotated(self.centre, angle).tolist()
        return Arc((x, y), self.radius, self.first + angle, self.last + angle)


Segment = Spline | Arc


@dataclass(frozen=True)
class Loop:
    """A closed outline: the segments, repeated evenly round the origin. In a prism it turns by `twist` as it rises."""

    segments: Sequence[Segment]
    repeats: int = 1
    twist: float = 0.0

    def whole(self) -> list[Segment]:
        """Every segment, in order."""
        turns = 2 * math.pi * np.arange(self.repeats) / self.repeats
        return [segment.turned(turn) for turn in turns.tolist() for segment in self.segments]

    def points(self, count: int = 33) -> Array:
        """A polygon along it, with `count` points on each curve."""
        once = np.vstack([segment.points(count)[:-1] for segment in self.segments])
        return np.vstack([rotated(once, 2 * math.pi * turn / self.repeats) for turn in range(self.repeats)])


@dataclass(frozen=True, eq=False)
class Net:
    """A clamped B-spline surface with `poles[i, j, axis]`."""

    poles: Array
    knots: tuple[Array, Array]


def line(start: ArrayLike, end: ArrayLike) -> Spline:
    """A straight segment."""
    return Spline(np.array([start, end], float), np.array([0.0, 0.0, 1.0, 1.0]))


def polygon(corners: ArrayLike) -> Loop:
    """Straight segments through the corners."""
    points = np.asarray(corners, float)
    return Loop(joined(line(start, end) for start, end in zip(points, np.roll(points, -1, axis=0), strict=True)))


def round_loop(radius: float) -> Loop:
    """A circle about the origin, in two halves."""
    return Loop([Arc((0, 0), radius, 0, math.pi)], repeats=2)


def keyed_bore(diameter: float, width: float, depth: float, direction: float = 0.0) -> Loop:
    """A bore with a keyway that reaches `depth` beyond it on its centre line. Without a width, it is plain."""
    radius = diameter / 2
    if not width:
        return round_loop(radius)
    side = math.asin(width / diameter)
    wall, floor = radius * math.cos(side), radius + depth
    corners = [(wall, -width / 2), (floor, -width / 2), (floor, width / 2), (wall, width / 2)]
    segments: list[Segment] = [line(*corners[index : index + 2]) for index in range(3)]
    return Loop([each.turned(direction) for each in [*segments, Arc((0, 0), radius, side, 2 * math.pi - side)]])


def joined(segments: Iterable[Segment], end: ArrayLike | None = None) -> list[Segment]:
    """The segments as an unbroken chain: without the shortest, and with a straight line across each real gap.

    The last is joined to `end`, or else to the first.
    """
    kept = [each for each in segments if np.linalg.norm(np.diff(each.points(5), axis=0), axis=1).sum() > LEAST_LENGTH]
    closing = kept[0].points(2)[0] if end is None else np.asarray(end, float)
    chain: list[Segment] = []
    for index, segment in enumerate(kept):
        reached = segment.points(2)[-1]
        following = kept[index + 1].points(2)[0] if index + 1 < len(kept) else closing
        if math.dist(reached, following) > 3 * LEAST_LENGTH:
            chain += [segment, line(reached, following)]
        elif isinstance(segment, Spline):
            chain.append(replace(segment, poles=np.vstack([segment.poles[:-1], following])))
        else:
            chain.append(segment)
            if index + 1 < len(kept) and isinstance(after := kept[index + 1], Spline):
                kept[index + 1] = replace(after, poles=np.vstack([reached, after.poles[1:]]))
    return chain


def smooth_loop(points: Array) -> Loop:
    """Splines along a dense polygon, from corner to corner. Its own chords must stray far less than a micrometre."""
    points = points[np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1) > 1e-7]
    steps = (np.roll(points, -1, axis=0) - points) @ (1, 1j)
    corners = np.flatnonzero(np.abs(np.angle(steps / np.roll(steps, 1))) > CORNER_TURN)
    if len(corners) < 2:
        corners = (corners[0] if len(corners) else 0) + np.array([0, len(points) // 2])
    splines = []
    for first, last in pairwise([*corners, corners[0] + len(points)]):
        run = points[np.arange(first, last + 1) % len(points)]
        lengths = np.r_[0, np.cumsum(np.linalg.norm(np.diff(run, axis=0), axis=1))]
        splines += _short_splines(partial(_along, lengths, run), 0, lengths[-1])
    return Loop(joined(splines))


def _short_splines(curve: Callable[[Array], Array], start: float, end: float) -> list[Spline]:
    whole = fitted_spline(curve, start, end, 4 * FIT_TOLERANCE)
    if len(whole.poles) <= MOST_POLES:
        return [whole]
    middle = start + (end - start) * whole.knots[len(whole.knots) // 2]
    return _short_splines(curve, start, middle) + _short_splines(curve, middle, end)


def _along(lengths: Array, run: Array, wanted: Array) -> Array:
    return np.column_stack([np.interp(wanted, lengths, axis) for axis in run.T])


def fitted_spline(curve: Callable[[Array], Any], start: float, end: float, tolerance: float = FIT_TOLERANCE) -> Spline:
    """The spline from curve(start) to curve(end), over the parameters 0 to 1. `curve` gives rows of coordinates."""
    from scipy.interpolate import make_interp_spline

    def exact(shares: Array) -> Array:
        return np.asarray(curve(start + (end - start) * shares), float)

    sites = np.linspace(0, 1, DEGREE + 1)
    for _ in range(MOST_ROUNDS):
        spline, probes = make_interp_spline(sites, exact(sites), DEGREE), _middles(sites)
        strays = np.linalg.norm(spline(probes) - exact(probes), axis=-1) > tolerance
        if not strays.any():
            return Spline(spline.c, spline.t)
        sites = _halved(sites, strays)
    raise ExportError("a curve of this part is too sharp for a spline")


def fitted_net(surface: Callable[[Array, Array], Any], tolerance: float = FIT_TOLERANCE) -> Net:
    """The spline surface over the unit square. `surface` takes a column and a row, and gives points [i, j, axis]."""
    from scipy.interpolate import BSpline, make_interp_spline

    across = along = np.linspace(0, 1, DEGREE + 1)
    for _ in range(MOST_ROUNDS):
        exact = np.asarray(surface(across[:, None], along[None, :]), float)
        rows, columns = make_interp_spline(across, exact, DEGREE), make_interp_spline(along, exact, DEGREE, axis=1)
        between_rows, between_columns = _middles(across), _middles(along)
        off_rows = np.linalg.norm(rows(between_rows) - surface(between_rows[:, None], along[None, :]), axis=-1)
        off_columns = np.linalg.norm(
            columns(between_columns) - surface(across[:, None], between_columns[None, :]), axis=-1
        )
        strays = off_rows.max(axis=1) > tolerance, off_columns.max(axis=0) > tolerance
        if not (strays[0].any() or strays[1].any()):
            both: BSpline = make_interp_spline(along, rows.c, DEGREE, axis=1)
            return Net(np.swapaxes(both.c, 0, 1), (rows.t, both.t))
        across, along = _halved(across, strays[0]), _halved(along, strays[1])
    raise ExportError("a surface of this part is too sharp for a spline")


def _middles(sites: Array) -> Array:
    return (sites[:-1] + sites[1:]) / 2


def _halved(sites: Array, strays: NDArray[np.bool_]) -> Array:
    """The sites with the middles of the straying spans. Long neighbours are halved too, or the spline would ring."""
    if len(sites) > MOST_SITES:
        raise ExportError("a face of this part needs too large a spline")
    while strays.any():
        sites = np.sort(np.r_[sites, _middles(sites)[strays]])
        spans = np.diff(sites)
        strays = spans > 2.5 * np.minimum(np.r_[spans[1:], np.inf], np.r_[np.inf, spans[:-1]])
    return sites
