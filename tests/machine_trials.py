"""Random designs for a further tool, each of which must end in a sound result or in a refusal by field."""

import json
import math
import random
import re
import warnings

from core import InputError
from core.base.inputs.fields import fields_of
from core.base.inputs.listing import fields_along
from core.design.examples import starting_table
from core.tools import TOOLS


def computed(tool, **changes):
    """The result of the tool's starting design with some changes."""
    model = TOOLS[tool].model
    return model(model.input_type(**starting_table(tool) | changes)).compute()


def statuses(result):
    return {check.key: check.status for check in result.checks}


def _value(field, start, rng):
    if field.kind == "choice":
        return rng.choice(list(field.choices))
    low, high = (end for end in (field.ge, field.gt, field.le, field.lt) if end is not None)
    if field.kind == "whole":
        return rng.randint(low, high)
    if field.size:
        return sorted(rng.uniform(low, high) for _ in range(field.size))
    if start and rng.random() < 0.6:
        return start * 3 ** rng.uniform(-1, 1)
    anywhere = math.exp(rng.uniform(math.log(max(low, 1e-3)), math.log(high)))
    return rng.choice([low, high, anywhere, anywhere, anywhere if low >= 0 else -anywhere])


def random_results(tool, count):
    """Yields the input and the result of those designs that are not refused."""
    model, start, rng = TOOLS[tool].model, starting_table(tool), random.Random(tool)
    fields = [field for field in fields_of(model.input_type).values() if not field.model]
    for _ in range(count):
        changed = rng.sample(fields, rng.randint(1, 5))
        changes = {field.key: _value(field, start.get(field.key, field.default), rng) for field in changed}
        try:
            with warnings.catch_warnings(action="error", category=RuntimeWarning):
                inputs = model.input_type(**start | changes)
                result = model(inputs).compute()
        except InputError as error:
            assert all(fields_along(model.input_type, problem.key) for problem in error.problems), changes
            continue
        text = json.dumps(result.to_json(), allow_nan=False)
        assert not re.search(r"\b(nan|inf)\b", text), changes
        assert len(result.key_figures()) >= 3, changes
        assert all(
            check.value is None or math.isfinite(check.value) for check in result.checks if check.status == "pass"
        )
        yield inputs, result
