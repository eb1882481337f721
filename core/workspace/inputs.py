"""The input of the workspace tool."""

import functools
import tomllib
from collections.abc import Iterator
from typing import Any, Literal

import resources
from core.base.inputs.fields import TableFile, declare, declare_columns, declare_sheet, fields_of
from core.base.inputs.validation import Inputs, Unused
from core.base.running.errors import InputError
from core.workspace.limits import SWITCH_OF, SWITCHES, Limits, label_of
from core.workspace.mechanisms.arms.inputs import SerialInputs
from core.workspace.mechanisms.arms.serial import Serial
from core.workspace.mechanisms.base import Mechanism
from core.workspace.mechanisms.declarations import LARGEST_MM, declare_length
from core.workspace.mechanisms.delta import Delta, DeltaInputs
from core.workspace.mechanisms.hexapod import Hexapod
from core.workspace.mechanisms.hexapod_inputs import HexapodInputs
from core.workspace.mechanisms.linear_delta import LinearDelta, LinearDeltaInputs
from core.workspace.mechanisms.planar import Planar, PlanarInputs
from core.workspace.mechanisms.planar_joints import PlanarJoints, PlanarJointsInputs
from core.workspace.mechanisms.relative import Relative
from core.workspace.mechanisms.remote_centre import RemoteCentre, RemoteCentreInputs
from core.workspace.mechanisms.stewart import Stewart, StewartInputs
from core.workspace.mechanisms.tripod import Tripod, TripodInputs
from core.workspace.path_columns import PathPoint
from core.workspace.questions.inputs import AimInputs, LoadInputs

MECHANISMS: dict[str, type[Mechanism]] = {
    "planar_3rpr": Planar,
    "planar_joints": PlanarJoints,
    "tripod": Tripod,
    "relative": Relative,
    "delta": Delta,
    "linear_delta": LinearDelta,
    "stewart": Stewart,
    "hexapod": Hexapod,
    "serial": Serial,
    "remote_centre": RemoteCentre,
}
OWNERS = {kind.needs[0]: kind for kind in MECHANISMS.values() if len(kind.needs) == 1}  # of each table
_LEVELS = ("linear_delta.bed_mm", "serial.floor_mm")  # at zero, they are limits still
MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4}
SPARE_HEIGHT_MM = 700.0  # The height that goes with the starting dimensions of the table and the tripod.


def _needed_by(key: str) -> tuple[str, tuple[str, ...]]:
    return "mechanism", tuple(name for name, kind in MECHANISMS.items() if key in kind.needs)


@functools.cache
def _starts() -> dict[str, Any]:
    """The tab's starting design, which has a table for every mechanism."""
    return tomllib.loads((resources.FOLDER / "data" / "starts" / "workspace.toml").read_text("utf-8"))["workspace"]


def _dimensions(key: str) -> Any:
    kind = OWNERS[key]
    return declare(
        kind.title, default=None, when=_needed_by(key), start=_starts()[key], help="Required for this mechanism."
    )


def _xyz(label: str, help: str, **details: Any) -> Any:
    return declare(
        label, unit="mm", parts=("x", "y", "z"), ge=-10 * LARGEST_MM, le=10 * LARGEST_MM, help=help, **details
    )


class PartInputs(Inputs):
    """A part or a tool path, and where it lies in the workspace's frame."""

    file: str = declare(
        "File",
        default="",
        file="Parts and tool paths (*.stl *.obj *.3mf *.ply *.step *.stp "
        "*.gcode *.nc *.ngc *.tap *.csv *.tsv *.txt *.xlsx)",
        holds=TableFile(PathPoint, "sheet", "columns", "unit"),
        help="A part as STL, OBJ, 3MF or PLY; a path as G-code, or as a table of x, y and z.",
    )
    sheet: str = declare_sheet()
    columns: str = declare_columns("#1 = skip; North = y_mm [in]")
    unit: Literal["mm", "cm", "m", "inch"] = declare(
        "Unit of the file", default="mm", help="For a file that does not state its own, or only in a remark."
    )
    turn_deg: tuple[float, float, float] = declare(
        "Turn",
        unit="°",
        default=(0.0, 0.0, 0.0),
        parts=("x", "y", "z"),
        ge=-360,
        le=360,
        help="About the fixed x, y and z axes through the file's origin, in that order.",
    )
    shift_mm: tuple[float, float, float] = _xyz("Shift", "Where the file's origin lies.", default=(0.0, 0.0, 0.0))
    find_place: bool = declare(
        "Find the best place",
        default=False,
        help="Search the shift and the turn about z that leave the most clearance.",
    )

    def unused(self) -> Iterator[Unused]:
        for key, field in fields_of(PartInputs).items():
            if not self.file and getattr(self, key) != field.default:
                yield Unused(key, "It counts only when a file is chosen.")


