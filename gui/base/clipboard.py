"""Tables for a spreadsheet, which reads numbers with the user's decimal mark."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from core.base.formats.text_tables import table_text


def copy_table(rows: Iterable[Iterable[Any]]) -> None:
    """Put rows on the clipboard."""
    QApplication.clipboard().setText(table_text(rows, decimal_mark=QLocale().decimalPoint()))
