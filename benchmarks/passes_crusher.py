"""Every pass of the crusher, and map cells called antiphase, judged by direct integration of Newton's equations."""

import functools
import itertools
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from benchmarks import passes_crusher_newton as newton
from benchmarks import passes_crusher_plane as plane
from benchmarks.measure import Row
from benchmarks.passes_crusher_designs import design, machine, real_design, with_effects
from benchmarks.passes_crusher_newton import BLOCK, DISTANCE, FORCE, LOAD, SLIP, STROKE, Floats
from core import InputError, Job
from core.base.results.result import Result
from core.base.running.compiled import parallel_map
from core.crusher import CrusherInput, CrusherModel, stability_map
from core.crusher.map_filling import fill
from core.crusher.scaling import setup_of

Table = Mapping[str, Any]
FIRST_SEED = 1000
DESIGNS, CELLS = 300, 500
FIRST_REAL_SEED = 5000  # from here on, a design has the effects of a real machine
REAL_DESIGNS, REAL_CELLS = 40, 80
MAP, REAL_MAP = (17, 5), (9, 3)  # speeds and gaps; in either, some cells skip the eased search
CELLS_PER_MACHINE, CELLS_PER_REAL_MACHINE = 25, 8  # at most
JUDGE = "Newton's equations, true rotors"
HOLD = 60.0  # s for which antiphase must last after the time allowed
STALL = 0.2  # of the set speed
STROKE_ERROR = 0.03
REFINEMENT = 8  # of the time step, for a pass that the usual one disputes


def _lock_time(rows: Floats, tolerance: float) -> float:
    """The start of the last block that is out of antiphase."""
    return BLOCK * float(np.flatnonzero(~(rows[:, DISTANCE] <= tolerance)).max(initial=0))


def _end(rows: Floats) -> Floats:
    return rows[-round(HOLD / BLOCK / 4) :]


