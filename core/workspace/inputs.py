"""The input of the workspace tool."""

from collections.abc import Iterator
from typing import Any, Literal

from core.base.inputs.fields import TableFile, declare, declare_columns, declare_sheet, fields_of
from core.base.inputs.validation import Inputs, Unused
from core.base.running.errors import InputError
from core.workspace.limits import SWITCH_OF, SWITCHES, Limits, label_of
from core.workspace.mechanisms.base import LARGEST_MM, Mechanism, declare_length
from core.workspace.mechanisms.delta import Delta, DeltaInputs
from core.workspace.mechanisms.planar import Planar, PlanarInputs
from core.workspace.mechanisms.relative import Relative
from core.workspace.mechanisms.remote_centre import RemoteCentre, RemoteCentreInputs
from core.workspace.mechanisms.stewart import Stewart, StewartInputs
from core.workspace.mechanisms.tripod import Tripod, TripodInputs
from core.workspace.path_columns import PathPoint

MECHANISMS: dict[str, tuple[str, type[Mechanism]]] = {
    "planar_3rpr": ("3-RPR table", Planar),
    "tripod": ("Tripod", Tripod),
    "relative": ("Tripod over table", Relative),
    "delta": ("Delta robot", Delta),
    "stewart": ("Gough-Stewart platform", Stewart),
    "remote_centre": ("Remote-centre arm", RemoteCentre),
}
MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4}
SWITCH_NEEDED = {  # The limit without which a value in a mechanism's table does nothing.
    "planar.joint_angle_deg": "joint_angles",
    "planar.frame_angle_deg": "frame_clearance",
    "tripod.joint_angle_deg": "joint_angles",
    "delta.arm_deg": "leg_travel",
    "delta.swing_deg": "joint_angles",
    "delta.clearance_mm": "frame_clearance",
    "stewart.swing_deg": "joint_angles",
    "stewart.frame_angle_deg": "frame_clearance",
}
SPARE_HEIGHT_MM = 700.0  # The height that goes with the starting dimensions of the table and the tripod.


def _needed_by(key: str) -> tuple[str, tuple[str, ...]]:
    return "mechanism", tuple(name for name, (_, kind) in MECHANISMS.items() if key in kind.needs)


def _dimensions(key: str, label: str, **start: Any) -> Any:
    return declare(label, default=None, when=_needed_by(key), start=start, help="Required for this mechanism.")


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

    def unused(self) -> Iterator[Unused]:
        for key, field in fields_of(PartInputs).items():
            if not self.file and getattr(self, key) != field.default:
                yield Unused(key, "It counts only when a file is chosen.")


class WorkspaceInput(Inputs):
    """A mechanism, its limits, and what to try in its workspace."""

    mechanism: Literal["planar_3rpr", "tripod", "relative", "delta", "stewart", "remote_centre"] = declare(
        "Mechanism",
        group="Workspace",
        choices={name: title for name, (title, _) in MECHANISMS.items()},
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
        help="No undecided box has a longer side. Halving it halves the gap between the inner and the outer volume.",
    )
    height_mm: float | None = declare_length(
        "Tripod height", "h_1", "From the table up to the tripod's base.", default=None, when=_needed_by("height_mm")
    )
    planar: PlanarInputs | None = _dimensions(
        "planar", "Table", base_radius_mm=400, platform_radius_mm=50, leg_mm=[200, 500]
    )
    tripod: TripodInputs | None = _dimensions(
        "tripod", "Tripod", base_radius_mm=400, platform_radius_mm=100, leg_mm=[300, 600], tool_offset_mm=100
    )
    delta: DeltaInputs | None = _dimensions(
        "delta", "Delta robot", base_radius_mm=250, platform_radius_mm=200, arm_mm=750, rod_mm=950
    )
    stewart: StewartInputs | None = _dimensions(
        "stewart", "Gough-Stewart platform", base_radius_mm=400, platform_radius_mm=250, leg_mm=[500, 800]
    )
    remote_centre: RemoteCentreInputs | None = _dimensions(
        "remote_centre", "Remote-centre arm", half_angle_deg=30, insertion_mm=[50, 120]
    )
    limits: Limits = declare("Limits", default=Limits(), help="Which limits apply.")
    point_mm: tuple[float, float, float] | None = _xyz(
        "Point to reach",
        "A pose that reaches it is found. The table ignores z.",
        default=None,
        blank="none",
        group="Try",
    )
    part: PartInputs | None = declare("Part or tool path", default=None, help="Tested against the workspace.")

    def check(self) -> None:
        title, kind = MECHANISMS[self.mechanism]
        for key in kind.needs:
            if getattr(self, key) is None:
                raise InputError(key, f"is required for the mechanism {self.mechanism} ({title})")

    def unused(self) -> Iterator[Unused]:
        mechanism = self.build()
        for key, switch in SWITCH_NEEDED.items():
            if key.partition(".")[0] in mechanism.needs and not getattr(self.limits, switch):
                reason = f'It counts only when the limit "{label_of(switch)}" is on.'
                yield Unused(key, reason, f'Switch "{label_of(switch)}" on', {f"limits.{switch}": True})
        ruled = {SWITCH_OF.get(rule.kind) for rule in mechanism.all_rules()}
        no_rule = f'"{MECHANISMS[self.mechanism][0]}" has no rule for this limit, so it is not checked.'
        if self.mechanism == "delta" and "frame_clearance" not in ruled:
            yield Unused("limits.frame_clearance", 'It counts only when the Delta\'s "Least depth" is above 0.')
        yield from (Unused(f"limits.{switch}", no_rule) for switch in SWITCHES if switch not in ruled)
        if "leg_collisions" not in ruled:
            yield Unused("limits.leg_diameter_mm", no_rule)
        if not mechanism.switches():
            reason = "It counts only when some limit is in force."
            yield Unused("limits.costs", reason, 'Switch "Leg travel" on', {"limits.leg_travel": True})

    def without_spares(self) -> "WorkspaceInput":
        """Without the other mechanisms' tables that hold only what the form starts them with: nobody typed those."""
        fields, needs = fields_of(WorkspaceInput), MECHANISMS[self.mechanism][1].needs
        starts: dict[str, Any] = {key: f.model(**f.start) for key, f in fields.items() if f.model and f.when}
        starts["height_mm"] = SPARE_HEIGHT_MM
        spares = [key for key, start in starts.items() if key not in needs and getattr(self, key) == start]
        return self.replace(**dict.fromkeys(spares))

    def build(self) -> Mechanism:
        """The chosen mechanism."""
        kind = MECHANISMS[self.mechanism][1]
        return kind(self.limits, *(getattr(self, key) for key in kind.needs))
