"""The plain description of one pressing: the part, the die, the metal, and the sizes that come out."""

import math
from dataclasses import dataclass, replace

import numpy as np


@dataclass(frozen=True)
class Tube:
    """A plain bushing; diameters and length in mm."""

    outer: float
    bore: float
    length: float

    @property
    def wall(self) -> float:
        return (self.outer - self.bore) / 2

    @property
    def mean_diameter(self) -> float:
        return (self.outer + self.bore) / 2

    @property
    def area(self) -> float:
        return math.pi * self.mean_diameter * self.wall

    @property
    def closing_die(self) -> float:
        """The die that closes the bore, if the wall thickens as a free edge does: S1 = S0 sqrt(K)."""
        return 2 * math.cbrt(self.wall**2 * self.mean_diameter)


@dataclass(frozen=True)
class Die:
    """Cone, corner radius, land and relief; lengths in mm, half-angles in degrees."""

    diameter: float
    half_angle: float
    friction: float
    land: float = 3.0
    corner: float = 2.0
    relief_angle: float = 15.0

    def run_to(self, diameter: float, half_angle: float) -> float:
        """Axial distance from the land to where a cone of this half-angle has opened to `diameter`."""
        angle, rise = math.radians(half_angle), max(diameter - self.diameter, 0.0) / 2
        if rise < self.corner * (1 - math.cos(angle)):
            return math.sqrt(rise * (2 * self.corner - rise))
        return self.corner * math.tan(angle / 2) + rise / math.tan(angle)

    def entry(self, diameter: float) -> float:
        """How far before the land a part of this diameter first touches the die."""
        return self.run_to(diameter, self.half_angle)


@dataclass(frozen=True)
class Mandrel:
    """A pilot that the punch carries through the last die, or else a plug that is pushed through afterwards."""

    diameter: float
    in_die: bool
    half_angle: float  # of the cone at its nose, and of a plug's behind its land
    land: float

    def profile(self, die: Die) -> Die:
        """A plug's working surface, with the friction and the corner radius of the die."""
        corner = min(die.corner, self.diameter / 4)
        return Die(self.diameter, self.half_angle, die.friction, self.land, corner, self.half_angle)


@dataclass(frozen=True)
class FlowCurve:
    """Elastic constants and true flow stress (MPa) against plastic strain.

    Ludwik's law, yield + hardening * strain ** exponent, unless `points` (strain, stress) are given: those
    are joined by straight lines, and the stress stays level beyond the last.
    """

    youngs_modulus: float
    poisson_ratio: float
    yield_stress: float
    hardening: float
    exponent: float
    points: tuple[tuple[float, float], ...] = ()
    fracture_strain: float = math.inf  # true strain at which a tensile specimen breaks

    def scaled(self, strength: float) -> "FlowCurve":
        """With every flow stress multiplied by `strength`."""
        points = tuple((strain, strength * stress) for strain, stress in self.points)
        return replace(
            self, yield_stress=strength * self.yield_stress, hardening=strength * self.hardening, points=points
        )

    @property
    def bulk_modulus(self) -> float:
        return self.youngs_modulus / (3 * (1 - 2 * self.poisson_ratio))

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poisson_ratio))

    def stress(self, strain: np.ndarray | float) -> np.ndarray:
        if self.points:
            strains, stresses = zip(*self.points, strict=True)
            return np.asarray(np.interp(strain, strains, stresses))
        return np.asarray(self.yield_stress + self.hardening * np.power(strain, self.exponent))

    def mean_stress(self, start: float, end: float) -> float:
        """Flow stress averaged between two strains."""
        return float(self.stress(start + (end - start) * (np.arange(16) + 0.5) / 16).mean())


@dataclass(frozen=True)
class Outcome:
    """What a pressing gives, estimated or simulated. Sizes in mm, forces in N."""

    peak_force: float
    radial_force: float  # the largest total that spreads the die
    swelling: float  # the largest growth of the outside before the die, as a share of the diameter
    bore_min: float
    bore_mid: float
    bore_max: float
    outer_min: float
    outer_mid: float
    length: float  # between the end faces, averaged over the wall
    damage: float = 0.0  # the most, if simulated; 1 where the metal is expected to crack
    bond_min: float = math.inf  # the least diameter of the bond between a lining and its steel back
    bond_max: float = 0.0
    outer_floor: float = math.inf  # the least diameter in a groove of the outside
    bore_floor: float = 0.0  # the greatest in a groove of the bore

    def wall_left(self, bore: float, outer: float) -> float:
        """The thinnest of the original wall, once it is machined to these diameters."""
        land = min(self.outer_min, outer)
        return min(min(land, self.outer_floor) - bore, land - self.bore_floor) / 2

    @property
    def mean_diameter(self) -> float:
        return (self.outer_mid + self.bore_mid) / 2

    @property
    def tube(self) -> Tube:
        """The plain bushing nearest to the pressed one."""
        return Tube(self.outer_mid, self.bore_mid, self.length)
