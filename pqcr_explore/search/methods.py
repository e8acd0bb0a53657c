"""The exact methods by name, and the choice among them."""

from dataclasses import replace
from functools import partial
from itertools import accumulate
from typing import TypeAlias

from pqcr_explore.model.choices import expect
from pqcr_explore.model.errors import InputError
from pqcr_explore.model.limits import available_memory
from pqcr_explore.model.monitor import Monitor, Progress
from pqcr_explore.model.polynomial import degree
from pqcr_explore.model.problem import Problem
from pqcr_explore.model.status import SOLVED
from pqcr_explore.quadratization.strategies import by_rule
from pqcr_explore.quadratization.structure import Quadratization
from pqcr_explore.relaxation.result import RootBound
from pqcr_explore.search.elimination import solve_by_elimination
from pqcr_explore.search.elimination_plan import EliminationPlan, plan_elimination
from pqcr_explore.search.pqcr import solve_pqcr
from pqcr_explore.search.solution import Solution, conclude

Source: TypeAlias = Problem | Quadratization | RootBound

_LONGEST_ELIMINATION = 120.0
"""Seconds. Elimination shows nothing until it ends, so a longer one is a bad bet."""
_LARGEST_PQCR = 2_500
_SPARSE = 10
"""Terms a variable. Below this, linear bounds are strong and a large SDP is not worth it."""
_TRIAL, _LARGEST_TRIAL = 10.0, 200
"""Seconds, and N. With constraints either of PQCR and SCIP can be far the faster, so PQCR tries."""


def solve_by(source: Source, method: str, monitor: Monitor, record: int = 0) -> Solution:
    """`auto` on a quadratization or a root bound means PQCR, going on from there."""
    expect(source, Problem | Quadratization | RootBound, "problem, quadratize or root_bound")
    if type(record) is not int or not 0 <= record <= 1_000_000:
        raise InputError(f"`record` must be a number of nodes up to 1,000,000, not {record!r}.")
    problem = source if isinstance(source, Problem) else source.problem
    if method == "auto" and isinstance(source, Problem):
        return _automatic(source, monitor, record)
    if method == "elimination":
        return solve_by_elimination(problem, monitor)
    if method in ("auto", "pqcr"):
        return solve_pqcr(
            by_rule(source) if isinstance(source, Problem) else source, monitor, record
        )
    from pqcr_explore.search import scip

    if method == "scip":
        found = scip.solve_polynomial(problem, monitor)
    else:
        start = by_rule(source) if isinstance(source, Problem) else source
        found = scip.solve_reformulated(start, method, monitor)
    if found.status in SOLVED or monitor.halted():
        return found
    # SCIP ended, but its tolerances cannot prove anything about these coefficients.
    return _combined(found, _automatic(problem, monitor, record, may_use_scip=False), monitor)


def _automatic(
    problem: Problem, monitor: Monitor, record: int, may_use_scip: bool = True
) -> Solution:
    """Elimination if it is quick; else SCIP if constrained, or large and sparse; else PQCR."""
    form = problem.binary
    plan = plan_elimination(form)
    if plan is not None and not _is_quick(plan, bool(form.conditions), monitor):
        plan = None
    if plan is not None and not (form.conditions and plan.seconds > 0.05 and may_use_scip):
        return solve_by_elimination(problem, monitor, plan)
    quadratization = by_rule(problem)
    count, size = len(form.names), quadratization.size
    sparse = count > 120 and len(form.objective) < _SPARSE * count
    if not (may_use_scip and (form.conditions or sparse or size > _LARGEST_PQCR)):
        return solve_pqcr(quadratization, monitor, record)
    from pqcr_explore.search.scip import is_well_scaled

    if size <= _LARGEST_PQCR and not is_well_scaled(problem):
        if plan is not None:
            return solve_by_elimination(problem, monitor, plan)
        return solve_pqcr(quadratization, monitor, record)
    if not form.conditions or size > _LARGEST_TRIAL or degree(form.objective) < 2:
        return solve_by(problem, "scip", monitor)
    trial = solve_pqcr(quadratization, monitor.within(min(_TRIAL, monitor.remaining / 3)), record)
    if trial.status in SOLVED:
        return trial
    return _combined(trial, solve_by(problem, "scip", monitor), monitor)


def _is_quick(plan: EliminationPlan, constrained: bool, monitor: Monitor) -> bool:
    seconds = max(min(_LONGEST_ELIMINATION, monitor.remaining / 2), 0.05)
    return plan.seconds < seconds and plan.memory(constrained) < max(available_memory() / 2, 2**26)


def _combined(first: Solution, second: Solution, monitor: Monitor) -> Solution:
    """The better point and the better bound of two runs on one problem."""
    form, runs = first.problem.binary, (first, second)
    points = [form.encode(run.assignment) for run in runs if run.assignment is not None]
    point = min(points, key=form.value, default=None)
    bound = max(form.sign * run.bound for run in runs)
    method, nodes = f"{first.method}, then {second.method}", first.nodes + second.nodes
    both = conclude(first.problem, method, monitor.elapsed, point, bound, monitor.halted(), nodes)
    history = accumulate(first.history + second.history, partial(_best_so_far, form.sign))
    return replace(both, history=tuple(history))


def _best_so_far(sign: int, before: Progress, now: Progress) -> Progress:
    bounds = [sign * step.bound for step in (before, now) if step.bound is not None]
    values = [sign * step.value for step in (before, now) if step.value is not None]
    return replace(
        now,
        bound=sign * max(bounds) if bounds else None,
        value=sign * min(values) if values else None,
    )
