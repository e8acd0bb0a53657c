"""The strategies that need nothing but the monomials, by name."""

from collections.abc import Callable, Mapping, Sequence

from pqcr_explore.model.polynomial import Monomial
from pqcr_explore.model.problem import Problem
from pqcr_explore.quadratization.greedy import greedy
from pqcr_explore.quadratization.ordered import chain, lex, pc1
from pqcr_explore.quadratization.pc2 import pc2
from pqcr_explore.quadratization.pc3 import pc3
from pqcr_explore.quadratization.structure import Quadratization, Rule, build, long_monomials

RULES: Mapping[str, Callable[[Sequence[Monomial]], Rule]] = {
    "lex": lambda _: lex,
    "pc1": lambda _: pc1,
    "pc2": pc2,
    "pc3": pc3,
    "chain": lambda _: chain,
    "greedy": greedy,
}


def by_rule(problem: Problem, strategy: str = "lex") -> Quadratization:
    return build(problem, RULES[strategy](long_monomials(problem)), strategy)
