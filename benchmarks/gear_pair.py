"""The gear pair tool: contour, optimum, rating, sizing, seeded samples, and gear solids beside py-gearworks.

The peer runs in the interpreter that MECHDESK_PEER_PYTHON names, or else in this one.
"""

import math
import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from itertools import islice

from benchmarks.gear_pair_samples import identified, internal_errors, shaped_errors
from benchmarks.measure import Row, duration, seconds
from core.base.formats.stl import stl_bytes
from core.design import Design
from core.design.examples import example
from core.gear_pair import Cut, GearPairInput, GearPairModel, Rack, gear_solid
from core.gear_pair.assessment import assess
from core.gear_pair.contour import blocking_contour
from core.gear_pair.loading import gearing_of
from core.gear_pair.shifts import mesh_of, optimum_shifts
from core.gear_pair.strength.rating import rate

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


def rating_rows() -> Iterator[Row]:
    free = GearPairInput(**Design.parse(example("gear_pair-rated").text).tables["gear_pair"])
    given = free.replace(profile_shift=assess(free).mesh.shifts)

    def rating() -> None:
        gearing = gearing_of(given, mesh_of(given)[0])
        assert gearing is not None
        rate(gearing)

    yield Row.time("A rating, with its geometry and tolerances", seconds(rating, 100), 0.005)
    yield Row.time("The rated example's result, with its capacity", seconds(GearPairModel(given).compute, 10), 0.1)

    def optimum() -> None:
        optimum_shifts.cache_clear()
        assess(free.replace(centre_distance_mm=None, accuracy={"flank_class": 6}))

    yield Row.time("Optimum over both shifts by the safeties, uncached", seconds(optimum, 3))
    model = GearPairModel(
        GearPairInput.parse({"rating": {"power_kw": 30, "speed_rpm": 1470}, "sizing": {"ratio": 3.15}})
    )
    taken, tried = seconds(model.compute, 3), model.compute()["sizing.tried"]
    measured = f"{duration(taken)} for {tried}"
    yield Row("Sizing with a free centre distance", measured, "10 000 in 2 s", tried >= 10_000 and taken <= 2)


def sample_rows() -> Iterator[Row]:
    def worst(what: str, errors: list[float]) -> Row:
        return Row(what, f"within {1000 * max(errors):.2f} µm", "2 µm", max(errors) <= 2e-3, "a brute-force sweep")

    yield worst("300 seeded shaped gears, outline and root", list(islice(shaped_errors(2, ring=False), 300)))
    yield worst("300 seeded shaped rings, outline and root", list(islice(shaped_errors(2, ring=True), 300)))
    meshed = list(islice(internal_errors(2), 500))
    colliding = sum(each.tips_collide for each in meshed)
    yield worst(f"500 seeded internal pairs, {colliding} with colliding tips", [each.error for each in meshed])
    found = list(islice(identified(2), 1000))
    first, flagged = sum(each.first for each in found), sum(each.ambiguous for each in found)
    silent = sum(not (each.first or each.ambiguous) for each in found)
    measured = f"{first} ranked first; {flagged} called ambiguous; {silent} wrong without a warning"
    yield Row("Identifying 1000 seeded gears, noise 0.01 mm", measured, "none wrong without a warning", silent == 0)


def rows() -> Iterator[Row]:
    given = GearPairInput(**EXAMPLE)
    yield Row.time("The example's result", seconds(GearPairModel(given).compute, 10), 0.1)
    yield Row.time("Blocking contour, uncached", seconds(lambda: blocking_contour.__wrapped__(given.pair())), 0.2)
    optimum = seconds(lambda: optimum_shifts.__wrapped__(given.pair(), given.weights, None))
    yield Row.time("Optimum over both shifts, uncached", optimum)
    yield from rating_rows()
    yield from sample_rows()
    for teeth, helix_deg in ((22, 0.0), (22, 20.0), (80, 20.0)):
        yield solid_row(teeth, helix_deg)
