"""The bearing's state, and which film law speaks for it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from core.base.running.errors import InputError
from core.machines.crank_bearing.balance import HOTTEST_C, MOST_ECCENTRICITY, Bearing, FilmLaw, Running
from core.machines.crank_bearing.inputs import FITTED_ARC_DEG

if TYPE_CHECKING:
    from core.machines.crank_bearing.reynolds import Film, ReynoldsLaw


@dataclass(frozen=True)
class Solved:
    """The Reynolds solution: its film under the heavy load, and the balance with its own leakage."""

    law: "ReynoldsLaw"
    film: "Film"
    balance: Running | None


class Solution:
    """The fits set the heat balance at the arc that they describe; at any other, the Reynolds solution does.

    A film is in µm, and None where its law has no answer.
    """

    def __init__(self, bearing: Bearing, *, reynolds: bool) -> None:
        self.bearing, self.inputs = bearing, bearing.inputs
        self.heavy_load = self.inputs.heavy_load_n or self.inputs.load_n
        self.fitted = not reynolds or self.inputs.arc_deg == FITTED_ARC_DEG
        self.law: FilmLaw = bearing.fits
        self.solved: Solved | None = None
        if reynolds:
            from core.machines.crank_bearing.reynolds import reynolds_law, solve_film

            shape = bearing.fits.length_ratio, self.inputs.arc_deg
            law = reynolds_law(*shape)
            self.law = self.law if self.fitted else law
        running = bearing.balance(self.law)
        if running is None:
            advice = "lower it, or raise the clearance or the feed pressure"
            raise InputError("speed_rpm", f"makes more heat than the oil removes at {HOTTEST_C:g} °C: {advice}")
        self.running = running
        if reynolds:
            film = solve_film(*shape, law.eccentricity(self.load_number(self.heavy_load)))
            self.solved = Solved(law, film, bearing.balance(law))

    @property
    def laws(self) -> dict[str, FilmLaw]:
        """Those that describe this bearing, by name."""
        found: dict[str, FilmLaw] = {"Power-law fit": self.bearing.fits} if self.fitted else {}
        return found | ({f"Reynolds, {self.inputs.arc_deg:g}° arc": self.solved.law} if self.solved else {})

    def load_number(self, load: float) -> float:
        """Φ at the temperature of the balance."""
        return self.bearing.load_number(load, self.running.viscosity)

    def film(self, load: float) -> float | None:
        """By the law that sets the balance."""
        if not self.fitted:
            return self.solved_film(load, self.running)
        chi = self.bearing.fits.eccentricity(self.load_number(load))
        return self.inputs.clearance_um * (1 - chi) / 2 if 0 < chi < MOST_ECCENTRICITY else None

    def solved_film(self, load: float, running: Running | None) -> float | None:
        """By the Reynolds solution, at the temperature of `running`."""
        if not (self.solved and running):
            return None
        low, high = self.solved.law.load_numbers
        covered = low <= self.bearing.load_number(load, running.viscosity) <= high
        return self.bearing.film_um(self.solved.law, load, running.viscosity) if covered else None

    def least_film(self, load: float) -> float | None:
        """The thinner of the two."""
        films = (self.film(load), self.solved_film(load, self.running))
        return min((film for film in films if film is not None), default=None)
