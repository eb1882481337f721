"""The columns of a tool path that is given as a table."""

import re
from typing import Any

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs

MAX_COORDINATE_MM = 1e7  # Far enough that a wrong unit still gives a result that shows it.

_PLACE = (
    "p",
    "pos",
    "position",
    "tcp",
    "tool",
    "coord",
    "coordinate",
    "axis",
    "Koordinate",
    "Achse",
    "координата",
    "ось",
)
_RATES = r"[vafdrnm]|vel\w*|speed|acc\w*|force|torque|delta|d?rot\w*|angle|normal|dir\w*|err\w*|kraft|скорость|сила"
_STEPS = r"in[ck]r\w*|kettenma\w+|приращени\w*|инкремент\w*"
_NO_POSITION = rf"{_RATES}|{_STEPS}|in[ck]|rel|relativ\w*|относит\w*|step|offset|diff\w*|change|schritt|шаг|смещение|δ"
INCREMENTS = re.compile(
    r"\b(?:in[ck]rement(?:al|ell)\w*|increments$|kettenma\w+|приращени\w*|инкремент\w*|G91"
    r"|relative? ?(?:moves|steps|coord|koord)\w*|относительны\w+ координат\w*)\b|^(?:in[ck]r?|rel|relative?)$",
    re.IGNORECASE,
)


def _coordinate(letter: str, *lookalikes: str, **details: Any) -> Any:
    letters = (letter, *lookalikes)
    return declare(
        letter.upper(),
        unit="mm",
        ge=-MAX_COORDINATE_MM,
        le=MAX_COORDINATE_MM,
        names=(*letters, *(name for each in letters for word in _PLACE for name in (word + each, each + word))),
        pattern=rf"(?!.*\b(?:{_NO_POSITION})\b)[\w .-]+\b{letter}",  # "nozzle x", but not "velocity x"
        help="A coordinate of the tool.",
        **details,
    )


class PathPoint(Inputs):
    """One row. Time, feed and any other columns are left out."""

    ignores_other_columns = True

    x_mm: float = _coordinate("x", "х")
    y_mm: float = _coordinate("y", "у")
    z_mm: float = _coordinate("z", default=0.0)
