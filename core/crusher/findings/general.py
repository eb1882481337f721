"""What holds for the design as a whole: its coefficients, what was not checked, and the limits that stayed idle."""

from collections.abc import Sequence

from core.base.inputs.fields import fields_of
from core.base.inputs.validation import Unused
from core.base.results.result import Action, Figure
from core.crusher.findings.section import REQUIRED_MISMATCH, Section
from core.crusher.inputs import CrusherInput, Dimensionless
from core.crusher.scaling import Setup

_OTHER_LOCKS = "A lock that only another start, or a jolt, would reach"
_COEFFICIENTS = ("gap", "n1", "n2", "n3", "mu1", "mu2", "damping", "motor_slope", "rotor_coupling")


def _assumptions(setup: Setup) -> list[str]:
    machine, effects = setup.machine, setup.machine.effects
    across = setup.units.force.text((1 + machine.unbalance_ratio) * machine.speed**2)
    notes = [
        "The frame's lift and tilt are small. The foundation is rigid, and bears the machine's weight besides the "
        "forces given. The motors' reaction goes to the ground."
        if machine.planar
        else f"The model moves along the stroke only. Across it the two unbalances add up to a force of up to "
        f'{across}; "Frame in its plane" shows how much of that reaches the foundation.',
        "The rock is a linear spring and damper. Its force is only as good as those two numbers.",
    ]
    if not (effects and effects.friction):
        notes.append("The bearings have no friction, so the motors' power is a lower bound.")
    return notes


def general_section(inputs: CrusherInput, setup: Setup) -> Section:
    """The coefficients of a real machine, what the model leaves out, and buttons for the analyses that are off."""
    machine, figures = setup.machine, []
    notes = _assumptions(setup)
    if inputs.physical:
        values = {"frequency": machine.speed} | {name: getattr(machine, name) for name in _COEFFICIENTS}
        figures = [
            Figure(f"dimensionless.{key}", field.label, values[key], symbol=field.symbol, group="Dimensionless form")
            for key, field in fields_of(Dimensionless).items()
            if key in values
        ]
    buttons = [
        Action(
            "Simulate",
            lambda: {"simulate": True},
            help="Confirm the set point with the full equations.",
            view="run",
            standing=True,
        ),
        Action(
            "Find speed windows",
            lambda: {"stability_map": True},
            help="Map speed and gap, and recommend a speed.",
            view="map",
            standing=True,
        ),
    ]
    actions = [button for button in buttons if not any(getattr(inputs, key) for key in button.edits())]
    return Section(figures=figures, notes=notes, actions=actions)


def not_checked(inputs: CrusherInput, finished: Sequence[str]) -> list[str]:
    """The ways to fail that the `finished` analyses leave open."""
    if "map" in finished:
        found = ["Speeds and gaps between those tried", _OTHER_LOCKS]
        if "start and stop" not in finished:
            found.append("Run-up from rest at any but the largest gap")
    elif "simulation" in finished:
        found = ["Gaps inside the range, and a drift of the speed: the map covers them"]
        found += ["Mismatch, force and motor load at other gaps", _OTHER_LOCKS]
        if inputs.start != "run_up" and "start and stop" not in finished:
            found.append("Run-up from rest through the resonances, and the lock that it ends in")
    else:
        found = [
            "The phase that the rotors really take, and how soon",
            "Motor mismatch and load; crushing force",
        ]
    if "orbits" in finished and "map" not in finished:
        found.append("Whether a start reaches a stable orbit; orbits of over two revolutions")
    if inputs.dimensionless:
        found.append("Motor rating and breakdown torque: the dimensionless set has none")
    return [*found, *_not_sized(inputs, finished)]


def _not_sized(inputs: CrusherInput, finished: Sequence[str]) -> list[str]:
    data, simulated = inputs.physical, "simulation" in finished
    judged, started = simulated or "map" in finished, "start and stop" in finished
    found = ["Heating of the motors in a start" if started else "Stroke and forces in run-up and coast-down"]
    if not (data and data.gravity and started):
        found.append("Whether the motors lift the unbalances")
    if not (data and inputs.charge and inputs.charge.scattered and judged):
        found.append("Rock that varies from blow to blow, or jams")
    else:
        found.append(f"The share of time in antiphase{' at other gaps' if simulated else ''}; rock that jams")
    if not (data and inputs.plane and judged):
        found.append("Rocking and motion across the stroke")
    found.append("The foundation and its bolts")
    if data and inputs.bearings and simulated:
        return [
            *found,
            "Strength and life of springs and mounts",
            "Bearings at other gaps; their static safety and heat",
        ]
    return [*found, "Strength and life of springs, bearings and mounts"]


def idle_limits(setup: Setup, sections: Sequence[Section]) -> list[Unused]:
    """The user's limits that nothing was measured against, since the rotors found no antiphase."""
    in_use = {key for section in sections for key in section.limits}
    keys = setup.keys.useful_force, setup.keys.lock_time, REQUIRED_MISMATCH
    idle = [Unused(key, "It counts only at a speed that holds antiphase.") for key in keys if key not in in_use]
    if "bearings" not in in_use:
        idle.append(Unused("bearings", "It counts only in a simulation whose rotors reach their speed and lock."))
    return idle
