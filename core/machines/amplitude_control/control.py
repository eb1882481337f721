"""The gains that hold an amplitude. The first harmonic proposes them, and the full equation decides."""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.machines.amplitude_control.oscillator import FREE, Gains, Oscillator

SETTLED = 0.02  # of the wanted amplitude
_SIZES = np.geomspace(0.01, 20, 4000)
_HELD = 2e-4  # the error of amplitude or period, after one swing, that is taken for integration noise
_FOLLOWED_SWINGS, _INSTANTS = 12, 6


@dataclass(frozen=True, eq=False)
class Control:
    """In units of a and 1/ω0. `cycle` is one swing as rows of time, displacement and velocity.

    `multiplier` is the share of a small error of amplitude that is left after a swing.
    """

    gains: Gains
    cycle: NDArray[Any]
    multiplier: float

    def force(self, motion: NDArray[Any]) -> NDArray[Any]:
        """The actuator's force along rows of time, displacement and velocity."""
        return motion[:, 1:] @ self.gains


def least_control_amplitude(mode: Oscillator) -> float:
    """Where the first harmonic's gains are least, at the natural frequency."""
    near = _SIZES[np.hypot(*mode.harmonic_gains(_SIZES, 1.0)).argmin()] * np.linspace(0.998, 1.002, 401)
    return float(near[np.hypot(*mode.harmonic_gains(near, 1.0)).argmin()])


def settled_amplitude(mode: Oscillator, gains: Gains, start: float) -> float:
    """Where the motion from an amplitude ends: 0 if it dies, ∞ if it grows without end, NaN if it was not followed."""
    from scipy.optimize import brentq

    @functools.cache
    def growth(size: float) -> float:
        return min(mode.next_peak(gains, size), 1e3) / size - 1

    size, factor, rising = start, 1.05, growth(start) > 0
    while _SIZES[0] / 10 < size < _SIZES[-1] and not math.isnan(growth(size)):
        following = size * factor if rising else size / factor
        if growth(following) <= 0 if rising else growth(following) > 0:
            try:
                root = float(brentq(growth, size, following, rtol=1e-4))
            except ValueError:  # a swing in between was not followed
                return math.nan
            return root if abs(growth(root)) < 0.01 else math.inf  # else it is the edge of an escape
        size, factor = following, min(factor**2, 1.5)
    return math.nan if math.isnan(growth(size)) else math.inf if rising else 0.0


def free_amplitude(mode: Oscillator) -> float:
    """Of the greatest steady motion without control, sought from the first harmonic's."""
    needed = mode.harmonic_gains(_SIZES, 1.0)[1]
    crossings = _SIZES[1:][(needed[:-1] < 0) & (needed[1:] >= 0)]
    return settled_amplitude(mode, FREE, float(crossings[-1]) if len(crossings) else 2.0)


def control_for(mode: Oscillator, size: float, w: float) -> Control | None:
    """Gains with which a swing from the amplitude returns to it in half the wanted period; None if none are found."""
    from scipy.optimize import root

    def errors(shifted: NDArray[Any]) -> list[float]:
        time, end, _ = mode.swing(gains_of(shifted), size)[-1]
        return [-end / size - 1, time * w / math.pi - 1] if math.isfinite(end) else [10.0, 10.0]

    def gains_of(shifted: NDArray[Any]) -> Gains:
        gx, gv = first + (shifted - 1) * (w * w, w)  # about 1, since the solver's differences are relative
        return float(gx), float(gv)

    first = np.array(mode.harmonic_gains(size, w))
    found = root(errors, [1.0, 1.0], options={"maxfev": 40, "eps": 1e-7, "xtol": 1e-7, "factor": 0.5})
    if np.abs(found.fun).max() > _HELD:
        return None
    gains = gains_of(found.x)
    multiplier = (mode.next_peak(gains, 1.005 * size) - mode.next_peak(gains, 0.995 * size)) / (0.01 * size)
    return Control(gains, np.array(mode.swing(gains, size)), multiplier)


