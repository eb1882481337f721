"""What the tests of the gear pair share."""

import pytest

from core.base.running.errors import InputError
from core.design import Design


def compute(table, **changes):
    return Design({"gear_pair": {k: v for k, v in (table | changes).items() if v is not None}}).compute("gear_pair")


def edited(table, edits):
    return Design({"gear_pair": table}).edited({f"gear_pair.{k}": v for k, v in edits.items()}).tables["gear_pair"]


def both(result, key, table="gears"):
    return [row[key] for row in result[table]]


def check(result, key):
    return next(check for check in result.checks if check.key == key)


def refusal(table, **changes):
    with pytest.raises(InputError) as raised:
        compute(table, **changes)
    return str(raised.value).removeprefix("gear_pair.")
