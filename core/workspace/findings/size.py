"""How large the workspace is, the largest cylinder in it, and what its limits cost."""

import math

import numpy as np

from core.base.inputs.numbers import format_number
from core.base.results.result import Check, Figure, Table
from core.workspace.limits import label_of
from core.workspace.mechanisms import tables
from core.workspace.study import Study

WIDE_BRACKET_PERCENT = 25.0  # Beyond it, the inner set gives away more than an eighth of the workspace or so.
LARGER_VOLUMES = (("m³", 1e9), ("litres", 1e6), ("cm³", 1e3))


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


def size_figures(study: Study) -> list[Figure]:
    """The measure and the extent of the two sets."""
    covering, measure = study.covering, study.mechanism.measure(study.covering)
    figures = [_bracket(measure.key, measure.label, measure.bounds, measure.unit, "Workspace, inner to outer")]
    if study.mechanism.is_sampled:
        estimate = float(f"{measure.bounds[0]:.3g}")
        figures = [
            _bracket(
                measure.key, "Volume, sampled", covering.volume(), measure.unit, "Workspace, sampled: no guarantee"
            ),
            Figure("estimated_volume_mm3", "Volume, estimated", estimate, measure.unit),
        ]
    if isinstance(study.mechanism, tables.Table) and covering.grid.step[2]:
        every = study.mechanism.plan_of(covering, every=True)
        figures += [
            _bracket("area_mm2", "Area at some angle", study.positions.size(), "mm²"),
            _bracket("area_every_angle_mm2", "Area at every angle", every.size(), "mm²"),
        ]
    axes = slice(2 if study.mechanism.is_planar else 3)
    inner, outer = (covering.bounds(bits)[:, axes] for bits in covering.sets)
    sampled = ", sampled" * study.mechanism.is_sampled
    ends = [None, None] if covering.is_empty else outer
    return [
        *figures,
        Figure("extent_mm", "Extent, outer" + sampled, outer[1] - outer[0], "mm", decimals=1, joiner=" × "),
        Figure("inner_extent_mm", "Extent, inner" + sampled, inner[1] - inner[0], "mm", decimals=1, joiner=" × "),
        Figure("lowest_mm", "Outer set from", ends[0], "mm", decimals=1),
        Figure("highest_mm", "Outer set to", ends[1], "mm", decimals=1),
        Figure("resolution_mm", "Resolution", study.resolution, "mm", symbol="δ"),
        Figure("guaranteed", "Guaranteed", not study.mechanism.is_sampled),
        Figure("undecided_boxes", "Undecided boxes", covering.undecided_boxes),
        *([Figure("emptied_by", "Emptied by", study.emptied_by)] if study.emptied_by else []),
        *(
            []
            if study.kept_share is None
            else [
                Figure(
                    "regular_percent", "Sampled poses far enough from singular", 100 * study.kept_share, "%", decimals=1
                )
            ]
        ),
    ]


def cylinder_figures(study: Study) -> list[Figure]:
    """The largest cylinder, if there is one."""
    if (cylinder := study.cylinder) is None:
        return []
    planar = study.mechanism.is_planar
    group = "Largest disc, with its angles" if planar else "Largest upright cylinder"
    group += ", sampled" * study.mechanism.is_sampled
    label = "Disc's diameter" if planar else "Cylinder's diameter" + ", sampled" * study.mechanism.is_sampled
    figures = [
        Figure("cylinder.diameter_mm", label, rounded_outward((cylinder.diameter,) * 2)[0], "mm", group=group),
        Figure("cylinder.centre_mm", "Axis at x, y", cylinder.base[:2], "mm", decimals=1),
    ]
    ends = np.array([cylinder.base[2], cylinder.base[2] + cylinder.height])
    if planar:
        angles = ends / study.mechanism.engine_points(np.ones(3))[2]
        return [*figures, Figure("cylinder.angle_deg", "At every angle from", angles, "°", decimals=1, joiner=" to ")]
    return [
        *figures,
        Figure(
            "cylinder.height_mm",
            "Cylinder's height" + ", sampled" * study.mechanism.is_sampled,
            cylinder.height,
            "mm",
            decimals=1,
        ),
        Figure("cylinder.z_mm", "From z", ends, "mm", decimals=1, joiner=" to "),
        Figure("cylinder.volume_mm3", "Volume", cylinder.volume, "mm³"),
    ]


def _emptiness(study: Study) -> str:
    if study.mechanism.is_sampled:
        return "Sampling found no workspace."
    if study.emptied_by is None:
        return "The workspace is empty."
    if study.emptied_by == "reach":
        return "The workspace is empty even with every limit off: the legs are too short to assemble the mechanism."
    return f"The workspace is empty: the limit “{label_of(study.emptied_by)}” removes the last of it."


def covering_checks(study: Study) -> list[Check]:
    """Whether there is a workspace, well bounded and in one piece."""
    label = "A workspace exists"
    if study.mechanism.is_sampled:
        return [
            Check("exists", label, "pass" if study.covering.inner.any() else "warn", advice="No sampled box is full.")
        ]
    if study.covering.is_empty:
        return [Check("exists", label, "fail", advice=f"{_emptiness(study)} Change the dimensions or that limit.")]
    if not study.covering.size()[0]:
        advice = "Nothing is proved inside: the workspace is empty, or much thinner than a box. Refine the resolution."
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


def size_in_words(study: Study) -> str:
    """The size of the workspace in a sentence."""
    if study.covering.is_empty:
        return _emptiness(study)
    if study.mechanism.is_planar:
        when = "at some angle" if study.covering.grid.step[2] else "at this angle"
        return f"The table reaches {bracket_text(study.positions.size(), 'mm²')} {when}, guaranteed."
    if study.mechanism.is_sampled:
        return f"The sampled workspace holds {bracket_text(study.covering.volume(), 'mm³')}, with no guarantee."
    return f"The workspace holds {bracket_text(study.covering.size(), 'mm³')}, guaranteed."
