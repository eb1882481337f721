"""The non-circular pair's result: the pitch curves at once, then the teeth and the proof that they mesh."""

import functools
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from core.errors import InputError
from core.job import Job
from core.model import Model
from core.noncircular_gears import views
from core.noncircular_gears.inputs import NoncircularGearsInput
from core.noncircular_gears.laws import law_of
from core.noncircular_gears.pitch import article_constant, mirrored, pitch_pair
from core.plots import Plot
from core.result import Check, Document, Figure, Result, Solid
from core.shapes import circle, extrude
from core.views import Selector, Slider, View

if TYPE_CHECKING:
    from core.noncircular_gears.meshing import Meshing

_CUTTER_TEETH = (10, 200)  # the fewest with a tip to speak of, and the most, which cut almost as a rack does
_HOLLOW_SHARE = 0.8  # of the tightest hollow's radius that the cutter's may be
_LEAST_HUB = 2.5  # pitch radius in modules, at which the roots leave a hub of 1.2
_MOST_OBLIQUITY_DEG = 45.0
_MOST_ERROR = 0.01  # in modules; a pair that keeps contact stays within a third of this
_NAMES = ("pinion", "wheel")
_NOTES = ("Tooth strength, and the inertia torque of the varying speed, are not rated.",)


@dataclass(frozen=True, eq=False)
class Teeth:
    """The cut gears, and how they mesh."""

    outlines: views.Outlines
    severed: bool
    meshing: "Meshing"


class NoncircularGearsModel(Model[NoncircularGearsInput]):
    """Pitch curves for a periodic ratio law, and teeth generated on them."""

    input_type = NoncircularGearsInput

    def sketch(self) -> Plot:
        return views.sketch(self.inputs)

    def _compute(self, job: Job) -> Result:
        design = _Design(self.inputs)
        if any(check.status == "fail" for check in design.cutting_checks()):
            return design.result(None)
        if job.wants_partial:
            job.publish(design.result(None))
        return design.result(design.cut(job))