class WorkspaceInput(Inputs):
    """A mechanism, its limits, and what to try in its workspace."""

    mechanism: Literal[tuple(MECHANISMS)] = declare(  # type: ignore[valid-type]
        "Mechanism",
        group="Workspace",
        choices={name: kind.title for name, kind in MECHANISMS.items()},
        help="Its dimensions go in the table of that name; the tripod over the table needs both.",
    )
    resolution_mm: float | None = declare(
        "Resolution",
        symbol="δ",
        unit="mm",
        default=None,
        blank="automatic",
        ge=1e-6,
        le=LARGEST_MM,
        help="No undecided box has a longer side. A smaller one narrows the gap between the bounds.",
    )
    height_mm: float | None = declare_length(
        "Tripod height", "h_1", "From the table up to the tripod's base.", default=None, when=_needed_by("height_mm")
    )
    planar: PlanarInputs | None = _dimensions("planar")
    planar_joints: PlanarJointsInputs | None = _dimensions("planar_joints")
    tripod: TripodInputs | None = _dimensions("tripod")
    delta: DeltaInputs | None = _dimensions("delta")
    linear_delta: LinearDeltaInputs | None = _dimensions("linear_delta")
    stewart: StewartInputs | None = _dimensions("stewart")
    hexapod: HexapodInputs | None = _dimensions("hexapod")
    serial: SerialInputs | None = _dimensions("serial")
    remote_centre: RemoteCentreInputs | None = _dimensions("remote_centre")
    limits: Limits = declare("Limits", default=Limits(), help="Which limits apply.")
    point_mm: tuple[float, float, float] | None = _xyz(
        "Point to reach",
        "A pose that reaches it is found. The table ignores z.",
        default=None,
        blank="none",
        group="Try",
    )
    part: PartInputs | None = declare("Part or tool path", default=None, help="Tested against the workspace.")
    aim: AimInputs | None = declare(
        "Tool direction", default=None, help="Required at the point, or all over the part or path."
    )
    load: LoadInputs | None = declare(
        "Load", default=None, start={"payload_kg": 1}, help="Gives the drives' forces and torques."
    )

    def check(self) -> None:
        kind = MECHANISMS[self.mechanism]
        for key in kind.needs:
            if getattr(self, key) is None:
                raise InputError(key, f"is required for the mechanism {self.mechanism} ({kind.title})")

    def unused(self) -> Iterator[Unused]:
        mechanism = self.build()
        yield from mechanism.idle()
        tables = (table for table in mechanism.needs if table in OWNERS)
        for key, switch in ((f"{t}.{key}", switch) for t in tables for key, switch in OWNERS[t].switch_needed):
            if not getattr(self.limits, switch):
                reason = f'It counts only when the limit "{label_of(switch)}" is on.'
                button = f'Switch "{label_of(switch)}" on'
                yield Unused(key, reason, button, {f"limits.{switch}": True}, zero_counts=key in _LEVELS)
        ruled = {SWITCH_OF.get(rule.kind) for rule in mechanism.all_rules()}
        no_rule = f'"{mechanism.title}" has no rule for this limit, so it is not checked.'
        yield from (Unused(f"limits.{switch}", no_rule) for switch in SWITCHES if switch not in ruled)
        if "leg_collisions" not in ruled:
            yield Unused("limits.leg_diameter_mm", no_rule)
        if mechanism.is_sampled:
            yield Unused("limits.costs", "It counts only where the bounds are guaranteed.")
        if not mechanism.switches():
            reason = "It counts only when some limit is in force."
            edits = {"limits.leg_travel": True} if "leg_travel" in ruled else {}
            yield Unused("limits.costs", reason, 'Switch "Leg travel" on', edits)
        yield from self._idle_questions(mechanism)

    def _idle_questions(self, mechanism: Mechanism) -> Iterator[Unused]:
        has_file = bool(self.part and self.part.file)
        if mechanism.tool_axis is None:
            yield Unused("aim", f'The direction of the tool is not judged for "{mechanism.title}".')
        elif self.point_mm is None and not has_file:
            yield Unused("aim", "It counts only with a point to reach, a part or a path.")
        if mechanism.is_planar:
            yield Unused("load.payload_kg", "The table moves in a level plane, so a weight does not load its drives.")
        for key, unit, kind in (("drive_force_n", "mm", "slide"), ("drive_torque_nm", "°", "turn")):
            if self.load and unit not in mechanism.drive_units():
                yield Unused(f"load.{key}", f"It counts only for drives that {kind}.")

    def without_spares(self) -> "WorkspaceInput":
        """Without the other mechanisms' tables that hold only what the form starts them with: nobody typed those."""
        fields, needs = fields_of(WorkspaceInput), MECHANISMS[self.mechanism].needs
        starts: dict[str, Any] = {key: f.model(**f.start) for key, f in fields.items() if f.model and f.when}
        starts["height_mm"] = SPARE_HEIGHT_MM
        spares = [key for key, start in starts.items() if key not in needs and getattr(self, key) == start]
        return self.replace(**dict.fromkeys(spares))

    def build(self) -> Mechanism:
        """The chosen mechanism."""
        kind = MECHANISMS[self.mechanism]
        return kind(self.limits, *(getattr(self, key) for key in kind.needs))
