"""The figures, checks and words of a study."""

from core.base.results.result import Check, Figure
from core.workspace.findings.answers import answers
from core.workspace.findings.omissions import not_checked, notes, unused_members
from core.workspace.findings.singular import regularity_checks, regularity_in_words
from core.workspace.findings.size import (
    bracket_text,
    cost_tables,
    covering_checks,
    cylinder_figures,
    rounded_outward,
    size_figures,
    size_in_words,
)
from core.workspace.findings.trials import STATES, point_findings, shape_findings, shape_in_words
from core.workspace.study import Study

__all__ = [
    "STATES",
    "bracket_text",
    "cost_tables",
    "figures_and_checks",
    "not_checked",
    "notes",
    "rounded_outward",
    "summary",
    "unused_members",
]


def figures_and_checks(study: Study) -> tuple[list[Figure], list[Check]]:
    """All figures and checks that every mechanism has."""
    (point_figures, point_checks), (shape_figures, shape_checks) = point_findings(study), shape_findings(study)
    more_figures, more_checks = answers(study)
    checks = [*covering_checks(study), *regularity_checks(study), *point_checks, *shape_checks, *more_checks]
    if study.unfinished:
        checks.append(Check("finished", "Not computed to the end", "warn", advice=study.unfinished))
    return [*size_figures(study), *point_figures, *shape_figures, *more_figures, *cylinder_figures(study)], checks


def summary(study: Study) -> str:
    """The answer in a sentence, after one on a singular mechanism and one on a part."""
    return " ".join(filter(None, [regularity_in_words(study), shape_in_words(study), size_in_words(study)]))
