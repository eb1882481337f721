"""Where on a part or a path something happens, and which rules a pose breaks there, in words."""

from core.workspace.covering import Floats
from core.workspace.mechanisms.base import Mechanism
from core.workspace.study import Study

NAMED_BREACHES = 2


def line_of(study: Study, piece: int | None) -> int | None:
    """The line of the file at which a move of the path ends."""
    if piece is None or study.shape is None or study.shape.lines is None:
        return None
    return int(study.shape.lines[piece + 1])


def place_in_words(study: Study, point: Floats | None, piece: int | None = None) -> str:
    """Such as "on the move to line 7, near (10, 0, 350) mm"."""
    words = []
    if line := line_of(study, piece):
        words.append(f"on the move to line {line}")
    if point is not None:
        shown = point[:2] if study.mechanism.is_planar else point
        words.append(f"near ({', '.join(f'{value:z.4g}' for value in shown.round(1))}) mm")
    return ", ".join(words)


def breaches(mechanism: Mechanism, pose: Floats) -> str:
    """The first few rules that a pose breaks."""
    return " and ".join(list(dict.fromkeys(rule.breach for rule in mechanism.broken(pose)))[:NAMED_BREACHES])


def angles_in_words(mechanism: Mechanism, pose: Floats) -> str:
    """Such as "ψ = 10°, θ = -5°"."""
    axes = zip(mechanism.pose_axes(), pose, strict=True)
    return ", ".join(f"{axis.label} = {value:z.0f}°" for axis, value in axes if axis.unit == "°")


def why_unreachable(mechanism: Mechanism, point: Floats) -> str:
    """What is broken by a pose that reaches a point once one limit is off, or else all are."""
    if mechanism.pose_is_point:
        return breaches(mechanism, point) or "no pose is allowed"
    if mechanism.needs_every_pose:
        poses = mechanism.candidates(point)
        pose = poses[mechanism.margins(poses).min(axis=1).argmin()]
        return f"{breaches(mechanism, pose) or 'a limit is broken'} at {angles_in_words(mechanism, pose)}"
    switches = mechanism.switches()
    if (free := mechanism.without(*switches).reach(point)) is None:
        return "no pose reaches it, even with every limit off"
    nearer = (mechanism.without(switch).reach(point) for switch in switches if len(switches) > 1)
    return breaches(mechanism, next((each for each in nearer if each is not None), free)) or "no pose is allowed"
