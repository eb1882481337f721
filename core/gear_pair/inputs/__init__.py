"""The input of the gear pair tool."""

import math
from dataclasses import replace

from core.base.running.errors import InputError
from core.gear_pair.allowances import series_allowance
from core.gear_pair.criteria import Weights
from core.gear_pair.inputs.accuracy import AccuracyInput
from core.gear_pair.inputs.budget_fields import BudgetFields
from core.gear_pair.inputs.cutters import clear_of_rack, hob_tooth, shaper_cutter
from core.gear_pair.inputs.gear import HOBBING_KEYS, GearInput
from core.gear_pair.inputs.members import PARTS, member
from core.gear_pair.inputs.pair_fields import SHIFT_RANGE, PairFields
from core.gear_pair.inputs.rating import FLANK_RZ, RZ_PER_RA, RatingInput
from core.gear_pair.pair import SIDES, STRAIGHT, Pair
from core.gear_pair.rack import Rack
from core.gear_pair.shaping import Shaper
from core.gear_pair.tooth_systems import USUAL_TIP_RADIUS, Proportions, inch_proportions

__all__ = ["PARTS", "SHIFT_RANGE", "USUAL_TIP_RADIUS", "WEIGHT_KEYS", "GearPairInput"]

WEIGHT_KEYS = tuple(f"weight_{name}" for name in Weights._fields)
FEWEST_TEETH, FEWEST_RING_TEETH = 5, 12
_NO_DETAILS, _NO_ACCURACY = GearInput.model_construct(), AccuracyInput.model_construct()
#: What a ring, and what a rack, cannot have.
_NOT_OF_RINGS = ("span_mm", "bore_mm", *HOBBING_KEYS)
_NOT_OF_RACKS = (*_NOT_OF_RINGS, "web_mm", "shaper")


