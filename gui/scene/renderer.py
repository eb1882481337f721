"""Drawing prepared batches with OpenGL 2.1 or OpenGL ES 2, through Qt's own bindings."""

import ctypes
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QMatrix4x4, QOpenGLContext, QVector3D, QVector4D
from PySide6.QtOpenGL import QOpenGLBuffer, QOpenGLShader, QOpenGLShaderProgram

from core.base.results.batches import Batches, Body
from core.base.results.plots import Colour
from core.base.results.shading import AMBIENT, HEADLIGHT, KEY_LIGHT

_POINTS, _LINES, _TRIANGLES, _FLOAT = 0x0000, 0x0001, 0x0004, 0x1406
_DEPTH_TEST, _BLEND, _POLYGON_OFFSET, _PROGRAM_POINT_SIZE = 0x0B71, 0x0BE2, 0x8037, 0x8642
_LESS_OR_EQUAL, _ONE, _ALPHA, _ONE_MINUS_ALPHA, _ALL_BUFFERS = 0x0203, 1, 0x0302, 0x0303, 0x4500
_STENCIL_TEST, _FRONT, _BACK, _ALWAYS, _EQUAL = 0x0B90, 0x0404, 0x0405, 0x0207, 0x0202
_ZERO, _KEEP, _REPLACE = 0, 0x1E00, 0x1E01
_CLOCKWISE, _ANTICLOCKWISE = 0x0900, 0x0901
_POSITION, _NORMAL, _COLOUR = range(3)
_EDGE_COLOUR = (0.13, 0.15, 0.18)

Rgb = tuple[float, float, float]

_VERTEX_SHADER = """
attribute highp vec3 position;
attribute highp vec3 normal;
attribute highp vec3 colour;
uniform highp mat4 placement;
uniform highp mat4 projection;
uniform highp mat4 turn;
uniform highp vec4 plane;
uniform highp vec4 style;
varying highp vec3 facing;
varying highp vec3 paint;
varying highp float beyond;
void main() {
    highp vec4 world = placement * vec4(position, 1.0);
    gl_Position = projection * world;
    gl_PointSize = 5.0 * style.w;
    facing = (turn * vec4(normal, 0.0)).xyz;
    paint = colour;
    beyond = dot(plane, world);
}
"""
# Through the section plane one sees the back of a solid's far wall; painted flat and hatched, it reads as the cut face.
_FRAGMENT_SHADER = f"""
uniform highp vec4 style;  // lit, opacity, hatched, density
varying highp vec3 facing;
varying highp vec3 paint;
varying highp float beyond;
void main() {{
    if (beyond > 0.0) discard;
    highp float light = 1.0;
    if (style.z > 0.0 && !gl_FrontFacing) {{
        light = mod((gl_FragCoord.x + gl_FragCoord.y) / style.w, 9.0) < 1.5 ? 0.55 : 1.1;
    }} else if (style.x > 0.0) {{
        highp vec3 n = normalize(facing);
        light = {AMBIENT} + {HEADLIGHT} * abs(n.z) + max(dot(n, vec3{KEY_LIGHT}), 0.0);
    }}
    gl_FragColor = vec4(paint * light, style.y);
}}
"""


class NoOpenGLError(Exception):
    """Why the 3-D view cannot draw, as a clause."""


@dataclass(frozen=True, eq=False)
class Shot:
    """All that a frame depends on. Whatever has `plane` · (x, y, z, 1) > 0 is cut away.

    `size` is in the screen's own pixels, of which `density` make one of the window's.
    """

    batches: Batches
    projection: NDArray[Any]
    axes: NDArray[Any]
    plane: tuple[float, ...] | None
    size: tuple[int, int]
    density: float
    ground: Rgb
    colours: Mapping[Colour, Rgb]


def unlocked(context: QOpenGLContext, name: str, *argument_types: Any) -> Callable[..., None]:
    """A slow OpenGL function, called without the interpreter lock. Qt's binding would hold it, and stop the window."""
    if not (address := context.getProcAddress(name.encode())):
        raise NoOpenGLError(f"the graphics driver lacks {name}")
    return ctypes.CFUNCTYPE(None, *argument_types)(address)


def _matrix(array: NDArray[Any]) -> QMatrix4x4:
    return QMatrix4x4(*array.ravel().tolist())


