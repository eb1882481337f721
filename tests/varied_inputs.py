"""A tool's example with some inputs changed, and the property that any input ends in a result or a refusal."""

import json
import math
import random
import re
import warnings

from core import InputError
from core.base.inputs.listing import fields_along, input_entries
from core.design import Design
from core.design.examples import example
from core.tools import TOOLS


def edited(tool, edits, design=None):
    """None clears an input."""
    return (design or Design.parse(example(tool).text)).edited({f"{tool}.{key}": v for key, v in edits.items()})


def computed(tool, **edits):
    return edited(tool, edits).compute(tool)


def statuses(result):
    return {check.key: check.status for check in result.checks}


def not_passed(result):
    return {check.key: check.status for check in result.checks if check.status != "pass"}


def _number(field, near, draw):
    low, high = (end for end in (field.ge, field.gt, field.le, field.lt) if end is not None)
    anywhere = math.exp(draw.uniform(math.log(low), math.log(high))) if low > 0 else draw.uniform(low, high)
    nearby = (near or min(abs(anywhere), 1)) * draw.uniform(0.5, 2)
    return draw.choice([low, high, anywhere, anywhere, nearby, nearby, nearby])


def _value(entry, draw):
    if entry.field.kind == "choice":
        return draw.choice(list(entry.field.choices))
    if entry.field.kind == "whole":
        return draw.randint(entry.field.ge, entry.field.le)
    if entry.field.size:
        return [_number(entry.field, near, draw) for near in entry.value]
    return _number(entry.field, entry.value, draw)


def results_of_any_input(tool, count, design=None, seed=0):
    """Each (input, result) of seeded designs with up to five inputs anywhere in their range. The rest are refused."""
    draw, found = random.Random(seed), []
    entries = [
        e for e in input_entries(edited(tool, {}, design).inputs(tool)) if e.field.kind in ("number", "whole", "choice")
    ]
    for _ in range(count):
        edits = {entry.key: _value(entry, draw) for entry in draw.sample(entries, draw.randint(1, 5))}
        varied = edited(tool, edits, design)
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            try:
                result = varied.compute(tool)
            except InputError as refusal:
                keys = [problem.key.removeprefix(f"{tool}.") for problem in refusal.problems]
                assert all(fields_along(TOOLS[tool].model.input_type, key) for key in keys), edits
                continue
            assert not re.search(r"\b(nan|inf)\b", json.dumps(result.to_json(), allow_nan=False)), edits
            assert all(math.isfinite(c.value) for c in result.checks if isinstance(c.value, float)), edits
            assert len(result.key_figures()) >= 3, edits
            assert draw.choice(result.views).picture()
        found.append((varied.inputs(tool), result))
    assert len(found) > count / 5
    return found
