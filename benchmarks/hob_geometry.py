"""A hob judged by brute force, from its printed sizes and the gear's drawing. It shares no code with the product."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.optimize import brentq

from benchmarks.rack_sweep import Edge, Sweep, rack_edges

Sizes = dict[str, Any]

#: In modules: the resolution of the sweep, and of a drawing's rounded standard radius on an assumed active radius.
RESOLUTION, ROUNDING = 2e-6, 1e-4
TOOTH = ("addendum_mm", "tip_radius_mm", "protuberance_mm", "protuberance_height_mm")


def proud_of_worm(module: float, angle: float, pitch_radius: float, starts: int, height: float) -> float:
    """How deep a point of the cutting edge, screwed along its thread, dips through the flank of the ideal rack."""
    lead = math.asin(starts * module / (2 * pitch_radius))
    flank = math.pi * module / 4 - height * math.tan(angle)

    def on_gash(aside: float) -> float:
        return -pitch_radius / math.tan(lead) * math.atan2(aside, pitch_radius + height)

    aside = brentq(lambda t: on_gash(t) * math.cos(lead) - t * math.sin(lead) - flank, -pitch_radius, pitch_radius)
    turns = np.linspace(-0.5, 0.5, 8001)
    points = (pitch_radius + height + 1j * aside) * np.exp(1j * turns)
    across = (on_gash(aside) + pitch_radius * math.tan(lead) * turns) * math.cos(lead) - points.imag * math.sin(lead)
    beyond = across - math.pi * module / 4 + (points.real - pitch_radius) * math.tan(angle)
    return float(beyond.max() * math.cos(angle))


def cutting_height(sweep: Sweep, radius: float) -> float:
    """The height on the rack's straight flank, taken as endless, that cuts widest at a radius."""
    heights = np.linspace(-4, 4, 80001) * sweep.module
    from_axis = sweep.datum - heights
    along = np.sqrt(np.maximum(radius**2 - from_axis**2, 0))
    swing = np.abs(np.arctan2(along, from_axis) - along / sweep.pitch_radius)
    cleared = swing - heights * math.tan(sweep.angle) / (math.cos(sweep.helix) * sweep.pitch_radius)
    before_interference = from_axis >= sweep.base_radius * math.cos(sweep.transverse)
    return float(heights[np.argmax(np.where((from_axis <= radius) & before_interference, cleared, -np.inf))])


def needed_length(sweep: Sweep, tip: float, lead: float) -> float:
    """Between the outermost contacts, whose normals pass through the pitch point in the normal section, and a pitch."""
    arc = sweep.edges[0](np.linspace(0, 1, 20001))
    proudest = arc[np.argmax(arc.real + arc.imag * math.tan(sweep.angle))].imag
    depth = max(abs(height - sweep.datum + sweep.pitch_radius) for height in (proudest, cutting_height(sweep, tip)))
    return 2 * depth / math.tan(sweep.angle) * math.cos(lead) + math.pi * sweep.module / math.cos(lead)


def flank_error(sweep: Sweep, body: Sizes, pitch_radius: float, flank: tuple[float, float]) -> float:
    """The worm's error, the cusp between two feed circles, and the corner between two enveloping cuts at the tip."""
    top = float(sweep.edges[2](0.0).imag)
    first, last = (min(cutting_height(sweep, radius), top) for radius in flank)
    heights = np.linspace(first, last, 5)
    worm = max(abs(proud_of_worm(sweep.module, sweep.angle, pitch_radius, body["starts"], y)) for y in heights)
    outside, spacing = body["outside_diameter_mm"] / 2, body["feed_mm"] / math.cos(sweep.helix)
    cusp = (outside - math.sqrt(outside**2 - spacing**2 / 4)) * math.sin(sweep.angle)
    half_step = math.pi * body["starts"] / (body["gashes"] * sweep.teeth)
    corner = math.sqrt(flank[1] ** 2 - sweep.base_radius**2) * (1 / math.cos(half_step) - 1)
    return worm + cusp + corner * math.sqrt(1 - (math.sin(sweep.helix) * math.cos(sweep.angle)) ** 2)


