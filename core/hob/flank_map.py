"""The flank that the real edges leave, as hob and gear turn and the hob feeds along the gear's axis.

Each edge, in each pass of the gap, sweeps a surface. The metal left at a point is the least that any of them leaves.
A sweep is traced along the helix of each column of the map. Passes whose cuts fall alike differ only by their feed.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from numpy.polynomial import Chebyshev

from core.base.running.job import Job
from core.gear_pair import Cut, Real
from core.hob.body import HobBody
from core.hob.gashes import Gashes
from core.hob.ridges import alike_after, ridge_bound
from core.hob.worm import cutting_heights, departure, flank_edge

COLUMNS, ROWS_PER_FEED = 240, 20
#: A finer feed than the one that leaves marks of this depth, in mm, is swept at that feed: more passes show no more.
LEAST_MARKS = 5e-5
_DEGREE = 8  # of the polynomials that stand for the edge, which they follow to rounding error
_NODES = np.cos(np.pi * (np.arange(9) + 0.5) / 9)  # at which a trace is solved; a polynomial goes through them
_SECANT_STEPS = 4
_COLUMNS_AT_ONCE = 8
_PEAKS, _ZOOM = 4, np.linspace(-1, 1, 9)


@dataclass(frozen=True, eq=False)
class FlankMap:
    """Metal left on the ideal hobbed flank, normal to it, as `left[side, row, column]`. All in mm."""

    rolls: Real  # the roll length of each column
    places: Real  # along the gear's axis, of each row
    left: Real
    lowest: Real  # by side
    highest: Real  # by side; a ridge between two cuts is sought between the cells too

    @property
    def deviation(self) -> float:
        """The band that holds the worse flank."""
        return float((self.highest - self.lowest).max())

    @property
    def lead_deviation(self) -> float:
        """The widest band along the tooth, with what the cells miss of the highest ridge."""
        return float((np.ptp(self.left, axis=1).max(axis=1) + self.highest - self.left.max(axis=(1, 2))).max())


def flank_map(body: HobBody, cut: Cut, form_radius: float, tip_radius: float, job: Job | None = None) -> FlankMap:
    """Both flanks of a gap, between two radii of the involute, over the feeds after which the starts repeat."""
    job = job or Job()
    body = replace(body, feed=body.feed * max(1, math.sqrt(LEAST_MARKS / body.feed_marks(cut.helix_angle))))
    first, last = np.sqrt(np.maximum(np.array([form_radius, tip_radius]) ** 2 - cut.base_radius**2, 0))
    rolls = np.linspace(first, last, COLUMNS)
    feeds = max(body.starts, 2)
    places = np.linspace(0, feeds * body.feed, feeds * ROWS_PER_FEED + 1)
    heights = cutting_heights(body, cut, form_radius, tip_radius)
    deepest = ridge_bound(body, cut, form_radius, form_radius, tip_radius)
    maps, peaks = [], []
    for side in (-1, 1):
        passes = _Passes(_Motion(body, cut, side, heights[0], heights[-1]), deepest)
        blocks = []
        for start in range(0, COLUMNS, _COLUMNS_AT_ONCE):
            job.check()
            blocks.append(passes.left(rolls[start : start + _COLUMNS_AT_ONCE], places[: passes.alike * ROWS_PER_FEED]))
        left = np.hstack(blocks)
        peaks.append(_highest(passes, rolls, places, left))
        maps.append(left[np.arange(len(places)) % len(left)])
    return FlankMap(rolls, places, np.array(maps), np.min(maps, axis=(1, 2)), np.array(peaks))


def _highest(passes: "_Passes", rolls: Real, places: Real, left: Real) -> float:
    """Look twice more closely round each of the highest cells."""
    found = float(left.max())
    for row, column in zip(*np.unravel_index(np.argsort(left, axis=None)[-_PEAKS:], left.shape), strict=True):
        roll, place, steps = rolls[column], places[row], np.array([rolls[1] - rolls[0], places[1]])
        for _ in range(3):
            near = np.clip(roll + steps[0] * _ZOOM, rolls[0], rolls[-1]), place + steps[1] * _ZOOM
            values = passes.left(*near)
            best = np.unravel_index(values.argmax(), values.shape)
            roll, place, steps, found = near[0][best[1]], near[1][best[0]], steps / 4, max(found, float(values.max()))
    return found


@dataclass(frozen=True)
class _Motion:
    """One side of the edges between two of the rack's heights. A left-hand hob is mirrored, with its gear."""

    body: HobBody
    cut: Cut
    side: int
    lowest: float
    highest: float

    @cached_property
    def helix(self) -> float:
        return float(self.cut.helix_angle * self.body.hand)

    @cached_property
    def gashes(self) -> Gashes:
        return Gashes(self.body)

    @property
    def bounds(self) -> tuple[float, float]:
        """The heights between which the flank's edge is continued."""
        return self.lowest - self.cut.rack.module / 2, self.cut.rack.addendum + self.cut.rack.module / 4

    @cached_property
    def _edge(self) -> list[Chebyshev]:
        """Radius, θ and z of the first tooth's edge, by the rack's height."""

        def exact(part: int, y: Real) -> Real:
            radius, w = flank_edge(self.body, y, self.side)
            return (radius, *self.gashes.cylindrical(self.side * w, self.gashes.face(radius)))[part]

        return [Chebyshev.interpolate(partial(exact, part), _DEGREE, self.bounds) for part in range(3)]

    def nearest_turn(self, y: Real) -> Real:
        """The turn at which a point of the edge touches the rack."""
        along = y * math.sin(self.body.lead_angle) / math.tan(self.cut.rack.pressure_angle)
        return -self.side * np.arctan2(along, self.body.pitch_diameter / 2 + y) - self._edge[1](y)

    def swept(self, y: Real, turn: Real, middle: Real, arrival: Real) -> tuple[Real, Real, Real]:
        """The radius, the place along the axis and the metal left, in the gear's own frame.

        The tooth's middle lies at `middle` along the hob, and faces the gear when the hob has turned by `arrival`.
        The point of its edge at the height `y` is taken a `turn` later.
        """
        body, cut, helix = self.body, self.cut, self.helix
        radius, angle, z = (part(y) for part in self._edge)
        angle, z, turned, swivel = angle + turn, z + middle, arrival + turn, body.lead_angle - helix
        fed = body.feed * turned * body.starts / (2 * math.pi * cut.teeth)
        along = radius * np.sin(angle)
        towards = cut.pitch_radius + cut.setting + body.pitch_diameter / 2 - radius * np.cos(angle)
        across = z * math.cos(swivel) - along * math.sin(swivel)
        place = fed + z * math.sin(swivel) + along * math.cos(swivel)
        # The gear follows the thread, and the differential turns it with the feed.
        rolled = turned * body.starts / cut.teeth + (fed - place) * math.tan(helix) / cut.pitch_radius
        half_gap = (np.arctan2(across, towards) + rolled + math.pi) % (2 * math.pi) - math.pi
        reach = np.hypot(towards, across)
        left = cut.normal_distance(cut.flank(ground=False).half_gap(reach) - self.side * half_gap)
        return reach, place, left

    def with_tip(self, left: Real, y: Real) -> Real:
        """Above the flank's end the edge is set back. What it cuts below the ideal flank there is the root's form."""
        return np.where(y > self.cut.rack.kink_y, np.maximum(left + np.interp(y, *self._set_back), 0), left)

    @cached_property
    def _set_back(self) -> tuple[Real, Real]:
        """Heights above the flank's end, and how far the protuberance and the tip radius lie behind the flank there."""
        rack = self.cut.rack
        x, y = rack.arc_point(np.linspace(rack.ramp_angle, math.pi / 2, 200))
        behind = (rack.flank_x(y) - x) * math.cos(rack.pressure_angle)
        return np.r_[rack.kink_y, y, rack.addendum + 1e-9], np.r_[0, behind, rack.module]


