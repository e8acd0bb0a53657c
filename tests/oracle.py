"""Enumeration, and random problems to enumerate. Nothing here calls a solver."""

from fractions import Fraction
from itertools import product
from math import prod

from hypothesis import strategies as st

from pqcr_explore.model.constraint import Constraint
from pqcr_explore.model.problem import make_problem


def value(terms, assignment):
    return sum(c * prod(assignment[x] for x in monomial) for monomial, c in terms.items())


def feasible_points(problem):
    def values(name):
        if name in problem.fixed:
            return [problem.fixed[name]]
        if name in problem.ranges:
            low, high = problem.ranges[name]
            return range(low, high + 1)
        return (-1, 1) if problem.domain == "spin" else (0, 1)

    def holds(constraint, point):
        excess = value(constraint.terms, point) - constraint.rhs
        return {"<=": excess <= 0, ">=": excess >= 0, "==": excess == 0}[constraint.relation]

    for point in product(*map(values, problem.variables)):
        assignment = dict(zip(problem.variables, point, strict=True))
        if all(holds(constraint, assignment) for constraint in problem.constraints):
            yield assignment


def optimum(problem):
    """The optimal value, or None if the problem is infeasible."""
    best = min if problem.sense == "min" else max
    return best((value(problem.terms, point) for point in feasible_points(problem)), default=None)


SMALL = st.integers(-9, 9).filter(bool)
FRACTIONS = st.builds(Fraction, SMALL, st.sampled_from([1, 3, 7, 1000]))
BADLY_SCALED = st.builds(lambda c, e: c * Fraction(10) ** e, FRACTIONS, st.integers(-9, 18))


@st.composite
def problems(draw, variables=7, degree=7, terms=8, constraints=0, coefficients=SMALL):
    """Random problems of either sense and domain, with up to `constraints` constraints."""
    names = [f"x{i + 1}" for i in range(variables)]
    domain = draw(st.sampled_from(["binary", "binary", "binary", "spin"]))
    most = min(degree, 4) if domain == "spin" else degree

    def polynomial(longest, size, values):
        lengths = st.sampled_from(range(min(longest, variables), -1, -1))
        monomials = st.builds(lambda order, k: tuple(order[:k]), st.permutations(names), lengths)
        return draw(st.dictionaries(monomials, values, min_size=min(size, 3), max_size=size))

    rows = [
        Constraint(
            polynomial(draw(st.sampled_from([1, 1, 2, 3])), 4, st.integers(-3, 3)),
            draw(st.sampled_from(["<=", ">=", "=="])),
            draw(st.integers(-1, 2)),
        )
        for _ in range(draw(st.integers(min(constraints, 1), constraints)))
    ]
    sense = draw(st.sampled_from(["min", "max"]))
    return make_problem(polynomial(most, terms, coefficients), rows, sense=sense, domain=domain)
