"""Solids from loops and faces. Sewing faces is many times faster than cutting one solid with another."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Builder
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Splitter
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeSolid, BRepBuilderAPI_Sewing
from OCP.BRepGProp import BRepGProp
from OCP.BRepLib import BRepLib
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol, BRepPrimAPI_MakeSphere
from OCP.collections import HSequence_TopoDS_Shape, List_TopoDS_Shape
from OCP.gp import gp_Ax1, gp_Dir, gp_Pln, gp_Pnt, gp_Vec
from OCP.GProp import GProp_GProps
from OCP.ShapeAnalysis import ShapeAnalysis_FreeBounds
from OCP.TopAbs import TopAbs_FACE, TopAbs_SHELL
from OCP.TopoDS import TopoDS, TopoDS_Compound

from core.base.geometry.brep.faces import Shape, flat_face, parts_of, placed, walls
from core.base.geometry.curves import Loop
from core.base.geometry.shapes import placement
from core.base.running.errors import ExportError, TooLarge

#: Edges this close, in mm, are one edge. Fitted faces part by up to twice the tolerance of their fit.
SEWING_TOLERANCE = 6e-4
#: About half a minute and a gigabyte to write and read back.
MOST_FACES = 12_000


def refuse_many_faces(count: int) -> None:
    """Refuse a solid before it is built."""
    if count > MOST_FACES:
        raise TooLarge(f"it needs {count} faces, and the limit is {MOST_FACES}")


def compound(shapes: Iterable[Shape]) -> Shape:
    """Several shapes as one."""
    builder, made = BRep_Builder(), TopoDS_Compound()
    builder.MakeCompound(made)
    for shape in shapes:
        builder.Add(made, shape)
    return made


def volume(shape: Shape) -> float:
    """In mm³."""
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, properties)
    return float(properties.Mass())


def sewn(faces: Iterable[Shape]) -> Shape:
    """The solid that the faces enclose."""
    sewing = _sewing(faces)
    shells = parts_of(sewing.SewedShape(), TopAbs_SHELL)
    if sewing.NbFreeEdges() or len(shells) != 1:
        raise ExportError("its faces do not close")
    solid = BRepBuilderAPI_MakeSolid(TopoDS.Shell(shells[0])).Solid()
    BRepLib.OrientClosedSolid_s(solid)
    return solid


def _sewing(faces: Iterable[Shape]) -> BRepBuilderAPI_Sewing:
    sewing = BRepBuilderAPI_Sewing(SEWING_TOLERANCE)
    for face in faces:
        sewing.Add(face)
    sewing.Perform()
    return sewing


def prism(
    outline: Loop, height: float, holes: Sequence[Loop] = (), bottom: float = 0.0, *, slant: float = 0.0
) -> Shape:
    """From z = `bottom` up. Each loop twists as it says; if none does, the top may lie `slant` further along x."""
    loops = [outline, *holes]
    refuse_many_faces(sum(len(loop.segments) * loop.repeats for loop in loops))
    base = flat_face(outline, holes, bottom)
    if not any(loop.twist for loop in loops):
        return BRepPrimAPI_MakePrism(base, gp_Vec(slant, 0, height)).Shape()
    above = [replace(loop, segments=[each.turned(loop.twist) for each in loop.segments]) for loop in loops]
    sides = [face for loop in loops for face in walls(loop, bottom, bottom + height)]
    return sewn([base, *sides, flat_face(above[0], above[1:], bottom + height)])


def revolved(section: Loop, angle: float = 2 * math.pi) -> Shape:
    """A section in (radius, z), turned about the z axis from +x. Straight sides give planes, cylinders and cones."""
    upright = placed(flat_face(section), placement(angle=math.pi / 2, axis=(1, 0, 0)))
    return BRepPrimAPI_MakeRevol(upright, gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1)), angle).Shape()


def ball(radius: float, centre: Sequence[float] = (0, 0, 0)) -> Shape:
    """A sphere."""
    return BRepPrimAPI_MakeSphere(gp_Pnt(*centre), radius).Shape()


def without(solid: Shape, cutters: Iterable[Shape]) -> Shape:
    """What the cutters leave of a solid."""
    return _operated(BRepAlgoAPI_Cut(), [solid], cutters)


def between_planes(faces: Sequence[Shape], half_length: float) -> tuple[list[Shape], list[list[Shape]]]:
    """Of faces that cross the planes z = ±`half_length`: the parts between them, and the wires along each cut.

    The lower plane's wires come first, and the widest wire of each plane first.
    """
    band, reach = _sewing(faces).SewedShape(), 2 * float(np.abs(_bounds(compound(faces))[:, :2]).max())
    planes = [
        BRepBuilderAPI_MakeFace(gp_Pln(gp_Pnt(0, 0, z), gp_Dir(0, 0, 1)), -reach, reach, -reach, reach).Face()
        for z in (-half_length, half_length)
    ]
    splitter = BRepAlgoAPI_Splitter()
    pieces = parts_of(_operated(splitter, [band], planes), TopAbs_FACE)
    edges = HSequence_TopoDS_Shape()
    for edge in splitter.SectionEdges():
        edges.Append(edge)
    found = ShapeAnalysis_FreeBounds.ConnectEdgesToWires_s(edges, SEWING_TOLERANCE, True)
    wires = [TopoDS.Wire(found.Value(index + 1)) for index in range(found.Length())]
    wires.sort(key=lambda wire: -np.ptp(_bounds(wire)[:, 0]))
    ends = [[wire for wire in wires if side * _middle_height(wire) > 0] for side in (-1, 1)]
    if not all(ends):
        raise ExportError("an end face does not close")
    return [piece for piece in pieces if abs(_middle_height(piece)) < half_length], ends


def _bounds(shape: Shape) -> np.ndarray:
    box = Bnd_Box()
    BRepBndLib.Add_s(shape, box, False)
    return np.array([box.CornerMin().Coord(), box.CornerMax().Coord()])


def _middle_height(face: Shape) -> float:
    properties = GProp_GProps()
    BRepGProp.LinearProperties_s(face, properties)
    return float(properties.CentreOfMass().Z())


def _operated(operation: Shape, subjects: Iterable[Shape], tools: Iterable[Shape]) -> Shape:
    for shapes, setter in ((subjects, operation.SetArguments), (tools, operation.SetTools)):
        listed = List_TopoDS_Shape()
        for shape in shapes:
            listed.Append(shape)
        setter(listed)
    operation.Build()
    if not operation.IsDone():
        raise ExportError("two of its surfaces could not be intersected")
    return operation.Shape()
