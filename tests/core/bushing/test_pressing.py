"""The simulated pressing: reference values, conservation, convergence, and the ways in which it stops."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from core.base.running.errors import Cancelled
from core.base.running.job import Job
from core.bushing.pressing.record import SimulationError
from core.bushing.pressing.resolution import resolve
from core.bushing.pressing.simulation import die_surface, press
from core.bushing.pressing.stepping import penetration
from core.bushing.pressing.workpiece import mesh_tube
from core.bushing.process import Die, FlowCurve, Tube
from core.bushing.tooling import Ring
from core.bushing.views.outlines import grid_outline, working_surface

BRONZE = FlowCurve(93_000, 0.34, 110, 450, 0.6)
TUBE, DIE = Tube(24, 16, 24), Die(22.5, 15, 0.05)


def pressed(columns, tube=TUBE, die=DIE, **pace):
    resolution = replace(resolve(tube, columns), **pace)
    return press(mesh_tube(tube, BRONZE, resolution.rows, resolution.columns), die, resolution)


@pytest.fixture(scope="module")
def pressing():
    return pressed(8)


# From a separately written explicit program with penalty contact and 12 elements through the wall; computed,
# not measured. For the last row CalculiX 2.20 gives 3.8 kN, a smallest bore of 11.00 and an outside of 15.19.
@pytest.mark.parametrize(
    ("sizes", "force", "bore", "outside", "length"),
    [
        ((24, 16, 24, 22.5, 15, 0.05), 20.9, (13.58, 13.87, 14.26), 22.17, 25.68),
        ((24, 16, 24, 23.2, 25, 0.075), 26.6, (14.61, 14.73, 15.42), 22.99, 24.69),
        ((16, 12, 16, 15.4, 10, 0.05), 3.7, (11.02, 11.14, 11.35), 15.22, 16.64),
    ],
)
def test_reference_pressings(compute, status, sizes, force, bore, outside, length):
    keys = ("outer_diameter_mm", "inner_diameter_mm", "length_mm", "die_diameter_mm", "die_half_angle_deg", "friction")
    result = compute(**dict(zip(keys, sizes, strict=True)), simulate=True)
    found = result["pressing"]
    assert found["peak_force_kn"] == pytest.approx(force, rel=0.06)
    assert [found[f"bore_{place}_mm"] for place in ("min", "mid", "max")] == pytest.approx(bore, abs=0.04)
    assert [found["outer_mid_mm"], found["length_mm"]] == pytest.approx([outside, length], abs=0.04)
    assert status(result, "mesh") == "pass"


def test_volume_is_constant_through_the_stroke(pressing):
    for shape in pressing.shapes.astype(float):
        z, r = grid_outline(shape).T
        next_z, next_r = np.roll(z, -1), np.roll(r, -1)
        volume = abs(math.pi / 3 * np.sum((next_z - z) * (r**2 + r * next_r + next_r**2)))  # frustums
        assert volume == pytest.approx(TUBE.area * TUBE.length, rel=0.005)


def test_punch_work_goes_into_plastic_work_and_friction(pressing):
    strain = pressing.plastic_strain[-1]
    radii = np.linspace(8.25, 11.75, 8)
    plastic = np.sum((110 * strain + 450 * strain**1.6 / 1.6) * 2 * math.pi * radii * 0.5 * 0.5)
    work = np.trapezoid(pressing.force, pressing.stroke)
    assert plastic + pressing.friction_work == pytest.approx(work, rel=0.02)
    assert 0.1 < pressing.friction_work / work < 0.3
    assert abs(pressing.energy_error) < 0.005
    assert pressing.kinetic_ratio < 0.002


def test_residual_hoop_stress_is_in_balance(pressing):
    """A free ring, cut along its axis, has no net force across the cut."""
    grid = pressing.final_shape
    one, other = grid[1:, 1:] - grid[:-1, :-1], grid[1:, :-1] - grid[:-1, 1:]
    forces = pressing.hoop_stress[-1] * (one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0])
    assert abs(forces.sum()) < 0.005 * np.abs(forces).sum()


def test_sizes_converge_with_the_mesh():
    def sizes(outcome):
        return np.array([outcome.bore_min, outcome.bore_mid, outcome.bore_max, outcome.outer_mid, outcome.length])

    *coarser, finest = (pressed(columns, Tube(24, 16, 14)).outcome for columns in (4, 8, 12, 16))
    errors = [np.abs(sizes(outcome) - sizes(finest)).max() for outcome in coarser]
    assert errors[0] > errors[1] > errors[2]
    assert errors[1] < 0.06
    assert coarser[1].peak_force == pytest.approx(finest.peak_force, rel=0.02)


def test_a_slower_punch_changes_little():
    usual, slow = pressed(4).outcome, pressed(4, steps_per_element=2000).outcome
    assert [usual.bore_min, usual.bore_max] == pytest.approx([slow.bore_min, slow.bore_max], abs=0.015)
    assert usual.peak_force == pytest.approx(slow.peak_force, rel=0.015)


def test_contact_uses_the_surface_that_is_drawn():
    die = Die(20, 25, 0, land=2, corner=3, relief_angle=10)
    for place, radius in working_surface(Ring(die, 26, die.entry(26), 0, 3, 0, None, 60)):
        depth, n_r, n_s = penetration(die_surface(die), radius, place)
        assert depth == pytest.approx(0, abs=1e-12)
        assert penetration(die_surface(die), radius + 0.01 * n_r, place + 0.01 * n_s)[0] == pytest.approx(0.01)


def test_a_bushing_that_upsets_gets_no_sizes(compute, status):
    result = compute(inner_diameter_mm=20, die_diameter_mm=21, die_half_angle_deg=30, simulate=True, quality="preview")
    assert status(result, "simulation") == "fail"
    assert "upsets" in result.summary
    assert not {"pressing", "estimate", "tooling"} & set(result.to_json())
    assert not result.solids and not result.documents


def test_swelling_before_the_die_fails_a_check(compute, status):
    result = compute(die_diameter_mm=21, die_half_angle_deg=25, simulate=True, quality="preview")
    assert status(result, "upsetting") == "fail"


def test_a_die_that_shears_the_edge_stops_the_simulation():
    resolution = resolve(TUBE, 4)
    piece = mesh_tube(TUBE, replace(BRONZE, hardening=0), resolution.rows, resolution.columns)
    with pytest.raises(SimulationError, match="distorts"):
        press(piece, Die(23, 60, 0.3, corner=0.1), resolution)


@pytest.mark.parametrize(("speed", "reason"), [(2e-4, "kinetic"), (math.nan, "unstable")])
def test_a_disturbed_simulation_is_stopped(speed, reason):
    resolution = resolve(TUBE, 4)
    piece = mesh_tube(TUBE, BRONZE, resolution.rows, resolution.columns)
    piece.nodes.velocity[:, 0] = -speed
    with pytest.raises(SimulationError, match=reason):
        press(piece, Die(23.98, 15, 0.05), resolution)


def test_a_ring_that_rolls_over_gets_no_sizes():
    with pytest.raises(SimulationError, match="rolls over"):
        pressed(4, Tube(100, 84, 6), Die(88, 50, 0.3, corner=0.5))


def test_annealing_softens_the_second_pass(compute):
    hard, soft = (compute(passes=2, anneal=anneal, simulate=True, quality="preview") for anneal in (False, True))
    assert hard["passes.0.peak_force_kn"] == soft["passes.0.peak_force_kn"]
    assert hard["passes.1.peak_force_kn"] > 1.15 * soft["passes.1.peak_force_kn"]
    assert hard["pressing.plastic_strain_max"] > 1.5 * soft["pressing.plastic_strain_max"]


def test_measured_points_act_as_the_law_that_they_follow(compute, status):
    points = [{"strain": e, "stress_mpa": 110 + 450 * e**0.6} for e in np.linspace(0, 1, 60) ** 2]
    law = compute(simulate=True, quality="preview")
    table = compute(simulate=True, quality="preview", material={"flow_curve": points})
    short = compute(simulate=True, quality="preview", material={"flow_curve": points[:15]})
    assert table["pressing.peak_force_kn"] == pytest.approx(law["pressing.peak_force_kn"], rel=0.005)
    assert (status(table, "flow_curve"), status(short, "flow_curve")) == ("pass", "warn")


def test_the_preview_is_published_first_and_cancel_stops_the_rest(compute, pressing):
    events = []

    def on_progress(fraction, text):
        events.append(fraction)
        if fraction > 0.2:
            job.cancel()

    job = Job(on_progress, events.append)
    with pytest.raises(Cancelled):
        compute(job, simulate=True, tooling={"press_capacity_kn": 1000})
    (first,), fractions = ([event for event in events if isinstance(event, float) == kind] for kind in (False, True))
    assert first.summary.startswith("Preview") and first["pressing.bore_error_mm"] is None
    assert {check.status for check in first.checks if check.key in ("mesh", "press", "strain", "cracking")} == {"warn"}
    assert fractions == sorted(fractions) and fractions[-1] < 0.25


def run_fresh(code):
    start = "from core.bushing import *; import sys\n"
    start += "given = BushingInput(outer_diameter_mm=24, inner_diameter_mm=16, length_mm=8, die_diameter_mm=23,"
    start += " die_half_angle_deg=15, friction=0.05)\n"
    return subprocess.run([sys.executable, "-c", start + code], capture_output=True, text=True, check=True).stdout


def test_the_estimate_loads_no_heavy_library():
    code = "BushingModel(given).compute(); print(sorted({'numba', 'scipy', 'trimesh', 'ezdxf'} & set(sys.modules)))"
    assert run_fresh(code).strip() == "[]"


def test_a_second_launch_loads_the_kernels_from_disk(pressing):
    code = "BushingModel(given.replace(simulate=True)).compute(); from core.bushing import element, stepping\n"
    code += (
        "for k in stepping.advance, element.internal_forces: print(len(k.stats.cache_hits), len(k.stats.cache_misses))"
    )
    assert run_fresh(code).split() == ["1", "0", "1", "0"]
