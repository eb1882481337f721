"""Fit the bushing's quick estimate to the simulation, and measure its error on other designs.

    python -m benchmarks.bushing_fit            measure the stored fit
    python -m benchmarks.bushing_fit --bounds   also rewrite the bounds on its error, resources/data/bushing_errors.toml
    python -m benchmarks.bushing_fit --write    first fit afresh, and rewrite resources/data/bushing_fit.toml too

Both sets of designs are random, from fixed seeds, over the article's range of bushings. The fit uses eight elements
through the wall, which is quicker; the error is measured against converged quality.
"""

import argparse
import math
from dataclasses import replace
from typing import Any

import numpy as np
import tomlkit
from scipy.optimize import minimize

from core.base.running.compiled import parallel_map
from core.bushing import article, estimate, estimate_errors
from core.bushing.estimate_errors import FORCES, SIZES
from core.bushing.pressing.record import SimulationError
from core.bushing.pressing.resolution import CONVERGED_COLUMNS, converged_columns, resolve
from core.bushing.pressing.simulation import press
from core.bushing.pressing.workpiece import mesh_tube
from core.bushing.process import Die, FlowCurve, Outcome, Tube
from resources import FOLDER

FITTED, TESTED = 340, 240
RIDGE = 0.05  # keeps the corrections tame in corners of the range that few designs reach
MARGIN = 1.2  # of a bound over the worst error tested, for the designs that were not
HEADING = "# Written by benchmarks/bushing_fit.py.\n"

Design = tuple[Tube, Die, FlowCurve]
Sample = tuple[Design, Outcome]


def designs(count: int, seed: int) -> list[Design]:
    """Bushings with a bore of 8 to 20 mm and a wall of 2 to 8 mm, and dies within the article's limits."""
    uniform, found = np.random.default_rng(seed).uniform, list[Design]()
    while len(found) < count:
        bore, wall = uniform(8, 20), uniform(2, 8)
        tube = Tube(bore + 2 * wall, bore, (bore + 2 * wall) * uniform(0.6, 1.4))
        step = tube.mean_diameter * math.exp(uniform(math.log(0.015), math.log(0.13)))
        angle = math.exp(uniform(*np.log(estimate.FITTED_ANGLES)))
        die = Die(tube.outer - step, angle, uniform(0.02, 0.15), uniform(1.5, 5), uniform(1, 4))
        curve = FlowCurve(uniform(85e3, 105e3), 0.34, uniform(85, 160), uniform(300, 950), uniform(0.5, 0.7))
        folds = wall / tube.outer < article.min_relative_wall(angle)
        if not folds and estimate.base_stress(tube, die, curve, 0.0) < estimate.MOST_STRESS * curve.yield_stress:
            found.append((tube, die, curve))
    return found


def varied(chosen: list[Design], seed: int) -> list[Design]:
    """The designs with other relief angles and Poisson's ratios, which the fit leaves out."""
    uniform = np.random.default_rng(seed).uniform
    return [
        (tube, replace(die, relief_angle=uniform(5, 30)), replace(curve, poisson_ratio=uniform(0.29, 0.38)))
        for tube, die, curve in chosen
    ]


def simulate(chosen: list[Design], converged: bool) -> list[tuple[Design, Outcome | None]]:
    """The outcome of each design; None where the simulation stopped."""

    def run(design: Design) -> tuple[Design, Outcome | None]:
        tube, die, curve = design
        mesh = resolve(tube, converged_columns(tube, die) if converged else CONVERGED_COLUMNS[0])
        try:
            return design, press(mesh_tube(tube, curve, mesh.rows, mesh.columns), die, mesh).outcome
        except SimulationError:
            return design, None

    return parallel_map(run, chosen)


def fit_to(samples: list[Sample]) -> estimate.Fit:
    groups = np.array([estimate.describe(*design) for design, _ in samples])
    low, high = groups.min(axis=0), groups.max(axis=0)
    rows = np.array([estimate.terms(row, low, high) for row in groups])
    wanted = [estimate.corrections(*design, outcome) for design, outcome in samples]
    steps = np.array([tube.outer - die.diameter for (tube, die, _), _ in samples])
    weighted = rows.T * steps / steps.mean()  # sizes are fitted as shares of the step, but judged in millimetres
    normal = weighted @ rows + RIDGE * np.diag(np.arange(rows.shape[1]) > 0)
    weights = {name: np.linalg.solve(normal, weighted @ [row[name] for row in wanted]).round(5) for name in wanted[0]}
    return estimate.Fit(low.round(5), high.round(5), weights)


