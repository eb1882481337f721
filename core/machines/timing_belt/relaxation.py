"""Relaxation as a sum of decaying terms (Skoibeda, Bondarenko and Vasilenok), its fit, and the tension to fit at."""

import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.base.running.errors import InputError
from core.machines.timing_belt.inputs import TimingBeltInput

PUBLISHED_N_PER_MM = np.array([19.5, 4.3, 0.2]) / 2  # in one span
PUBLISHED_TIMES_H = np.array([3.3e8, 1.06e6, 2e4]) / 3600
PUBLISHED_TEST_H = 2000.0
_MOST_TERMS = 3
_WORTH_A_TERM = 0.7  # a further term must cut the scatter to this share
_EXACT = 1e-7  # of the first reading: a scatter that no further term need improve


@dataclass(frozen=True, eq=False)
class Law:
    """Tension = Σ amplitude exp(−t / time). `scatter` is the readings' standard deviation about it, in N."""

    amplitudes: NDArray[Any]
    times: NDArray[Any]
    known_h: float
    scatter: float = 0.0

    @property
    def start(self) -> float:
        """The tension at which the law was measured."""
        return float(self.amplitudes.sum())

    @property
    def doubt(self) -> float:
        """Twice the scatter, as a share of the start."""
        return 2 * self.scatter / self.start

    def retained(self, time: ArrayLike) -> Any:
        """The share of the fitting tension that is left."""
        return np.exp(-np.divide.outer(time, self.times)) @ self.amplitudes / self.start

    def time_to(self, share: float, horizon: float) -> float | None:
        """When that share is left; None if it is after the horizon."""
        from scipy.optimize import brentq

        if share >= self.retained(0.0):
            return 0.0
        if self.retained(horizon) > share:
            return None
        return float(brentq(lambda time: self.retained(time) - share, 0, horizon))


def _fit(time: NDArray[Any], tension: NDArray[Any], terms: int) -> Law:
    """Least squares in the logarithms of the time constants, with the amplitudes solved and never negative."""
    from scipy.optimize import least_squares, nnls

    def solved(logs: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
        columns = np.exp(-np.outer(time, np.exp(np.negative(logs))))
        amplitudes = nnls(columns, tension / tension[0], maxiter=100)[0]
        return amplitudes, columns @ amplitudes - tension / tension[0]

    low, high = math.log(time[1] / 10), math.log(time[-1] * 1e4)
    starts = itertools.combinations(np.linspace(low + 1, high - 1, 11), terms)
    best = min(starts, key=lambda logs: float(np.sum(solved(logs)[1] ** 2)))
    logs = least_squares(lambda logs: solved(logs)[1], best, bounds=(low, high), gtol=1e-14, max_nfev=40).x
    logs = np.sort(logs)[::-1]
    amplitudes, errors = (tension[0] * each for each in solved(logs))
    scatter = math.sqrt(errors @ errors / (len(time) - 2 * terms))
    return Law(amplitudes[amplitudes > 0], np.exp(logs)[amplitudes > 0], float(time[-1]), scatter)


def law_of(inputs: TimingBeltInput) -> Law:
    """The published law, or as few terms as the readings support."""
    if inputs.source == "published":
        return Law(PUBLISHED_N_PER_MM * inputs.width_mm, PUBLISHED_TIMES_H, PUBLISHED_TEST_H)
    time, tension = np.array(inputs.reading_times_h), np.array([reading.tension_n for reading in inputs.readings])
    best = _fit(time, tension, 1)
    for terms in range(2, min(_MOST_TERMS, (len(time) - 1) // 2) + 1):
        if (
            best.scatter > _EXACT * tension[0]
            and (law := _fit(time, tension, terms)).scatter < _WORTH_A_TERM * best.scatter
        ):
            best = law
    return best


@dataclass(frozen=True)
class Plan:
    """Tensions in N. A time is None if it lies beyond both the service time and the measurements."""

    fitting: float
    centring_factor: float
    after_run_in: float
    at_end: float
    retension_h: float | None
    earliest_h: float | None


def plan_of(inputs: TimingBeltInput, law: Law) -> Plan:
    """Centre the service in the band; if it does not fit, start at the band's top, which lasts longest."""
    low, high = (inputs.wanted_tension_n * each / 100 for each in inputs.band_percent)
    first, last = float(law.retained(inputs.run_in_h)), float(law.retained(inputs.service_h))
    if first < 0.05:
        raise InputError(
            "run_in_h", f"must be below {law.time_to(0.05, inputs.run_in_h):.4g} h, when 5 % of the tension is left"
        )
    centred = (low + high) / (first + last)
    fitting = inputs.fitting_tension_n or min(centred, high / first)
    horizon = max(inputs.service_h, law.known_h)
    times = [law.time_to(low / fitting + doubt, horizon) for doubt in (0.0, law.doubt)]
    if inputs.source == "published":
        return Plan(fitting, centred / inputs.wanted_tension_n, fitting * first, fitting * last, *times)
    # A reading overrules the curve, which cannot follow a loss that quickens.
    read_at, read = np.array(inputs.reading_times_h), np.array([each.tension_n for each in inputs.readings])
    read *= fitting / read[0]
    at_end = min(fitting * last, read[read_at <= inputs.service_h].min())
    if (below := int(np.argmax(read < low))) > 0:
        seen = float(np.interp(low, read[[below, below - 1]], read_at[[below, below - 1]]))
        times = [seen if time is None else min(time, seen) for time in times]
    return Plan(fitting, centred / inputs.wanted_tension_n, fitting * first, float(at_end), *times)
