"""The pages of pqcr-explore, for JupyterLab and Voila."""

from importlib import import_module
from typing import TYPE_CHECKING

from pqcr_widgets.dashboard import dashboard
from pqcr_widgets.explorer.page import Explorer, explore
from pqcr_widgets.explorer.panels import (
    ComparePanel,
    ConvexifyPanel,
    QuadratizePanel,
    RelaxPanel,
    ResearchPanel,
    SolvePanel,
)

if TYPE_CHECKING:
    from pqcr_widgets.studies.page import studies
else:
    # `studies` names a function and a subpackage. A subpackage is bound here only when it is first
    # imported, so that is done now and undone. The function's own imports can then wait.
    import_module("pqcr_widgets.studies")
    globals().pop("studies")

    def __getattr__(name: str) -> object:
        if name == "studies":
            return import_module("pqcr_widgets.studies.page").studies
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = [
    "ComparePanel",
    "ConvexifyPanel",
    "Explorer",
    "QuadratizePanel",
    "RelaxPanel",
    "ResearchPanel",
    "SolvePanel",
    "dashboard",
    "explore",
    "studies",
]
