"""Explicit time steps of a bushing between the die and the punch.

The frame moves with the punch, whose face is the plane z = 0: the bushing rests on it and the die slides over
the bushing. The scaled mass then carries only the motion that deforms the wall, not the travel of the part.
The tools are rigid, so contact needs no penalty spring: a node that would enter a tool gets exactly the
impulse that stops it at the surface, with Coulomb friction on die and mandrel and none on the punch.
"""

import math
from typing import NamedTuple

import numpy as np

from core.base.running.compiled import kernel
from core.bushing.pressing.element import Array, Blocks, follow_flow_curve, internal_forces, stable_masses

REFRESH_STEPS = 40  # between updates of mass and hardening; an element strains by about 1 % meanwhile
MASS_MARGIN = 1.1  # over the stable mass, for stress stiffening and distortion between updates
CHAMFER_REACH = math.sqrt(2) - 1  # under the punch's edge, where its chamfer is nearer than its face
WORST_SHAPE = 0.02  # an element flatter than this is about to turn inside out

# Places in the tally that `advance` adds to: impulses of the die and of the pilot, then energies.
TALLIES = 5
AXIAL, RADIAL, GRIP, FRICTION, DAMPING = range(TALLIES)


class Nodes(NamedTuple):
    """Nodal state. `skin` lists the nodes that can touch a tool."""

    position: Array
    velocity: Array
    force: Array
    mass: Array
    skin: Array


class Metal(NamedTuple):
    """The flow curves as a table with a row for each metal, and the strain at which each cracks in tension."""

    strains: Array
    stresses: Array
    fracture_strains: Array


class Surface(NamedTuple):
    """The working surface of the die; the axial coordinate is zero where the land begins.

    A plug is a die seen in a mirror: its `side` is -1, and its radius and those of the nodes are taken negative.
    """

    radius: float
    corner: float
    land: float
    cone: tuple[float, float]  # sine and cosine of the half-angle
    relief: tuple[float, float]
    friction: float
    side: float


class Tools(NamedTuple):
    """The die, the radius of the punch's face, and that of the pilot on it, or 0."""

    die: Surface
    punch: float
    pilot: float


@kernel
def penetration(die: Surface, r: float, s: float) -> tuple[float, float, float]:
    """Depth of the point (r, s) inside the die, and the unit normal that points into the die."""
    if 0 <= s <= die.land:
        return r - die.radius, 1.0, 0.0
    (sine, cosine), side, beyond = (die.cone, 1.0, -s) if s < 0 else (die.relief, -1.0, s - die.land)
    inward = die.radius + die.corner - r  # from the centre of the corner radius
    if beyond * cosine > inward * sine:
        return die.corner - inward * cosine - beyond * sine, cosine, side * sine
    distance = math.sqrt(inward * inward + beyond * beyond)
    return die.corner - distance, inward / distance, side * beyond / distance


@kernel
def _touch_die(nodes: Nodes, die: Surface, offset: float, speed: float, tally: Array, load: Array) -> None:
    """Correct the velocities of the nodes that the coming step would carry into the die."""
    position, velocity = nodes.position, nodes.velocity
    for place, node in enumerate(nodes.skin):
        v_r, v_z = die.side * velocity[node, 0], velocity[node, 1]
        r = die.side * position[node, 0] + v_r
        if r <= die.radius:
            continue
        depth, n_r, n_s = penetration(die, r, position[node, 1] + v_z + offset)
        if depth > 0:
            slip, mass = (v_z + speed) * n_r - v_r * n_s, nodes.mass[node]
            drag = min(max(slip, -die.friction * depth), die.friction * depth)
            push_r, push_z = depth * n_r - drag * n_s, depth * n_s + drag * n_r
            velocity[node, 0], velocity[node, 1] = die.side * (v_r - push_r), v_z - push_z
            tally[AXIAL] += mass * push_z
            tally[RADIAL] += mass * push_r
            tally[FRICTION] += mass * drag * (slip - drag)
            load[place] += mass * depth


@kernel
def _touch_punch(nodes: Nodes, tools: Tools, tally: Array) -> None:
    """The same for the pilot and the face. The face's edge is a chamfer at 45°, up which an overhang can ride."""
    position, velocity = nodes.position, nodes.velocity
    for node in nodes.skin:
        inside = tools.pilot - position[node, 0] - velocity[node, 0]
        if inside > 0:
            drag = min(max(velocity[node, 1], -tools.die.friction * inside), tools.die.friction * inside)
            velocity[node, 0] += inside
            velocity[node, 1] -= drag
            tally[GRIP] += nodes.mass[node] * inside
            tally[FRICTION] += nodes.mass[node] * drag * velocity[node, 1]
        depth = -position[node, 1] - velocity[node, 1]
        if depth > 0:
            beyond = position[node, 0] + velocity[node, 0] - tools.punch
            if beyond <= -CHAMFER_REACH * depth:
                velocity[node, 1] += depth
            elif depth > beyond:
                velocity[node, 0] += (depth - beyond) / 2
                velocity[node, 1] += (depth - beyond) / 2


@kernel(fastmath=True)
def _accelerate(nodes: Nodes, damping: float) -> float:
    """Apply the internal forces and the damping; return the energy that the damping took."""
    velocity, force, taken = nodes.velocity, nodes.force, 0.0
    for node in range(len(nodes.mass)):
        mass, v_r, v_z = nodes.mass[node], velocity[node, 0], velocity[node, 1]
        taken += mass * (v_r * v_r + v_z * v_z)
        velocity[node, 0] = (1 - damping) * v_r - force[node, 0] / mass
        velocity[node, 1] = (1 - damping) * v_z - force[node, 1] / mass
    return damping * taken


@kernel
def advance(
    blocks: Blocks,
    count: int,
    nodes: Nodes,
    metal: Metal,
    tools: Tools,
    offsets: Array,
    damping: float,
    tally: Array,
    load: Array,
) -> bool:
    """Step the punch face through `offsets` (its places along the die); False if an element collapses.

    Adds impulses and energies to `tally`, and the normal impulse of the die on each skin node to `load`.
    """
    position, velocity = nodes.position.reshape(-1), nodes.velocity.reshape(-1)
    for step in range(len(offsets) - 1):
        if step % REFRESH_STEPS == 0:
            follow_flow_curve(blocks, metal.strains, metal.stresses, metal.fracture_strains)
            if not stable_masses(blocks, count, nodes.mass) > WORST_SHAPE:
                return False
            np.multiply(nodes.mass, MASS_MARGIN, nodes.mass)
        tally[DAMPING] += _accelerate(nodes, damping)
        _touch_die(nodes, tools.die, offsets[step + 1], offsets[step + 1] - offsets[step], tally, load)
        _touch_punch(nodes, tools, tally)
        for index in range(len(position)):
            position[index] += velocity[index]
        internal_forces(blocks, count, nodes.position, nodes.velocity, nodes.force)
    return True
