"""The bushing's plots and sketch."""

from core.base.results.views import Selector, View
from core.bushing.analysis import Analysis
from core.bushing.views.fit_plot import fit_plot
from core.bushing.views.plots import limits, section
from core.bushing.views.pressing_plots import pressing_views


def bushing_views(analysis: Analysis) -> list[View]:
    """The pages of the tab."""
    views = pressing_views(analysis) if analysis.simulated else []
    if analysis.stages:
        names = [str(n + 1) for n in range(len(analysis.stages))]
        controls = [Selector("index", "Pass", names)] if len(names) > 1 else []
        views.insert(0, View("section", "Die", lambda index=0: section(analysis, index), controls))
    if fit := analysis.friction.fit:
        caption = "Two standard deviations. A long, slanting ellipse means that the trials fix only a blend of the two."
        views.append(View("trials", "Trials", lambda: fit_plot(fit), caption=caption))
    return [*views, View("limits", "Limits", lambda: limits(analysis), csv=True)]