class _Design:
    """`exact` follows the law itself; `pair`, on which the teeth are cut, has its corners blended."""

    def __init__(self, inputs: NoncircularGearsInput) -> None:
        self.inputs, self.law = inputs, law_of(inputs, blended=False)
        self.exact, self.pair = (
            pitch_pair(law, inputs.wheel_lobes, inputs.centre_distance_mm)
            for law in (self.law, law_of(inputs, blended=True))
        )
        self.curves = self.pair.pinion, self.pair.wheel
        self.module = self.pair.perimeter / (math.pi * inputs.pinion_teeth)
        self.pressure_angle = math.radians(inputs.pressure_angle_deg)
        self.nominal_gap = inputs.backlash_factor * self.module * math.cos(self.pressure_angle) / 2
        self.sharpest = 1 / max(float(curve.curvature.max()) for curve in self.curves)
        self.hollows = [curve.hollow_radius for curve in self.curves]
        self.fitting = [
            math.floor(min(2 * _HOLLOW_SHARE * hollow / self.module, _CUTTER_TEETH[1])) for hollow in self.hollows
        ]
        self.cutter_teeth = [inputs.cutter_teeth or max(most, _CUTTER_TEETH[0]) for most in self.fitting]
        self.roots = [2 * float(curve.radius.min()) - 2.6 * self.module for curve in self.curves]
        for name, bore, root in zip(_NAMES, inputs.bore_mm or (), self.roots, strict=False):
            if bore > (most := root - self.module):
                raise InputError(
                    "bore_mm", f"must be at most {most:.4g} mm in the {name}, to leave half a module below the roots"
                )
        self.bores = inputs.bore_mm or [
            root / 2 if root > 0 else float(curve.radius.min())
            for root, curve in zip(self.roots, self.curves, strict=True)
        ]

    def cut(self, job: Job) -> Teeth:
        from core.noncircular_gears.meshing import meshing_of
        from core.noncircular_gears.teeth import cut_gear, cutter_of

        inputs, m = self.inputs, self.module
        cutters = [
            cutter_of(m, teeth, self.pressure_angle, inputs.backlash_factor * m / 2) for teeth in self.cutter_teeth
        ]
        pinion = cut_gear(self.pair.pinion, cutters[0], inputs.pinion_teeth, 0.5, job.part(0, 0.3))
        wheel = cut_gear(self.pair.wheel, cutters[1], inputs.pinion_teeth, 0, job.part(0.3, 0.6))
        outlines = mirrored(pinion.outline), wheel.outline
        return Teeth(
            outlines,
            pinion.severed or wheel.severed,
            meshing_of(self.pair, *outlines, m, inputs.pinion_teeth, job.part(0.6, 1)),
        )

    def cutting_checks(self) -> list[Check]:
        """What must hold before teeth are cut."""
        smaller = "No teeth were cut. Use more teeth, or a gentler law" + (
            " or a wider blend." if self.inputs.law == "walking_wheel" else "."
        )
        hub = min(float(curve.radius.min()) for curve in self.curves)
        checks = [
            Check.at_least("hub", "Least pitch radius leaves a hub", hub, _LEAST_HUB * self.module, "mm", smaller),
            Check.at_least("sharpest", "Sharpest bend holds a tooth", self.sharpest, 1.5 * self.module, "mm", smaller),
        ]
        for name, hollow, teeth, most in zip(_NAMES, self.hollows, self.cutter_teeth, self.fitting, strict=True):
            if math.isfinite(hollow):
                checks.append(
                    Check.at_most(
                        f"{name}_cutter", f"The cutter fits the {name}'s hollows", teeth, most, "teeth", smaller
                    )
                )
        return checks

    def result(self, teeth: Teeth | None) -> Result:
        obliquity = math.degrees(np.abs(self.pair.obliquity).max())
        checks = [
            *(self.mesh_checks(teeth) if teeth else []),
            *self.cutting_checks(),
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
                2 * self.sharpest / self.module,
                2 / math.sin(self.pressure_angle) ** 2,
                "",
                "Teeth at the sharpest bend may be undercut. Use more teeth or a larger pressure angle.",
                "warn",
            ),
        ]
        solids = self.solids(teeth)
        low, high = self.exact.ratio.min(), self.exact.ratio.max()
        summary = f"The ratio runs from {low:.4g} to {high:.4g}, with a module of {self.module:.4g} mm."
        return Result(
            summary,
            self.figures(teeth),
            checks,
            views=self.views(teeth, solids),
            solids=solids,
            documents=self.documents(teeth),
            notes=_NOTES,
        )

    def error(self, teeth: Teeth) -> float:
        """How far the working flanks stray from their nominal gap."""
        return float(np.abs(np.r_[teeth.meshing.driving, teeth.meshing.coasting] - self.nominal_gap).max())

    def mesh_checks(self, teeth: Teeth) -> list[Check]:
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
                1000 * self.error(teeth),
                1000 * _MOST_ERROR * self.module,
                "µm",
                f"Somewhere no pair of flanks follows the law. {more}",
            ),
            Check("whole", "No tooth is cut off", "fail" if teeth.severed else "pass", advice=more),
        ]

    def figures(self, teeth: Teeth | None) -> list[Figure]:
        inputs, exact = self.inputs, self.exact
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
            round_gears, cut = (
                views.travel_mm(inputs, exact, ratio) for ratio in (inputs.wheel_lobes, self.pair.ratio)
            )
            figures += [
                Figure(
                    "article_constant",
                    "The article's closure constant",
                    article_constant(self.law, inputs.wheel_lobes),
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
            Figure("module_mm", "Module", self.module, "mm", symbol="m", decimals=4, group="Gears as cut"),
            Figure("teeth", "Teeth, pinion and wheel", [inputs.pinion_teeth * curve.lobes for curve in self.curves]),
            Figure("sharpest_radius_mm", "Radius of the sharpest bend", self.sharpest, "mm", decimals=2),
            Figure("hollow_radius_mm", "Radius of the tightest hollow", min(self.hollows), "mm", decimals=2),
            Figure("cutter_teeth", "Cutter teeth, for each", self.cutter_teeth),
            Figure("bore_mm", "Bores", list(self.bores), "mm", decimals=2),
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
                Figure("mesh.error_um", "Greatest flank error", 1000 * self.error(teeth), "µm", decimals=1),
                Figure("mesh.positions", "Positions measured", len(teeth.meshing.least)),
            ]
        return figures

    def solids(self, teeth: Teeth | None) -> list[Solid]:
        outlines, kind = (teeth.outlines, "") if teeth else (views.pitch_outlines(self.pair), " blank")
        return [
            Solid(
                name + kind.replace(" ", "-"),
                name.capitalize() + kind,
                functools.partial(extrude, outline, self.inputs.face_width_mm, [circle(bore / 2)]),
            )
            for name, outline, bore in zip(_NAMES, outlines, self.bores, strict=True)
        ]

    def documents(self, teeth: Teeth | None) -> list[Document]:
        inputs, documents = (
            self.inputs,
            [Document("pitch-curves.csv", "Pitch curves as cut", lambda: views.pitch_csv(self.pair))],
        )
        for name, outline, pitch, curve, bore in zip(
            _NAMES,
            teeth.outlines if teeth else (),
            views.pitch_outlines(self.pair),
            self.curves,
            self.bores,
            strict=False,
        ):
            data = [
                ["Part", name],
                ["Teeth", str(inputs.pinion_teeth * curve.lobes)],
                ["Module, mm", f"{self.module:.4f}"],
                ["Pressure angle", f"{inputs.pressure_angle_deg:g}°"],
                ["Centre distance, mm", f"{inputs.centre_distance_mm:g}"],
                ["Backlash, mm", f"{inputs.backlash_factor * self.module:.3f}"],
                ["In mesh as drawn", "pinion on the right"],
            ]
            documents.append(
                Document(
                    f"{name}.dxf", name.capitalize(), functools.partial(views.gear_dxf, outline, pitch, bore, data)
                )
            )
        return documents

    def views(self, teeth: Teeth | None, solids: list[Solid]) -> list[View]:
        pair, outlines = self.pair, teeth.outlines if teeth else None
        turn = Slider(
            "angle",
            "Pinion angle",
            0,
            360 * pair.wheel.lobes,
            0,
            "°",
            steps=720 * pair.wheel.lobes,
            play_seconds=10 * pair.wheel.lobes,
        )
        zoom = Selector("close", "Show", ["Both gears", "The teeth in mesh"])
        pages = [
            View(
                "mesh",
                "In mesh",
                lambda angle, close: views.mesh_plot(pair, outlines, self.module, angle, close),
                [zoom, turn],
            ),
            View("law", "Ratio and speed", lambda: views.law_plots(self.inputs, self.exact, pair), csv=True),
        ]
        if teeth:
            pages.append(
                View(
                    "gaps",
                    "Gaps",
                    lambda: views.gap_plot(teeth.meshing, self.nominal_gap),
                    csv=True,
                    caption="Measured between the cut outlines, with both gears placed by the law.",
                )
            )
        return [*pages, View("assembly", "Assembly", lambda angle: views.assembly(pair, solids, angle), [turn])]
