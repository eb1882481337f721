"""One run of the full equations: the approach to a steady state, and that state in fine detail."""

import math
from dataclasses import dataclass

import numpy as np

from core.base.running.job import Job
from core.crusher import loads
from core.crusher.dynamics import locking, motion, settling
from core.crusher.dynamics.integrator import HIGHEST, LOWEST, PEAK_FORCE, ROCK_WORK, TIME, W1, W2
from core.crusher.dynamics.real_integrator import GAP_SHIFT
from core.crusher.harmonic import Floats
from core.crusher.loads import positions
from core.crusher.machine import Machine, Regime

PERIODIC_RECORD = 24  # revolutions, rounded up to whole periods
IRREGULAR_RECORD = 240  # revolutions over which an irregular motion is averaged
BEAT_PIECES, PIECE_REVOLUTIONS = 120, 2  # short records spread over the beats of unlocked rotors
MAX_SAMPLES = 60_000
LIGHTEST_BLOW = 0.01  # of a rotor's force; jaws that move together at no gap brush the rock with less
SPECTRUM_ORDERS = 8  # multiples of the speed
RUN_UP_TIMES = 4  # time scales of the run-up in which no verdict is taken


@dataclass(frozen=True, eq=False)
class Duty:
    """What the machine does and needs in the steady state."""

    amplitude: float  # first harmonic of y2
    stroke: float  # of the jaw that moves further, against the ground, peak to peak
    opening: float  # change of the distance between the jaws, peak to peak
    peak_force: float
    rock_power: float
    motor_power: float  # of both motors
    motor_torque: float  # mean, of the motor with more load; a weaker second motor's is scaled up to the first's rating
    foundation: Floats  # the peak of each of `loads.foundation_loads`
    speeds: tuple[float, float]
    friction_power: float


@dataclass(frozen=True, eq=False)
class Simulation:
    """`history` has a row per revolution from the start; `record` has the last revolutions at equal time steps."""

    machine: Machine  # at the end of the run
    regime: Regime
    phase: float
    phase_settled: bool
    period: int | None
    stuck: bool
    duty: Duty
    history: Floats
    record: Floats
    samples: int  # rows of the record per revolution
    gap_change: tuple[float, float] | None  # when it began and ended
    regime_before: Regime | None  # before the gap changed
    start_phase: float
    lock_time: float | None  # after which the phase stayed in antiphase, before any change of gap

    @property
    def settled(self) -> bool:
        """Whether the phase has stopped drifting and the motion repeats, as far as the charge lets it."""
        return self.phase_settled and (self.period is not None or self.machine.scattered)

    @property
    def crushing_force(self) -> float:
        """What is held against the useful force."""
        if not self.machine.scattered:
            return self.duty.peak_force
        return motion.crushing_force(self.machine, self.record[1:, PEAK_FORCE].reshape(-1, self.samples).max(axis=1))

    @property
    def worst_phase(self) -> float:
        """The folded phase difference furthest from antiphase since the gap began to change."""
        rows = self.history[self.history[:, TIME] >= self.gap_change[0]] if self.gap_change else self.history[-1:]
        return float(motion.folded(motion.phase_difference(rows)).min())


def _stroke(machine: Machine, rows: Floats) -> float:
    return float(max(np.ptp(jaw) for jaw in positions(machine, rows)[1:]))


def _opening(rows: Floats) -> float:
    return 2 * float(rows[:, HIGHEST].max() - rows[:, LOWEST].min())


def duty(machine: Machine, record: Floats) -> Duty:
    """The figures of a record that spans whole revolutions."""
    rows, time, speeds = record[1:].copy(), record[-1, TIME] - record[0, TIME], motion.mean_speeds(record)
    # A light rotor's speed jumps at each blow, which biases its samples; the angles give the exact mean.
    rows[:, [W1, W2]] += speeds - rows[:, [W1, W2]].mean(axis=0)
    torques = loads.motor_torques(machine, rows)
    return Duty(
        amplitude=motion.first_harmonic(record),
        stroke=_stroke(machine, rows),
        opening=_opening(rows),
        peak_force=float(rows[:, PEAK_FORCE].max()),
        rock_power=float(rows[:, ROCK_WORK].sum() / time),
        motor_power=float((torques * rows[:, [W1, W2]]).sum(axis=1).mean()),
        motor_torque=float((np.abs(torques.mean(axis=0)) / (1.0, min(1.0, machine.torque_ratio))).max()),
        foundation=np.abs(loads.foundation_loads(machine, rows)).max(axis=0),
        speeds=speeds,
        friction_power=loads.friction_power(machine, rows),
    )


