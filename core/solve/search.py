"""The search: a spread of designs over the ranges, then scipy's root finder or constrained optimiser from the best."""

import contextlib
import itertools
import math
from dataclasses import replace

import numpy as np

from core.base.running.job import Job, Mapper, one_by_one
from core.design import TOLERANCES, Design
from core.solve.problem import Goal, Problem, Ranges, Solution, Trial
from core.tolerances import tolerances_of, with_tolerances

_SCAN_POINTS = 9  # of one input
_ALL_WHOLE_VALUES = 64  # so few designs of whole numbers are simply all tried
_SPREAD_PER_INPUT = 8
_STEPS_PER_INPUT = 40
_FURTHER_STARTS = 2  # from the designs of the spread with the best figure, whether they pass or not
_CLOSE = 1e-7  # of a range
_EXACT = 1e-7  # of the target
_REFUSED = 10.0  # the violation of every constraint, for a design that has none to measure
_SEED = 1


class _Done(Exception):
    """Ends one of scipy's loops early."""


def solve(design: Design, ranges: Ranges, goal: Goal, job: Job | None = None, each: Mapper = one_by_one) -> Solution:
    """Search the `ranges`, by whole dotted key. Each better design is published as a `Solution`.

    The search is local beyond its first spread, so a better design may exist. Raises `InputError` for a bad question.
    """
    job = job or Job()
    problem = Problem(design, ranges, goal, job, each)
    _search(problem, len(ranges))
    return _within_tolerances(problem.solution(), design, job, each)


def _search(problem: Problem, count: int) -> None:
    problem.expected = _SCAN_POINTS + (_SPREAD_PER_INPUT + _STEPS_PER_INPUT) * count - 24
    if problem.whole.all() and math.prod(problem.high - problem.low + 1) <= _ALL_WHOLE_VALUES:
        problem.try_all(list(itertools.product(*(np.linspace(0, 1, int(n) + 1) for n in problem.high - problem.low))))
        problem.require_figure()
        return
    spread = problem.try_all(_first_spread(problem, count))
    problem.require_figure()
    if _close_in_on_target(problem):
        return
    if count == 1:
        _along_one(problem)
    else:
        _among_several(problem, _start(problem))
        if problem.goal.kind != "target":
            for start in sorted(spread, key=lambda trial: _promise(problem, trial))[:_FURTHER_STARTS]:
                _among_several(problem, start, attempts=1)
        elif problem.whole.all():
            _among_whole_numbers(problem)
    if not _close_in_on_target(problem):
        _up_to_the_limit(problem)


def _within_tolerances(found: Solution, design: Design, job: Job, each: Mapper) -> Solution:
    """The search judges nominal sizes. An answer that fails within the design's tolerances is not called solved."""
    if not (found.solved and tolerances_of(applied := found.applied_to(design), found.tool)):
        return found
    result = with_tolerances(applied, found.tool, job.quiet(), each)
    check = next(check for check in result.checks if check.key == TOLERANCES)
    message = f"{found.message} The search judges nominal sizes; within the tolerances, {check.text}. {check.advice}"
    return replace(
        found, solved=check.status != "fail", message=message.strip(), warns=found.warns or check.status == "warn"
    )


def _first_spread(problem: Problem, count: int) -> list[list[float]]:
    """The design as it is, if it lies within the ranges, and others all over them."""
    given = [entry.value for entry in problem.variation.entries]
    own = [] if None in given else [np.clip(problem.shares(given), 0, 1).tolist()]
    if count == 1:
        return [*own, *np.linspace(0, 1, _SCAN_POINTS)[:, None].tolist()]
    from scipy.stats import qmc

    return [*own, *qmc.Halton(count, seed=_SEED).random(_SPREAD_PER_INPUT * count).tolist()]


def _close_in_on_target(problem: Problem) -> bool:
    """Find the target between two designs on either side of it: the passing and the nearest pairs first."""
    if problem.goal.kind != "target":
        return False
    from scipy.optimize import brentq

    def offset(share: float, start: np.ndarray, end: np.ndarray) -> float:
        trial = problem.try_one(start + share * (end - start))
        if trial.figure is None or abs(trial.value - problem.target) <= _EXACT * abs(problem.target):
            raise _Done
        return trial.value - problem.target

    had = [trial for trial in problem.trials.values() if trial.figure]
    pairs = [(a, b) for a in had for b in had if a.value < problem.target < b.value]
    pairs.sort(key=lambda pair: (-sum(trial.passes for trial in pair), _distance(problem, *pair)))
    for pair in pairs[:3]:
        if problem.hits(problem.best(), _EXACT):
            break
        with contextlib.suppress(_Done):
            brentq(
                offset, 0, 1, tuple(problem.shares(trial.values) for trial in pair), xtol=_CLOSE, maxiter=30, disp=False
            )
        if problem.reaches(problem.best()):
            break
    return problem.reaches(problem.best())


