import pytest
from hypothesis import given

import pqcr_explore as pq
from pqcr_explore.model.problem import make_problem
from tests.oracle import optimum, problems

CUT = "2a b + 2b c - a - 2b - c"


def test_the_most_frequent_variable_is_fixed_and_still_counts():
    p = pq.problem(CUT)
    broken = pq.break_symmetry(p)
    assert broken.fixed == {"b": 0}
    assert broken.variables == p.variables
    assert broken.terms == {("a",): -1, ("c",): -1}
    assert pq.break_symmetry(broken) is broken


@pytest.mark.parametrize("text", ["a b", "7", f"{CUT}\ns.t. b >= 1", f"{CUT}\ns.t. a + b + c <= 1"])
def test_a_problem_without_the_symmetry_is_unchanged(text):
    p = pq.problem(text)
    assert pq.break_symmetry(p) is p


@pytest.mark.parametrize("constraints", [["a + c = 1"], ["a + b + c >= 1", "a + b + c <= 2"]])
def test_symmetric_constraints_keep_the_symmetry(constraints):
    p = pq.problem(CUT, constraints)
    broken = pq.break_symmetry(p)
    assert broken.fixed
    assert optimum(broken) == optimum(p)


@given(problems(variables=5, degree=4))
def test_the_answer_is_an_optimum_of_the_original(p):
    even = {m: c for m, c in p.terms.items() if len(m) % 2 == 0}
    original = make_problem(even, sense=p.sense, domain="spin", variables=p.variables)
    found = pq.solve(pq.break_symmetry(original))
    assert original.evaluate(found.assignment) == found.value == optimum(original)
