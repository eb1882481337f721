"""Writing TOML so that the comments and layout of the file that was opened survive."""

import difflib
import tomllib
from collections.abc import Mapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT


def updated_toml(source: str, data: Mapping[str, Any]) -> str:
    """`source` changed only where `data` differs; a fresh text if that would not read back as exactly `data`."""
    fresh = tomlkit.dumps(data)
    try:
        document = tomlkit.parse(source)
        _update(document, tomllib.loads(source), data)
        text = tomlkit.dumps(document)
        return text if source and tomllib.loads(text) == tomllib.loads(fresh) else fresh
    except (TOMLKitError, ValueError, LookupError):
        return fresh


def _update(table: Any, old: Mapping[str, Any], new: Mapping[str, Any]) -> None:
    for key in old.keys() - new.keys():
        del table[key]
    for key, value in new.items():
        before = old.get(key)
        if isinstance(before, dict) and isinstance(value, dict):
            _update(table[key], before, value)
        elif _are_rows(before) and _are_rows(value) and before and value:
            _update_rows(table[key], old[key], value)
        elif before != value or type(before) is not type(value):
            table[key] = value


def _update_rows(rows: Any, old: list[dict[str, Any]], new: list[dict[str, Any]]) -> None:
    """Rows that stay keep their comments, wherever others are added or removed."""
    before, after = ([repr(sorted(row.items())) for row in side] for side in (old, new))
    blocks = difflib.SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
    if len(old) == len(new):
        blocks = [("replace", 0, len(old), 0, len(new))]
    for _, old_start, old_end, new_start, new_end in reversed(blocks):
        kept = min(old_end - old_start, new_end - new_start)
        for index in reversed(range(old_start + kept, old_end)):
            del rows[index]
        for row in reversed(new[new_start + kept : new_end]):
            added = tomlkit.table() if isinstance(rows, AoT) else tomlkit.inline_table()
            added.update(row)
            rows.insert(old_start + kept, added)
        for offset in range(kept):
            _update(rows[old_start + offset], old[old_start + offset], new[new_start + offset])


def _are_rows(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, dict) for row in value)
