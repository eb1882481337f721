"""What a result offers to look at: plots and 3-D scenes, drawn on demand and steered by sliders."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from numpy.typing import ArrayLike

from core.base.geometry.mesh import Mesh
from core.base.inputs.numbers import significant, with_unit
from core.base.results.plots import Colour, Plot


@dataclass(frozen=True, eq=False)
class Part:
    """A mesh in a scene. To animate it, keep the same `Mesh` object and change only the 4 x 4 `placement`.

    With `values`, one per vertex, it takes the colour scale, and `label` names the quantity and its unit.
    """

    mesh: Mesh
    label: str = ""
    colour: Colour = "grey"
    opacity: float = 1.0
    placement: ArrayLike | None = None
    values: ArrayLike | None = None
    value_range: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class Trace:
    """A polyline through (n, 3) points, broken at NaN; with `dots`, only the points."""

    points: ArrayLike
    label: str = ""
    colour: Colour = "ink"
    dots: bool = False


@dataclass(frozen=True, eq=False)
class Scene:
    """Things in space, in millimetres, with z up. The caption says what is shown, or what is wrong with it."""

    parts: Sequence[Part]
    traces: Sequence[Trace] = ()
    caption: str = ""


@dataclass(frozen=True)
class Slider:
    """A number that steers a view. `play_seconds` adds a Play button that runs through the range in that time."""

    key: str
    label: str
    low: float
    high: float
    value: float
    unit: str = ""
    steps: int = 200
    play_seconds: float = 0.0

    def text(self, value: float) -> str:
        """A value with its unit."""
        return with_unit(significant(value, 4), self.unit)


@dataclass(frozen=True)
class Selector:
    """A choice that steers a view. The view is given the index of the option."""

    key: str
    label: str
    options: Sequence[str]
    value: int = 0

    def text(self, value: float) -> str:
        """An option's name."""
        return self.options[int(value)]


Picture = Plot | Sequence[Plot] | Scene


@dataclass(frozen=True, eq=False)
class View:
    """One page in the middle of a tab. `draw` runs off the GUI thread, and only when the page is shown.

    It takes each control's value by its key, and returns a plot, several plots or a scene.
    `pick` turns a click at (x, y) on the first plot into edits of the input, by dotted key; with `handle`, the plot
    has a point there that can be dragged to the same effect. `hint` says so after the caption, in the window alone.
    `csv` adds the plotted numbers to the exported files.
    """

    key: str
    title: str
    draw: Callable[..., Picture]
    controls: Sequence[Slider | Selector] = ()
    _: KW_ONLY
    caption: str = ""
    hint: str = ""
    pick: Callable[[float, float], Mapping[str, Any]] | None = None
    handle: tuple[float, float] | None = None
    csv: bool = False
    in_report: bool = True

    def picture(self, **values: float) -> Picture:
        """Draw with the given control values, and the starting values for the rest."""
        return self.draw(**{control.key: control.value for control in self.controls} | values)

    def setting_text(self) -> str:
        """The controls' starting values in words."""
        pairs = ((control.label, control.text(control.value)) for control in self.controls)
        return "; ".join(text if text.startswith(label) else f"{label}: {text}" for label, text in pairs)


def plots_of(picture: Picture) -> list[Plot]:
    """The plots in a picture; none if it is a scene."""
    if isinstance(picture, Scene):
        return []
    return [picture] if isinstance(picture, Plot) else list(picture)
