"""Lesson 7: applications."""

from typing import Any

from pqcr_explore import api
from pqcr_explore.course import answers
from pqcr_explore.course.marking import require
from pqcr_explore.instances.catalogue import instance
from pqcr_explore.search.boxqp import boxqp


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
    require(set(problem.variables) <= {"x", "y"}, "Use only x and y.")
    require(set(problem.ranges.values()) <= {(0, 1)}, "Keep both variables between 0 and 1.")
    require(problem.sense == "min", "The problem must be a minimisation.")
    terms, found = problem.terms, boxqp(problem)
    xx, xy, yy = (terms.get(pair, 0) for pair in (("x", "x"), ("x", "y"), ("y", "y")))
    require(min(xx, yy, 4 * xx * yy - xy**2) < 0, "That one is convex. Make it harder.")
    corner = min(map(problem.evaluate, answers.points("xy")))
    require(found.value < corner - 1e-6, f"A corner is as good as any point found: {corner}.")
    return f"The best corner has {corner}, and local optimisation goes on to {found.value:.6g}."


EXERCISES = (quiet_sequence, chequerboard, broken_rules, off_the_grid)
