"""One column of a study: everything about a run but its instance."""

import json
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

from pqcr_explore import api
from pqcr_explore.relaxation.families import FAMILIES
from pqcr_explore.study.comparison import OPTIMUM_SECONDS
from pqcr_explore.study.description import Study, family_set_name
from pqcr_explore.study.functions import identity

WITH_FAMILIES = ("pqcr", "pqcr-scip")
WITHOUT_QUADRATIZATION = ("auto", "elimination", "scip", "boxqp")


@dataclass(frozen=True)
class Column:
    """A setting that the method has no use for is None."""

    task: str
    method: str
    time_limit: float
    quadratization: str | None = None
    """The label of `strategy`."""
    strategy: api.Strategy | None = field(default=None, hash=False)
    families: tuple[str, ...] | None = None
    fortet: bool | None = None
    solver: str | None = None
    tol: float | None = None
    bits: int | None = None
    measures: tuple[str, ...] = ()
    label: str = ""
    """What tells it from the other columns of its study."""

    @cached_property
    def settings(self) -> str:
        """All that the outcome depends on, as JSON. Labels are no part of it."""
        names = ("task", "method", "time_limit", "families", "fortet", "solver", "tol", "bits")
        settings = {name: getattr(self, name) for name in names}
        settings["quadratization"] = None if self.strategy is None else identity(self.strategy)
        settings["measures"] = sorted(self.measures) or None
        return json.dumps({k: v for k, v in settings.items() if v is not None}, sort_keys=True)

    @property
    def is_plain(self) -> bool:
        """Whether no family is left out."""
        return self.families in (None, FAMILIES)


def columns_of(study: Study) -> tuple[Column, ...]:
    columns = [column for method in study.methods for column in _columns(study, method)]
    return tuple(replace(column, label=_label(column, study)) for column in columns)


def optimum_column(study: Study) -> Column | None:
    """The extra run that gives the bounds of an instance something to be measured against."""
    if study.task != "bound" or not study.optimum:
        return None
    return Column("solve", "auto", min(study.time_limit, OPTIMUM_SECONDS), label="optimum")


def _columns(study: Study, method: str) -> list[Column]:
    base = Column(study.task, method, study.time_limit)
    if method == "boxqp":
        return [replace(base, bits=bits) for bits in study.bits]
    if method in WITHOUT_QUADRATIZATION:
        return [base]
    columns = [
        replace(base, quadratization=label, strategy=strategy)
        for label, strategy in study.quadratizations.items()
    ]
    if method not in WITH_FAMILIES:
        return columns
    measures = study.measures if study.task == "bound" else ()
    return [
        replace(c, families=f, fortet=fortet, solver=study.solver, tol=study.tol, measures=measures)
        for c, f, fortet in product(columns, study.families, study.fortet)
    ]


def _label(column: Column, study: Study) -> str:
    parts = [column.method] if len(study.methods) > 1 else []
    if column.quadratization and len(study.quadratizations) > 1:
        parts.append(column.quadratization)
    if column.families is not None and study.families != (FAMILIES,):
        parts.append(family_set_name(column.families))
    if column.fortet is False:
        parts.append("no Fortet")
    if column.bits:
        parts.append(f"{column.bits} bit{'s' * (column.bits > 1)}")
    return ", ".join(parts) or ", ".join(filter(None, (column.method, column.quadratization)))
