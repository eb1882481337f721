"""The crusher's model class: the quick overview first, then whatever the full equations are asked for."""

from typing import Any

from core.base.inputs.fields import fields_of
from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Action, Check, Figure, Result, Solid
from core.base.running.job import Job
from core.crusher import harmonic
from core.crusher.findings.overview import bands_view, harmonic_section, response_view
from core.crusher.findings.section import Section
from core.crusher.inputs import CrusherInput, Dimensionless
from core.crusher.scaling import Setup, setup_of
from core.crusher.views import schematic

_ORDER = ("map", "simulation", "orbits")
_COEFFICIENTS = ("gap", "n1", "n2", "n3", "mu1", "mu2", "damping", "motor_slope", "rotor_coupling")


def _general_section(inputs: CrusherInput, setup: Setup) -> Section:
    """The coefficients of a real machine, what the model leaves out, and buttons for the analyses that are off."""
    machine, figures = setup.machine, []
    across = setup.units.force.text((1 + machine.unbalance_ratio) * machine.speed**2)
    notes = [
        "The model moves along the stroke only, and has no gravity or bearing friction. Across the stroke the two "
        f"unbalances add up to a force of up to {across}, which the mounts and the foundation must also take.",
        "The rock is a linear spring and damper. Its force is only as good as those two numbers.",
    ]
    if inputs.physical:
        values = {"frequency": machine.speed} | {name: getattr(machine, name) for name in _COEFFICIENTS}
        figures = [
            Figure(f"dimensionless.{key}", field.label, values[key], symbol=field.symbol, group="Dimensionless form")
            for key, field in fields_of(Dimensionless).items()
            if key in values
        ]
    buttons = [
        Action(
            "Simulate", lambda: {"simulate": True}, help="Confirm the set point with the full equations.", view="run"
        ),
        Action(
            "Find speed windows",
            lambda: {"stability_map": True},
            help="Map speed and gap, and recommend a speed.",
            view="map",
        ),
    ]
    actions = [button for button in buttons if not any(getattr(inputs, key) for key in button.edits())]
    return Section(figures=figures, notes=notes, actions=actions)


class CrusherModel(Model[CrusherInput]):
    """Self-synchronisation of a vibrating jaw crusher with two unbalanced rotors."""

    input_type = CrusherInput

    def _compute(self, job: Job) -> Result:
        inputs, setup = self.inputs, setup_of(self.inputs)
        response = harmonic.response(setup.machine, *setup.speed_range)
        sections: dict[str, Section] = {}
        movie = schematic.harmonic_movie(setup.machine)
        switches = {"simulation": inputs.simulate, "map": inputs.stability_map, "orbits": inputs.periodic_orbits}
        pending = [name for name, wanted in switches.items() if wanted]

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
    overview = harmonic_section(setup, response, alone=not any(section.summary for section in full))
    sections = [*full, overview, _general_section(inputs, setup)]

    def gathered(name: str) -> list[Any]:
        return [item for section in sections for item in getattr(section, name)]

    checks = gathered("checks")
    if pending and not overview.checks:
        checks.append(
            Check("complete", "All analyses complete", "warn", False, advice=f"Still to come: {', '.join(pending)}.")
        )
    overlay = [layer for section in reversed(full) for layer in section.overlay]  # the simulated point on top
    views = [response_view(setup, response, overlay), bands_view(setup), *gathered("views")]
    return Result(
        " ".join(section.summary for section in sections if section.summary),
        gathered("figures"),
        checks,
        tables=gathered("tables"),
        views=[*views, schematic.motion_view(movie, setup.units.length)],
        solids=[Solid("schematic", "Schematic of the crusher, not to scale", schematic.schematic_solid)],
        actions=gathered("actions"),
        notes=gathered("notes"),
    )
