"""Guaranteed workspaces of parallel robots, by covering them with boxes."""

from core.workspace.covering import INSIDE, OUTSIDE, UNDECIDED, Covering
from core.workspace.inputs import WorkspaceInput
from core.workspace.model import WorkspaceModel

__all__ = ["INSIDE", "OUTSIDE", "UNDECIDED", "Covering", "WorkspaceInput", "WorkspaceModel"]
