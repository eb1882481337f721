"""Stress in the wall as a linear function of pressure, temperature and inelastic strain (Shirvel and Kulak, corrected).

Radial equilibrium integrates twice in closed form:

    e_r + e_t = g + 2 C1,   g = (1 − 2ν)/(1 − ν) [n_r + ∫ (n_r − n_t) dr/r] + (1 + ν)/(1 − ν) th
    e_t = (1/r²) ∫ g r dr + C1 + C2/r²

The integrals are taken on Chebyshev points in ln r. Components are ordered radial, hoop, axial.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from core.machines.hot_pipe.inputs import HotPipeInput

POINTS = 32


@dataclass(frozen=True, eq=False)
class Wall:
    """`stress[component, point]` and `hoop_strain[point]` are rows to multiply by the loads (n_r, n_t, p, 1)."""

    radii: NDArray[Any]
    temperatures: NDArray[Any]
    stress: NDArray[Any]
    hoop_strain: NDArray[Any]


def wall_of(inputs: HotPipeInput, points: int = POINTS) -> Wall:
    """The linear operator of a pipe."""
    a, nu, span = inputs.inner_radius_mm, inputs.poisson_ratio, np.log(inputs.outer_radius_mm / inputs.inner_radius_mm)
    nodes = chebyshev.chebpts2(points)
    antiderivatives = chebyshev.chebint(np.linalg.inv(chebyshev.chebvander(nodes, points - 1)), lbnd=-1)
    integral = span / 2 * chebyshev.chebvander(nodes, points) @ antiderivatives  # from the bore, over ln r
    share = (nodes + 1) / 2
    square = np.exp(2 * span * share)[:, None]  # (r/a)²
    temperatures = inputs.bore_c + (inputs.outside_temperature_c - inputs.bore_c) * share

    # Every quantity is a row over (n_r, n_t, p, 1, C1, C2, e_z).
    unknowns = np.eye(2 * points + 5)
    n_r, n_t, (p, one, c1, c2, e_z) = unknowns[:points], unknowns[points:-5], unknowns[-5:]
    thermal = np.outer(inputs.expansion_per_k * (temperatures - inputs.stress_free_temperature_c), one)
    g = ((1 - 2 * nu) * (n_r + integral @ (n_r - n_t)) + (1 + nu) * thermal) / (1 - nu)
    e_t = (integral @ (square * g) + c2) / square + c1
    e_r = g + 2 * c1 - e_t
    common = nu / (1 - 2 * nu) * (e_r + e_t + e_z - 3 * thermal) - thermal
    stress = inputs.youngs_modulus_mpa / (1 + nu) * (np.stack([e_r - n_r, e_t - n_t, e_z + n_r + n_t]) + common)

    axial = integral[-1] @ (square * stress[2]) - p / 2 if inputs.ends == "closed" else e_z
    conditions = np.stack([stress[0, 0] + p, stress[0, -1], axial])
    solved = np.vstack([np.eye(2 * points + 2), -np.linalg.solve(conditions[:, -3:], conditions[:, :-3])])
    return Wall(a * np.sqrt(square[:, 0]), temperatures, stress @ solved, e_t @ solved)


def equivalent_stress(stress: NDArray[Any]) -> NDArray[Any]:
    """Von Mises: sqrt(1.5 Σ d²), over the first axis."""
    return np.sqrt(1.5 * ((stress - stress.mean(axis=0)) ** 2).sum(axis=0))


def equivalent_strain(strains: NDArray[Any]) -> NDArray[Any]:
    """sqrt(2/3 Σ n²) of the inelastic strains (n_r, n_t), stacked on the first axis; n_z keeps the volume."""
    radial, hoop = np.split(strains, 2)
    return np.sqrt(2 / 3 * (radial**2 + hoop**2 + (radial + hoop) ** 2))
