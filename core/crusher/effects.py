"""What a real machine adds to the one-line model, in its units: time 1/p2, length m_e r/(2m), mass 2m.

x runs along the stroke from the left jaw to the right one, y upwards, and angles anticlockwise. The frame's tilt is
kept as the travel that it gives at the radius sqrt(I/(2m)), so it has unit mass; arms are multiples of that radius.
"""

from typing import NamedTuple


class Effects(NamedTuple):
    """Every field is a float, and every default switches its effect off."""

    mounts: float  # c1, along the stroke
    mount_damper: float
    gravity: float = 0.0  # moment of the first unbalance's weight when it lies level
    friction: float = 0.0  # torque of the first rotor's bearings over its speed squared
    pull_up: float = 0.0  # least torque of the first motor below its breakdown speed
    sense1: float = 1.0  # 1 for anticlockwise, -1 for clockwise
    sense2: float = -1.0

    lift_mobility: float = 0.0  # 2m over the whole mass; 0 holds the frame to the line
    across: float = 0.0  # stiffness of the mounts of one side
    across_damper: float = 0.0
    left_mount: float = 0.0  # x from the centre of mass
    right_mount: float = 0.0
    mount_depth: float = 0.0  # below the frame's own centre of mass
    jaw_height: float = 0.0  # above it
    reach1: float = 0.0  # x of a rotor's axis from the centre of mass
    reach2: float = 0.0
    height1: float = 0.0  # of a rotor's axis above the jaws' line
    height2: float = 0.0
    plane_memory: float = 0.0  # decay time of the slowest free vibration

    seat: float = 0.0  # stiffness with which the frame holds the rock in its place
    offset: float = 0.0  # of that place from the middle, towards the left jaw
    stiffness_scatter: float = 0.0  # half the range of a charge's stiffness, as a share of its mean
    gap_scatter: float = 0.0  # half the range of its gap
    seed: float = 0.0

    @property
    def planar(self) -> bool:
        """Whether the frame lifts and rocks."""
        return self.lift_mobility > 0

    @property
    def scattered(self) -> bool:
        """Whether the charge changes from blow to blow."""
        return bool(self.stiffness_scatter or self.gap_scatter)

    @property
    def mirrored(self) -> bool:
        """Whether the right half of the machine is the mirror image of the left."""
        sides = self.sense1 + self.sense2, self.reach1 + self.reach2, self.left_mount + self.right_mount
        return not any((*sides, self.height1 - self.height2, self.offset))

    @property
    def rocking_mobility(self) -> float:
        """The most that rocking adds to the mobility of the rotors' axes; a jaw's own is 2."""
        return self.reach1**2 + self.reach2**2 + self.height1**2 + self.height2**2
