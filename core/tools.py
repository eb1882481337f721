"""The list of tools. A tool's package is imported only when the tool is used."""

import importlib
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from core.base.model import Model

_MAIN_TOOLS = ("hob", "gear_pair", "bushing", "crusher", "workspace")


@dataclass(frozen=True)
class Tool:
    """`key` names the tool's package, its table in a design file, its example and its manual page.

    `group` and `answers` place it in the gallery, which lists every tool without loading one.
    """

    key: str
    title: str
    class_name: str
    always_open: bool = False
    group: str = ""
    answers: str = ""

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
        Tool(
            "hob",
            "Gear hob",
            "HobModel",
            always_open=True,
            group="Gears",
            answers="Which hob cuts these gears, and what is its exact edge?",
        ),
        Tool(
            "bushing",
            "Bushing die",
            "BushingModel",
            always_open=True,
            group="Process",
            answers="Which die closes a worn bushing's bore, and with what force?",
        ),
        Tool(
            "crusher",
            "Crusher stability",
            "CrusherModel",
            always_open=True,
            group="Vibration",
            answers="At which speeds does a vibrating jaw crusher stay in antiphase?",
        ),
        Tool(
            "workspace",
            "Robot workspace",
            "WorkspaceModel",
            always_open=True,
            group="Robots",
            answers="Where is a robot sure to reach, and does the part fit?",
        ),
        Tool(
            "gear_pair",
            "Gear pair",
            "GearPairModel",
            group="Gears",
            answers="Does this pair of gears mesh and carry its load?",
        ),
        Tool(
            "ball_reducer",
            "Ball reducer",
            "BallReducerModel",
            group="Drives",
            answers="What are its ratio, ball loads and start-up?",
        ),
        Tool(
            "noncircular_gears",
            "Non-circular gears",
            "NoncircularGearsModel",
            group="Gears",
            answers="Which pitch curves and teeth give a periodic ratio?",
        ),
        Tool(
            "rotary_pump",
            "Rotary pump",
            "RotaryPumpModel",
            group="Process",
            answers="Which toothed rotor and stator give the displacement?",
        ),
        Tool(
            "crank_bearing",
            "Crank bearing",
            "CrankBearingModel",
            group="Vehicles",
            answers="How hot does the oil run, and how thick is its film?",
        ),
        Tool(
            "hot_pipe",
            "Hot thick pipe",
            "HotPipeModel",
            group="Life and strength",
            answers="How long until creep reaches the strain limit?",
        ),
        Tool(
            "friction_clutch",
            "Safety clutch",
            "FrictionClutchModel",
            group="Drives",
            answers="Which ramp angle and how many discs hold the slip torque?",
        ),
        Tool(
            "timing_belt",
            "Timing belt",
            "TimingBeltModel",
            group="Drives",
            answers="How tight is the belt fitted, and when is it tensioned again?",
        ),
        Tool(
            "walking_wheel",
            "Walking wheel",
            "WalkingWheelModel",
            group="Vehicles",
            answers="Which shoe rides level, with what crank torques and track?",
        ),
        Tool(
            "articulated_vehicle",
            "Articulated vehicle",
            "ArticulatedVehicleModel",
            group="Vehicles",
            answers="What radius, wheel forces and power does each driveline give?",
        ),
        Tool(
            "inertial_vibrator",
            "Asymmetric vibrator",
            "InertialVibratorModel",
            group="Vibration",
            answers="Which unbalances give a wanted one-sided force?",
        ),
        Tool(
            "amplitude_control",
            "Amplitude control",
            "AmplitudeControlModel",
            group="Vibration",
            answers="Which gains and force hold a self-oscillation's amplitude?",
        ),
        Tool(
            "rotating_drum",
            "Rotating drum",
            "RotatingDrumModel",
            group="Process",
            answers="Which speed gives the wanted regime and impact?",
        ),
        Tool(
            "chip_breaking",
            "Chip breaking",
            "ChipBreakingModel",
            group="Machining",
            answers="Which frequency and stroke give a wanted chip length?",
        ),
        Tool(
            "feed_schedule",
            "Feed schedule",
            "FeedScheduleModel",
            group="Machining",
            answers="Which feeds hold the diameter of a slender part?",
        ),
        Tool(
            "dynamometer",
            "Dynamometer lag",
            "DynamometerModel",
            group="Machining",
            answers="Up to what speed is a measured cutting force true, and how late?",
        ),
        Tool(
            "wear_life",
            "Wear life",
            "WearLifeModel",
            group="Life and strength",
            answers="How long will it last, from these wear readings?",
        ),
        Tool(
            "elliptical_shell",
            "Elliptical shell",
            "EllipticalShellModel",
            group="Life and strength",
            answers="What is the stress, and at what pressure does it yield?",
        ),
        Tool(
            "two_arm_robot",
            "Two-arm robot",
            "TwoArmRobotModel",
            group="Robots",
            answers="What joint values, move times and push does an assembly take?",
        ),
        Tool(
            "exoskeleton",
            "Exoskeleton",
            "ExoskeletonModel",
            group="Robots",
            answers="Which drive gives the wanted relief in a lift? A concept sizing.",
        ),
    )
}


def groups() -> dict[str, list[Tool]]:
    """The tools of each group. The groups of the four tabs come first."""
    found: dict[str, list[Tool]] = {}
    for tool in TOOLS.values():
        found.setdefault(tool.group, []).append(tool)
    return found
