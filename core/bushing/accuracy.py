"""How far out a simulated pass can be, and a pass with every result at the worse end of its error."""

import math
from collections.abc import Sequence
from dataclasses import replace

from core.base.running.job import Job
from core.bushing.calibration import Fit
from core.bushing.estimate_errors import FORCES, SIZES, Bounds
from core.bushing.pressing.record import SimulationError
from core.bushing.simulator import Simulator
from core.bushing.stage import Stage

#: The least error of one pass at converged quality, about twice the most that a mesh half as fine again was seen
#: to change. The change on the coarser mesh is no bound alone: contact is noisy, and it can be small by chance.
LEAST_SIZE_ERROR = 0.002  # of the outside diameter
LEAST_ERRORS = {"peak_force": 0.10, "radial_force": 0.04, "die_pressure": 0.05, "swelling": 0.003}
LEAST_DAMAGE_ERROR = 0.2  # of the damage
LEAST_PLUG_ERROR = 0.2  # of its force, which rests on a small difference of diameters
#: The error over the change on the coarser mesh. It would be 1.3 for convergence of second order, and 3 for the first.
ERROR_PER_CHANGE = 2.0


def least_size_error(outer_diameter: float, passes: int) -> float:
    """In mm, after this many passes at converged quality."""
    return LEAST_SIZE_ERROR * outer_diameter * passes


def changes(stage: Stage, other: Stage) -> Bounds:
    """How far two simulations of one pass are apart. With a plug, a size is the further before or after it."""
    assert stage.pressing is not None and other.pressing is not None
    pairs = [(stage.outcome, other.outcome), (stage.last.outcome, other.last.outcome)]
    names = (*SIZES, "swelling", "damage", *(["bond_min"] if math.isfinite(stage.outcome.bond_min) else []))
    found = {name: max(abs(getattr(a, name) - getattr(b, name)) for a, b in pairs) for name in names}
    found |= {name: abs(getattr(other.outcome, name) / getattr(stage.outcome, name) - 1) for name in FORCES}
    found["die_pressure"] = abs(other.pressing.peak_pressure / stage.pressing.peak_pressure - 1)
    if stage.plug:
        found["plug_force"] = abs(other.last.outcome.peak_force / stage.plug.outcome.peak_force - 1)
    return found


def mesh_bounds(fine: Stage, coarse: Stage, number: int, coarseness: float) -> Bounds:
    """For the pass with this number. `coarseness` is the elements' size over that of converged quality, or 1."""
    least = LEAST_ERRORS | dict.fromkeys((*SIZES, "bond_min"), least_size_error(fine.before.outer, number))
    least |= {"damage": LEAST_DAMAGE_ERROR * fine.last.outcome.damage, "plug_force": LEAST_PLUG_ERROR}
    return {
        name: max(ERROR_PER_CHANGE * change, coarseness * least[name]) for name, change in changes(fine, coarse).items()
    }


def fit_bounds(fit: Fit, simulator: Simulator, stages: Sequence[Stage], job: Job) -> list[Bounds]:
    """What the doubt of a fit adds to each of the simulator's `stages`; empty if a pressing within that doubt stops.

    The passes are repeated at both ends of each axis of the fit's ellipse, and the two axes are independent.
    """
    from core.base.running.compiled import parallel_map

    def moves(end: tuple[float, float]) -> list[Bounds]:
        dies = [replace(stage.die, friction=end[1]) for stage in stages]
        return list(map(changes, stages, replace(simulator, strength=end[0]).whole(dies, job)))

    try:
        found = parallel_map(moves, [end for axis in fit.axes for end in fit.ends(axis)])
    except SimulationError:
        return []
    return [
        {name: math.hypot(max(a[name], b[name]), max(c[name], d[name])) for name in a}
        for a, b, c, d in zip(*found, strict=True)
    ]


def at_worst(stage: Stage, bounds: Bounds) -> Stage:
    """More force, swelling, damage and strain, a wider bore at its widest, and a smaller outside."""
    outcome, pressing = stage.outcome, stage.pressing
    worse = {name: getattr(outcome, name) * (1 + bounds[name]) for name in FORCES}
    worse |= {name: getattr(outcome, name) + bounds.get(name, 0) for name in ("swelling", "bore_max", "damage")}
    smaller = ("bore_mid", "outer_mid", "outer_min", "bond_min")
    worse |= {name: getattr(outcome, name) - bounds.get(name, 0) for name in smaller}
    worse |= {"outer_floor": outcome.outer_floor - bounds.get("outer_min", bounds["outer_mid"])}
    worse |= {
        "bond_max": outcome.bond_max + bounds.get("bond_min", 0),
        "bore_floor": outcome.bore_floor + bounds["bore_max"],
    }
    if pressing is not None:
        pressing = replace(pressing, die_pressure=pressing.die_pressure * (1, 1 + bounds["die_pressure"]))
    plug = at_worst(stage.plug, bounds | {"peak_force": bounds["plug_force"]}) if stage.plug else None
    return replace(stage, outcome=replace(outcome, **worse), pressing=pressing, plug=plug)
