"""Each tab alone, for a notebook cell. They take the same arguments as `explore`."""

from pqcr_widgets.explorer.page import Panel


class QuadratizePanel(Panel):
    """The trees, the E-sets and the quadratic objective."""

    tabs = ("quadratize",)


class RelaxPanel(Panel):
    """The moment matrix, its equalities and the bound for every subset of the families."""

    tabs = ("relax",)


class ConvexifyPanel(Panel):
    """The convex g, its eigenvalues and its surface."""

    tabs = ("convexify",)


class SolvePanel(Panel):
    """The branch-and-bound search and its answer."""

    tabs = ("solve",)


class ComparePanel(Panel):
    """The quadratizations side by side, and the other relaxations."""

    tabs = ("compare",)


class ResearchPanel(Panel):
    """The best quadratizations, the equalities that matter, and certificates."""

    tabs = ("research",)
