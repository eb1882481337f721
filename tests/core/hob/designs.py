"""Designs that several test files use."""

import math

import numpy as np

from benchmarks.rack_sweep import Sweep, rack_edges
from core.design import Design
from core.design.examples import example
from core.hob import HobInput, HobModel


def table_of(name):
    return Design.parse(example(name).text).tables["hob"]


#: Table 2 of Antonyuk et al., with its two gears.
ARTICLE = table_of("hob")
FREE = dict.fromkeys(("addendum_mm", "tip_radius_mm", "protuberance_mm", "protuberance_height_mm"))


def compute(table, **changes):
    return HobModel(HobInput(**table | changes)).compute()


def check(result, key):
    return next(check for check in result.checks if check.key == key)


def column(result, key):
    return [gear[key] for gear in result["gears"]]


def sweep_of(table, hob, gear, stock_change=0.0):
    """The brute-force sweep of a result's hob through one gear of the input."""
    module, angle = table["module_mm"], table.get("pressure_angle_deg", 20)
    edges = rack_edges(module, angle, *(hob[key] for key in FREE))
    stock = gear.get("grinding_stock_mm", table["grinding_stock_mm"]) + stock_change
    return Sweep(edges, module, angle, gear["teeth"], gear["profile_shift"], gear.get("helix_angle_deg", 0), stock)


def random_family(seed, count, root_spread=0.04):
    """Gears over the whole stated range, with drawings that a hob can usually meet."""
    random = np.random.default_rng(seed)
    module, angle_deg = round(math.exp(random.uniform(math.log(0.3), math.log(40))), 2), random.uniform(14.5, 30)
    gears = []
    for _ in range(count):
        teeth = round(math.exp(random.uniform(math.log(6), math.log(400))))
        shift, helix_deg = random.uniform(-0.1, 0.4) + 4 / teeth, random.choice([0, random.uniform(-45, 45)])
        radius = module * teeth / (2 * math.cos(math.radians(helix_deg)))
        angle = math.atan(math.tan(math.radians(angle_deg)) / math.cos(math.radians(helix_deg)))
        curvature = radius * math.sin(angle) - (random.uniform(0.6, 0.85) - shift) * module / math.sin(angle)
        gears.append(
            {
                "teeth": teeth,
                "profile_shift": shift,
                "helix_angle_deg": helix_deg,
                "active_curvature_radius_mm": max(curvature, 0.7 * module),
                "root_diameter_mm": 2 * (radius + (shift - 1.12 - random.uniform(0, root_spread)) * module),
            }
        )
    return {
        "module_mm": module,
        "pressure_angle_deg": angle_deg,
        "profile": "automatic",
        "grinding_stock_mm": 0.025 * module,
        "undercut_mm": [0.01 * module, 0.06 * module],
        "root_depth_mm": [0, 0.15 * module],
        "gears": gears,
    }
