"""The one-harmonic overview: its figures, and the checks that keep it from passing a design."""

import numpy as np

from core.base.results.result import Check, Figure
from core.crusher import harmonic
from core.crusher.findings.section import Section, figure
from core.crusher.scaling import Setup

GAP_SAMPLES = 101  # across the gap range
_VERDICTS = ("neither antiphase nor in-phase rotation", "antiphase", "in-phase rotation", "either phase")


def _antiphase_gaps(setup: Setup) -> tuple[harmonic.Band, ...]:
    """The parts of the gap range in which, at the set speed, antiphase holds and in-phase rotation does not."""
    gaps = np.linspace(*setup.gap_range, GAP_SAMPLES)
    antiphase, in_phase = harmonic.verdicts(setup.machine, np.array([setup.machine.speed]), gaps)
    return harmonic.bands(gaps, (antiphase & ~in_phase)[:, 0])


def harmonic_section(setup: Setup, response: harmonic.Response, alone: bool, running: bool) -> Section:
    """Its verdict counts only while it stands `alone`, and always warns. `running` says that a full one is coming."""
    machine, speed, length = setup.machine, setup.units.speed, setup.units.length
    roots = harmonic.solve(machine, machine.speed, machine.gap)
    antiphase, in_phase = (
        bool(roots.antiphase.any()),
        bool(harmonic.in_phase_holds(machine, machine.speed, machine.gap)),
    )
    key, verdict = "harmonic_balance", _VERDICTS[antiphase + 2 * in_phase]
    over_speeds = max(branch.amplitude.max() for branch in response.branches)
    ends = harmonic.solve(machine, machine.speed, setup.gap_range, harmonic.SWEEP_ANGLES)
    at_ends = [ends.amplitude[ends.point == end].max() for end in (0, 1)]
    figures = [
        figure(
            f"{key}.amplitudes",
            "Amplitudes in antiphase",
            roots.amplitude,
            length,
            symbol="A",
            group="One harmonic (overview)",
        ),
        figure(
            f"{key}.phase_time_constants",
            "Phase time constants",
            harmonic.phase_time_constants(machine, roots),
            setup.units.time,
        ),
        Figure(f"{key}.antiphase_stable", "One harmonic predicts antiphase", antiphase),
        Figure(f"{key}.in_phase_stable", "One harmonic predicts in phase", in_phase),
        figure(f"{key}.antiphase_bands", "Antiphase bands", response.antiphase_bands, speed),
        figure(f"{key}.in_phase_bands", "In-phase bands", response.in_phase_bands, speed),
        figure(f"{key}.antiphase_gaps", "Gaps with only antiphase", _antiphase_gaps(setup), length),
        figure(f"{key}.largest_over_speeds", "Largest amplitude, speed range", over_speeds, length),
        figure(f"{key}.largest_at_gap_ends", "Amplitude, fullest and emptiest", at_ends, length),
        figure("natural_frequencies", "Natural speeds, empty", setup.natural_speeds, speed),
    ]
    notes = []
    if machine.effects:
        notes.append("The one-harmonic curves are those of the one-line model, without the effects of a real machine.")
    if not machine.on_line.symmetric or machine.push_only:
        notes.append("The one-harmonic curves take equal rotors and a damper that can pull, whatever is set here.")
    if not alone:
        return Section(figures=figures, notes=notes)
    checks = [
        Check(
            "one_harmonic",
            "Only antiphase, by one harmonic",
            "pass" if antiphase and not in_phase else "warn",
            verdict,
            advice="Move the speed into an antiphase band that no in-phase band overlaps.",
        ),
        Check(
            "confirmed",
            "Confirmed by the full equations",
            "warn",
            "not yet",
            advice="One harmonic can give the opposite verdict, and amplitudes four times too large. "
            "Let Simulate, or Map and speed windows, run to its end.",
        ),
    ]
    if not running:
        checks[-1] = checks[-1].offering("Simulate", {"simulate": True})
    summary = f"One harmonic predicts {verdict} at the set speed; the full equations have not confirmed it."
    return Section(summary, figures, checks, notes=notes)
