"""The gear pair tool: blocking contour, optimum shifts, and gear solids beside py-gearworks.

The peer runs in the interpreter that MECHDESK_PEER_PYTHON names, or else in this one.
"""

import math
import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

from benchmarks.measure import Row, duration, seconds
from core.base.formats.stl import stl_bytes
from core.design import Design
from core.design.examples import example
from core.gear_pair import Cut, GearPairInput, GearPairModel, Rack, gear_solid
from core.gear_pair.contour import blocking_contour
from core.gear_pair.shifts import optimum_shifts

EXAMPLE = Design.parse(example("gear_pair").text).tables["gear_pair"]
#: Prints the median seconds to build the B-rep solid, and to build it and write it as STL.
PEER = """
import math, statistics, sys, tempfile, time
import py_gearworks
from build123d import export_stl

teeth, helix = int(sys.argv[1]), math.radians(float(sys.argv[2]))
times = []
for _ in range(4):
    start = time.perf_counter()
    sizes = dict(number_of_teeth=teeth, module=4, height=40)
    gear = py_gearworks.HelicalGear(helix_angle=helix, **sizes) if helix else py_gearworks.SpurGear(**sizes)
    part = gear.build_part()
    built = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        export_stl(part, folder + "/gear.stl", tolerance=0.01, angular_tolerance=0.5)
    times.append((built - start, time.perf_counter() - start))
print(*map(statistics.median, zip(*times[1:])))
"""


def gear_file(teeth: int, helix_deg: float) -> bytes:
    """A gear of module 4 and width 40 mm, from its sizes to a checked STL file within 0.01 mm."""
    cut = Cut(Rack(4.0, math.radians(20), 5.0, 1.52), teeth, 0.0, math.radians(helix_deg))
    return stl_bytes(gear_solid(cut, cut.pitch_radius + 4, 40.0, 0.01))


def solid_row(teeth: int, helix_deg: float) -> Row:
    what, taken = f"Gear solid as STL, z {teeth}, β {helix_deg:g}°", seconds(partial(gear_file, teeth, helix_deg))
    command = [os.environ.get("MECHDESK_PEER_PYTHON", sys.executable), "-c", PEER, str(teeth), str(helix_deg)]
    try:
        printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return Row.time(what, taken, baseline="py-gearworks is absent or failed; see MECHDESK_PEER_PYTHON")
    built, written = map(float, printed.split()[-2:])
    baseline = f"py-gearworks: {duration(written)}, of which {duration(built)} for the B-rep"
    return Row(
        what, f"{duration(taken)}, {written / taken:.0f} times as fast", "10 times", written >= 10 * taken, baseline
    )


def rows() -> Iterator[Row]:
    given = GearPairInput(**EXAMPLE)
    yield Row.time("The example's result", seconds(GearPairModel(given).compute, 10), 0.1)
    yield Row.time("Blocking contour, uncached", seconds(lambda: blocking_contour.__wrapped__(given.pair())), 0.2)
    optimum = seconds(lambda: optimum_shifts.__wrapped__(given.pair(), given.weights, None))
    yield Row.time("Optimum over both shifts, uncached", optimum)
    for teeth, helix_deg in ((22, 0.0), (22, 20.0), (80, 20.0)):
        yield solid_row(teeth, helix_deg)
