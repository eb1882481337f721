"""The base of every tool's model class."""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import ClassVar, Generic, TypeVar

from core.inputs import Inputs
from core.job import Job
from core.plots import Plot
from core.result import Result
from core.unused import unused_checks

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
