"""The die ring, punch, mandrel and press for one pass. Lengths in mm, forces in N, stresses in MPa."""

import math
from dataclasses import dataclass, replace

from core.bushing.inputs.tables import Tooling
from core.bushing.process import Die, Mandrel, Tube
from core.bushing.stage import Stage

STEEL_MODULUS, STEEL_POISSON = 210_000.0, 0.3
MOUTH_CLEARANCE = 1.0  # on the diameter, over the swollen bushing
LEAST_RELIEF = 2.0
BAND_SHARE = 0.25  # of the die diameter: the length of ring taken to carry the whole spreading force
RING_RATIOS = (2.0, 4.0)  # outside over bore: a thinner ring stretches too much, a thicker one gains almost nothing
PUNCH_OVERRUN = 5.0  # past the die's lower face
LEAST_BUCKLING_MARGIN = 3.0
LEAST_FACE_SHARE = 0.5  # of the bushing's end face, under the punch
NOSE_CLEARANCE = 0.02  # of a mandrel's diameter, between its nose and the narrowest bore
FLANGE_SHARE = 0.25  # of the punch's diameter: the thickness of a pilot's flange
PRESS_SERIES = (1.0, 1.6, 2.5, 4.0, 6.3, 10.0)  # preferred numbers R5


@dataclass(frozen=True)
class Ring:
    """The die as a part. Along the axis it runs from -cone_length to land + relief_length."""

    die: Die
    mouth: float
    cone_length: float
    lead_in: float  # the part of the cone before the bushing touches it
    relief_length: float
    pressure: float
    needed_outer: float | None  # for strength alone; None if no plain ring is strong enough
    outer: float

    @property
    def height(self) -> float:
        return self.cone_length + self.die.land + self.relief_length

    @property
    def stress(self) -> float:
        return self.pressure * lame_stress(self.outer / self.mouth)

    @property
    def stretch(self) -> float:
        """Elastic growth of the die's diameter under `pressure` along its whole height (Lamé): an upper estimate."""
        square = (self.outer / self.die.diameter) ** 2
        return self.pressure * self.die.diameter / STEEL_MODULUS * ((square + 1) / (square - 1) + STEEL_POISSON)


@dataclass(frozen=True)
class Punch:
    """A flat-faced round bar, held at its head."""

    diameter: float
    length: float
    stress: float
    buckling_margin: float
    face_share: float  # of the bushing's end face that it covers


@dataclass(frozen=True)
class MandrelTool:
    """A plug on a shank, or a pilot on a flange that the punch pushes."""

    mandrel: Mandrel
    profile: Die  # its land is the whole cylinder of a pilot
    nose: float  # diameter
    cone_length: float
    tail_diameter: float  # of the shank or the flange
    tail_length: float
    force: float  # to push a plug through, or to strip the bushing off a pilot
    buckling_margin: float  # of a plug's shank


@dataclass(frozen=True)
class ToolSet:
    ring: Ring
    punch: Punch
    press_needed: float
    mandrel: MandrelTool | None = None


def lame_stress(ratio: float) -> float:
    """Von Mises stress at the bore of an open thick ring for unit pressure: sqrt(3 k⁴ + 1) / (k² - 1) (Lamé)."""
    return math.sqrt(3 * ratio**4 + 1) / (ratio**2 - 1)


def lame_ratio(stress: float) -> float | None:
    """The inverse of `lame_stress`; None at or under √3, which even an endless ring has."""
    square = stress**2
    return math.sqrt((square + math.sqrt(4 * square - 3)) / (square - 3)) if square > 3 else None


def critical_stress(diameter: float, length: float, strength: float) -> float:
    """Of a round bar fixed at one end and free at the other: Euler's, or Johnson's parabola if it is stocky."""
    euler = math.pi**2 * STEEL_MODULUS / (2 * length / (diameter / 4)) ** 2
    return euler if euler < strength / 2 else strength * (1 - strength / (4 * euler))


def standard_press(force: float) -> float:
    """The next capacity in the series of preferred numbers."""
    decade = 10.0 ** math.floor(math.log10(force))
    return next((size * decade for size in PRESS_SERIES if size * decade >= force), 10 * decade)


def _round_up(value: float, step: float) -> float:
    return round(math.ceil(value / step - 1e-9) * step, 6)


def _pressure(stage: Stage) -> float:
    return stage.outcome.radial_force / (math.pi * BAND_SHARE * stage.die.diameter**2)


