"""The units that take dimensionless results back to the user's."""

import math
from dataclasses import dataclass

from core.base.inputs.numbers import significant, with_unit
from core.crusher.inputs import Physical

RPM = math.tau / 60
GRAVITY = 9.80665  # m/s²


@dataclass(frozen=True)
class Unit:
    """How one kind of dimensionless value is shown. `suffix` ends the key of a figure."""

    factor: float = 1.0
    name: str = ""
    suffix: str = ""

    def text(self, value: float) -> str:
        """A dimensionless value in this unit, for a sentence."""
        return with_unit(significant(value * self.factor, 4), self.name)

    def axis(self, label: str) -> str:
        """An axis title."""
        return f"{label}, {self.name}" if self.name else f"{label} (dimensionless)"


@dataclass(frozen=True)
class Units:
    """The units of the results; all are 1 for dimensionless input."""

    speed: Unit = Unit()
    length: Unit = Unit()
    time: Unit = Unit()
    velocity: Unit = Unit()
    force: Unit = Unit()
    torque: Unit = Unit()
    power: Unit = Unit()
    moment: Unit = Unit()  # these two only for a frame that rocks
    tilt: Unit = Unit()


def natural_frequency(data: Physical) -> float:
    """p2, of a jaw on a frame at rest, in rad/s."""
    return math.sqrt(1000 * data.jaw_stiffness_n_mm / data.jaw_mass_kg)


def units_of(data: Physical) -> Units:
    """Time is 1/p2, length m_e r/(2m) and mass 2m."""
    p2, length = natural_frequency(data), data.unbalance_kg_m / (2 * data.jaw_mass_kg)
    force = 2 * data.jaw_mass_kg * length * p2**2
    return Units(
        speed=Unit(p2 / RPM, "rpm", "_rpm"),
        length=Unit(1000 * length, "mm", "_mm"),
        time=Unit(1 / p2, "s", "_s"),
        velocity=Unit(length * p2, "m/s", "_m_s"),
        force=Unit(force / 1000, "kN", "_kn"),
        torque=Unit(force * length, "N·m", "_n_m"),
        power=Unit(force * length * p2 / 1000, "kW", "_kw"),
    )
