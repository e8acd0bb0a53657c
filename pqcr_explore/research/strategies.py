"""The strategies that search, by name."""

from pqcr_explore.model.limits import MAX_MATRIX_SIZE
from pqcr_explore.model.monitor import Monitor
from pqcr_explore.model.problem import Problem
from pqcr_explore.quadratization.structure import Quadratization
from pqcr_explore.research.arguments import whole_number
from pqcr_explore.research.full import full
from pqcr_explore.research.minimum import minimum
from pqcr_explore.research.tight import tight


def by_search(
    problem: Problem, strategy: str, size: int | None, monitor: Monitor
) -> Quadratization:
    """The strategy "minimum", "full" or "tight". Only the last takes a `size`."""
    if strategy == "tight":
        size = None if size is None else whole_number("The size N", size, 0, MAX_MATRIX_SIZE)
        return tight(problem, size, monitor)
    return minimum(problem, monitor) if strategy == "minimum" else full(problem)
