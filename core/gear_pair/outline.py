"""The generated tooth as a polyline that stays within a tolerance of the exact curve."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.gear_pair.generation import Cut, Involute
from core.gear_pair.involute import Real, boundary, roll_length
from core.gear_pair.rack import arc_angles, spaced

#: Drawn and exported outlines stay this close to the exact curve, in mm.
OUTLINE_TOLERANCE = 1e-3
#: Chords are probed at three points only, so they are held to this share of the tolerance.
PROBE_SHARE = 0.8
#: Chords are spaced, from this many trial ones, for this share of their limit, so that few need halving.
TRIAL_CHORDS, SPACING_SHARE = 32, 0.95
#: A chord is halved at most this often, which reaches the resolution of its parameter.
MOST_HALVINGS = 30

Points = NDArray[np.float64]
#: A stretch of flank: a function from its parameter to (R, ψ), and the parameter's two ends.
Piece = tuple[Callable[[Real], tuple[Real, Real]], float, float]


@dataclass(frozen=True)
class ToothForm:
    """The transverse section of a tooth centred on +y, with the gear's centre at the origin."""

    teeth: int
    half: Points  # the +x side, from the middle of the gap to the middle of the tip
    pointed: bool  # the flanks meet, or undercut parts the tooth, below the blank's diameter
    pieces: tuple[Piece, ...] = ()  # the exact curves of `half` between the root circle and the tip circle

    @property
    def radii(self) -> Points:
        return np.hypot(*self.half.T)

    @property
    def half_gaps(self) -> Points:
        return np.pi / self.teeth - np.arctan2(*self.half.T)

    def tooth(self) -> Points:
        """One pitch, anticlockwise from gap to gap."""
        return np.vstack([self.half, self.half[-2::-1] * (-1, 1)])

    def sector(self, first: int, last: int) -> Points:
        """Teeth `first` to `last`, counted anticlockwise from the one on +y."""
        tooth = self.tooth() @ (1, 1j)
        turns = np.exp(2j * np.pi * np.arange(first, last + 1) / self.teeth)
        points = np.append(np.outer(turns, tooth[:-1]), turns[-1] * tooth[-1])
        return np.column_stack([points.real, points.imag])

    def gear(self) -> Points:
        """The whole outline, anticlockwise; the first point is not repeated."""
        return self.sector(0, self.teeth - 1)[:-1]


def tooth_form(
    cut: Cut,
    tip_radius: float,
    ground: bool = True,
    tolerance: float = OUTLINE_TOLERANCE,
    *,
    chamfer: Involute | None = None,
    rounding: Piece | None = None,
) -> ToothForm:
    """The tooth that `cut` leaves on a blank of `tip_radius`, after grinding or before it.

    A `chamfer`, and above it the `rounding` that the cutter's root leaves, count where they cut deeper than the flank.
    """
    form_radius, flank = float(cut.form_radius if ground else cut.run_out(ground).radius), cut.flank(ground)
    pieces = [*_root_pieces(cut, tip_radius, ground), *tip_pieces(flank, form_radius, tip_radius, chamfer, rounding)]
    return form_from_pieces(int(cut.teeth), pieces, tip_radius, tolerance)


def ring_form(
    cut: Cut, tip_radius: float, tolerance: float = OUTLINE_TOLERANCE, *, chamfer: Involute | None = None
) -> ToothForm:
    """The tooth of a ring, whose radii are negative. The form's are positive, and its outline is the ring's hole."""
    flank, root = cut.flank(), float(cut.form_radius)
    tip = max(root, tip_radius)
    corner = tip
    if chamfer:
        corner = float(boundary(lambda radius: chamfer.half_gap(radius) >= flank.half_gap(radius), root, tip))

    def fillet(slope: Real) -> tuple[Real, Real]:
        radius, half_gap = cut.fillet(slope)
        return -radius, -half_gap

    def along(involute: Involute, start: float, end: float) -> list[Piece]:
        mirrored = Involute(-involute.base_radius, involute.base_half_gap)
        curve, first, last = _involute_piece(mirrored, -start, -end)
        pieces: list[Piece] = [(lambda length: (curve(length)[0], -curve(length)[1]), first, last)]
        if -end < mirrored.base_radius:  # no involute reaches inside its base circle, so the side goes on radially
            inside = min(-start, mirrored.base_radius)
            pieces.append((lambda radius: (radius, 0 * radius - involute.base_half_gap), inside, -end))
        return pieces

    pieces = [(fillet, np.pi / 2, float(cut.rack.pressure_angle)), *along(flank, root, corner)]
    pieces += along(chamfer, corner, tip) if chamfer else []
    return form_from_pieces(-int(cut.teeth), pieces, -tip_radius, tolerance, inward=True)


