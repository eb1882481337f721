"""The inputs of the tripod."""

from core.base.inputs.validation import Inputs
from core.workspace.mechanisms.declarations import (
    LARGEST_MM,
    declare_edge_angle,
    declare_legs,
    declare_length,
    declare_range,
)


class TripodInputs(Inputs):
    """The tripod's dimensions."""

    base_radius_mm: float = declare_length("Base radius", "R", "The circle of the three base hinges.")
    platform_radius_mm: float = declare_length("Platform radius", "r", "The circle of the three ball joints.")
    leg_mm: tuple[float, float] = declare_legs()
    tool_offset_mm: float = declare_length(
        "Tool offset", "h", "From the platform's centre along its normal, away from the base.", ge=-LARGEST_MM
    )
    psi_deg: tuple[float, float] = declare_range(
        "Tilt about x", "ψ", "°", "The range of the first tilt.", default=(-90.0, 90.0), ge=-90, le=90
    )
    theta_deg: tuple[float, float] = declare_range(
        "Tilt about y", "θ", "°", "The range of the second tilt.", default=(-90.0, 90.0), ge=-90, le=90
    )
    joint_angle_deg: float = declare_edge_angle()
