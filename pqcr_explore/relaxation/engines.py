"""Choose a solver for a semidefinite program, and run it until its bound is close enough."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real

import numpy as np

from pqcr_explore.model.choices import choose
from pqcr_explore.model.cores import serial_blas
from pqcr_explore.model.errors import InputError
from pqcr_explore.model.monitor import Monitor
from pqcr_explore.model.status import Status
from pqcr_explore.relaxation.dual import Dual, repair
from pqcr_explore.relaxation.interior import interior_iterates, interior_work
from pqcr_explore.relaxation.iterate import Iterate, Iterates
from pqcr_explore.relaxation.moment_solver import moment_iterates
from pqcr_explore.relaxation.moments import Moments
from pqcr_explore.relaxation.sdp import Sdp
from pqcr_explore.relaxation.through_cvxpy import scs_iterates

SOLVERS = ("auto", "moment", "interior", "scs")
_TINY = 150
"""Up to this many constraints, a few more digits than were asked for cost nothing."""


@dataclass(frozen=True)
class Outcome:
    """The best dual point of a run, and its last primal point."""

    dual: Dual
    moments: Moments | None
    status: Status
    iterations: int
    solver: str
    message: str = ""


def check_options(solver: str, tol: float) -> str:
    if not (isinstance(tol, Real) and 1e-10 <= float(tol) < 1):
        raise InputError(f"The tolerance must be at least 1e-10 and less than 1, not {tol!r}.")
    return choose("solver", solver, SOLVERS)


def solve_sdp(
    sdp: Sdp,
    monitor: Monitor,
    solver: str = "auto",
    tol: float = 1e-4,
    start: tuple[Dual, Moments] | None = None,
    enough: Callable[[float, float], bool] | None = None,
) -> Outcome:
    """Solve a program that has the family alpha, reporting each better bound.

    The tolerance is relative to how far the bound lies below f(0) or below the mean of f,
    whichever is further, so that it ignores the constant. `enough(bound, estimate)` can end the
    run sooner, given an estimate of the best bound that going on could reach.
    """
    solver = check_options(solver, tol)
    if solver == "auto":
        solver = _fastest(sdp, tol)
    aim = min(tol, 1e-9) if solver == "interior" and interior_work(sdp) <= _TINY else tol
    reference = max(_mean(sdp), 0.0)
    floor = 1e-3 * float(np.abs(sdp.cost).max()) or 1.0
    with serial_blas():
        if solver != "scs" and sdp.has_spin_form:
            sdp = sdp.in_spins()
        best = repair(sdp, np.zeros_like(sdp.cost), np.zeros(len(sdp.rows)))
        last: Iterate | None = None
        status = Status.OPTIMAL if not (sdp.cost.any() or len(sdp.rows)) else monitor.halted()
        error = math.inf
        for iterate in () if status else _iterates(sdp, solver, tol, start):
            if iterate is not None:
                last = iterate
                best = max(best, iterate.dual, key=lambda dual: dual.offset - dual.error)
                reached = best.offset - best.error
                error = abs(iterate.estimate - reached) / max(reference - reached, floor)
                done = min(math.log(min(max(error, tol), 1)) / math.log(tol), 1.0)
                monitor.report("relaxation", bound=best.bound, fraction=abs(done))
                if proves_infeasible(best):
                    status = Status.INFEASIBLE
                elif error <= aim or (
                    enough and enough(best.bound, best.bound + iterate.estimate - reached)
                ):
                    status = Status.OPTIMAL
            if status := status or monitor.halted():
                break
    message = ""
    if status is None:
        status = Status.OPTIMAL if error <= tol else Status.TIME_LIMIT
        message = "" if error <= tol else "The solver could not reach the tolerance."
    if last is None:
        origin = Moments.of(sdp, np.full_like(sdp.cost, 1.0) * (1 if sdp.spin else 0))
        return Outcome(best, origin if status is Status.OPTIMAL else None, status, 0, solver)
    return Outcome(best, last.moments, status, last.iterations, solver, message)


def proves_infeasible(dual: Dual) -> bool:
    """Whether the bound is above every value that the objective can take."""
    cost = (dual.sdp.source or dual.sdp).cost
    return dual.offset - dual.error > float(cost[cost > 0].sum()) * (1 + 1e-9)


def _fastest(sdp: Sdp, tol: float) -> str:
    """The moment solver is at its best on a complete program, and slow to find many digits."""
    most = 300 if sdp.complete and not len(sdp.rows) and tol >= 1e-5 else 2_000
    return "interior" if interior_work(sdp) <= most else "moment"


def _iterates(sdp: Sdp, solver: str, tol: float, start: tuple[Dual, Moments] | None) -> Iterates:
    if solver == "moment":
        return moment_iterates(sdp, start)
    return interior_iterates(sdp) if solver == "interior" else scs_iterates(sdp, tol)


def _mean(sdp: Sdp) -> float:
    """The mean of f - f(0) over all 0/1 points."""
    pairs = zip(*np.nonzero(sdp.cost), strict=True)
    return float(sum(sdp.cost[i, j] * 0.5 ** len({*sdp.sets[i], *sdp.sets[j]}) for i, j in pairs))
