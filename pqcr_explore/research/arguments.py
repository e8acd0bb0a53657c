"""Checks of what users hand to the research functions."""

from numbers import Integral

from pqcr_explore.model.errors import InputError
from pqcr_explore.model.problem import Problem
from pqcr_explore.quadratization.strategies import by_rule
from pqcr_explore.quadratization.structure import Quadratization
from pqcr_explore.relaxation.result import RootBound

Source = Problem | Quadratization | RootBound


def problem_of(source: Source) -> Problem:
    if not isinstance(source, Source):
        raise InputError(
            f"Expected a problem, a quadratization or a root bound, not a {type(source).__name__}."
        )
    return source if isinstance(source, Problem) else source.problem


def quadratization_of(source: Source) -> Quadratization:
    """A problem is quadratized by Lex."""
    if isinstance(source, RootBound):
        return source.quadratization
    return source if isinstance(source, Quadratization) else by_rule(problem_of(source))


def whole_number(what: str, value: object, low: int, high: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(
            f"{what} must be a whole number from {low} to {high:,}, not {value!r:.40}."
        )
    return int(value)