class Judge:
    """The faults of one design that passed."""

    def __init__(self, table: Table, rated: bool, refinement: int = 1) -> None:
        self.table, self.data, self.rated = table, table["physical"], rated
        self.tolerance, self.allowed = table.get("phase_tolerance_deg", 10), self.data.get("lock_time_s", 60)
        self.strokes: list[float] = []
        self.newton: Any = plane if "bearing_friction" in self.data else newton
        self.crusher = functools.partial(self.newton.crusher_of, table, refinement=refinement)

    def start(
        self, speed: float, gap: float, phase: float, spinning: bool = True, wait: float = 0.0
    ) -> tuple[Floats, Floats, bool]:
        """The final state and the rows of a run, and whether it locked in time and held."""
        crusher, wait = self.crusher(speed), wait or self.allowed
        state = self.newton.at_rest(crusher, phase, spinning)
        rows = self.newton.run(crusher, state, gap, wait + HOLD)
        return state, rows, _lock_time(rows, self.tolerance) <= wait and _end(rows)[:, SLIP].mean() < STALL

    def point(self, speed: float, gap: float) -> Iterator[str]:
        """Lock, force, motor load and mismatch at one speed and gap."""
        where, required = f"{speed:.0f} rpm, {gap:.3g} mm", self.table.get("required_mismatch_percent", 0.1)
        for phase in (170, 90, 10):
            state, rows, locked = self.start(speed, gap, phase)
            self.strokes.append(1e3 * _end(rows)[:, STROKE].max())
            if not locked:
                yield f"{where}: from {phase}° out of antiphase at {_lock_time(rows, self.tolerance)} s"
                return
            if _end(rows)[:, FORCE].max() <= 1e3 * self.data.get("useful_force_kn", 0):
                yield f"{where}: from {phase}° too little force"
            if self.rated and _end(rows)[:, LOAD].mean() > 1:
                yield f"{where}: from {phase}° motor overloaded"
        for step in (-required, required):
            rows = self.newton.run(self.crusher(speed, step), state.copy(), gap, HOLD)
            if not _end(rows)[:, DISTANCE].max() <= self.tolerance:
                yield f"{where}: a step of {step:.3g} % gives {_end(rows)[:, DISTANCE].max():.2f}°"

    def simulation(self, stroke_mm: float) -> Iterator[str]:
        """The user's own run, its final point, and the ends of the gap range."""
        speed, gap, spinning = self.data["speed_rpm"], self.data["gap_mm"], self.table.get("start") != "run_up"
        state, rows, locked = self.start(speed, gap, self.table.get("start_phase_deg", 170), spinning)
        if not locked:
            yield f"its own start is out of antiphase at {_lock_time(rows, self.tolerance)} s"
        if (end_gap := self.data.get("end_gap_mm")) is not None:
            crusher = self.crusher(speed)
            ramp = self.newton.run(crusher, state, gap, self.data["gap_change_s"], end_gap)
            rows, gap = np.vstack([ramp, self.newton.run(crusher, state, end_gap, HOLD)]), end_gap
            if rows[:, DISTANCE].max() > self.tolerance:
                yield "leaves antiphase as the gap changes"
        self.strokes.append(1e3 * _end(rows)[:, STROKE].max())
        yield from self.point(speed, gap)
        if not any(math.isclose(stroke_mm, stroke, rel_tol=STROKE_ERROR) for stroke in self.strokes):
            yield f"a stroke of {stroke_mm:.3g} mm for {self.strokes[0]:.3g}"
        for end, phase in itertools.product(self.data["gap_range_mm"], (170, 10)):
            if not self.start(speed, end, phase)[2]:
                yield f"{end:.3g} mm: from {phase}° no lock in time"

    def sizing(self, result: Result) -> Iterator[str]:
        """The vertical force into the foundation, and the run-up, as far as the design asks for them."""
        speed, gap = self.data["speed_rpm"], self.data["gap_mm"]
        if "plane" in self.table and "charge" not in self.table:
            given = 1e3 * result["parts.foundation_force_across_kn"]
            found = max(_end(self.start(speed, gap, phase)[1])[:, plane.ACROSS].max() for phase in (170, 10))
            if found > given * (1 + STROKE_ERROR):
                yield f"{given:.4g} N into the foundation for {found:.4g}"
        if self.table.get("start_and_stop"):
            for end in self.data["gap_range_mm"]:
                if _end(self.start(speed, end, 170, spinning=False)[1])[:, SLIP].mean() >= STALL:
                    yield f"{end:.3g} mm: the run-up sticks"

    def speed(self, speed: float) -> Iterator[str]:
        """A speed at the ends and the middle of the gap range, and the run-up to it."""
        fullest, emptiest = self.data["gap_range_mm"]
        for gap in (fullest, (fullest + emptiest) / 2, emptiest):
            yield from self.point(speed, gap)
        if not self.start(speed, emptiest, 170, spinning=False, wait=2 * self.allowed)[2]:
            yield f"{speed:.0f} rpm: the run-up misses antiphase"


def faults_of(table: Table, given: Table, result: Result, refinement: int = 1) -> list[str]:
    """Why a pass was not earned; empty if it was."""
    data, physical = table["physical"], "physical" in given
    judge = Judge(table, physical, refinement)
    if table.get("simulate"):
        length = 1e3 * data["unbalance_kg_m"] / (2 * data["jaw_mass_kg"])
        stroke = result["simulation.stroke_mm"] if physical else result["simulation.stroke"] * length
        return [*judge.simulation(stroke), *judge.sizing(result)]
    if table.get("stability_map"):
        rpm = math.sqrt(1e3 * data["jaw_stiffness_n_mm"] / data["jaw_mass_kg"]) / newton.RPM
        recommended = result["answer.speed_rpm"] if physical else result["answer.speed"] * rpm
        return [*judge.speed(data["speed_rpm"]), *judge.speed(recommended)]
    return ["passed without the full equations"]


def judged_design(seed: int, refinement: int = 1) -> tuple[str, str, list[str]]:
    """The mode, the verdict and the faults of a seeded design."""
    try:
        table, given = (real_design(seed),) * 2 if seed >= FIRST_REAL_SEED else design(seed)
        result = CrusherModel(CrusherInput.parse(given)).compute()
    except InputError:
        return "", "refused", []
    mode = "simulation" if table.get("simulate") else "map" if table.get("stability_map") else "overview"
    return mode, result.verdict, faults_of(table, given, result, refinement) if result.verdict == "pass" else []


