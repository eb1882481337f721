"""Refused input, in the form's words. The links are `show/KEY`, `remove/KEY`, `loosen/KEY` and `remedy/INDEX`."""

from collections.abc import Sequence
from urllib.parse import quote

from core.base.inputs.listing import place_of
from core.base.inputs.validation import UNKNOWN_KEY
from core.base.results.markup import to_html
from core.base.results.result import Fix
from core.base.running.errors import Problem
from core.design import TOLERANCES
from core.tools import Tool


def problem_html(tool: Tool, problem: Problem) -> str:
    """One line, with a link to the field, or one that removes what has no field."""
    key, message = (
        problem.key.removeprefix(f"{TOLERANCES}.").removeprefix(tool.key).removeprefix("."),
        to_html(problem.message),
    )
    place, target = to_html(place_of(tool.model.input_type, key)), quote(key, safe="")
    if problem.key.startswith(TOLERANCES):
        name = place or to_html(key, subscripts=False)
        return f'Tolerances{", " if name else ""}{name}: {message}. <a href="loosen/{target}">Remove it</a>'
    if problem.message.startswith(UNKNOWN_KEY):
        return f'{to_html(key, subscripts=False)}: {message}. <a href="remove/{target}">Remove it</a>'
    return f'<a href="show/{target}">{place}</a>: {message}' if place else message


def remedies_html(remedies: Sequence[Fix]) -> list[str]:
    """A line for each."""
    return [f'→ <a href="remedy/{index}"><b>{to_html(fix.label)}</b></a>' for index, fix in enumerate(remedies)]
