"""The figures, checks and words of a study."""

import math

import numpy as np

from core.base.inputs.numbers import format_number
from core.base.results.result import Check, Figure, Status, Table
from core.workspace.covering import INSIDE, OUTSIDE, UNDECIDED
from core.workspace.limits import SINGULAR, SWITCHES, label_of
from core.workspace.study import Study

WIDE_BRACKET_PERCENT = 25.0  # Beyond it, the inner set gives away more than an eighth of the workspace or so.
LARGER_VOLUMES = (("m³", 1e9), ("litres", 1e6), ("cm³", 1e3))
STATES = {OUTSIDE: "unreachable", UNDECIDED: "undecided", INSIDE: "reachable"}
STATUS: dict[int, Status] = {OUTSIDE: "fail", UNDECIDED: "warn", INSIDE: "pass"}


def rounded_outward(bounds: tuple[float, float], digits: int = 4) -> list[float]:
    """A bracket with few digits that still holds all that the given one does."""
    if not bounds[1] > 0:
        return [0.0, 0.0]
    unit = 10.0 ** (math.floor(math.log10(bounds[1])) + 1 - digits)
    return [
        float(f"{edge * unit:.{digits + 1}g}") for edge in (math.floor(bounds[0] / unit), math.ceil(bounds[1] / unit))
    ]


def bracket_text(bounds: tuple[float, float], unit: str) -> str:
    """A bracket in words, rounded outward."""
    for name, size in LARGER_VOLUMES if unit == "mm³" else ():
        if bounds[1] >= size:
            return bracket_text((bounds[0] / size, bounds[1] / size), name)
    return " to ".join(map(format_number, rounded_outward(bounds))) + f" {unit}"


def _bracket(key: str, label: str, bounds: tuple[float, float], unit: str, group: str = "") -> Figure:
    return Figure(key, label, rounded_outward(bounds, 5), unit, joiner=" to ", group=group)


def _width_percent(study: Study) -> float:
    inner, outer = study.mechanism.measure(study.covering).bounds
    return round(200 * (outer - inner) / (outer + inner), 1)


def _size_figures(study: Study) -> list[Figure]:
    covering, measure = study.covering, study.mechanism.measure(study.covering)
    figures = [_bracket(measure.key, measure.label, measure.bounds, measure.unit, "Workspace, inner to outer")]
    if study.mechanism.is_planar and covering.grid.step[2]:
        figures += [
            _bracket("area_mm2", "Area at some angle", study.positions.area(), "mm²"),
            _bracket("area_every_angle_mm2", "Area at every angle", covering.plan(every_layer=True).area(), "mm²"),
        ]
    axes = slice(2 if study.mechanism.is_planar else 3)
    inner, outer = (covering.bounds(bits)[:, axes] for bits in covering.sets)
    ends = [None, None] if covering.is_empty else outer
    return [
        *figures,
        Figure("extent_mm", "Extent, outer", outer[1] - outer[0], "mm", decimals=1, joiner=" × "),
        Figure("inner_extent_mm", "Extent, inner", inner[1] - inner[0], "mm", decimals=1, joiner=" × "),
        Figure("lowest_mm", "Outer set from", ends[0], "mm", decimals=1),
        Figure("highest_mm", "Outer set to", ends[1], "mm", decimals=1),
        Figure("resolution_mm", "Resolution", study.resolution, "mm", symbol="δ"),
        Figure("undecided_boxes", "Undecided boxes", covering.undecided_boxes),
        *([Figure("emptied_by", "Emptied by", study.emptied_by)] if study.emptied_by else []),
    ]


def _cylinder_figures(study: Study) -> list[Figure]:
    if (cylinder := study.cylinder) is None:
        return []
    planar = study.mechanism.is_planar
    group = "Largest disc, with its angles" if planar else "Largest upright cylinder"
    figures = [
        Figure("cylinder.diameter_mm", "Diameter", rounded_outward((cylinder.diameter,) * 2)[0], "mm", group=group),
        Figure("cylinder.centre_mm", "Axis at x, y", cylinder.base[:2], "mm", decimals=1),
    ]
    ends = np.array([cylinder.base[2], cylinder.base[2] + cylinder.height])
    if planar:
        angles = ends / study.mechanism.engine_points(np.ones(3))[2]
        return [*figures, Figure("cylinder.angle_deg", "At every angle from", angles, "°", decimals=1, joiner=" to ")]
    return [
        *figures,
        Figure("cylinder.height_mm", "Height", cylinder.height, "mm", decimals=1),
        Figure("cylinder.z_mm", "From z", ends, "mm", decimals=1, joiner=" to "),
        Figure("cylinder.volume_mm3", "Volume", cylinder.volume, "mm³"),
    ]


def _point_findings(study: Study) -> tuple[list[Figure], list[Check]]:
    if study.point is None:
        return [], []
    state = INSIDE if study.pose is not None else int(study.positions.classify(study.point)[0])
    figures = [Figure("point.state", "The point is", STATES[state], group="Point")]
    if study.pose is not None:
        axes = zip(study.mechanism.pose_axes(), study.pose, strict=True)
        figures += [
            Figure(
                f"point.pose.{a.key}_{'deg' if a.unit == '°' else a.unit}",
                f"Pose: {a.label}",
                value,
                a.unit,
                decimals=2,
            )
            for a, value in axes
        ]
        figures.append(study.mechanism.drives(study.pose))
    advice = (
        "Move the point."
        if state == OUTSIDE
        else "It is near the boundary, and no pose was found. Refine the resolution."
    )
    return figures, [Check("point", "The point is reachable", STATUS[state], STATES[state], advice=advice)]


