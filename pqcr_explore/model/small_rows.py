"""Restate integer rows exactly, with coefficients small enough for a floating-point solver.

A solver accepts a row that is broken by a millionth of its size. Beside a coefficient of 10²⁰
that hides a great deal, but a row of small integers is either met or visibly broken.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from pqcr_explore.model.program import Program, Row, Variable, magnitude

LARGEST_SUM = 200_000
"""Of the absolute coefficients of a rewritten row."""


def with_small_rows(program: Program, above: int = LARGEST_SUM) -> Program:
    """The same feasible set, with integer carries added after the program's own variables.

    A row is rewritten if its absolute coefficients add up to more than `above`.
    """
    variables = list(program.variables)
    rows: list[Row] = []
    for row in program.rows:
        large = sum(map(magnitude, row.coefficients.values())) > above
        if large and all(k == 0 or variables[k - 1].integer for k in row.coefficients):
            form = {0: 0, **{k: int(c) for k, c in row.coefficients.items()}}
            rows += _in_digits(form if row.equality else _tightened(form), row.equality, variables)
        else:
            rows.append(row)
    taken = set(program.names)
    free = (name for k in count(1) if (name := f"carry{k}") not in taken)
    for at in range(len(program.variables), len(variables)):
        variables[at] = replace(variables[at], name=next(free))
    return replace(program, variables=variables, rows=rows)


def _tightened(form: dict[int, int]) -> dict[int, int]:
    """Write form ≥ 0 as Σ |a|·literal ≥ need, cut each |a| down to the need, and divide."""
    slopes = {k: a for k, a in form.items() if k}
    need = -form[0] - sum(a for a in slopes.values() if a < 0)
    if need <= 0:
        return {0: 0}
    slopes = {k: max(-need, min(a, need)) for k, a in slopes.items()}
    constant = -need - sum(a for a in slopes.values() if a < 0)
    divisor = math.gcd(*slopes.values()) or 1
    return {k: a // divisor for k, a in {0: constant, **slopes}.items()}


def _in_digits(form: dict[int, int], equality: bool, variables: list[Variable]) -> Iterator[Row]:
    """Long addition. With form = base·high + low, form ≥ 0 holds exactly if some integer carry
    has low - base·carry ≥ 0 and high + carry ≥ 0. The same goes for equalities."""
    base = min(max(LARGEST_SUM // (2 * len(form)), 2), 1000)
    while sum(map(abs, form.values())) > LARGEST_SUM and max(map(abs, form.values())) >= base:
        high = {k: abs(a) // base * (1 if a > 0 else -1) for k, a in form.items()}
        low = {k: a - base * high[k] for k, a in form.items()}
        reach = sum(abs(a) * (int(variables[k - 1].reach) if k else 1) for k, a in low.items())
        variables.append(Variable("", -(reach // base) - 1, reach // base))
        yield Row({**low, len(variables): -base}, equality)
        form = {**{k: a for k, a in high.items() if a}, len(variables): 1}
    yield Row(form, equality)
