"""The editor of two choices or two texts, of which the first may stand for both."""

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from core.base.inputs.fields import Field
from gui.base.widgets import column
from gui.form.editors import SAME, Editor


class PairEditor(Editor):
    """A line for each member."""

    def __init__(self, field: Field, single_editor: Callable[[Field], Editor]) -> None:
        super().__init__(field)
        first, second = (replace(field, size=0, label=f"{field.label}, {part}") for part in field.parts)
        self.members = [single_editor(first), single_editor(replace(second, optional=True, default=None, blank=SAME))]
        self._values: list[Any] = [None, None]
        for index, member in enumerate(self.members):
            member.edited.connect(functools.partial(self._announce, index))
        self.setLayout(column(*self.members, self.message, spacing=2))

    def show_value(self, value: Any) -> None:
        self._values = [*(value if isinstance(value, list) else [value]), None, None][:2]
        for member, each in zip(self.members, self._values, strict=True):
            member.show_value(each)

    def _announce(self, index: int, value: Any, _: str) -> None:
        self._values[index] = value
        first, second = self._values
        self.edited.emit([first or self.field.default or "", second] if second else first, "")
