"""The robot of Gaponenko, Rybak and Malyshev (2020): a hanging tripod over the table, in the workpiece's frame.

A workpiece point p is at (x0, y0) + Rz(φ) p over the table's base. The tripod sees that point with x mirrored
and z measured down from its base, which is h1 above the table.
"""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.base.geometry.shapes import rotated
from core.base.results.plots import Area, Dimension, Layer, Plot, Text
from core.base.results.views import Slider
from core.base.running.job import Job
from core.workspace.covering import Axis, Covering, Floats, Grid, Mask, grid_of, lattice
from core.workspace.covering.margins import (
    Vector,
    axis_in_cone,
    free_in_cone,
    spun,
)
from core.workspace.covering.terms import Free, Number, Tape, cos, record, sin
from core.workspace.limits import Rule
from core.workspace.mechanisms.base import ANY_DIRECTION, Mechanism
from core.workspace.mechanisms.kinematics import Margins
from core.workspace.mechanisms.linkage import (
    Linkage,
    flat_linkage,
    stacked,
)
from core.workspace.mechanisms.planar import Planar, PlanarInputs
from core.workspace.mechanisms.tripod import Tripod, TripodInputs, tilt_load
from core.workspace.mechanisms.tripod_formulas import axis_of, halves_of, within_tilts

MAX_COLUMNS = 600_000  # Each is a search of its own; more would take minutes.
TREE_MEMORY = 3  # The search tree of the tilts takes about twice as much again as their covering.
TILT_STRIDE, ANGLE_STRIDE = 0.4, 0.6  # How far a tool point moves across a leaf of each tree, in box sides.
MAX_ANGLE_LEVELS = 16
SEARCH_ROUNDS = ((25, 90), (70, 240))  # Tilts to a side and angles tried for a pose at a point, coarse then fine.


