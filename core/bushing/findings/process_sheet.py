"""The process sheet: the operations in order, with the sizes and the force to expect after each."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from core.base.results.result import Figure, Table
from core.bushing.analysis import Analysis
from core.bushing.findings.units import kn, mm
from core.bushing.process import Outcome


class _Step(NamedTuple):
    """A size is a range where it varies along the part, and None where the operation leaves it as it was."""

    operation: str
    bore: Any = None
    outside: Any = None
    length: float | None = None
    force: float | None = None
    decimals: int = 2


def _pressed(operation: str, outcome: Outcome) -> _Step:
    return _Step(operation, [outcome.bore_min, outcome.bore_max], outcome.outer_mid, outcome.length, outcome.peak_force)


def _pressings(analysis: Analysis) -> Iterator[_Step]:
    for index, (stage, tools) in enumerate(zip(analysis.stages, analysis.tools, strict=True)):
        if index and analysis.inputs.anneal:
            yield _Step("Anneal")
        operation = f"Press through the {stage.die.diameter:.2f} mm die"
        if tools.mandrel and tools.mandrel.mandrel.in_die:
            yield _pressed(f"{operation}, on the mandrel", stage.outcome)
            yield _Step(f"Strip off the {tools.mandrel.mandrel.diameter:.2f} mm mandrel", force=tools.mandrel.force)
        else:
            yield _pressed(operation, stage.outcome)
        if stage.plug:
            yield _pressed(f"Push the {stage.plug.die.diameter:.2f} mm mandrel through", stage.plug.outcome)


def _finishing(analysis: Analysis) -> Iterator[_Step]:
    inputs, repair, final = analysis.inputs, analysis.inputs.repair, analysis.final
    if repair is None:
        return
    if final.outer_min < repair.built_to:
        yield _Step("Build up the outside", outside=repair.built_to)
    yield _Step(
        "Turn, face and bore", repair.finished_bore_mm, repair.finished_outer_mm, min(inputs.length_mm, final.length)
    )
    if fit := analysis.press_fit:
        bore = repair.finished_bore_mm - fit.closure
        bores = bore if fit.stress <= fit.yield_stress else [repair.finished_bore_mm - fit.most_closure, bore]
        yield _Step("Press into the housing", bores, force=fit.force, decimals=3)


def process_sheet(analysis: Analysis) -> Table:
    tube, (narrowest, widest) = analysis.inputs.tube, analysis.inputs.shape.bore_range
    worn = _Step("Clean, measure", [narrowest, widest] if narrowest < widest else widest, tube.outer, tube.length)
    rows = [
        [
            Figure("operation", "Operation", f"{number}. {step.operation}"),
            mm("bore", "Bore", step.bore, step.decimals),
            mm("outside", "Outside, middle", step.outside),
            mm("length", "Length", step.length),
            kn("force", "Force", step.force),
        ]
        for number, step in enumerate([worn, *_pressings(analysis), *_finishing(analysis)], start=1)
    ]
    return Table("process", "Process sheet" if analysis.simulated else "Process sheet, estimated", rows)
