"""A wall in plane strain under a hoop force and moment, by deformation theory (the laws of Dzhabrailov and others).

Depths run from the inner face to the outer. A positive change of curvature straightens the wall.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.machines.elliptical_shell.inputs import LARGEST_STRAIN, EllipticalShellInput

Array = NDArray[Any]
_LAYERS = 240


@dataclass(frozen=True, eq=False)
class Bent:
    """The hoop stress at `depths`, the change of curvature, and the share of the wall that has yielded."""

    depths: Array
    stress: Array
    curvature: float
    yielded: float


class Wall:
    """The curve of hoop stress on hoop strain, and the moment that each change of curvature takes."""

    def __init__(self, inputs: EllipticalShellInput) -> None:
        modulus, nu, start = inputs.youngs_modulus_mpa, inputs.poisson_ratio, inputs.yield_strain
        intensity = np.geomspace(start, LARGEST_STRAIN, 300)
        beyond = intensity - start
        flow = inputs.yield_mpa + inputs.hardening_mpa * beyond + inputs.hardening_bend_mpa * beyond**2
        shear, bulk = flow / intensity / 3, modulus / (3 * (1 - 2 * nu))
        ratio = (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear) if inputs.volume == "kept" else nu
        stress = flow / np.sqrt(1 - ratio + ratio**2)
        self._strains, self._stresses = np.r_[0, stress * (1 - ratio) / (2 * shear)], np.r_[0, stress]

        self.thickness = inputs.wall_mm
        self.yield_stress, self.modulus = float(stress[0]), modulus / (1 - nu**2)  # both for the hoop direction
        self._middles = self.thickness * ((np.arange(_LAYERS) + 0.5) / _LAYERS - 0.5)
        self.curvatures = 2 / self.thickness * np.r_[0, np.geomspace(self._strains[1], self._strains[-1], 120)]
        self.moments = self._resultants(0, self.curvatures[:, None])[1]

    def stress(self, strain: Any) -> Array:
        """The hoop stress at a hoop strain."""
        return np.asarray(np.sign(strain) * np.interp(np.abs(strain), self._strains, self._stresses))

    def _resultants(self, stretch: float, curvature: Any) -> tuple[Array, Array]:
        forces = self.stress(stretch - curvature * self._middles) * self.thickness / _LAYERS
        return forces.sum(axis=-1), -forces @ self._middles

    def bent(self, force: float, moment: float) -> Bent | None:
        """The section under a force and a moment per length; None if it cannot bear them within the largest strain."""
        depths = self.thickness * np.linspace(-0.5, 0.5, _LAYERS + 1)
        elastic = force / self.thickness - 12 * moment / self.thickness**3 * depths
        if np.abs(elastic).max() <= self.yield_stress:
            return Bent(depths, elastic, 12 * moment / self.thickness**3 / self.modulus, 0.0)
        from scipy.optimize import brentq

        def stretch(curvature: float) -> float:
            reach = 2 * self._strains[-1]
            return float(brentq(lambda e: self._resultants(e, curvature)[0] - force, -reach, reach))

        def excess(curvature: float) -> float:
            return float(self._resultants(stretch(curvature), curvature)[1] - moment)

        if abs(force) >= 0.99 * self._stresses[-1] * self.thickness or excess(self.curvatures[-1]) <= 0:
            return None
        curvature = brentq(excess, 0, self.curvatures[-1], xtol=1e-14)
        strain = stretch(curvature) - curvature * depths
        return Bent(depths, self.stress(strain), curvature, float(np.mean(np.abs(strain) > self._strains[1])))
