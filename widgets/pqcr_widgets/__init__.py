"""The pages of pqcr-explore, for JupyterLab and Voila."""

# `dashboard` and `studies` also name submodules. Importing those first leaves the functions bound.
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
from pqcr_widgets.studies.page import studies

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
