"""The Reynolds equation for a centrally loaded arc, by finite differences.

With P = p ψ² / (μ ω), H = 1 − χ cos(θ − φ), θ from the load line and ζ = 2 z / L:

    ∂/∂θ (H³ ∂P/∂θ) + (d/L)² ∂/∂ζ (H³ ∂P/∂ζ) = 6 dH/dθ,    P = 0 on the edges,    P ≥ 0 (Reynolds' condition)
"""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.linalg import solveh_banded
from scipy.optimize import brentq
from scipy.special import expit, logit

ECCENTRICITIES = (0.02, 0.99)  # that the table covers
GRID = (140, 14)  # cells round 120° of arc and along half the length; doubling both moves χ by less than 0.001
_WIDEST_ATTITUDE = 0.6 * math.pi  # a lightly loaded full bearing comes close to 90°
_TABLE_POINTS = 14


@dataclass(frozen=True, eq=False)
class Film:
    """The film in equilibrium. `pressure[θ, ζ]` covers half the length, from the middle to the edge."""

    eccentricity: float
    attitude: float
    load_number: float
    leakage: float
    angles: NDArray[Any]
    stations: NDArray[Any]
    pressure: NDArray[Any]


class _Arc:
    """The grid, and the last region without pressure, from which the next solution starts."""

    def __init__(self, length_ratio: float, arc: float, grid: tuple[int, int]) -> None:
        self.across = length_ratio**-2
        cells = round(grid[0] * max(1, 1.5 * arc / math.pi))
        self.angles = np.linspace(-arc / 2, arc / 2, cells + 1)
        self.stations = np.sin(np.linspace(0, np.pi / 2, grid[1] + 1))  # closer at the edge, where the pressure falls
        self.gaps = np.diff(self.stations)
        self.widths = (self.gaps + np.r_[0, self.gaps[:-1]]) / 2
        self.ruptured = np.zeros((cells - 1, grid[1]), bool)

    def pressure(self, chi: float, attitude: float) -> NDArray[Any]:
        """P at the inner nodes, by an active-set method: nodes leave the film while P < 0, and rejoin when fed."""
        step = self.angles[1] - self.angles[0]
        faces = 1 - chi * np.cos(self.angles[:-1] + step / 2 - attitude)
        round_arc = np.outer(faces**3 / step, self.widths)
        along = self.across * step * np.outer((1 - chi * np.cos(self.angles[1:-1] - attitude)) ** 3, 1 / self.gaps)
        diagonal = round_arc[:-1] + round_arc[1:] + along
        diagonal[:, 1:] += along[:, :-1]
        along[:, -1], round_arc = 0, round_arc[1:-1]  # links to the edges are in the diagonal alone
        wedge = -6 * np.outer(np.diff(faces), self.widths)
        count = diagonal.shape[1]
        unfed = (self.angles[1:-1] < attitude - np.pi)[:, None]  # a full bearing's film begins where it is thickest
        for _ in range(diagonal.size):
            full = ~self.ruptured
            bands = np.zeros((count + 1, diagonal.size))
            bands[0] = diagonal.ravel()
            bands[1, :-1] = -along.ravel()[:-1] * full.ravel()[:-1] * full.ravel()[1:]
            bands[count, :-count] = -(round_arc * full[:-1] * full[1:]).ravel()
            p = solveh_banded(bands, (wedge * full).ravel(), lower=True, check_finite=False).reshape(diagonal.shape)
            inflow = wedge.copy()
            inflow[1:] += round_arc * p[:-1]
            inflow[:-1] += round_arc * p[1:]
            inflow[:, 1:] += along[:, :-1] * p[:, :-1]
            inflow[:, :-1] += along[:, :-1] * p[:, 1:]
            before, self.ruptured = self.ruptured, (inflow < 0) | unfed
            if (before == self.ruptured).all():
                break
        return np.asarray(p)

    def force(self, p: NDArray[Any]) -> complex:
        """Φ along the load line, plus i times Φ across it: a quarter of ∬ P e^iθ dθ dζ."""
        return complex(np.exp(1j * self.angles[1:-1]) @ p @ self.widths * (self.angles[1] - self.angles[0]) / 2)

    def film(self, chi: float) -> Film:
        """The film whose attitude angle leaves no force across the load line."""
        widest = _WIDEST_ATTITUDE if self.angles[-1] > np.pi / 2 else np.pi / 2
        attitude = brentq(lambda phi: np.angle(self.force(self.pressure(chi, phi))), 0, widest, xtol=1e-5)
        p = self.pressure(chi, attitude)
        near, far = 1 - self.stations[-2], 1 - self.stations[-3]
        slope = (p[:, -1] * far / near - p[:, -2] * near / far) / (far - near)  # of the parabola through the edge
        cubes = (1 - chi * np.cos(self.angles[1:-1] - attitude)) ** 3
        leakage = self.across / 24 * np.trapezoid(np.pad(cubes * slope, 1), self.angles)
        return Film(
            chi, attitude, self.force(p).real, float(leakage), self.angles, self.stations, np.pad(p, ((1, 1), (0, 1)))
        )


def solve_film(length_ratio: float, arc_deg: float, eccentricity: float, grid: tuple[int, int] = GRID) -> Film:
    """The film at one eccentricity ratio."""
    return _Arc(length_ratio, math.radians(arc_deg), grid).film(eccentricity)


class ReynoldsLaw:
    """The film law of one arc, interpolated in a table of solutions. Beyond the table it holds its end values."""

    def __init__(self, length_ratio: float, arc_deg: float) -> None:
        arc, odds = (
            _Arc(length_ratio, math.radians(arc_deg), GRID),
            np.linspace(logit(ECCENTRICITIES[0]), logit(ECCENTRICITIES[1]), _TABLE_POINTS),
        )
        films = [arc.film(chi) for chi in expit(odds)]
        self.load_numbers = films[0].load_number, films[-1].load_number
        self._odds = CubicSpline(np.log([film.load_number for film in films]), odds)
        self._leakage = CubicSpline(odds, [film.leakage for film in films])

    def eccentricity(self, load_number: float) -> float:
        """The eccentricity ratio χ."""
        return float(expit(self._odds(np.log(np.clip(load_number, *self.load_numbers)))))

    def leakage(self, eccentricity: float) -> float:
        """The side leakage q1."""
        return float(self._leakage(logit(eccentricity)))


reynolds_law = functools.lru_cache(maxsize=16)(ReynoldsLaw)
