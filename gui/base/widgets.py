"""Small widgets that several parts of the window share."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFileDialog,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QMessageBox,
    QProgressBar,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from gui.base.jobs import Runner
from gui.base.settings import last_folder, remember_folder
from gui.base.theme import shade

if TYPE_CHECKING:
    from core.base.results.result import Status

# Quick work ends before this, so that typing does not make the window flicker.
PATIENCE_MS = 150
_PROGRESS_TEXT_PIXELS = 170


def row(*members: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    """Widgets side by side; None is stretch."""
    return _filled(QHBoxLayout(), members, margin, spacing)


def column(*members: QWidget | QLayout | None, margin: int = 0, spacing: int = 4) -> QBoxLayout:
    """Widgets one above another; None is stretch."""
    return _filled(QVBoxLayout(), members, margin, spacing)


def _filled(layout: QBoxLayout, members: Sequence[QWidget | QLayout | None], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for member in members:
        if member is None:
            layout.addStretch()
        elif isinstance(member, QLayout):
            layout.addLayout(member)
        else:
            layout.addWidget(member)
    return layout


def grid(across: int, down: int) -> QGridLayout:
    """An empty grid with these spacings and no margin."""
    layout = QGridLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setHorizontalSpacing(across)
    layout.setVerticalSpacing(down)
    return layout


def holder(layout: QLayout) -> QWidget:
    """A widget round a layout."""
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def rich_label(html: str = "", *, wrap: bool = False, faint: bool = False) -> QLabel:
    """A label for text that has been through `to_html`."""
    label = QLabel(html, textFormat=Qt.TextFormat.RichText, wordWrap=wrap)
    if faint:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def button(text: str, pressed: Callable[[], object], tip: str = "") -> QToolButton:
    """A compact button."""
    made = QToolButton()
    made.setText(text.replace("&", "&&"))
    made.setToolTip(tip)
    made.clicked.connect(lambda: pressed())
    return made


def menu_button(text: str) -> tuple[QToolButton, QMenu]:
    """A button and the menu that it opens."""
    made = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    made.setText(f"{text}  ")  # room for the arrow
    made.setMenu(menu := QMenu(made))
    return made, menu


def ask(
    parent: QWidget,
    text: str,
    buttons: QMessageBox.StandardButton = QMessageBox.StandardButton.Ok,
    labels: Mapping[QMessageBox.StandardButton, str] | None = None,
) -> int:
    """Show plain text and return the button chosen. `labels` renames buttons."""
    asking = buttons != QMessageBox.StandardButton.Ok
    box = QMessageBox(
        QMessageBox.Icon.Question if asking else QMessageBox.Icon.Warning, "Mechdesk", text, buttons, parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    for standard, label in (labels or {}).items():
        box.button(standard).setText(label)
    answer = box.exec()
    box.deleteLater()
    return answer


def file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    """Ask for an existing file."""
    name, _ = QFileDialog.getOpenFileName(parent, title, str(last_folder()), f"{kinds};;All files (*)")
    return Path(name) if name else None


def file_to_save(parent: QWidget, title: str, name: str | Path, others: tuple[str, ...] = ()) -> Path | None:
    """Ask where to write a file. It gets the suffix of `name`, unless it has that or one of the `others`."""
    suffixes = tuple(dict.fromkeys(filter(None, (Path(name).suffix.lower(), *others))))
    kinds = f"Files ({' '.join('*' + suffix for suffix in suffixes)})"
    chosen, _ = QFileDialog.getSaveFileName(parent, title, str(last_folder() / name), kinds)
    if not chosen:
        return None
    path = Path(chosen if chosen.lower().endswith(suffixes) else chosen + suffixes[0])
    if path != Path(chosen) and not may_replace(parent, [path]):
        return None
    remember_folder(path.parent)
    return path


def may_replace(parent: QWidget, paths: Sequence[Path]) -> bool:
    """True if none of the files exists, or the user agrees to replace them."""
    names, yes = [path.name for path in paths if path.exists()], QMessageBox.StandardButton.Yes
    return not names or ask(parent, f"Replace {', '.join(names)}?", yes | QMessageBox.StandardButton.No) == yes


class ChoiceBox(QComboBox):
    """A list that the mouse wheel changes only when it has focus, and that may be narrower than its options."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.setMaxVisibleItems(25)

    def offer(self, options: dict[Any, str]) -> None:
        """Replace the options, keeping the chosen one if it is still among them."""
        if options != {self.itemData(index): self.itemText(index) for index in range(self.count())}:
            chosen = self.currentData()
            self.clear()
            for value, label in options.items():
                self.addItem(label, value)
            self.setCurrentIndex(max(self.findData(chosen), 0))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class Banner(QLabel):
    """A few words on a ground that has the colour of a status. Its links can be followed by keyboard."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.RichText, wordWrap=True, margin=7)
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )

    def say(self, title: str, html: str, status: "Status | None") -> None:
        """Both texts have been through `to_html`."""
        style = (
            f"background: {shade(f'{status} ground' if status else 'base')}; color: {shade('text')}; border-radius: 3px"
        )
        if style != self.styleSheet():
            self.setStyleSheet(style)
        self.setText("<br/>".join(filter(None, [title and f"<b>{title}</b>", html])))


class Veil(QWidget):
    """Fades a widget whose content is out of date, and says why."""

    def __init__(self, over: QWidget) -> None:
        super().__init__(over)
        self.text = ""
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._timer = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._timer.timeout.connect(self._cover)
        over.installEventFilter(self)
        self.hide()

    def cover(self, text: str) -> None:
        """Cover the widget, unless `lift` follows at once."""
        self.text = text
        self.update()
        if self.isHidden() and not self._timer.isActive():
            self._timer.start()

    def lift(self) -> None:
        """The content is current again."""
        self.text = ""
        self._timer.stop()
        self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.setGeometry(watched.rect())
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        ground = QColor(shade("base"))
        ground.setAlpha(195)
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), ground)
            words = painter.boundingRect(self.rect().adjusted(24, 0, -24, 0), flags, self.text)
            painter.fillRect(words.adjusted(-12, -8, 12, 8), QColor(shade("warn ground")))
            painter.drawText(words, flags, self.text)

    def _cover(self) -> None:
        self.show()
        self.raise_()


class ProgressStrip(QWidget):
    """The progress of a runner's slow work, with Cancel."""

    def __init__(self, runner: Runner, cancel: Callable[[], object]) -> None:
        super().__init__()
        self._bar = QProgressBar()
        self._bar.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._bar.setMinimumWidth(_PROGRESS_TEXT_PIXELS + 45)
        self.cancel_button = button("Cancel", cancel)
        self.setLayout(row(self._bar, self.cancel_button))
        self._timer = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._timer.timeout.connect(self.show)
        runner.busy_changed.connect(self._follow)
        runner.progressed.connect(self._advance)
        self.hide()

    def _follow(self, busy: bool) -> None:
        if busy:
            self._advance(0, "Working")
            self._timer.start()
        else:
            self._timer.stop()
            self.hide()

    def _advance(self, fraction: float, text: str) -> None:
        self._bar.setValue(round(100 * fraction))
        words = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, _PROGRESS_TEXT_PIXELS)
        self._bar.setFormat(f"{words}  %p%")
