"""The stability map as a plot, and the speed recommendation as figures and checks."""

from typing import Any

import numpy as np

from core.base.results.plots import Bands, Colour, Curve, Guide, Layer, Map, Plot
from core.base.results.result import Action, Check, Figure, Table
from core.base.results.views import Selector, View
from core.crusher import harmonic
from core.crusher.findings.overview import cell_range, design_point, outline
from core.crusher.findings.section import REGIME_WORDS, Section, figure, motor_check, operating_point, rounded
from core.crusher.harmonic import Flags
from core.crusher.machine import Regime
from core.crusher.recommendation import SAFE_MARGIN, Answer, Service, Window
from core.crusher.scaling import Setup, Units
from core.crusher.stability_map import Cell, StabilityMap

CATEGORIES: dict[Cell, tuple[str, Colour]] = {
    Cell.CRUSHING: ("Antiphase, crushing", "green"),
    Cell.IDLE: ("Antiphase, idle", "sky"),
    Cell.IN_PHASE: ("In phase", "red"),
    Cell.BOTH: ("Both possible", "yellow"),
    Cell.OTHER: ("Other", "purple"),
    Cell.STUCK: ("Motors stall", "grey"),
    Cell.UNDECIDED: ("Not converged", "ink"),
}
OUTLINE_CELLS = (240, 80)


def disagreement(setup: Setup, chart: StabilityMap) -> Flags:
    """The cells in which one harmonic names other regimes than the full equations do."""
    antiphase, in_phase = harmonic.verdicts(setup.machine, chart.speeds, chart.gaps)
    expected = np.array([Cell.OTHER, Cell.CRUSHING, Cell.IN_PHASE, Cell.BOTH])[antiphase + 2 * in_phase]
    return np.asarray((chart.outcome < Cell.UNDECIDED) & (chart.outcome != expected))


def _map_plot(setup: Setup, chart: StabilityMap, answer: Answer | None, compare: bool) -> Plot:
    speed, length = setup.units.speed, setup.units.length
    x, y = chart.speeds * speed.factor, chart.gaps * length.factor
    cells = chart.cells(setup.useful_force)
    present = np.union1d(cells[np.isfinite(cells)], [Cell.CRUSHING])
    index = np.where(np.isnan(cells), np.nan, np.searchsorted(present, cells))
    layers: list[Layer] = [
        Map(index, cell_range(x), cell_range(y), "Full equations", [CATEGORIES[Cell(int(c))] for c in present])
    ]
    if compare:
        speeds, gaps = (
            np.linspace(*setup.speed_range, OUTLINE_CELLS[0]),
            np.linspace(*setup.gap_range, OUTLINE_CELLS[1]),
        )
        antiphase, in_phase = harmonic.verdicts(setup.machine, speeds, gaps)
        for holds, name, colour in ((antiphase, "antiphase", "ink"), (in_phase, "in-phase", "blue")):
            line = outline(holds, speeds * speed.factor, gaps * length.factor)
            layers.append(Curve(*line, f"1-harm. {name}", colour, width=1.4))  # type: ignore[arg-type]
        # Short strokes stay smaller than a cell at any zoom, which markers would not.
        row, column = np.nonzero(disagreement(setup, chart))
        stroke = np.array([-0.22, 0.22, np.nan])
        marks = (x[column, None] + stroke * (x[1] - x[0])).ravel(), (y[row, None] + stroke * (y[1] - y[0])).ravel()
        layers.append(Curve(*marks, "1-harm. differs", "ink", width=0.6))
    bottom, top = cell_range(y)
    if answer:
        windows = [(window.low * speed.factor, window.high * speed.factor) for window in answer.windows]
        layers.append(Bands(windows, "Window", "blue", (0.0, 0.04)))
        if answer.speed:
            layers.append(Guide(x=answer.speed * speed.factor, label="Recommended", colour="blue"))
    view = {"x_range": cell_range(x), "y_range": (bottom - 0.05 * (top - bottom), top)}
    return Plot([*layers, design_point(setup)], speed.axis("Speed"), length.axis("Gap"), **view)  # type: ignore[arg-type]


