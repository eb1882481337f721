"""The list of tools. A tool's package is imported only when the tool is used."""

import importlib
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from core.base.model import Model

_MAIN_TOOLS = ("hob", "gear_pair", "bushing", "crusher", "workspace")


@dataclass(frozen=True)
class Tool:
    """`key` names the tool's package, its table in a design file, its example and its manual page."""

    key: str
    title: str
    class_name: str
    always_open: bool = False

    @property
    def package(self) -> str:
        """The import path of the tool's package."""
        return f"core.{self.key}" if self.key in _MAIN_TOOLS else f"core.machines.{self.key}"

    @property
    def model(self) -> "type[Model[Any]]":
        """The tool's model class."""
        return getattr(importlib.import_module(self.package), self.class_name)


TOOLS = {
    tool.key: tool
    for tool in (
        Tool("hob", "Gear hob", "HobModel", always_open=True),
        Tool("bushing", "Bushing die", "BushingModel", always_open=True),
        Tool("crusher", "Crusher stability", "CrusherModel", always_open=True),
        Tool("workspace", "Robot workspace", "WorkspaceModel", always_open=True),
        Tool("gear_pair", "Gear pair", "GearPairModel"),
        Tool("ball_reducer", "Ball reducer", "BallReducerModel"),
        Tool("noncircular_gears", "Non-circular gears", "NoncircularGearsModel"),
        Tool("rotary_pump", "Rotary pump", "RotaryPumpModel"),
        Tool("crank_bearing", "Crank bearing", "CrankBearingModel"),
        Tool("hot_pipe", "Hot thick pipe", "HotPipeModel"),
    )
}
