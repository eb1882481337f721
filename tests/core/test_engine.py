"""Workers, without the window."""

import os
import pickle
import threading
import time

import numpy as np
import pytest

from core import Cancelled, InputError, Job
from core.base.results.batches import Batches
from core.design import Design
from core.design.examples import example
from core.engine import tasks
from core.engine.crew import Crew
from core.engine.studies import swept
from core.engine.worker import Worker
from core.sweep import sweep
from core.tools import TOOLS


@pytest.fixture(scope="module")
def worker():
    yield (started := Worker())
    started.stop()


def doubled(job, array):
    job.progress(0.5, "Half")
    job.publish(array[:2])
    return {"twice": 2 * array, "turned": array.T}


def refuse(*_):
    raise InputError("teeth", "must be whole")


def whose(_, item):
    """Item 0 waits until another process has taken one."""
    number, folder = item
    (folder / str(os.getpid())).touch()
    while number == 0 and len(list(folder.iterdir())) < 2:
        time.sleep(0.01)
    return number


def endless(job, _):
    while True:
        job.check()
        time.sleep(0.01)


@pytest.mark.parametrize("rows", [3, 300_000], ids=["pipe", "shared memory"])
def test_arrays_progress_and_partial_results_arrive(worker, rows):
    heard, array = [], np.random.default_rng(1).random((rows, 3))
    found = worker.call(Job(lambda *progress: heard.append(progress), heard.append), doubled, array)
    assert (found["twice"] == 2 * array).all() and (found["turned"] == array.T).all() and found["twice"].flags.writeable
    assert heard[0] == (0.5, "Half") and (heard[1] == array[:2]).all()


def test_errors_arrive_and_the_worker_goes_on(worker):
    with pytest.raises(InputError, match="teeth: must be whole"):
        worker.call(Job(), refuse)
    with pytest.raises((pickle.PicklingError, AttributeError)):
        worker.call(Job(), lambda _: 0)
    assert worker.call(Job(), tasks.plain_call, os.getppid) == os.getpid()


def test_a_crew_shares_the_work_and_keeps_the_order(tmp_path):
    with Crew(1) as crew:
        assert crew.map(whose, [(number, tmp_path) for number in range(5)], Job()) == [0, 1, 2, 3, 4]
        assert len(list(tmp_path.iterdir())) == 2
        with pytest.raises(InputError):
            crew.map(refuse, [1, 2, 3], Job())
        threading.Timer(0.1, (job := Job()).cancel).start()
        with pytest.raises(Cancelled):
            crew.map(endless, [1, 2, 3], job)


def test_a_sweep_is_the_same_on_a_crew():
    arguments = Design.parse(example("hob").text), "hob.tip_radius_mm", 3, 3.9, 4
    assert swept(Job(), *arguments).csv() == sweep(*arguments).csv()


@pytest.mark.parametrize("tool", TOOLS)
def test_all_that_the_window_asks_for_is_plain_data(tool):
    design = Design.parse(example(tool).text)
    digest = pickle.loads(pickle.dumps(tasks.compute(Job(), design, tool)))
    assert digest.result.to_json() == design.compute(tool).to_json()
    assert pickle.dumps(tasks.sketch(Job(), design, tool))
    for view in digest.result.views:
        picture = pickle.loads(pickle.dumps(tasks.picture(Job(), digest.recipe, view.key, {}, ())))
        assert picture.bodies if isinstance(picture, Batches) else picture[0].layers


def test_an_animation_sends_its_surfaces_once():
    recipe = tasks.compute(Job(), Design.parse(example("rotary_pump").text), "rotary_pump").recipe
    first = tasks.picture(Job(), recipe, "assembly", {"turn": 0}, ())
    second = tasks.picture(Job(), recipe, "assembly", {"turn": 9}, set(first.surfaces))
    assert all(body.surface.corners.size == 0 for body in second.bodies)
    assert second.completed(first.surfaces).surfaces == first.surfaces
