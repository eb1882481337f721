"""How well the trials determine the strength and the friction."""

import numpy as np

from core.base.results.plots import Area, Curve, Plot
from core.bushing.calibration import COVERAGE, PRIOR, Fit


def _ellipse(centre: np.ndarray, axes: np.ndarray) -> np.ndarray:
    """As (friction, strength factor), cut off at no friction."""
    turn = np.linspace(0, 2 * np.pi, 121)
    logarithm, friction = (centre + np.column_stack([np.cos(turn), np.sin(turn)]) @ axes).T
    return np.column_stack([np.maximum(friction, 0), np.exp(logarithm)])


def fit_plot(fit: Fit) -> Plot:
    before = _ellipse(np.array([0, fit.expected_friction]), COVERAGE * np.diag(PRIOR))
    layers = (
        Curve.through(before, "Before the trials", "grey", "dashed"),
        Area([_ellipse(fit.best, fit.axes)], "After them"),
        Curve([fit.friction], [fit.strength], "Best fit", "red", "points"),
    )
    return Plot(layers, "Friction μ", "Strength factor")
