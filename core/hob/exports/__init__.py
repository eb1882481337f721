"""The hob as a solid and as drawings, and the gears that it cuts."""

import math
from functools import partial
from typing import Any

from core.base.results.result import Document, ShopDrawing, Solid
from core.base.running.errors import InputError
from core.gear_pair import default_mesh_tolerance, exact_gear, tooth_documents, toothed_solid
from core.hob.body import HobBody
from core.hob.exports.edge_files import edge_csv, edge_dxf
from core.hob.exports.sheet import cut_gear_sheet, hob_sheet
from core.hob.exports.solid import hob_solid
from core.hob.findings.hobbing import Hobbing
from core.hob.inputs import HobInput
from core.hob.regrinding import Life
from core.hob.views.profile_drawing import profile_dxf

EXPORTED_GEARS = 4


def solids(given: HobInput, body: HobBody, hobbings: list[Hobbing]) -> list[Solid]:
    """The hob shown, and each exported gear as hobbed and as ground."""
    tolerance = given.mesh_tolerance_mm or default_mesh_tolerance(given.module_mm)
    found = [Solid("tool", body.hob.name, partial(hob_solid, body, tolerance), partial(_exact_hob, body))]
    for number, each in _exported(given, hobbings):
        width = each.gear.face_width
        twist = width * math.tan(each.cut.helix_angle) / each.cut.pitch_radius
        for state in _states(each):
            mesh = partial(
                toothed_solid, partial(each.form, state == "ground"), each.tip_radius, width, twist, tolerance
            )
            exact = partial(_exact_gear, each, state, twist)
            found.append(Solid(f"gear-{number}-{state}", f"{each.gear.name}, {state}", mesh, exact))
    return found


def _exact_hob(body: HobBody) -> Any:
    from core.hob.exports.exact import exact_hob

    return exact_hob(body)


def _exact_gear(hobbing: Hobbing, state: str, twist: float) -> Any:
    return exact_gear(getattr(hobbing, state), hobbing.gear.face_width, twist)


def drawings(given: HobInput, lives: list[Life], hobbings: list[Hobbing]) -> list[ShopDrawing]:
    """Of every hob in use, and of the exported gears."""
    found = [
        ShopDrawing(f"tool{_suffix(number, lives)}", life.body.hob.name, partial(hob_sheet, life, given.drawing))
        for number, life in enumerate(lives, 1)
    ]
    for number, each in _exported(given, hobbings):
        found.append(ShopDrawing(f"gear-{number}", each.gear.name, partial(cut_gear_sheet, each, given.gear_drawing)))
    return found


def documents(given: HobInput, bodies: list[HobBody], hobbings: list[Hobbing]) -> list[Document]:
    """Every hob's profile and edge, and the outlines of the exported gears."""
    found = []
    for number, body in enumerate(bodies, 1):
        suffix, name = _suffix(number, bodies), body.hob.name
        found += [
            Document(f"profile{suffix}.dxf", f"{name}: profile", partial(profile_dxf, body)),
            Document(f"edge{suffix}.dxf", f"{name}: sections of the edge", partial(edge_dxf, body)),
            Document(f"edge{suffix}.csv", f"{name}: coordinates of the edge", partial(edge_csv, body)),
        ]
    for number, each in _exported(given, hobbings):
        forms = {state: partial(getattr, each, state) for state in _states(each)}
        found += tooth_documents(f"gear-{number}", each.gear.name, each.cut, forms)
    return found


def _suffix(number: int, hobs: list[Any]) -> str:
    return "" if len(hobs) == 1 else f"-{number}"


def _exported(given: HobInput, hobbings: list[Hobbing]) -> list[tuple[int, Hobbing]]:
    if given.export_gear is None:
        return list(enumerate(hobbings[:EXPORTED_GEARS], 1))
    if given.export_gear > len(hobbings):
        raise InputError("export_gear", f"must be at most {len(hobbings)}, the number of gears")
    return [(given.export_gear, hobbings[given.export_gear - 1])]


def _states(hobbing: Hobbing) -> tuple[str, ...]:
    return ("hobbed", "ground") if hobbing.cut.stock else ("hobbed",)