def _beating_duty(machine: Machine, tail: Floats, job: Job) -> Duty:
    """The figures of unlocked rotors, over whole beats: one record would show only a part of a slow beat."""
    phase, samples = motion.phase_difference(tail), motion.samples_per_revolution(machine)
    turns = np.abs(phase - phase[-1]) / math.tau
    tail = tail[np.flatnonzero(turns >= math.floor(turns.max()))[-1] :] if turns.max() >= 1 else tail
    interval, pieces = (tail[-1, TIME] - tail[0, TIME]) / (len(tail) - 1) / samples, []
    for start in tail[np.linspace(0, len(tail) - 1, BEAT_PIECES, endpoint=False).astype(int)]:
        job.check()
        pieces.append(np.vstack([start, motion.sample(machine, start, PIECE_REVOLUTIONS * samples, interval)]))
    duties, rows = [duty(machine, piece) for piece in pieces], np.vstack([piece[1:] for piece in pieces])
    means = {
        name: float(np.mean([getattr(each, name) for each in duties]))
        for name in ("amplitude", "motor_power", "motor_torque", "friction_power")
    }
    return Duty(
        **means,
        stroke=_stroke(machine, rows),
        opening=_opening(tail[1:]),
        peak_force=float(tail[1:, PEAK_FORCE].max()),
        rock_power=float(tail[1:, ROCK_WORK].sum() / (tail[-1, TIME] - tail[0, TIME])),
        foundation=np.max([each.foundation for each in duties], axis=0),
        speeds=motion.mean_speeds(tail),
    )


def record_of(machine: Machine, end: settling.Settled, job: Job) -> Floats:
    """The revolutions that follow a run, finely sampled."""
    period, samples = end.period or 1, motion.samples_per_revolution(machine)
    wanted = min(PERIODIC_RECORD if end.period else IRREGULAR_RECORD, MAX_SAMPLES // samples)
    count, known = period * math.ceil(wanted / period), period * ((len(end.tail) - 1) // period)
    interval = (end.tail[-1, TIME] - end.tail[-1 - known, TIME]) / known / samples
    parts = [end.rows[-1:]]
    for _ in range(count):
        job.check()
        parts.append(motion.sample(machine, parts[-1][-1], samples, interval))
    return np.concatenate(parts)


def blows_per_revolution(run: Simulation) -> float:
    """How often a contact begins; 0 if the jaws never strike the rock, or never leave it."""
    machine, rows = run.machine, run.record[1:]
    # A damper that pulls makes the force negative, although the jaws have not left the rock.
    gap = machine.gap + (rows[:, GAP_SHIFT] if machine.effects else 0.0)
    touching = rows[:, PEAK_FORCE] > 0 if machine.push_only else -2 * rows[:, LOWEST] > gap
    begins = touching & ~np.roll(touching, 1)
    if not begins.any():
        return 0.0
    first = int(begins.argmax())
    peaks = np.maximum.reduceat(np.roll(rows[:, PEAK_FORCE], -first), np.flatnonzero(begins) - first)
    return float(np.sum(peaks > LIGHTEST_BLOW * machine.speed**2) * run.samples / len(rows))


def spectrum(run: Simulation) -> tuple[Floats, Floats]:
    """Orders of the rotors' speed, and the amplitude of the left jaw at each."""
    jaw = positions(run.machine, run.record[1:])[1]
    window = np.ones(len(jaw)) if run.period else np.hanning(len(jaw))
    amplitude = 2 * np.abs(np.fft.rfft((jaw - jaw.mean()) * window)) / window.sum()
    order = np.fft.rfftfreq(len(jaw), 1 / run.samples).astype(float)
    return order[order <= SPECTRUM_ORDERS], amplitude[order <= SPECTRUM_ORDERS]


def _change_gap(machine: Machine, start: Floats, end_gap: float, duration: float, job: Job) -> Floats:
    """The whole revolutions that fit in while the gap moves steadily to `end_gap`."""
    rate = (end_gap - machine.gap) / duration
    moving = machine._replace(gap=machine.gap - rate * start[TIME], gap_rate=rate)
    parts, end = [start[None]], start[TIME] + duration
    while (count := int((end - parts[-1][-1, TIME]) / (motion.STALL_PERIODS * machine.period))) > 0:
        parts.append(settling.revolve_in_chunks(moving, parts[-1][-1], count, job))
    while parts[-1][-1, TIME] < end:
        parts.append(settling.revolve_in_chunks(moving, parts[-1][-1], 1, job))
    return np.concatenate(parts)[:-1]


def simulate(
    machine: Machine,
    phase: float,
    tolerance: float,
    job: Job,
    *,
    from_rest: bool = False,
    gap_change: tuple[float, float] | None = None,
    start: Floats | None = None,
) -> Simulation:
    """Run from a phase difference, or on from the row `start`, until the motion settles.

    With `gap_change`, a pair of a final gap and a duration, the gap then moves there and the motion settles again.
    """
    wait = RUN_UP_TIMES * machine.run_up_time if from_rest else 0.0
    start = motion.at_rest(machine, phase, not from_rest) if start is None else start
    end = settling.settle(machine, start, tolerance, job, wait)
    lock_time = locking.lock_time(machine, end.rows, tolerance) if end.regime == Regime.ANTIPHASE else None
    history, span, before = end.rows, None, None
    if gap_change:
        ramp, before = _change_gap(machine, end.rows[-1], *gap_change, job), end.regime
        span, machine = (float(ramp[0, TIME]), float(ramp[-1, TIME])), machine.at(machine.speed, gap_change[0])
        end = settling.settle(machine, ramp[-1], tolerance, job)
        history = np.vstack([history, ramp[1:], end.rows[1:]])
    record = record_of(machine, end, job)
    return Simulation(
        machine,
        end.regime,
        end.phase,
        end.phase_settled,
        end.period,
        end.stuck,
        _beating_duty(machine, end.tail, job) if end.regime == Regime.UNLOCKED else duty(machine, record),
        history,
        record,
        motion.samples_per_revolution(machine),
        span,
        before,
        phase,
        lock_time,
    )
