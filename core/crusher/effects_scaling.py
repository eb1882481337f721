"""From the input to the dimensionless `Effects`."""

import math

from core.base.running.errors import InputError
from core.crusher.effects import Effects
from core.crusher.inputs import FASTEST, CrusherInput, Physical
from core.crusher.inputs.further_data import Plane
from core.crusher.plane import body_of
from core.crusher.units import GRAVITY, RPM, Units

SENSES = {"anticlockwise": 1.0, "clockwise": -1.0}


def arm_mm(data: Physical, plane: Plane) -> float:
    """The radius sqrt(I/(2m)), which is the unit of every arm."""
    return 1e3 * math.sqrt(body_of(data, plane).inertia / (2 * data.jaw_mass_kg))


def _in_plane(data: Physical, plane: Plane, units: Units) -> dict[str, float]:
    body, arm, time = body_of(data, plane), arm_mm(data, plane), units.time.factor
    if body.fastest_rate * time > 2 * FASTEST:
        stiff = body.frequencies[-1] * time > 2 * FASTEST
        key = "plane.stiffness_n_mm" if stiff else "plane.damping_n_s_mm"
        rate, limit = (units.speed.text(value) for value in (body.fastest_rate * time, 2 * FASTEST))
        why = f"with this rocking inertia the frame would answer at a rate of {rate}, and the limit is {limit}"
        raise InputError(key, f"must be smaller: {why}")
    spring = 2 * data.jaw_stiffness_n_mm
    return {
        "sense1": SENSES[plane.left_sense],
        "sense2": SENSES[plane.right_sense],
        "lift_mobility": 2 * data.jaw_mass_kg / (data.frame_mass_kg + 2 * data.jaw_mass_kg),
        "across": plane.stiffness_n_mm / 2 / spring,
        "across_damper": plane.damping_n_s_mm / 2 / (spring * time),
        "left_mount": plane.mounts_x_mm[0] / arm,
        "right_mount": plane.mounts_x_mm[1] / arm,
        "mount_depth": 1e3 * body.mount_depth / arm,
        "jaw_height": 1e3 * body.jaw_height / arm,
        "reach1": plane.left_rotor_mm[0] / arm,
        "reach2": plane.right_rotor_mm[0] / arm,
        "height1": (plane.left_rotor_mm[1] - plane.jaws_y_mm) / arm,
        "height2": (plane.right_rotor_mm[1] - plane.jaws_y_mm) / arm,
        "plane_memory": body.decay_time / time,
    }


def effects_of(inputs: CrusherInput, data: Physical, units: Units) -> Effects | None:
    """None if every effect is off, so that the one-line model holds."""
    spring, time, torque = 2 * data.jaw_stiffness_n_mm, units.time.factor, units.torque.factor
    on: dict[str, float] = {}
    if data.gravity:
        on["gravity"] = data.unbalance_kg_m * GRAVITY / torque
    if data.bearing_friction and data.bearing_bore_mm:
        on["friction"] = data.bearing_friction * data.bearing_bore_mm / 2 / units.length.factor
    if data.motor_pull_up_ratio and data.motor_curve == "kloss":
        on["pull_up"] = data.motor_pull_up_ratio * 1e3 * data.motor_power_kw / (data.motor_rated_rpm * RPM) / torque
    if data.rock_seat_n_mm:
        on |= {"seat": data.rock_seat_n_mm / spring, "offset": data.rock_offset_mm / units.length.factor}
    if (charge := inputs.charge) and charge.scattered:
        on["stiffness_scatter"] = charge.stiffness_scatter_percent / 100
        on |= {"gap_scatter": charge.gap_scatter_mm / units.length.factor, "seed": charge.seed}
    if inputs.plane:
        on |= _in_plane(data, inputs.plane, units)
    along = {"mounts": data.frame_stiffness_n_mm / spring, "mount_damper": data.frame_damping_n_s_mm / (spring * time)}
    return Effects(**{name: float(value) for name, value in (along | on).items()}) if on else None
