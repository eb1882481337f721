"""The loads on the springs, and the load and life of the bearings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.base.results.result import Check, Figure, Table
from core.crusher import loads
from core.crusher.dynamics.integrator import W1, W2
from core.crusher.findings.section import Section, figure, foundation_figures
from core.crusher.harmonic import Floats
from core.crusher.inputs import CrusherInput
from core.crusher.inputs.further_data import Bearings
from core.crusher.scaling import Setup
from core.crusher.simulation import Simulation
from core.crusher.units import GRAVITY, Unit

LIFE_EXPONENTS = {"ball": 3.0, "roller": 10 / 3}  # of ISO 281
KILONEWTONS = Unit(1.0, "kN", "_kn")
LEFT_MOUNTS, RIGHT_MOUNTS = "Left mounts, down", "Right mounts, down"


def _spring_forces(inputs: CrusherInput, setup: Setup, travels: Floats) -> dict[str, Floats]:
    """In kN, from rows of `loads.spring_travels`. The dimensionless set has no springs of its own."""
    if (data := inputs.physical) is None:
        return {}
    springs = [
        ("Left jaw, tension", data.jaw_stiffness_n_mm, 0.0),
        ("Right jaw, tension", data.jaw_stiffness_n_mm, 0.0),
        ("Mounts, to the right", data.frame_stiffness_n_mm, 0.0),
    ]
    if plane := inputs.plane:
        (left, right), weight = plane.mounts_x_mm, GRAVITY * (data.frame_mass_kg + 2 * data.jaw_mass_kg)
        springs.append((LEFT_MOUNTS, plane.stiffness_n_mm / 2, weight * right / (right - left)))
        springs.append((RIGHT_MOUNTS, plane.stiffness_n_mm / 2, weight * left / (left - right)))
    return {
        name: (static + stiffness * setup.units.length.factor * travel) / 1e3
        for (name, stiffness, static), travel in zip(springs, travels.T, strict=False)
    }


def spring_table(key: str, title: str, inputs: CrusherInput, setup: Setup, travels: Floats) -> list[Table]:
    """From rows of `loads.spring_travels`; none for the dimensionless set."""
    rows = [
        [
            Figure("spring", "Spring", name),
            figure("least_force", "Least force", force.min(), KILONEWTONS),
            figure("greatest_force", "Greatest force", force.max(), KILONEWTONS),
            figure("force_range", "Range", np.ptp(force), KILONEWTONS),
            figure("travel", "Travel", np.ptp(travel), setup.units.length),
        ]
        for (name, force), travel in zip(_spring_forces(inputs, setup, travels).items(), travels.T, strict=False)
    ]
    return [Table(key, title, rows)] if rows else []


def lift_off_checks(key: str, label: str, inputs: CrusherInput, setup: Setup, travels: Floats) -> list[Check]:
    """From rows of `loads.spring_travels`, if the frame has vertical mounts."""
    if LEFT_MOUNTS not in (forces := _spring_forces(inputs, setup, travels)):
        return []
    least = float(min(forces[LEFT_MOUNTS].min(), forces[RIGHT_MOUNTS].min()))
    advice = "The machine lifts off unless its mounts and their bolts can pull. Use softer mounts."
    return [Check.at_least(key, label, round(least, 2), 0, "kN", advice, "warn")]


def _bearing_duty(bearings: Bearings, jaw_mass: float, setup: Setup, run: Simulation) -> tuple[float, float, float]:
    """Life in hours, and equivalent and peak load in kN, of a bearing of the rotor whose bearings last less."""
    units, exponent = setup.units, LIFE_EXPONENTS[bearings.kind]
    gravity = GRAVITY * units.time.factor / units.velocity.factor
    load = loads.bearing_loads(run.machine, run.record, bearings.rotor_mass_kg / (2 * jaw_mass), gravity)
    load *= units.force.factor / bearings.count
    equivalent = loads.equivalent_load(load, run.record[:, [W1, W2]], exponent)
    hours = (bearings.rating_kn / equivalent) ** exponent * 1e6 / (60 * np.abs(run.duty.speeds) * units.speed.factor)
    return float(hours.min()), float(equivalent[hours.argmin()]), float(load.max())


def parts_section(inputs: CrusherInput, setup: Setup, runs: Sequence[Simulation]) -> Section:
    """The worst of these steady motions at the set point."""
    peaks = np.max([run.duty.foundation for run in runs], axis=0)
    figures = foundation_figures("parts.", setup, peaks)
    figures[0] = replace(figures[0], group="Worst start and mismatch")
    travels = np.vstack([loads.spring_travels(run.machine, run.record) for run in runs])
    tables = spring_table("springs", "Springs at the set point", inputs, setup, travels)
    checks = lift_off_checks("lift_off", "Least force in the mounts", inputs, setup, travels)
    if not (inputs.physical and (bearings := inputs.bearings)):
        return Section(figures=figures, checks=checks, tables=tables)
    duties = [_bearing_duty(bearings, inputs.physical.jaw_mass_kg, setup, run) for run in runs]
    hours, equivalent, _ = min(duties)
    figures += [
        figure("bearings.equivalent_load", "Equivalent load", equivalent, KILONEWTONS, symbol="P", group="One bearing"),
        figure("bearings.peak_load", "Peak load", max(peak for *_, peak in duties), KILONEWTONS),
        Figure("bearings.life_h", "Rating life", hours, "h", symbol="L_10", decimals=0),
    ]
    needed = bearings.rating_kn * (bearings.required_life_h / hours) ** (1 / LIFE_EXPONENTS[bearings.kind])
    advice = f"That life needs a rating of {needed:.4g} kN. Or use less unbalance, or a lower speed."
    checks += [Check.at_least("bearing_life", "Bearing life", round(hours), bearings.required_life_h, "h", advice)]
    note = (
        "The bearings' life is the basic rating life under the computed radial load, with no factor for shock, "
        "lubrication or dirt. Apply the maker's factors to the life required."
    )
    return Section(figures=figures, checks=checks, tables=tables, notes=[note], limits=["bearings"])
