"""The inelastic strain over time: yielding at first loading, then Norton creep, integrated implicitly."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.running.errors import InputError
from core.base.running.job import Job
from core.machines.hot_pipe.inputs import HotPipeInput
from core.machines.hot_pipe.wall import Wall, equivalent_strain, equivalent_stress

Array = NDArray[Any]
Law = Callable[[Array], tuple[Array, Array]]  # equivalent stress -> equivalent strain (or its rate), and the slope

GAS_CONSTANT = 8.314462  # J/(mol·K)
LARGEST_STRAIN = 0.2  # the calculation stops here, far beyond the small strains that it assumes
HORIZON_H = 1e8  # how long the strain limit is looked for
FASTEST_CREEP = 1e3  # per hour
_KELVIN = 273.15
_SETTLING = 30.0  # time constants after which the plastic strain has reached the law's value
_ACCURACY = {"method": "BDF", "rtol": 1e-6, "atol": 1e-10}


@dataclass(frozen=True, eq=False)
class Life:
    """The pipe at `times`, on the last axis. They end early if the strain passes `LARGEST_STRAIN`."""

    times: Array
    stress: Array  # [component, point, time]
    creep: Array  # (n_r, n_t) stacked, [2 point, time]
    plastic: Array  # the same, from first loading
    bore_growth: Array  # mm, with thermal expansion
    limit_time: float | None
    limit_hoop_strain: float  # mean of the wall, at that time


def pressure_at(inputs: HotPipeInput, time: Any) -> Any:
    """Linear between the given points, and constant after them."""
    points = [(0.0, inputs.pressure_mpa), *((point.time_h, point.pressure_mpa) for point in inputs.pressure_history)]
    return np.interp(time, *np.transpose(points))


def creep_law(inputs: HotPipeInput, temperatures: Array) -> Law:
    """Rate = B0 exp(−Q / R T) σ^m, written about the given point of the law."""
    reference = (inputs.creep_temperature_c or 0) + _KELVIN
    heat = np.exp(
        1000 * inputs.activation_energy_kj_mol / GAS_CONSTANT * (1 / reference - 1 / (temperatures + _KELVIN))
    )

    def law(stress: Array) -> tuple[Array, Array]:
        rate = inputs.creep_rate_per_h * heat * (stress / inputs.creep_stress_mpa) ** inputs.creep_exponent
        return rate, inputs.creep_exponent * rate / stress

    return law


def plastic_law(inputs: HotPipeInput) -> Law:
    """Strain = A_p (σ^B_p − σ_y^B_p) above yield.

    As printed, without σ_y, it jumps at yield and has no solution there.
    """
    assert inputs.plasticity is not None
    scale, exponent = inputs.plasticity.strain_at_yield_percent / 100, inputs.plasticity.exponent
    # Beyond any strain that is accepted the law goes on straight, so that an elastic first guess cannot overflow it.
    highest = inputs.yield_mpa * (1 + 2 * LARGEST_STRAIN / scale) ** (1 / exponent)

    def law(stress: Array) -> tuple[Array, Array]:
        held = np.clip(stress, inputs.yield_mpa, highest)
        power = scale * (held / inputs.yield_mpa) ** exponent
        slope = (stress > inputs.yield_mpa) * exponent * power / held
        return power - scale + slope * (stress - held), slope

    return law


class _Flow:
    """Strain along the deviator, 1.5 f(σ_e) d / σ_e, and its derivative by the inelastic strain."""

    def __init__(self, wall: Wall, law: Law) -> None:
        self._law, self._deviator = law, wall.stress - wall.stress.mean(axis=0)

    def _state(self, strains: Array, pressure: float) -> tuple[Array, Array, Array, Array]:
        deviator = self._deviator @ np.concatenate([strains, (pressure, 1)])
        stress = np.maximum(equivalent_stress(deviator), 1e-12)
        return deviator, stress, *self._law(stress)

    def value(self, strains: Array, pressure: float) -> Array:
        deviator, stress, size, _ = self._state(strains, pressure)
        return (1.5 * size / stress * deviator[:2]).ravel()

    def derivative(self, strains: Array, pressure: float) -> Array:
        deviator, stress, size, slope = self._state(strains, pressure)
        rows, direction = self._deviator[:, :, :-2], deviator / stress
        growth = 1.5 * np.einsum("cp,cpn->pn", direction, rows)
        terms = (size / stress)[:, None] * rows[:2] + ((slope - size / stress) * direction[:2])[..., None] * growth
        return 1.5 * terms.reshape(len(strains), -1)


def _reaching(strain: float, start: Array, *, terminal: bool) -> Callable[[float, Array], float]:
    def event(_: float, strains: Array) -> float:
        return float(equivalent_strain(strains - start).max() - strain)

    event.terminal = terminal  # type: ignore[attr-defined]
    return event


def first_loading(inputs: HotPipeInput, wall: Wall) -> Array:
    """The plastic strain n = law(stress(n)), found as the resting point of dn/dτ = law − n."""
    from scipy.integrate import solve_ivp

    strains = np.zeros(2 * len(wall.radii))
    if inputs.plasticity is None:
        return strains
    flow, pressure, unit = _Flow(wall, plastic_law(inputs)), inputs.pressure_mpa, np.eye(len(strains))
    solution = solve_ivp(
        lambda _, n: flow.value(n, pressure) - n,
        (0, _SETTLING),
        strains,
        jac=lambda _, n: flow.derivative(n, pressure) - unit,
        events=_reaching(LARGEST_STRAIN, strains, terminal=True),
        **_ACCURACY,
    )
    if solution.status != 0:
        raise InputError(
            "pressure_mpa",
            f"with these temperatures, strains the pipe by more than {LARGEST_STRAIN:.0%} at first loading",
        )
    return np.asarray(solution.y[:, -1])


def life_of(inputs: HotPipeInput, wall: Wall, job: Job) -> Life:
    """Follow the pipe through its service life, and on at the last pressure until it reaches the strain limit."""
    from scipy.integrate import solve_ivp

    plastic, flow = first_loading(inputs, wall), _Flow(wall, creep_law(inputs, wall.temperatures))
    highest = max([inputs.pressure_mpa, *(point.pressure_mpa for point in inputs.pressure_history)])
    if (fastest := np.abs(flow.value(plastic, highest)).max()) > FASTEST_CREEP:
        raise InputError(
            "creep_rate_per_h",
            f"gives {fastest:.3g} per hour at this pipe's stress and temperature; the limit is {FASTEST_CREEP:g}",
        )
    end = inputs.duration_h
    breaks = sorted({0.0, end, HORIZON_H, *(point.time_h for point in inputs.pressure_history)})
    wanted = np.union1d(np.linspace(0, end, 101), end * np.geomspace(1e-6, 1, 61))
    times, states, strains = [np.zeros(1)], [plastic[:, None]], plastic
    limit_time, limit_hoop = None, 0.0
    for start, stop in itertools.pairwise(breaks):
        if start >= end and limit_time is not None:
            break
        job.progress(start / end, "Creep")
        events = [
            _reaching(inputs.strain_limit_percent / 100, plastic, terminal=start >= end),
            _reaching(LARGEST_STRAIN, plastic, terminal=True),
        ]
        solution = (
            solve_ivp(  # each piece counts time from its own start, so that a fast relaxation late in life is resolved
                lambda time, n, start=start: flow.value(n, pressure_at(inputs, start + time)),
                (0, stop - start),
                strains,
                jac=lambda time, n, start=start: flow.derivative(n, pressure_at(inputs, start + time)),
                events=events,
                dense_output=True,
                **_ACCURACY,
            )
        )
        if solution.status < 0:
            raise InputError(
                "creep_exponent",
                f"is too steep to follow beyond {start + solution.t[-1]:.4g} h at these stresses; lower it or the load",
            )
        if limit_time is None and len(solution.t_events[0]):
            limit_time = start + float(solution.t_events[0][0])
            limit_hoop = float(np.split(solution.y_events[0][0] - plastic, 2)[1].mean())
        strains, reached = solution.y[:, -1], stop if solution.status == 0 else start + solution.t[-1]
        if start < end:
            times.append(np.r_[wanted[(wanted > start) & (wanted < reached)], reached])
            states.append(solution.sol(times[-1] - start))
        if solution.status != 0:
            break
    moments, inelastic = np.concatenate(times), np.hstack(states)
    loads = np.vstack([inelastic, pressure_at(inputs, moments), np.ones(len(moments))])
    growth = inputs.inner_radius_mm * wall.hoop_strain[0] @ loads
    return Life(moments, wall.stress @ loads, inelastic - plastic[:, None], plastic, growth, limit_time, limit_hoop)


def thinning_factor(hoop_strain: float, exponent: float) -> float:
    """How much sooner a strain is reached when the growing bore and thinning wall raise the stress by e^2ε.

    dε/dt = rate · e^(2mε) gives the share (1 − e^(−2mε)) / (2mε) of the small-strain time.
    """
    x = 2 * exponent * hoop_strain
    return -math.expm1(-x) / x if x > 1e-12 else 1.0
