"""Refused input: marked in the form, listed in the panel in the form's words, and the ways out of it."""

from urllib.parse import quote, unquote

from PySide6.QtCore import QObject

from core.base.inputs.inch_units import text_in_inches
from core.base.inputs.listing import place_of
from core.base.inputs.validation import UNKNOWN_KEY
from core.base.results.markup import to_html
from core.base.results.result import Fix
from core.base.running.errors import Problem
from core.design import TOLERANCES, Design
from core.engine import remote
from core.tolerances import typed_tolerances
from core.tools import Tool
from gui.base.jobs import Runner
from gui.base.settings import in_inches
from gui.document import Document
from gui.tab.inputs_pane import InputsPane
from gui.tab.results_panel import ResultsPanel

_IN_BANNER = 4  # more problems are listed below it


class Refusals(QObject):
    """The links are `show/KEY`, `remove/KEY`, `loosen/KEY` (a tolerance) and `remedy/INDEX`."""

    def __init__(self, tool: Tool, document: Document, inputs: InputsPane, panel: ResultsPanel) -> None:
        super().__init__(panel)
        self._tool, self._document, self._inputs, self._panel = tool, document, inputs, panel
        self._sound: Design | None = None  # the last design that computed
        self._remedies: list[Fix] = []
        self.problems: tuple[Problem, ...] = ()
        self.runner = Runner(self)
        self.runner.finished.connect(self._take_remedies)
        panel.link_followed.connect(self._follow_link)

    def take(self, design: Design, problems: tuple[Problem, ...]) -> None:
        """Show why a design is refused, and seek remedies in the background."""
        self.problems, key, sound = problems, self._tool.key, self._sound
        self.show()
        if not any(problem.key.startswith(TOLERANCES) for problem in problems):
            self.runner.start(lambda job: remote.remedies(job, design, key, sound))

    def outdate(self) -> None:
        """The design has changed, so the remedies may be none."""
        self.runner.cancel()
        self._remedies = []

    def clear(self, sound: Design) -> None:
        """This design has computed."""
        self._sound = sound
        if self.problems:
            self.problems = ()
            self._inputs.form.mark({})

    def show(self) -> None:
        """Mark and list the problems, in the reader's units."""
        shown = [Problem(each.key, text_in_inches(each.message)) if in_inches() else each for each in self.problems]
        own = (each for each in shown if not each.key.startswith(TOLERANCES))
        self._inputs.form.mark({each.key.removeprefix(self._tool.key).removeprefix("."): each.message for each in own})
        lines = [_problem_html(self._tool, each) for each in shown]
        if len(lines) > _IN_BANNER:
            self._panel.show_problems("".join(f"<p>{line}</p>" for line in lines))
            lines = [f"{len(lines)} values are refused; they are listed below."]
        lines += [f'→ <a href="remedy/{n}"><b>{to_html(fix.label)}</b></a>' for n, fix in enumerate(self._remedies)]
        self._panel.say("Check the input", "<br/>".join(lines), "fail")

    def _take_remedies(self, remedies: list[Fix]) -> None:
        self._remedies = remedies
        self.show()

    def _follow_link(self, link: str) -> None:
        verb, _, target = link.partition("/")
        key, path = self._tool.key, unquote(target)
        if verb == "show":
            self._inputs.go_to([path])
        elif verb == "remove":
            self._document.edit(key, {path: None})
        elif verb == "loosen":
            typed = typed_tolerances(self._document.design.tables.get(TOLERANCES, {}).get(key, {}))
            self._document.set_tolerances(key, {name: width for name, width in typed.items() if path not in ("", name)})
        elif verb == "remedy" and self._remedies:
            self._document.edit(key, self._remedies[int(path)].edits)


def _problem_html(tool: Tool, problem: Problem) -> str:
    """One line, with a link to the field, or one that removes what has no field."""
    key, message = (
        problem.key.removeprefix(f"{TOLERANCES}.").removeprefix(tool.key).removeprefix("."),
        to_html(problem.message),
    )
    place, target = to_html(place_of(tool.model.input_type, key)), quote(key, safe="")
    if problem.key.startswith(TOLERANCES):
        name = place or to_html(key, subscripts=False)
        return f'Tolerances{", " if name else ""}{name}: {message}. <a href="loosen/{target}">Remove it</a>'
    if problem.message.startswith(UNKNOWN_KEY):
        return f'{to_html(key, subscripts=False)}: {message}. <a href="remove/{target}">Remove it</a>'
    return f'<a href="show/{target}">{place}</a>: {message}' if place else message
