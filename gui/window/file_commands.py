"""New, open, save and recovery: everything that could lose work asks first."""

from pathlib import Path

from PySide6.QtWidgets import QMessageBox, QWidget

from core.base.running.errors import ExportError, InputError
from core.design import Design
from core.design.examples import example
from gui.base.settings import remember_file
from gui.base.widgets import ask, file_to_open, file_to_save
from gui.document import Document
from gui.document.autosave import Autosave
from gui.window.tabs import ToolTabs

_Button = QMessageBox.StandardButton


class FileCommands:
    """The commands of the File menu, but for export."""

    def __init__(self, window: QWidget, document: Document, tabs: ToolTabs) -> None:
        self._window, self._document, self._tabs = window, document, tabs
        self.autosave = Autosave(document)

    def start(self, file: str | None) -> None:
        """Offer to recover lost work; otherwise open the file that the program was started on."""
        if not self._recover() and file:
            self.open(Path(file))

    def new(self) -> None:
        """Begin an empty design file."""
        if self.may_discard():
            self._document.reset(Design(), None)

    def open(self, path: Path | None = None) -> None:
        """Open a design file. One with bad values opens too, with those fields marked."""
        path = path or file_to_open(self._window, "Open a design", "Mechdesk designs (*.toml *.mechdesk)")
        if path and self.may_discard():
            self._load(path)

    def open_example(self, name: str) -> None:
        """Put an example in its tool's tab. The other tools keep their tables, and Undo takes it back."""
        found = example(name)
        for key, table in Design.parse(found.text).tables.items():
            if key == found.tool:
                self._document.replace_tool(key, table)
            else:
                self._document.set_table(key, table)
        self._tabs.show_tool(found.tool)

    def save(self) -> bool:
        """Save to the design's file, and say whether that happened."""
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        """Save to a file that the user chooses."""
        suggested = self._document.path or f"{self._tabs.current.tool.key}.toml"
        path = file_to_save(self._window, "Save the design", suggested, others=(".toml", ".mechdesk"))
        return path is not None and self._write(path)

    def may_discard(self) -> bool:
        """Whether the design may be left: it is saved, or the user gives it up."""
        self.commit_typing()
        if not self._document.modified:
            return True
        answer = ask(
            self._window, "The design has unsaved changes. Save them?", _Button.Save | _Button.Discard | _Button.Cancel
        )
        return self.save() if answer == _Button.Save else answer == _Button.Discard

    def commit_typing(self) -> None:
        """A table's cell hands over its text when it loses the focus."""
        if focused := self._window.focusWidget():
            focused.clearFocus()
            focused.setFocus()

    def _load(self, path: Path) -> None:
        try:
            design = Design.load(path)
        except InputError as error:
            ask(self._window, f"{path.name} cannot be opened.\n\n{error}")
            return
        self._show(design, path.absolute())
        remember_file(path.absolute())

    def _may_overwrite(self, path: Path) -> bool:
        """Ask before a change that someone else made is lost. Reloading gives up the changes made here."""
        if path.absolute() != self._document.path or not self._document.changed_on_disk:
            return True
        question = f"{path.name} was changed by someone else since you opened it."
        answer = ask(
            self._window,
            f"{question}\n\nOverwriting loses their changes, and reloading loses yours.",
            _Button.SaveAll | _Button.Save | _Button.Discard | _Button.Cancel,
            {_Button.SaveAll: "Save as…", _Button.Save: "Overwrite it", _Button.Discard: "Reload it"},
        )
        if answer == _Button.Discard:
            self._load(path)
        elif answer == _Button.SaveAll:
            self.save_as()
        return answer == _Button.Save

    def _write(self, path: Path) -> bool:
        self.commit_typing()
        if not self._may_overwrite(path):
            return not self._document.modified
        try:
            self._document.save(path, self._tabs.current.tool.key)
        except ExportError as error:
            ask(
                self._window,
                f"The design was not saved: {error}.\n\nIt is still open here. Use Save as to put it elsewhere.",
            )
            return False
        remember_file(path.absolute())
        return True

    def _show(self, design: Design, path: Path | None, *, saved: bool = True, on_disk: str | None = None) -> None:
        self._document.reset(design, path, saved=saved, on_disk=on_disk)
        for key in design.tools:
            self._tabs.add_tool(key)
        if design.tools and self._tabs.keys[self._tabs.currentIndex()] not in design.tools:
            self._tabs.show_tool(design.tools[0])

    def _recover(self) -> bool:
        for orphan in self.autosave.orphans():
            name = orphan.path.name if orphan.path else "a new design"
            question = f"Mechdesk ended with unsaved changes to {name}. Recover them?"
            if orphan.host:
                question = f"Mechdesk on {orphan.host} has, or had, unsaved changes to {name}. Recover them here?"
            answer = ask(self._window, question, _Button.Yes | _Button.Discard | _Button.Cancel)
            if answer == _Button.Yes:
                self._show(orphan.design, orphan.path, saved=False, on_disk=orphan.on_disk)
            if answer == _Button.Discard or (answer == _Button.Yes and self.autosave.write()):
                orphan.discard()
            if answer == _Button.Yes:
                return True
        return False
