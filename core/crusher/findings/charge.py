"""Figures and checks of the lock under a changing charge."""

import numpy as np

from core.base.results.result import Check, Figure, Status
from core.crusher.charge_trial import CONFIDENCE, ChargeTrial, runs_needed
from core.crusher.findings.section import Section, figure, percent
from core.crusher.inputs.further_data import Charge
from core.crusher.scaling import Setup

FEWEST_CHARGES = 0.05  # per revolution: with fewer, the jaws hardly ever let go of the rock


def charge_section(setup: Setup, charge: Charge, trial: ChargeTrial) -> Section:
    """The share of the time in antiphase passes only if the whole of its interval does."""
    (low, high), required = trial.interval, charge.required_share_percent
    interval = f"{100 * CONFIDENCE:g} % confidence interval"
    figures = [
        percent("charge.antiphase_share", "Time in antiphase", trial.share, group="Changing charge"),
        percent("charge.antiphase_interval", interval, (low, high), joiner=" to "),
        Figure("charge.runs_that_left", "Runs that left antiphase", int(np.sum(trial.shares < 1 - 1e-12))),
        figure("charge.peak_force", "Greatest force on the rock", trial.peak_forces.max(), setup.units.force),
    ]
    status: Status = "pass" if 100 * low >= required else "fail" if 100 * high < required else "warn"
    advice = "The changing charge takes the rotors out of antiphase. Change the speed, or use more unbalance."
    if 100 * trial.share >= required:
        advice = f'The interval is too wide to tell. Use more "Runs": at the very least {runs_needed(required / 100)}.'
    label, value = "Time in antiphase, lower bound", float(np.floor(1000 * low) / 10)
    checks = [Check("antiphase_share", label, status, value, required, "%", advice, "at least")]
    if trial.charges.mean() < FEWEST_CHARGES:
        advice = "The jaws never let go of the rock, so no new charge can enter, and the scatter was not tried."
        checks.append(Check("charge_changes", "The charge changes", "warn", False, advice=advice))
    note = (
        f"The time in antiphase is that of {charge.runs} runs of {charge.run_time_s:g} s, which go on from the end of "
        "the simulation. A rarer loss of the lock is not seen. Like motors are the best case: give their mismatch."
    )
    return Section(figures=figures, checks=checks, notes=[note])
