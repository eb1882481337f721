"""The crusher's model class: the quick overview first, then whatever the full equations are asked for."""

from typing import Any

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Check, Result
from core.base.running.job import Job
from core.crusher import exports, harmonic
from core.crusher.findings.general import general_section, idle_limits, not_checked
from core.crusher.findings.overview import harmonic_section
from core.crusher.findings.rock import rock_section
from core.crusher.findings.section import Section
from core.crusher.inputs import CrusherInput
from core.crusher.presentation import PRESENTATION
from core.crusher.scaling import Setup, setup_of
from core.crusher.views import schematic
from core.crusher.views.overview import bands_view, response_view

_ORDER = ("map", "simulation", "start and stop", "orbits")


class CrusherModel(Model[CrusherInput]):
    """Self-synchronisation of a vibrating jaw crusher with two unbalanced rotors."""

    input_type = CrusherInput
    presentation = PRESENTATION

    def _compute(self, job: Job) -> Result:
        inputs = self.inputs
        switches = {
            "simulation": inputs.simulate,
            "start and stop": inputs.start_and_stop,
            "map": inputs.stability_map,
            "orbits": inputs.periodic_orbits,
        }
        pending = [name for name, wanted in switches.items() if wanted]
        setup = setup_of(inputs.in_force())
        response = harmonic.response(setup.machine, *setup.speed_range)
        sections: dict[str, Section] = {}
        movie = schematic.harmonic_movie(setup.machine)

        def result() -> Result:
            return _assemble(inputs, setup, response, sections, movie, pending)

        def show(**landed: Section) -> None:
            sections.update(landed)
            if job.wants_partial and pending:
                job.publish(result())

        if not pending:
            return result()
        if not inputs.stability_map:  # with it, the first picture must hold the map, or a click would close its page
            show()
        job.progress(0, "Loading the solver")
        from core.crusher import analyses

        analyses.refuse_too_much_work(inputs, setup)
        if inputs.stability_map:
            show(map=analyses.known_map(inputs, setup))
        for stage, name in [
            (job.part(n / len(pending), (n + 1) / len(pending)), name) for n, name in enumerate(pending)
        ]:
            if name == "simulation":
                sections[name], movie = analyses.run_simulation(inputs, setup, stage)
            elif name == "start and stop":
                sections[name] = analyses.run_start_and_stop(inputs, setup, stage)
            elif name == "map":
                sections[name] = analyses.run_map(inputs, setup, stage, lambda section: show(map=section))
            else:
                sections[name] = analyses.run_orbits(setup, stage)
            pending.remove(name)
            show()
        return result()

    def sketch(self) -> Plot:
        return schematic.sketch()


def _assemble(
    inputs: CrusherInput,
    setup: Setup,
    response: harmonic.Response,
    landed: dict[str, Section],
    movie: schematic.Movie,
    pending: list[str],
) -> Result:
    full = [landed[name] for name in _ORDER if name in landed]
    alone = not any(landed[name].summary for name in ("map", "simulation") if name in landed)
    overview = harmonic_section(setup, response, alone, running=inputs.simulate or inputs.stability_map)
    rock = [rock_section(setup.rock, bool(setup.machine.push_only))] if setup.rock else []
    sections = [*full, *rock, overview, general_section(inputs, setup)]

    def gathered(name: str) -> list[Any]:
        return [item for section in sections for item in getattr(section, name)]

    checks = gathered("checks")
    if pending and not overview.checks:
        checks.append(
            Check("complete", "All analyses complete", "warn", False, advice=f"Still to come: {', '.join(pending)}.")
        )
    overlay = [layer for section in reversed(full) for layer in section.overlay]  # the simulated point on top
    views = [*gathered("views"), response_view(setup, response, overlay), bands_view(setup)]
    return Result(
        " ".join(section.summary for section in sections if section.summary),
        gathered("figures"),
        checks,
        tables=gathered("tables"),
        views=[*views, schematic.motion_view(movie, setup.units.length)],
        solids=exports.solids(),
        actions=gathered("actions"),
        notes=gathered("notes"),
        not_checked=not_checked(inputs, [name for name in landed if name not in pending]),
        unused=[] if pending else idle_limits(setup, full),
    )
