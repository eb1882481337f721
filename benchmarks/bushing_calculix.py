"""Three kinds of pressing beside CalculiX (`ccx`): force, sizes and processor time, at three sizes of increment.

Both have as many nodes along the wall's edges: 8 four-node elements through it here, and 4 eight-node ones there.
"""

import shutil
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.bushing_calculix_deck import Solved, solve
from benchmarks.measure import Row, duration
from core.bushing.pressing.readings import measure, smooth
from core.bushing.pressing.record import FRAMES, Pressing
from core.bushing.pressing.resolution import resolve
from core.bushing.pressing.simulation import press
from core.bushing.pressing.workpiece import Workpiece, mesh_shape
from core.bushing.process import Die, FlowCurve, Outcome, Tube
from core.bushing.shape import Shape

BRONZE, STEEL = FlowCurve(93_000, 0.34, 110, 450, 0.6), FlowCurve(210_000, 0.3, 250, 400, 0.5)
COLUMNS = 8
INCREMENTS = (50, 100, 200)  # the least in the stroke; CalculiX cuts those that do not converge
SETTLED = 0.02  # mm that halving the increments may move a size
SPEED_AIM = 50
SIZES = ("bore_min", "bore_mid", "bore_max", "outer_mid", "length")


@dataclass(frozen=True)
class Case:
    title: str
    shape: Shape
    die: Die
    plug: bool = False

    @property
    def curves(self) -> list[FlowCurve]:
        return [BRONZE, STEEL] if self.shape.backing else [BRONZE]

    def mesh(self, columns: int) -> Workpiece:
        return mesh_shape(self.shape, self.curves, resolve(self.shape.tube, columns).rows, columns)


CASES = (
    Case("Plain 16 x 12 x 8 mm, die 15.4 mm at 10°", Shape(Tube(16, 12, 8)), Die(15.4, 10, 0.05)),
    Case(
        "Steel-backed, tapered and chamfered 24 x 18 x 10 mm, die 23.3 mm at 7.5°",
        Shape(Tube(24, 18, 10), ((0, 17.8), (10, 18)), bore_chamfer=0.3, backing=2.1),
        Die(23.3, 7.5, 0.075),
    ),
    Case("Plug of 16.5 mm at 5° through 24 x 16 x 12 mm", Shape(Tube(24, 16, 12)), Die(16.5, 5, 0.075, 3, 2, 5), True),
)


def _ours(case: Case) -> tuple[Pressing, float]:
    start = time.process_time()
    pressing = press(case.mesh(COLUMNS), case.die, resolve(case.shape.tube, COLUMNS), plug=case.plug)
    return pressing, time.process_time() - start


def _outcome(case: Case, solved: Solved) -> Outcome:
    """Measured as ours is."""
    piece = case.mesh(COLUMNS // 2)
    piece.grid[:] = solved.grid
    force = smooth(np.interp(np.linspace(0, 1, FRAMES), *solved.forces.T))
    return measure(piece, force.max(), 0.0, 0.0)


def _text(outcome: Outcome) -> str:
    bore = " / ".join(f"{getattr(outcome, name):.3f}" for name in SIZES[:3])
    others = f"outside {outcome.outer_mid:.3f}, length {outcome.length:.3f} mm"
    return f"{outcome.peak_force / 1000:.2f} kN; bore {bore}, {others}"


def _apart(one: Outcome, other: Outcome) -> float:
    return max(abs(float(getattr(one, name) - getattr(other, name))) for name in SIZES)


def case_rows(case: Case) -> Iterator[Row]:
    """The speed is compared with the quickest run of CalculiX that finished."""
    _ours(case)  # loads the kernels
    pressing, taken = _ours(case)
    # A static solver cannot follow the bushing as it springs out, so its tool is withdrawn from the middle of the land.
    ours, stroke = pressing.outcome, (float(pressing.places[0]), case.die.land / 2)
    yield Row(f"**{case.title}**", f"{_text(ours)}; {duration(taken)}")
    outcomes, times = [], []
    for increments in INCREMENTS:
        solved = solve(case.mesh(COLUMNS // 2), case.curves, case.die, case.plug, stroke, increments)
        what = f"Increments of at most 1/{increments} of the stroke"
        if solved is None:
            yield Row(what, "no comparison", baseline="CalculiX does not finish")
            continue
        outcomes.append(theirs := _outcome(case, solved))
        times.append(solved.seconds)
        apart = f"force {ours.peak_force / theirs.peak_force - 1:+.1%}, sizes within {_apart(ours, theirs):.3f} mm"
        peer = f"CalculiX, {len(solved.forces)} increments: {_text(theirs)}; {duration(solved.seconds)}"
        yield Row(what, apart, baseline=peer)
    if len(outcomes) > 1:
        moved = _apart(*outcomes[-2:])
        yield Row("The last halving moves CalculiX's sizes by", f"{moved:.3f} mm", f"{SETTLED} mm", moved <= SETTLED)
    if times:
        ratio = min(times) / taken
        yield Row("Speed over that of CalculiX", f"{ratio:.0f} times", f"{SPEED_AIM} times", ratio >= SPEED_AIM)


def rows() -> Iterator[Row]:
    """The rows of the benchmark table."""
    if shutil.which("ccx") is None:
        raise SystemExit("This benchmark needs CalculiX: install Debian's package calculix-ccx.")
    for case in CASES:
        yield from case_rows(case)
