"""The base of every tool's model class."""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import ClassVar, Generic, TypeVar

from core.base.inputs.validation import Inputs
from core.base.results.plots import Plot
from core.base.results.presentation import Presentation
from core.base.results.result import Result
from core.base.results.unused import unused_checks
from core.base.running.job import Job

Given = TypeVar("Given", bound=Inputs)


class Model(ABC, Generic[Given]):
    """Turns one validated input into a result."""

    input_type: ClassVar[type[Inputs]]
    presentation: ClassVar[Presentation] = Presentation()

    def __init__(self, inputs: Given) -> None:
        self.inputs = inputs

    def compute(self, job: Job | None = None) -> Result:
        """The result. Raises `InputError` for an impossible design, and `Cancelled` if the job is cancelled."""
        return self._completed(self._compute((job or Job()).amending(self._completed)))

    def _completed(self, result: Result) -> Result:
        checks = [*result.checks, *unused_checks(self.inputs, result.unused)]
        return replace(
            result, checks=checks, unused=(), key_figure_keys=self.presentation.key_figures_of(result, self.inputs)
        )

    @abstractmethod
    def _compute(self, job: Job) -> Result:
        """Compute the result. Long work reports progress, and publishes what it has so far, through `job`."""

    @abstractmethod
    def sketch(self) -> Plot:
        """A small dimensioned drawing that shows what the input symbols mean. It is drawn without axes."""
