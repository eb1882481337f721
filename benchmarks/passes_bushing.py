"""Is every pass of the bushing die earned? Seeded designs of every mode, each pass judged by converged elements.

A pass by the estimate is pressed again at converged quality, and a simulated one on square elements half as fine
again. A second series has real parts: measured bores, chamfers, grooves, steel backs and mandrels.
The solver is the product's, which is tested against other programs; the limits are applied anew here.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.measure import Row
from core import InputError, Job
from core.bushing import BushingInput, BushingModel
from core.bushing.materials import ALLOYS
from core.bushing.passes import Stage
from core.bushing.pressing.record import SimulationError
from core.bushing.pressing.resolution import converged_columns
from core.bushing.simulator import Simulator

SEEDS = range(800)
REAL_SEEDS = range(10_000, 10_080)
FINER = 1.5
MOST_SLENDERNESS = 7  # length over wall; the reference's time grows with its square

Table = dict[str, Any]


@dataclass(frozen=True)
class Judged:
    """The product's verdict, the limits that the reference breaks, and whether each stated error held."""

    verdict: str
    simulated: bool = False
    broken: tuple[str, ...] = ()
    errors_held: tuple[bool, ...] = ()


def _between(random: np.random.Generator, low: float, high: float) -> float:
    return math.exp(random.uniform(math.log(low), math.log(high)))


def _material(random: np.random.Generator) -> Table:
    kind, uniform = random.choice(["alloy", "soft", "strong", "measured"], p=[0.5, 0.2, 0.22, 0.08]), random.uniform
    if kind == "alloy":
        return {"alloy": str(random.choice(list(ALLOYS)))}
    first = uniform(85, 170) if kind == "soft" else _between(random, 150, 600)
    hardening, exponent = uniform(300, 1200), uniform(0.45, 0.75)
    elastic = {"youngs_modulus_mpa": uniform(85e3, 120e3), "poisson_ratio": uniform(0.3, 0.37)}
    if kind == "measured":
        points = [{"strain": e, "stress_mpa": first + hardening * e**exponent} for e in (0, 0.02, 0.1, 0.3, 1)]
        return elastic | {"flow_curve": points}
    return elastic | {"yield_mpa": first, "hardening_mpa": hardening, "hardening_exponent": exponent}


def _method(random: np.random.Generator) -> Table:
    methods: list[Table] = [{}, {"simulate": True}, {"simulate": True, "quality": "preview"}]
    methods.append({"simulate": True, "wall_elements": 8})
    return methods[random.choice(len(methods), p=[0.88, 0.085, 0.015, 0.02])]


def design(seed: int) -> Table:
    """A worn bushing of soft or strong bronze, with a given die or one to be sized, estimated or simulated."""
    random = np.random.default_rng(seed)
    uniform, outer = random.uniform, _between(random, 14, 90)
    wall, scale = outer * uniform(0.09, 0.28), outer / 24
    step = (outer - wall) * _between(random, 0.012, 0.12)
    table: Table = {
        "outer_diameter_mm": outer,
        "inner_diameter_mm": outer - 2 * wall,
        "length_mm": min(outer * uniform(0.55, 1.4), MOST_SLENDERNESS * wall),
        "land_length_mm": scale * uniform(1.5, 4.5),
        "corner_radius_mm": scale * uniform(1, 3.5),
        "relief_angle_deg": uniform(6, 30),
        "material": _material(random),
        "tooling": {"allowable_stress_mpa": uniform(800, 2400)},
    } | _method(random)
    force = math.pi * (outer - wall) * wall * table["material"].get("yield_mpa", 130) / 1000
    frictions: list[Table] = [
        {"lubricant": "castor_oil"},
        {"lubricant": "machine_oil"},
        {"friction": uniform(0.04, 0.085)},
    ]
    frictions.append({"lubricant": "dry"})
    table |= frictions[random.choice(4, p=[0.35, 0.35, 0.27, 0.03])]
    if random.random() < 0.4:
        table["tooling"]["press_capacity_kn"] = force * _between(random, 0.7, 5)
    sized = random.random() < 0.2
    if not sized:
        table |= {"die_diameter_mm": outer - step, "die_half_angle_deg": _between(random, 4.5, 32)}
        if random.random() < 0.08:
            table |= {"passes": 2, "anneal": bool(random.random() < 0.5)}
        elif random.random() < 0.04:
            table |= {"trial": {"peak_force_kn": force * uniform(0.4, 1)}, "friction": None, "lubricant": None}
    if sized or random.random() < 0.75:
        allowance, closing = scale * uniform(0.1, 0.4), step * uniform(0.2, 1.1)
        bore = outer - 2 * wall - closing + allowance
        table["repair"] = {"finished_bore_mm": bore, "finished_outer_mm": outer, "allowance_mm": allowance}
    return table


