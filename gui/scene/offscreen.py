"""Inside the drawing process: frames drawn off screen, on the one thread that uses OpenGL.

The window holds no OpenGL widget. With one, Qt sends every repaint of the whole window through OpenGL, and draws the
scene on the GUI thread. Where OpenGL runs in software, as in a virtual machine, either makes the window stutter.
"""

import functools
import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from ctypes import c_int, c_uint
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QSize
from PySide6.QtGui import QGuiApplication, QImage, QOffscreenSurface, QOpenGLContext, QSurfaceFormat
from PySide6.QtOpenGL import QOpenGLFramebufferObject, QOpenGLFramebufferObjectFormat

from core.base.results.batches import Batches
from core.base.running.job import Job
from gui.scene.renderer import NoOpenGLError, Renderer, Shot, unlocked

_SAMPLES = 4
_ATTEMPTS = 3
_RENDERER, _READ, _DRAW, _COLOUR, _NEAREST = 0x1F01, 0x8CA8, 0x8CA9, 0x4000, 0x2600
_SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "software", "basic render")


class Offscreen:
    """Takes shots in turn, from any thread."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "mechdesk OpenGL")
        self._surface = None if os.environ.get("MECHDESK_NO_OPENGL") else QOffscreenSurface()
        if self._surface is not None:
            self._surface.create()
        self._context: _Context | None = None
        self._thread.submit(self._usable_context)

    def draw(self, shot: Shot, *, smooth: bool) -> tuple[QImage, bool]:
        """Wait for a frame, and tell whether its edges are smoothed. Raises `NoOpenGLError`.

        Smoothing makes a frame in software several times slower, so there it is done only with `smooth`.
        """
        return self._thread.submit(self._draw, shot, smooth).result()

    def _draw(self, shot: Shot, smooth: bool) -> tuple[QImage, bool]:
        for _ in range(_ATTEMPTS):
            context = self._usable_context()
            smooth = smooth or not context.in_software
            try:
                image = context.draw(shot, smooth)
            except NoOpenGLError:
                if context.is_usable():
                    raise
            else:
                if context.is_usable():
                    return image, smooth
        raise NoOpenGLError("the graphics driver keeps losing its context")

    def _usable_context(self) -> "_Context":
        """A context is lost when the driver is reset or updated, the machine sleeps, or a remote session reconnects."""
        if self._context is None or not self._context.is_usable():
            self._context = None
            self._context = _Context(self._surface)
        return self._context


@functools.cache
def offscreen() -> Offscreen:
    """The only one. Its first call must be on the main thread, where some systems want the surface made."""
    return Offscreen()


def host(answer_requests: Callable[[], None]) -> None:
    """The drawing process's main thread, which belongs to Qt."""
    os.environ["QT_MAC_DISABLE_FOREGROUND_APPLICATION_TRANSFORM"] = "1"  # no second icon in the dock
    application = QGuiApplication(["mechdesk"])
    offscreen()
    threading.Thread(target=answer_requests, daemon=True).start()
    application.exec()


_last: list[Batches] = []


def frame(_: Job, shot: Shot, is_new: bool, smooth: bool) -> tuple[NDArray[np.uint8], bool] | str:
    """RGB32 pixels and whether they are smoothed, or why there are none.

    The shot's batches lack the surfaces that the last had. Unless they are new, the last are drawn again.
    """
    if is_new:
        _last[:] = [shot.batches.completed(_last[0].surfaces if _last else {})]
    try:
        image, smooth = offscreen().draw(replace(shot, batches=_last[0]), smooth=smooth)
    except NoOpenGLError as error:
        return str(error)
    return np.array(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4), smooth


class _Context:
    """An OpenGL context that stays current on the thread that made it."""

    def __init__(self, surface: QOffscreenSurface | None) -> None:
        if surface is None:
            raise NoOpenGLError("OpenGL is switched off by MECHDESK_NO_OPENGL")
        self._context = context = QOpenGLContext()
        self._surface, kind = surface, context.format()
        kind.setOption(QSurfaceFormat.FormatOption.ResetNotification)
        context.setFormat(kind)
        if not (context.create() and context.makeCurrent(surface)):
            raise NoOpenGLError("this display has no OpenGL, as is common on a remote desktop")
        if (version := context.format().version()) < (2, 0):
            raise NoOpenGLError(f"this display has OpenGL {version[0]}.{version[1]}, and 2.0 is needed")
        self._gl = context.functions()
        self.in_software = any(name in str(self._gl.glGetString(_RENDERER)).lower() for name in _SOFTWARE_RENDERERS)
        self._renderer = Renderer(context)
        self._targets: dict[int, QOpenGLFramebufferObject] = {}

    def is_usable(self) -> bool:
        """Qt learns of a loss when the context is made current."""
        return self._context.makeCurrent(self._surface) and self._context.isValid()

    def draw(self, shot: Shot, smooth: bool) -> QImage:
        if (plain := self._target(shot.size, 0)) is None:
            raise NoOpenGLError(f"the graphics driver refused a picture of {shot.size[0]} x {shot.size[1]} pixels")
        target = (self._target(shot.size, _SAMPLES) if smooth and plain.hasOpenGLFramebufferBlit() else None) or plain
        target.bind()
        self._renderer.draw(shot)
        if target is not plain:
            self._gl.glBindFramebuffer(_READ, target.handle())
            self._gl.glBindFramebuffer(_DRAW, plain.handle())
            blit, area = unlocked(self._context, "glBlitFramebuffer", *[c_int] * 8, c_uint, c_uint), (0, 0, *shot.size)
            blit(*area, *area, _COLOUR, _NEAREST)
        unlocked(self._context, "glFinish")()
        plain.bind()
        return plain.toImage().convertToFormat(QImage.Format.Format_RGB32)

    def _target(self, size: tuple[int, int], samples: int) -> QOpenGLFramebufferObject | None:
        target = self._targets.get(samples)
        if target is None or target.size() != QSize(*size):
            kind = QOpenGLFramebufferObjectFormat()
            kind.setAttachment(QOpenGLFramebufferObject.Attachment.CombinedDepthStencil)
            kind.setSamples(samples)
            target = self._targets[samples] = QOpenGLFramebufferObject(QSize(*size), kind)
        return target if target.isValid() else None
