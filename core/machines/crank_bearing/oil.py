"""An oil's properties between and beyond the temperatures at which they are given."""

from collections.abc import Sequence

import numpy as np

from core.machines.crank_bearing.inputs import OilPoint

_KELVIN = 273.15
_WALTHER_SHIFT = 0.7  # mm²/s
_MOST_WALTHER = 3.0  # ln ln of about 5e8 mm²/s: far beyond any oil that flows, and short of overflow


class Oil:
    """Viscosity in Pa·s and heat capacity per volume in J/(m³·K), at a temperature in °C."""

    def __init__(self, points: Sequence[OilPoint]) -> None:
        self.temperatures, self._viscosities, self._heats, self._densities = np.array(
            [(p.temperature_c, p.viscosity_mpa_s, p.specific_heat_j_kg_k, p.density_kg_m3) for p in points]
        ).T
        self._walther = np.log(np.log(1000 * self._viscosities / self._densities + _WALTHER_SHIFT))
        self._parabola = None
        if len(points) == 3:
            parabola = np.polynomial.Polynomial.fit(self.temperatures, np.log(self._viscosities), 2)
            self._parabola = parabola if (parabola.deriv()(self.temperatures) < 0).all() else None

    def viscosity(self, temperature: float) -> float:
        """Between three points, ln μ is the parabola through them. Elsewhere Walther's law through the nearest two:
        ln ln(ν + 0.7) is linear in ln T, with ν in mm²/s and T in kelvin."""
        known = self.temperatures
        if self._parabola is not None and known[0] <= temperature <= known[-1]:
            return float(np.exp(self._parabola(temperature))) / 1000
        upper = min(max(int(np.searchsorted(known, temperature)), 1), len(known) - 1)
        if self._viscosities[upper] == self._viscosities[upper - 1]:  # as it is for a single point
            return float(self._viscosities[upper]) / 1000
        low, high, here = np.log(np.array([known[upper - 1], known[upper], temperature]) + _KELVIN)
        walther = self._walther[upper - 1] + (self._walther[upper] - self._walther[upper - 1]) * (here - low) / (
            high - low
        )
        kinematic = np.exp(np.exp(min(walther, _MOST_WALTHER))) - _WALTHER_SHIFT
        return float(1e-6 * kinematic * self.density(temperature))

    def density(self, temperature: float) -> float:
        """In kg/m³: linear between the points and constant beyond them."""
        return float(np.interp(temperature, self.temperatures, self._densities))

    def heat_capacity(self, temperature: float) -> float:
        """c ρ, each linear between the points and constant beyond them."""
        return float(np.interp(temperature, self.temperatures, self._heats)) * self.density(temperature)
