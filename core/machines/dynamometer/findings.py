"""The dynamometer's figures and checks, and what was not checked."""

import math

from core.base.results.result import Check, Figure
from core.machines.dynamometer.inputs import DynamometerInput
from core.machines.dynamometer.response import Reading

_MEASURED_LAGS = (0.04, 0.25)  # in natural periods
NOT_CHECKED = (
    "Higher modes, and cross-talk between the axes",
    "The amplifier, its filters and the sampling rate",
    "Calibration, drift and overload",
    "The change of the depth of cut by the cutter's own deflection",
)
NOTES = ("The assembly is one mass on a spring with viscous damping, and it reads the spring's force.",)


def true_peak(inputs: DynamometerInput) -> float:
    """The force at the top of the bump, in newtons."""
    return float(inputs.force_constant_n * inputs.bump_height_mm**inputs.depth_exponent)


def summary(inputs: DynamometerInput, reading: Reading) -> str:
    """The answer in a sentence."""
    allowed, error = f"{inputs.allowed_error_percent:g} %", 100 * reading.peak_error
    usable = f"No speed was found up to which the error stays within {allowed}"
    if reading.usable_speed:
        usable = f"The error stays within {allowed} up to {reading.usable_speed:.4g} m/min"
    return (
        f"{usable}. At {inputs.speed_m_min:g} m/min a peak reads {abs(error):.1f} % {'high' if error > 0 else 'low'}."
    )


def figures(inputs: DynamometerInput, reading: Reading) -> list[Figure]:
    """The usable speed, the errors, and the assembly."""
    natural, usable, peak = inputs.natural_rad_s / (2 * math.pi), reading.usable_speed, true_peak(inputs)
    return [
        Figure("usable_speed_m_min", "Usable speed", usable, "m/min", decimals=1, group="Within the allowed error"),
        Figure("wave_speed_m_min", "Usable speed, for a steady wave alone", reading.wave_speed, "m/min", decimals=1),
        Figure(
            "needed_frequency_hz",
            "Natural frequency needed",
            usable and natural * inputs.speed_m_min / usable,
            "Hz",
            decimals=0,
        ),
        Figure(
            "peak_error_percent",
            "Error of a peak",
            100 * reading.peak_error,
            "%",
            decimals=2,
            group="One bump, at the cutting speed",
        ),
        Figure("peak_delay_ms", "Delay of the peak", reading.peak_delay, "ms", decimals=3),
        Figure("true_peak_n", "True peak", peak, "N", decimals=1),
        Figure("shown_peak_n", "Shown peak", peak * (1 + reading.peak_error), "N", decimals=1),
        Figure(
            "gain_error_percent",
            "Error of a wave",
            100 * reading.gain_error,
            "%",
            decimals=2,
            group="A steady wave, at the cutting speed",
        ),
        Figure("lag_ms", "Lag of a wave", reading.lag, "ms", decimals=3),
        Figure("natural_frequency_hz", "Natural frequency", natural, "Hz", decimals=1, group="Assembly"),
        Figure("damping_ratio", "Damping ratio", inputs.damping_ratio, symbol="ζ", decimals=3),
        Figure("slow_lag_ms", "Lag at low speed", inputs.damping_n_s_mm / inputs.stiffness_kn_mm, "ms", decimals=4),
    ]


def checks(inputs: DynamometerInput, reading: Reading) -> list[Check]:
    """Both errors, the speed, the lag and the method's range."""
    allowed, advice = inputs.allowed_error_percent, "Cut slower, or make the assembly stiffer or lighter."
    speed = Check.at_most(
        "speed",
        "Cutting speed within the usable one",
        inputs.speed_m_min,
        reading.usable_speed or 0,
        "m/min",
        f"The allowed error is passed at a lower speed, so a small error here would be chance. {advice}",
        "warn",
    )
    if reading.usable_speed and (slower := float(f"{0.99 * reading.usable_speed:.3g}")) >= 0.1:
        speed = speed.offering(f"Cut at {slower:g} m/min", {"speed_m_min": slower})
    found = [
        Check.at_most("peak", "Error of a peak", 100 * abs(reading.peak_error), allowed, "%", advice),
        Check.at_most("gain", "Error of a wave", 100 * abs(reading.gain_error), allowed, "%", advice),
        speed,
        Check.between(
            "damping_range",
            "Lag at low speed, in natural periods",
            inputs.damping_ratio / math.pi,
            _MEASURED_LAGS,
            "",
            "The model was compared with lags of 0.04 to 0.25 periods, which are damping ratios of 0.13 to "
            "0.79. Confirm yours by a tap test.",
            "warn",
        ),
    ]
    if inputs.allowed_lag_ms is not None:
        lag = max(reading.lag, abs(reading.peak_delay))
        found.append(
            Check.at_most("lag", "Lag of a wave or a peak", lag, inputs.allowed_lag_ms, "ms", "Stiffen the assembly.")
        )
    return found