def _map_view(setup: Setup, chart: StabilityMap, answer: Answer | None) -> View:
    def pick(x: float, y: float) -> dict[str, Any]:
        speeds, gaps = chart.speeds * setup.units.speed.factor, chart.gaps * setup.units.length.factor
        return operating_point(setup, speeds[np.abs(speeds - x).argmin()], gaps[np.abs(gaps - y).argmin()])

    return View(
        "map",
        "Map",
        lambda overlay: _map_plot(setup, chart, answer, overlay == 0),
        [Selector("overlay", "Overlay", ["One harmonic", "None"])],
        caption="Full equations, from 170° and 10°. Lines: edges by one harmonic.",
        hint="Click a cell to simulate it.",
        pick=pick,
        csv=True,
    )


def _percent(key: str, label: str, share: Any, decimals: int = 1, **details: Any) -> Figure:
    return Figure(f"{key}_percent", label, np.multiply(share, 100), "%", decimals=decimals, **details)


def _window_row(window: Window, units: Units) -> list[Figure]:
    ends = [name for name, is_open in (("lower", window.open_low), ("upper", window.open_high)) if is_open]
    return [
        figure("from", "From", window.low, units.speed),
        figure("to", "To", window.high, units.speed),
        _percent("margin", "Margin from its middle", window.margins((window.low + window.high) / 2)[0]),
        _percent("crushing", "Cells that crush", window.crushing, 0),
        Figure("ends_at_range", "Ends set by the range", ends),
    ]


def _service_row(service: Service, units: Units) -> list[Figure]:
    return [
        figure("gap", "Gap", service.gap, units.length),
        figure("stroke", "Stroke of a jaw", service.duty.stroke, units.length),
        figure("peak_force", "Peak crushing force", service.duty.peak_force, units.force),
        figure("rock_power", "Power into the rock", service.duty.rock_power, units.power),
        figure("motor_power", "Power of both motors", service.duty.motor_power, units.power),
        _percent("mismatch", "Mismatch tolerated", service.mismatch, 3),
        _percent("pull_out", "Mismatch that breaks the lock", service.pull_out, 3),
        figure("foundation_force", "Force into foundation, mismatched", service.foundation_force, units.force),
        Figure("repeats", "Motion repeats", service.repeats),
    ]


def _recommended_figures(answer: Answer, speed: float, units: Units) -> list[Figure]:
    window, duties = answer.window_at(speed), [service.duty for service in answer.service]
    assert window is not None

    def span(name: str) -> list[float]:
        return [limit(getattr(duty, name) for duty in duties) for limit in (min, max)]

    return [
        _percent("answer.margins", "Margin below, above", window.margins(speed)),
        _percent("answer.mismatch", "Mismatch tolerated", min(s.mismatch for s in answer.service), 3),
        _percent("answer.pull_out", "Lock breaks at", min(s.pull_out for s in answer.service), 3),
        figure("answer.stroke", "Stroke of a jaw", span("stroke"), units.length, joiner=" to "),
        figure("answer.peak_force", "Peak crushing force", span("peak_force"), units.force, joiner=" to "),
        figure("answer.motor_power", "Power of both motors", span("motor_power"), units.power, joiner=" to "),
        figure(
            "answer.foundation_force",
            "Force into foundation",
            max(s.foundation_force for s in answer.service),
            units.force,
        ),
    ]


def _recommended_checks(setup: Setup, answer: Answer) -> list[Check]:
    assert answer.run_up is not None
    duties, run_up = [service.duty for service in answer.service], answer.run_up
    loads = [setup.motor_load(duty.motor_torque, max(duty.speeds)) for duty in duties]
    arrives = run_up.regime == Regime.ANTIPHASE and not run_up.stuck
    crushes = sum(duty.peak_force > setup.useful_force for duty in duties)
    return [
        Check(
            "recommended_crushing",
            "Recommended speed crushes",
            "pass" if crushes == len(duties) else "warn" if crushes else "fail",
            f"at {crushes} of {len(duties)} gaps",
            advice="At the other gaps the jaws miss the rock, or strike too lightly. Add unbalance for more stroke.",
        ),
        *motor_check("recommended_motor_load", "Motor load, recommended speed", max(filter(None, loads), default=None)),
        Check(
            "run_up",
            "Run-up to the recommended speed",
            "pass" if arrives else "warn",
            f"sticks at {setup.units.speed.text(min(run_up.duty.speeds))}"
            if run_up.stuck
            else REGIME_WORDS[run_up.regime],
            advice="From rest, at the largest gap, the rotors miss antiphase. Start empty, or use stronger motors.",
        ),
    ]


