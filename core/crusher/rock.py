"""The rock's spring, damper and useful force, from the size, modulus, strength and restitution of its lumps.

A lump is an elastic sphere between two flat steel jaws (Hertz). It splits at the load that Hiramatsu and Oka's formula,
σ_t = 0.9 F/D², gives. All values are in SI units.
"""

import math
from dataclasses import dataclass

from core.crusher.inputs.further_data import Rock

STEEL_COMPLIANCE = (1 - 0.3**2) / 210e9  # (1 - ν²)/E of the jaws' plates
SPLITTING_FACTOR = 0.9


@dataclass(frozen=True)
class RockLaw:
    """The steps from a lump to the linear contact."""

    contact_modulus: float
    breaking_force: float  # of one lump
    closure: float  # of the jaws on a lump, at that force
    energy: float  # that a lump then holds
    stiffness: float  # of the charge
    damping_ratio: float
    damping: float
    useful_force: float


def restitution_of(ratio: float, push_only: bool) -> float:
    """Of a mass on a spring and damper. It leaves at zero compression, or with `push_only` at zero force."""
    angle = 2 * math.acos(ratio) if push_only else math.pi
    return math.exp(-ratio * angle / math.sqrt(1 - ratio**2))


def damping_ratio(restitution: float, push_only: bool) -> float:
    """The inverse of `restitution_of`, by bisection: the quick result does not wait for scipy."""
    low, high = 0.0, 1.0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if restitution_of(middle, push_only) > restitution else (low, middle)
    return low


def rock_law(rock: Rock, jaw_mass: float, push_only: bool) -> RockLaw:
    """The spring that holds the lumps' energy at their breaking force, and the damper that gives their restitution."""
    size = rock.lump_mm / 1e3
    modulus = 1 / ((1 - rock.poisson_ratio**2) / (1e9 * rock.modulus_gpa) + STEEL_COMPLIANCE)
    force = 1e6 * rock.tensile_strength_mpa * size**2 / SPLITTING_FACTOR
    closure = 2 * (3 * force / (4 * modulus * math.sqrt(size / 2))) ** (2 / 3)
    energy = 2 / 5 * force * closure
    stiffness, ratio = rock.lumps * force**2 / (2 * energy), damping_ratio(rock.restitution, push_only)
    damping = 2 * ratio * math.sqrt(stiffness * jaw_mass / 2)  # two jaws that meet act as half the mass of one
    return RockLaw(modulus, force, closure, energy, stiffness, ratio, damping, rock.lumps * force)
