"""The proportions of the inch tooth systems, in modules. A diametral pitch P is a module of 25.4 / P mm."""

from typing import Literal, NamedTuple

from core.base.inputs.quantities import MM_PER_INCH

System = Literal["factors", "coarse", "coarse_ground", "coarse_preshave", "fine", "full_depth", "stub", "fellows_stub"]
SYSTEM_NAMES = {
    "factors": "By the factors below",
    "coarse": "Inch coarse, 1.25/P",
    "coarse_ground": "Inch coarse, ground, 1.35/P",
    "coarse_preshave": "Inch pre-shave, 1.40/P",
    "fine": "Inch fine pitch",
    "full_depth": "Old full depth, 1.157/P",
    "stub": "Stub, 0.8/P",
    "fellows_stub": "Fellows stub",
}
#: The tip radius of ISO 53 rack A, and that of the inch systems which state none.
USUAL_TIP_RADIUS, INCH_TIP_RADIUS = 0.38, 0.3
#: Fine pitches begin at P = 20.
FINEST_COARSE_MODULE = MM_PER_INCH / 20
_COARSE_DEDENDA = {"coarse": 1.25, "coarse_ground": 1.35, "coarse_preshave": 1.4}


class Proportions(NamedTuple):
    addendum: float
    dedendum: float
    tip_radius: float


def inch_proportions(system: System, module: float, angle_deg: float, depth_pitch: float | None = None) -> Proportions:
    """After ANSI B6.1 and B6.7 as handbooks quote them. `depth_pitch` is the second pitch of a Fellows stub tooth."""
    if system in _COARSE_DEDENDA:
        return Proportions(1.0, _COARSE_DEDENDA[system], INCH_TIP_RADIUS)
    if system == "fine":
        return Proportions(1.0, 1.2 + 0.002 * MM_PER_INCH / module, INCH_TIP_RADIUS)
    if system == "full_depth":
        return Proportions(1.0, 1.157, 0.157 * (1.33 if angle_deg < 17 else 1.5))
    depth = MM_PER_INCH / (depth_pitch * module) if system == "fellows_stub" and depth_pitch else 0.8
    return Proportions(depth, 1.25 * depth, INCH_TIP_RADIUS)
