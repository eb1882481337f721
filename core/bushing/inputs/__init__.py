"""The input of the bushing die."""

import math
from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError
from core.bushing.inputs.operations import Calibration, Housing, SizingMandrel
from core.bushing.inputs.part import Backing, Part
from core.bushing.inputs.tables import Material, Repair, ToolDrawing, Tooling, Trial
from core.bushing.materials import LUBRICANTS
from core.bushing.process import Die, FlowCurve, Tube
from core.bushing.shape import Shape

MOST_PASSES = 4
LEAST_WALL = 0.2  # mm
LEAST_STEP = 0.01  # mm between the bushing and the die, and the grid on which a die is sized
LEAST_DIE_SHARE = 0.5  # of the outside diameter: nearly four times the article's limit of strain
ROUNDING = 1e-9  # mm; lets a limit be typed in as the message prints it
SIMULATED = ("simulate", (True,))


def smallest_die(tube: Tube) -> float:
    return max(tube.closing_die, LEAST_DIE_SHARE * tube.outer)


class BushingInput(Inputs):
    """A worn bushing, and either a die or the sizes that a die must be found for."""

    outer_diameter_mm: float = declare(
        "Outside diameter", symbol="D", unit="mm", ge=3, le=500, group="Worn bushing", help="Before pressing."
    )
    inner_diameter_mm: float = declare(
        "Bore", symbol="d", unit="mm", ge=1, le=500, help="Before pressing, where it is most worn."
    )
    length_mm: float = declare("Length", symbol="L", unit="mm", ge=1, le=1000, help="Before pressing.")

    die_diameter_mm: float | None = declare(
        "Die diameter", symbol="D_d", unit="mm", ge=1, le=500, default=None, blank="size for repair", group="Die",
        help="Diameter of the land, of the last die if there are several. Required unless a repair is given.",
    )  # fmt: skip
    die_half_angle_deg: float | None = declare(
        "Cone half-angle", symbol="α", unit="°", ge=2, le=60, default=None, blank="choose",
        help="Between the cone and the axis. It may be left out when the die is being sized.",
    )  # fmt: skip
    land_length_mm: float = declare(
        "Land length", symbol="l", unit="mm", ge=0.2, le=100, default=3.0, help="The cylindrical part of the die."
    )
    corner_radius_mm: float = declare(
        "Corner radius", symbol="r", unit="mm", ge=0.1, le=50, default=2.0, help="At both ends of the land."
    )
    relief_angle_deg: float = declare(
        "Relief half-angle", symbol="β", unit="°", ge=2, le=45, default=15.0, help="The cone after the land."
    )
    passes: int | None = declare(
        "Passes", ge=1, le=MOST_PASSES, default=None, blank="1, or as needed",
        help="Dies in turn, each reducing the diameter in the same ratio. Empty: one, or the fewest for a repair.",
    )  # fmt: skip
    anneal: bool = declare(
        "Anneal between passes", default=False, help="Otherwise hardening and stress carry over to the next pass."
    )

    lubricant: Literal["castor_oil", "machine_oil", "dry"] | None = declare(
        "Lubricant", default=None, blank="not named", group="Friction",
        choices={key: lubricant.name for key, lubricant in LUBRICANTS.items()},
        help="Gives the friction, unless a coefficient or a trial pressing does. One of the three is required.",
    )  # fmt: skip
    friction: float | None = declare(
        "Friction", symbol="μ", ge=0, le=0.3, default=None, blank="from lubricant",
        help="Coulomb's coefficient between bushing and die. A trial pressing overrides it.",
    )  # fmt: skip

    simulate: bool = declare(
        "Simulate pressing", default=False, group="Simulation",
        help="Use finite elements for the pressing, the sizing and the trial. Otherwise all rest on the estimate.",
    )  # fmt: skip
    quality: Literal["preview", "converged"] = declare(
        "Quality", default="converged", choices={"preview": "Preview", "converged": "Converged"},
        when=SIMULATED,
        help="Preview has 2 to 4 elements through the wall. Converged has 8 to 20, and is checked on a coarser mesh.",
    )  # fmt: skip
    wall_elements: int | None = declare(
        "Elements through wall", ge=4, le=40, default=None, blank="by quality", when=SIMULATED,
        help="Overrides the quality. The time grows with the cube of this number.",
    )  # fmt: skip

    repair: Repair | None = declare(
        "Repair", default=None, start={"finished_bore_mm": 15.5, "finished_outer_mm": 24},
        help="The finished sizes. With the die diameter empty, the die is sized for them; otherwise it is checked.",
    )  # fmt: skip
    part: Part = declare("Real part", default=Part(), when=SIMULATED, help="Measured bore, chamfers and ring grooves.")
    backing: Backing | None = declare(
        "Steel back", default=None, start={"thickness_mm": 1.5}, when=SIMULATED,
        help="For a lined bushing. The material below is then its lining.",
    )  # fmt: skip
    material: Material = declare("Material", default=Material(), help="The bronze and its flow curve.")
    trial: Trial | None = declare(
        "Trial pressing", default=None, start={"peak_force_kn": 20},
        help="Finds the friction from the force measured on such a bushing, in one pass.",
    )  # fmt: skip
    calibration: Calibration | None = declare(
        "Learn from trials", default=None, when=SIMULATED,
        start={"trials": [{"die_diameter_mm": 23.4, "die_half_angle_deg": 10, "peak_force_kn": 12}]},
        help="Fits strength and friction together to measured pressings, and sizes the die with their uncertainty.",
    )  # fmt: skip
    mandrel: SizingMandrel | None = declare(
        "Sizing mandrel", default=None, when=SIMULATED, help="Evens out the bore, to save stock and build-up."
    )
    housing: Housing | None = declare(
        "Housing", default=None, start={"interference_mm": 0.02}, help="Gives the bore after the bushing is fitted."
    )
    tooling: Tooling = declare("Tooling", default=Tooling(), help="The die ring, the punch and the press.")
    drawing: ToolDrawing = declare("Drawings", default=ToolDrawing(), help="Fits, tolerances and material.")

    def check(self) -> None:
        widest = self.outer_diameter_mm - 2 * LEAST_WALL
        if self.inner_diameter_mm > widest + ROUNDING:
            raise InputError(
                "inner_diameter_mm",
                f"must be at most {widest:g} mm, to leave a wall inside the outside diameter of "
                f"{self.outer_diameter_mm:g} mm",
            )
        if self.die_diameter_mm is not None:
            self._check_die("die_diameter_mm", self.die_diameter_mm)
            if self.die_half_angle_deg is None:
                raise InputError("die_half_angle_deg", "is required with a die diameter: from 2 to 60°")
        elif self.repair is None:
            raise InputError("die_diameter_mm", "is required, unless a repair is given to size the die for")
        if self.friction is None and self.lubricant is None and self.trial is None:
            raise InputError("friction", "is required, from 0 to 0.3, unless a lubricant or a trial pressing is given")
        if self.trial is not None:
            self._check_trial(self.trial)
        if (
            self.housing
            and self.repair
            and (self.housing.outer_diameter_mm or math.inf) <= self.repair.finished_outer_mm
        ):
            message = f"must be above the finished outside, {self.repair.finished_outer_mm:g} mm"
            raise InputError("housing.outer_diameter_mm", message)
        if self.simulate:
            self._check_simulated()

    def _check_simulated(self) -> None:
        self.part.check_on(self.tube)
        if self.backing:
            self.backing.check_on(self.tube)
        if self.mandrel and self.mandrel.diameter_mm and self.mandrel.diameter_mm >= self.shape.bore_range[0]:
            raise InputError("mandrel.diameter_mm", f"must be below the worn bore, {self.shape.bore_range[0]:g} mm")
        if self.calibration:
            if self.trial:
                raise InputError("trial", "must be left out beside the trials to learn from: enter it as one of them")
            for index, trial in enumerate(self.calibration.trials):
                self._check_die(f"calibration.trials.{index}.die_diameter_mm", trial.die_diameter_mm)

    def _check_die(self, key: str, diameter: float) -> None:
        tube = self.tube
        if diameter > tube.outer - LEAST_STEP + ROUNDING:
            raise InputError(
                key, f"must be smaller than the bushing's {tube.outer:g} mm: at most {tube.outer - LEAST_STEP:g} mm"
            )
        if diameter <= (least := smallest_die(tube)):
            why = "would close the bore" if diameter <= tube.closing_die else "is far beyond what a wall can take"
            raise InputError(key, f"must be above {least:.2f} mm; a die of {diameter:g} mm {why}")

    def _check_trial(self, trial: Trial) -> None:
        if trial.die_diameter_mm is not None:
            self._check_die("trial.die_diameter_mm", trial.die_diameter_mm)
        elif self.die_diameter_mm is None or self.passes not in (None, 1):
            raise InputError("trial.die_diameter_mm", "is required when the die is being sized, or has several passes")
        if trial.die_half_angle_deg is None and self.die_half_angle_deg is None:
            raise InputError("trial.die_half_angle_deg", "is required when the angle is being chosen: from 2 to 60°")

    @property
    def tube(self) -> Tube:
        return Tube(self.outer_diameter_mm, self.inner_diameter_mm, self.length_mm)

    @property
    def shape(self) -> Shape:
        """The part as the method sees it: the estimate knows only a plain tube."""
        backing = self.backing.thickness_mm if self.backing else 0.0
        return self.part.shape(self.tube, backing) if self.simulate else Shape(self.tube)

    @property
    def curves(self) -> list[FlowCurve]:
        """The bronze's, and that of a simulated steel back."""
        return [self.material.curve, *([self.backing.curve] if self.backing and self.simulate else [])]

    @property
    def is_plain(self) -> bool:
        """Whether the estimate describes this pressing: a plain tube of the bronze entered, without a mandrel."""
        return self.shape == Shape(self.tube) and not (self.simulate and (self.mandrel or self.calibration))

    def die(self, diameter: float, half_angle: float, friction: float) -> Die:
        """A die with this input's land, corner and relief."""
        return Die(diameter, half_angle, friction, self.land_length_mm, self.corner_radius_mm, self.relief_angle_deg)
