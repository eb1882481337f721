"""Light and dark colours."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from core.base.results.colours import COLOURS, Colour

if TYPE_CHECKING:
    from core.base.results.result import Status

THEMES = {"system": "As the system", "light": "Light", "dark": "Dark"}

# Each entry is (light, dark).
_SHADES = {
    "window": ("#f1f3f5", "#363b43"),
    "base": ("#ffffff", "#1d2024"),
    "stripe": ("#f3f5f8", "#262a30"),
    "button": ("#f1f3f5", "#484e58"),
    "text": (COLOURS["ink"], "#e6e8eb"),
    "faint": ("#69717b", "#a9b1bb"),
    "disabled": ("#949ba4", "#858d98"),
    "accent": (COLOURS["blue"], "#4aa3df"),
    "pass": ("#00734f", "#4fd1a1"),
    "warn": ("#8a5a00", "#f2b93b"),
    "fail": ("#b3370a", "#ff8f66"),
    "pass ground": ("#d5efe2", "#17402f"),
    "warn ground": ("#fcebc2", "#4a3a10"),
    "fail ground": ("#f9d6c8", "#54241a"),
}
STATUS_MARKS: dict["Status", str] = {"pass": "✓", "warn": "▲", "fail": "✗"}


def shade(name: str) -> str:
    """A colour of the current theme."""
    return _SHADES[name][QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128]


def plot_colour(colour: Colour, opacity: float = 1.0) -> QColor:
    """A plot's colour; ink and the dark blue follow the theme."""
    found = QColor(shade("text") if colour == "ink" else shade("accent") if colour == "blue" else COLOURS[colour])
    found.setAlphaF(opacity)
    return found


def rgb_of(colour: QColor) -> tuple[float, float, float]:
    """Red, green and blue from 0 to 1."""
    return colour.redF(), colour.greenF(), colour.blueF()


def apply(theme: str) -> None:
    """Set the application's palette to one of `THEMES`."""
    dark = theme == "dark" or (theme != "light" and QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    shades = {name: QColor(pair[dark]) for name, pair in _SHADES.items()}
    palette, role = QPalette(shades["button"], shades["window"]), QPalette.ColorRole
    for name, roles in {
        "base": (role.Base, role.ToolTipBase, role.HighlightedText),
        "stripe": (role.AlternateBase,),
        "text": (role.Text, role.WindowText, role.ButtonText, role.ToolTipText),
        "faint": (role.PlaceholderText,),
        "accent": (role.Highlight, role.Link, role.Accent),
    }.items():
        for each in roles:
            palette.setColor(each, shades[name])
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, shades["disabled"])
    QApplication.setPalette(palette)
