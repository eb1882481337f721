"""How far out a simulated pass can be, and a pass with every result at the worse end of its error."""

from dataclasses import replace

from core.bushing.estimate_errors import FORCES, SIZES, Bounds
from core.bushing.passes import Stage

#: The least error of one pass at converged quality, about twice the most that a mesh half as fine again was seen
#: to change. The change on the coarser mesh is no bound alone: contact is noisy, and it can be small by chance.
LEAST_SIZE_ERROR = 0.002  # of the outside diameter
LEAST_ERRORS = {"peak_force": 0.10, "radial_force": 0.04, "die_pressure": 0.05, "swelling": 0.003}
#: The error over the change on the coarser mesh. It would be 1.3 for convergence of second order, and 3 for the first.
ERROR_PER_CHANGE = 2.0


def least_size_error(outer_diameter: float, passes: int) -> float:
    """In mm, after this many passes at converged quality."""
    return LEAST_SIZE_ERROR * outer_diameter * passes


def mesh_bounds(fine: Stage, coarse: Stage, number: int, coarseness: float) -> Bounds:
    """For the pass with this number. `coarseness` is the elements' size over that of converged quality, or 1."""
    assert fine.pressing is not None and coarse.pressing is not None
    changes = {name: getattr(coarse.outcome, name) - getattr(fine.outcome, name) for name in (*SIZES, "swelling")}
    changes |= {name: getattr(coarse.outcome, name) / getattr(fine.outcome, name) - 1 for name in FORCES}
    changes["die_pressure"] = coarse.pressing.peak_pressure / fine.pressing.peak_pressure - 1
    least = LEAST_ERRORS | dict.fromkeys(SIZES, least_size_error(fine.before.outer, number))
    return {name: max(ERROR_PER_CHANGE * abs(change), coarseness * least[name]) for name, change in changes.items()}


def at_worst(stage: Stage, bounds: Bounds) -> Stage:
    """More force, swelling and strain, a wider bore at its widest, and a smaller outside."""
    outcome, pressing = stage.outcome, stage.pressing
    worse = {name: getattr(outcome, name) * (1 + bounds[name]) for name in FORCES}
    worse |= {name: getattr(outcome, name) + bounds[name] for name in ("swelling", "bore_max")}
    worse |= {name: getattr(outcome, name) - bounds[name] for name in ("bore_mid", "outer_mid", "outer_min")}
    if pressing is not None:
        pressing = replace(pressing, die_pressure=pressing.die_pressure * (1, 1 + bounds["die_pressure"]))
    return replace(stage, outcome=replace(outcome, **worse), pressing=pressing)
