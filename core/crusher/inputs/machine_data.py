"""The machine: in workshop units, or as the dimensionless coefficients of Shokhin (2020)."""

from typing import Literal, NamedTuple

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

Range = tuple[float, float]
SLOWEST, FASTEST = 0.01, 50.0  # speeds, in units of the natural frequency of a jaw
_ENDS = ("from", "to")

_SPEED_HELP = "Speed at which the motors give no torque, as set by the frequency converter."
_GAP_HELP = "Free travel of the jaws towards each other before they meet the rock. Less is fuller; negative is preload."
_SPEEDS_HELP = "Speeds covered by the response curves, the orbits and the map."
_GAPS_HELP = "The filling of the chamber in service, from fullest to emptiest. The speed windows hold over all of it."
_END_GAP_HELP = "The simulation settles, moves the gap to this value, and settles again."
_CHANGE_HELP = "Time over which the gap moves to its final value."
_USEFUL_HELP = "Peak force above which a blow counts as crushing. With 0, any contact counts."
_LOCK_HELP = "Longest time that the rotors may take to reach antiphase, from the worst start tried."


class Keys(NamedTuple):
    """Keys of the inputs that a click, a button, a warning or a refusal refers to."""

    speed: str
    gap: str
    speed_range: str
    gap_range: str
    end_gap: str
    gap_change: str
    lock_time: str
    useful_force: str


PHYSICAL_KEYS = Keys(
    "speed_rpm", "gap_mm", "speed_range_rpm", "gap_range_mm", "end_gap_mm", "gap_change_s", "lock_time_s",
    "useful_force_kn",
)  # fmt: skip
DIMENSIONLESS_KEYS = Keys(
    "frequency", "gap", "frequency_range", "gap_range", "end_gap", "gap_change_time", "lock_time", "useful_force"
)


def _needs_width(table: Inputs, *keys: str) -> None:
    for key in keys:
        low, high = getattr(table, key)
        if high - low < 1e-3 * max(abs(low), abs(high), 1e-3):
            raise InputError(key, "must end at least 0.1 % above where it starts")


