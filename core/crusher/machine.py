"""The crusher in modal, dimensionless form: the one model behind both forms of input.

Source: A. E. Shokhin, Problemy Mashinostroeniya i Nadezhnosti Mashin, 2020, no. 6, eq. (4).
Time is in units of 1/p2, p2 = sqrt(c/m), and length in units of m_e r/(2m).
"""

import math
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np

from core.crusher.effects import Effects

SEEDS = 2**20  # more than can be typed, so that no derived seed is another design's own


class Regime(StrEnum):
    """How the rotors run relative to each other."""

    ANTIPHASE = "antiphase"
    IN_PHASE = "in_phase"
    OTHER = "other"
    UNLOCKED = "unlocked"


class Machine(NamedTuple):
    """Coefficients of eq. (4). Every field but the last is a float, so that the kernels compile once.

    The three ratios compare the second rotor with the first. Without `effects` this is the one-line model.
    """

    n1: float
    n2: float
    n3: float
    mu1: float
    mu2: float
    beta1: float
    beta2: float
    beta3: float
    beta4: float
    damping: float
    motor_slope: float
    rotor_coupling: float
    speed: float
    gap: float
    gap_rate: float = 0.0
    kloss_factor: float = 0.0  # 1 / (slip speed at breakdown); 0 gives a straight torque line
    speed_ratio: float = 1.0
    torque_ratio: float = 1.0
    unbalance_ratio: float = 1.0
    push_only: float = 0.0
    effects: Effects | None = None

    def at(self, speed: float, gap: float) -> "Machine":
        """The same machine at another set speed and gap."""
        return self._replace(speed=float(speed), gap=float(gap))

    def reseeded(self, number: int) -> "Machine":
        """The same machine with another series of charges for each number; 0 keeps its own."""
        if not self.effects:
            return self
        return self._replace(effects=self.effects._replace(seed=self.effects.seed + number * SEEDS))

    @property
    def symmetric(self) -> bool:
        """Whether the two halves are alike, so that the phase difference has no drift at 0 and at 180 degrees."""
        alike = self.speed_ratio == self.torque_ratio == self.unbalance_ratio == 1.0
        return alike and (self.effects is None or self.effects.mirrored)

    @property
    def on_line(self) -> "Machine":
        """The one-line model of the same machine."""
        return self._replace(effects=None)

    @property
    def planar(self) -> bool:
        """Whether the frame lifts and rocks."""
        return self.effects is not None and self.effects.planar

    @property
    def scattered(self) -> bool:
        """Whether the charge changes from blow to blow, so that the motion need not repeat."""
        return self.effects is not None and self.effects.scattered

    @property
    def period(self) -> float:
        """Time of one revolution at the set speed."""
        return math.tau / self.speed

    @property
    def stroke_scale(self) -> float:
        """Size of the jaws' motion away from resonance: 2 ω² at low speed and 2 at high speed."""
        return 2 * self.speed**2 / (1 + self.speed**2)

    @property
    def inertia_share(self) -> float:
        """Largest share of a rotor's inertia that the jaws' recoil can cancel; must be below 1."""
        unbalance = max(1.0, self.unbalance_ratio)
        mobility = 2 * max(1.0, self.mu1 + self.mu2) + (self.effects.rocking_mobility if self.effects else 0.0)
        return self.rotor_coupling * unbalance**2 * mobility

    @property
    def longest_step(self) -> float:
        """Time step that resolves a revolution and keeps the stiff motor term stable.

        The Dormand-Prince pair is stable on the real axis up to 3.3.
        """
        motor = self.motor_slope * max(1.0, self.torque_ratio) / (1 - self.inertia_share)
        return min(3.2 / motor if motor else math.inf, 0.6 / max(self.speed, self.n3, 1.0))

    @property
    def steps_per_revolution(self) -> float:
        """Rough cost of a revolution, for limits on work."""
        rock = 2 * self.n2 + 4 * self.damping * self.beta2
        dampers = self.damping * (self.mu1 * self.beta1 + self.mu2 * self.beta3)
        return self.period * max(1 / self.longest_step, rock, dampers)

    @property
    def memory(self) -> float:
        """Time in which the opposed motion of the jaws and the rotors' speed forget a change."""
        return max(1 / self.damping, 1 / (self.motor_slope * min(1.0, self.torque_ratio)))

    @property
    def drift_rate(self) -> float:
        """Scale J* ω²/h of the slow drift of the phase difference, in radians per unit time."""
        return self.rotor_coupling * self.speed**2 / self.motor_slope

    @property
    def run_up_time(self) -> float:
        """Time scale of a start from rest: speed over the mean torque on the way up."""
        weakest = self.motor_slope * min(1.0, self.torque_ratio)
        return (1 + (self.kloss_factor * self.speed) ** 2 / 2) / weakest

    def torque(self, slip: Any) -> Any:
        """Torque of the first motor when it runs `slip`, a number or an array, below its set speed."""
        torque = self.motor_slope * slip / (1 + (self.kloss_factor * slip) ** 2)
        if self.effects and self.effects.pull_up:
            least = self.rotor_coupling * self.effects.pull_up
            return np.where(self.kloss_factor * slip > 1, np.maximum(torque, least), torque)
        return torque
