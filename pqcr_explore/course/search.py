"""Lesson 5: from multipliers to a convex function to branch-and-bound."""

from itertools import product
from typing import Any

import numpy as np

from pqcr_explore import api
from pqcr_explore.course import answers
from pqcr_explore.course.marking import require
from pqcr_explore.instances.catalogue import instance


def continuous_minimum(answer: Any) -> str:
    minimum, random = answers.function(answer), np.random.default_rng(0)
    for size in (2, 3, 5, 8):
        # Some v has Fv = 0, as F is triangular, so the minimum of |Fv|² + offset is the offset.
        factor, offset = np.tril(random.integers(1, 4, (size - 1, size)), 1), -float(size)
        matrix = (factor.T @ factor).astype(float)
        matrix[0, 0] += offset
        shown = matrix.tolist() if size == 2 else f"a matrix of order {size}"
        found = answers.number(minimum(matrix))
        require(abs(found - offset) < 1e-4, f"For {shown} you get {found:.6g}, not {offset:g}.")
    return "One linear system gives the bound. That is why a node is cheap."


def pruning_rule(answer: Any) -> str:
    can_drop = answers.function(answer)
    for step, best, below in product((1, 4), (-416, 6), (-1, 0, 0.5, 1, 1.5, 3.5, 4, 4.5, 9)):
        bound = best - below
        better = [value for value in range(best - step, best - 20, -step) if value >= bound]
        case = f"With bound = {bound}, best = {best} and step = {step}"
        if can_drop(bound, best, step):
            require(not better, f"{case} you drop a node that may hold {best - step}.")
        else:
            require(better, f"{case} you keep a node that can hold nothing better.")
    return "Your rule drops every node that it may, and no other."


def no_branching(answer: Any) -> str:
    problem, names = instance("example-strategies"), answers.factors(answer)
    require(len(names) == 2, 'Name two of the variables, as in "x1 x2".')
    bound = api.root_bound(api.quadratize(problem, extra=[tuple(names)])).bound
    optimum = api.solve(problem).bound
    require(bound > optimum - 1, f"The bound is {bound:.3f}, which leaves room for {optimum - 1}.")
    return f"The bound rises to {bound:.3f}, so the root alone proves that {optimum} is optimal."


EXERCISES = (continuous_minimum, pruning_rule, no_branching)
