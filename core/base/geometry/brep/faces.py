"""Edges and faces from exact curves: true planes and cylinders where the part has them, and splines elsewhere."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeVertex,
    BRepBuilderAPI_MakeWire,
    BRepBuilderAPI_Transform,
)
from OCP.BRepLib import BRepLib
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.collections import Array1_double, Array1_gp_Pnt, Array1_gp_Pnt2d, Array1_int, Array2_gp_Pnt
from OCP.GC import GC_MakeArcOfCircle
from OCP.Geom import Geom_BSplineCurve, Geom_BSplineSurface, Geom_CylindricalSurface
from OCP.Geom2d import Geom2d_BSplineCurve
from OCP.gp import gp_Ax3, gp_Dir, gp_Pln, gp_Pnt, gp_Pnt2d, gp_Trsf, gp_Vec
from OCP.TopAbs import TopAbs_FACE, TopAbs_ShapeEnum
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS, TopoDS_Wire

from core.base.geometry.curves import (
    FIT_TOLERANCE,
    LEAST_LENGTH,
    Arc,
    Array,
    Loop,
    Net,
    Segment,
    Spline,
    fitted_spline,
    line,
)
from core.base.geometry.shapes import placement, polar, signed_area

#: Any of OpenCASCADE's shapes.
Shape: TypeAlias = Any


def parts_of(shape: Shape, kind: TopAbs_ShapeEnum) -> list[Shape]:
    """Its faces, shells or other parts."""
    explorer, found = TopExp_Explorer(shape, kind), []
    while explorer.More():
        found.append(explorer.Current())
        explorer.Next()
    return found


def transformation(matrix: ArrayLike) -> gp_Trsf:
    """From a 4 x 4 matrix that turns, shifts or mirrors."""
    made = gp_Trsf()
    made.SetValues(*np.asarray(matrix, float)[:3].ravel().tolist())
    return made


def placed(shape: Shape, matrix: ArrayLike) -> Shape:
    """A copy, moved by a 4 x 4 matrix."""
    return BRepBuilderAPI_Transform(shape, transformation(matrix), True).Shape()


def wire(segments: Sequence[Segment], height: float = 0.0, closed: bool = True) -> Shape:
    """A chain of segments in the plane z = `height`."""
    ends = [segment.points(2)[0] for segment in segments] + ([] if closed else [segments[-1].points(2)[-1]])
    builder, made = BRep_Builder(), TopoDS_Wire()
    corners = [BRepBuilderAPI_MakeVertex(gp_Pnt(*end, height)).Vertex() for end in ends]
    builder.MakeWire(made)
    for index, segment in enumerate(segments):
        first, last = corners[index], corners[(index + 1) % len(corners)]
        if (gap := float(np.linalg.norm(segment.points(2)[-1] - ends[(index + 1) % len(ends)]))) > 1e-8:
            builder.UpdateVertex(last, min(1.1 * gap, 4 * LEAST_LENGTH))
        builder.Add(made, _edge(segment, height, first, last))
    made.Closed(closed)
    return made


def _edge(segment: Segment, height: float, first: Shape, last: Shape) -> Shape:
    if isinstance(segment, Arc):
        curve = GC_MakeArcOfCircle(*(gp_Pnt(*point, height) for point in segment.points(3))).Value()
    elif segment.degree == 1:
        return BRepBuilderAPI_MakeEdge(first, last).Edge()
    else:
        poles = _filled(Array1_gp_Pnt, [gp_Pnt(*pole, height) for pole in segment.poles.tolist()])
        curve = Geom_BSplineCurve(poles, *_knots(segment.knots), segment.degree)
    return BRepBuilderAPI_MakeEdge(curve, first, last, curve.FirstParameter(), curve.LastParameter()).Edge()


def flat_face(outline: Loop | Shape, holes: Sequence[Loop] = (), height: float = 0.0) -> Shape:
    """A face in the plane z = `height`. The outline may be a wire that lies there and runs anticlockwise."""

    def running(loop: Loop, sense: int) -> Shape:
        made = wire(loop.whole(), height)
        return made if sense * signed_area(loop.points(9)) > 0 else TopoDS.Wire(made.Reversed())

    plane = gp_Pln(gp_Pnt(0, 0, height), gp_Dir(0, 0, 1))
    face = BRepBuilderAPI_MakeFace(plane, running(outline, 1) if isinstance(outline, Loop) else outline, True)
    for hole in holes:
        face.Add(running(hole, -1))
    return face.Face()


def net_face(net: Net) -> Shape:
    """A whole spline surface."""
    return BRepBuilderAPI_MakeFace(_surface(net), 1e-7).Face()


def face_on_net(net: Net, boundary: Sequence[Spline]) -> Shape:
    """The part of a spline surface inside a closed chain of curves in its parameters."""
    return _trimmed(_surface(net), boundary)


def cylinder_face(radius: float, boundary: Sequence[Any]) -> Shape:
    """The part of a cylinder about the z axis inside a closed chain of splines in (angle, z)."""
    return _trimmed(Geom_CylindricalSurface(gp_Ax3(), radius), boundary)


def walls(loop: Loop, bottom: float, top: float) -> list[Shape]:
    """The faces that a loop sweeps as it rises and twists."""
    if not loop.twist:
        swept = BRepPrimAPI_MakePrism(wire(loop.whole(), bottom), gp_Vec(0, 0, top - bottom))
        return parts_of(swept.Shape(), TopAbs_FACE)
    reach = float(np.linalg.norm(loop.points(5), axis=1).max())
    turn = fitted_spline(lambda share: polar(1, loop.twist * share), 0, 1, FIT_TOLERANCE / reach)
    once = [_twisted(segment, turn, loop.twist, bottom, top) for segment in loop.segments]
    angles = 2 * np.pi * np.arange(loop.repeats) / loop.repeats
    return [placed(face, placement(angle=angle)) for angle in angles for face in once]


def _twisted(segment: Segment, turn: Spline, twist: float, bottom: float, top: float) -> Shape:
    """A turn is a product with a unit complex number, so the net is the product of the two splines' poles."""
    if isinstance(segment, Arc) and segment.centre == (0, 0):
        first, last = segment.first, segment.last
        corners = np.array([(first, bottom), (last, bottom), (last + twist, top), (first + twist, top)])
        return cylinder_face(segment.radius, _sides(corners))
    section = fitted_spline(segment.at, segment.first, segment.last) if isinstance(segment, Arc) else segment
    flat = np.outer(section.poles @ (1, 1j), turn.poles @ (1, 1j))
    shares = np.convolve(turn.knots[1:-1], np.ones(turn.degree) / turn.degree, "valid")  # Greville's abscissae
    heights = np.broadcast_to(bottom + (top - bottom) * shares, flat.shape)
    return net_face(Net(np.dstack([flat.real, flat.imag, heights]), (section.knots, turn.knots)))