def judged_cells(seed: int) -> list[str]:
    """For cells called antiphase in a seeded machine's map: what is wrong with each, or an empty text."""
    random = np.random.default_rng(seed)
    data = machine(random)
    data["speed_range_rpm"] = [0.4 * data["speed_rpm"], 1.3 * data["speed_rpm"]]
    table = {"physical": data, "contact": random.choice(["spring_damper", "push_only"]).item()}
    if real := seed >= FIRST_REAL_SEED:
        table |= with_effects(data, random)
    setup, judge = setup_of(CrusherInput.parse(table | {"stability_map": True})), Judge(table, rated=False)
    speeds, gaps = REAL_MAP if real else MAP
    chart = stability_map.StabilityMap.empty(
        np.linspace(*setup.speed_range, speeds), np.linspace(*setup.gap_range, gaps)
    )
    fill(chart, setup.machine, setup.phase_tolerance, setup.lock_time, Job(), lambda: None)

    def fault(cell: Floats) -> str:
        row, column = cell
        speed, gap = chart.speeds[column] * setup.units.speed.factor, chart.gaps[row] * setup.units.length.factor
        wait = max(judge.allowed, 2 * chart.lock_time[row, column] * setup.units.time.factor)
        missed = [phase for phase in (170, 10) if not judge.start(speed, gap, phase, wait=wait)[2]]
        return f"{speed:.0f} rpm, {gap:.3g} mm, from {missed[0]}°" if missed else ""

    called = random.permutation(np.argwhere(chart.outcome == stability_map.Cell.CRUSHING))
    return parallel_map(fault, called[: CELLS_PER_REAL_MACHINE if real else CELLS_PER_MACHINE])


def design_rows(name: str, seeds: range) -> Iterator[Row]:
    """The verdicts of these designs, and the passes that were not earned."""
    found = [judged_design(seed) for seed in seeds]
    verdicts, passes = Counter(verdict for _, verdict, _ in found), Counter(m for m, v, _ in found if v == "pass")
    others = ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in ("refused", "fail", "warn"))
    yield Row(f"{name}: designs drawn", f"{len(seeds)}: {others}")
    yield Row(f"{name}: pass", f"{verdicts['pass']}: {passes['simulation']} simulations, {passes['map']} maps")
    disputed = {seed: faults[0] for seed, (*_, faults) in zip(seeds, found, strict=True) if faults}
    listed = "; ".join([str(len(disputed)), *(f"seed {seed}: {fault}" for seed, fault in disputed.items())])
    yield Row(f"{name}: passes disputed, and judged again with steps {REFINEMENT} times finer", listed)
    wrong = [f"seed {seed}: {faults[0]}" for seed in disputed if (faults := judged_design(seed, REFINEMENT)[2])]
    yield Row(f"{name}: wrong passes", "; ".join([str(len(wrong)), *wrong]), "0", not wrong, JUDGE)


def cell_rows(name: str, first_seed: int, count: int) -> Iterator[Row]:
    """So many cells that maps call antiphase, and those in which it does not hold."""
    cells: list[tuple[int, str]] = []
    for seed in itertools.count(first_seed):
        cells += [(seed, fault) for fault in judged_cells(seed)][: count - len(cells)]
        if len(cells) == count:
            break
    yield Row(f"{name}: map cells called antiphase", f"{count}, of {len({seed for seed, _ in cells})} machines")
    wrong = [f"seed {seed}: {fault}" for seed, fault in cells if fault]
    yield Row(f"{name}: wrong cells", "; ".join([str(len(wrong)), *wrong]), "0", not wrong, JUDGE)


def rows() -> Iterator[Row]:
    yield from design_rows("One line", range(FIRST_SEED, FIRST_SEED + DESIGNS))
    yield from cell_rows("One line", FIRST_SEED + DESIGNS, CELLS)
    yield from design_rows("Real machine", range(FIRST_REAL_SEED, FIRST_REAL_SEED + REAL_DESIGNS))
    yield from cell_rows("Real machine", FIRST_REAL_SEED + REAL_DESIGNS, REAL_CELLS)
