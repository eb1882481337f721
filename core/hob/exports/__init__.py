"""The hob as a solid and as drawings, and the gears that it cuts."""

from functools import partial

from core.base.results.result import Document, Solid
from core.base.running.errors import InputError
from core.gear_pair import default_mesh_tolerance, gear_solid, tooth_documents
from core.hob.body import HobBody
from core.hob.exports.solid import hob_solid
from core.hob.findings.hobbing import Hobbing
from core.hob.inputs import HobInput
from core.hob.views.profile_drawing import profile_dxf

EXPORTED_GEARS = 4


def solids(given: HobInput, body: HobBody, hobbings: list[Hobbing]) -> list[Solid]:
    """The hob shown, and each exported gear as hobbed and as ground."""
    tolerance = given.mesh_tolerance_mm or default_mesh_tolerance(given.module_mm)
    found = [Solid("tool", body.hob.name, partial(hob_solid, body, tolerance))]
    for number, each in _exported(given, hobbings):
        for state in _states(each):
            build = partial(gear_solid, each.cut, each.tip_radius, each.gear.face_width, tolerance, state == "ground")
            found.append(Solid(f"gear-{number}-{state}", f"{each.gear.name}, {state}", build))
    return found


def documents(given: HobInput, bodies: list[HobBody], hobbings: list[Hobbing]) -> list[Document]:
    """Every hob's profile, and the outlines of the exported gears."""
    found = []
    for number, body in enumerate(bodies, 1):
        name = "profile.dxf" if len(bodies) == 1 else f"profile-{number}.dxf"
        found.append(Document(name, f"{body.hob.name}: profile", partial(profile_dxf, body)))
    for number, each in _exported(given, hobbings):
        forms = {state: partial(getattr, each, state) for state in _states(each)}
        found += tooth_documents(f"gear-{number}", each.gear.name, each.cut, forms)
    return found


def _exported(given: HobInput, hobbings: list[Hobbing]) -> list[tuple[int, Hobbing]]:
    if given.export_gear is None:
        return list(enumerate(hobbings[:EXPORTED_GEARS], 1))
    if given.export_gear > len(hobbings):
        raise InputError("export_gear", f"must be at most {len(hobbings)}, the number of gears")
    return [(given.export_gear, hobbings[given.export_gear - 1])]


def _states(hobbing: Hobbing) -> tuple[str, ...]:
    return ("hobbed", "ground") if hobbing.cut.stock else ("hobbed",)
