"""The masses and springs of a frame that moves in its plane, in SI units.

The coordinates are x1, x2 and x3 of the frame's and the jaws' own centres of mass, the lift of the common centre, and
the tilt. The mass matrix is diagonal in them.
"""

from dataclasses import dataclass

import numpy as np

from core.base.running.errors import InputError
from core.crusher.harmonic import Floats
from core.crusher.inputs import Physical
from core.crusher.inputs.further_data import Plane

LEAST_OWN_INERTIA = 0.05  # share of the rocking inertia that must be left besides that of the jaws' height


@dataclass(frozen=True)
class Body:
    """`inertia` resists the tilt alone. Heights are from the frame's own centre of mass."""

    inertia: float
    jaw_height: float
    mount_depth: float
    frequencies: Floats  # of the free vibrations with an empty chamber, rising, in rad/s
    decay_time: float  # of the slowest to die away
    fastest_rate: float  # the largest modulus of an eigenvalue


def body_of(data: Physical, plane: Plane) -> Body:
    """Raises an `InputError` for an inertia that no body with these masses has."""
    frame, jaw, line = data.frame_mass_kg, data.jaw_mass_kg, plane.jaws_y_mm / 1e3
    sunk = 2 * jaw * line / frame  # the frame's own centre lies so far below the common one
    height, depth = line + sunk, -plane.mounts_y_mm / 1e3 - sunk
    of_heights = 2 * jaw * line**2 + frame * sunk**2
    if plane.inertia_kg_m2 < (least := of_heights / (1 - LEAST_OWN_INERTIA)):
        raise InputError("plane.inertia_kg_m2", f"must be at least {least:.4g} kg·m² with the jaws at this height")
    inertia, (left, right) = plane.inertia_kg_m2 - of_heights, np.divide(plane.mounts_x_mm, 1e3)
    stretches = np.array(
        [[-1, 1, 0, 0, height], [-1, 0, 1, 0, height], [1, 0, 0, 0, depth], [0, 0, 0, 1, left], [0, 0, 0, 1, right]]
    ) / np.sqrt([frame, jaw, jaw, frame + 2 * jaw, inertia])

    def matrix(of_jaw: float, along: float, across: float) -> Floats:
        return np.asarray(1e3 * stretches.T @ np.diag([of_jaw, of_jaw, along, across / 2, across / 2]) @ stretches)

    stiffness = matrix(data.jaw_stiffness_n_mm, data.frame_stiffness_n_mm, plane.stiffness_n_mm)
    damping = matrix(data.jaw_damping_n_s_mm, data.frame_damping_n_s_mm, plane.damping_n_s_mm)
    roots = np.linalg.eigvals(np.block([[np.zeros((5, 5)), np.eye(5)], [-stiffness, -damping]]))
    frequencies = np.sqrt(np.abs(np.linalg.eigvalsh(stiffness)))
    return Body(inertia, height, depth, frequencies, 1 / max(-roots.real.max(), 1e-12), float(np.abs(roots).max()))