def _set_speed_check(setup: Setup, answer: Answer) -> Check:
    label, window = "Set speed within a window", answer.window_at(setup.machine.speed)
    if window is None:
        mapped = setup.speed_range[0] <= setup.machine.speed <= setup.speed_range[1]
        advice = "Choose a speed in a window." if mapped else "Widen the speed range to hold the set speed."
        return Check(
            "set_speed", label, "fail" if mapped else "warn", "outside" if mapped else "not mapped", advice=advice
        )
    margin = round(100 * min(window.margins(setup.machine.speed)), 1)
    return Check.at_least(
        "set_speed", label, margin, 100 * SAFE_MARGIN, "%", "Move away from the window's edge.", "warn"
    )


def unfinished_section(setup: Setup, chart: StabilityMap) -> Section:
    """The map so far, which gives no answer yet."""
    advice = "The speed windows follow when the map is complete and direct runs have confirmed it."
    check = Check(
        "map_complete", "Map and confirmation complete", "warn", f"{100 * chart.done:.0f} % mapped", advice=advice
    )
    return Section(checks=[check], views=[_map_view(setup, chart, None)])


def answer_section(setup: Setup, answer: Answer) -> Section:
    """The finished map, its speed windows and the recommended speed."""
    units, chart, speed = setup.units, answer.chart, answer.speed
    gaps = f"every gap from {units.length.text(setup.gap_range[0])} to {units.length.text(setup.gap_range[1])}"
    windows = [(window.low, window.high) for window in answer.windows]
    figures = [
        figure("answer.speed", "Recommended speed", speed, units.speed, group="Speed recommendation"),
        figure("answer.speed_windows", "Speed windows", windows, units.speed),
        *(_recommended_figures(answer, speed, units) if speed else ()),
        figure("map.speed_step", "Speed step", chart.speeds[1] - chart.speeds[0], units.speed, group="Stability map"),
        _percent("map.disagreement", "One harmonic differs in", disagreement(setup, chart).mean()),
        Figure("map.not_converged", "Cells not converged", int(np.sum(chart.outcome == Cell.UNDECIDED))),
    ]
    advice = "Narrow the range of gaps, widen the range of speeds, or change the springs or the motors."
    checks = [Check("window", "A confirmed speed window", "pass" if speed else "fail", bool(speed), advice=advice)]
    tables = (
        [Table("answer.windows", "Speed windows", [_window_row(w, units) for w in answer.windows])] if windows else []
    )
    actions = []
    if speed and (window := answer.window_at(speed)):
        summary = (
            f"Run at {units.speed.text(speed)}: from {units.speed.text(window.low)} to {units.speed.text(window.high)} "
            f"the rotors stay in antiphase at {gaps}."
        )
        checks += [_set_speed_check(setup, answer), *_recommended_checks(setup, answer)]
        tables.append(
            Table("answer.service", "At the recommended speed", [_service_row(s, units) for s in answer.service])
        )
        edits = {setup.keys.speed: rounded(speed * units.speed.factor), "simulate": True}
        actions.append(Action("Use this speed", lambda: edits, help="Set the recommended speed and simulate it."))
    elif windows:
        summary = f"Direct runs did not confirm the map's best speeds, so no speed is recommended for {gaps}."
    else:
        summary = f"No speed in the range stays in antiphase at {gaps}."
    note = (
        "The map tries two starts per cell, and the recommended speed three and a moving gap. A regime that "
        "none of them reaches, or one narrower than a cell, is missed. Mismatch is a step in one motor's set speed."
    )
    return Section(summary, figures, checks, tables, [_map_view(setup, chart, answer)], actions=actions, notes=[note])
