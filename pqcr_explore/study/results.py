"""What a study has found so far."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from pqcr_explore.formats.files import save
from pqcr_explore.model.errors import InputError
from pqcr_explore.model.monitor import Progress
from pqcr_explore.model.numbers import Number
from pqcr_explore.model.status import Status
from pqcr_explore.model.summary import gap
from pqcr_explore.study.description import Study
from pqcr_explore.study.grid import Grid
from pqcr_explore.study.outcome import Outcome
from pqcr_explore.study.plan import Line, Plan

if TYPE_CHECKING:
    import pandas as pd

EXPORTS = (".csv", ".tex", ".md")


@dataclass(frozen=True)
class Best:
    """The best value that any run found for an instance. The papers measure gaps against it."""

    value: Number | None = None
    proved: bool = False
    """Whether `value` is the optimum, or with no value, that the instance is infeasible."""

    def gap(self, figure: float | Number | None) -> float | None:
        """|value - figure| / |value| in per cent, where that is a number."""
        if self.value is None or figure is None:
            return None
        percent = gap(figure, self.value)
        return percent if math.isfinite(percent) else None

    def root_gap(self, outcome: Outcome, task: str) -> float | None:
        """The gap before any branching. For a heuristic, that of its value."""
        if outcome.bound is None:
            return self.gap(outcome.value)
        return self.gap(outcome.bound if task == "bound" else outcome.root_bound)


@dataclass(frozen=True, repr=False, eq=False)
class Results:
    """The outcomes of a study's runs. It shows itself as the study's table."""

    plan: Plan
    outcomes: Mapping[str, Outcome]
    """By the key of the run. A run that has not finished has none."""
    recalled: int = 0
    """How many came from the store."""
    running: Mapping[str, Progress] = field(default_factory=dict)

    @property
    def study(self) -> Study:
        return self.plan.study

    @property
    def missing(self) -> int:
        """How many runs have not finished."""
        return len(self.plan.runs) - len(self.outcomes)

    @property
    def failed(self) -> int:
        """How many runs raised, overran or were killed."""
        return sum(outcome.failed for outcome in self.outcomes.values())

    def best(self, line: Line) -> Best:
        found = [self.outcomes[run.key] for run in line if run.key in self.outcomes]
        if values := [(x.value, x.status) for x in found if x.value is not None]:
            value = min((v for v, _ in values), key=lambda v: line.instance.problem.sign * v)
            return Best(value, (value, Status.OPTIMAL) in values)
        return Best(None, any(outcome.status == Status.INFEASIBLE for outcome in found))

    def table(self, show: str | Iterable[str] | None = None) -> Grid:
        """The layout of the report's tables, with the measures in `show` for each column."""
        from pqcr_explore.study.layout import lay_out

        return lay_out(self, show)

    def records(self) -> list[dict[str, object]]:
        """One dict of plain values for each finished cell of the grid."""
        from pqcr_explore.study.records import records

        return records(self)

    def to_frame(self) -> "pd.DataFrame":
        """The `records` as a long table."""
        import pandas as pd

        from pqcr_explore.study.records import FIELDS

        rows = self.records()
        return pd.DataFrame(rows, columns=None if rows else list(FIELDS))

    def to_csv(self) -> str:
        """The `records`. A text that a spreadsheet would run as a formula gets a leading '."""
        from pqcr_explore.study.records import to_csv

        return to_csv(self.records())

    def to_latex(self, show: str | Iterable[str] | None = None) -> str:
        return self.table(show).to_latex()

    def to_markdown(self, show: str | Iterable[str] | None = None) -> str:
        return self.table(show).to_markdown()

    def export(self, suffix: str, show: str | Iterable[str] | None = None) -> str:
        """The text of a .csv, .tex or .md file."""
        if (suffix := export_kind(f"table{suffix}")) == ".csv":
            return self.to_csv()
        return self.to_latex(show) if suffix == ".tex" else self.to_markdown(show)

    def write(self, path: str | os.PathLike[str], show: str | Iterable[str] | None = None) -> None:
        """Save as CSV, LaTeX or Markdown, by the name's ending."""
        save(path, self.export(export_kind(path), show))

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        from pqcr_explore.study.layout import lay_out

        return lay_out(self, None, slice(200))._repr_html_()


def export_kind(path: str | os.PathLike[str]) -> str:
    if (suffix := Path(path).suffix.lower()) not in EXPORTS:
        raise InputError(f"Cannot tell the format of {path}: end it in {', '.join(EXPORTS)}.")
    return suffix