class GearPairInput(BudgetFields, PairFields):
    """The table `gear_pair`, with what follows from it before the shifts are known."""

    def check(self) -> None:
        if not any(self.weights):
            raise InputError("weight_contact_strength", "at least one of the five weights must be above 0")
        if self.sizing and not self.rating:
            raise InputError("rating", "is required to size a pair: it holds the power, the speed and the life")
        if self.rating and not all(FLANK_RZ[0] <= member(self.duty.flank_rz_um, i) <= FLANK_RZ[1] for i in SIDES):
            low, high = (limit / RZ_PER_RA for limit in FLANK_RZ)
            raise InputError("drawing.roughness_um", f"must be from {low:.3f} to {high - 0.005:.2f} µm for a rating")
        if self.tooth_system == "fellows_stub" and self.depth_pitch is None:
            raise InputError("depth_pitch", "is required for Fellows stub teeth")
        if (self.sizing or self.identify) and self.module_mm is None and self.teeth is None:
            return
        for key, limits in (("module_mm", "from 0.1 to 100 mm"), ("teeth", "[pinion, wheel], from 5 to 2000 each")):
            if getattr(self, key) is None:
                raise InputError(key, f"is required: {limits}")
        self._check_teeth()
        self._check_sizes()
        self._check_centre_distance(self.pair())

    def _check_teeth(self) -> None:
        pinion, wheel = self.tooth_counts
        if pinion < FEWEST_TEETH or 0 <= wheel < FEWEST_TEETH or (self.rack and wheel < 0):
            raise InputError(
                "teeth", f"must be from {FEWEST_TEETH} to 2000; only a wheel that is a ring has negative ones"
            )
        if 0 < -wheel < (least := max(pinion + 1, FEWEST_RING_TEETH)):
            raise InputError("teeth", f"the ring must have at least {least}")
        if self.span_teeth and any(k >= abs(z) for k, z in zip(self.span_teeth, (pinion, wheel), strict=True)):
            raise InputError("span_teeth", f"must be below the numbers of teeth, {pinion} and {abs(wheel)}")
        if self.profile_shift and self.wheel_profile_shift is not None:
            raise InputError("wheel_profile_shift", "must be empty while profile_shift is given")
        if self.rack and (self.wheel_profile_shift or (self.profile_shift or (0, 0))[1]):
            raise InputError(
                "profile_shift" if self.profile_shift else "wheel_profile_shift", "a rack's shift must be 0"
            )
        kind, impossible = ("rack", _NOT_OF_RACKS) if self.rack else ("ring", _NOT_OF_RINGS if wheel < 0 else ())
        for key in (key for key in impossible if getattr(self.gear(1), key)):
            raise InputError(f"wheel.{key}", f"must be empty for a {kind}")

    def _check_sizes(self) -> None:
        half = self.module / 2
        if max(map(abs, self.thickness_allowance_mm)) > half:
            raise InputError("thickness_allowance_mm", f"must be within ±{half:g} mm, half a module")
        if any(self.chamfers) and math.radians(self.tip_chamfer_angle_deg) <= self.pressure_angle:
            least = math.degrees(self.pressure_angle)
            raise InputError("tip_chamfer_angle_deg", f"must be above the pressure angle, {least:g}°")
        for side, name in enumerate(PARTS):
            gear = self.gear(side)
            for key in ("protuberance_mm", "grinding_stock_mm"):
                if gear.shaper and getattr(gear, key):
                    raise InputError(f"{name}.{key}", "must be empty for a shaped gear")
                if (getattr(gear, key) or 0) > half / 2:
                    raise InputError(f"{name}.{key}", f"must be at most {half / 2:g} mm, a quarter of a module")
            if gear.web_mm and not 0.2 <= gear.web_mm / self.face_widths[side] <= 1.2:
                limits = f"from {0.2 * self.face_widths[side]:g} to {1.2 * self.face_widths[side]:g} mm"
                raise InputError(f"{name}.web_mm", f"must be {limits}, 0.2 to 1.2 face widths")

    def _check_centre_distance(self, pair: Pair) -> None:
        if self.centre_distance_mm is not None:
            held = self.held_wheel_shift
            low, high = sorted(pair.drawn(pair.centre_distance(x + (x if held is None else held))) for x in SHIFT_RANGE)
            if not low < self.centre_distance_mm < high:
                raise InputError("centre_distance_mm", f"must be between {low:.3f} and {high:.3f} mm for these teeth")

    @property
    def has_pair(self) -> bool:
        """False for a design that only sizes a pair or identifies a gear."""
        return self.module_mm is not None

    @property
    def tooth_counts(self) -> tuple[int, int]:
        assert self.teeth is not None
        return self.teeth

    @property
    def module(self) -> float:
        """The normal one."""
        assert self.module_mm is not None
        return self.module_mm * self._to_normal

    @property
    def pressure_angle(self) -> float:
        """The normal one, in radians."""
        angle = math.radians(self.pressure_angle_deg)
        return math.atan(math.tan(angle) * self._to_normal) if self.transverse_plane else angle

    @property
    def _to_normal(self) -> float:
        return math.cos(math.radians(self.helix_angle_deg)) if self.transverse_plane else 1.0

    @property
    def weights(self) -> Weights:
        """The weights of the five criteria."""
        return Weights(*(getattr(self, key) for key in WEIGHT_KEYS))

    @property
    def held_wheel_shift(self) -> float | None:
        return 0.0 if self.rack else self.wheel_profile_shift

    @property
    def shifts_are_fixed(self) -> bool:
        """Whether the input leaves no shift to choose."""
        wheel = self.gear(1).thickness_key or self.held_wheel_shift
        known = (self.gear(0).thickness_key, wheel, self.centre_distance_mm)
        return bool(self.profile_shift) or sum(each is not None for each in known) >= 2

    @property
    def face_widths(self) -> tuple[float, float]:
        """Given or default."""
        first, second = (member(self.face_width_mm, side) or 10 * self.module for side in SIDES)
        return first, second

    @property
    def face_width(self) -> float:
        """The width that the gears have in common."""
        return min(self.face_widths)

    @property
    def chamfers(self) -> tuple[float, float]:
        return member(self.tip_chamfer_mm, 0), member(self.tip_chamfer_mm, 1)

    @property
    def tolerances(self) -> AccuracyInput:
        """The table `accuracy`, or an empty one."""
        return self.accuracy or _NO_ACCURACY

    @property
    def drawn_rz(self) -> float | None:
        """The flanks' R_z that the drawing's Ra stands for."""
        return round(RZ_PER_RA * self.drawing.roughness_um, 9) if self.drawing and self.drawing.roughness_um else None

    @property
    def duty(self) -> RatingInput:
        """The table `rating`, with the drawing's finish if it has none of its own."""
        assert self.rating is not None
        if self.drawn_rz is None or self.rating.is_typed("flank_rz_um"):
            return self.rating
        return self.rating.model_copy(update={"flank_rz_um": self.drawn_rz})

    @property
    def shaft_errors(self) -> tuple[float, float]:
        return self.parallelism_error_um, self.skew_error_um

    @property
    def has_alignment_errors(self) -> bool:
        """Whether the budget has typed errors that misalign the flanks."""
        return any((*self.helix_error_um, *self.shaft_errors))

    def gear(self, side: int) -> GearInput:
        """The table `pinion` or `wheel`, or an empty one."""
        return (self.pinion, self.wheel)[side] or _NO_DETAILS

    def proportions(self, side: int) -> Proportions:
        """Of the tooth system, or else of the factors."""
        if self.tooth_system == "factors":
            return Proportions(self.addendum_factor, member(self.tool_addendum_factor, side), USUAL_TIP_RADIUS)
        found = inch_proportions(self.tooth_system, self.module, self.pressure_angle_deg, self.depth_pitch)
        if not 0.3 <= found.addendum <= 1:
            pitch = found.addendum * (self.depth_pitch or 0)
            raise InputError("depth_pitch", f"must be from the gear's own pitch, {pitch:.4g}, to {pitch / 0.3:.4g}")
        return found

    def pair(self) -> Pair:
        """The pair's geometry, short of its shifts and of a thickness that is given as a size."""
        (rack, first), (wheel_rack, second) = map(self._cutter, SIDES)
        pair = Pair(
            rack,
            (self.tooth_counts[0], STRAIGHT if self.rack else self.tooth_counts[1]),
            math.radians(self.helix_angle_deg),
            self.thickness_allowance_mm,
            None,
            self.proportions(0).addendum,
            self.shorten_tips,
            wheel_rack=wheel_rack,
            shapers=(first, second),
            stocks=(self.gear(0).grinding_stock_mm or 0.0, self.gear(1).grinding_stock_mm or 0.0),
            chamfers=self.chamfers,
            chamfer_angle=math.radians(self.tip_chamfer_angle_deg),
        )
        if tips := self.tip_diameter_mm:
            pair = replace(pair, tip_diameters=(tips[0], 2 * pair.signed(tips[1] if self.rack else tips[1] / 2)))
        return self.toleranced(pair)

    def toleranced(self, pair: Pair) -> Pair:
        """A pair with the thickness limits that the table `accuracy` gives for its diameters."""
        series, typed = self.tolerances.thickness_series, self.tolerances.thickness_tolerance_mm
        key = "accuracy.thickness_series" if series else "accuracy.thickness_tolerance_mm"
        limits = [(pair.allowances[side], member(typed, side) or 0.0) for side in SIDES]
        if series:
            try:
                limits = [series_allowance(member(series, i), pair.toleranced_diameter(i)) for i in SIDES]
            except ValueError as error:
                raise InputError(key, str(error)) from None
        if (thinnest := max(tolerance - upper for upper, tolerance in limits)) > pair.rack.module / 2:
            raise InputError(key, f"thins a tooth by {thinnest:g} mm; the limit is half a module")
        allowances, tolerances = zip(*limits, strict=True)
        return replace(pair, allowances=allowances, thickness_tolerances=tolerances)

    def _cutter(self, side: int) -> tuple[Rack, Shaper | None]:
        _, dedendum, radius = self.proportions(side)
        basic = Rack(self.module, self.pressure_angle, dedendum * self.module, radius * self.module)
        typed, gear, teeth = member(self.tool_tip_radius_factor, side), self.gear(side), self.tooth_counts[side]
        if gear.shaper or teeth < 0:
            return shaper_cutter(basic, typed, gear, side, teeth, math.radians(self.helix_angle_deg))
        hob = hob_tooth(basic, typed, gear, side)
        if self.rack and side == 0:
            tips = self.tip_diameter_mm
            hob = clear_of_rack(hob, tips[1] if tips else self.proportions(0).addendum * self.module)
        return hob, None
