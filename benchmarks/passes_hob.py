"""Is every pass of the hob tool earned? Seeded designs of every mode, each pass judged by brute force."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from benchmarks.hob_geometry import Sizes, faults
from benchmarks.measure import Row
from core import InputError
from core.hob import HobInput, HobModel

SEEDS = range(600)
STANDARDS = [*(f"din3972_{number}" for number in "1234"), *(f"iso53_{letter}" for letter in "abcd")]


def _between(random: np.random.Generator, low: float, high: float) -> float:
    return math.exp(random.uniform(math.log(low), math.log(high)))


def _gear(random: np.random.Generator, module: float, angle: float, with_root: bool) -> Sizes:
    teeth = round(_between(random, 9, 300))
    shift, helix = random.uniform(-0.2, 0.35) + 4 / teeth, float(random.choice([0, random.uniform(-45, 45)]))
    radius = module * teeth / (2 * math.cos(math.radians(helix)))
    transverse = math.atan(math.tan(angle) / math.cos(math.radians(helix)))
    gear = {"teeth": teeth, "profile_shift": shift, "helix_angle_deg": helix}
    if random.random() < 0.75:
        roll = radius * math.sin(transverse) - (random.uniform(0.6, 0.95) - shift) * module / math.sin(transverse)
        gear["active_diameter_mm"] = 2 * math.hypot(radius * math.cos(transverse), max(roll, 0.4 * module))
    if with_root:
        gear["root_diameter_mm"] = 2 * (radius + (shift - random.uniform(1.1, 1.35)) * module)
    if random.random() < 0.3:
        gear["tip_diameter_mm"] = 2 * (radius + (shift + random.uniform(0.85, 1.15)) * module)
    return gear


def _body(random: np.random.Generator, module: float) -> Sizes:
    starts = int(random.choice([1, 1, 1, 2, 3]))
    sizes = {
        "outside_diameter_mm": max(40 + 9 * module, (3 + 9.5 * starts) * module) * random.uniform(0.95, 1.5),
        "length_mm": module * random.uniform(7, 18),
        "gashes": int(random.integers(9, 21)),
        "feed_mm": math.sqrt(module) * random.uniform(0.4, 2.2),
    }
    return {"starts": starts} | {key: size for key, size in sizes.items() if random.random() < 0.5}


def design(seed: int) -> Sizes:
    """A standard, typed, designed or unified hob for one to five gears, with or without limits and tolerances."""
    random = np.random.default_rng(seed)
    mode = ("standard", "given", "automatic", "family")[seed % 4]
    module = round(_between(random, 0.3, 32), 2)
    angle = float(random.choice([20, 20, 20, 25, 17.5, random.uniform(14.5, 30)]))
    ground = mode != "standard" and random.random() < 0.85
    with_root = mode == "family" or random.random() < 0.3
    count = int(random.integers(3, 6) if mode == "family" else random.integers(1, 3))
    table: Sizes = {
        "module_mm": module,
        "pressure_angle_deg": angle,
        "profile": str(random.choice(STANDARDS)) if mode == "standard" else mode,
        "gears": [_gear(random, module, math.radians(angle), with_root) for _ in range(count)],
        "body": _body(random, module),
    }
    stock = random.uniform(0.03, 0.07) * module ** (2 / 3) if ground else 0.0
    if ground:
        table["grinding_stock_mm"] = stock
        if random.random() < 0.7:
            table["undercut_mm"] = [random.uniform(0, 0.015) * module, random.uniform(0.04, 0.08) * module]
    elif random.random() < 0.4:
        table["profile_error_um"] = random.uniform(2, 6) * (4 + module)
    if with_root:
        table["root_depth_mm"] = [0, random.uniform(0.1, 0.35) * module]
    if mode == "given":
        protuberance = stock + random.uniform(0.012, 0.04) * module if ground else 0.0
        table["addendum_mm"] = random.uniform(1.27, 1.45) * module + stock / math.sin(math.radians(angle))
        table |= {"tip_radius_mm": random.uniform(0.1, 0.35) * module, "protuberance_mm": protuberance}
        if ground:
            ramp = protuberance / math.sin(math.radians(angle * random.uniform(0.45, 0.7)))
            table["protuberance_height_mm"] = table["tip_radius_mm"] * 0.75 + ramp
    for size in ("stock", "protuberance", "addendum") if ground else ("addendum",):
        if random.random() < 0.5:
            table[f"{size}_tolerance_mm"] = random.uniform(0.001, 0.006) * module
    return table


def judged(seed: int) -> tuple[str, list[str]]:
    """The product's verdict, and for a pass, the limits that brute force finds broken."""
    table = design(seed)
    try:
        result = HobModel(HobInput(**table)).compute().to_json()
    except InputError:
        return "refused", []
    broken: list[str] = []
    if result["verdict"] == "pass":
        names = [hob["name"] for hob in result.get("hobs", [])]
        for gear, row in zip(table["gears"], result["gears"], strict=True):
            number = names.index(row["hob"]) + 1 if names else 1
            shown = HobModel(HobInput(**table, shown_hob=number)).compute().to_json() if number > 1 else result
            broken += faults(table, gear, shown, shown["body"] | {"feed_mm": shown["feed_mm"]})
    return result["verdict"], broken


def rows() -> Iterator[Row]:
    """The counts."""
    outcomes = {seed: judged(seed) for seed in SEEDS}
    counts = Counter(verdict for verdict, _ in outcomes.values())
    yield Row("Designs drawn", str(len(SEEDS)), "at least 200", len(SEEDS) >= 200)
    for verdict in ("refused", "fail", "warn", "pass"):
        yield Row(verdict.capitalize(), str(counts[verdict]))
    modes = Counter(seed % 4 for seed, (verdict, _) in outcomes.items() if verdict == "pass")
    yield Row("Passes: standard, typed, designed, family", ", ".join(str(modes[mode]) for mode in range(4)))
    wrong = [f"seed {seed}: {', '.join(sorted(set(broken)))}" for seed, (_, broken) in outcomes.items() if broken]
    yield Row("Wrong passes", "; ".join([str(len(wrong)), *wrong]), "0", not wrong, "rack sweep, screwed edge")
