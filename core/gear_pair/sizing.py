"""Size a pair: rate every standard module, pair of tooth counts and split of the shifts, a module at a time."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from core.base.running.errors import InputError
from core.base.running.job import Job
from core.gear_pair.backlash import needed_backlash
from core.gear_pair.criteria import admissible
from core.gear_pair.deviations import budget_errors, flanks_of, rating_deviations
from core.gear_pair.inputs import WEIGHT_KEYS, GearPairInput
from core.gear_pair.inputs.searches import SizingInput
from core.gear_pair.loading import coarser_class, slides_little
from core.gear_pair.meshing import SIDES, Engagement, Pair
from core.gear_pair.standard_sizes import StandardSize, sizes_of
from core.gear_pair.strength.gearing import Deviations, Gearing
from core.gear_pair.strength.load_factors import RESONANCE_END
from core.gear_pair.strength.rating import rate

#: What belongs to the pair that was entered, and is emptied when another is taken.
OF_THE_OLD_PAIR = (
    *("rack", "wheel_profile_shift", "tip_diameter_mm", "tip_chamfer_mm", "tip_chamfer_angle_deg", "span_teeth"),
    *("ball_diameter_mm", "pinion", "wheel", "profile_shift", "centre_distance_mm", "thickness_allowance_mm"),
    *("face_width_mm", *WEIGHT_KEYS),
)
#: Free centre distances are rounded from these sums of the shifts. A given one may need any within the limits.
SHIFT_SUMS, SUM_LIMITS = (0.0, 0.5, 1.0), (-0.5, 1.5)
#: The pinion's shift is tried this far above half of the sum.
SPLITS = np.linspace(0, 0.64, 9)
#: So many wheels, those nearest to the ratio, are tried with each pinion if the centre distance is free.
WHEELS = 3
#: Without a thickness series, a candidate gets at least this backlash, in modules. Mechdesk's own rule.
LEAST_BACKLASH = 0.04
#: For each pair that is to be listed, at most so many get the full check.
CONFIRMATIONS = 3
_SPARE_BACKLASH = 0.003  # mm, for the rounding of the shifts
_ROUND_STEPS = (0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10)  # mm


class Layout(NamedTuple):
    """A candidate before its shifts are split."""

    pair: Pair
    width: float
    distance: float
    backlash: float
    deviations: tuple[Deviations, ...]


@dataclass(frozen=True)
class Candidate:
    size: StandardSize
    layout: Layout
    shifts: tuple[float, float]
    contact_ratio: float
    contact_safety: float
    root_safety: float
    reserve: float

    def edits(self, given: GearPairInput) -> dict[str, Any]:
        """What puts it in the place of the pair that was entered."""
        pair = self.layout.pair
        return dict.fromkeys(OF_THE_OLD_PAIR) | {
            "module_mm": self.size.typed,
            "teeth": list(pair.teeth),
            "face_width_mm": self.layout.width,
            "profile_shift": list(self.shifts),
            "centre_distance_mm": self.layout.distance,
            "thickness_allowance_mm": None if given.tolerances.thickness_series else list(pair.allowances),
        }


@dataclass
class Search:
    """`obstacle` is why candidates were last turned away, other than for their strength."""

    candidates: list[Candidate]
    tried: int = 0
    best_reserve: float = 0.0
    obstacle: str = ""


def size_pair(given: GearPairInput, fault_of: Callable[[GearPairInput], str], job: Job) -> Search:
    """The best pairs. `fault_of` is the full check of a design, which has the last word on each."""
    wanted = given.sizing
    assert wanted is not None

    def rank(each: Candidate) -> tuple[float, float]:
        return each.layout.distance, -each.reserve

    search, sizes = Search([]), sizes_of(wanted.modules)
    for index, size in enumerate(sizes):
        job.progress(index / len(sizes), f"Sizing: {size.name}")
        enough = search.candidates[CONFIRMATIONS * wanted.listed - 1 :]
        smallest = size.module * (0.45 * wanted.pinion_teeth[0] * (1 + 0.8 * wanted.ratio) - 1)
        if enough and smallest > enough[0].layout.distance:
            break
        search.candidates = sorted([*search.candidates, *_rated(given, wanted, size, search)], key=rank)
    proposed, search.candidates = search.candidates[: CONFIRMATIONS * wanted.listed], []
    for candidate in proposed:
        if len(search.candidates) == wanted.listed:
            break
        job.check()
        if fault := fault_of(given.replace(**candidate.edits(given), sizing=None, identify=None)):
            search.obstacle = fault
        else:
            search.candidates.append(candidate)
    return search


def _rated(given: GearPairInput, wanted: SizingInput, size: StandardSize, search: Search) -> Iterator[Candidate]:
    """For each pinion of one module, the smallest pair that passes, with the shifts that give it the most reserve."""
    assert given.rating is not None
    layouts = list(_layouts(given, wanted, size, search))
    if not layouts:
        return

    def column(pick: Callable[[Layout], Any]) -> Any:
        """Each layout's values in a row of its own, against the splits along the other axis."""
        return np.moveaxis(np.array([pick(layout) for layout in layouts]), 0, -1)[..., None]

    pair = replace(
        layouts[0].pair,
        teeth=tuple(column(lambda each: each.pair.teeth)),
        allowances=tuple(column(lambda each: each.pair.allowances)),
        thickness_tolerances=tuple(column(lambda each: each.pair.thickness_tolerances)),
    )
    distance, width = column(lambda each: each.distance), column(lambda each: each.width)
    total = pair.shift_sum(distance)
    first = np.round(total / 2 + SPLITS, 2)
    mesh = Engagement(pair, (first, np.round(total - first, 4)), distance)
    deviations = tuple(Deviations(*gear) for gear in column(lambda each: each.deviations))
    gearing = Gearing(mesh, given.duty, (width, width), deviations, coarser_class(given))
    with np.errstate(all="ignore"):
        rating = rate(replace(gearing, shaft_errors=given.shaft_errors))
    speed = rating.factors.of("resonance_ratio")
    calm = (speed <= rating.factors.of("resonance_onset")) | (speed > RESONANCE_END)
    sound = (
        admissible(mesh, advised=True)
        & slides_little(mesh)
        & rating.in_range
        & (calm | (given.rating.dynamic_factor is not None))
    )
    loose = mesh.backlash >= column(lambda each: each.backlash)
    if np.any(sound & ~loose & (rating.reserve >= 1)):
        search.obstacle = "the thickness series leaves too little backlash"
    reserve = np.where(sound & loose, rating.reserve, 0.0)
    search.tried += reserve.size
    search.best_reserve = max(search.best_reserve, float(reserve.max()))

    flank, root = (np.minimum(*map(safety, SIDES)) for safety in (rating.contact_safety, rating.root_safety))
    taken = set()
    for row in np.lexsort((-reserve.max(axis=1), distance[:, 0])):
        layout, at = layouts[row], (row, reserve[row].argmax())
        if reserve[at] >= 1 and layout.pair.teeth[0] not in taken:
            taken.add(layout.pair.teeth[0])
            shifts = (float(mesh.shifts[0][at]) + 0.0, float(mesh.shifts[1][at]) + 0.0)
            yield Candidate(
                size, layout, shifts, *(float(each[at]) for each in (mesh.contact_ratio, flank, root, reserve))
            )


