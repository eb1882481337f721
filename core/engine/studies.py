"""Studies of many designs, on every core. The command line calls these itself; the window has a worker call them."""

from core.base.running.job import Job
from core.design import Design
from core.engine.crew import Crew
from core.sweep import Sweep, sweep


def swept(job: Job, design: Design, key: str, start: float | str, stop: float | str, steps: int) -> Sweep:
    """`core.sweep.sweep`."""
    with Crew() as crew:
        return sweep(design, key, start, stop, steps, job, each=crew.map)
