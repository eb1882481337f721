"""The speed of STEP files and of the flank map. The peer runs in the interpreter that MECHDESK_PEER_PYTHON names."""

import math
import os
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.measure import Row, duration, peak_megabytes, seconds
from core import Job
from core.base.results.result import Result
from core.design import Design
from core.design.examples import example

_HELICAL = {"module_mm": 3, "profile": "iso53_a", "gears": [{"teeth": 25, "helix_angle_deg": 20, "face_width_mm": 30}]}
_PEER = """
import math, tempfile, time
import build123d, py_gearworks
times = []
for _ in range(3):
    begun = time.perf_counter()
    gear = py_gearworks.HelicalGear(25, helix_angle=math.radians(20), height=30, module=3, root_fillet=0.2)
    build123d.export_step(gear.build_part(), tempfile.mkdtemp() + "/gear.step")
    times.append(time.perf_counter() - begun)
print(sorted(times)[1])
"""


def random_hob(seed: int) -> dict[str, Any]:
    """Modules from 0.5 to 25, one to four starts, either hand, and any of the options of the tooth and the body."""
    random = np.random.default_rng(seed)
    module = round(math.exp(random.uniform(math.log(0.5), math.log(25))), 2)
    body = {
        "edge": random.choice(["involute", "involute", "straight"]),
        "starts": 1 + seed % 4,
        "hand": random.choice(["right", "left"]),
        "gash_form": random.choice(["helical", "helical", "straight"]),
        "rake_deg": random.choice([0, 0, 5, -8]),
        "remove_thin_teeth": random.random() < 0.5,
        "length_mm": round(module * random.uniform(6, 14), 1),
    }
    gear = {"teeth": random.integers(17, 60), "helix_angle_deg": random.choice([0, random.uniform(-35, 35)])}
    table = {
        "module_mm": module,
        "pressure_angle_deg": random.choice([14.5, 20, 20, 25]),
        "profile": "automatic",
        "grinding_stock_mm": random.choice([0, round(0.03 * module, 3)]),
        "root_radius_mm": random.choice([0, round(0.04 * module, 3)]),
        "topping": random.random() < 0.2,
    }
    if random.random() < 0.4:
        table["tip_chamfer_mm"] = [0.02 * module, 0.1 * module]

    def plain(entries: dict[str, Any]) -> dict[str, Any]:
        return {key: value.item() if isinstance(value, np.generic) else value for key, value in entries.items()}

    return plain(table) | {"body": plain(body), "gears": [plain(gear)]}


def volume_errors(result: Result) -> Iterator[float]:
    """Of each solid as it reads back from STEP, as a share of its mesh's volume. An invalid one raises an error."""
    from core.base.formats.step import read_step, step_bytes
    from core.base.geometry.brep import volume

    for solid in result.solids:
        assert solid.exact
        yield abs(volume(read_step(step_bytes(solid.title, solid.exact()))) / solid.mesh.volume - 1)


def _step_seconds(result: Result, index: int, repeats: int) -> float:
    from core.base.formats.step import step_bytes

    exact = result.solids[index].exact
    assert exact
    return seconds(lambda: step_bytes("part", exact()), repeats, warm_up=False)


def _peer_seconds() -> float | None:
    done = subprocess.run(
        [os.environ.get("MECHDESK_PEER_PYTHON", sys.executable), "-c", _PEER],
        capture_output=True,
        text=True,
        check=False,
    )
    return float(done.stdout.split()[-1]) if done.returncode == 0 else None


def rows() -> Iterator[Row]:
    """The figures. Our times include reading the file back and checking it."""
    gear = _step_seconds(Design({"hob": _HELICAL}).compute("hob"), 1, 3)
    peer = _peer_seconds()
    beside = f"py-gearworks, without reading back: {duration(peer)}" if peer else "py-gearworks is not installed"
    yield Row("STEP of a helical gear, m 3, 25 teeth", duration(gear), "faster", gear < peer if peer else None, beside)

    design = Design.parse(example("hob").text).edited({"hob.body.edge": "involute"})
    result = design.compute("hob")
    mesh = f"its STL mesh: {duration(seconds(result.solids[0].build, 1, warm_up=False))}"
    yield Row.time("STEP of the example's hob, with the edge on the worm", _step_seconds(result, 0, 1), 10, mesh)
    code = (
        "from core.design import Design\nfrom core.base.formats.step import step_bytes\n"
        f"step_bytes('hob', Design.parse({design.text()!r}).compute('hob').solids[0].exact())"
    )
    yield Row.memory("The same, whole process", peak_megabytes(code), 1000)

    one = design.edited({"hob.gears": design.tables["hob"]["gears"][:1]})
    plain = f"the result without it: {duration(seconds(lambda: one.compute('hob')))}"
    swept = seconds(lambda: one.edited({"hob.simulate": True}).compute("hob", Job()), 3)
    yield Row.time("Flank map of the example's first gear, both flanks", swept, 2, plain)