@dataclass(frozen=True)
class Relative(Mechanism):
    """A pose is the table's (x0, y0, φ) and then the tripod's (ψ, θ, z)."""

    planar: PlanarInputs
    tripod: TripodInputs
    height: float
    held_side: float | None = None

    title, needs = "Tripod over table", ("planar", "tripod", "height_mm")
    unjudged = ("Collisions of the tripod or tool with the table, frame or workpiece", ANY_DIRECTION)
    tool_axis = (0.0, 0.0, -1.0)
    has_one_pose = pose_is_point = False

    @property
    def usual_boxes(self) -> int:
        return 9_000_000

    @property
    def usual_gap(self) -> float:
        return math.inf  # a second covering would take a minute

    @functools.cached_property
    def table(self) -> Planar:
        """The module that carries the workpiece."""
        return Planar(self.limits, self.planar, self.held_side)

    @functools.cached_property
    def head(self) -> Tripod:
        """The module that carries the tool."""
        return Tripod(self.limits, self.tripod, within=self.within)

    def all_rules(self) -> list[Rule]:
        return [
            rule._replace(legs=tuple(first + leg for leg in rule.legs), breach=f"{name}: {rule.breach}")
            for name, first, module in (("table", 0, self.table), ("tripod", 3, self.head))
            for rule in module.all_rules()
        ]

    def margin_of(self, pose: Vector) -> Margins:
        margins = self.table.margin_of(pose[:3]), self.head.margin_of(pose[3:])
        return lambda rule: margins[rule.breach.startswith("tripod")](rule)

    def engine_points(self, poses: Floats) -> Floats:
        return np.hstack([self.table.engine_points(poses[:, :3]), self.head.engine_points(poses[:, 3:])])

    def _rows(self, point: Vector, phi: Number, axis: Vector) -> list[Number]:
        """The margins of both modules, with the tripod's tool along an axis of its own frame."""
        head, turned = self.head.formulas(halves_of(axis), self.height - point[2]), spun(point, cos(phi), sin(phi))
        x, y = head.plan()
        table = -x - turned[0], y - turned[1], phi * self.planar.platform_radius_mm
        return [*self.table.margin_list(table), *map(head.margin, self.head.rules())]

    def _free_turn(self) -> Free:
        low, high = map(math.radians, self.planar.angle_deg)
        return Free(low, high, self.radius() / 2 + self.table.lever())

    def point_tape(self) -> Tape:
        free = [self._free_turn(), *self.head.free_tilts()]
        return record(lambda point, angles, _: self._rows(point, angles[0], axis_of(*angles[1:])), free)

    def aim_tape(self, cone: float) -> Tape:
        """The tool's direction in the workpiece's frame takes the place of the tilts, whose ranges become rules."""

        def rows(point: Vector, angles: Vector, given: Vector) -> list[Number]:
            x, y, z = spun(axis_in_cone(given, *angles[1:]), cos(angles[0]), sin(angles[0]))
            ranges = within_tilts((-x, y, -z), self.tripod.psi_deg, self.tripod.theta_deg)
            return [*self._rows(point, angles[0], (-x, y, -z)), lever * ranges]

        lever = self.head.free_tilts()[0].lever
        return record(rows, [self._free_turn(), *free_in_cone(cone, lever)])

    def tilting(self) -> Mechanism:
        return self

    def extent(self) -> Floats:
        return self.head.extent()

    def contracted(self, job: Job) -> Self:
        return replace(self, within=self.head.contracted(job).within)

    def points(self, poses: Floats) -> Floats:
        tool, phi = self.head.points(poses[:, 3:]), np.radians(poses[:, 2])
        over_table = -tool[:, 0] - poses[:, 0], tool[:, 1] - poses[:, 1], self.height - tool[:, 2]
        return stacked(spun(over_table, np.cos(phi), -np.sin(phi)))

    def pose_limits(self) -> Floats:
        return np.hstack([self.table.pose_limits(), self.head.pose_limits()])

    def drive_values(self, poses: Floats) -> Floats:
        return np.hstack([self.table.drive_values(poses[:, :3]), self.head.drive_values(poses[:, 3:])])

    def radius(self) -> float:
        """A bound on a reachable point's distance from the workpiece's axis."""
        return self.table.radius() + self.head.radius()

    def layers(self, side: float) -> Axis:
        """The grid's z axis."""
        low, high = self.head.heights()
        return lattice(self.height - high, self.height - low, side)

    def grid(self, side: float) -> Grid:
        across = lattice(-self.radius(), self.radius(), side)
        return grid_of(across, across, self.layers(side))

    def _poses_grid(self, side: float) -> Grid:
        return self.head.tilt_grid(TILT_STRIDE * side, self.layers(side))

    def load(self, side: float) -> float:
        columns = self.grid(side).shape[0] ** 2
        return max(super().load(side), columns / MAX_COLUMNS, TREE_MEMORY * tilt_load(self._poses_grid(side)))

    def cover(self, side: float, job: Job) -> Covering:
        from core.workspace.mechanisms.pose_search import cover_robot
        from core.workspace.mechanisms.tripod_heights import cover_poses

        hanging = self.head.design(self.height, -1.0)
        poses = cover_poses(hanging, self.head.rule_array(), self._poses_grid(side), job.part(0, 0.2))
        low, high = map(math.radians, self.planar.angle_deg)
        steps = (high - low) * (self.radius() + self.table.lever()) / (ANGLE_STRIDE * side)
        angles = low, high, 1 << min(int(steps).bit_length(), MAX_ANGLE_LEVELS)
        return cover_robot(
            self.table.design(), self.table.rule_array(), angles, hanging, poses, self.grid(side), job.part(0.2, 1)
        )

    def pose_axes(self) -> list[Slider]:
        return [*self.table.pose_axes(), *self.head.pose_axes()]

    def orientation_axes(self) -> list[Slider]:
        return self.pose_axes()[2:5]

    def oriented(self, **angles: float) -> Relative:
        table = self.table.oriented(phi=angles["phi"])
        tripod = self.tripod.replace(psi_deg=(angles["psi"],) * 2, theta_deg=(angles["theta"],) * 2)
        return replace(self, planar=table.table, tripod=tripod, held_side=table.held_side)

    def joined_to_home(self, poses: Floats) -> Mask:
        return self.table.joined_to_home(poses[:, :3]) & self.head.joined_to_home(poses[:, 3:])

    def pose_at(self, point: Floats, phi: float, tilt: Floats) -> Floats:
        """The pose with these angles that puts the tool at a point, whatever rules it breaks."""
        head = self.head.at_height(tilt[None], self.height - point[2])[0]
        table = self.head.placement(head)[2][:2] * (-1, 1) - rotated(point[:2], math.radians(phi))
        return np.r_[table, phi, head]

    def modules(self) -> dict[str, Mechanism]:
        return {"table": self.table, "tripod": self.head}

    def candidates(self, point: Floats) -> Floats:
        """For each angle of the table, the tilt that leaves both modules most room."""
        found = []
        for tilts, angles in SEARCH_ROUNDS:
            heads = self.head.at_height(self.head.tilt_samples(tilts), self.height - point[2])
            head_room = self.head.margins(heads).min(axis=1)
            heads, head_room = heads[head_room >= 0], head_room[head_room >= 0]
            tools = self.head.placement(heads)[2][:, :2] * (-1, 1)
            for phi in np.unique(np.linspace(*self.planar.angle_deg, angles if len(heads) else 0)):
                tables = np.column_stack([tools - rotated(point[:2], math.radians(phi)), np.full(len(tools), phi)])
                room = np.minimum(self.table.margins(tables).min(axis=1), head_room)
                if room.max() >= 0:
                    found.append(np.r_[tables[room.argmax()], heads[room.argmax()]])
            if found:
                break
        return np.array(found)

    def linkage(self, pose: Floats) -> Linkage:
        def from_table(points: Floats) -> Floats:
            plan = rotated(points[..., :2] - pose[:2], -math.radians(pose[2]))
            return np.concatenate([plan, points[..., 2:]], axis=-1)

        def from_tripod(points: Floats) -> Floats:
            return from_table(points * (-1, 1, -1) + (0, 0, self.height))

        base, top = map(from_table, self.table.joints(pose[:3]))
        head = self.head.linkage(pose[3:])
        legs = np.vstack([np.stack([base, top], axis=1), from_tripod(head.legs)])
        plates = [base, from_tripod(head.frames[0])], [top, from_tripod(head.platforms[0])]
        return Linkage(*plates, legs, from_tripod(head.links), from_tripod(head.point))

    def singular_distance(self, poses: Floats) -> Floats:
        return np.minimum(self.table.singular_distance(poses[:, :3]), self.head.singular_distance(poses[:, 3:]))

    def sketch(self) -> Plot:
        planar = PlanarInputs(base_radius_mm=460, platform_radius_mm=170, leg_mm=(0, 1))
        tripod = TripodInputs(base_radius_mm=400, platform_radius_mm=150, leg_mm=(0, 1), tool_offset_mm=130)
        linkage = Relative(self.limits, planar, tripod, 620).linkage(np.array([0, 0, 0, 0, 0, 270.0]))
        notes: list[Layer] = [
            Area([[(-110, 0), (110, 0), (110, 130), (-110, 130)]], colour="sky"),
            Text((0, 65), "part"),
            Dimension((-400, 0), (-400, 620), "h_1", 60),
            Dimension((-400, 620), (0, 620), "R", 45),
            Dimension((0, 220), (0, 350), "h", -120),
            Dimension((-150, 350), (0, 350), "r", 50),
            Text((230, 470), "tripod", anchor=(0, 0.5)),
            Text((230, 55), "table", anchor=(0, 0.5)),
        ]
        return Plot([*flat_linkage(linkage, (0, 2)), *notes], equal=True)
