"""The design that is open: its file, its unsaved changes, and undo."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from core.base.formats.files import read_bytes
from core.base.running.errors import InputError
from core.design import MAX_DESIGN_BYTES, TOLERANCES, Design
from core.design.examples import starting_table

_UNDO_STEPS = 200


def _digest(path: Path | None) -> str:
    try:
        return hashlib.sha256(read_bytes(path, MAX_DESIGN_BYTES)).hexdigest() if path and path.is_file() else ""
    except InputError:
        return "unreadable"


def _with_tolerances(design: Design, tool: str, tolerances: Mapping[str, Any]) -> Design:
    tables = {
        key: table for key, table in (design.tables.get(TOLERANCES, {}) | {tool: dict(tolerances)}).items() if table
    }
    return design.edited({TOLERANCES: tables or None})


class Document(QObject):
    """A tool without a table in the design shows its starting design, which the first edit makes part of it."""

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.design = Design()
        self.path: Path | None = None
        self._saved: Design | None = self.design
        self._undo: list[tuple[Design, str]] = []
        self._redo: list[tuple[Design, str]] = []
        self._run = ""
        self.on_disk = ""  # the digest of the file as it was opened or last saved

    @property
    def modified(self) -> bool:
        """Whether there are unsaved changes."""
        return self._saved is None or (
            self.design.tables is not self._saved.tables and self.design.tables != self._saved.tables
        )

    @property
    def changed_on_disk(self) -> bool:
        """Whether someone else has written the file since it was opened or saved here."""
        return _digest(self.path) not in (self.on_disk, "")

    @property
    def can_undo(self) -> bool:
        """Whether there is an edit to take back."""
        return bool(self._undo)

    @property
    def can_redo(self) -> bool:
        """Whether there is an undone edit to make again."""
        return bool(self._redo)

    def with_tool(self, tool: str) -> Design:
        """The design, with the tool's starting design if it has no table of its own."""
        if tool in self.design.tables:
            return self.design
        return replace(self.design, tables={**self.design.tables, tool: starting_table(tool)})

    def reset(self, design: Design, path: Path | None, *, saved: bool = True, on_disk: str | None = None) -> None:
        """Begin on another design. For a recovered one, `on_disk` is the digest that its file had then."""
        self.design, self.path, self._saved = design, path, design if saved else None
        self._undo, self._redo, self._run = [], [], ""
        self.on_disk = _digest(path) if on_disk is None else on_disk
        self.changed.emit()

    def edit(self, tool: str, edits: Mapping[str, Any], run: str = "") -> None:
        """Edit a tool's table by dotted key."""
        self._change(self.with_tool(tool).edited({f"{tool}.{key}": value for key, value in edits.items()}), tool, run)

    def set_table(self, key: str, table: Mapping[str, Any] | None, run: str = "") -> None:
        """Replace a whole table, or remove it. Edits in a row with the same `run`, such as keystrokes, undo as one."""
        self._change(self.design.edited({key: table}), key, run)

    def replace_tool(self, tool: str, table: Mapping[str, Any] | None) -> None:
        """Give a tool another design, or none. Its tolerances go with the old one."""
        self._change(_with_tolerances(self.design, tool, {}).edited({tool: table}), tool, "")

    def set_tolerances(self, tool: str, tolerances: Mapping[str, Any], run: str = "") -> None:
        """Replace a tool's tolerances."""
        self._change(_with_tolerances(self.with_tool(tool), tool, tolerances), tool, run and f"{TOLERANCES}.{run}")

    def end_run(self) -> None:
        """The next edit is a step of its own."""
        self._run = ""

    def undo(self) -> str:
        """Take back the last edit, and return the key of the table that it changed."""
        return self._step(self._undo, self._redo)

    def redo(self) -> str:
        """Make the last undone edit again, and return the key of the table that it changed."""
        return self._step(self._redo, self._undo)

    def save(self, path: Path, shown_tool: str) -> None:
        """Write the file; an untouched design saves the tool that is shown. Raises `ExportError`."""
        design = (self.design if self.design.tools else self.with_tool(shown_tool)).moved_to(path.absolute().parent)
        design.save(path)
        self.design = self._saved = design
        self.path, self._run = path.absolute(), ""
        self.on_disk = _digest(path)
        self.changed.emit()

    def _change(self, design: Design, key: str, run: str) -> None:
        if design == self.design:
            return
        if not run or f"{key}.{run}" != self._run:
            self._undo = [*self._undo[1 - _UNDO_STEPS :], (self.design, key)]
        self.design, self._redo, self._run = design, [], f"{key}.{run}"
        self.changed.emit()

    def _step(self, source: list[tuple[Design, str]], target: list[tuple[Design, str]]) -> str:
        if not source:
            return ""
        design, key = source.pop()
        target.append((self.design, key))
        self.design, self._run = design, ""
        self.changed.emit()
        return key