class _Passes:
    """Every tooth that meets the flank, in one round of the passes that differ."""

    def __init__(self, motion: _Motion, deepest: float) -> None:
        body, cut = motion.body, motion.cut
        module, angle, gashes = cut.rack.module, cut.rack.pressure_angle, motion.gashes
        self.motion, self.alike = motion, alike_after(body, cut)
        self.deepest = deepest
        spacing = body.screw * gashes.pitch * gashes.along_thread
        slant = self._reach(deepest) * abs(math.tan(motion.helix)) * math.sin(angle)
        self.margin = 1.5 * spacing * math.tan(angle) + 0.3 * module + slant * math.sin(angle)

        depth = max(abs(motion.lowest - cut.setting), abs(motion.highest - cut.setting)) + self.margin
        length = 2 * depth / math.sin(2 * angle) / math.cos(body.lead_angle) + body.axial_pitch / 2
        w, count = np.arange(self.alike)[:, None] * cut.teeth * body.axial_pitch, math.ceil(length / spacing) + 1
        gash = np.round(-w / body.screw / gashes.pitch) + np.arange(-count, count + 1)
        turn, z = gashes.cylindrical(w, gash * gashes.pitch)
        self.middle, self.arrival = z.ravel(), -turn.ravel()
        edge = motion.side * self.middle * math.cos(body.lead_angle) + math.pi * module / 4
        self.touching = (cut.setting + edge * math.tan(angle)) * math.cos(angle) ** 2  # the rack's height

    def left(self, rolls: Real, places: Real) -> Real:
        """[place, roll], for roll lengths that lie near each other.

        Short traces are the more exact, so they are lengthened only until they hold the highest ridge.
        """
        body, cut = self.motion.body, self.motion.cut
        proud = departure(body, self._heights(rolls))[(self.motion.side + 1) // 2]
        depth = 2 * body.feed_marks(cut.helix_angle)
        while True:
            left = self._least(rolls, places, self._reach(depth))
            if (left + proud).max() <= depth or depth > 2 * self.deepest:
                return left
            depth = min(1.05 * float((left + proud).max()), 3 * depth)

    def _reach(self, depth: float) -> float:
        """Further than this along the tooth from where it touches the rack, a sweep leaves more than a depth."""
        body = self.motion.body
        return 1.1 * math.sqrt(body.outside_diameter * depth / math.sin(body.hob.rack.pressure_angle))

    def _heights(self, rolls: Real) -> Real:
        cut, sine = self.motion.cut, math.sin(self.motion.cut.transverse_angle)
        return cut.setting + (cut.pitch_radius * sine - rolls) * sine

    def _least(self, rolls: Real, places: Real, reach: float) -> Real:
        place, y, left = self._traces(rolls, reach)
        centre, half = (place[..., :1] + place[..., -1:]) / 2, np.abs(place[..., :1] - place[..., -1:]) / 2
        powers = ((place - centre) / half)[..., None] ** np.arange(len(_NODES))
        terms = np.linalg.solve(powers, np.stack([y, left], axis=-1))
        period = self.alike * self.motion.body.feed
        offsets = (places - centre + period / 2) % period - period / 2
        found, rounds = np.full(offsets.shape[1:], np.inf), math.ceil(half.max() / period - 0.5)
        is_near_tip = y.max() > self.motion.cut.rack.kink_y
        for shift in period * np.arange(-rounds, rounds + 1):
            shares = (offsets + shift) / half
            values = _polynomial(terms[..., 1], shares)
            if is_near_tip:
                values = self.motion.with_tip(values, _polynomial(terms[..., 0], shares))
            found = np.minimum(found, np.where(np.abs(shares) <= 1, values, np.inf).min(axis=0))
        return found.T

    def _traces(self, rolls: Real, reach: float) -> tuple[Real, Real, Real]:
        """[tooth, roll, node]: the place along the axis, the edge's height and the metal left, on each circle."""
        motion, cut = self.motion, self.motion.cut
        heights, circles = self._heights(rolls)[:, None], np.hypot(cut.base_radius, rolls)[:, None]
        near = (self.touching > heights.min() - self.margin) & (self.touching < heights.max() + self.margin)
        middle, arrival = self.middle[near, None, None], self.arrival[near, None, None]
        turn = motion.nearest_turn(heights) + _NODES * reach / (motion.body.pitch_diameter / 2 + heights)
        y = heights + 0 * (middle + turn)
        radius, place, left = motion.swept(y, turn, middle, arrival)
        slope = np.full(y.shape, -1.0)
        for _ in range(_SECANT_STEPS):
            step = np.clip(y + (circles - radius) / slope, *motion.bounds) - y
            before, y = radius, y + step
            radius, place, left = motion.swept(y, turn, middle, arrival)
            slope = np.minimum(np.divide(radius - before, step, out=slope, where=np.abs(step) > 1e-9), -0.1)
        return place, y, left + np.abs(circles - radius)


def _polynomial(terms: Real, shares: Real) -> Real:
    """By Horner's rule, with the terms along the last axis."""
    found = np.zeros(shares.shape)
    for index in range(terms.shape[-1] - 1, -1, -1):
        found = found * shares + terms[..., index, None]
    return found
