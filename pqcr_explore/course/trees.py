"""Lesson 3: quadratizations, trees and E-sets."""

from typing import Any

from pqcr_explore import api
from pqcr_explore.course import answers
from pqcr_explore.course.marking import Wrong, require


def lex_by_hand(answer: Any) -> str:
    named = {answers.factors(item) for item in answers.listed(answer, '["a b", "a b c"]')}
    made = {frozenset(y.members) for y in api.quadratize(api.problem("a b c d e f g")).auxiliaries}
    if others := named - made:
        raise Wrong(f"Lex makes no auxiliary for {min(map(answers.written, others))}.")
    require(named == made, f"Those are right, but Lex makes {len(made - named)} more.")
    return f"That is {len(made)} auxiliaries: one for each inner node of the tree but its root."


def fewest_auxiliaries(answer: Any) -> str:
    problem = api.problem("3 a b d - 2 a c d + 4 b c e - 5 a b c d e")
    used = len(answers.quadratization(answer, problem).auxiliaries)
    fewest = len(api.quadratize(problem, "minimum").auxiliaries)
    require(used == fewest, f"Yours has {used} auxiliaries, and {fewest} are enough.")
    return f"{used} auxiliaries, and integer programming proves that fewer will not do."


def no_gap(answer: Any) -> str:
    problem = api.problem("5 a c d - 4 a b c d + 3 b d - 2 a b d + c - a")
    q = answers.quadratization(answer, problem)
    require(q.size <= 7, f"Yours has N = {q.size}, and at most 7 is allowed.")
    bound, optimum = api.root_bound(q).bound, api.solve(problem).bound
    require(bound >= optimum - 0.01, f"Its bound is {bound:.3f}, and the optimum is {optimum}.")
    return f"The bound is {bound:.3f} with N = {q.size}."


EXERCISES = (lex_by_hand, fewest_auxiliaries, no_gap)