def form_from_pieces(
    teeth: int, pieces: Iterable[Piece], tip_radius: float, tolerance: float, *, inward: bool = False
) -> ToothForm:
    """The tooth whose side rises from the root circle along `pieces`, until it leaves the blank or comes to a point."""
    half_pitch, rising = np.pi / teeth, -1 if inward else 1

    def on_blank(radius: Real, half_gap: Real) -> Real:
        return (rising * (radius - tip_radius) <= 1e-14 * tip_radius) & (half_gap < half_pitch)

    runs: list[Points] = []
    used = []
    for curve, start, end in pieces:
        if not runs:
            root_radius, half_gap = curve(start)
            runs.append(_arc(float(root_radius), 0.0, float(half_gap), tolerance))
        steps, whole = _clip(curve, _steps(curve, start, end, tolerance), on_blank)
        runs.append(np.array(curve(steps)))
        used += [(curve, float(steps[0]), float(steps[-1]))] if steps.size else []
        if not whole:
            break
    radius, half_gap = np.hstack(runs)[:, -1]
    runs.append(_arc(radius, half_gap, half_pitch, tolerance))
    radii, half_gaps = np.hstack(runs)
    angles = half_pitch - half_gaps
    half = spaced((radii * [np.sin(angles), np.cos(angles)]).T, tolerance / 8)
    return ToothForm(teeth, half, bool(rising * (tip_radius - radius) > tolerance), tuple(used))


def tip_pieces(
    flank: Involute, low: float, tip_radius: float, chamfer: Involute | None = None, rounding: Piece | None = None
) -> list[Piece]:
    """The flank from the radius `low`, then the chamfer and the rounding. The first ends on the tip form circle."""
    high = max(low, tip_radius)

    def widest(radius: Real) -> Real:
        return np.maximum(flank.half_gap(radius), chamfer.half_gap(radius)) if chamfer else flank.half_gap(radius)

    last: list[Piece] = []
    if rounding:
        curve, start, end = rounding

        def spares(step: Real) -> Real:
            radius, half_gap = curve(step)
            return half_gap <= widest(radius) + 1e-13

        if not spares(end):
            start = float(boundary(spares, start, end))
            if (begins := float(curve(start)[0])) < high:
                high, last = max(low, begins), [(curve, start, end)]
    if not chamfer or chamfer.half_gap(high) <= flank.half_gap(high):
        return [_involute_piece(flank, low, high), *last]
    corner = float(boundary(lambda radius: chamfer.half_gap(radius) <= flank.half_gap(radius), low, high))
    return [_involute_piece(flank, low, corner), _involute_piece(chamfer, corner, high), *last]


def _root_pieces(cut: Cut, tip_radius: float, ground: bool) -> Iterator[Piece]:
    run_out = cut.run_out(ground)
    if run_out.on_ramp:
        slope = float(cut.fillet_crossing(cut.rack.ramp_angle, cut.ramp))
        yield cut.fillet, np.pi / 2, slope
        # A ramp that is all but parallel to the flank runs out far beyond the blank, where nothing is drawn.
        start = float(cut.fillet(slope)[0])
        yield _involute_piece(cut.ramp, start, min(float(run_out.radius), 2 * max(tip_radius, start)))
    else:
        yield cut.fillet, np.pi / 2, float(run_out.arc_slope)


def _involute_piece(flank: Involute, low: float, high: float) -> Piece:
    def curve(length: Real) -> tuple[Real, Real]:
        radius = np.hypot(flank.base_radius, length)
        return radius, flank.half_gap(radius)

    return curve, roll_length(low, flank.base_radius), roll_length(high, flank.base_radius)


def _arc(radius: float, start: float, end: float, tolerance: float) -> Points:
    angles = arc_angles(start, end, radius, PROBE_SHARE * tolerance)
    return np.array([np.full_like(angles, radius), angles])


def _steps(curve: Callable[[Real], Real], start: float, end: float, tolerance: float) -> Points:
    """Parameters whose chords follow the curve. A chord's sag grows as its length squared, which sets their spacing."""
    limit = PROBE_SHARE * tolerance
    trial = np.linspace(start, end, TRIAL_CHORDS + 1)
    needed = np.r_[0, np.cumsum(np.sqrt(_sags(curve, trial) / (SPACING_SHARE * limit)) + 1e-9)]
    steps = np.interp(np.linspace(0, needed[-1], int(needed[-1]) + 2), needed, trial)
    for _ in range(MOST_HALVINGS):
        strays = np.flatnonzero(_sags(curve, steps) > limit)
        if not strays.size:
            break
        steps = np.insert(steps, strays + 1, (steps[strays] + steps[strays + 1]) / 2)
    return steps


def _sags(curve: Callable[[Real], Real], steps: Points) -> Points:
    """How far the curve strays from each chord: the height of the parabola through the worst of three probes.

    The probes' own distances would not do: along a flat fillet the parameter runs so unevenly that all lie at one end.
    """
    radius, half_gap = curve(steps[:-1] + np.outer(np.linspace(0, 1, 5), np.diff(steps)))
    points = radius * np.exp(1j * half_gap)
    chord, offsets = points[-1] - points[0], points[1:-1] - points[0]
    along = np.clip((offsets * chord.conj()).real / (np.abs(chord) ** 2 + 1e-30), 0, 1)
    return (np.abs(offsets - along * chord) / np.maximum(4 * along * (1 - along), 0.01)).max(axis=0)


def _clip(curve: Callable[[Real], Real], steps: Points, keep: Callable[[Real, Real], Real]) -> tuple[Points, bool]:
    """The steps up to where `keep` first fails, and whether that is all of them."""
    kept = keep(*curve(steps))
    if kept.all():
        return steps, True
    count = int(np.argmin(kept))
    if count == 0:
        return steps[:0], False
    last = boundary(lambda step: keep(*curve(step)), steps[count - 1], steps[count])
    return np.append(steps[:count], last), False
