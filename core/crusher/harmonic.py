"""The article's method: one harmonic and a mean shift, with every amplitude branch.

Source: Shokhin (2020), harmonic linearisation of eq. (4). The unknown is the contact half-angle ψ.
The method takes the rotors as equal and their speed as constant.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.crusher.machine import Machine

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Band = tuple[float, float]

SWEEP_ANGLES = 96  # each side of the zero-gap angle; a fold's error falls with its square
POINT_ANGLES = 4000  # at one speed, enough to part two roots that agree to three digits
SWEEP_SPEEDS = 400
REFINEMENTS = 3  # each cuts the interval that holds an edge into SUBDIVISIONS parts
SUBDIVISIONS = 10
BISECTIONS = 32  # from one grid interval down to about 1e-11 rad


@dataclass(frozen=True)
class Roots:
    """All solutions at a list of points, ordered by point and then by amplitude."""

    point: NDArray[np.intp]
    amplitude: Floats
    half_angle: Floats
    branch_stable: Flags
    antiphase: Flags


@dataclass(frozen=True)
class Branch:
    """A piece of the response curve along which the verdict does not change."""

    speed: Floats
    amplitude: Floats
    stable: bool


@dataclass(frozen=True)
class Response:
    """Response curves and stability bands at one gap."""

    branches: tuple[Branch, ...]
    antiphase_bands: tuple[Band, ...]
    in_phase_bands: tuple[Band, ...]


def gap_ratio(machine: Machine, psi: Floats) -> Floats:
    """Δ/(2A) = cos ψ - (4 n2²/π)(sin ψ - ψ cos ψ); the second term is the mean shift."""
    return np.cos(psi) - 4 * machine.n2**2 / np.pi * (np.sin(psi) - psi * np.cos(psi))


def opposed_stiffness(machine: Machine, speed: Floats, psi: Floats) -> NDArray[np.complex128]:
    """L22 = 1 + 4 n2² f - ω² + iω (2λ + 8λ β2 f), with f = (ψ - sin ψ cos ψ)/π."""
    f = (psi - np.sin(2 * psi) / 2) / np.pi
    damping = 2 * machine.damping * (1 + 4 * machine.beta2 * f)
    return np.asarray(1 + 4 * machine.n2**2 * f - speed**2 + 1j * (speed * damping))


def synchronising_index(machine: Machine, speed: Floats, psi: Floats) -> Floats:
    """H of the article: antiphase holds where it is negative, in-phase where it is positive."""
    m, viscous = machine, 2j * machine.damping * speed
    l11 = m.n1**2 - speed**2 + viscous * m.mu1 * m.beta1
    l33 = m.n3**2 - speed**2 + viscous * m.mu2 * m.beta3
    l13, l31 = viscous * m.mu1 * m.beta4, viscous * m.mu2 * m.beta4
    together = (m.mu1 * (l33 - l31) + m.mu2 * (l11 - l13)) / (l11 * l33 - l13 * l31)
    return np.asarray(speed**2 * (together - 1 / opposed_stiffness(m, speed, psi)).real)


def zero_gap_angle(machine: Machine) -> float:
    """The half-angle at Δ = 0, where it does not depend on the amplitude."""
    low, high = 0.0, np.pi / 2
    for _ in range(3):
        psi = np.linspace(low, high, 200)
        ratio = gap_ratio(machine, psi)
        after = max(1, int(np.argmax(ratio <= 0) or len(psi) - 1))
        low, high = psi[after - 1], psi[after]
    return float(np.interp(0.0, -ratio, psi))


def _residual(machine: Machine, speed: Floats, gap: Floats, psi: Floats) -> Floats:
    """Zero where A = 2ω²/|L22| agrees with the gap; it falls through zero on a stable branch."""
    stiffness = np.abs(opposed_stiffness(machine, speed, psi))
    return 4 * speed**2 * gap_ratio(machine, psi) - gap * stiffness


def solve(machine: Machine, speeds: ArrayLike, gaps: ArrayLike, angles: int = POINT_ANGLES) -> Roots:
    """Every amplitude at each pair of speed and gap."""
    speed, gap = (np.ravel(part).astype(float) for part in np.broadcast_arrays(speeds, gaps))
    middle = zero_gap_angle(machine)
    spread = np.linspace(0, 1, angles)  # crowded at the zero-gap angle, near which the large amplitudes lie
    grid = np.r_[middle * (1 - spread[::-1] ** 2), middle * (np.pi / middle) ** spread[1:] ** 2.5]
    # The padding turns "never touches" into a root at 0 and "never parts" into a root at π.
    above = np.zeros((len(speed), len(grid) + 2), dtype=bool)
    above[:, 0] = True
    above[:, 1:-1] = _residual(machine, speed[:, None], gap[:, None], grid) > 0
    grid = np.r_[0.0, grid, np.pi]
    point, cell = np.nonzero(above[:, :-1] != above[:, 1:])
    falling, low, high = above[point, cell], grid[cell], grid[cell + 1]
    speed, gap = speed[point], gap[point]
    for _ in range(BISECTIONS):
        psi = (low + high) / 2
        left = (_residual(machine, speed, gap, psi) > 0) == falling
        low, high = np.where(left, psi, low), np.where(left, high, psi)
    amplitude = 2 * speed**2 / np.abs(opposed_stiffness(machine, speed, psi))
    antiphase = falling & (synchronising_index(machine, speed, psi) < 0)
    order = np.lexsort((amplitude, point))
    return Roots(point[order], amplitude[order], psi[order], falling[order], antiphase[order])


def in_phase_holds(machine: Machine, speeds: ArrayLike, gaps: ArrayLike) -> Flags:
    """H > 0 with the contact taken at vanishing amplitude."""
    psi = np.choose(np.sign(gaps).astype(int) + 1, [np.pi, zero_gap_angle(machine), 0.0])
    return synchronising_index(machine, np.asarray(speeds, dtype=float), psi) > 0


def phase_time_constants(machine: Machine, roots: Roots) -> Floats:
    """h/(J* ω² |H|) of each root at the set speed: the time in which an error of phase shrinks, or grows, e-fold."""
    index = synchronising_index(machine, np.array(machine.speed), roots.half_angle)
    return np.asarray(1 / (machine.drift_rate * np.maximum(np.abs(index), np.finfo(float).eps)))


def verdicts(machine: Machine, speeds: Floats, gaps: Floats) -> tuple[Flags, Flags]:
    """Where antiphase and in-phase rotation hold, with a row per gap and a column per speed."""
    speed, gap = np.meshgrid(speeds, gaps)
    roots = solve(machine, speed, gap, SWEEP_ANGLES)
    antiphase = np.bincount(roots.point, roots.antiphase, speed.size).reshape(speed.shape) > 0
    return antiphase, in_phase_holds(machine, speed, gap)


def runs(values: NDArray[np.generic]) -> list[tuple[int, int]]:
    """First and last index of each stretch of equal values."""
    starts = np.r_[0, np.flatnonzero(values[1:] != values[:-1]) + 1]
    return list(zip(starts.tolist(), np.r_[starts[1:] - 1, len(values) - 1].tolist(), strict=True))


def bands(speed: Floats, holds: Flags) -> tuple[Band, ...]:
    """The intervals of speed in which a condition holds, with edges midway between samples."""
    edges = np.r_[speed[0], (speed[1:] + speed[:-1]) / 2, speed[-1]]
    return tuple((float(edges[i]), float(edges[j + 1])) for i, j in runs(holds) if holds[i])


def _signature(machine: Machine, speed: Floats, roots: Roots) -> Floats:
    """A number per speed that changes whenever the count of roots or any verdict does."""
    rank = np.arange(len(roots.point)) - np.searchsorted(roots.point, roots.point)
    pattern = np.bincount(roots.point, (1 + roots.antiphase) * 4.0**rank, len(speed))
    return np.asarray(2 * pattern + in_phase_holds(machine, speed, machine.gap), dtype=float)


def _refined_speeds(machine: Machine, low: float, high: float) -> Floats:
    """A grid that is dense at the resonances, and beside every fold and band edge."""
    contact = np.array([0.0, zero_gap_angle(machine), np.pi])
    opposed = np.sqrt(opposed_stiffness(machine, np.zeros(1), contact).real)
    peaks = np.outer([machine.n1, machine.n3, *opposed], 1 + np.linspace(-0.4, 0.4, 40) ** 3)
    speed = np.union1d(np.linspace(low, high, SWEEP_SPEEDS), peaks[(peaks > low) & (peaks < high)])
    rows, found = speed[None, :], [speed]
    for _ in range(REFINEMENTS):
        roots = solve(machine, rows, machine.gap, SWEEP_ANGLES)
        signature = _signature(machine, rows.ravel(), roots).reshape(rows.shape)
        changes = signature[:, 1:] != signature[:, :-1]
        if not changes.any():
            break
        rows = np.linspace(rows[:, :-1][changes], rows[:, 1:][changes], SUBDIVISIONS + 1, axis=1)
        found.append(rows.ravel())
    return np.unique(np.concatenate(found))


def response(machine: Machine, low: float, high: float) -> Response:
    """Response curves and bands between two speeds, at the machine's gap."""
    speed = _refined_speeds(machine, low, high)
    roots = solve(machine, speed, machine.gap, SWEEP_ANGLES)
    count = np.bincount(roots.point)
    first = np.cumsum(count) - count
    branches = []
    for start, end in runs(_signature(machine, speed, roots)):
        own = first[start : end + 1, None] + np.arange(count[start])
        amplitude = roots.amplitude[own]
        for row, neighbour in ((0, max(start - 1, 0)), (-1, min(end + 1, len(speed) - 1))):
            if count[neighbour] < count[start]:  # a fold: the two nearest roots meet here
                pair = int(np.argmin(np.diff(np.log(amplitude[row]))))
                amplitude[row, pair : pair + 2] = amplitude[row, pair : pair + 2].mean()
        stable = roots.antiphase[own[0]].tolist()
        branches += [Branch(speed[start : end + 1], *branch) for branch in zip(amplitude.T, stable, strict=True)]
    return Response(
        tuple(branches),
        bands(speed, np.bincount(roots.point, roots.antiphase) > 0),
        bands(speed, in_phase_holds(machine, speed, machine.gap)),
    )
