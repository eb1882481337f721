"""Writing TOML so that the comments and layout of the file that was opened survive."""

import tomllib
from collections.abc import Mapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError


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
        elif _are_rows(before) and _are_rows(value) and len(old[key]) == len(value):
            for row, old_row, new_row in zip(table[key], old[key], value, strict=True):
                _update(row, old_row, new_row)
        elif before != value or type(before) is not type(value):
            table[key] = value


def _are_rows(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, dict) for row in value)
