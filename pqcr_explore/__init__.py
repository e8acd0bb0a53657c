"""Polynomial Quadratic Convex Reformulation: quadratize, relax, convexify and solve.

Each public name is imported when it is first used, so that importing the package is instant.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_HOMES = {
    "api": ("problem", "quadratize", "root_bound", "convexify", "relax", "solve"),
    "formats.dimod_models": ("to_dimod",),
    "formats.reading": ("read",),
    "instances.catalogue": ("instance",),
    "model.errors": ("PQCRError", "InputError"),
    "model.problem": ("Problem",),
    "model.status": ("Status",),
    "model.symmetry": ("break_symmetry",),
    "reformulation.export": ("write",),
    "reformulation.qubo": ("to_qubo",),
    "relaxation.certificate": ("certify",),
    "relaxation.verify": ("verify",),
    "research.census": ("all_quadratizations",),
    "research.frontier": ("frontier",),
    "research.ranking": ("rank_equalities",),
    "research.shares": ("family_shares",),
    "research.suggestion": ("suggest_auxiliary",),
    "search.boxqp": ("boxqp",),
    "study.comparison": ("compare",),
    "study.description": ("Study",),
    "study.running": ("run_study",),
}

__all__ = [
    "InputError", "PQCRError", "Problem", "Status", "Study", "all_quadratizations", "boxqp",
    "break_symmetry", "certify", "compare", "convexify", "family_shares", "frontier", "instance",
    "problem", "quadratize", "rank_equalities", "read", "relax", "root_bound", "run_study", "solve",
    "suggest_auxiliary", "to_dimod", "to_qubo", "verify", "write",
]  # fmt: skip

if TYPE_CHECKING:
    from pqcr_explore.api import convexify, problem, quadratize, relax, root_bound, solve
    from pqcr_explore.formats.dimod_models import to_dimod
    from pqcr_explore.formats.reading import read
    from pqcr_explore.instances.catalogue import instance
    from pqcr_explore.model.errors import InputError, PQCRError
    from pqcr_explore.model.problem import Problem
    from pqcr_explore.model.status import Status
    from pqcr_explore.model.symmetry import break_symmetry
    from pqcr_explore.reformulation.export import write
    from pqcr_explore.reformulation.qubo import to_qubo
    from pqcr_explore.relaxation.certificate import certify
    from pqcr_explore.relaxation.verify import verify
    from pqcr_explore.research.census import all_quadratizations
    from pqcr_explore.research.frontier import frontier
    from pqcr_explore.research.ranking import rank_equalities
    from pqcr_explore.research.shares import family_shares
    from pqcr_explore.research.suggestion import suggest_auxiliary
    from pqcr_explore.search.boxqp import boxqp
    from pqcr_explore.study.comparison import compare
    from pqcr_explore.study.description import Study
    from pqcr_explore.study.running import run_study
else:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
