"""Seeded gears, judged by the brute-force sweep or by their known sizes. The tests take a few, the benchmark many."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from benchmarks.shaper_sweep import RoundSweep, Wheel
from core.base.running.errors import InputError
from core.gear_pair import GearPairInput
from core.gear_pair.identification import matches, rivals
from core.gear_pair.inputs.searches import IdentifyInput
from core.gear_pair.meshing import Engagement
from core.gear_pair.outline import ToothForm
from core.gear_pair.shifts import mesh_of
from core.gear_pair.teeth import form_of


def _wheel(given: GearPairInput, teeth: int, shift: float) -> Wheel:
    return Wheel(given.module, given.pressure_angle_deg, given.helix_angle_deg, teeth, shift)


def _designs(
    seed: int, ring: bool, difference: tuple[int, int] = (22, 80)
) -> Iterator[tuple[GearPairInput, Engagement]]:
    random = np.random.default_rng(seed)
    while True:
        pinion = int(random.integers(10, 45))
        mate = pinion + int(random.integers(*difference))
        cutter = {"teeth": int(random.integers(14, 40)), "profile_shift": random.uniform(-0.3, 0.3)}
        table = {
            "module_mm": random.choice([1, 2.5, 6, 12]),
            "pressure_angle_deg": random.choice([17.5, 20, 25]),
            "helix_angle_deg": random.choice([0, 0, 12, -25]),
            "teeth": [pinion, -mate if ring else mate],
            "profile_shift": [random.uniform(-0.3, 0.6), random.uniform(-0.7, 0.2)],
            "tool_tip_radius_factor": random.uniform(0, 0.25),
            "wheel" if ring else "pinion": {"shaper": cutter},
        }
        try:
            given = GearPairInput.parse(table)
            yield given, mesh_of(given)[0]
        except InputError:
            continue


def _distance_from(form: ToothForm, radii: np.ndarray, half_gaps: np.ndarray) -> np.ndarray:
    """Of each point from the tooth's outline."""
    outline, points = form.radii * np.exp(1j * form.half_gaps), (radii * np.exp(1j * half_gaps))[:, None]
    start, chord = outline[:-1], np.diff(outline)
    along = np.clip(((points - start) * chord.conj()).real / np.abs(chord) ** 2, 0, 1)
    return np.abs(points - start - along * chord).min(axis=1)


def shaped_errors(seed: int, ring: bool) -> Iterator[float]:
    """For each gear that its cutter can make: how far the swept gap lies from the exported outline, in mm."""
    side = int(ring)
    for given, mesh in _designs(seed, ring):
        cut, form, shaper = mesh.cuts[side], form_of(mesh, side), mesh.pair.shapers[side]
        tip = abs(float(mesh.tip_radii[side]))
        if shaper is None or mesh.cutting_margin(side) < 0 or form.pointed:
            continue
        cutter = _wheel(given, shaper.teeth, shaper.shift)
        reach = cutter.pitch_radius + given.module * (shaper.shift + 1.25)
        sweep = RoundSweep(cutter, reach, cut.rack.tip_radius, _wheel(given, cut.teeth, cut.shift))
        sweep = sweep.fed_in(tip + given.module * (0.6 if ring else -0.6))
        radii = sweep.root_radius + (tip - sweep.root_radius) * np.linspace(0.03, 1, 60) ** 2
        root_error = abs(sweep.root_radius - abs(cut.root_radius))
        yield max(float(_distance_from(form, radii, sweep.cleared(radii)).max()), root_error)


class Meshed(NamedTuple):
    error: float  # mm
    tips_collide: bool


def internal_errors(seed: int) -> Iterator[Meshed]:
    """Roll a pinion through its ring. It must sweep the ring's flank up to the active diameter, and enter the ring
    nowhere; unless the tips collide, and then by just the margin that is reported."""
    for given, mesh in _designs(seed, ring=True, difference=(3, 30)):
        ring, margin = mesh.cuts[1], float(mesh.tips.leaving_margin)
        pinion_tip, ring_tip = (abs(float(radius)) for radius in mesh.tip_radii)
        blocked = min(mesh.root_margin(0), mesh.root_margin(1), mesh.tip_thickness(0), mesh.tip_thickness(1)) < 0
        if blocked or mesh.contact_ratio < 0.5 or pinion_tip >= ring_tip - mesh.centre_distance:
            continue
        pinion, gear = (_wheel(given, given.tooth_counts[side], mesh.shifts[side]) for side in (0, 1))
        sweep = RoundSweep(pinion, pinion_tip, 0.0, gear, -float(mesh.centre_distance))
        if margin < 0:
            yield Meshed(abs(float(sweep.cleared(ring_tip)[0] - gear.half_gap(ring_tip)) * ring_tip + margin), True)
            continue
        active = math.hypot(ring.base_radius, mesh.active_start(1))
        radii = np.linspace(ring_tip, active, 30)
        error = float(_distance_from(form_of(mesh, 1), radii, sweep.cleared(radii)).max())
        beyond = np.linspace(active, sweep.root_radius, 12)[1:-1]
        entered = float(((sweep.cleared(beyond) - gear.half_gap(beyond)) * beyond).max())
        yield Meshed(max(error, entered), False)


class Identified(NamedTuple):
    first: bool  # the true size and angle lead the list
    fits: bool  # they are among those that fit
    ambiguous: bool
    shift_error: float


def identified(seed: int, noise: float = 0.01) -> Iterator[Identified]:
    """Shifted gears, thinned for backlash and with their tips turned short, measured with normal noise."""
    random = np.random.default_rng(seed)
    modules = [
        1,
        1.25,
        1.5,
        1.75,
        2,
        2.5,
        3,
        3.5,
        4,
        5,
        6,
        8,
        10,
        *(25.4 / p for p in (4, 5, 6, 8, 10, 12, 16, 20, 24)),
    ]
    while True:
        module, angle_deg = float(random.choice(modules)), float(random.choice([14.5, 20, 20, 20, 25]))
        teeth, shift, helix = int(random.integers(14, 100)), random.uniform(-0.3, 0.6), float(random.choice([0, 0, 15]))
        angle, thinning = math.radians(angle_deg), random.uniform(0.02, 0.05 + 0.03 * module)
        gear = Wheel(module, angle_deg, helix, teeth, shift - thinning / (2 * module * math.tan(angle)))
        tip = 2 * gear.pitch_radius + 2 * module * (1 + shift - random.uniform(0, 0.04))
        middle = max(round(teeth * math.degrees(gear.angle) / 180 + 0.5 + shift), 2)
        counts = (middle - 1, middle + 1)
        normal = gear.base_radius * math.sqrt(1 - (math.sin(math.radians(helix)) * math.cos(angle)) ** 2)
        spans = [normal * (2 * math.pi * (k - 1) / teeth + 2 * gear.half_tooth(gear.base_radius)) for k in counts]
        measured = IdentifyInput(
            teeth=teeth,
            tip_diameter_mm=tip + random.normal(0, noise),
            span_teeth=counts,
            span_mm=spans + random.normal(0, noise, 2),
            helix_angle_deg=helix,
            uncertainty_mm=noise,
        )
        ranked = matches(measured)
        truth = next(each for each in ranked if (each.size.module, each.pressure_angle_deg) == (module, angle_deg))
        yield Identified(truth is ranked[0], truth.fits, bool(rivals(ranked)), abs(truth.shift - gear.shift) * module)