def _among_whole_numbers(problem: Problem) -> None:
    """For each value of the input that has the fewest, halve the way to the target along the one that has the most."""
    spans = (problem.high - problem.low).astype(int)
    held, free = np.argsort(spans, kind="stable")[[0, -1]]
    shares = problem.shares(_start(problem).values)

    def offset(step: int) -> float:
        shares[free] = step / spans[free]
        return problem.try_one(shares).value - problem.target

    for share in np.linspace(0, 1, min(spans[held] + 1, _ALL_WHOLE_VALUES)):
        shares[held] = share
        low, high = 0, spans[free]
        while high - low > 1 and offset(low) * offset(high) < 0:
            middle = (low + high) // 2
            low, high = (low, middle) if offset(low) * offset(middle) <= 0 else (middle, high)
        if problem.hits(problem.best()):
            return


def _promise(problem: Problem, trial: Trial) -> float:
    return problem.cost(trial) if trial.figure else math.inf


def _distance(problem: Problem, one: Trial, other: Trial) -> float:
    return float(np.linalg.norm(problem.shares(one.values) - problem.shares(other.values)))


def _violation(trial: Trial) -> float:
    return sum(max(-margin, 0) for margin in trial.margins.values()) if trial.margins else math.inf


def _start(problem: Problem) -> Trial:
    return problem.best() or min(problem.trials.values(), key=_violation)


def _along_one(problem: Problem) -> None:
    """Refine between the neighbours of the best design. If none passes, first seek one where the least is amiss."""
    from scipy.optimize import minimize_scalar

    def merit(share: float) -> float:
        trial = problem.try_one([share])
        if trial.passes and not had_one:
            raise _Done
        return problem.cost(trial) / spread if trial.passes else worst + 1 + min(_violation(trial), _REFUSED)

    for had_one in (False, True):
        if had_one == (problem.best() is not None):
            middle, spread = float(problem.shares(_start(problem).values)[0]), problem.spread()
            worst = max((problem.cost(t) / spread for t in problem.trials.values() if t.figure), default=0.0)
            bounds = max(middle - 1 / (_SCAN_POINTS - 1), 0), min(middle + 1 / (_SCAN_POINTS - 1), 1)
            with contextlib.suppress(_Done):
                minimize_scalar(merit, bounds=bounds, method="bounded", options={"xatol": 1e-5, "maxiter": 20})


def _among_several(problem: Problem, start: Trial, attempts: int = 3) -> None:
    """COBYQA, with a constraint for each check that was seen to fail. It starts again when another one does."""
    from scipy.optimize import NonlinearConstraint, minimize

    def cost(shares: np.ndarray) -> float:
        trial = problem.try_one(shares)
        if problem.goal.kind != "target":
            return problem.cost(trial) / spread if trial.figure else worst + 1
        if problem.hits(trial):
            raise _Done
        return (problem.cost(trial) / spread) ** 2 if trial.figure else worst**2 + 1

    def margins(shares: np.ndarray) -> list[float]:
        trial = problem.try_one(shares)
        return [min(trial.margins.get(key, 1.0), _REFUSED) if trial.figure else -1.0 for key in (*keys, "")]

    keys: list[str] = []
    count, best = len(problem.low), None
    for attempt in range(attempts):
        failing = sorted(
            {key for trial in problem.trials.values() for key, margin in trial.margins.items() if margin < 0}
        )
        if attempt and failing == keys and problem.best() is best:
            return
        keys, best, spread = failing, problem.best(), problem.spread()
        worst = max((problem.cost(trial) / spread for trial in problem.trials.values() if trial.figure), default=0.0)
        options = {"initial_tr_radius": 0.2, "final_tr_radius": 1e-4, "maxfev": _STEPS_PER_INPUT * count}
        limits = {"bounds": [(0, 1)] * count, "constraints": NonlinearConstraint(margins, 0, np.inf)}
        try:
            first = _start(problem) if attempt else start
            minimize(cost, problem.shares(first.values), method="COBYQA", options=options, **limits)
        except _Done:
            return


def _up_to_the_limit(problem: Problem) -> None:
    """Halve the way from the best design to the nearest one that would be better, or is refused, but does not pass."""
    if (good := problem.best()) is None:
        return
    beyond = [
        t for t in problem.trials.values() if not t.passes and (not t.figure or problem.cost(t) < problem.cost(good))
    ]
    if not beyond:
        return
    nearest = beyond[int(np.argmin([_distance(problem, trial, good) for trial in beyond]))]
    inner, outer = problem.shares(good.values), problem.shares(nearest.values)
    while np.abs(outer - inner).max() > 10 * _CLOSE:
        middle = (inner + outer) / 2
        trial = problem.try_one(middle)
        if trial.passes and problem.cost(trial) > problem.cost(good):
            return  # that way it gets worse first
        inner, outer, good = (middle, outer, trial) if trial.passes else (inner, middle, good)
