"""Table 4 of the PQCR report (Elloumi, Lambert and Lazare, 2019, hal-01872996v3), as published."""

from collections.abc import Mapping
from functools import cache

from pqcr_explore.instances.catalogue import instance
from pqcr_explore.model.problem import Problem
from pqcr_explore.model.symmetry import break_symmetry

TABLE_4: Mapping[str, Mapping[str, tuple[int, int]]] = {
    "b.20.05": {"pc1": (64, -435), "pc2": (56, -439), "pc3": (40, -436), "lex": (65, -435)},
    "b.20.10": {"pc1": (123, -3052), "pc2": (135, -3115), "pc3": (93, -3068), "lex": (124, -3051)},
    "b.40.10": {"pc1": (303, -8590), "pc2": (315, -8659), "pc3": (262, -8745), "lex": (304, -8589)},
}
"""N and the root bound, with symmetry broken and every family on."""

TABLE_4_NOTE = (
    "Published: Table 4 of Elloumi, Lambert and Lazare (2019), with symmetry broken. Its PC2 and "
    "PC3 came from a program that is not public, so ours follow the report's description and "
    "differ. Its Lex counts one more variable than its own algorithm creates."
)


def table4_instance(problem: Problem) -> str | None:
    """The instance of Table 4 that `problem` is, whatever its variables are called."""
    if problem.domain != "binary" or problem.constraints or problem.sense != "min":
        return None
    for name in TABLE_4:
        if len(problem.variables) == int(name.split(".")[1]) and any(
            problem.binary.objective == known.binary.objective for known in _both_forms(name)
        ):
            return name
    return None


@cache
def _both_forms(name: str) -> tuple[Problem, Problem]:
    whole = instance(name)
    return whole, break_symmetry(whole)
