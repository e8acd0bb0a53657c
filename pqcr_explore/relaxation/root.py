"""The root bound of a quadratization."""

import math
from collections.abc import Callable, Collection, Iterable
from operator import index

from pqcr_explore.model.errors import InputError
from pqcr_explore.model.monitor import Monitor
from pqcr_explore.model.status import Status
from pqcr_explore.quadratization.structure import Quadratization
from pqcr_explore.relaxation.engines import Outcome, check_options, proves_infeasible, solve_sdp
from pqcr_explore.relaxation.families import FAMILIES, Ties, family_names
from pqcr_explore.relaxation.result import RootBound
from pqcr_explore.relaxation.sdp import Form, make_sdp
from pqcr_explore.relaxation.without_alpha import linear_iterate


def solve_root(
    quadratization: Quadratization,
    monitor: Monitor,
    *,
    families: str | Iterable[str] = FAMILIES,
    fortet: bool = True,
    solver: str = "auto",
    tol: float = 1e-4,
    without: Collection[tuple[int, int]] = (),
    warm_start: RootBound | None = None,
    extra: Iterable[tuple[Form, Form, bool]] = (),
    enough: Callable[[float, float], bool] | None = None,
) -> RootBound:
    """Solve SDP_Z, with `extra` rows if a method has some. `enough` is as for `solve_sdp`."""
    began, sign = monitor.elapsed, quadratization.problem.sign
    solver = check_options(solver, tol)
    if not isinstance(warm_start, RootBound | None):
        raise InputError("A warm start must be the result of an earlier `root_bound`.")
    ties = Ties(quadratization.sets, family_names(families), _entries(without, quadratization.size))
    sdp = make_sdp(quadratization, ties, fortet, extra)
    posed = (quadratization, ties, bool(fortet), sdp)
    if "alpha" in ties.families:
        start = None
        if warm_start is not None and warm_start.dual and warm_start.moments:
            start = warm_start.dual, warm_start.moments
        outcome = solve_sdp(sdp, monitor, solver, tol, start, enough)
    elif isinstance(found := linear_iterate(sdp), str):
        seconds = monitor.elapsed - began
        return RootBound(*posed, -sign * math.inf, Status.UNBOUNDED, "linear", seconds, 0, found)
    else:
        status = Status.INFEASIBLE if proves_infeasible(found.dual) else Status.OPTIMAL
        outcome = Outcome(found.dual, found.moments, status, found.iterations, "linear")
    infeasible = outcome.status is Status.INFEASIBLE
    return RootBound(
        *posed,
        bound=sign * (math.inf if infeasible else outcome.dual.bound) + 0.0,
        status=outcome.status,
        solver=outcome.solver,
        seconds=monitor.elapsed - began,
        iterations=outcome.iterations,
        message="No point meets the constraints." if infeasible else outcome.message,
        dual=outcome.dual,
        moments=None if infeasible else outcome.moments,
    )


def _entries(without: Collection[tuple[int, int]], size: int) -> frozenset[tuple[int, int]]:
    try:
        entries = frozenset((index(min(i, j)), index(max(i, j))) for i, j in without)
    except (TypeError, ValueError):
        raise InputError("`without` must list entries (i, j) of the moment matrix.") from None
    for i, j in entries:
        if not 1 <= i < j <= size:
            raise InputError(
                f"The entry ({i}, {j}) cannot be freed: it must lie off the diagonal, with both "
                f"positions between 1 and {size}. Alpha is only switched as a whole."
            )
    return entries
