"""The failures that Mechdesk expects, and explains to the user."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """One fault in the input. `key` is a dotted path such as `gears.0.teeth`; it is empty for a whole file."""

    key: str
    message: str

    def __str__(self) -> str:
        return f"{self.key}: {self.message}" if self.key else self.message


class InputError(ValueError):
    """Input that cannot be computed. Each of its `problems` names the field and the limit."""

    def __init__(self, key: str, message: str, *more: Problem) -> None:
        super().__init__(key, message, *more)
        self.problems = (Problem(key, message), *more)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> "InputError":
        """One error for several problems."""
        first, *more = problems
        return cls(first.key, first.message, *more)

    def under(self, parent: str) -> "InputError":
        """The same problems, with their keys seen from the table above."""
        return self.of(Problem(f"{parent}.{p.key}" if p.key else parent, p.message) for p in self.problems)


class ExportError(Exception):
    """A file that could not be made or written. Whatever stood under its name is unchanged."""


class TooLarge(ExportError):
    """A STEP file beyond the limit of its size. An export of everything goes on without it."""


class WorkerLost(Exception):
    """A worker process that crashed, was killed or ran out of memory."""


class Cancelled(Exception):
    """Raised inside a computation whose job was cancelled."""
