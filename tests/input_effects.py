"""Helpers for the rule that every input changes some output."""

import hashlib
import json

from core.design import Design
from core.fields import fields_of
from core.tools import TOOLS


def outcome(tool, table):
    """The JSON result and the first solid's vertices, as one digest."""
    result = Design({tool: table}).compute(tool)
    content = json.dumps(result.to_json()).encode() + b"".join(
        solid.mesh.vertices.tobytes() for solid in result.solids[:1]
    )
    return hashlib.sha256(content).hexdigest()


def keys_of(model, path=""):
    for key, field in fields_of(model).items():
        yield from keys_of(field.model, f"{path}{key}.") if field.model else [path + key]


def without_effect(tool, cases):
    """The declared keys that no edit shows to matter. `cases` is a list of (table, {dotted key: other value})."""
    idle = set(keys_of(TOOLS[tool].model.input_type))
    for table, edits in cases:
        before = outcome(tool, table)
        for key, value in edits.items():
            if outcome(tool, Design({tool: table}).edited({f"{tool}.{key}": value}).tables[tool]) != before:
                idle.discard(".".join(step for step in key.split(".") if not step.isdigit()))
    return idle