class Renderer:
    """Owns the shader and the buffers of one context, which must be current in every call."""

    def __init__(self, context: QOpenGLContext) -> None:
        self._gl = context.functions()
        self._draw_arrays = unlocked(context, "glDrawArrays", ctypes.c_uint, ctypes.c_int, ctypes.c_int)
        self._desktop = not context.isOpenGLES()
        self._buffers: dict[int, tuple[NDArray[Any], QOpenGLBuffer]] = {}
        self._used: set[int] = set()
        self._program = program = QOpenGLShaderProgram()
        program.addCacheableShaderFromSourceCode(QOpenGLShader.ShaderTypeBit.Vertex, _VERTEX_SHADER)
        program.addCacheableShaderFromSourceCode(QOpenGLShader.ShaderTypeBit.Fragment, _FRAGMENT_SHADER)
        for location, name in enumerate(("position", "normal", "colour")):
            program.bindAttributeLocation(name, location)
        if not program.link():
            raise NoOpenGLError(f"the graphics driver refused the shader ({program.log().strip()})")

    def draw(self, shot: Shot) -> None:
        """Draw a frame into the bound framebuffer."""
        gl = self._gl
        gl.glViewport(0, 0, *shot.size)
        gl.glClearColor(*shot.ground, 1)
        gl.glClear(_ALL_BUFFERS)
        self._used = set()
        self._program.bind()
        self._set("projection", _matrix(shot.projection))
        self._set("plane", QVector4D(*(shot.plane or (0, 0, 0, -1))))
        for feature in (_DEPTH_TEST, _BLEND, _POLYGON_OFFSET, *([_PROGRAM_POINT_SIZE] if self._desktop else [])):
            gl.glEnable(feature)
        gl.glDepthFunc(_LESS_OR_EQUAL)
        gl.glBlendFuncSeparate(_ALPHA, _ONE_MINUS_ALPHA, _ONE, _ONE)
        gl.glPolygonOffset(1, 1)
        self._draw_batches(shot)
        self._program.release()
        for key in self._buffers.keys() - self._used:
            self._buffers.pop(key)[1].destroy()

    def _draw_batches(self, shot: Shot) -> None:
        batches = shot.batches
        self._gl.glLineWidth(shot.density)
        for body in (body for body in batches.bodies if body.opacity >= 1):
            self._draw_solid(body, shot)
        self._set("placement", QMatrix4x4())
        self._gl.glLineWidth(1.6 * shot.density)
        for strokes in batches.strokes:
            self._draw_flat(strokes.points, _POINTS if strokes.dots else _LINES, shot.colours[strokes.colour], 1, shot)
        # Translucent bodies show only their nearest surface, found by a pass that writes depth alone.
        # The faintest is taken to be the outermost, and goes last.
        for body in (body for body in batches.bodies if body.opacity < 1):
            for colours in (False, True):
                self._gl.glColorMask(colours, colours, colours, colours)
                self._draw_body(body, shot, cut=False)

    def _draw_solid(self, body: Body, shot: Shot) -> None:
        """A body and its creases. The stencil marks a cut face, so that the creases behind it stay hidden."""
        gl, cut = self._gl, shot.plane is not None
        if cut:
            gl.glEnable(_STENCIL_TEST)
        gl.glStencilFunc(_ALWAYS, 1, 1)
        gl.glStencilOpSeparate(_FRONT, _KEEP, _KEEP, _ZERO)
        gl.glStencilOpSeparate(_BACK, _KEEP, _KEEP, _REPLACE)
        self._draw_body(body, shot, cut=cut)
        gl.glStencilFunc(_EQUAL, 0, 1)
        gl.glStencilOp(_KEEP, _KEEP, _KEEP)
        self._draw_flat(body.surface.edges, _LINES, _EDGE_COLOUR, 0.75, shot)
        gl.glDisable(_STENCIL_TEST)

    def _draw_body(self, body: Body, shot: Shot, *, cut: bool) -> None:
        turn = np.eye(4)
        turn[:3, :3] = shot.axes @ body.normal_matrix
        self._set("placement", _matrix(body.placement))
        self._set("turn", _matrix(turn))
        self._set("style", QVector4D(1, body.opacity, cut, shot.density))
        self._gl.glFrontFace(_CLOCKWISE if body.mirrored else _ANTICLOCKWISE)
        self._feed(_POSITION, body.surface.corners)
        self._feed(_NORMAL, body.surface.corners, first=3)
        if body.colours is None:
            self._hold(_COLOUR, body.colour)
        else:
            self._feed(_COLOUR, body.colours)
        self._draw_arrays(_TRIANGLES, 0, len(body.surface.corners))

    def _draw_flat(self, points: NDArray[Any], kind: int, colour: Rgb, opacity: float, shot: Shot) -> None:
        if len(points):
            self._set("style", QVector4D(0, opacity, 0, shot.density))
            self._feed(_POSITION, points)
            self._hold(_NORMAL, (0, 0, 1))
            self._hold(_COLOUR, colour)
            self._draw_arrays(kind, 0, len(points))

    def _set(self, name: str, value: Any) -> None:
        self._program.setUniformValue(self._program.uniformLocation(name), value)

    def _hold(self, location: int, value: Rgb) -> None:
        self._program.disableAttributeArray(location)
        self._program.setAttributeValue(location, QVector3D(*value))

    def _feed(self, location: int, array: NDArray[Any], first: int = 0) -> None:
        if id(array) not in self._buffers:
            buffer = QOpenGLBuffer()
            buffer.create()
            buffer.bind()
            buffer.allocate(np.ascontiguousarray(array).data, array.nbytes)  # type: ignore[call-overload]
            self._buffers[id(array)] = array, buffer  # the array is held, so that its id stays its own
        self._used.add(id(array))
        buffer = self._buffers[id(array)][1]
        buffer.bind()
        self._program.enableAttributeArray(location)
        self._program.setAttributeBuffer(location, _FLOAT, 4 * first, 3, 4 * array.shape[1])
        buffer.release()
