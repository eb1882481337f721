"""The hob as a tool: its body, its relief, and the marks that it leaves. Textbook relations throughout."""

import math
from dataclasses import KW_ONLY, dataclass

from core.base.running.errors import InputError
from core.gear_pair import Cut
from core.hob.inputs.body import Body
from core.hob.profile import Hob

BORES = (8, 10, 13, 16, 22, 27, 32, 40, 50, 60, 80, 100)  # mm
#: Above this lead angle a straight normal section is a poor stand-in for the involute worm.
ADVISED_LEAD_ANGLE = math.radians(6)
MOST_LEAD_ANGLE = math.radians(20)
#: The depth of a gash's rounded floor, as a share of the pitch of the gashes on the outside diameter.
FLOOR_SHARE = 0.06
#: The thinnest wall that counts as one, as a share of the outside diameter.
LEAST_WALL = 0.005
#: How far the pitch diameter may lie from the one that a marked lead angle belongs to: more than regrinding takes.
MOST_OFF_DESIGN = 0.12
MOST_GASH_HELIX = math.radians(25)
USUAL_SPEED = 60.0  # m/min; Mechdesk's own, for high-speed steel on soft steel


@dataclass(frozen=True)
class HobBody:
    """Lengths in mm, angles in radians. `hand` is +1 for right and -1 for left."""

    hob: Hob
    outside_diameter: float
    length: float
    starts: int
    hand: int
    gashes: int
    tip_relief: float
    bore: float
    keyway_width: float
    keyway_depth: float
    hub_diameter: float
    hub_length: float
    feed: float
    _: KW_ONLY
    on_worm: bool = False  # the edge lies on the involute worm; or else it is straight as seen along the thread
    rake: float = 0.0
    given_gash_lead: float | None = None  # infinite for straight gashes
    marked_lead_angle: float | None = None
    thin_teeth_removed: bool = False
    speed: float = USUAL_SPEED

    @property
    def pitch_diameter(self) -> float:
        return self.outside_diameter - 2 * self.hob.rack.addendum

    @property
    def root_diameter(self) -> float:
        """On the cutting face."""
        return self.pitch_diameter - 2 * self.hob.dedendum

    @property
    def lead_angle(self) -> float:
        """As marked, or else sin γ = z_0 m / d_0."""
        return self.marked_lead_angle or math.asin(self.starts * self.hob.rack.module / self.pitch_diameter)

    @property
    def design_diameter(self) -> float:
        """The pitch diameter that the lead angle belongs to. There the edge is as designed."""
        if self.marked_lead_angle is None:
            return self.pitch_diameter
        return self.starts * self.hob.rack.module / math.sin(self.marked_lead_angle)

    @property
    def is_off_design(self) -> bool:
        """Whether the diameter differs from that of the marked lead angle by more than rounding."""
        return abs(self.pitch_diameter / self.design_diameter - 1) > 1e-4

    @property
    def screw(self) -> float:
        """The thread's lead per radian."""
        return self.starts * self.axial_pitch / (2 * math.pi)

    @property
    def axial_pitch(self) -> float:
        """π m / cos γ."""
        return math.pi * self.hob.rack.module / math.cos(self.lead_angle)

    @property
    def gash_lead(self) -> float:
        """As given, or else π d_0 / tan γ, which is square to the thread."""
        return self.given_gash_lead or math.pi * self.design_diameter / math.tan(self.lead_angle)

    @property
    def gash_helix(self) -> float:
        """The gashes' angle to the axis."""
        return math.atan(math.pi * self.design_diameter / self.gash_lead)

    @property
    def cam_rise(self) -> float:
        """K = π d_a0 tan(tip relief) / i."""
        return math.pi * self.outside_diameter * math.tan(self.tip_relief) / self.gashes

    @property
    def gash_diameter(self) -> float:
        """At the floor of the gashes."""
        return self.root_diameter - 2 * self.outside_diameter * _gash_share(self.tip_relief, self.gashes)

    def feed_marks(self, helix_angle: float) -> float:
        """(f / cos β)² sin α / (4 d_a0): along a helical tooth the marks are f / cos β apart."""
        spacing = self.feed / math.cos(helix_angle)
        return spacing**2 * math.sin(self.hob.rack.pressure_angle) / (4 * self.outside_diameter)

    def side_relief(self, slope: float) -> float:
        """tan = tan(tip relief) sin α, for an edge with the pressure angle `slope`."""
        return math.atan(math.tan(self.tip_relief) * math.sin(slope))

    def swivel(self, helix_angle: float, lead_angle: float | None = None) -> float:
        """β - γ for the same hand; β + γ for opposite hands, and so γ for a spur gear."""
        return abs(helix_angle) + (-1 if helix_angle * self.hand > 0 else 1) * (lead_angle or self.lead_angle)

    def generating_flats(self, teeth: int) -> float:
        """π² z_0² m sin α / (4 z i²), on the pitch circle."""
        rack = self.hob.rack
        return (math.pi * self.starts / self.gashes) ** 2 * rack.module * math.sin(rack.pressure_angle) / (4 * teeth)

    def working_length(self, cut: Cut, tip_radius: float) -> float:
        """The length over which the teeth generate both flanks, plus a pitch.

        Contact runs in the rack's normal section, where it is 1 / cos β as long as in the gear's transverse one.
        """
        across = 2 * contact_reach(cut, tip_radius) / math.cos(cut.helix_angle)
        return across * math.cos(self.lead_angle) + self.axial_pitch