def _sides(corners: Array) -> list[Spline]:
    return [line(start, end) for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True)]


def _trimmed(surface: Any, boundary: Sequence[Spline]) -> Shape:
    if signed_area(np.vstack([curve.points(9) for curve in boundary])) < 0:
        boundary = [Spline(curve.poles[::-1], 1 - curve.knots[::-1]) for curve in reversed(boundary)]
    chain = BRepBuilderAPI_MakeWire()
    for index, curve in enumerate(boundary):
        poles = np.vstack([curve.poles[:-1], boundary[(index + 1) % len(boundary)].poles[0]])
        points = _filled(Array1_gp_Pnt2d, [gp_Pnt2d(*pole) for pole in poles.tolist()])
        edge = BRepBuilderAPI_MakeEdge(Geom2d_BSplineCurve(points, *_knots(curve.knots), curve.degree), surface).Edge()
        BRepLib.BuildCurves3d_s(edge, FIT_TOLERANCE / 10, MaxSegment=200)
        chain.Add(edge)
    return BRepBuilderAPI_MakeFace(surface, chain.Wire(), False).Face()


def _surface(net: Net) -> Geom_BSplineSurface:
    rows, columns, _ = net.poles.shape
    poles = Array2_gp_Pnt(1, rows, 1, columns)
    for i, row in enumerate(net.poles.tolist(), 1):
        for j, pole in enumerate(row, 1):
            poles.SetValue(i, j, gp_Pnt(*pole))
    (across, across_counts), (along, along_counts) = map(_knots, net.knots)
    degrees = len(net.knots[0]) - rows - 1, len(net.knots[1]) - columns - 1
    return Geom_BSplineSurface(poles, across, along, across_counts, along_counts, *degrees)


def _knots(knots: Array) -> tuple[Any, Any]:
    values, counts = np.unique(knots, return_counts=True)
    return _filled(Array1_double, values.tolist()), _filled(Array1_int, counts.tolist())


def _filled(kind: Any, values: Sequence[Any]) -> Any:
    array = kind(1, len(values))
    for index, value in enumerate(values, 1):
        array.SetValue(index, value)
    return array
