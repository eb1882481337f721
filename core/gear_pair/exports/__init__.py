"""A gear as a solid, a drawing and a table."""

from collections.abc import Callable
from functools import partial

from core.base.results.result import Document, Solid
from core.gear_pair.exports.solid import default_mesh_tolerance, gear_solid
from core.gear_pair.exports.tooth_files import tooth_documents
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.meshing import NAMES, Engagement
from core.gear_pair.outline import ToothForm


def pair_solids(given: GearPairInput, mesh: Engagement) -> list[Solid]:
    """The pinion and the wheel."""
    tolerance = given.mesh_tolerance_mm or default_mesh_tolerance(given.module_mm)
    return [
        Solid(name.lower(), name, partial(gear_solid, cut, tip, given.face_width, tolerance))
        for name, cut, tip in zip(NAMES, mesh.cuts, mesh.tip_radii, strict=True)
    ]


def pair_documents(mesh: Engagement, form: Callable[[int], ToothForm]) -> list[Document]:
    """The outline and one tooth of each gear."""
    return [
        document
        for side, name in enumerate(NAMES)
        for document in tooth_documents(name.lower(), name, mesh.cuts[side], {"finished": partial(form, side)})
    ]