class Physical(Inputs):
    """A real machine, in workshop units."""

    speed_rpm: float = declare(
        "Set speed", symbol="n", unit="rpm", ge=1, le=20000, group="Operating point", help=_SPEED_HELP
    )
    gap_mm: float = declare("Gap", symbol="Δ", unit="mm", ge=-500, le=5000, help=_GAP_HELP)
    speed_range_rpm: Range = declare(
        "Speed range", unit="rpm", ge=1, le=20000, parts=_ENDS, ordered=True, help=_SPEEDS_HELP
    )
    gap_range_mm: Range = declare("Gap range", unit="mm", ge=-500, le=5000, parts=_ENDS, ordered=True, help=_GAPS_HELP)
    end_gap_mm: float | None = declare(
        "Final gap", unit="mm", ge=-500, le=5000, default=None, blank="no change", help=_END_GAP_HELP
    )
    gap_change_s: float = declare("Gap changes over", unit="s", ge=0.001, le=3600, default=20.0, help=_CHANGE_HELP)
    lock_time_s: float = declare("Lock time allowed", unit="s", ge=0.1, le=36000, default=60.0, help=_LOCK_HELP)

    frame_mass_kg: float = declare(
        "Frame mass", symbol="m_1", unit="kg", ge=0.01, le=1e6, group="Frame and jaws", help="Without the jaws."
    )
    frame_stiffness_n_mm: float = declare(
        "Frame mounts", symbol="c_1", unit="N/mm", ge=0.001, le=1e8, help="All mounts together, along the stroke."
    )
    frame_damping_n_s_mm: float = declare(
        "Mount damping", symbol="b_1", unit="N·s/mm", ge=0, le=1e5, help="Viscous damping of all mounts together."
    )
    jaw_mass_kg: float = declare(
        "Jaw mass", symbol="m", unit="kg", ge=0.01, le=1e6, help="One jaw with its rotor and unbalance."
    )
    jaw_stiffness_n_mm: float = declare(
        "Jaw spring", symbol="c", unit="N/mm", ge=0.001, le=1e8, help="Between one jaw and the frame."
    )
    jaw_damping_n_s_mm: float = declare(
        "Jaw damping", symbol="b", unit="N·s/mm", gt=0, le=1e5, help="Viscous damping between one jaw and the frame."
    )

    rock_stiffness_kn_mm: float | None = declare(
        "Rock stiffness", symbol="c_2", unit="kN/mm", gt=0, le=1e6, default=None, blank="from the lumps", group="Rock",
        help='Of the charge between the jaws. Required, unless "Rock from its lumps" is given.',
    )  # fmt: skip
    rock_damping_n_s_mm: float | None = declare(
        "Rock damping", symbol="b_2", unit="N·s/mm", ge=0, le=1e6, default=None, blank="from the lumps",
        help='Stands for the work of crushing. Required, unless "Rock from its lumps" is given.',
    )  # fmt: skip
    useful_force_kn: float = declare("Useful force", unit="kN", ge=0, le=1e6, default=0.0, help=_USEFUL_HELP)
    rock_seat_n_mm: float = declare(
        "Rock's seat", symbol="c_s", unit="N/mm", ge=0, le=1e6, default=0.0,
        help="Stiffness with which the chamber holds the rock against one jaw's push. With 0, it moves freely.",
    )  # fmt: skip
    rock_offset_mm: float = declare(
        "Rock off centre", unit="mm", ge=-2500, le=2500, default=0.0,
        help="How far the seat holds the rock from the middle, towards the left jaw. Negative is towards the right.",
    )  # fmt: skip

    unbalance_kg_m: float = declare(
        "Unbalance", symbol="m_e r", unit="kg·m", ge=1e-6, le=1e4, group="Rotors and motors", help="Of one rotor."
    )
    rotor_inertia_kg_m2: float = declare(
        "Rotor inertia", symbol="J", unit="kg·m²", ge=1e-7, le=1e5, help="One rotor with its unbalance and motor."
    )
    motor_power_kw: float = declare("Rated power", unit="kW", ge=0.001, le=1e4, help="Of one motor, from its plate.")
    motor_rated_rpm: float = declare("Rated speed", unit="rpm", ge=1, le=20000, help="At rated power, from the plate.")
    motor_synchronous_rpm: float = declare(
        "Synchronous speed", unit="rpm", ge=1, le=20000, help="At the plate's frequency, such as 1000 or 1500."
    )
    motor_curve: Literal["linear", "kloss"] = declare(
        "Torque curve",
        default="kloss",
        choices={"linear": "Linear", "kloss": "Kloss"},
        help="A straight line through the rated point, or Kloss's curve, which has a breakdown torque.",
    )
    motor_breakdown_ratio: float = declare(
        "Breakdown ratio",
        ge=1.1,
        le=6,
        default=2.5,
        when=("motor_curve", ("kloss",)),
        help="Breakdown torque over rated torque, from the catalogue.",
    )
    motor_pull_up_ratio: float | None = declare(
        "Pull-up ratio", ge=0.1, le=6, default=None, blank="Kloss's curve", when=("motor_curve", ("kloss",)),
        help="Least torque on the way up over rated torque, from the catalogue. Kloss's curve alone gives too little.",
    )  # fmt: skip
    gravity: bool = declare(
        "Gravity", default=False, help="The unbalances have weight, and hang when at rest. The stroke is level."
    )
    bearing_friction: float = declare(
        "Bearing friction", symbol="f", ge=0, le=0.2, default=0.0,
        help="Friction torque over the unbalance's force times half the bore.",
    )  # fmt: skip
    bearing_bore_mm: float | None = declare(
        "Bearing bore", symbol="d", unit="mm", ge=1, le=2000, default=None, blank="no friction",
        help="The diameter that the friction coefficient refers to.",
    )  # fmt: skip
    stroke_limit_mm: float | None = declare(
        "Stroke allowed", unit="mm", gt=0, le=5000, default=None, blank="not checked",
        help="Room for a jaw's travel in start and stop, from end to end, against the frame and against the ground.",
    )  # fmt: skip

    def check(self) -> None:
        _needs_width(self, "speed_range_rpm", "gap_range_mm")
        if self.motor_rated_rpm >= self.motor_synchronous_rpm:
            raise InputError(
                "motor_rated_rpm", f"must be below the synchronous speed, {self.motor_synchronous_rpm:g} rpm"
            )
        if self.motor_curve == "kloss" and (self.motor_pull_up_ratio or 0) > self.motor_breakdown_ratio:
            raise InputError(
                "motor_pull_up_ratio", f"must be at most the breakdown ratio, {self.motor_breakdown_ratio:g}"
            )


