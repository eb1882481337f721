"""From the input to the dimensionless problem."""

import math
from dataclasses import dataclass, replace

from core.base.inputs.fields import fields_of
from core.base.running.errors import InputError
from core.crusher.effects_scaling import arm_mm, effects_of
from core.crusher.inputs import FASTEST, SLOWEST, CrusherInput, Dimensionless, Physical, Range
from core.crusher.inputs.machine_data import DIMENSIONLESS_KEYS, PHYSICAL_KEYS, Keys
from core.crusher.machine import Machine
from core.crusher.plane import body_of
from core.crusher.rock import RockLaw, rock_law
from core.crusher.units import RPM, Unit, Units, natural_frequency, units_of

MAX_INERTIA_SHARE = 0.8  # at 1 the rotor would have no inertia of its own, which no body can have
MAX_DAMPING_RATE = 1000  # of any damper, in units of p2; beyond it the time steps become too short


@dataclass(frozen=True)
class Setup:
    """A design in dimensionless terms. Angles are in radians."""

    machine: Machine
    speed_range: Range
    gap_range: Range
    gap_change: tuple[float, float] | None
    useful_force: float
    phase_tolerance: float
    rating: tuple[float, float] | None  # rated torque and rated power of one motor
    units: Units
    keys: Keys
    lock_time: float  # allowed
    required_mismatch: float  # share of the speed
    natural_speeds: tuple[float, ...]  # with an empty chamber, rising
    rock: RockLaw | None = None  # if the rock's spring and damper were derived

    def motor_load(self, torque: float, speed: float) -> float | None:
        """Share of a motor's rating in use: rated torque up to the rated speed, rated power above it."""
        return None if self.rating is None else max(torque / self.rating[0], torque * speed / self.rating[1])


# The physical input to blame when a coefficient is out of range.
_CAUSES = dict(zip(DIMENSIONLESS_KEYS, PHYSICAL_KEYS, strict=True)) | {
    "n1": "frame_stiffness_n_mm",
    "n2": "rock_stiffness_kn_mm",
    "n3": "frame_mass_kg",
    "beta2": "rock_damping_n_s_mm",
    "damping": "jaw_damping_n_s_mm",
    "motor_slope": "motor_power_kw",
    "rotor_coupling": "rotor_inertia_kg_m2",
}


def modes(mass_ratio: float, stiffness_ratio: float, damping_ratio: float) -> dict[str, float]:
    """n, μ and β of the two modes in which the jaws move together, from m1/m, c1/c and b1/b.

    Shokhin (2020), eqs (3) and (4), with each eigenvector (u, 1, 1); the jaws' equation gives u = 1 - n².
    """
    total, product = 1 + (2 + stiffness_ratio) / mass_ratio, stiffness_ratio / mass_ratio
    high = total / 2 + math.sqrt(total**2 / 4 - product)
    low = product / high
    u1, u3 = 1 - low, 1 - high
    return {
        "n1": math.sqrt(low),
        "n3": math.sqrt(high),
        "mu1": 2 / (2 + mass_ratio * u1**2),
        "mu2": 2 / (2 + mass_ratio * u3**2),
        "beta1": damping_ratio * u1**2 / 2 + low**2,
        "beta3": damping_ratio * u3**2 / 2 + high**2,
        "beta4": damping_ratio * u1 * u3 / 2 + low * high,
    }


def torque_curve(data: Physical) -> tuple[float, float]:
    """Slope at zero slip in N·m·s, and 1/(slip speed at breakdown) in s, of the curve through the rated point.

    By Kloss's formula, breakdown lies at k + sqrt(k² - 1) times the rated slip, k being the breakdown ratio.
    """
    torque = 1000 * data.motor_power_kw / (data.motor_rated_rpm * RPM)
    slip, ratio = (data.motor_synchronous_rpm - data.motor_rated_rpm) * RPM, data.motor_breakdown_ratio
    if data.motor_curve == "linear":
        return torque / slip, 0.0
    breakdown = slip * (ratio + math.sqrt(ratio**2 - 1))
    return 2 * ratio * torque / breakdown, 1 / breakdown


def dimensionless_of(data: Physical) -> Dimensionless:
    """The article's coefficients for a real machine. The curve of its motors enters only by its slope."""
    units, p2 = units_of(data), natural_frequency(data)
    speed, length = units.speed.factor, units.length.factor
    slowest, fastest = speed * SLOWEST, speed * FASTEST
    for key, speeds in (("speed_rpm", [data.speed_rpm]), ("speed_range_rpm", data.speed_range_rpm)):
        if not slowest <= min(speeds) <= max(speeds) <= fastest:
            limits = f"from {slowest:.4g} to {fastest:.5g} rpm, for jaws whose natural speed is {speed:.4g} rpm"
            raise InputError(f"physical.{key}", f"must be {limits}")
    assert data.rock_stiffness_kn_mm is not None and data.rock_damping_n_s_mm is not None
    mass, spring, damper = data.jaw_mass_kg, data.jaw_stiffness_n_mm, data.jaw_damping_n_s_mm
    values = modes(data.frame_mass_kg / mass, data.frame_stiffness_n_mm / spring, data.frame_damping_n_s_mm / damper)
    given = values | {
        "frequency": data.speed_rpm / speed,
        "gap": data.gap_mm / length,
        "frequency_range": [end / speed for end in data.speed_range_rpm],
        "gap_range": [end / length for end in data.gap_range_mm],
        "end_gap": None if data.end_gap_mm is None else data.end_gap_mm / length,
        "gap_change_time": data.gap_change_s * p2,
        "lock_time": data.lock_time_s * p2,
        "useful_force": data.useful_force_kn / units.force.factor,
        "n2": math.sqrt(1000 * data.rock_stiffness_kn_mm / (2 * spring)),
        "beta2": data.rock_damping_n_s_mm / (2 * damper),
        "damping": 1000 * damper / (2 * mass * p2),
        "motor_slope": torque_curve(data)[0] / (data.rotor_inertia_kg_m2 * p2),
        "rotor_coupling": data.unbalance_kg_m**2 / (2 * mass * data.rotor_inertia_kg_m2),
    }
    try:
        return Dimensionless.parse(given)
    except InputError as error:
        problem = error.problems[0]
        field = fields_of(Dimensionless)[problem.key]
        cause = _CAUSES.get(problem.key, "frame_mass_kg" if "mu" in problem.key else "frame_damping_n_s_mm")
        name = f"{field.label.lower()} {field.symbol}".strip()
        message = f"is out of proportion to the rest of the machine: the dimensionless {name} {problem.message}"
        raise InputError(f"physical.{cause}", message) from None


