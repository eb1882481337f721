"""A copy of unsaved work, from which it is recovered after a crash or a kill."""

import contextlib
import json
import secrets
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from core.base.formats.files import write_file
from core.base.running.errors import ExportError
from core.base.running.folders import state_folder
from core.design import Design
from gui.document import Document

_DELAY_MS = 1000


@dataclass(frozen=True)
class Orphan:
    """The autosave of a window that ended without closing. `path` is the design's own file, if it had one."""

    design: Design
    path: Path | None
    file: Path


class Autosave(QObject):
    """Each window writes a file of its own, and holds a lock on it for as long as it runs."""

    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._file = state_folder() / "autosave" / f"{secrets.token_hex(6)}.json"
        self._lock = _lock_of(self._file)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._schedule)

    def write(self) -> bool:
        """Bring the copy up to date now, and say whether that worked."""
        document = self._document
        if not document.modified:
            self.discard()
            return True
        content = vars(document.design) | {"path": document.path}  # as JSON, which is far quicker to write than TOML
        try:
            self._file.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_file(self._file, json.dumps(content, default=str).encode(), flush=False)
        except (OSError, ExportError) as error:
            self.failed.emit(f"Autosave is not working ({error}). Save your design yourself.")
            return False
        return True

    def discard(self) -> None:
        """Delete the copy: the work was saved, or given up."""
        self._timer.stop()
        with contextlib.suppress(OSError):
            self._file.unlink()
        self._lock.unlock()

    def orphans(self) -> list[Orphan]:
        """The readable autosaves that no running window holds, newest first."""
        found = []
        for file in self._file.parent.glob("*.json"):
            lock = _lock_of(file)
            if file != self._file and lock.tryLock(0):
                with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
                    content = json.loads(file.read_bytes())
                    path, folder = (Path(content[key]) if content[key] else None for key in ("path", "folder"))
                    found.append(
                        (
                            file.stat().st_mtime,
                            Orphan(Design(dict(content["tables"]), folder, content["source"]), path, file),
                        )
                    )
                lock.unlock()
        return [orphan for _, orphan in sorted(found, key=lambda pair: -pair[0])]

    def _schedule(self) -> None:
        if not self._document.modified:
            self.discard()
        elif not self._timer.isActive():
            self._timer.start()


def _lock_of(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process has gone, however old it is
    return lock
