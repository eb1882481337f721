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


def general_section(inputs: CrusherInput, setup: Setup) -> Section:
    """The coefficients of a real machine, what the model leaves out, and buttons for the analyses that are off."""
    machine, figures = setup.machine, []
    across = setup.units.force.text((1 + machine.unbalance_ratio) * machine.speed**2)
    notes = [
        "The model moves along the stroke only, and has no gravity or bearing friction. Across the stroke the two "
        f"unbalances add up to a force of up to {across}, which the mounts and the foundation must also take.",
        "The rock is a linear spring and damper. Its force is only as good as those two numbers.",
    ]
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
    elif "simulation" in finished:
        found = ["Gaps inside the range, and a drift of the speed: the map covers them"]
        found += ["Mismatch, force and motor load at other gaps", _OTHER_LOCKS]
        if inputs.start != "run_up":
            found.append("Run-up from rest through the resonances")
    else:
        found = [
            "The phase that the rotors really take, and how soon",
            "Motor mismatch, load and run-up; crushing force",
        ]
    if "orbits" in finished and "map" not in finished:
        found.append("Whether a start reaches a stable orbit; orbits of over two revolutions")
    if inputs.dimensionless:
        found.append("Motor rating and breakdown torque: the dimensionless set has none")
    return [
        *found,
        "Rock that varies from blow to blow, or jams",
        "Strength and life of springs, bearings and mounts; rocking and motion across the stroke",
    ]


def idle_limits(setup: Setup, sections: Sequence[Section]) -> list[Unused]:
    """The user's limits that nothing was measured against, since the rotors found no antiphase."""
    in_use = {key for section in sections for key in section.limits}
    keys = setup.keys.useful_force, setup.keys.lock_time, REQUIRED_MISMATCH
    return [Unused(key, "It counts only at a speed that holds antiphase.") for key in keys if key not in in_use]
