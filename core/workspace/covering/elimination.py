"""From a tape's rows over a box and a cell to planes in the box alone, by eliminating the free coordinates.

For *every* value, each row is taken at its worst corner of the cell. For *some* value, each is possible up to its best
corner, and all are sure at one witness. Two *equations* are solved for the two free coordinates. Where that solution,
with its error, stays within the cell, a true one exists there by Brouwer's theorem.
"""

from core.workspace.covering import Floats
from core.workspace.covering.affine import CENTRE, ERROR
from core.workspace.covering.compiling import helper
from core.workspace.covering.half_spaces import POSSIBLE, SURE
from core.workspace.covering.interval import UNDERFLOW
from core.workspace.covering.terms import FREE, Tape

EXCLUDED = -1
DOUBT, PLANE = 5, 9  # A plane goes on with the error that a smaller cell would lessen, and its three free slopes.
SOLVED = -2  # The last two rows of the planes hold the solution of the equations.


@helper
def size_of(rows: Floats, n: int) -> float:
    """How far a form or a plane varies over the box."""
    return abs(rows[n, 0]) + abs(rows[n, 1]) + abs(rows[n, 2])


@helper
def _solve(tape: Tape, forms: Floats, core: Floats, planes: Floats) -> int:
    """Add the planes between which the solution lies in the cell, and return their number.

    The forms are for a cell that overlaps its neighbours. A solution is possible only in its own part, the `core`.
    """
    first, second, count = tape.rows[0, 0], tape.rows[1, 0], 0
    determinant = forms[first, FREE] * forms[second, FREE + 1] - forms[first, FREE + 1] * forms[second, FREE]
    scale = abs(determinant)
    for i in range(2):
        row = tape.rows[i, 0]
        value, reach = forms[row, CENTRE], size_of(forms, row) + forms[row, ERROR]
        for j in range(2):
            value += forms[row, FREE + j] * (core[j, 0] + core[j, 1]) / 2
            reach += abs(forms[row, FREE + j]) * (core[j, 1] - core[j, 0]) / 2
        if abs(value) > reach:
            return EXCLUDED
        sign = 1.0 if (determinant < 0) == (i == 0) else -1.0
        a, b = sign * forms[second, FREE + 1 - i], -sign * forms[first, FREE + 1 - i]
        centre = a * forms[first, CENTRE] + b * forms[second, CENTRE]
        error = abs(a) * forms[first, ERROR] + abs(b) * forms[second, ERROR] + UNDERFLOW
        for axis in range(3):
            slope = a * forms[first, axis] + b * forms[second, axis]
            planes[count, axis], planes[count + 1, axis], planes[SOLVED + i, axis] = slope, -slope, slope / scale
        planes[SOLVED + i, SURE], planes[SOLVED + i, DOUBT] = centre / scale, error / scale
        planes[count, SURE], planes[count, POSSIBLE] = scale + centre - error, centre - scale * core[i, 0] + error
        planes[count + 1, SURE] = scale - centre - error
        planes[count + 1, POSSIBLE] = scale * core[i, 1] - centre + error
        planes[count, DOUBT] = planes[count + 1, DOUBT] = error
        if min(planes[count, POSSIBLE], planes[count + 1, POSSIBLE]) + size_of(planes, count) < 0:
            return EXCLUDED
        count += 2
    return count


@helper
def _take_witness(planes: Floats, count: int) -> None:
    """Move the witness from the cell's middle to the corner that the tightest row likes, if that is better."""
    tightest, in_middle, in_corner = 0, 1e300, 1e300
    for n in range(count):
        if planes[n, SURE] < in_middle:
            tightest, in_middle = n, planes[n, SURE]
    for trial in range(2):
        for n in range(count if trial == 0 or in_corner > in_middle else 0):
            value = planes[n, SURE]
            for i in range(DOUBT + 1, PLANE):
                value += planes[n, i] if planes[tightest, i] > 0 else -planes[n, i]
            if trial:
                planes[n, SURE] = value
            else:
                in_corner = min(in_corner, value)


@helper
def planes_of(tape: Tape, pending: int, forms: Floats, core: Floats, planes: Floats) -> tuple[int, int]:
    """Fill `planes`. Returns their number, or EXCLUDED, and the rows that are still in doubt."""
    count = _solve(tape, forms, core, planes) if tape.equations else 0
    if count == EXCLUDED:
        return EXCLUDED, pending
    for row in range(tape.equations, len(tape.rows)):
        if not pending >> row & 1:
            continue
        step = tape.rows[row, 0]
        centre, error, spread = forms[step, CENTRE], forms[step, ERROR], 0.0
        for axis in range(3):
            planes[count, axis] = forms[step, axis]
        for i in range(3):
            slope = planes[count, DOUBT + 1 + i] = forms[step, FREE + i]
            if i < tape.equations and planes[SOLVED + i, DOUBT] < 1:
                centre += slope * planes[SOLVED + i, SURE]
                error += abs(slope) * planes[SOLVED + i, DOUBT]
                for axis in range(3):
                    planes[count, axis] += slope * planes[SOLVED + i, axis]
            else:
                spread += abs(slope)
        size = size_of(planes, count)
        if centre - error - spread - size >= 0:
            pending ^= 1 << row
            continue
        planes[count, SURE] = centre - error - (spread if tape.every or tape.equations else 0.0)
        planes[count, POSSIBLE] = centre + error + (-spread if tape.every else spread)
        planes[count, DOUBT] = error if tape.every else error + spread
        if planes[count, POSSIBLE] + size < 0:
            return EXCLUDED, pending
        count += 1
    if not tape.every and not tape.equations:
        _take_witness(planes, count)
    return count, pending