def contact_reach(cut: Cut, tip_radius: float) -> float:
    """How far from the pitch point the flank is cut, from the tip to the deepest undercut; transverse section."""
    angle, rack = float(cut.transverse_angle), cut.rack
    to_root = (rack.arc_point(rack.pressure_angle)[1] - cut.setting) / math.tan(angle)
    to_tip = (math.sqrt(tip_radius**2 - cut.base_radius**2) - cut.pitch_radius * math.sin(angle)) * math.cos(angle)
    return float(max(abs(to_root), abs(to_tip)))


def hob_body(given: Body, hob: Hob) -> HobBody:
    """The body with its defaults filled in. Refuses sizes that leave no metal between each other."""
    try:
        return _body(given, hob)
    except InputError as error:
        raise error.under("body") from None


def _gash_share(relief: float, gashes: int) -> float:
    """A gash's depth below the root, the cam rise and a rounded floor, as a share of the outside diameter."""
    return math.pi * (math.tan(relief) + FLOOR_SHARE) / gashes


def _body(given: Body, hob: Hob) -> HobBody:
    module, addendum, relief = hob.rack.module, hob.rack.addendum, math.radians(given.tip_relief_deg)
    gashes = given.gashes or (16 if module < 2 else 14 if module < 4 else 12 if module < 8 else 10)
    depth, left = addendum + hob.dedendum, 1 - 2 * _gash_share(relief, gashes)

    def for_lead_angle(angle: float) -> float:
        return given.starts * module / math.sin(angle) + 2 * addendum

    roomy = (2 * depth + max(8, 1.5 * (given.bore_mm or 0))) / (left - 0.3)
    marked = hob.lead_angle or (given.lead_angle_deg and math.radians(given.lead_angle_deg))
    usual = 5 * math.ceil(max(45 + 10 * module, roomy, for_lead_angle(ADVISED_LEAD_ANGLE)) / 5)
    typed = None if hob.lead_angle else given.outside_diameter_mm
    outside = typed or (for_lead_angle(marked) if marked else usual)
    least = max(for_lead_angle(MOST_LEAD_ANGLE), 2 * depth / (left - 0.1))
    if marked:
        _refuse_lead_angle(
            marked, given.starts * module, outside - 2 * addendum, None if typed else least - 2 * addendum
        )
    if outside < least:
        raise InputError("outside_diameter_mm", f"must be at least {least:.2f} mm for these teeth, gashes and starts")

    floor, wall = outside * left - 2 * depth, 2 * LEAST_WALL * outside
    widest = min(0.4 * outside, 0.62 * floor)
    bore = given.bore_mm or float(max((size for size in BORES if size <= widest), default=widest))
    width = round(bore / 4, 0 if bore >= 8 else 2) if given.keyway_width_mm is None else given.keyway_width_mm
    key_depth = (given.keyway_depth_mm or round(0.09 * bore, 1 if bore >= 8 else 3)) if width else 0.0
    if bore > floor - 2 * wall:
        raise InputError("bore_mm", f"must be at most {floor - 2 * wall:.2f} mm, to leave metal under the gashes")
    if width > 0.7 * bore:
        raise InputError("keyway_width_mm", f"must be at most {0.7 * bore:.2f} mm, 0.7 of the bore")
    corners = math.hypot(bore + 2 * key_depth, width)
    if corners > floor - 2 * wall:
        key = "keyway_depth_mm" if given.keyway_depth_mm else "bore_mm"
        raise InputError(
            key, f"puts the keyway's corners on Ø{corners:.2f} mm; the gashes allow Ø{floor - 2 * wall:.2f} mm"
        )
    low, high = corners + wall / 2, floor - wall / 2
    hub = given.hub_diameter_mm or min(max(round(min(1.6 * bore, 0.95 * floor)), low), high)
    if not low <= hub <= high:
        raise InputError(
            "hub_diameter_mm", f"must be from {low:.2f} to {high:.2f} mm, between the keyway and the gashes"
        )

    length = given.length_mm or float(math.ceil(max(14 * module, min(0.9 * outside, 30 * module))))
    if not math.pi * module <= length <= 600 * module:
        raise InputError("length_mm", f"must be from {math.pi * module:.2f} mm, one pitch, to {600 * module:g} mm")
    hub_length = float(round(3 + module / 4)) if given.hub_length_mm is None else given.hub_length_mm
    hand, feed = 1 if given.hand == "right" else -1, given.feed_mm or round(math.sqrt(module), 1)
    sizes = (float(outside), length, given.starts, hand, gashes, relief, bore, width, key_depth, float(hub), hub_length)
    body = HobBody(
        hob,
        *sizes,
        feed,
        on_worm=given.edge == "involute",
        rake=math.radians(given.rake_deg),
        given_gash_lead=math.inf if given.gash_form == "straight" else given.gash_lead_mm,
        marked_lead_angle=marked or None,
        thin_teeth_removed=given.remove_thin_teeth,
        speed=given.cutting_speed_m_min or USUAL_SPEED,
    )
    if body.gash_helix > MOST_GASH_HELIX:
        shortest = math.pi * body.design_diameter / math.tan(MOST_GASH_HELIX)
        raise InputError("gash_lead_mm", f"must be at least {shortest:.1f} mm, a helix of 25°")
    return body


def _refuse_lead_angle(angle: float, threads: float, pitch_diameter: float, least_diameter: float | None) -> None:
    """sin γ = z_0 m / d_0, with `threads` for z_0 m. A diameter that follows from the angle has a least size."""

    def degrees(diameter: float) -> float:
        return math.degrees(math.asin(min(threads / diameter, 1)))

    if least_diameter and pitch_diameter < least_diameter:
        message = f"must be at most {degrees(least_diameter):.3f}° for these teeth, gashes and starts"
        raise InputError("lead_angle_deg", message)
    low, high = (degrees(pitch_diameter * (1 + side * MOST_OFF_DESIGN)) for side in (1, -1))
    if not low <= math.degrees(angle) <= high:
        message = f"must be from {low:.3f} to {high:.3f}° for this outside diameter and number of starts"
        raise InputError("lead_angle_deg", message)
