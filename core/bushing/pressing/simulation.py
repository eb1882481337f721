"""Simulate pressing a bushing through one die, frame by frame, and let it spring back."""

import math

import numpy as np

from core.base.running.job import Job
from core.bushing.pressing import stepping
from core.bushing.pressing.element import Array
from core.bushing.pressing.record import FRAMES, Pressing, SimulationError
from core.bushing.pressing.resolution import Resolution
from core.bushing.pressing.workpiece import Workpiece
from core.bushing.process import Die, Outcome

FORCE_WINDOW = 3  # frames: the force is averaged over 2.5 % of the stroke before its peak is taken
CHUNK_COST = 1e6  # elements times steps between looks at Cancel
RAMP_FRAMES = 2  # the punch gathers speed over this many frames
COURANT = 0.55  # elements that a pressure wave crosses in a step, with the scaled masses
PRESSING_DAMPING = 0.05  # of the ring frequency: calms the ringing of contact, and takes little work
SETTLING_DAMPING = 1.0
SETTLING_PERIODS = 5
MOST_SWELLING = 0.10  # of the diameter; beyond it the bushing is being forged, not reduced
LEAST_BORE = 0.05  # of the original bore
MOST_VOLUME_CHANGE = 0.005
MOST_KINETIC = 0.05  # of the internal energy; beyond it the pressing is no longer slow
LEAST_ENERGY = 1e-12  # N mm; keeps the ratios finite
MOST_IMBALANCE = 0.10  # of the punch work


def die_surface(die: Die) -> stepping.Surface:
    cone, relief = math.radians(die.half_angle), math.radians(die.relief_angle)
    return stepping.Surface(
        die.diameter / 2,
        float(die.corner),
        float(die.land),
        (math.sin(cone), math.cos(cone)),
        (math.sin(relief), math.cos(relief)),
        float(die.friction),
    )


class _Run:
    """One pressing in progress."""

    def __init__(self, piece: Workpiece, die: Die, resolution: Resolution, job: Job) -> None:
        self.job = job
        self.piece, self.die, self.surface = piece, die, die_surface(die)
        outside = piece.grid[:, -1]
        self.outer, self.bore = 2 * outside[:, 0].max(), 2 * piece.grid[:, 0, 0].min()
        touching = [z + die.entry(2 * r) for r, z in piece.nodes.position[piece.nodes.skin] if 2 * r > die.diameter]
        if not touching:
            raise SimulationError(f"The bushing falls through the {die.diameter:.2f} mm die without touching it.")
        self.first_radii = outside[:, 0].copy()
        self.start = -max(touching)
        self.end = die.land + die.run_to(self.outer, die.relief_angle) / 4
        self.frame_steps = resolution.frame_steps(self.end - self.start)
        stiffness = piece.curve.bulk_modulus + 4 * piece.curve.shear_modulus / 3
        wave_speed = COURANT * resolution.element_size * math.sqrt(piece.curve.youngs_modulus / stiffness)
        self.ring_frequency = wave_speed / piece.grid[..., 0].mean()  # radians a step
        self.tally = np.zeros(4)

    def offsets(self, frame: int) -> Array:
        """Places of the punch face along the die at the steps of one frame."""
        time = frame + np.linspace(0, 1, self.frame_steps + 1)
        travel = np.where(time < RAMP_FRAMES, time**2 / (2 * RAMP_FRAMES), time - RAMP_FRAMES / 2)
        return self.start + (self.end - self.start) * travel / (FRAMES - RAMP_FRAMES / 2)

    def step(self, offsets: Array, damping: float) -> tuple[Array, Array]:
        """Advance; return the mean forces of the tally and the mean die load on each skin node."""
        piece, steps = self.piece, len(offsets) - 1
        tally, load = np.zeros(4), np.zeros(len(piece.nodes.skin))
        rate = damping * self.ring_frequency
        chunk = stepping.REFRESH_STEPS * math.ceil(CHUNK_COST / piece.count / stepping.REFRESH_STEPS)
        for first in range(0, steps, chunk):
            part = offsets[first : first + chunk + 1]
            sound = stepping.advance(
                piece.blocks, piece.count, piece.nodes, piece.metal, self.surface, part, rate, tally, load
            )
            self._inspect(sound, part[-1] - self.start)
            text = f"Pressing through {self.die.diameter:.2f} mm, {piece.count} elements"
            self.job.progress((part[-1] - self.start) / (self.end - self.start), text)
        self.tally += tally
        return tally / steps, load / steps

    @property
    def swelling(self) -> float:
        return float((self.piece.grid[:, -1, 0] / self.first_radii).max() - 1)

    def _inspect(self, sound: bool, stroke: float) -> None:
        where = f"at a stroke of {stroke:.1f} mm"
        if not np.isfinite(self.piece.grid).all():
            raise SimulationError(f"The steps went unstable {where}.")
        if self.swelling > MOST_SWELLING:
            raise SimulationError(f"The bushing upsets by {MOST_SWELLING:.0%} before the die {where}.")
        if 2 * self.piece.grid[..., 0].min() < LEAST_BORE * self.bore:
            raise SimulationError(f"The bore closes {where}.")
        if not sound:
            raise SimulationError(f"The mesh distorts {where}: the die shears or folds the metal.")

    def settle(self) -> None:
        """Let the free bushing come to rest beyond the die."""
        steps = round(SETTLING_PERIODS * 2 * math.pi / self.ring_frequency)
        self.surface = self.surface._replace(radius=2 * self.outer)  # out of reach
        self.step(np.full(steps + 1, self.end), SETTLING_DAMPING)
        self.piece.grid[..., 1] -= self.piece.grid[..., 1].min()


