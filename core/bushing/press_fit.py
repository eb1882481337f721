"""The finished bushing in its housing: Lamé's thick rings in plane stress, for a wall of one or two layers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from core.bushing.inputs.operations import Housing
from core.bushing.process import FlowCurve, Tube


@dataclass(frozen=True)
class PressFit:
    """Sizes in mm, on the diameter."""

    pressure: float  # MPa
    closure: float  # of the bore, while all is elastic
    most_closure: float  # if the wall yields, keeps its volume, and takes the whole interference
    force: float  # N, to press it in
    stress: float  # von Mises, MPa, in the layer that is nearest to yielding
    yield_stress: float  # of that layer
    housing_stress: float  # von Mises, MPa, at its bore


def press_fit(tube: Tube, layers: Sequence[tuple[float, FlowCurve]], housing: Housing) -> PressFit:
    """`layers` run from the bore outwards, each with its outside diameter.

    In a layer the radial stress is a - b / r² and the hoop stress a + b / r². A unit growth of the bore is carried out
    through them, with radial stress and displacement continuous, and then scaled to meet the housing.
    """
    radius, growth, radial, stresses = tube.bore / 2, 1.0, 0.0, []
    for diameter, metal in layers:
        hoop = metal.youngs_modulus * growth / radius + metal.poisson_ratio * radial
        stresses.append((math.sqrt(hoop**2 - hoop * radial + radial**2), metal.yield_stress))
        a, b, radius = (hoop + radial) / 2, (hoop - radial) / 2 * radius**2, diameter / 2
        radial, hoop = a - b / radius**2, a + b / radius**2
        growth = radius * (hoop - metal.poisson_ratio * radial) / metal.youngs_modulus
    square = (tube.outer / (housing.outer_diameter_mm or math.inf)) ** 2
    opening = radius * ((1 + square) / (1 - square) + housing.poisson_ratio) / housing.youngs_modulus_mpa
    shrink = housing.interference_mm / 2 / (growth + opening * radial)
    stress, yield_stress = max(stresses, key=lambda pair: pair[0] / pair[1])
    force = housing.friction * shrink * radial * math.pi * tube.outer * tube.length
    most = max(housing.interference_mm * tube.outer / tube.bore, 2 * shrink)
    housing_stress = shrink * radial * math.sqrt(3 + square**2) / (1 - square)
    return PressFit(shrink * radial, 2 * shrink, most, force, shrink * stress, yield_stress, housing_stress)
