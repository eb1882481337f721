"""What the user gives: a real machine or the dimensionless set, and the analyses wanted."""

from collections.abc import Iterator
from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused
from core.base.running.errors import InputError
from core.crusher.inputs.further_data import (
    BEARINGS_START,
    CHARGE_START,
    PLANE_START,
    ROCK_START,
    Bearings,
    Charge,
    Plane,
    Rock,
)
from core.crusher.inputs.machine_data import (
    ARTICLE_START,
    DIMENSIONLESS_KEYS,
    FASTEST,
    PHYSICAL_KEYS,
    PHYSICAL_START,
    SLOWEST,
    Dimensionless,
    Keys,
    Physical,
    Range,
)

__all__ = [
    "ARTICLE_START",
    "FASTEST",
    "PHYSICAL_START",
    "SLOWEST",
    "CrusherInput",
    "Dimensionless",
    "Physical",
    "Range",
]

MISMATCHES = ("speed_mismatch_percent", "torque_mismatch_percent", "unbalance_mismatch_percent")
REAL_TABLES = ("plane", "rock", "charge", "bearings")  # they need the physical data
_TYPED_ROCK = ("rock_stiffness_kn_mm", "rock_damping_n_s_mm")
_EFFECTS = ("gravity", "bearing_friction", "bearing_bore_mm", "motor_pull_up_ratio", "rock_seat_n_mm", "rock_offset_mm")
_SIMULATE = 'Switch "Simulate" on', {"simulate": True}