def _ring(stage: Stage, allowable: float, force_error: float) -> Ring:
    die, cone, relief = stage.die, math.radians(stage.die.half_angle), math.radians(stage.die.relief_angle)
    past_corner = die.diameter + 2 * die.corner * (1 - math.cos(cone))
    swollen = stage.before.outer * (1 + min(stage.outcome.swelling, 0.1))
    mouth = _round_up(max(swollen, past_corner) + MOUTH_CLEARANCE, 0.5)
    cone_length, band = die.entry(mouth), BAND_SHARE * die.diameter
    least_relief = max(LEAST_RELIEF, die.corner * math.sin(relief) + 0.5, band - cone_length - die.land)
    relief_length = _round_up(cone_length + die.land + least_relief, 0.5) - cone_length - die.land
    pressure = _pressure(stage)
    ratio = lame_ratio(allowable / (pressure * (1 + force_error)))
    exit_diameter = die.diameter + 2 * relief_length * math.tan(relief)
    outer = max(mouth * min(max(ratio or math.inf, RING_RATIOS[0]), RING_RATIOS[1]), RING_RATIOS[0] * exit_diameter)
    lead_in = cone_length - die.entry(stage.before.outer)
    needed = ratio * mouth if ratio else None
    return Ring(die, mouth, cone_length, lead_in, relief_length, pressure, needed, _round_up(outer, 1.0))


def punch_diameter(die: Die, tooling: Tooling) -> float:
    return max(die.diameter - tooling.punch_clearance_mm, die.diameter / 2)


def face_share(diameter: float, tube: Tube) -> float:
    """Of the bushing's end face, under a punch of this diameter."""
    return min(max(diameter**2 - tube.bore**2, 0.0) / (tube.outer**2 - tube.bore**2), 1.0)


def _mandrel(stage: Stage, punch: Punch, tooling: Tooling) -> MandrelTool | None:
    if stage.mandrel is None or stage.pressing is None:
        return None
    mandrel, length = stage.mandrel, _round_up(stage.outcome.length + PUNCH_OVERRUN, 1.0)
    profile = replace(mandrel.profile(stage.die), land=length) if mandrel.in_die else stage.last.die
    past_corner = mandrel.diameter - 2 * profile.corner * (1 - math.cos(math.radians(mandrel.half_angle)))
    narrowest = past_corner if mandrel.in_die else min(past_corner, stage.outcome.bore_min)
    nose = -_round_up(-narrowest * (1 - NOSE_CLEARANCE), 0.05)
    cone = profile.entry(2 * mandrel.diameter - nose)
    if mandrel.in_die:
        flange = _round_up(FLANGE_SHARE * punch.diameter, 1.0)
        return MandrelTool(
            mandrel, profile, nose, cone, punch.diameter, flange, stage.pressing.stripping_force, math.inf
        )
    force = stage.last.outcome.peak_force
    critical = critical_stress(nose, length + 2 * cone + profile.land, tooling.allowable_stress_mpa)
    return MandrelTool(mandrel, profile, nose, cone, nose, length, force, critical * math.pi * nose**2 / 4 / force)


def _punch(stage: Stage, ring: Ring, tooling: Tooling) -> Punch:
    tube = stage.before
    diameter = punch_diameter(stage.die, tooling)
    length = _round_up(tube.length + ring.height + PUNCH_OVERRUN, 1.0)
    stress = stage.outcome.peak_force / (math.pi * diameter**2 / 4)
    margin = critical_stress(diameter, length, tooling.allowable_stress_mpa) / stress
    return Punch(diameter, length, stress, margin, face_share(diameter, stage.face or tube))


def design_tools(stage: Stage, tooling: Tooling, force_error: float = 0.0) -> ToolSet:
    """The ring is made strong enough for a spreading force that is greater by the share `force_error`."""
    return loaded(_ring(stage, tooling.allowable_stress_mpa, force_error), stage, tooling)


def loaded(ring: Ring, stage: Stage, tooling: Tooling) -> ToolSet:
    """This ring and its punch under the forces of a pass."""
    ring = replace(ring, pressure=_pressure(stage))
    punch, force = _punch(stage, ring, tooling), max(stage.outcome.peak_force, stage.last.outcome.peak_force)
    return ToolSet(ring, punch, tooling.press_margin * force, _mandrel(stage, punch, tooling))
