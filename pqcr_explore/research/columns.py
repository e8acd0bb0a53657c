"""The research tools as columns of a study."""

import math
from collections.abc import Mapping

from pqcr_explore.model.choices import choose
from pqcr_explore.model.monitor import Monitor
from pqcr_explore.model.numbers import float_below
from pqcr_explore.model.status import Status
from pqcr_explore.relaxation.certificate import certify
from pqcr_explore.relaxation.families import FAMILIES
from pqcr_explore.relaxation.result import RootBound
from pqcr_explore.research.ranking import rank_equalities
from pqcr_explore.research.shares import family_shares
from pqcr_explore.research.suggestion import suggest_auxiliary

MEASURES: Mapping[str, tuple[str, ...]] = {
    "suggestion": ("next_bound",),
    "shares": ("beta_share", "delta_share", "lambda_share"),
    "kept": ("lambda_kept",),
    "certificate": ("certified_bound",),
}
HEADINGS: Mapping[str, str] = {
    "next_bound": "bound at N + 1",
    "beta_share": "β share",
    "delta_share": "δ share",
    "lambda_share": "λ share",
    "lambda_kept": "λ needed",
    "certified_bound": "certified bound",
}


def measure(name: str, root: RootBound, monitor: Monitor) -> dict[str, float | None]:
    """The columns of one of the `MEASURES`; None where it is undefined or was stopped.

    Shares are in per cent. "kept" is the share of lambda that keeps 99% of its gain.
    "suggestion" is the bound with the suggested auxiliary, if every family is on.
    """
    name, sign = choose("measure", name, MEASURES), root.problem.sign
    values: list[float] = []
    if math.isinf(root.bound):
        pass
    elif name == "certificate":
        values = [sign * float_below(sign * certify(root).bound)]
    elif name == "suggestion":
        if root.families == FAMILIES:
            tried = suggest_auxiliary(root, time_limit=monitor.remaining, stop=monitor.cancelled)
            values = [(tried.best or tried.root).bound] if tried.status is Status.OPTIMAL else []
    elif name == "shares":
        found = family_shares(
            root, root.fortet, time_limit=monitor.remaining, stop=monitor.cancelled
        )
        values = [100 * share for share in found.shares.values()]
    elif root.status is Status.OPTIMAL and {"alpha", "lambda"} <= set(root.families):
        ranking = rank_equalities(root, "lambda")
        fewest = ranking.fewest(time_limit=monitor.remaining, stop=monitor.cancelled)
        values = [100 * fewest.fraction] if fewest.total and fewest.status is Status.OPTIMAL else []
    return dict.fromkeys(MEASURES[name]) | dict(zip(MEASURES[name], values, strict=False))
