"""Exporting, in the background. What writes the files is loaded when it is first used."""

from __future__ import annotations

import functools
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QMainWindow, QMenu

from core.base.running.errors import InputError
from core.base.running.job import Job
from core.engine.pool import pool
from gui.base.jobs import Runner
from gui.base.settings import last_folder, remember_folder, settings
from gui.base.widgets import ProgressStrip, ask, file_to_save, may_replace
from gui.window.tabs import ToolTabs

if TYPE_CHECKING:
    from core.export import ExportFile


class ExportCommands(QObject):
    """The Export menu of the current tab. One export runs at a time, with its progress in the status bar."""

    def __init__(self, window: QMainWindow, tabs: ToolTabs) -> None:
        super().__init__(window)
        self._window, self._tabs = window, tabs
        self.runner = Runner(self)
        self.runner.finished.connect(self._announce)
        self.runner.failed.connect(self._fail)
        window.statusBar().addPermanentWidget(ProgressStrip(self.runner, self.runner.halt))

    def serve(self, menu: QMenu) -> None:
        """Fill a menu whenever it opens."""
        menu.aboutToShow.connect(functools.partial(self._fill, menu))

    def export_one(self, file: ExportFile) -> None:
        """Ask where to write a file, and write it."""
        if self._free() and (path := file_to_save(self._window, f"Export: {file.title}", file.name)):
            self._run(functools.partial(_write_one, _as_wanted(file), path))

    def export_report(self) -> None:
        """Export the calculation report as PDF."""
        if files := self._files():
            self.export_one(files[0])

    def export_all(self) -> None:
        """Ask for a folder, and write every file into it."""
        files = self._files()
        name = (
            files and self._free() and QFileDialog.getExistingDirectory(self._window, "Export into", str(last_folder()))
        )
        if name and may_replace(self._window, [Path(name, file.name) for file in files]):
            folder = Path(name)
            remember_folder(folder)
            self._run(functools.partial(_write_all, list(map(_as_wanted, files)), folder))

    def _files(self) -> list[ExportFile]:
        try:
            files = self._tabs.current.export_files()
        except InputError as error:
            ask(self._window, f"Correct the title block first (File > Title block).\n\n{error}")
            return []
        if not files:
            self._window.statusBar().showMessage("Nothing to export: there is no result for the present inputs.", 6000)
        return files

    def _fill(self, menu: QMenu) -> None:
        menu.clear()
        files = self._files()
        menu.addAction("Everything into a folder…", self.export_all).setEnabled(bool(files))
        semicolons = menu.addAction("CSV with semicolons and decimal commas")
        semicolons.setCheckable(True)
        semicolons.setChecked(_wants_semicolons())
        semicolons.toggled.connect(lambda on: settings().setValue("semicolons", on))
        menu.addSeparator()
        for file in files:
            kind = Path(file.name).suffix[1:].upper()
            menu.addAction(f"{file.title.replace('&', '&&')} ({kind})…", functools.partial(self.export_one, file))

    def _free(self) -> bool:
        if self.runner.busy:
            ask(self._window, "Another export is still being written. Wait for it, or cancel it in the status bar.")
        return not self.runner.busy

    def _run(self, work: Callable[[Job], str]) -> None:
        from core.engine.remote import EXPORTER

        def run(job: Job) -> str:
            try:
                return work(job)
            finally:
                pool().release(EXPORTER)  # with the reports' libraries, it is the largest

        self._window.statusBar().clearMessage()
        self.runner.start(run)

    def _announce(self, done: str) -> None:
        self._window.statusBar().showMessage(done)

    def _fail(self, error: Exception) -> None:
        ask(self._window, f"The export failed.\n\n{error}")


def _write_one(file: ExportFile, path: Path, job: Job) -> str:
    file.write(path, job)
    return f"Wrote {path}"


def _write_all(files: list[ExportFile], folder: Path, job: Job) -> str:
    from core.export import write_all

    left_out: list[str] = []
    written = write_all(files, folder, job, left_out.append)
    return "; ".join([f"Wrote {len(written)} files into {folder}", *left_out])


def _as_wanted(file: ExportFile) -> ExportFile:
    from core.engine.remote import semicolon_file

    return semicolon_file(file) if _wants_semicolons() else file


def _wants_semicolons() -> bool:
    return bool(settings().value("semicolons", False, bool))
