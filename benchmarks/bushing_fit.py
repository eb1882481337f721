"""Fit the bushing's quick estimate to the simulation, and measure its error on other designs.

    python -m benchmarks.bushing_fit            measure the stored fit
    python -m benchmarks.bushing_fit --write    fit afresh, measure, and rewrite resources/data/bushing_fit.toml

Both sets of designs are random, from fixed seeds, over the article's range of bushings. The fit uses eight elements
through the wall, which is quicker; the error is measured against converged quality.
"""

import argparse
import math
from dataclasses import replace

import numpy as np
import tomlkit

from core.base.running.compiled import parallel_map
from core.bushing import article, estimate
from core.bushing.pressing.record import SimulationError
from core.bushing.pressing.resolution import CONVERGED_COLUMNS, converged_columns, resolve
from core.bushing.pressing.simulation import press
from core.bushing.pressing.workpiece import mesh_tube
from core.bushing.process import Die, FlowCurve, Outcome, Tube
from resources import FOLDER

FITTED, TESTED = 340, 80
RIDGE = 0.05  # keeps the corrections tame in corners of the range that few designs reach
FORCES = ("peak_force", "radial_force")
SHARE = "p95_share"
SIZES = ("bore_min", "bore_mid", "bore_max", "outer_min", "outer_mid", "length")
HEADING = "# Written by benchmarks/bushing_fit.py. Errors are in mm, and for forces in percent.\n"
HEADING += "# p95_share is of the outside diameter.\n"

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
    return estimate.Fit(low.round(5), high.round(5), weights, {}, 0)


def measure(fit: estimate.Fit, simulated: list[tuple[Design, Outcome | None]]) -> estimate.Fit:
    """The fit with its errors over every design for which the product would state them."""
    guessed = [(estimate.estimate(*design, fit=fit), outcome, design[0]) for design, outcome in simulated]
    claimed = [each for each in guessed if each[0].swelling <= estimate.MOST_SWELLING]
    pairs = [(guess, outcome) for guess, outcome, _ in claimed if outcome]
    outside = np.array([tube.outer for _, outcome, tube in claimed if outcome])
    print(f"{len(claimed)} of {len(simulated)} designs in range; the simulation stopped on {len(claimed) - len(pairs)}")
    errors = {}
    for name in FORCES + SIZES:
        guess, truth = np.array([[getattr(outcome, name) for outcome in pair] for pair in pairs]).T
        miss = np.abs(100 * (guess / truth - 1) if name in FORCES else guess - truth)
        spread = {"rms": np.sqrt(np.mean(miss**2)), "p95": np.percentile(miss, 95), "worst": miss.max()}
        errors[name] = {key: round(float(value), 3) for key, value in spread.items()}
        if name in SIZES:
            errors[name][SHARE] = round(float(np.percentile(miss / outside, 95)), 5)
    return replace(fit, errors=errors, tested_designs=len(pairs))


def write(fit: estimate.Fit) -> None:
    data = {"tested_designs": fit.tested_designs, "low": fit.low.tolist(), "high": fit.high.tolist()}
    tables = {"errors": fit.errors, "weights": {name: row.tolist() for name, row in fit.weights.items()}}
    (FOLDER / "data" / "bushing_fit.toml").write_text(HEADING + tomlkit.dumps(data | tables), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--write", action="store_true", help="fit afresh and store the result")
    refit = parser.parse_args().write
    if refit:
        simulated = simulate(designs(FITTED, seed=1), converged=False)
        # A margin over the range's edge, so that the estimate learns where upsetting begins.
        fit = fit_to([(d, o) for d, o in simulated if o and o.swelling <= 1.5 * estimate.MOST_SWELLING])
    else:
        fit = estimate.stored_fit()
    fit = measure(fit, simulate(designs(TESTED, seed=2), converged=True))
    print("| Quantity | RMS error | 95 % within | Worst | 95 % within, of D |\n|---|---|---|---|---|")
    for name, spread in fit.errors.items():
        values = [spread[key] for key in ("rms", "p95", "worst")]
        cells = [f"{value:.1f} %" if name in FORCES else f"{value:.3f} mm" for value in values]
        print(f"| {name} | {' | '.join(cells)} | {f'{spread[SHARE]:.2%}' if SHARE in spread else ''} |")
    if refit:
        write(fit)


if __name__ == "__main__":
    main()
