"""Compiling the kernels before they are wanted, by computing small designs that between them use every kernel."""

import contextlib
import threading
from collections.abc import Sequence

import resources
from core.base.running.errors import InputError, WorkerLost
from core.base.running.job import Job
from core.base.running.kernel_folders import is_compiled, mark_compiled
from core.design import Design
from core.engine.worker import Stopped, Worker

REPORT = "export"
#: The packages that have kernels, by the key of their tool.
PACKAGES = {key: f"core.{key}" for key in ("workspace", "crusher", "bushing", REPORT)}
_LOWEST_PRIORITY = 19


def rehearse(job: Job, key: str) -> None:
    """Compile all the kernels of one package."""
    if key == REPORT:
        from core.base.geometry.shapes import cylinder
        from core.base.results.views import Part, Scene, Trace
        from core.export.report.scene_image import scene_image

        parts = [Part(cylinder(1, 1, 8), opacity=opacity) for opacity in (1, 0.5)]
        scene_image(Scene(parts, [Trace([(0, 0, 0), (1, 1, 2)]), Trace([(0, 0, 2)], dots=True)]))
    for path in sorted((resources.FOLDER / "data" / "rehearsals").glob(f"{key}*.toml")):
        result = Design.load(path).compute(key, job)
        with contextlib.suppress(InputError):
            for view in result.views:
                view.picture()
            for solid in result.solids:
                solid.build()
    mark_compiled(PACKAGES[key])


class Rehearsal:
    """Compiles in the background whatever is not compiled yet, at the lowest priority."""

    def __init__(self, first: str) -> None:
        self._waiting = list(PACKAGES)
        self.prefer(first)
        self.thread = threading.Thread(target=self._run, name="mechdesk rehearsal", daemon=True)
        self.thread.start()

    @property
    def waiting(self) -> Sequence[str]:
        """The keys whose turn has not come, in order."""
        return tuple(self._waiting)

    def prefer(self, key: str) -> None:
        """Take a tool next."""
        self._waiting.sort(key=lambda each: each != key)

    def _run(self) -> None:
        while self._waiting:
            if not is_compiled(PACKAGES[key := self._waiting.pop(0)]):
                worker = Worker(niceness=_LOWEST_PRIORITY)
                try:
                    worker.call(Job(), rehearse, key)
                except Stopped:
                    return
                except (WorkerLost, RuntimeError):
                    continue  # a tab that needs these kernels will compile them, and report the fault
                finally:
                    worker.stop()