def press(piece: Workpiece, die: Die, resolution: Resolution, job: Job | None = None) -> Pressing:
    """Press `piece` through `die`, changing it in place. Raises `SimulationError` with the reason to stop."""
    run = _Run(piece, die, resolution, job or Job())
    volume, energy = piece.volume, piece.internal_energy
    places, shapes = [run.start], [piece.grid.copy()]
    strains, hoops = [piece.plastic_strain], [piece.hoop_stress]
    forces, loads, kinetic, swelling, most_energy = [], [], 0.0, 0.0, LEAST_ENERGY
    for frame in range(FRAMES):
        offsets = run.offsets(frame)
        before = piece.nodes.position[piece.nodes.skin] + (0, offsets[0])
        force, load = run.step(offsets, PRESSING_DAMPING)
        midway = (before + piece.nodes.position[piece.nodes.skin] + (0, offsets[-1])) / 2
        forces.append(force)
        loads.append((midway[:, 1], load / (2 * math.pi * midway[:, 0])))
        places.append(offsets[-1])
        shapes.append(piece.grid.copy())
        strains.append(piece.plastic_strain)
        hoops.append(piece.hoop_stress)
        kinetic, swelling = max(kinetic, piece.kinetic_energy), max(swelling, run.swelling)
        if frame % 4 == 0:
            most_energy = max(most_energy, piece.internal_energy)
    run.settle()
    _require_tube(piece.grid)
    shapes[-1], strains[-1], hoops[-1] = piece.grid.copy(), piece.plastic_strain, piece.hoop_stress

    punch, radial = np.array(forces)[:, stepping.AXIAL], np.array(forces)[:, stepping.RADIAL]
    work = float(punch @ np.diff(places))
    stored = piece.internal_energy - energy
    spent = stored + run.tally[stepping.FRICTION] + run.tally[stepping.DAMPING]
    force_curve = np.append(0.0, _smooth(punch))
    pressing = Pressing(
        die=die,
        outcome=_measure(piece.grid, force_curve.max(), _smooth(radial).max(), swelling),
        places=np.array(places),
        force=force_curve,
        shapes=np.array(shapes, dtype=np.float32),
        plastic_strain=np.array(strains, dtype=np.float32),
        hoop_stress=np.array(hoops, dtype=np.float32),
        die_pressure=_pressure_envelope(loads, die, run.outer, (run.outer - run.bore) / 8),
        volume_change=piece.volume / volume - 1,
        kinetic_ratio=kinetic / max(piece.internal_energy, most_energy),
        punch_work=work,
        friction_work=float(run.tally[stepping.FRICTION]),
        energy_error=float((spent - work) / max(work, most_energy - energy, LEAST_ENERGY)),
        steps=FRAMES * run.frame_steps,
    )
    _require_sound(pressing)
    return pressing


def _require_tube(grid: Array) -> None:
    """A very short ring can roll over in the cone, and then has no bore or length to measure."""
    across = grid[len(grid) // 2, -1] - grid[len(grid) // 2, 0]
    if across[0] < abs(across[1]) or (np.diff(grid[:, 0, 1]) <= 0).any():
        raise SimulationError("The wall rolls over in the die.")


def _require_sound(pressing: Pressing) -> None:
    if abs(pressing.volume_change) > MOST_VOLUME_CHANGE:
        raise SimulationError(f"The volume changed by {pressing.volume_change:.1%}.")
    if pressing.kinetic_ratio > MOST_KINETIC:
        raise SimulationError(
            f"The kinetic energy reached {pressing.kinetic_ratio:.0%} of the internal energy: the bushing rings or "
            "snaps through, as one that is very short or barely yields will do."
        )
    if abs(pressing.energy_error) > MOST_IMBALANCE:
        raise SimulationError(f"The energy balance is out by {pressing.energy_error:.0%} of the punch work.")


def _smooth(values: Array) -> Array:
    return np.convolve(values, np.full(FORCE_WINDOW, 1 / FORCE_WINDOW), mode="same")


def _measure(grid: Array, peak_force: float, radial_force: float, swelling: float) -> Outcome:
    bore, outer = 2 * grid[:, 0, 0], 2 * grid[:, -1, 0]
    middle = (grid[0, :, 1].mean() + grid[-1, :, 1].mean()) / 2
    return Outcome(
        peak_force=float(peak_force),
        radial_force=float(radial_force),
        swelling=swelling,
        bore_min=float(bore.min()),
        bore_mid=float(np.interp(middle, grid[:, 0, 1], bore)),
        bore_max=float(bore.max()),
        outer_min=float(outer.min()),
        outer_mid=float(np.interp(middle, grid[:, -1, 1], outer)),
        length=float((grid[-1, :, 1] - grid[0, :, 1]).mean()),
    )


def _pressure_envelope(loads: list[tuple[Array, Array]], die: Die, outer: float, band: float) -> Array:
    """Rows of (place along the die, highest pressure there during the stroke).

    Each nodal load is spread over a triangle of half-width `band`, the same on every mesh, because the
    pressure under a single node grows without limit as the mesh is refined.
    """
    places = np.linspace(-die.entry(outer) - 2 * band, die.land + 2 * band, 120)
    highest = np.zeros_like(places)
    for where, line_load in loads:
        touching = line_load > 0
        weights = np.maximum(1 - np.abs(places[:, None] - where[touching]) / band, 0) / band
        highest = np.maximum(highest, weights @ line_load[touching])
    return np.column_stack([places, highest])
