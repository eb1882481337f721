"""Turns a study, finished or not, into a result."""

import numpy as np

from core.base.inputs.validation import Unused
from core.base.results.result import Action, Check, Document, Result, Solid
from core.workspace import findings
from core.workspace.exports import drive_table, exports, sampled_solid
from core.workspace.findings.reading import overruled, reading_checks
from core.workspace.inputs import WorkspaceInput
from core.workspace.mechanisms.base import Mechanism
from core.workspace.questions.placing import best_place
from core.workspace.study import Study
from core.workspace.views import views_of
from core.workspace.views.scenes import mechanism_view


def _actions(study: Study, inputs: WorkspaceInput) -> list[Action]:
    if study.shape is None or study.cylinder is None or inputs.part is None:
        return []
    points, cylinder = study.shape.pieces.reshape(-1, 3), study.cylinder
    move = np.add(cylinder.base, (0, 0, cylinder.height / 2)) - (points.min(axis=0) + points.max(axis=0)) / 2
    shift = (inputs.part.shift_mm + move * (1, 1, not study.mechanism.is_planar)).round(1)

    def place() -> dict[str, list[float]]:
        assert inputs.part is not None and study.shape is not None
        return (study.place or best_place(inputs.part, study.shape, study.positions)).edits()

    return [
        Action(
            "Centre the part", lambda: {"part.shift_mm": shift}, help="Move it to the middle of the largest cylinder."
        ),
        Action("Move to the best place", place, help="Search the shift and the turn about z that leave the most room."),
    ]


def _idle_aim(study: Study, inputs: WorkspaceInput) -> list[Unused]:
    if inputs.aim and inputs.aim.along == "normals" and not study.aims and not study.unfinished:
        return [Unused("aim", "Normals count only for a part: a point or a path has none.")]
    return []


def mechanism_alone(mechanism: Mechanism) -> Result:
    """What can be shown while the kernels are compiled."""
    advice = "The solver is being compiled for this machine. That takes up to a minute, once."
    return Result(
        "The workspace is not known yet.",
        [],
        [Check("finished", "Not computed to the end", "warn", advice=advice)],
        views=[mechanism_view(mechanism, mechanism.pose_axes())],
    )


def result_of(study: Study, inputs: WorkspaceInput) -> Result:
    """The figures, checks, views and files of a study."""
    (figures, checks), own = findings.figures_and_checks(study), study.mechanism.analysis()
    third_axis = "r_phi" if study.mechanism.is_planar else "z"
    solids: list[Solid] = []
    documents: list[Document] = []
    if study.mechanism.is_sampled and not study.covering.is_empty:
        solids = [sampled_solid(lambda: study.smooth)]
    elif not study.covering.is_empty:
        solids, documents = exports(study.covering.solid(), lambda: study.smooth, third_axis)
    if study.shape is not None and study.shape.is_path:
        documents.append(Document("drives.csv", "The drives along the path", lambda: drive_table(study)))
    return Result(
        findings.summary(study),
        [*figures, *own.figures],
        [*checks, *reading_checks(study.shape), *own.checks, *findings.unused_members(inputs)],
        tables=findings.cost_tables(study),
        views=[*views_of(study), *own.views],
        solids=solids,
        documents=documents,
        actions=_actions(study, inputs),
        notes=[*([study.shape.account] if study.shape else []), *findings.notes(study), *own.notes],
        not_checked=findings.not_checked(study),
        unused=[*overruled(inputs.part, study.shape), *_idle_aim(study, inputs)],
    )
