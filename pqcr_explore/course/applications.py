"""Lesson 7: applications."""

from fractions import Fraction
from itertools import product
from typing import Any

from pqcr_explore import api
from pqcr_explore.course import answers
from pqcr_explore.course.marking import require
from pqcr_explore.instances.catalogue import instance


def quiet_sequence(answer: Any) -> str:
    problem, spins = instance("labs-energy.11.11"), answers.numbers(answer, 11)
    require(set(spins) <= {-1, 1}, "Each entry must be 1 or -1.")
    energy = problem.evaluate(
        {x: (s + 1) / 2 for x, s in zip(problem.variables, spins, strict=True)}
    )
    require(energy == api.solve(problem).value, f"Its energy is {energy}, and a lower one exists.")
    return f"Its energy is {energy}, which is proved to be the least."


def chequerboard(answer: Any) -> str:
    found = answers.agrees(answer, "abcd", lambda a, b, c, d: int(a == d != b == c))
    return f"Multiplied out, it has {len(found.terms)} terms and degree {found.degree}."


def broken_rules(answer: Any) -> str:
    def cost(p: int, q: int, r: int) -> int:
        return 3 * (p and q and not r) + 2 * (not (p or r))

    answers.agrees(answer, "pqr", cost)
    return "Any list of weighted rules becomes a polynomial in this way."


def off_the_grid(answer: Any) -> str:
    problem = api.problem(answer, domain="box")
    plain = problem.sense == "min" and not problem.constraints and problem.degree <= 2
    in_square = problem.ranges.items() <= {"x": (0, 1), "y": (0, 1)}.items()
    require(plain and in_square, "Expected a quadratic in x and y, and nothing else.")
    xx, xy, yy = (problem.terms.get(pair, 0) for pair in (("x", "x"), ("x", "y"), ("y", "y")))
    require(min(xx, yy, 4 * xx * yy - xy**2) < 0, "That one is convex. Make it harder.")
    corner = min(map(problem.evaluate, answers.points("xy")))
    # A quadratic that is not convex has a minimum on the boundary.
    lowest = corner
    for (free, held, curvature), end in product((("x", "y", xx), ("y", "x", yy)), (0, 1)):
        slope = Fraction(problem.terms.get((free,), 0) + xy * end)
        if 0 < -slope < 2 * curvature:
            lowest = min(lowest, problem.evaluate({free: -slope / (2 * curvature), held: end}))
    require(lowest < corner, f"Its minimum, {corner}, is at a corner.")
    return f"The best corner has {corner}, and a point on an edge has {lowest}."


EXERCISES = (quiet_sequence, chequerboard, broken_rules, off_the_grid)