def _layouts(given: GearPairInput, wanted: SizingInput, size: StandardSize, search: Search) -> Iterator[Layout]:
    """Tooth counts and centre distances. Those that a tolerance table does not cover are left out."""
    blank = dict.fromkeys((*OF_THE_OLD_PAIR, "accuracy")) | {"module_mm": size.module, "teeth": (20, 20)}
    try:
        plain = given.replace(**blank).pair()
    except InputError as error:
        search.obstacle = str(error)
        return
    module = plain.rack.module
    for teeth in _tooth_counts(wanted, module / math.cos(plain.helix_angle)):
        pair = replace(plain, teeth=teeth)
        distances = _distances(wanted, pair)
        width = wanted.face_width_mm or _rounded_up(wanted.width_ratio * pair.toleranced_diameter(0), module)
        if not distances:
            continue
        try:
            errors = budget_errors(given, pair, flanks_of(given, pair, (width, width)), max(distances))
            backlash = needed_backlash(given, errors, pair.rack.pressure_angle)
            each = max(backlash + _SPARE_BACKLASH, LEAST_BACKLASH * module) / (2 * math.cos(pair.rack.pressure_angle))
            pair = given.toleranced(replace(pair, allowances=(-math.ceil(1000 * each) / 1000,) * 2))
            deviations = rating_deviations(given, pair, (width, width))
        except InputError as error:
            search.obstacle = search.obstacle or str(error.problems[0])
            continue
        yield from (Layout(pair, width, distance, backlash, deviations) for distance in distances)


def _tooth_counts(wanted: SizingInput, transverse_module: float) -> Iterator[tuple[int, int]]:
    for pinion in range(wanted.pinion_teeth[0], wanted.pinion_teeth[1] + 1):
        ideal, leeway = pinion * wanted.ratio, pinion * wanted.ratio * wanted.ratio_tolerance_percent / 100 + 1e-9
        wheels = range(max(math.ceil(ideal - leeway), pinion), min(math.floor(ideal + leeway), 2000) + 1)
        if wanted.centre_distance_mm:
            filling = 2 * wanted.centre_distance_mm / transverse_module - pinion
            yield from ((pinion, wheel) for wheel in wheels if -4 < wheel - filling < 2)
        else:
            yield from ((pinion, wheel) for wheel in sorted(wheels, key=lambda z: abs(z - ideal))[:WHEELS])


def _distances(wanted: SizingInput, pair: Pair) -> list[float]:
    if distance := wanted.centre_distance_mm:
        return [distance] if SUM_LIMITS[0] <= pair.shift_sum(distance) <= SUM_LIMITS[1] else []
    reference = pair.reference.pitch_radius
    return sorted({_rounded_up(reference + total * pair.rack.module, pair.rack.module) for total in SHIFT_SUMS})


def _rounded_up(size: float, module: float) -> float:
    """To the largest round step that is at most half a module."""
    step = max(step for step in _ROUND_STEPS if step <= max(module / 2, _ROUND_STEPS[0]))
    return round(step * math.ceil(size / step - 1e-9), 2)