class CrusherInput(Inputs):
    """One of `physical` and `dimensionless` describes the machine; the rest is common to both."""

    simulate: bool = declare(
        "Simulate", default=False, group="Full equations", help="Integrate the full equations at the set speed and gap."
    )
    start_and_stop: bool = declare(
        "Start and stop", default=False, help="Run up from rest and coast down again, through the resonances."
    )
    periodic_orbits: bool = declare(
        "Periodic orbits", default=False, help="Follow the antiphase orbits over the speed range, at the set gap."
    )
    stability_map: bool = declare(
        "Map and speed windows", default=False, help="Map the regimes over speed and gap, and recommend a speed."
    )
    physical: Physical | None = declare(
        "Physical data", default=None, start=PHYSICAL_START, group="Machine", help="The machine in workshop units."
    )
    dimensionless: Dimensionless | None = declare(
        "Dimensionless data", default=None, start=ARTICLE_START, help="Modal coefficients, instead of physical data."
    )
    plane: Plane | None = declare(
        "Frame in its plane", default=None, start=PLANE_START, group="Real machine",
        help="The frame also moves across the stroke, and rocks.",
    )  # fmt: skip
    rock: Rock | None = declare(
        "Rock from its lumps", default=None, start=ROCK_START,
        help="Derives the rock's stiffness, damping and useful force, in place of the typed ones.",
    )  # fmt: skip
    charge: Charge | None = declare(
        "Changing charge", default=None, start=CHARGE_START, help="The rock differs from one blow to the next."
    )
    bearings: Bearings | None = declare(
        "Bearing life", default=None, start=BEARINGS_START, help="Load and rating life of the rotors' bearings."
    )
    speed_mismatch_percent: float = declare(
        "Motor speed", unit="%", ge=-20, le=20, default=0.0, group="Second rotor, above the first",
        help="How much faster the second motor runs without load.",
    )  # fmt: skip
    torque_mismatch_percent: float = declare(
        "Motor torque", unit="%", ge=-90, le=100, default=0.0, help="How much stronger the second motor is."
    )
    unbalance_mismatch_percent: float = declare(
        "Unbalance", unit="%", ge=-90, le=100, default=0.0, help="How much larger the second unbalance is."
    )
    required_mismatch_percent: float = declare(
        "Mismatch required", unit="%", ge=0, le=20, default=0.1,
        help="A step in one motor's speed, either way and on top of these, that the lock must tolerate.",
    )  # fmt: skip
    start: Literal["at_speed", "run_up"] = declare(
        "Start",
        default="at_speed",
        group="Settings",
        choices={"at_speed": "At speed", "run_up": "Run-up from rest"},
        help="The simulation starts with the masses at rest, and the rotors at the set speed or at rest too.",
    )
    start_phase_deg: float = declare(
        "Start phase", unit="°", ge=-360, le=360, default=170.0, help="Lead of the second rotor; 180° is antiphase."
    )
    contact: Literal["spring_damper", "push_only"] = declare(
        "Contact",
        default="spring_damper",
        choices={"spring_damper": "Spring and damper", "push_only": "Push only"},
        help="A plain damper in the rock can pull on the jaws as they part. Push only forbids that.",
    )
    phase_tolerance_deg: float = declare(
        "Phase tolerance", unit="°", ge=3, le=45, default=10.0,
        help="A lock this close to 180° counts as antiphase, and this close to 0 as in phase.",
    )  # fmt: skip
    map_cells: tuple[int, int] = declare(
        "Map cells", ge=2, le=400, default=(80, 40), parts=("speeds", "gaps"), help="Size of the stability map."
    )

    def check(self) -> None:
        if self.physical is None and self.dimensionless is None:
            raise InputError("physical", "is required, unless the dimensionless data are given instead")
        if self.physical is not None and self.dimensionless is not None:
            raise InputError("dimensionless", "cannot be given together with the physical data: keep one of the two")
        if self.physical and not self.rock:
            for key in _TYPED_ROCK:
                if getattr(self.physical, key) is None:
                    raise InputError(f"physical.{key}", 'is required, unless "Rock from its lumps" is given')
        if self.physical and self.bearings and self.bearings.rotor_mass_kg >= self.physical.jaw_mass_kg:
            limit = f"{self.physical.jaw_mass_kg:g} kg"
            raise InputError("bearings.rotor_mass_kg", f"must be below the mass of the jaw that it is part of, {limit}")
        if self.physical and self.bearings:
            least = self.physical.unbalance_kg_m**2 / self.physical.rotor_inertia_kg_m2
            if self.bearings.rotor_mass_kg < least:
                raise InputError(
                    "bearings.rotor_mass_kg", f"must be at least {least:.4g} kg for this unbalance and inertia"
                )

    @property
    def runs_in_time(self) -> bool:
        """Whether an analysis is on that takes in the effects of a real machine."""
        return self.simulate or self.stability_map or self.start_and_stop

    def in_force(self) -> "CrusherInput":
        """The input less what the chosen analyses leave out. One harmonic knows only like rotors on the line."""
        if self.runs_in_time:
            return self
        dropped: dict[str, object] = dict.fromkeys(("plane", "charge", *self._beyond_one_harmonic()))
        if self.physical:
            dropped["physical"] = self.physical.replace(**dict.fromkeys(_EFFECTS))
        return self.replace(**dropped)

    def _beyond_one_harmonic(self) -> tuple[str, ...]:
        """What has no effect for want of any analysis. The kind of contact also sets a derived rock's damping."""
        if self.runs_in_time or self.periodic_orbits:
            return ()
        return MISMATCHES if self.rock and self.physical else (*MISMATCHES, "contact")

    def machine_keys(self) -> Keys:
        """The dotted keys, in the form of input that is given."""
        table, names = ("physical", PHYSICAL_KEYS) if self.physical else ("dimensionless", DIMENSIONLESS_KEYS)
        return Keys(*(f"{table}.{name}" for name in names))

    def unused(self) -> Iterator[Unused]:
        keys = self.machine_keys()
        end_gap = self.physical.end_gap_mm if self.physical else self.dimensionless and self.dimensionless.end_gap
        simulate = _SIMULATE
        yield from self._unused_of_real_machine()
        judged = self.simulate or self.stability_map
        if not self.stability_map:
            reason = 'It counts only when "Map and speed windows" is on.'
            yield Unused("map_cells", reason, "Switch the map on", {"stability_map": True})
        if end_gap is None:
            yield Unused(keys.gap_change, 'It counts only in a simulation with a "Final gap".')
        if not self.simulate:
            for key in ("start", "start_phase_deg", keys.end_gap, keys.gap_change):
                yield Unused(key, 'It counts only when "Simulate" is on.', *simulate)
        if not judged:
            limits = [keys.useful_force, keys.lock_time, "required_mismatch_percent"]
            if not (self.periodic_orbits and any(getattr(self, key) for key in MISMATCHES)):
                limits.append("phase_tolerance_deg")  # the orbits of like rotors lie at exactly 180°
            for key in limits:
                yield Unused(key, 'It counts only when "Simulate" or "Map and speed windows" is on.', *simulate)
        for key in self._beyond_one_harmonic():
            yield Unused(key, "One harmonic leaves it out; it counts only in the full equations.", *simulate)

    def _unused_of_real_machine(self) -> Iterator[Unused]:
        if (data := self.physical) is None:
            yield from (Unused(key, "It counts only with the physical data.") for key in REAL_TABLES)
            return
        if self.rock:
            for key in (*_TYPED_ROCK, "useful_force_kn"):
                yield Unused(f"physical.{key}", 'It is derived instead, since "Rock from its lumps" is given.')
        if not data.bearing_friction:
            yield Unused("physical.bearing_bore_mm", 'It counts only with a "Bearing friction".')
        if data.bearing_bore_mm is None:
            yield Unused("physical.bearing_friction", 'It counts only with a "Bearing bore".')
        if not data.rock_seat_n_mm:
            yield Unused("physical.rock_offset_mm", 'Free rock finds the middle: it counts only with a "Rock\'s seat".')
        if self.charge and not self.charge.scattered:
            yield Unused("charge", "It counts only with a scatter of the stiffness or of the gap.")
        if data.gravity and self.start == "run_up" and self.simulate:
            yield Unused("start_phase_deg", "Under gravity, a run-up starts with the unbalances hanging.")
        if not self.start_and_stop:
            reason = 'It counts only when "Start and stop" is on.'
            yield Unused("physical.stroke_limit_mm", reason, 'Switch "Start and stop" on', {"start_and_stop": True})
        if not self.runs_in_time:
            for key in ("plane", "charge", *(f"physical.{key}" for key in _EFFECTS)):
                yield Unused(key, "One harmonic and the orbits leave it out; it counts in a simulation.", *_SIMULATE)
        if not self.simulate:
            for key in ("bearings", "charge.runs", "charge.run_time_s", "charge.required_share_percent"):
                yield Unused(key, 'It counts only when "Simulate" is on.', *_SIMULATE)
