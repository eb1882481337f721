"""Import paths of earlier releases. Each gives the very module that now holds its names, as do the paths below it."""

import importlib
import importlib.abc
import importlib.machinery
import sys
from types import ModuleType

MOVED = {
    "core.apart": "core.base.running.direct_call",
    "core.ball_reducer": "core.machines.ball_reducer",
    "core.bushing.checks": "core.bushing.findings.checks",
    "core.bushing.element": "core.bushing.pressing.element",
    "core.bushing.figures": "core.bushing.findings.figures",
    "core.bushing.input_tables": "core.bushing.inputs.tables",
    "core.bushing.outlines": "core.bushing.views.outlines",
    "core.bushing.plots": "core.bushing.views.plots",
    "core.bushing.pressing_plots": "core.bushing.views.pressing_plots",
    "core.bushing.record": "core.bushing.pressing.record",
    "core.bushing.resolution": "core.bushing.pressing.resolution",
    "core.bushing.stepping": "core.bushing.pressing.stepping",
    "core.bushing.workpiece": "core.bushing.pressing.workpiece",
    "core.compiled": "core.base.running.compiled",
    "core.crank_bearing": "core.machines.crank_bearing",
    "core.crusher.continuation": "core.crusher.dynamics.continuation",
    "core.crusher.drift": "core.crusher.dynamics.drift",
    "core.crusher.equations": "core.crusher.dynamics.equations",
    "core.crusher.harmonic_report": "core.crusher.findings.overview",
    "core.crusher.integrator": "core.crusher.dynamics.integrator",
    "core.crusher.map_report": "core.crusher.findings.windows",
    "core.crusher.motion": "core.crusher.dynamics.motion",
    "core.crusher.orbit_report": "core.crusher.findings.orbits",
    "core.crusher.schematic": "core.crusher.views.schematic",
    "core.crusher.section": "core.crusher.findings.section",
    "core.crusher.settling": "core.crusher.dynamics.settling",
    "core.crusher.shooting": "core.crusher.dynamics.shooting",
    "core.crusher.simulation_report": "core.crusher.findings.run",
    "core.crusher.steps": "core.crusher.dynamics.steps",
    "core.display": "core.base.running.display",
    "core.drawing": "core.base.formats.drawing",
    "core.error_log": "core.base.running.error_log",
    "core.errors": "core.base.running.errors",
    "core.examples": "core.design.examples",
    "core.fields": "core.base.inputs.fields",
    "core.files": "core.base.formats.files",
    "core.folders": "core.base.running.folders",
    "core.gear_pair.figures": "core.gear_pair.findings.figures",
    "core.gear_pair.solid": "core.gear_pair.exports.solid",
    "core.gear_pair.tooth_files": "core.gear_pair.exports.tooth_files",
    "core.hob.figures": "core.hob.findings.figures",
    "core.hob.hobbing": "core.hob.findings.hobbing",
    "core.hob.input_tables": "core.hob.inputs.tables",
    "core.hob.profile_drawing": "core.hob.views.profile_drawing",
    "core.hob.solid": "core.hob.exports.solid",
    "core.hot_pipe": "core.machines.hot_pipe",
    "core.inputs": "core.base.inputs.validation",
    "core.job": "core.base.running.job",
    "core.listing": "core.base.inputs.listing",
    "core.manual": "core.export.manual",
    "core.markup": "core.base.results.markup",
    "core.mesh": "core.base.geometry.mesh",
    "core.model": "core.base.model",
    "core.noncircular_gears": "core.machines.noncircular_gears",
    "core.numbers": "core.base.inputs.numbers",
    "core.plot_data": "core.export.plot_data",
    "core.plots": "core.base.results.plots",
    "core.report": "core.export.report",
    "core.result": "core.base.results.result",
    "core.rotary_pump": "core.machines.rotary_pump",
    "core.shading": "core.base.results.shading",
    "core.shapes": "core.base.geometry.shapes",
    "core.stl": "core.base.formats.stl",
    "core.summary": "core.export.summary",
    "core.text_tables": "core.base.formats.text_tables",
    "core.toml_writer": "core.design.toml_writer",
    "core.typed": "core.base.inputs.form_text",
    "core.views": "core.base.results.views",
    "core.workspace.bisection": "core.workspace.covering.bisection",
    "core.workspace.box_sets": "core.workspace.covering.box_sets",
    "core.workspace.compiling": "core.workspace.covering.compiling",
    "core.workspace.cylinder": "core.workspace.covering.cylinder",
    "core.workspace.heights": "core.workspace.mechanisms.tripod_heights",
    "core.workspace.interval": "core.workspace.covering.interval",
    "core.workspace.plot_views": "core.workspace.views.plots",
    "core.workspace.projection": "core.workspace.mechanisms.tripod_projection",
    "core.workspace.remote_motion": "core.workspace.mechanisms.remote_motion",
    "core.workspace.scene_views": "core.workspace.views.scenes",
    "core.workspace.surfaces": "core.workspace.covering.surfaces",
    "core.workspace.vectors": "core.workspace.covering.vectors",
    "core.workspace.witnesses": "core.workspace.mechanisms.pose_search",
    "gui.autosave": "gui.document.autosave",
    "gui.dialogs": "gui.window.dialogs",
    "gui.export_commands": "gui.window.export_commands",
    "gui.file_commands": "gui.window.file_commands",
    "gui.garbage": "gui.base.garbage",
    "gui.jobs": "gui.base.jobs",
    "gui.legend": "gui.base.legend",
    "gui.results_panel": "gui.tab.results_panel",
    "gui.scene.batches": "core.base.results.batches",
    "gui.settings": "gui.base.settings",
    "gui.tab_order": "gui.tab.tab_order",
    "gui.tabs": "gui.window.tabs",
    "gui.theme": "gui.base.theme",
    "gui.widgets": "gui.base.widgets",
}


def present_name(name: str) -> str:
    """Where a module is now."""
    old = max((old for old in MOVED if f"{name}.".startswith(f"{old}.")), key=len, default="")
    return MOVED[old] + name.removeprefix(old) if old else name


class MovedModules(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """The import system's hook for the table."""

    def find_spec(self, name: str, *_: object) -> importlib.machinery.ModuleSpec | None:  # type: ignore[override]
        moved = name.startswith(("core.", "gui.")) and present_name(name) != name
        return importlib.machinery.ModuleSpec(name, self) if moved else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(present_name(module.__name__))