@dataclass(frozen=True)
class Takeover:
    """From the free motion to the wanted one. `time` is None if that is never reached."""

    peak_force: float
    time: float | None


def _caught(mode: Oscillator, control: Control, x: float, v: float) -> float:
    """The peak force in the swing in which the control is switched on, and in the next; ∞ if the mass escapes."""
    first = np.array(mode.swing(control.gains, x, v))
    if not math.isfinite(first[-1, 1]):
        return math.inf
    both = np.vstack([first, mode.swing(control.gains, -float(first[-1, 1]))])
    return float(np.abs(control.force(both)).max()) if np.isfinite(both).all() else math.inf


def _hardest_catch(mode: Oscillator, control: Control, free: float) -> float:
    """Over the instants of the free swing: a few along it, and then ever nearer to the worst."""
    swing = mode.swing(FREE, free)
    force = functools.cache(lambda index: _caught(mode, control, *swing[index][1:]))
    stride = max(len(swing) // _INSTANTS, 1)
    worst = max(range(0, len(swing), stride), key=force)
    for _ in range(3):
        stride = (stride + 1) // 2
        worst = max((index for index in (worst - stride, worst, worst + stride) if 0 <= index < len(swing)), key=force)
    return force(worst)


def takeover(mode: Oscillator, control: Control, size: float, free: float) -> Takeover:
    """The time is that from a turning point. The force is that of the worst instant at which to switch on."""
    if math.isinf(peak := _hardest_catch(mode, control, free)):
        return Takeover(float(np.abs(control.force(np.array(mode.swing(FREE, free)))).max()), None)
    now, time = free, 0.0
    for _ in range(_FOLLOWED_SWINGS):
        if abs(now / size - 1) <= SETTLED:
            return Takeover(peak, time)
        path = np.array(mode.swing(control.gains, now))
        if not 0 < -path[-1, 1] < math.inf:
            return Takeover(peak, None)
        peak, time, now = max(peak, float(np.abs(control.force(path)).max())), time + path[-1, 0], float(-path[-1, 1])
    rest = _slow_approach(mode, control.gains, size, now) if abs(now / size - 1) > SETTLED else 0.0
    return Takeover(peak, None if rest is None else time + rest)


def _slow_approach(mode: Oscillator, gains: Gains, size: float, now: float) -> float | None:
    """The time of the many swings that remain, as an integral over the logarithm of the amplitude's error."""
    errors = np.geomspace(now - size, math.copysign(SETTLED * size, now - size), 10)
    times, ends, _ = np.array([mode.swing(gains, size + error)[-1] for error in errors.tolist()]).T
    left = (-ends - size) / errors
    if not np.all((left > 0) & (left < 1)):
        return None
    return float(np.trapezoid(times / np.log(left), np.log(np.abs(errors))))


@dataclass(frozen=True, eq=False)
class Study:
    """All that is judged. `spread` holds the amplitudes at both ends of the gain's error."""

    mode: Oscillator
    free: float
    control: Control | None
    spread: tuple[float, float] | None = None
    takeover: Takeover | None = None
    from_rest: float = math.nan


def study(mode: Oscillator, size: float, w: float, gain_error: float) -> Study:
    """The free motion, the gains, and how a stable control behaves away from its cycle."""
    free, control = free_amplitude(mode), control_for(mode, size, w)
    if control is None or not control.multiplier < 1:
        return Study(mode, free, control)
    gx, gv = control.gains
    low, high = (settled_amplitude(mode, (gx, gv + side * gain_error * abs(gv)), size) for side in (-1, 1))
    taken = takeover(mode, control, size, free) if 0 < free < math.inf else None
    return Study(mode, free, control, (low, high), taken, settled_amplitude(mode, control.gains, 0.02 * size))
