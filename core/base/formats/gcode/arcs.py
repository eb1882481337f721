"""Arcs and helices as chords."""

import numpy as np

from core.base.formats.gcode.words import Array
from core.base.running.errors import InputError

CHORD_ERROR_MM = 0.005
MOST_POINTS = 5_000_000
_RADIUS_SLACK_MM, _RADIUS_SLACK = 0.05, 0.005  # what rounded coordinates leave between the radii at an arc's two ends
_AXES = np.array([(0, 1, 2), (2, 0, 1), (1, 2, 0)])  # of G17, G18 and G19: two in the plane, and its normal


class Arcs:
    """Arcs from `starts` to `ends`. Each has its centre as an offset from the start, or else a radius."""

    def __init__(self, starts: Array, ends: Array, planes: Array, lines: Array) -> None:
        self._axes, self._lines = _AXES[planes], lines
        self._starts, self._ends = (np.take_along_axis(points, self._axes, 1) for points in (starts, ends))

    def chords(self, offsets: Array, radii: Array, clockwise: Array, turns: Array) -> tuple[Array, Array]:
        """The number of chords in each arc, and the ends of all the chords."""
        start, end = (points[:, 0] + 1j * points[:, 1] for points in (self._starts, self._ends))
        in_plane = np.take_along_axis(offsets, self._axes, 1)
        sense = np.where(clockwise, -1, 1)
        centre = np.where(
            np.isnan(radii), start + in_plane[:, 0] + 1j * in_plane[:, 1], self._centre(start, end, radii, sense)
        )
        first, last = np.abs(start - centre), np.abs(end - centre)
        self._refuse(first == 0, "an arc needs its centre (I, J, K) or its radius (R)")
        self._refuse(
            np.abs(first - last) > _RADIUS_SLACK_MM + _RADIUS_SLACK * first, "the arc's end is not on its circle"
        )
        sweep = (sense * np.angle((end - centre) / (start - centre))) % (2 * np.pi)
        sweep = np.where(np.abs(end - start) < 1e-9, 2 * np.pi, sweep) + 2 * np.pi * (turns - 1)
        counts = np.ceil(np.maximum(sweep * np.sqrt(first / (8 * CHORD_ERROR_MM)), 1))
        if counts.sum() > MOST_POINTS:
            raise InputError("", f"the arcs need more than {MOST_POINTS} points; split the program")
        counts = counts.astype(int)
        arc = np.repeat(np.arange(len(counts)), counts)
        share = (np.arange(len(arc)) + 1 - (np.cumsum(counts) - counts)[arc]) / counts[arc]
        arm = (start - centre)[arc] * (1 + share * (last / first - 1)[arc]) * np.exp(1j * share * (sense * sweep)[arc])
        height = self._starts[arc, 2] + share * (self._ends - self._starts)[arc, 2]
        points = np.empty((len(arc), 3))
        flat = centre[arc] + arm
        np.put_along_axis(points, self._axes[arc], np.column_stack([flat.real, flat.imag, height]), 1)
        return counts, points

    def _centre(self, start: Array, end: Array, radii: Array, sense: Array) -> Array:
        """A negative radius asks for the longer arc."""
        half = np.abs(end - start) / 2
        too_short = half - np.abs(radii) > _RADIUS_SLACK_MM
        self._refuse(too_short | ((half == 0) & ~np.isnan(radii)), "no arc of that radius joins these points")
        with np.errstate(invalid="ignore", divide="ignore"):
            aside = np.sqrt(np.maximum(radii**2 - half**2, 0)) * sense * np.sign(radii)
            return np.asarray((start + end) / 2 + 1j * aside * (end - start) / (2 * half))

    def _refuse(self, wrong: Array, reason: str) -> None:
        if wrong.any():
            raise InputError("", f"line {self._lines[wrong.argmax()]}: {reason}")