def _part(random: np.random.Generator, bore: float, wall: float, length: float) -> Table:
    uniform, part = random.uniform, Table()
    if random.random() < 0.7:
        worn = random.permutation([0, uniform(0, 0.1), uniform(0, 0.1)]) * wall
        places = length * np.array([uniform(0, 0.15), uniform(0.3, 0.7), uniform(0.85, 1)])
        part["bores"] = [{"place_mm": at, "diameter_mm": bore - less} for at, less in zip(places, worn, strict=True)]
    if random.random() < 0.6:
        part |= {"bore_chamfer_mm": wall * uniform(0, 0.25), "outer_chamfer_mm": wall * uniform(0, 0.25)}
    if random.random() < 0.5:
        sizes = {"width_mm": wall * uniform(0.5, 1), "depth_mm": wall * uniform(0.08, 0.35)}
        part["grooves"] = [
            sizes | {"side": str(random.choice(["bore", "outside"])), "place_mm": length * uniform(0.35, 0.65)}
        ]
    return part


def real_design(seed: int) -> Table:
    """A simulated repair of a real part. Half have the die sized, and so lie just inside the limit of clean-up."""
    random = np.random.default_rng(seed)
    uniform, outer = random.uniform, _between(random, 16, 70)
    wall, step = outer * uniform(0.06, 0.2), outer * uniform(0.015, 0.04)
    bore, length, scale = outer - 2 * wall, wall * uniform(2.5, MOST_SLENDERNESS), outer / 24
    repair = {"allowance_mm": scale * uniform(0.12, 0.25), "ovality_mm": scale * uniform(0, 0.05)}
    finished = bore - step * uniform(0.5, 1) + sum(repair.values())
    table: Table = {
        "outer_diameter_mm": outer,
        "inner_diameter_mm": bore,
        "length_mm": length,
        "die_diameter_mm": outer - step if random.random() < 0.5 else None,
        "die_half_angle_deg": uniform(5, 10),
        "lubricant": str(random.choice(["castor_oil", "machine_oil"])),
        "simulate": True,
        "material": {"alloy": str(random.choice(list(ALLOYS)))},
        "part": _part(random, bore, wall, length),
        "repair": repair | {"finished_bore_mm": finished, "finished_outer_mm": outer},
        "tooling": {"allowable_stress_mpa": uniform(1200, 2400)},
    }
    if random.random() < 0.45:
        table["backing"] = {"thickness_mm": wall * uniform(0.4, 0.85), "yield_mpa": uniform(200, 350)}
    if random.random() < 0.6:
        table["mandrel"] = {"position": str(random.choice(["after", "in_die"]))}
    return table


def reference(inputs: BushingInput, result: Table) -> list[Stage]:
    """The result's dies, pressed on the reference mesh."""
    repair = result.get("repair", {})
    angle = repair.get("die_half_angle_deg", inputs.die_half_angle_deg)
    diameters = [row["die_diameter_mm"] for row in result.get("passes", [])]
    diameters = diameters or [repair.get("die_diameter_mm", inputs.die_diameter_mm)]
    dies = [inputs.die(diameter, angle, result["friction"]) for diameter in diameters]
    columns = converged_columns(inputs.tube, dies[0])
    square = inputs.replace(wall_elements=round(FINER * columns) if inputs.simulate else columns)
    return Simulator(square, mandrel_diameter=result.get("mandrel", {}).get("diameter_mm")).whole(dies, Job())


