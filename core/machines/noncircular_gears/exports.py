"""The pair's solids, drawings and tables."""

import functools
from typing import Any

import numpy as np

from core.base.formats.gear_drawing import gear_dxf as gear_dxf
from core.base.formats.text_tables import csv_bytes
from core.base.geometry.curves import round_loop, smooth_loop
from core.base.geometry.exact import exact_prism
from core.base.geometry.shapes import circle, extrude
from core.base.results.result import Document, Solid
from core.base.running.errors import ExportError
from core.machines.noncircular_gears.gearing import NAMES, Gearing, Teeth
from core.machines.noncircular_gears.laws import Array
from core.machines.noncircular_gears.pitch import PitchPair, pitch_outlines

#: In modules. The scallops of the cutter's single positions are far shallower.
_SAME_OUTLINE = 0.02


def solids(design: Gearing, teeth: Teeth | None) -> list[Solid]:
    """Both gears, or their blanks while there are no teeth."""
    outlines, kind = (teeth.outlines, "") if teeth else (pitch_outlines(design.pair), " blank")
    return [
        Solid(
            name + kind.replace(" ", "-"),
            name.capitalize() + kind,
            functools.partial(extrude, outline, design.inputs.face_width_mm, [circle(bore / 2)]),
            functools.partial(_exact, design, side, outline) if teeth else None,
        )
        for side, (name, outline, bore) in enumerate(zip(NAMES, outlines, design.bores, strict=True))
    ]


def _exact(design: Gearing, side: int, checked: Array) -> Any:
    """The envelope of the cutter, if that is the outline whose mesh was checked."""
    import shapely
    from scipy.spatial import KDTree

    outline, step = design.exact_outline(side), _SAME_OUTLINE * design.module / 4
    apart = KDTree(shapely.get_coordinates(shapely.LinearRing(outline).segmentize(step))).query(checked)[0]
    if apart.max() > _SAME_OUTLINE * design.module:
        raise ExportError(f"the cutter also cuts the teeth by {apart.max():.3f} mm as it leaves; take a smaller one")
    return exact_prism(smooth_loop(outline), design.inputs.face_width_mm, [round_loop(design.bores[side] / 2)])


def documents(design: Gearing, teeth: Teeth | None) -> list[Document]:
    """The pitch curves as a table, and each cut gear as a drawing."""
    inputs, found = (
        design.inputs,
        [Document("pitch-curves.csv", "Pitch curves as cut", lambda: pitch_csv(design.pair))],
    )
    for name, outline, pitch, curve, bore in zip(
        NAMES,
        teeth.outlines if teeth else (),
        pitch_outlines(design.pair),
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
        found.append(
            Document(f"{name}.dxf", name.capitalize(), functools.partial(gear_dxf, outline, pitch, bore, data))
        )
    return found


def pitch_csv(pair: PitchPair) -> bytes:
    """One lobe of both pitch curves, in polar form."""
    columns = [
        np.degrees(pair.wheel.angle),
        pair.wheel.radius,
        np.degrees(pair.pinion.angle),
        pair.pinion.radius,
        pair.ratio,
    ]
    heading = ["wheel_angle_deg", "wheel_radius_mm", "pinion_angle_deg", "pinion_radius_mm", "ratio"]
    return csv_bytes(heading, np.column_stack(columns)[::10])
