"""Polynomial Quadratic Convex Reformulation: quadratize, relax, convexify and solve.

Each public name is imported when it is first used, so that importing the package is instant.
"""

from importlib import import_module

_HOMES = {
    "api": ("problem", "quadratize", "root_bound", "convexify", "relax", "solve"),
    "formats.reading": ("read",),
    "formats.writing": ("write",),
    "instances.catalogue": ("instance",),
    "model.errors": ("PQCRError", "InputError"),
    "model.problem": ("Problem",),
    "model.status": ("Status",),
    "model.symmetry": ("break_symmetry",),
    "relaxation.certificate": ("certify",),
    "relaxation.verify": ("verify",),
    "search.boxqp": ("boxqp",),
    "study.comparison": ("compare",),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
