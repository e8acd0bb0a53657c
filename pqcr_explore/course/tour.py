"""Lesson 1: a five-minute tour."""

from typing import Any

from pqcr_explore import api
from pqcr_explore.course import answers
from pqcr_explore.course.marking import require
from pqcr_explore.instances.catalogue import instance
from pqcr_explore.relaxation.families import FAMILIES, family_names


def best_point(answer: Any) -> str:
    problem = api.problem("3 a b c - 2 a b - 2 b c d + a d - c + 2 b d")
    values = answers.numbers(answer, len(problem.variables))
    value = problem.evaluate(dict(zip(problem.variables, values, strict=True)))
    optimum = min(map(problem.evaluate, answers.points(problem.variables)))
    require(value == optimum, f"The value there is {value}, and a lower one exists.")
    return f"The value there is {value}, and no point is lower."


def two_families(answer: Any) -> str:
    problem, families = instance("example-lambda"), family_names(answer)
    require("alpha" in families, "Without alpha there is no bound at all.")
    bound, optimum = api.root_bound(problem, families).bound, api.solve(problem).bound
    require(bound > optimum - 1, f"The bound is {bound:.3f}, which leaves room for {optimum - 1}.")
    require(len(families) <= 2, f"That proves it, but 2 of the {len(FAMILIES)} are enough.")
    return f"The bound is {bound:.3f}, so no whole value lies below {optimum}."


EXERCISES = (best_point, two_families)
