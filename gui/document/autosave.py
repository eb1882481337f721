"""A copy of unsaved work, from which it is recovered after a crash or a kill."""

import contextlib
import json
import secrets
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QSysInfo, QTimer, Signal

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
    on_disk: str | None = None
    host: str = ""  # another computer, on which that window may still be open

    def discard(self) -> None:
        """Delete the copy and its lock."""
        for path in (self.file, self.file.with_suffix(".lock")):
            with contextlib.suppress(OSError):
                path.unlink()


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
        # As JSON, which is far quicker to write than TOML.
        content = vars(document.design) | {"path": document.path, "on_disk": document.on_disk}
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
            if file != self._file and (host := _abandoned_on(file)) is not None:
                with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
                    content = json.loads(file.read_bytes())
                    path, folder = (Path(content[key]) if content[key] else None for key in ("path", "folder"))
                    design = Design(dict(content["tables"]), folder, content["source"], content.get("line_end", "\n"))
                    found.append((file.stat().st_mtime, Orphan(design, path, file, content.get("on_disk"), host)))
        return [orphan for _, orphan in sorted(found, key=lambda pair: -pair[0])]

    def _schedule(self) -> None:
        if not self._document.modified:
            self.discard()
        elif not self._timer.isActive():
            self._timer.start()


def _abandoned_on(file: Path) -> str | None:
    """None while a window on this computer holds the lock; else the other computer that holds it, or nothing."""
    lock = _lock_of(file)
    if lock.tryLock(0):
        lock.unlock()
        return ""
    try:
        _process, _program, host, *_ = file.with_suffix(".lock").read_text(encoding="utf-8").split("\n")
    except (OSError, ValueError):  # empty, as a power cut leaves it
        return ""
    return None if host.casefold() == QSysInfo.machineHostName().casefold() else host


def _lock_of(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process has gone, however old it is
    return lock
