"""The ball reducer's result."""

import functools
import math

from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Check, Figure, Result, Solid, Table
from core.base.results.views import Selector, Slider, View
from core.base.running.job import Job
from core.machines.ball_reducer import views
from core.machines.ball_reducer.dynamics import Start, start_up
from core.machines.ball_reducer.inputs import BallReducerInput
from core.machines.ball_reducer.kinematics import ball_force, crest_radius_mm, groove_angle_deg, inertia, ratio
from core.machines.ball_reducer.solids import Parts

_NOTES = (
    (
        "Ball forces assume no friction, every ball working, and a load that follows the groove's slope. "
        "Contact stress is not rated."
    ),
    (
        "The start has constant torques and no backlash. "
        "The article's own equations of motion do not work and are corrected here."
    ),
    "The solids have closed grooves: a real outer cam must be split, or have a filling hole.",
)


class BallReducerModel(Model[BallReducerInput]):
    """Ratio, inertia, ball loads and start-up of one or more stages in series."""

    input_type = BallReducerInput

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, start = self.inputs, start_up(self.inputs)
        total, driving = self._ahead(len(inputs.stages)), inputs.motor_torque_nm - inputs.friction_torque_nm
        inertias = [inertia(stage, inputs.ball_density_kg_m3, inputs.spin_ratio) for stage in inputs.stages]
        reflected = sum(each.reflected / self._ahead(index) ** 2 for index, each in enumerate(inertias))
        acceleration = (driving - inputs.load_torque_nm / total) / reflected
        run_up = inputs.speed_rpm * math.pi / 30 / acceleration if acceleration > 0 else None
        figures = [
            Figure("ratio", "Ratio", total, symbol="u", group="Reducer"),
            Figure("output_speed_rpm", "Output speed", inputs.speed_rpm / total, "rpm", decimals=2),
            Figure("output_torque_nm", "Output torque available", driving * total, "N·m", decimals=2),
            Figure("reflected_inertia_kg_m2", "Inertia at the input", reflected, "kg·m²", symbol="J_red"),
            Figure("natural_frequencies_hz", "Natural frequencies", start.frequencies, "Hz", decimals=1, group="Start"),
            Figure("run_up_s", "Time to running speed", run_up, "s", decimals=3),
            Figure("end_speed_rad_s", "Input speed at the end of the plot", start.speeds[0, -1], "rad/s", decimals=2),
            Figure(
                "rigid_end_speed_rad_s", "The same, if rigid", acceleration * inputs.start_time_s, "rad/s", decimals=2
            ),
        ]
        checks = [
            Check.at_least(
                "start",
                "The motor carries the load",
                driving * total,
                inputs.load_torque_nm,
                "N·m",
                "The load would drive the motor backwards. Use a stronger motor or a higher ratio.",
            )
        ]
        rows = []
        for index, (stage, each) in enumerate(zip(inputs.stages, inertias, strict=True)):
            waves, peak = (1, stage.outer_waves), float(start.peaks[2 * index : 2 * index + 2].max())
            torque = inputs.load_torque_nm * self._ahead(index + 1) / total
            rows.append(
                [
                    Figure("stage", "Stage", index + 1),
                    Figure("ratio", "Ratio and number of balls", ratio(stage)),
                    Figure("ball_mass_g", "Mass of a ball", 1000 * each.ball_mass, "g", decimals=4),
                    Figure("ball_inertia_kg_m2", "Inertia of the balls", each.balls, "kg·m²", symbol="J_4"),
                    Figure(
                        "groove_angles_deg",
                        "Groove angle, inner and outer",
                        [groove_angle_deg(stage, z) for z in waves],
                        "°",
                        decimals=2,
                    ),
                    Figure(
                        "crest_radii_mm",
                        "Crest radius, inner and outer",
                        [crest_radius_mm(stage, z) for z in waves],
                        "mm",
                        decimals=3,
                    ),
                    Figure("torque_nm", "Output torque, running", torque, "N·m", decimals=2),
                    Figure(
                        "peak_slot_torque_nm",
                        "Peak slot torque, starting",
                        start.peaks[2 * index + 1],
                        "N·m",
                        decimals=2,
                    ),
                    Figure("ball_force_n", "Axial ball force, running", ball_force(stage, torque), "N", decimals=2),
                    Figure(
                        "start_ball_force_n", "Axial ball force, starting", ball_force(stage, peak), "N", decimals=2
                    ),
                    Figure(
                        "outside_diameter_mm",
                        "Outer cam's diameter",
                        2 * Parts(inputs, stage).outside_radius,
                        "mm",
                        decimals=2,
                    ),
                ]
            )
            advice = (
                "The outer groove's wall comes to a point at each crest, and the ball unloads there. "
                "Lower the amplitude or the ball diameter."
            )
            checks.append(
                Check.at_least(
                    f"crest_{index + 1}",
                    f"Stage {index + 1}: crest radius above the ball's",
                    crest_radius_mm(stage, stage.outer_waves),
                    stage.ball_diameter_mm / 2,
                    "mm",
                    advice,
                    "warn",
                )
            )
            if inputs.allowed_ball_force_n:
                checks.append(
                    Check.at_most(
                        f"ball_force_{index + 1}",
                        f"Stage {index + 1}: ball force when starting",
                        ball_force(stage, max(peak, torque)),
                        inputs.allowed_ball_force_n,
                        "N",
                        "Raise the amplitude, or start more softly.",
                    )
                )
        parts = [Parts(inputs, stage) for stage in inputs.stages]
        summary = (
            f"Ratio {total}: {inputs.speed_rpm / total:.4g} rpm and up to {driving * total:.4g} N·m at the output."
        )
        return Result(
            summary,
            figures,
            checks,
            tables=[Table("stages", "Stages", rows)],
            views=self._views(parts, start, acceleration),
            solids=_solids(parts),
            notes=_NOTES,
        )

    def _ahead(self, index: int) -> int:
        """The ratio of the stages before this one."""
        return math.prod(map(ratio, self.inputs.stages[:index]))

    def _views(self, parts: list[Parts], start: Start, acceleration: float) -> list[View]:
        stages = self.inputs.stages
        which = Selector(
            "stage", "Stage", [f"Stage {index + 1}, ratio {ratio(stage)}" for index, stage in enumerate(stages)]
        )
        turn = Slider("angle", "Input angle", 0, 360, 0, "°", steps=180, play_seconds=4)
        return [
            View(
                "unrolled",
                "Unrolled",
                lambda stage, angle: views.unrolled(stages[stage], angle),
                [which, turn],
                caption="One turn of the input moves every ball on by one slot.",
            ),
            View(
                "start", "Start", lambda stage: views.start_plots(start, stages, stage, acceleration), [which], csv=True
            ),
            View("assembly", "Assembly", lambda stage, angle: views.assembly(parts[stage], angle), [which, turn]),
        ]


def _solids(stages: list[Parts]) -> list[Solid]:
    names = {"outer_cam": "outer cam", "inner_cam": "inner cam", "sleeve": "sleeve", "balls": "balls"}
    return [
        Solid(
            f"stage-{number}-{name.replace(' ', '-')}",
            f"Stage {number}: {name}",
            functools.partial(getattr, parts, part),
        )
        for number, parts in enumerate(stages, 1)
        for part, name in names.items()
    ]
