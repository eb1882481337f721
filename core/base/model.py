"""The base of every tool's model class."""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import ClassVar, Generic, TypeVar

from core.base.inputs.validation import Inputs
from core.base.results.plots import Plot
from core.base.results.result import Result
from core.base.results.unused import unused_checks
from core.base.running.job import Job

Given = TypeVar("Given", bound=Inputs)


class Model(ABC, Generic[Given]):
    """Turns one validated input into a result."""

    input_type: ClassVar[type[Inputs]]

    def __init__(self, inputs: Given) -> None:
        self.inputs = inputs

    def compute(self, job: Job | None = None) -> Result:
        """The result. Raises `InputError` for an impossible design, and `Cancelled` if the job is cancelled."""
        return self._with_unused(self._compute((job or Job()).amending(self._with_unused)))

    def _with_unused(self, result: Result) -> Result:
        return replace(result, checks=[*result.checks, *unused_checks(self.inputs, result.unused)], unused=())

    @abstractmethod
    def _compute(self, job: Job) -> Result:
        """Compute the result. Long work reports progress, and publishes what it has so far, through `job`."""

    @abstractmethod
    def sketch(self) -> Plot:
        """A small dimensioned drawing that shows what the input symbols mean. It is drawn without axes."""
