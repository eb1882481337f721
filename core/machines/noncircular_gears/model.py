"""The non-circular pair's result: the pitch curves at once, then the teeth and the proof that they mesh."""

import functools
import math

import numpy as np

from core.base.geometry.shapes import circle, extrude
from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Check, Document, Result, Solid
from core.base.results.views import Selector, Slider, View
from core.base.running.job import Job
from core.machines.noncircular_gears import views
from core.machines.noncircular_gears.findings import cutting_checks, figures_of, mesh_checks
from core.machines.noncircular_gears.gearing import NAMES, Gearing, Teeth
from core.machines.noncircular_gears.inputs import NoncircularGearsInput

_MOST_OBLIQUITY_DEG = 45.0
_NOTES = ("Tooth strength, and the inertia torque of the varying speed, are not rated.",)


class NoncircularGearsModel(Model[NoncircularGearsInput]):
    """Pitch curves for a periodic ratio law, and teeth generated on them."""

    input_type = NoncircularGearsInput

    def sketch(self) -> Plot:
        return views.sketch(self.inputs)

    def _compute(self, job: Job) -> Result:
        design = Gearing(self.inputs)
        if any(check.status == "fail" for check in cutting_checks(design)):
            return _result(design, None)
        if job.wants_partial:
            job.publish(_result(design, None))
        return _result(design, design.cut(job))


def _result(design: Gearing, teeth: Teeth | None) -> Result:
    obliquity = math.degrees(np.abs(design.pair.obliquity).max())
    checks = [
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
    solids = _solids(design, teeth)
    low, high = design.exact.ratio.min(), design.exact.ratio.max()
    summary = f"The ratio runs from {low:.4g} to {high:.4g}, with a module of {design.module:.4g} mm."
    return Result(
        summary,
        figures_of(design, teeth),
        checks,
        views=_pages(design, teeth, solids),
        solids=solids,
        documents=_documents(design, teeth),
        notes=_NOTES,
    )


def _solids(design: Gearing, teeth: Teeth | None) -> list[Solid]:
    outlines, kind = (teeth.outlines, "") if teeth else (views.pitch_outlines(design.pair), " blank")
    return [
        Solid(
            name + kind.replace(" ", "-"),
            name.capitalize() + kind,
            functools.partial(extrude, outline, design.inputs.face_width_mm, [circle(bore / 2)]),
        )
        for name, outline, bore in zip(NAMES, outlines, design.bores, strict=True)
    ]


def _documents(design: Gearing, teeth: Teeth | None) -> list[Document]:
    inputs, documents = (
        design.inputs,
        [Document("pitch-curves.csv", "Pitch curves as cut", lambda: views.pitch_csv(design.pair))],
    )
    for name, outline, pitch, curve, bore in zip(
        NAMES,
        teeth.outlines if teeth else (),
        views.pitch_outlines(design.pair),
        design.curves,
        design.bores,
        strict=False,
    ):
        data = [
            ["Part", name],
            ["Teeth", str(inputs.pinion_teeth * curve.lobes)],
            ["Module, mm", f"{design.module:.4f}"],
            ["Pressure angle", f"{inputs.pressure_angle_deg:g}°"],
            ["Centre distance, mm", f"{inputs.centre_distance_mm:g}"],
            ["Backlash, mm", f"{inputs.backlash_factor * design.module:.3f}"],
            ["In mesh as drawn", "pinion on the right"],
        ]
        documents.append(
            Document(f"{name}.dxf", name.capitalize(), functools.partial(views.gear_dxf, outline, pitch, bore, data))
        )
    return documents


def _pages(design: Gearing, teeth: Teeth | None, solids: list[Solid]) -> list[View]:
    pair, outlines = design.pair, teeth.outlines if teeth else None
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
            lambda angle, close: views.mesh_plot(pair, outlines, design.module, angle, close),
            [zoom, turn],
        ),
        View("law", "Ratio and speed", lambda: views.law_plots(design.inputs, design.exact, pair), csv=True),
    ]
    if teeth:
        pages.append(
            View(
                "gaps",
                "Gaps",
                lambda: views.gap_plot(teeth.meshing, design.nominal_gap),
                csv=True,
                caption="Measured between the cut outlines, with both gears placed by the law.",
            )
        )
    return [*pages, View("assembly", "Assembly", lambda angle: views.assembly(pair, solids, angle), [turn])]
