"""The control's figures and checks, and what was not checked."""

import math

import numpy as np

from core.base.inputs.numbers import significant
from core.base.results.result import Check, Figure
from core.machines.amplitude_control.control import SETTLED, Control, Study, least_control_amplitude, settled_amplitude
from core.machines.amplitude_control.inputs import AmplitudeControlInput

_TRIED_AMPLITUDES, _TRIED_EXCITATION = (0.3, 2.5), 10.0
NOTES = ("The actuator's force is the displacement gain times x plus the velocity gain times dx/dt, along +x.",)


def _in_units(inputs: AmplitudeControlInput, gains: tuple[float, float]) -> tuple[float, float]:
    """In N/mm and N·s/mm."""
    stiffness = inputs.unit_force / inputs.reversal_mm
    return gains[0] * stiffness, gains[1] * stiffness / inputs.omega


def _held_force(inputs: AmplitudeControlInput, control: Control) -> float:
    return inputs.unit_force * float(np.abs(control.force(control.cycle)).max())


def summary(inputs: AmplitudeControlInput, found: Study) -> str:
    """The answer in a sentence."""
    if found.control is None:
        return f"No gains were found that give {inputs.amplitude_mm:g} mm at this frequency."
    if found.spread is None:
        return f"The motion of {inputs.amplitude_mm:g} mm is unstable: constant gains cannot hold it."
    gx, gv = _in_units(inputs, found.control.gains)
    return (
        f"Gains of {gv:.4g} N·s/mm on the velocity and {gx:.4g} N/mm on the displacement hold {inputs.amplitude_mm:g} "
        f"mm, with a force of up to {significant(_held_force(inputs, found.control), 3)} N."
    )


def figures(inputs: AmplitudeControlInput, found: Study) -> list[Figure]:
    """The gains and forces, the free motion, and what the first harmonic alone gives."""
    a, mode, control, taken = inputs.reversal_mm, found.mode, found.control, found.takeover
    first = mode.harmonic_gains(inputs.amplitude_ratio, inputs.frequency_ratio)
    first_gx, first_gv = _in_units(inputs, first)
    rows = []
    if control and found.spread:
        (gx, gv), time = _in_units(inputs, control.gains), control.cycle[:, 0]
        rms = inputs.unit_force * math.sqrt(np.trapezoid(control.force(control.cycle) ** 2, time) / time[-1])
        settling = None if taken is None or taken.time is None else float(f"{taken.time / inputs.omega:.2g}")
        rows = [
            Figure("velocity_gain_ns_mm", "Velocity gain", gv, "N·s/mm", group="Control"),
            Figure("displacement_gain_n_mm", "Displacement gain", gx, "N/mm"),
            Figure("force_n", "Peak force, holding", _held_force(inputs, control), "N"),
            Figure("rms_force_n", "RMS force, holding", rms, "N"),
            Figure("takeover_force_n", "Peak force, switching on", taken and inputs.unit_force * taken.peak_force, "N"),
            Figure("settling_s", f"Time to settle within {100 * SETTLED:g} %", settling, "s"),
            Figure(
                "amplitudes_mm",
                "Amplitude with the gain's error",
                [a * each for each in found.spread],
                "mm",
                joiner=" to ",
            ),
        ]
    return [
        *rows,
        Figure("free_amplitude_mm", "Amplitude without control", a * found.free, "mm", group="Mode"),
        Figure("wanted_frequency_hz", "Wanted frequency", inputs.frequency_ratio * inputs.frequency_hz, "Hz"),
        Figure("excitation_ratio", "Excitation over angular frequency", mode.e),
        Figure(
            "harmonic.velocity_gain_ns_mm",
            "Velocity gain, first harmonic",
            first_gv,
            "N·s/mm",
            group="By the first harmonic alone",
        ),
        Figure("harmonic.displacement_gain_n_mm", "Displacement gain, first harmonic", first_gx, "N/mm"),
        Figure(
            "harmonic.amplitude_mm",
            "Amplitude that these gains give",
            a * settled_amplitude(mode, first, inputs.amplitude_ratio),
            "mm",
        ),
        Figure("harmonic.least_control_mm", "Amplitude with the least gains", a * least_control_amplitude(mode), "mm"),
    ]


def checks(inputs: AmplitudeControlInput, found: Study) -> list[Check]:
    """That the motion exists, is stable and is reached; the actuator; the method's range."""
    a, control = inputs.reversal_mm, found.control
    ranges = [
        Check.between(
            "amplitude_range",
            "Amplitude over a, within the method's range",
            round(inputs.amplitude_ratio, 9),
            _TRIED_AMPLITUDES,
            "",
            "The method was tried from 0.3 a to 2.5 a.",
            "warn",
        ),
        Check.at_most(
            "excitation_range",
            "Excitation within the method's range",
            found.mode.e,
            _TRIED_EXCITATION,
            "",
            "The method was tried up to 10 times the angular frequency.",
            "warn",
        ),
    ]
    if control is None:
        return [
            Check(
                "gains",
                "Gains for this motion",
                "fail",
                advice="None were found. Ask for an amplitude and a frequency nearer those of the free motion.",
            ),
            *ranges,
        ]
    stable = Check.at_most(
        "stable",
        "Share of an error left after a swing",
        control.multiplier,
        1,
        "",
        "The amplitude runs away from the wanted one. Ask for another.",
    )
    if found.spread is None:
        return [stable, *ranges]
    error = 100 * float(np.abs(np.array(found.spread) * a / inputs.amplitude_mm - 1).max())
    starts = abs(found.from_rest / inputs.amplitude_ratio - 1) < SETTLED
    result = [
        stable,
        Check.at_most(
            "tolerance",
            "Amplitude error from the gain's error",
            error,
            inputs.amplitude_tolerance_percent,
            "%",
            "Hold the velocity gain more closely, or ask for an amplitude nearer the free one.",
        ),
        Check(
            "from_rest",
            "Small motion grows to the amplitude",
            "pass" if starts else "warn",
            advice="Small motion dies or settles elsewhere, so the wanted one needs a push to start.",
        ),
    ]
    if found.takeover:
        reached = found.takeover.time is not None
        result.append(
            Check(
                "takeover",
                "The free motion is brought to the amplitude",
                "pass" if reached else "fail",
                advice="From the free motion, these gains lead elsewhere. Ask for an amplitude nearer the free one.",
            )
        )
    elif found.free != 0:
        result.append(
            Check(
                "takeover",
                "No steady free motion was found",
                "warn",
                advice="Without control the motion may grow without end. Switch the control on before it starts.",
            )
        )
    if inputs.actuator_force_n:
        result.append(
            Check.at_most(
                "force",
                "Force to hold the amplitude",
                _held_force(inputs, control),
                inputs.actuator_force_n,
                "N",
                "Use a stronger actuator, or keep the natural frequency.",
            )
        )
    if inputs.actuator_force_n and found.takeover:
        result.append(
            Check.at_most(
                "force_on",
                "Force when switched on in free motion",
                inputs.unit_force * found.takeover.peak_force,
                inputs.actuator_force_n,
                "N",
                "The actuator saturates, which is not modelled. Switch the control on before the motion grows.",
                "warn",
            )
        )
    return [*result, *ranges]


def not_checked(inputs: AmplitudeControlInput) -> list[str]:
    """The ways of failing that no check covers."""
    found = [
        "Lag and noise of sensor and actuator",
        "Further modes, which the feedback may excite",
        "Drift of the self-excitation, which acts as a gain error",
        "Motion about a point off the centre",
    ]
    return found if inputs.actuator_force_n else [*found, "The actuator's force: none was given"]
