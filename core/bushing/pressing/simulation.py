"""Simulate one pass of a bushing through a die, or of a plug through the bushing, and let it spring back."""

import math

import numpy as np

from core.base.running.job import Job
from core.bushing.pressing import stepping
from core.bushing.pressing.element import Array
from core.bushing.pressing.readings import measure, pressure_envelope, read_fields, require_tube, smooth
from core.bushing.pressing.record import FRAMES, Pressing, RingingError, SimulationError
from core.bushing.pressing.resolution import Resolution
from core.bushing.pressing.workpiece import Workpiece
from core.bushing.process import Die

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
ENERGY_FRAMES = 8  # between looks at the internal energy


def die_surface(die: Die, side: float = 1.0) -> stepping.Surface:
    cone, relief = math.radians(die.half_angle), math.radians(die.relief_angle)
    return stepping.Surface(
        side * die.diameter / 2,
        float(die.corner),
        float(die.land),
        (math.sin(cone), math.cos(cone)),
        (math.sin(relief), math.cos(relief)),
        float(die.friction),
        side,
    )


class _Run:
    """One pressing in progress."""

    def __init__(self, piece: Workpiece, die: Die, tools: stepping.Tools, resolution: Resolution, job: Job) -> None:
        self.piece, self.die, self.tools, self.job = piece, die, tools, job
        self.outer, self.bore = 2 * piece.grid[:, -1, 0].max(), 2 * piece.grid[:, 0, 0].min()
        radii, z = piece.nodes.position[piece.nodes.skin].T
        met = die.diameter + tools.die.side * (2 * radii - die.diameter)  # for a plug, mirrored in its land
        touching = [place + die.entry(size) for place, size in zip(z, met, strict=True) if size > die.diameter]
        if not touching:
            raise SimulationError(f"The bushing passes the {die.diameter:.2f} mm tool without touching it.")
        self.first_radii, self.widest_met = piece.grid[:, -1, 0].copy(), float(met.max())
        self.start = -max(touching)
        self.end = die.land + die.run_to(self.widest_met, die.relief_angle) / 4
        self.frame_steps = resolution.frame_steps(self.end - self.start)
        stiffness = piece.curve.bulk_modulus + 4 * piece.curve.shear_modulus / 3
        wave_speed = COURANT * resolution.element_size * math.sqrt(piece.curve.youngs_modulus / stiffness)
        self.ring_frequency = wave_speed / piece.grid[..., 0].mean()  # radians a step
        self.tally, self.swelling = np.zeros(stepping.TALLIES), 0.0
        self.within_frame = np.linspace(0, 1, self.frame_steps + 1)

    def offsets(self, frame: int) -> Array:
        """Places of the punch face along the die at the steps of one frame."""
        time = frame + self.within_frame
        travel = time**2 / (2 * RAMP_FRAMES) if frame < RAMP_FRAMES else time - RAMP_FRAMES / 2
        return np.asarray(self.start + (self.end - self.start) / (FRAMES - RAMP_FRAMES / 2) * travel)

    def step(self, offsets: Array, damping: float) -> tuple[Array, Array]:
        """Advance; return the mean forces of the tally and the mean die load on each skin node."""
        piece, steps = self.piece, len(offsets) - 1
        tally, load = np.zeros(stepping.TALLIES), np.zeros(len(piece.nodes.skin))
        rate = damping * self.ring_frequency
        chunk = stepping.REFRESH_STEPS * math.ceil(CHUNK_COST / piece.count / stepping.REFRESH_STEPS)
        for first in range(0, steps, chunk):
            part = offsets[first : first + chunk + 1]
            sound = stepping.advance(
                piece.blocks, piece.count, piece.nodes, piece.metal, self.tools, part, rate, tally, load
            )
            self._inspect(sound, part[-1] - self.start)
            text = f"Pressing at {self.die.diameter:.2f} mm, {piece.count} elements"
            self.job.progress((part[-1] - self.start) / (self.end - self.start), text)
        self.tally += tally
        return tally / steps, load / steps

    def _inspect(self, sound: bool, stroke: float) -> None:
        where, grid = f"at a stroke of {stroke:.1f} mm", self.piece.grid
        if not math.isfinite(grid.sum()):
            raise SimulationError(f"The steps went unstable {where}.")
        if self.tools.die.side > 0:  # a plug is meant to widen the outside
            self.swelling = max(self.swelling, float((grid[:, -1, 0] / self.first_radii).max() - 1))
        if self.swelling > MOST_SWELLING:
            raise SimulationError(f"The bushing upsets by {MOST_SWELLING:.0%} before the die {where}.")
        if 2 * grid[:, 0, 0].min() < LEAST_BORE * self.bore:
            raise SimulationError(f"The bore closes {where}.")
        if not sound:
            raise SimulationError(f"The mesh distorts {where}: the die shears or folds the metal.")

    def settle(self) -> float:
        """Let the bushing come to rest beyond the die, then off the pilot. Returns its grip on the pilot, in N."""
        still, grip = np.full(round(SETTLING_PERIODS * 2 * math.pi / self.ring_frequency) + 1, self.end), 0.0
        self.tools = self.tools._replace(die=self.tools.die._replace(radius=2 * self.outer))  # out of reach
        if self.tools.pilot:
            self.step(still, SETTLING_DAMPING)
            grip = float(self.step(still[: len(still) // SETTLING_PERIODS], SETTLING_DAMPING)[0][stepping.GRIP])
            self.tools = self.tools._replace(pilot=0.0)
        self.step(still, SETTLING_DAMPING)
        self.piece.grid[..., 1] -= self.piece.grid[..., 1].min()
        return grip


def press(
    piece: Workpiece,
    die: Die,
    resolution: Resolution,
    job: Job | None = None,
    *,
    punch: float = math.inf,
    pilot: float = 0.0,
    plug: bool = False,
) -> Pressing:
    """Press `piece` through `die`, changing it in place. Raises `SimulationError` with the reason to stop.

    `punch` is the diameter of the punch's face, and `pilot` that of a mandrel which it carries in the bore.
    With `plug`, the profile of `die` is that of a mandrel, which goes through the bushing as it stands on a plate.
    """
    tools = stepping.Tools(die_surface(die, -1.0 if plug else 1.0), punch / 2, pilot / 2)
    run = _Run(piece, die, tools, resolution, job or Job())
    volume, energy = piece.volume, piece.internal_energy
    shapes = np.empty((FRAMES + 1, *piece.grid.shape), np.float32)
    fields = np.empty((FRAMES + 1, 3, piece.rows, piece.columns), np.float32)
    places, tallies, loads, kinetic, most_energy = [run.start], [], [], 0.0, LEAST_ENERGY
    for frame in range(FRAMES):
        shapes[frame] = piece.grid
        read_fields(piece.blocks, fields[frame].reshape(3, -1))
        offsets = run.offsets(frame)
        tally, load = run.step(offsets, PRESSING_DAMPING)
        tallies.append(tally)
        loads.append(load)
        places.append(offsets[-1])
        kinetic = max(kinetic, piece.kinetic_energy)
        if frame % ENERGY_FRAMES == 0:
            most_energy = max(most_energy, piece.internal_energy)
    shapes[-1] = piece.grid
    skins = shapes.reshape(FRAMES + 1, -1, 2)[:, piece.nodes.skin] + np.outer(places, (0, 1))[:, None]
    swelling, grip = run.swelling, run.settle()
    require_tube(piece.grid)
    shapes[-1] = piece.grid
    read_fields(piece.blocks, fields[-1].reshape(3, -1))

    axial, radial = np.array(tallies)[:, [stepping.AXIAL, stepping.RADIAL]].T
    work, force = float(axial @ np.diff(places)), np.append(0.0, smooth(axial))
    spent = piece.internal_energy - energy + run.tally[stepping.FRICTION] + run.tally[stepping.DAMPING]
    span, band = (-die.entry(run.widest_met), die.land), (run.outer - run.bore) / 8
    pressing = Pressing(
        die=die,
        outcome=measure(piece, force.max(), smooth(radial).max(), swelling),
        places=np.array(places),
        force=force,
        shapes=shapes,
        plastic_strain=fields[:, 0],
        hoop_stress=fields[:, 1],
        die_pressure=pressure_envelope(skins, np.array(loads), span, band),
        volume_change=piece.volume / volume - 1,
        kinetic_ratio=kinetic / max(piece.internal_energy, most_energy),
        punch_work=work,
        friction_work=float(run.tally[stepping.FRICTION]),
        energy_error=float((spent - work) / max(work, most_energy - energy, LEAST_ENERGY)),
        steps=FRAMES * run.frame_steps,
        damage=piece.averaging @ fields[:, 2],
        on_bore=piece.on_bore,
        on_outside=piece.on_outside,
        stripping_force=die.friction * grip,
    )
    _require_sound(pressing)
    return pressing


def _require_sound(pressing: Pressing) -> None:
    if abs(pressing.volume_change) > MOST_VOLUME_CHANGE:
        raise SimulationError(f"The volume changed by {pressing.volume_change:.1%}.")
    if pressing.kinetic_ratio > MOST_KINETIC:
        raise RingingError(
            f"The kinetic energy reached {pressing.kinetic_ratio:.0%} of the internal energy: the bushing rings or "
            "snaps through."
        )
    if abs(pressing.energy_error) > MOST_IMBALANCE:
        raise RingingError(f"The energy balance is out by {pressing.energy_error:.0%} of the punch work.")
