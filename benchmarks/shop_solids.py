"""Seeded hobs and their gears: each STEP solid is read back, checked, and weighed against its mesh."""

from collections.abc import Iterator

from benchmarks.measure import Row
from benchmarks.shop import random_hob, volume_errors
from core import InputError
from core.base.running.errors import ExportError
from core.hob import HobInput, HobModel

DESIGNS = 16
VOLUME_TOLERANCE = 0.005


def rows() -> Iterator[Row]:
    """The figures."""
    errors, refused, invalid = list[float](), 0, 0
    for seed in range(DESIGNS):
        try:
            errors += volume_errors(HobModel(HobInput(**random_hob(seed))).compute())
        except InputError:
            refused += 1
        except ExportError:
            invalid += 1
    counts = f"{DESIGNS} designs, {refused} refused; {len(errors)} solids valid, {invalid} not"
    yield Row("STEP solids of hobs and gears, m 0.5 to 25", counts, "all valid", not invalid)
    worst = max(errors)
    yield Row("Their volume against the STL's", f"within {100 * worst:.2f} %", "0.5 %", worst <= VOLUME_TOLERANCE)