def broken_limits(inputs: BushingInput, result: Table, stages: list[Stage]) -> Iterator[str]:
    """The manual's limits, for the reference's sizes and forces and the tools as the result gives them."""
    last, tools, allowable = stages[-1].outcome, result["tooling"], inputs.tooling.allowable_stress_mpa
    final = stages[-1].last.outcome
    if repair := inputs.repair:
        if final.bond_min - repair.finished_bore_mm < 2 * 0.1:
            yield "lining left"
        if final.bore_max > repair.finished_bore_mm - repair.allowance_mm - repair.ovality_mm:
            yield "clean-up"
        if min(final.outer_min, repair.finished_outer_mm) - repair.finished_bore_mm < 2 * 0.5:
            yield "bronze left"
    means = [inputs.outer_diameter_mm + inputs.inner_diameter_mm]
    means += [stage.outcome.outer_mid + stage.outcome.bore_mid for stage in stages]
    ratios = np.divide(means[1:], means[:-1])
    if 100 * (1 - (ratios.min() if inputs.anneal else ratios.prod())) > result["strain_limit_percent"]:
        yield "strain"
    if max(stage.outcome.swelling for stage in stages) > 0.015:
        yield "upsetting"
    pressure = 4 * last.radial_force / (math.pi * stages[-1].die.diameter ** 2)
    square = (tools["ring_outer_mm"] / tools["mouth_diameter_mm"]) ** 2
    if pressure * math.sqrt(3 * square**2 + 1) / (square - 1) > allowable:
        yield "ring stress"
    punch_stress = 4 * last.peak_force / (math.pi * tools["punch_diameter_mm"] ** 2)
    if tools["buckling_margin"] * tools["punch_stress_mpa"] / punch_stress < 3:
        yield "buckling"
    needed = inputs.tooling.press_margin * max(final.peak_force, *(stage.outcome.peak_force for stage in stages)) / 1000
    if needed > (inputs.tooling.press_capacity_kn or math.inf):
        yield "press"
    pressings = [stage.pressing for stage in (*stages, stages[-1].last) if stage.pressing]
    if inputs.simulate and max(pressing.peak_pressure for pressing in pressings) > allowable:
        yield "die pressure"
    if inputs.simulate and final.damage > 1:
        yield "cracking"


def _errors_held(result: Table, bore: float, force_kn: float, sources: tuple[str, ...]) -> Iterator[bool]:
    for stated in (result[source] for source in sources if source in result):
        if stated["bore_error_mm"] is not None:
            yield abs(stated["bore_max_mm"] - bore) <= stated["bore_error_mm"]
        if stated.get("force_error_percent") is not None:
            yield 100 * abs(force_kn / stated["peak_force_kn"] - 1) <= stated["force_error_percent"]


def judged(seed: int) -> Judged:
    """One design. A stated error is tested wherever there is a better result to test it by."""
    try:
        inputs = BushingInput(**(real_design if seed in REAL_SEEDS else design)(seed))
        result = BushingModel(inputs).compute().to_json()
    except InputError:
        return Judged("refused")
    if result["verdict"] != "pass":
        own = result.get("pressing", {})
        converged = own.get("bore_error_mm") is not None
        held = _errors_held(result, own["bore_max_mm"], own["peak_force_kn"], ("estimate",)) if converged else ()
        return Judged(result["verdict"], inputs.simulate, errors_held=tuple(held))
    try:
        stages = reference(inputs, result)
    except SimulationError as error:
        return Judged("pass", inputs.simulate, (str(error),))
    force = max(stage.outcome.peak_force for stage in stages) / 1000
    held = _errors_held(result, stages[-1].outcome.bore_max, force, ("estimate", "pressing"))
    return Judged("pass", inputs.simulate, tuple(broken_limits(inputs, result, stages)), tuple(held))


def rows(seeds: range = SEEDS, real_seeds: range = REAL_SEEDS) -> Iterator[Row]:
    """The counts."""
    outcomes = {seed: judged(seed) for seed in (*seeds, *real_seeds)}
    counts = Counter((each.verdict, each.simulated) for each in outcomes.values())
    yield Row("Designs drawn", str(len(outcomes)), "at least 200", len(outcomes) >= 200)
    yield Row("Refused", str(counts["refused", False]))
    for verdict in ("fail", "warn", "pass"):
        estimated, simulated = counts[verdict, False], counts[verdict, True]
        yield Row(verdict.capitalize(), f"{estimated + simulated} ({estimated} estimated, {simulated} simulated)")
    real = [real_design(seed) for seed in real_seeds if outcomes[seed].verdict == "pass"]
    kinds = (len(real), *(sum(key in table for table in real) for key in ("backing", "mandrel")))
    yield Row("Passes of real parts; of them lined, with a mandrel", "{}; {}, {}".format(*kinds))
    wrong = [f"seed {seed}: {', '.join(each.broken)}" for seed, each in outcomes.items() if each.broken]
    yield Row("Wrong passes", "; ".join([str(len(wrong)), *wrong]), "0", not wrong, "converged or finer elements")
    held = [held for each in outcomes.values() for held in each.errors_held]
    yield Row("Stated errors of bore and force that were exceeded", f"{held.count(False)} of {len(held)}")