def as_made(edges: list[Edge], module: float, angle: float, protuberance: float, addendum: float) -> list[Edge]:
    """The tooth with its arc and ramp moved by these deviations. What then lies inside the tooth cuts nothing."""
    move = protuberance / math.cos(angle) + addendum * (1j - math.tan(angle))
    arc, ramp, flank = edges
    top, bottom = flank(0.0), flank(1.0)
    tangent = arc(np.linspace(0, 1, 2001)) + move
    deepest = tangent[np.argmax(tangent.real + tangent.imag * math.tan(angle))].imag
    top += (deepest - top.imag) * (1j - math.tan(angle))
    stretch = 1 + 2 * module / abs(ramp(1.0) - ramp(0.0)) if abs(ramp(1.0) - ramp(0.0)) > RESOLUTION * module else 1
    return [lambda t: arc(t) + move, lambda t: ramp(stretch * t) + move, lambda t: top + t * (bottom - top)]


def faults(table: Sizes, gear: Sizes, hob: Sizes, body: Sizes) -> Iterator[str]:
    """The limits that this hob breaks on this gear: the drawing's, or where it has none, the manual's."""
    module, angle_deg = table["module_mm"], table["pressure_angle_deg"]
    stock, shift = table.get("grinding_stock_mm", 0.0), gear["profile_shift"]
    edges = rack_edges(module, angle_deg, *(hob[key] or 0.0 for key in TOOTH))
    nominal = Sweep(edges, module, angle_deg, gear["teeth"], shift, gear["helix_angle_deg"], stock)
    pitch, base, sine, fine = (
        nominal.pitch_radius,
        nominal.base_radius,
        math.sin(nominal.transverse),
        RESOLUTION * module,
    )
    tip = gear.get("tip_diameter_mm", 2 * (pitch + (1 + shift) * module)) / 2
    with_rack = math.hypot(base, max(pitch * sine - (1 - shift) * module / sine, 0)) + ROUNDING * module
    active = gear.get("active_diameter_mm", 2 * with_rack) / 2
    root = gear.get("root_diameter_mm", 2 * (pitch + (shift - 1.25) * module)) / 2
    depths = table.get("root_depth_mm", (0, (0.045 if "root_diameter_mm" in gear else 0.3) * module))
    least, most = table.get("undercut_mm", (0.015 * module, 0.045 * module))

    scatter = [table.get(f"{size}_tolerance_mm", 0) for size in ("stock", "protuberance", "addendum")]
    scatter[:2] = scatter[0] if stock else 0, scatter[1] if hob["protuberance_mm"] else 0
    for more_stock, *deviations in itertools.product(*({-size, size} for size in scatter)):
        made = as_made(edges, module, nominal.angle, *deviations)
        sweep = Sweep(made, module, angle_deg, gear["teeth"], shift, gear["helix_angle_deg"], stock + more_stock)
        behind = sweep.depth(active + (tip - active) * np.linspace(0, 1, 30) ** 2)
        if behind.max() > fine or (not stock and behind.min() < -fine):
            yield "form"
        if not (least if stock else 0) - 10 * fine <= sweep.undercut <= most + 10 * fine:
            yield "undercut"
        if not depths[0] - fine <= root - sweep.root_radius <= depths[1] + fine:
            yield "root"
        if sweep.datum + hob["dedendum_mm"] < tip - fine:
            yield "topping"

    across_tip = 2 * tip * (math.pi / gear["teeth"] - float(nominal.involute(tip)))
    if across_tip * math.cos(math.atan(math.tan(nominal.helix) * tip / pitch)) < 0.25 * module - fine:
        yield "tip"
    hob_radius = body["outside_diameter_mm"] / 2 - hob["addendum_mm"]
    if body["length_mm"] < needed_length(nominal, tip, math.asin(body["starts"] * module / (2 * hob_radius))):
        yield "length"
    class_8 = 2**1.5 * math.hypot(0.4 * module + 0.002 * pitch + 4, 0.55 * module + 5)
    allowed = stock - scatter[0] if stock else table.get("profile_error_um", class_8) / 1000
    if flank_error(nominal, body, hob_radius, (active, tip)) > allowed:
        yield "flank error"