def _part_findings(study: Study) -> tuple[list[Figure], list[Check]]:
    if study.fit is None or study.shape is None:
        return [], []
    name, measure = ("path", "length") if study.shape.is_path else ("part", "surface")
    state = study.fit.found.index(True)
    size = np.ptp(study.shape.pieces, axis=(0, 1))
    figures = [
        Figure("part.size_mm", "Size as placed", size, "mm", decimals=1, joiner=" × ", group=name.capitalize()),
        *(
            Figure(f"part.{word}_percent", f"{word.capitalize()} {measure}", 100 * study.fit.shares[n], "%", decimals=2)
            for n, word in reversed(STATES.items())
        ),
    ]
    advice = {
        OUTSIDE: f"Some of the {name} is surely out of reach. Move it, and check the file's unit.",
        UNDECIDED: f"Some of the {name} is too near the boundary to tell. Move it, or refine the resolution.",
    }
    return figures, [Check("part", f"The whole {name} is reachable", STATUS[state], advice=advice.get(state, ""))]


def _emptiness(study: Study) -> str:
    if study.emptied_by is None:
        return "The workspace is empty."
    if study.emptied_by == "reach":
        return "The workspace is empty even with every limit off: the legs are too short to assemble the mechanism."
    return f"The workspace is empty: the limit “{label_of(study.emptied_by)}” removes the last of it."


def _covering_checks(study: Study) -> list[Check]:
    label = "A workspace exists"
    if study.covering.is_empty:
        return [Check("exists", label, "fail", advice=f"{_emptiness(study)} Change the dimensions or that limit.")]
    if not study.covering.inner.any():
        advice = "No box is proved inside: the workspace is empty, or thinner than a few boxes. Refine the resolution."
        return [Check("exists", label, "warn", advice=advice)]
    advice = "The bounds hold, but they are far apart. Refine the resolution."
    width = Check.at_most(
        "bracket", "Gap between the bounds", _width_percent(study), WIDE_BRACKET_PERCENT, "%", advice, "warn"
    )
    if study.regions < 2:
        return [Check("exists", label, "pass"), width]
    advice = "No passage between them is proved, yet the figures count them all. See the section, and work in one."
    return [
        Check("exists", label, "pass"),
        width,
        Check("regions", "Separate regions", "warn", study.regions, advice=advice),
    ]


def figures_and_checks(study: Study) -> tuple[list[Figure], list[Check]]:
    """All figures and checks that every mechanism has."""
    (point_figures, point_checks), (part_figures, part_checks) = _point_findings(study), _part_findings(study)
    checks = [*_covering_checks(study), *point_checks, *part_checks]
    if study.unfinished:
        checks.append(Check("finished", "The computation is finished", "warn", advice=study.unfinished))
    return [*_size_figures(study), *point_figures, *part_figures, *_cylinder_figures(study)], checks


def cost_tables(study: Study) -> list[Table]:
    """What each limit costs, if that was asked for."""
    measure = study.mechanism.measure(study.covering)
    rows = [
        [
            Figure("limit", "Limit", label_of(cost.switch)),
            _bracket(measure.key, "Removes, guaranteed", cost.bounds, measure.unit),
            Figure(f"estimated_{measure.key}", "Estimate", float(f"{cost.estimate:.3g}"), measure.unit),
            Figure("estimated_percent", "Estimated share", 100 * cost.share, "%", decimals=1),
        ]
        for cost in study.costs
    ]
    return [Table("limits", "Cost of each limit", rows)] if rows else []


def _size_in_words(study: Study) -> str:
    if study.covering.is_empty:
        return _emptiness(study)
    if study.mechanism.is_planar:
        when = "at some angle" if study.covering.grid.step[2] else "at this angle"
        return f"The table reaches {bracket_text(study.positions.area(), 'mm²')} {when}, guaranteed."
    return f"The workspace holds {bracket_text(study.covering.volume(), 'mm³')}, guaranteed."


def summary(study: Study) -> str:
    """The answer in a sentence, with one more for a part."""
    if study.fit is None or study.shape is None:
        return _size_in_words(study)
    verdicts = {OUTSIDE: "does not fit", UNDECIDED: "may or may not fit", INSIDE: "fits"}
    name = "path" if study.shape.is_path else "part"
    return f"The {name} {verdicts[study.fit.found.index(True)]}. {_size_in_words(study)}"


def notes(study: Study) -> list[str]:
    """What the covering cannot tell of this design."""
    mechanism = study.mechanism
    found = [
        f"The limit “{label_of(switch)}” is on, but this mechanism has no such rule."
        for switch in SWITCHES
        if getattr(mechanism.limits, switch) and switch not in mechanism.switches()
    ]
    if not mechanism.limits.singularity_free and any(rule.kind == SINGULAR for rule in mechanism.all_rules()):
        found.append("Singular poses are not excluded: the limit “Singularity-free” is off.")
    elif "singularity_free" in mechanism.switches():
        found.append("A pose beyond two singularities has the home pose's sign again, and counts as singularity-free.")
    found.append("Each point is reachable by itself. That the mechanism can move from one to another is not proved.")
    if study.shape is not None and not study.shape.is_path:
        found.append("The part's surface is tested, not its inside, and at any tilt of the tool.")
    return found
