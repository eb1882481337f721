"""The pair's figures and checks, and what was not checked."""

import math

import numpy as np

from core.base.results.result import Check, Figure
from core.machines.noncircular_gears.gearing import NAMES, Gearing, Teeth, travel_mm
from core.machines.noncircular_gears.pitch import article_constant

_LEAST_HUB = 2.5  # pitch radius in modules, at which the roots leave a hub of 1.2
_MOST_ERROR = 0.01  # in modules; a pair that keeps contact stays within a third of this
_MOST_OBLIQUITY_DEG = 45.0
NOT_CHECKED = (
    "Tooth strength and wear",
    "The inertia torque of the varying speed, and the unbalance of the gears",
    "Errors of the centre distance and of manufacture",
    "Thickness of the teeth at their tips",
)


def summary(design: Gearing) -> str:
    """The answer in a sentence."""
    low, high = design.exact.ratio.min(), design.exact.ratio.max()
    return f"The ratio runs from {low:.4g} to {high:.4g}, with a module of {design.module:.4g} mm."


def checks_of(design: Gearing, teeth: Teeth | None) -> list[Check]:
    """Of the mesh if teeth were cut, of the cutting, and of the pitch curves."""
    obliquity = math.degrees(np.abs(design.pair.obliquity).max())
    return [
        *(mesh_checks(design, teeth) if teeth else []),
        *cutting_checks(design),
        Check.at_most(
            "obliquity",
            "Obliquity of the pitch curves",
            obliquity,
            _MOST_OBLIQUITY_DEG,
            "°",
            "It adds to the pressure angle, so the teeth may jam. The limit is Mechdesk's own.",
            "warn",
        ),
        Check.at_least(
            "undercut",
            "Teeth of a round gear as sharp",
            2 * design.sharpest / design.module,
            2 / math.sin(design.pressure_angle) ** 2,
            "",
            "Teeth at the sharpest bend may be undercut. Use more teeth or a larger pressure angle.",
            "warn",
        ),
    ]


def cutting_checks(design: Gearing) -> list[Check]:
    """What must hold before teeth are cut."""
    smaller = "No teeth were cut. Use more teeth, or a gentler law" + (
        " or a wider blend." if design.inputs.law == "walking_wheel" else "."
    )
    hub = min(float(curve.radius.min()) for curve in design.curves)
    checks = [
        Check.at_least("hub", "Least pitch radius leaves a hub", hub, _LEAST_HUB * design.module, "mm", smaller),
        Check.at_least("sharpest", "Sharpest bend holds a tooth", design.sharpest, 1.5 * design.module, "mm", smaller),
    ]
    for name, hollow, teeth, most in zip(NAMES, design.hollows, design.cutter_teeth, design.fitting, strict=True):
        if math.isfinite(hollow):
            checks.append(
                Check.at_most(f"{name}_cutter", f"The cutter fits the {name}'s hollows", teeth, most, "teeth", smaller)
            )
    return checks


def _error(design: Gearing, teeth: Teeth) -> float:
    """How far the working flanks stray from their nominal gap."""
    return float(np.abs(np.r_[teeth.meshing.driving, teeth.meshing.coasting] - design.nominal_gap).max())


def mesh_checks(design: Gearing, teeth: Teeth) -> list[Check]:
    """Whether the cut gears run together."""
    more = "Use more teeth, or a gentler law."
    return [
        Check.at_least(
            "overlap",
            "No overlap through a full turn",
            1000 * teeth.meshing.least.min(),
            0,
            "µm",
            f"The teeth collide. {more} A larger cutter or more backlash may help.",
        ),
        Check.at_most(
            "contact",
            "Flanks keep contact: error",
            1000 * _error(design, teeth),
            1000 * _MOST_ERROR * design.module,
            "µm",
            f"Somewhere no pair of flanks follows the law. {more}",
        ),
        Check("whole", "No tooth is cut off", "fail" if teeth.severed else "pass", advice=more),
    ]


def figures_of(design: Gearing, teeth: Teeth | None) -> list[Figure]:
    """The exact curves, the gears as cut, and their mesh."""
    inputs, exact = design.inputs, design.exact
    figures = [
        Figure("constant", "Closure constant", exact.constant, symbol="i", decimals=6, group="Exact pitch curves"),
        Figure("ratio_range", "Ratio", [exact.ratio.min(), exact.ratio.max()], decimals=4, joiner=" to "),
        Figure(
            "pinion_radius_mm",
            "Pinion radius",
            [exact.pinion.radius.min(), exact.pinion.radius.max()],
            "mm",
            decimals=3,
            joiner=" to ",
        ),
        Figure(
            "wheel_radius_mm",
            "Wheel radius",
            [exact.wheel.radius.min(), exact.wheel.radius.max()],
            "mm",
            decimals=3,
            joiner=" to ",
        ),
        Figure("perimeter_mm", "Pinion's perimeter", exact.perimeter, "mm", decimals=3),
        Figure("obliquity_deg", "Greatest obliquity", math.degrees(np.abs(exact.obliquity).max()), "°", decimals=2),
    ]
    if inputs.law == "walking_wheel":
        round_gears, cut = (travel_mm(inputs, exact, ratio) for ratio in (inputs.wheel_lobes, design.pair.ratio))
        figures += [
            Figure(
                "article_constant",
                "Constant by equal lengths alone",
                article_constant(design.law, inputs.wheel_lobes),
                decimals=6,
                group="Walking wheel",
            ),
            Figure(
                "travel_mm", "Travel per radian of pinion", inputs.ride_height_mm / exact.constant, "mm", decimals=2
            ),
            Figure(
                "round_ripple_percent",
                "Speed ripple, round gears",
                100 * np.ptp(round_gears) / round_gears.mean(),
                "%",
                decimals=1,
            ),
            Figure("ripple_percent", "Speed ripple, as cut", 100 * np.ptp(cut) / cut.mean(), "%", decimals=1),
        ]
    figures += [
        Figure("module_mm", "Module", design.module, "mm", symbol="m", decimals=4, group="Gears as cut"),
        Figure("teeth", "Teeth, pinion and wheel", [inputs.pinion_teeth * curve.lobes for curve in design.curves]),
        Figure("sharpest_radius_mm", "Radius of the sharpest bend", design.sharpest, "mm", decimals=2),
        Figure("hollow_radius_mm", "Radius of the tightest hollow", min(design.hollows), "mm", decimals=2),
        Figure("cutter_teeth", "Cutter teeth, for each", design.cutter_teeth),
        Figure("bore_mm", "Bores", list(design.bores), "mm", decimals=2),
    ]
    if teeth:
        figures += [
            Figure(
                "mesh.least_gap_um",
                "Least gap",
                1000 * teeth.meshing.least.min(),
                "µm",
                decimals=1,
                group="Through a full turn",
            ),
            Figure("mesh.error_um", "Greatest flank error", 1000 * _error(design, teeth), "µm", decimals=1),
            Figure("mesh.positions", "Positions measured", len(teeth.meshing.least)),
        ]
    return figures
