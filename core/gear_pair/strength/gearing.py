"""What a rating works on: a pair with its widths, deviations, blanks and duty, and the factors found for it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.gear_pair.inputs.members import member
from core.gear_pair.inputs.rating import RatingInput
from core.gear_pair.involute import Real, radius_at
from core.gear_pair.meshing import SIDES, Both, Engagement
from core.gear_pair.strength.root_form import RootFactors, root_factors

#: The method holds for transverse contact ratios above the first and up to the second.
CONTACT_RATIOS = (1.0, 2.0)


class Deviations(NamedTuple):
    """Of one gear, in µm."""

    base_pitch: Real
    profile_form: Real
    helix_slope: Real


class Blank(NamedTuple):
    """What carries one gear's teeth."""

    bore: float = 0.0
    bore_reach: float = 0.0  # from the axis, with the keyway
    rim: float | None = None
    web: float | None = None
    notch_radius: float | None = None


@dataclass(frozen=True)
class Gearing:
    """All that does not depend on the torque. Sizes broadcast, so one gearing can stand for many designs."""

    mesh: Engagement
    duty: RatingInput
    widths: Both
    deviations: tuple[Deviations, ...]
    flank_class: int  # the coarser of the two
    blanks: tuple[Blank, ...] = (Blank(), Blank())
    rack_teeth: int | None = None
    shaft_errors: tuple[float, float] = (0.0, 0.0)  # f_x and f_y, in µm

    @cached_property
    def width(self) -> Real:
        return np.minimum(*self.widths)

    @cached_property
    def smaller(self) -> int:
        """The side that the standard calls gear 1."""
        teeth = self.mesh.pair.teeth
        return 0 if np.all(teeth[0] <= abs(teeth[1])) else 1

    @cached_property
    def speed(self) -> Real:
        """On the reference circle, in m/s."""
        return np.pi * self.mesh.cuts[0].pitch_radius * self.duty.speed_rpm / 30000

    @cached_property
    def contact_ratio(self) -> Real:
        """ε_α, kept from zero so that hopeless designs among many stay finite."""
        return np.clip(self.mesh.contact_ratio, 0.5, 3.5)

    @cached_property
    def virtual_contact_ratio(self) -> Real:
        return self.contact_ratio / np.cos(self.mesh.cuts[0].base_helix_angle) ** 2

    @cached_property
    def overlap_ratio(self) -> Real:
        pair = self.mesh.pair
        return self.width * abs(np.sin(pair.helix_angle)) / (np.pi * pair.rack.module)

    @cached_property
    def full_overlap(self) -> Real:
        """ε_β, at most 1."""
        return np.minimum(self.overlap_ratio, 1.0)

    @cached_property
    def shaft_misalignment(self) -> Real:
        """What the shafts' parallelism and skew add along the line of action, in µm."""
        parallelism, skew = self.shaft_errors
        return parallelism * np.sin(self.mesh.working_angle) + skew * np.cos(self.mesh.working_angle)

    @cached_property
    def depths(self) -> list[Real]:
        return [self.mesh.tip_radii[side] - self.mesh.cuts[side].root_radius for side in SIDES]

    def rim(self, side: int) -> Real | None:
        """The thickness under the roots; None for a solid gear."""
        blank = self.blanks[side]
        if not blank.bore:
            return blank.rim
        over_bore = np.maximum(self.mesh.cuts[side].root_radius - blank.bore_reach, 1e-9)
        return over_bore if blank.rim is None else np.minimum(blank.rim, over_bore)

    def inner_radius(self, side: int) -> Real:
        """Of the part whose inertia counts."""
        blank = self.blanks[side]
        return np.maximum(self.mesh.cuts[side].root_radius - (blank.rim or np.inf), blank.bore / 2)

    @cached_property
    def cycles(self) -> list[Real]:
        teeth, turns = self.mesh.pair.teeth, 60 * self.duty.speed_rpm * self.duty.life_h
        turns_of = (turns, turns * teeth[0] / (self.rack_teeth or abs(teeth[1])))
        return [turns_of[side] * member(self.duty.meshes_per_turn, side) for side in SIDES]

    @cached_property
    def roots(self) -> list[RootFactors]:
        """Of the teeth at their lower allowances, loaded where contact really ends."""
        return [
            root_factors(
                cut,
                radius_at(self.mesh.active_end(side), cut.base_radius),
                contact_ratio=self.virtual_contact_ratio,
                notch_radius=self.blanks[side].notch_radius,
                edition=int(self.duty.edition),
            )
            for side, cut in enumerate(self.mesh.thinnest.cuts)
        ]

    @cached_property
    def can_be_rated(self) -> Real:
        return (self.mesh.contact_ratio > CONTACT_RATIOS[0]) & (self.mesh.contact_ratio <= CONTACT_RATIOS[1])


@dataclass
class Factors:
    """The factors of one rating, under the keys of the inputs that override them."""

    duty: RatingInput
    values: dict[tuple[str, int | None], Real] = field(default_factory=dict)

    def take(self, key: str, computed: Real, side: int | None = None) -> Real:
        """The value in effect: the user's if there is one."""
        given = getattr(self.duty, key)
        return self.note(key, computed if given is None else member(given, side or 0), side)

    def note(self, key: str, value: Real, side: int | None = None) -> Real:
        """Keep a value that is shown but cannot be overridden."""
        self.values[key, side] = value
        return value

    def of(self, key: str, side: int | None = None) -> Real:
        return self.values[key, side]
