"""What a program can rely on: names, arguments, JSON keys and the names of exported files."""

import importlib
import inspect


def arguments(function):
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    kinds = {inspect.Parameter.KEYWORD_ONLY: "keyword", inspect.Parameter.POSITIONAL_OR_KEYWORD: "position"}
    return [[each.name, kinds[each.kind], each.default is each.empty] for each in found if each.kind in kinds]


def resolve(module, name):
    found = importlib.import_module(module)
    for step in name.split("."):
        found = getattr(found, step)
    return found


def key_paths(value, path=""):
    """The dotted keys of a JSON value, with the members of a list under one `*`."""
    if isinstance(value, dict):
        return {found for key, member in value.items() for found in {path + key} | key_paths(member, f"{path}{key}.")}
    if isinstance(value, list):
        return {found for member in value for found in key_paths(member, f"{path}*.")}
    return set()
