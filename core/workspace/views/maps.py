"""Sampled maps over two coordinates of the pose: the distance to singularity, and the drives' loads."""

import functools
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from core.base.results.plots import Colour, Map, Plot
from core.base.results.views import Scene, Slider, Trace, View
from core.workspace.covering import Floats
from core.workspace.findings.answers import EFFORTS
from core.workspace.mechanisms.base import Mechanism
from core.workspace.questions.loads import EFFORT_UNITS, efforts_of
from core.workspace.study import Study
from core.workspace.views.scenes import workspace_parts

MAP_SAMPLES = 110  # To a side.
SHOWN_PERCENTILE = 98  # Loads have no bound at a singularity, so their colours end here.
WEAK_PERCENTILES = (50, 90)


def _in_map_order(module: Mechanism) -> list[int]:
    """The coordinates of the pose, with the two that a map is drawn over first."""
    axes = module.pose_axes()
    return sorted(range(len(axes)), key=lambda n: (axes[n].high == axes[n].low, n not in module.map_axes))


def _sliders(module: Mechanism, axes: Sequence[Slider]) -> list[Slider]:
    keys = [module.pose_axes()[n].key for n in _in_map_order(module)[2:]]
    return [axis for axis in axes if axis.key in keys and axis.high > axis.low]


def _pose_map(
    module: Mechanism,
    values: Mapping[str, float],
    measure: Callable[[Floats], Floats],
    described: Callable[[Floats], tuple[str, str, float]],
) -> Plot:
    """Narrowed to where there are allowed poses. `described` gives the title, the scale's label and its top."""
    axes, shown = module.pose_axes(), _in_map_order(module)[:2]
    shares = (np.arange(MAP_SAMPLES) + 0.5) / MAP_SAMPLES
    poses = np.tile([values[axis.key] for axis in axes], (MAP_SAMPLES**2, 1)).astype(float)
    whole = window = np.array([[axes[n].low, axes[n].high] for n in shown], float).T
    for narrowed in (False, True):
        poses[:, shown] = window[0] + np.stack(np.meshgrid(shares, shares), -1).reshape(-1, 2) * (window[1] - window[0])
        allowed = (module.margins(poses) >= 0).all(axis=1)
        if not allowed.any():
            return Plot([], title="No allowed pose here")
        if not narrowed:
            found, border = poses[allowed][:, shown], 3 * (whole[1] - whole[0]) / MAP_SAMPLES
            window = np.clip([found.min(axis=0) - border, found.max(axis=0) + border], whole[0], whole[1])
    found = np.full(len(poses), np.nan)
    found[allowed] = measure(poses[allowed])
    x_range, y_range = ((low, high + (high == low)) for low, high in window.T.tolist())
    title, label, top = described(found[allowed])
    return Plot(
        [Map(found.reshape(MAP_SAMPLES, -1), x_range, y_range, label, value_range=(0.0, max(top, 1e-3)))],
        *(f"{axes[n].label}, {axes[n].unit}" for n in shown),
        title=title,
        equal=axes[shown[0]].unit == axes[shown[1]].unit,
    )


def singularity_view(study: Study, axes: Sequence[Slider]) -> View:
    """The distance to singularity of each module; sliders set the other coordinates."""
    modules, start = study.mechanism.modules(), {axis.key: axis.value for axis in axes}

    def described(name: str, distances: Floats) -> tuple[str, str, float]:
        title = f"{name and name + ': '}least sampled distance {distances.min():.3f}"
        return title.capitalize(), "Sampled", float(distances.max())

    def draw(**given: float) -> list[Plot]:
        return [
            _pose_map(module, start | given, module.singular_distance, functools.partial(described, name))
            for name, module in modules.items()
        ]

    caption = "Distance to singularity, sampled: the Jacobian's least over its greatest singular value. 0 is singular."
    sliders = [slider for module in modules.values() for slider in _sliders(module, axes)]
    return View("singularity", "Singularity", draw, sliders, caption=caption)


def load_view(study: Study, axes: Sequence[Slider]) -> View:
    """The greatest force, and the greatest torque, of any drive."""
    mechanism, start = study.mechanism, {axis.key: axis.value for axis in axes}
    units = np.array(mechanism.drive_units())

    def greatest(drive: str, poses: Floats) -> Floats:
        assert study.load is not None
        return np.abs(efforts_of(mechanism, poses, study.load)[:, units == drive]).max(axis=1)

    def described(drive: str, efforts: Floats) -> tuple[str, str, float]:
        word, unit = EFFORTS[drive][0], EFFORT_UNITS[drive]
        title = f"Drive {word} from {efforts.min():.4g} to {efforts.max():.4g} {unit}"
        return title, f"{word.capitalize()}, {unit}", float(np.percentile(efforts, SHOWN_PERCENTILE))

    def draw(**given: float) -> list[Plot]:
        return [
            _pose_map(mechanism, start | given, functools.partial(greatest, drive), functools.partial(described, drive))
            for drive in dict.fromkeys(units.tolist())
        ]

    caption = "What the most loaded drive must give to hold the load, sampled."
    return View("loads", "Loads", draw, _sliders(mechanism, axes), caption=caption)


def weak_view(study: Study) -> View:
    """The sampled poses in space, coloured by the load of the first kind of drive."""

    def draw() -> Scene:
        loads, units = study.loads["workspace"], np.array(study.mechanism.drive_units())
        sizes, unit = np.abs(loads.efforts[:, units == units[0]]).max(axis=1), EFFORT_UNITS[units[0]]
        limits = [*np.percentile(sizes, WEAK_PERCENTILES), sizes.max()]
        classes = np.searchsorted(limits, sizes)
        colours: tuple[Colour, ...] = ("green", "yellow", "red")
        traces = [
            Trace(loads.points[classes == n], f"Up to {limit:.3g} {unit}", colour, dots=True)
            for n, (limit, colour) in enumerate(zip(limits, colours, strict=True))
            if n in classes
        ]
        caption = "Sampled poses, by their most loaded drive. The robot is weak where they are red: the worst tenth."
        return Scene([] if study.mechanism.is_planar else workspace_parts(study, 0.15), traces, caption)

    return View("weak", "Weak places", draw)