def claimed(simulated: list[tuple[Design, Outcome | None]]) -> list[Sample]:
    """The tests for which the product would state an error."""
    inside = [(d, outcome) for d, outcome in simulated if estimate.estimate(*d).swelling <= estimate.MOST_SWELLING]
    samples = [(design, outcome) for design, outcome in inside if outcome]
    print(f"{len(inside)} of {len(simulated)} designs in range; the simulation stopped on {len(inside) - len(samples)}")
    return samples


def misses(samples: list[Sample], name: str) -> np.ndarray:
    """The estimate's errors: as shares of the estimated force, or else of the outside diameter."""
    guess = np.array([getattr(estimate.estimate(*design), name) for design, _ in samples])
    miss = np.abs(np.array([getattr(outcome, name) for _, outcome in samples]) - guess)
    if name in SIZES:
        return np.asarray(miss / [design[0].outer for design, _ in samples])
    return np.asarray(miss / guess if name in FORCES else miss)


def bound_weights(terms: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """The likeliest trend of the errors' standard deviation, raised until it covers every error with the margin."""

    def unlikelihood(weights: np.ndarray) -> float:
        return float(np.sum(terms @ weights + errors**2 * np.exp(-2 * terms @ weights) / 2))

    weights = minimize(unlikelihood, np.linalg.lstsq(terms, np.log(errors + errors.mean()))[0]).x
    weights[0] += math.log(MARGIN * np.max(errors / np.exp(terms @ weights)))
    return np.asarray(weights)


def write_bounds(samples: list[Sample]) -> None:
    """Store the tested range and the bounds."""
    fit = estimate.stored_fit()
    rows = np.array([estimate.terms(estimate.describe(*d), fit.low, fit.high) for d in designs(FITTED, seed=1)])
    inverse = np.linalg.inv(rows.T @ rows + RIDGE * np.eye(rows.shape[1])).round(5)
    groups = np.array([estimate_errors.all_groups(*design) for design, _ in samples])
    terms = np.array([estimate_errors.trend_terms(*design, inverse) for design, _ in samples])
    weights = {name: bound_weights(terms, misses(samples, name)) for name in (*FORCES, "swelling", *SIZES)}
    data = {
        "low": groups.min(axis=0).round(7).tolist(),
        "high": groups.max(axis=0).round(7).tolist(),
        "most_leverage": round(max(estimate_errors.leverage(*design, inverse) for design, _ in samples), 5),
        "inverse_normal": tomlkit.item(inverse.tolist()).multiline(True),
        "weights": {name: row.round(5).tolist() for name, row in weights.items()},
    }
    _write("bushing_errors", data)
    estimate_errors.stored_tests.cache_clear()


def write_fit(fit: estimate.Fit) -> None:
    """Store the corrections."""
    weights = {name: row.tolist() for name, row in fit.weights.items()}
    _write("bushing_fit", {"low": fit.low.tolist(), "high": fit.high.tolist(), "weights": weights})
    estimate.stored_fit.cache_clear()


def _write(name: str, data: dict[str, Any]) -> None:
    (FOLDER / "data" / f"{name}.toml").write_text(HEADING + tomlkit.dumps(data), encoding="utf-8")


def report(samples: list[Sample]) -> None:
    """Print the errors and the stored bounds, in percent of the force or of the outside diameter."""
    print("| Quantity | RMS error | 95 % within | Worst | Median bound | Beyond the bound |\n|---|---|---|---|---|---|")
    for name in (*FORCES, "swelling", *SIZES):
        errors = misses(samples, name)
        bounds = [estimate_errors.bounds(*d)[name] / (d[0].outer if name in SIZES else 1) for d, _ in samples]
        values = (np.sqrt(np.mean(errors**2)), np.percentile(errors, 95), errors.max(), np.median(bounds))
        print(f"| {name} | {' | '.join(f'{100 * value:.2f} %' for value in values)} | {np.sum(errors > bounds)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--write", action="store_true", help="fit afresh, and store the fit and its bounds")
    parser.add_argument("--bounds", action="store_true", help="store the bounds of the present fit")
    options = parser.parse_args()
    if options.write:
        simulated = simulate(designs(FITTED, seed=1), converged=False)
        # A margin over the range's edge, so that the estimate learns where upsetting begins.
        write_fit(fit_to([(d, o) for d, o in simulated if o and o.swelling <= 1.5 * estimate.MOST_SWELLING]))
    samples = claimed(simulate(varied(designs(TESTED, seed=2), seed=2), converged=True))
    if options.write or options.bounds:
        write_bounds(samples)
    report(samples)


if __name__ == "__main__":
    main()
