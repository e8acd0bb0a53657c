"""Lesson 6: Table 4 reproduced."""

from typing import Any

from pqcr_explore import api
from pqcr_explore.course import answers
from pqcr_explore.course.marking import require
from pqcr_explore.instances.catalogue import instance
from pqcr_explore.model.symmetry import break_symmetry
from pqcr_explore.study.published.table4 import TABLE_4


def rounded_bound(answer: Any) -> str:
    claim, problem = answers.number(answer), break_symmetry(instance("b.20.05"))
    bound = api.root_bound(problem).bound
    proved = problem.binary.round_up(bound)
    require(claim <= proved, f"The bound {bound:.1f} does not prove that much.")
    require(claim == proved, "That is valid, but more follows. What divides every coefficient?")
    return f"Every value is a multiple of {problem.binary.step}, so none lies below {proved}."


def size_of_pc1(answer: Any) -> str:
    size = answers.function(answer)
    problems = {text: api.problem(text) for text in ("a b c", "a b c d", "a b c d + a c d + a b")}
    problems |= {name: break_symmetry(instance(name)) for name in TABLE_4}
    for name, problem in problems.items():
        found, actual = answers.number(size(problem)), api.quadratize(problem, "pc1").size
        require(found == actual, f"For {name} you count {found:g}, and PC1 has N = {actual}.")
    return "You have reproduced a column of Table 4 with no solver."


def beat_the_table(answer: Any) -> str:
    q = answers.quadratization(answer, break_symmetry(instance("b.20.05")))
    row = TABLE_4["b.20.05"]
    most, record = row["pc2"][0], max(bound for _, bound in row.values())
    require(q.size <= most, f"Yours has N = {q.size}, and at most {most} is allowed.")
    bound = api.root_bound(q).bound
    require(bound > record, f"Its bound is {bound:.2f}, which does not beat {record}.")
    return f"N = {q.size} with the bound {bound:.2f}, better than any in that row."


EXERCISES = (rounded_bound, size_of_pc1, beat_the_table)