class Dimensionless(Inputs):
    """The coefficients of the article's eq. (4)."""

    frequency: float = declare(
        "Set speed", symbol="ω", ge=SLOWEST, le=FASTEST, group="Operating point", help="In units of p2 = sqrt(c/m)."
    )
    gap: float = declare("Gap", symbol="Δ", ge=-1e4, le=1e6, help=f"{_GAP_HELP} In units of m_e r/(2m).")
    frequency_range: Range = declare(
        "Speed range", ge=SLOWEST, le=FASTEST, default=(0.05, 5.0), parts=_ENDS, ordered=True, help=_SPEEDS_HELP
    )
    gap_range: Range = declare(
        "Gap range", ge=-1e4, le=1e6, default=(0.0, 20.0), parts=_ENDS, ordered=True, help=_GAPS_HELP
    )
    end_gap: float | None = declare("Final gap", ge=-1e4, le=1e6, default=None, blank="no change", help=_END_GAP_HELP)
    gap_change_time: float = declare("Gap changes over", ge=0.001, le=1e7, default=2000.0, help=_CHANGE_HELP)
    lock_time: float = declare("Lock time allowed", gt=0, le=1e12, default=5000.0, help=_LOCK_HELP)
    useful_force: float = declare("Useful force", symbol="Φ", ge=0, le=1e9, default=0.0, help=_USEFUL_HELP)

    n1: float = declare(
        "First mode", symbol="n_1", ge=0.001, le=50, group="Coefficients", help="Frequency of the frame on its mounts."
    )
    n2: float = declare("Rock", symbol="n_2", ge=0.01, le=100, help="Stiffness of the rock: n2² = c2/(2c).")
    n3: float = declare("Third mode", symbol="n_3", ge=0.001, le=50, help="Frequency of the jaws against the frame.")
    mu1: float = declare("Mode 1 mobility", symbol="μ_1", gt=0, le=10, help="2m over the modal mass of mode 1.")
    mu2: float = declare("Mode 3 mobility", symbol="μ_2", gt=0, le=10, help="2m over the modal mass of mode 3.")
    beta1: float = declare("Mode 1 damping", symbol="β_1", gt=0, le=1e9, help="Modal damping of mode 1 over 2b.")
    beta2: float = declare("Rock damping", symbol="β_2", ge=0, le=1e5, help="β2 = b2/(2b).")
    beta3: float = declare("Mode 3 damping", symbol="β_3", gt=0, le=1e9, help="Modal damping of mode 3 over 2b.")
    beta4: float = declare("Cross damping", symbol="β_4", ge=-1e9, le=1e9, help="Couples modes 1 and 3.")
    damping: float = declare("Damping ratio", symbol="λ", ge=0.001, le=1, help="Of a jaw: λ = b/(2 m p2).")
    motor_slope: float = declare(
        "Motor slope", symbol="h", ge=0.001, le=2000, help="Fall of torque with speed, over J p2."
    )
    rotor_coupling: float = declare("Rotor coupling", symbol="J*", ge=1e-7, lt=0.5, help="J* = (m_e r)²/(2 m J).")

    def check(self) -> None:
        _needs_width(self, "frequency_range", "gap_range")
        if self.n3 <= self.n1:
            raise InputError("n3", f"must be above n1, {self.n1:g}")
        limit = (self.beta1 * self.beta3) ** 0.5
        if abs(self.beta4) > limit * (1 + 1e-9):
            raise InputError("beta4", f"must be within ±sqrt(β1 β3) = ±{limit:.4g}, or the dampers would add energy")


# An illustrative machine with the proportions of the article's.
PHYSICAL_START = {
    "speed_rpm": 1080,
    "gap_mm": 6,
    "speed_range_rpm": (200, 1400),
    "gap_range_mm": (2, 12),
    "frame_mass_kg": 2400,
    "frame_stiffness_n_mm": 200,
    "frame_damping_n_s_mm": 3,
    "jaw_mass_kg": 1500,
    "jaw_stiffness_n_mm": 2000,
    "jaw_damping_n_s_mm": 3.3,
    "rock_stiffness_kn_mm": 140,
    "rock_damping_n_s_mm": 66,
    "unbalance_kg_m": 9,
    "rotor_inertia_kg_m2": 3,
    "motor_power_kw": 45,
    "motor_rated_rpm": 1475,
    "motor_synchronous_rpm": 1500,
}
# The set of Shokhin (2020).
ARTICLE_START = {
    "frequency": 2.5,
    "gap": 0,
    "n1": 0.166,
    "n2": 6,
    "n3": 1.515,
    "mu1": 1,
    "mu2": 1,
    "beta1": 0.271,
    "beta2": 10,
    "beta3": 2.623,
    "beta4": -0.281,
    "damping": 0.03,
    "motor_slope": 100,
    "rotor_coupling": 0.05,
}
