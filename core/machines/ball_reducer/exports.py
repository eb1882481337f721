"""The reducer's solids."""

import functools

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
        )
        for number, parts in enumerate(stages, 1)
        for part, name in names.items()
    ]
