"""Vary up to six inputs to hit a target, or to make a figure greatest or least, with no check failing."""

from core.solve.problem import MOST_INPUTS, Goal, Solution
from core.solve.search import solve

__all__ = ["MOST_INPUTS", "Goal", "Solution", "solve"]
