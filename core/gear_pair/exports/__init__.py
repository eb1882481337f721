"""A gear as a solid, a drawing and a table."""

from collections.abc import Sequence
from functools import partial

from core.base.geometry.mesh import Mesh
from core.base.results.result import Assembly, Document, Solid
from core.gear_pair.bodies import Body, placements
from core.gear_pair.exports.exact import exact_body
from core.gear_pair.exports.solid import default_mesh_tolerance, rack_solid, toothed_solid
from core.gear_pair.exports.tooth_files import rack_documents, tooth_documents
from core.gear_pair.teeth import form_of, rack_half_tooth


def pair_solids(bodies: Sequence[Body]) -> list[Solid]:
    """The pinion, and the wheel, ring or rack."""
    return [Solid(body.name.lower(), body.name, partial(_mesh, body), partial(exact_body, body)) for body in bodies]


def pair_assembly(bodies: Sequence[Body]) -> Assembly:
    """Both in mesh, touching on the driving flanks."""
    keys = [body.name.lower() for body in bodies]
    return Assembly("assembly", "The pair in mesh", lambda: dict(zip(keys, placements(bodies, 0), strict=True)))


def pair_documents(bodies: Sequence[Body]) -> list[Document]:
    """The outline and one tooth of each gear."""
    return [document for body in bodies for document in _documents(body)]


def _mesh(body: Body) -> Mesh:
    tolerance = body.given.mesh_tolerance_mm or default_mesh_tolerance(body.given.module)
    if body.is_rack:
        return rack_solid(body.rack_outline, body.width, body.slant, tolerance)
    form_within, plain = partial(form_of, body.mesh, body.side), body.plain_outline(tolerance)
    return toothed_solid(
        form_within, body.outer_radius, body.width, body.twist, tolerance, plain=plain, ring=body.is_ring
    )


def _documents(body: Body) -> list[Document]:
    if body.is_rack:
        return rack_documents(body.rack_outline, partial(rack_half_tooth, body.mesh), body.given.module)
    cut, states = body.mesh.cuts[body.side], {"finished": lambda: body.form}
    return tooth_documents(body.name.lower(), body.name, cut, states, plain=body.plain_outline)
