"""The heat balance of the article in Vestnik Mashinostroeniya, 2021, no. 7. Units are SI, with temperatures in °C."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

import resources
from core.machines.crank_bearing.inputs import CrankBearingInput
from core.machines.crank_bearing.oil import Oil

FITS = np.array(resources.read_data("crank_bearing")["fits"])
HOTTEST_C = 300.0
MOST_ECCENTRICITY = 0.999  # a fit may pass 1, where the drag formula has no value


class FilmLaw(Protocol):
    """How a film of one L/d answers its load."""

    def eccentricity(self, load_number: float) -> float:
        """The eccentricity ratio χ."""

    @property
    def load_numbers(self) -> tuple[float, float]:
        """The range of Φ in which it holds."""

    def leakage(self, eccentricity: float) -> float:
        """The side leakage q1 from the loaded zone, in units of ψ L d² ω / 2."""


@dataclass(frozen=True)
class Fits:
    """The article's power laws. Between rows χ itself is interpolated, since the constants do not vary smoothly."""

    length_ratio: float

    def eccentricity(self, load_number: float) -> float:
        """χ = C − A Φ^−B, held between 0 and 1."""
        ratios, a, b, c = FITS.T[:4]
        return min(max(float(np.interp(self.length_ratio, ratios, c - a * load_number**-b)), 0.0), MOST_ECCENTRICITY)

    def leakage(self, eccentricity: float) -> float:
        """q1 = 0.3 (0.2 + χ)(1.05 − χ + 0.08 λ²) / (1.05 − χ + 0.43 λ²)."""
        rest, square = 1.05 - eccentricity, self.length_ratio**2
        return 0.3 * (0.2 + eccentricity) * (rest + 0.08 * square) / (rest + 0.43 * square)

    @property
    def load_numbers(self) -> tuple[float, float]:
        """The range of Φ in which every row that is used holds."""
        weights = np.array([np.interp(self.length_ratio, FITS[:, 0], row) for row in np.eye(len(FITS))])
        used = FITS[weights > 1e-9]
        return float(used[:, 4].max()), float(used[:, 5].min())


@dataclass(frozen=True)
class Running:
    """The bearing under its mean load, with the oil at one temperature."""

    temperature: float
    viscosity: float
    load_number: float
    eccentricity: float
    drag: float
    leakage: float
    feed_coefficient: float
    feed_flow: float
    flow: float
    friction_heat: float
    removed_heat: float


def hole_flow(share: float, eccentricity: float) -> float:
    """The flow from a round hole of this share of the length, at the widest gap, in units of c³ p / μ.

    The fit credited to Martin and Lee (1983). Their paper was not at hand, so it is tested by finite differences.
    """
    return float(0.675 * (share + 0.4) ** 1.75 * (1 + eccentricity) ** 3)


class Bearing:
    """One bearing and its oil."""

    def __init__(self, inputs: CrankBearingInput) -> None:
        self.inputs, self.oil = inputs, Oil(inputs.oil)
        self.diameter, self.length = inputs.diameter_mm / 1000, inputs.length_mm / 1000
        self.relative_clearance = inputs.clearance_um * 1e-6 / self.diameter
        self.speed = inputs.speed_rpm * math.pi / 30
        self.fits = Fits(inputs.length_mm / inputs.diameter_mm)

    def unit_load(self, load: float) -> float:
        """q = R / (L d)."""
        return load / (self.length * self.diameter)

    def pressure_unit(self, viscosity: float) -> float:
        """μ ω / ψ², the pressure of load number 1."""
        return viscosity * self.speed / self.relative_clearance**2

    def load_number(self, load: float, viscosity: float) -> float:
        """Φ = q ψ² / (μ ω)."""
        return self.unit_load(load) / self.pressure_unit(viscosity)

    def film_um(self, law: FilmLaw, load: float, viscosity: float) -> float:
        """h = Δ (1 − χ) / 2."""
        return self.inputs.clearance_um * (1 - law.eccentricity(self.load_number(load, viscosity))) / 2

    def taylor_number(self, running: Running) -> float:
        """Re √ψ, with Re = ρ ω r c / μ on the radial clearance c."""
        radius, psi = self.diameter / 2, self.relative_clearance
        return self.oil.density(running.temperature) * self.speed * radius**2 * psi**1.5 / running.viscosity

    def at(self, temperature: float, law: FilmLaw, *, by_hole: bool = False) -> Running:
        """Heat made and heat removed. The feed flow has (d/L)², where the article misprints (L/d)².

        That fit knows no size of the oil hole. `by_hole` holds it to what the hole lets through.
        """
        d, length, psi, omega = self.diameter, self.length, self.relative_clearance, self.speed
        mu = self.oil.viscosity(temperature)
        phi = self.load_number(self.inputs.load_n, mu)
        chi = law.eccentricity(phi)
        root = math.sqrt(1 - chi**2)
        drag = math.pi / root + 0.438 * chi * phi * root
        beta = 0.264 * chi**1.814 + 0.089
        if by_hole:
            beta = min(beta, hole_flow(self.inputs.feed_hole / self.inputs.length_mm, chi) * length / (4 * d))
        q1 = law.leakage(chi)
        q2 = beta * phi * (d / length) ** 2 * 1e6 * self.inputs.feed_pressure_mpa / self.unit_load(self.inputs.load_n)
        flow = 0.5 * psi * length * d**2 * omega * (q1 + q2)
        made = mu * omega**2 * d**2 * length * drag / (2 * psi)
        removed = self.oil.heat_capacity(temperature) * flow * (temperature - self.inputs.feed_temperature_c)
        return Running(temperature, mu, phi, chi, drag, q1, beta, q2, flow, made, removed)

    def balance(self, law: FilmLaw, *, by_hole: bool = False) -> Running | None:
        """The state in which the oil removes the heat of friction; None if there is none below `HOTTEST_C`."""
        from scipy.optimize import brentq

        def surplus(temperature: float) -> float:
            running = self.at(temperature, law, by_hole=by_hole)
            return running.friction_heat - running.removed_heat

        if surplus(HOTTEST_C) > 0:
            return None
        return self.at(brentq(surplus, self.inputs.feed_temperature_c, HOTTEST_C, xtol=1e-9), law, by_hole=by_hole)