def _refuse_impossible(machine: Machine, data: Physical | None) -> None:
    excess = machine.inertia_share / MAX_INERTIA_SHARE
    if excess > 1:
        recoil = "the recoil of jaws and frame" if machine.planar else "the jaws' recoil"
        why = f"for this unbalance, or {recoil} would cancel the rotor's inertia"
        if data:
            least = data.rotor_inertia_kg_m2 * excess
            raise InputError("physical.rotor_inertia_kg_m2", f"must be at least {least:.4g} kg·m² {why}")
        raise InputError("dimensionless.rotor_coupling", f"must be at most {machine.rotor_coupling / excess:.4g} {why}")
    dampers = [
        ("beta2", "rock_damping_n_s_mm", 4 * machine.beta2),
        ("beta1", "frame_damping_n_s_mm", machine.mu1 * machine.beta1),
        ("beta3", "frame_damping_n_s_mm", machine.mu2 * machine.beta3),
    ]
    for coefficient, physical, weight in dampers:
        if (excess := 2 * machine.damping * weight / MAX_DAMPING_RATE) > 1:
            key = f"physical.{physical}" if data else f"dimensionless.{coefficient}"
            raise InputError(key, f"must be at least {excess:.3g} times smaller: so strong a damper is a rigid link")


def setup_of(inputs: CrusherInput) -> Setup:
    """The problem that an input describes."""
    data = inputs.physical
    if not (data and inputs.rock):
        return _setup(inputs, data)
    law = rock_law(inputs.rock, data.jaw_mass_kg, inputs.contact == "push_only")
    derived = {
        "rock_stiffness_kn_mm": law.stiffness / 1e6,
        "rock_damping_n_s_mm": law.damping / 1e3,
        "useful_force_kn": law.useful_force / 1e3,
    }
    try:
        return replace(_setup(inputs, data.model_copy(update=derived)), rock=law)
    except InputError as error:
        if (problem := error.problems[0]).key.removeprefix("physical.") not in derived:
            raise
        spring = f"{law.stiffness / 1e6:.4g} kN/mm and {law.damping / 1e3:.4g} N·s/mm"
        raise InputError(
            "rock.lump_mm", f"gives, with the other rock data, {spring}, which {problem.message}"
        ) from None


def _setup(inputs: CrusherInput, data: Physical | None) -> Setup:
    units, rating, kloss_factor, effects = Units(), None, 0.0, None
    if data:
        form, units = dimensionless_of(data), units_of(data)
        effects = effects_of(inputs, data, units)
        if inputs.plane:
            arm = arm_mm(data, inputs.plane)
            moment, tilt = units.force.factor * arm / 1e3, math.degrees(units.length.factor / arm)
            units = replace(units, moment=Unit(1e3 * moment, "N·m", "_n_m"), tilt=Unit(tilt, "°", "_deg"))
        power = data.motor_power_kw / units.power.factor
        rating = power / (data.motor_rated_rpm / units.speed.factor), power
        kloss_factor = torque_curve(data)[1] * natural_frequency(data)
    else:
        assert inputs.dimensionless is not None
        form = inputs.dimensionless
    machine = Machine(
        **{name: value for name, value in vars(form).items() if name in Machine._fields},
        speed=form.frequency,
        kloss_factor=kloss_factor,
        speed_ratio=1 + inputs.speed_mismatch_percent / 100,
        torque_ratio=1 + inputs.torque_mismatch_percent / 100,
        unbalance_ratio=1 + inputs.unbalance_mismatch_percent / 100,
        push_only=float(inputs.contact == "push_only"),
        effects=effects,
    )
    _refuse_impossible(machine, data)
    natural_speeds = sorted([machine.n1, 1.0, machine.n3])
    if data and inputs.plane:
        natural_speeds = (body_of(data, inputs.plane).frequencies * units.time.factor).tolist()
    return Setup(
        machine,
        form.frequency_range,
        form.gap_range,
        None if form.end_gap is None else (form.end_gap, form.gap_change_time),
        form.useful_force,
        math.radians(inputs.phase_tolerance_deg),
        rating,
        units,
        inputs.machine_keys(),
        form.lock_time,
        inputs.required_mismatch_percent / 100,
        tuple(natural_speeds),
    )
