"""The shop drawing of each part of a pair. Its data table is read from the figures, so the two cannot differ."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from core.base.geometry.sheet import OURS, Sheet, size_text
from core.base.results.result import Figure, ShopDrawing
from core.gear_pair.assessment import Assessment
from core.gear_pair.bodies import Body
from core.gear_pair.exports.rated_notes import rated_material, rated_notes
from core.gear_pair.exports.sheet import Blank, gear_sheet, rack_sheet
from core.gear_pair.inputs.drawing import PairDrawing
from core.gear_pair.inputs.members import member
from core.gear_pair.inputs.rating import RZ_PER_RA
from core.gear_pair.shaping import ShapedCut

Row = tuple[str, str]
_DIAMETERS = ("reference", "base", "root", "form", "tip_form")
_TOLERANCES = ("single_pitch", "cumulative_pitch", "profile_total", "helix_total", "runout")


def pair_drawings(found: Assessment, bodies: Sequence[Body], rows: Sequence[Sequence[Figure]]) -> list[ShopDrawing]:
    """`rows` are the figures of each gear."""
    return [ShopDrawing(body.name.lower(), body.name, partial(_sheet, found, body, rows[body.side])) for body in bodies]


def _sheet(found: Assessment, body: Body, row: Sequence[Figure]) -> Sheet:
    figures = {figure.key: figure for figure in row if figure.value is not None}
    rows = [*_teeth_rows(found, body, figures), *_inspection_rows(found, body, figures), *_mate_rows(found, body)]
    given, gear = _entries(found, body.side), found.given.gear(body.side)
    notes = rated_notes(found, body.side)
    if body.is_rack:
        if found.rating or "tolerances.flank_class" in figures:
            diameter = size_text(found.mesh.pair.toleranced_diameter(body.side))
            notes.insert(0, f"No table covers racks: tolerances are read at the pinion's diameter, Ø{diameter}")
        teeth = body.rack_outline(most_teeth=3)[:-2]
        return rack_sheet(body.name, body.rack_outline(), teeth, body.width, body.slant, rows, given, notes)
    sizes = (gear.bore_mm or 0, gear.keyway_width_mm or 0, gear.keyway_depth_mm or 0)
    outside = 2 * body.outer_radius if body.is_ring else 0.0
    blank = Blank(body.width, figures["reference_diameter_mm"].value, *sizes, outside, given.bore_fit, given.keyway_fit)
    if gear.grinding_stock_mm:
        notes.append(f"Sizes are finished. Hob with {size_text(gear.grinding_stock_mm)} of stock on each flank")
    if gear.web_mm and gear.rim_mm:
        notes.append(f"Web {size_text(gear.web_mm)} wide under a rim of {size_text(gear.rim_mm)}, not drawn")
    return gear_sheet(body.name, body.form, blank, rows, given, notes)


def _entries(found: Assessment, side: int) -> PairDrawing:
    """A rated gear is drawn in the steel and the finish that it was rated for, unless others are typed."""
    given, duty = found.given.drawing or PairDrawing(), found.given.rating
    if duty is None:
        return given
    material, hardness = rated_material(duty, side)
    if duty.is_typed("flank_rz_um") and not given.roughness_um:
        given = given.replace(roughness_um=math.floor(1000 * member(duty.flank_rz_um, side) / RZ_PER_RA + 1e-6) / 1000)
    return given.replace(material=given.material or material, hardness=given.hardness or hardness)


def _teeth_rows(found: Assessment, body: Body, figures: dict[str, Figure]) -> Iterator[Row]:
    given, cut = found.given, found.mesh.cuts[body.side]
    yield "Normal module", size_text(given.module, 5)
    yield "Teeth", f"{abs(figures['teeth'].value)}{', internal' if body.is_ring else ''}"
    yield "Normal pressure angle", f"{size_text(math.degrees(given.pressure_angle), 4)}°"
    hand = figures["hand"].value
    yield "Helix", hand if hand == "spur" else f"{size_text(abs(given.helix_angle_deg), 4)}° {hand}"
    if not body.is_rack:
        yield "Profile shift" + (", by ISO 21771" if body.is_ring else ""), size_text(figures["profile_shift"].value, 4)
    yield "Cutter: addendum; tip radius", f"{size_text(cut.rack.addendum)}; {size_text(cut.rack.tip_radius)}"
    if isinstance(cut, ShapedCut):
        mark = "" if given.gear(body.side).shaper else OURS
        yield "Shaper cutter: teeth; shift", f"{cut.cutter_teeth}; {size_text(cut.cutter_shift, 4)}{mark}"
    if cut.rack.protuberance:
        yield "Hob's protuberance", size_text(cut.rack.protuberance)
    for key in (*(f"{name}_diameter_mm" for name in _DIAMETERS), "tooth_depth_mm"):
        if key in figures:
            yield figures[key].label, size_text(figures[key].value)
    if chamfer := given.chamfers[body.side]:
        yield "Tip chamfer, radial", f"{size_text(chamfer)} at {given.tip_chamfer_angle_deg:g}°"


def _inspection_rows(found: Assessment, body: Body, figures: dict[str, Figure]) -> Iterator[Row]:
    def limits(*keys: str) -> str:
        values: list[Any] = sorted({round(figures[key].value, 3) for key in keys if key in figures})
        return " to ".join(f"{value:z.3f}" for value in values)

    series, gauge = found.given.tolerances.thickness_series, found.gauges[body.side]
    if series and not found.given.gear(body.side).thickness_key:
        yield "Thickness, DIN 3967", member(series, body.side)
    yield "Thickness allowance", limits("upper_allowance_mm", "lower_allowance_mm")
    ball = f"Ø{size_text(gauge.ball_diameter)}"
    sizes = {
        "span": f"Span over {gauge.span_teeth} teeth",
        "over_balls": f"{'Between' if body.is_ring else 'Over'} balls {ball}",
    }
    if body.is_rack:
        sizes = {"over_pins": f"Datum line to over a pin {ball}"}
    if "chord_height_mm" in figures:
        sizes["chord"] = f"Chord at a height of {size_text(figures['chord_height_mm'].value)}"
    for key, label in sizes.items():
        if text := limits(f"{key}_at_allowance_mm", f"{key}_at_lower_allowance_mm"):
            yield label, text
    if "tolerances.flank_class" not in figures:
        yield "Flank class", "not given"
        return
    yield f"Class, {figures['tolerances.standard'].value}", figures["tolerances.flank_class"].text
    for figure in (figures[f"tolerances.{name}_um"] for name in _TOLERANCES):
        yield figure.label, f"{figure.value:g} µm"


def _mate_rows(found: Assessment, body: Body) -> Iterator[Row]:
    mate, deviation = 1 - body.side, found.errors.centre_distance / 1000
    yield "Mate", f"{found.mesh.pair.names[mate]}, {abs(found.given.tooth_counts[mate])} teeth"
    distance = size_text(found.centre_distance) + (f" ±{size_text(deviation, 4)}" if deviation else "")
    yield "Axis to datum line" if found.given.rack else "Centre distance", distance
