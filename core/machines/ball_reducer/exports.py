"""The reducer's solids."""

import functools
from typing import Any

from core.base.results.result import Solid
from core.machines.ball_reducer.solids import Parts


def solids(stages: list[Parts]) -> list[Solid]:
    """Both cams, the sleeve and the balls of each stage."""
    names = {"outer_cam": "outer cam", "inner_cam": "inner cam", "sleeve": "sleeve", "balls": "balls"}
    return [
        Solid(
            f"stage-{number}-{name.replace(' ', '-')}",
            f"Stage {number}: {name}",
            functools.partial(getattr, parts, part),
            functools.partial(_exact, parts, part),
        )
        for number, parts in enumerate(stages, 1)
        for part, name in names.items()
    ]


def _exact(parts: Parts, part: str) -> Any:
    from core.machines.ball_reducer import exact

    return getattr(exact, part)(parts)
