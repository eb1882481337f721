"""Studies of many designs, on every core. The command line calls these itself; the window has a worker call them."""

from core.base.results.result import Result
from core.base.running.job import Job
from core.design import Design
from core.engine.crew import Crew
from core.solve import Goal, Solution, solve
from core.solve.problem import Ranges
from core.sweep import Sweep, sweep
from core.tolerances import with_tolerances


def swept(job: Job, design: Design, key: str, start: float | str, stop: float | str, steps: int) -> Sweep:
    """`core.sweep.sweep`."""
    with Crew() as crew:
        return sweep(design, key, start, stop, steps, job, each=crew.map)


def solved(job: Job, design: Design, ranges: Ranges, goal: Goal) -> Solution:
    """`core.solve.solve`."""
    with Crew() as crew:
        return solve(design, ranges, goal, job, crew.map)


def computed(job: Job, design: Design, tool: str) -> Result:
    """`core.tolerances.with_tolerances`."""
    with Crew() as crew:
        return with_tolerances(design, tool, job, crew.map)
