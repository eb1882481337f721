"""Which hob cuts which gear: as typed, from a standard, designed, or unified."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.base.running.errors import InputError
from core.base.running.job import Job
from core.gear_pair import Real, full_tip_radius
from core.hob.demands import Workpiece, stacked
from core.hob.designer import Proposal, Rules, design
from core.hob.inputs import DESIGNED, HobInput
from core.hob.inputs.tables import ExistingHob
from core.hob.margins import LIMITS, Fit
from core.hob.profile import Hob, datum_offset, drawn_hob, existing_hobs, root_sizes, typed_hob
from core.hob.root_designer import Root, designed_root, root_choices, wanted_dedendum
from core.hob.tips import root_suits
from core.hob.unification import Group, unify

#: A message names this many gears for one limit, the worst first.
NAMED_GEARS = 3


@dataclass(frozen=True)
class Plan:
    """`hobs` holds those in use, then the existing ones that are not. `obstacles` explain each design that failed."""

    hobs: list[Hob]
    hob_of_gear: list[int]
    obstacles: list[str]
    least_possible: int = 1

    @property
    def in_use(self) -> int:
        return max(self.hob_of_gear) + 1


def suited(hob: Hob, fit: Fit) -> Real:
    """Whether the hob meets each gear's limits, at its root and at its tip."""
    return fit.suits & root_suits(hob, fit.demand, fit.tolerances)


def millimetres(size: float) -> str:
    """A size above zero for a message, to the micrometre, but never as 0.000 mm."""
    return f"{size:.3f} mm" if round(size, 3) else "less than 0.001 mm"


def make_plan(given: HobInput, rules: Rules, gears: list[Workpiece], job: Job) -> Plan:
    """The hobs that the input asks for."""
    stock, demands = existing_hobs(given), stacked(gears)
    if given.profile not in DESIGNED:
        wanted = wanted_dedendum(given, rules, demands) if given.topping else 0.0
        return Plan([typed_hob(given, wanted), *stock], [0] * len(gears), [])
    if given.profile == "automatic":
        groups, least = [Group(list(range(len(gears))), design(rules, demands, job))], 1
    else:
        suits = [suited(hob, Fit(hob.rack, demands, rules.tolerances)) for hob in stock]
        in_stock = np.array(suits, bool).reshape(len(stock), len(gears))
        family = unify(rules, demands, in_stock, job, root_choices(given, rules, demands))
        groups, least = family.groups, family.least_possible

    hobs, hob_of_gear, obstacles = [], [0] * len(gears), []
    for number, group in enumerate(groups):
        for gear in group.gears:
            hob_of_gear[gear] = number
        if group.proposal is None:
            hobs.append(stock[group.existing or 0])
            continue
        some, own = demands.take(group.gears), [gears[gear] for gear in group.gears]
        name = f"Hob {number + 1}" if len(groups) > 1 else "Hob"
        hobs.append(hob := _designed_hob(given, group.proposal, name, designed_root(given, rules, some, demands)))
        if not group.proposal.passes:
            obstacles.append(_obstacle(rules, hob, own))
        elif (hob.chamfer or hob.topping) and not (tips := root_suits(hob, some, rules.tolerances)).all():
            obstacles.append(_tip_obstacle(hob, [gear for gear, good in zip(own, tips, strict=True) if not good]))
    used = {group.existing for group in groups}
    return Plan(hobs + [hob for index, hob in enumerate(stock) if index not in used], hob_of_gear, obstacles, least)


def _designed_hob(given: HobInput, proposal: Proposal, name: str, root: Root) -> Hob:
    """A proposal passes through the same checks as a typed hob, so impossible fixed sizes are refused alike."""
    sizes, offset = proposal.sizes, datum_offset(given, given.tooth_thickness_mm)
    ramp: dict[str, Any] = {} if root.start is None else {"chamfer_start_mm": root.start + offset}
    drawing = ExistingHob.model_construct(
        addendum_mm=sizes.addendum - offset,
        tip_radius_mm=sizes.tip_radius,
        protuberance_mm=sizes.protuberance,
        protuberance_height_mm=sizes.height,
        tooth_thickness_mm=given.tooth_thickness_mm,
        **root_sizes(given) | ramp,
    )
    try:
        return drawn_hob(given, drawing, name, root.dedendum)
    except InputError as error:
        problem = error.problems[0]
        if problem.key == "tip_radius_mm" and given.tip_radius_mm is None:
            raise InputError("least_tip_radius_mm", problem.message) from None
        if problem.key == "chamfer_start_mm" and given.chamfer_start_mm is None:
            message = f"needs a ramp that starts at {root.start:g} mm, but that start {problem.message}"
            raise InputError("tip_chamfer_mm", message) from None
        raise


def _tip_obstacle(hob: Hob, gears: list[Workpiece]) -> str:
    what = "dedendum tops" if not hob.chamfer else "dedendum and ramp finish" if hob.topping else "ramp chamfers"
    names = ", ".join(gear.name for gear in gears[:NAMED_GEARS])
    return f"No one {what} every tip within its limits; the nearest misses {names}. Widen the limits, or use more hobs."


def _limit_name(limit: str, gear: Workpiece) -> str:
    article = "the assumed" if limit.partition("_")[0] in gear.assumed else "the"
    return f"{article} {LIMITS[limit]} of {gear.name}"


def _obstacle(rules: Rules, hob: Hob, gears: list[Workpiece]) -> str:
    """The limits that the nearest hob breaks, and those that it already stands against."""
    rack, near = hob.rack, 1.5 * rules.step
    margins = Fit(rack, stacked(gears), rules.tolerances).margins
    broken, reached = [], []
    for limit, values in margins.items():
        worst = np.argsort(values)[:NAMED_GEARS]
        names = [_limit_name(limit, gears[i]) for i in worst]
        broken += [
            f"{name}, by {millimetres(-values[i])}" for name, i in zip(names, worst, strict=True) if values[i] < 0
        ]
        applies = rack.protuberance > 0 or limit not in ("notch", "undercut_min")
        if applies and 0 <= values[worst[0]] < near:
            reached.append(names[0])
    if rack.ramp_angle < rules.least_ramp:
        broken.append(f"the least ramp angle, by {np.degrees(rules.least_ramp - rack.ramp_angle):.2f}°")
    if rules.fixed.tip_radius is None and rack.tip_radius < rules.sharpest + near:
        reached.append("the least tip radius")
    if full_tip_radius(rack.module, rack.pressure_angle, rack.addendum, rack.protuberance) < rack.tip_radius + near:
        reached.append("the width of the hob's tip")
    labels = ("addendum", "tip radius", "protuberance", "protuberance height")
    reached += [f"the fixed {label}" for label, size in zip(labels, rules.fixed, strict=True) if size is not None]
    held = f" It is held there by {', '.join(reached)}." if reached else ""
    return f"The nearest hob misses {'; '.join(broken)}.{held}"
