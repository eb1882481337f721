"""The Gough-Stewart platform's Jacobian determinant at one orientation, as a cubic in its position."""

import functools
import itertools
from collections import Counter
from collections.abc import Sequence

from core.workspace.covering import Floats
from core.workspace.covering.margins import Vector
from core.workspace.covering.terms import Number, square

POWERS = tuple(powers for powers in itertools.product(range(4), repeat=3) if sum(powers) <= 3)
PER_MM = 2**36  # Joints lie on a lattice this fine, so that the determinant can be expanded in whole numbers.


def cubic_value(cubic: Sequence[float], point: Vector) -> Number:
    """The polynomial with these coefficients of POWERS."""
    x, y, z = ((1.0, a, square(a), square(a) * a) for a in point)
    return sum(c * x[i] * y[j] * z[k] for c, (i, j, k) in zip(cubic, POWERS, strict=True))


def determinant_cubic(bases: Floats, arms: Floats) -> list[float]:
    """det [leg_i, base_i × leg_i] as a polynomial in the platform's position, expanded exactly, then scaled."""
    rows = []
    for base, offset in zip((bases * PER_MM).tolist(), ((arms - bases) * PER_MM).tolist(), strict=True):
        b = [round(value) for value in base]
        leg = [[round(offset[n]), *(PER_MM * (n == m) for m in range(3))] for n in range(3)]  # constant, x, y, z
        moment = [[b[n - 2] * leg[n - 1][m] - b[n - 1] * leg[n - 2][m] for m in range(4)] for n in range(3)]
        rows.append(leg + moment)

    @functools.cache
    def minor(columns: tuple[int, ...]) -> Counter[tuple[int, ...]]:
        total: Counter[tuple[int, ...]] = Counter({} if columns else {(0, 0, 0): 1})
        for place, column in enumerate(columns):
            for (i, j, k), value in minor(columns[:place] + columns[place + 1 :]).items():
                raised = (i, j, k), (i + 1, j, k), (i, j + 1, k), (i, j, k + 1)
                for powers, factor in zip(raised, rows[-len(columns)][column], strict=True):
                    total[powers] += (-1) ** place * factor * value
        return total

    terms = minor(tuple(range(6)))
    scale = max(map(abs, terms.values())) or 1
    return [terms[powers] / scale for powers in POWERS]
