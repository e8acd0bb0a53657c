"""The bound when only some of a list of equalities are kept."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from numbers import Real
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from pqcr_explore.model.arrays import Ints
from pqcr_explore.model.errors import InputError
from pqcr_explore.model.monitor import Monitor
from pqcr_explore.model.problem import Problem
from pqcr_explore.model.status import Status
from pqcr_explore.model.summary import Summarised, format_bound
from pqcr_explore.relaxation.result import RootBound
from pqcr_explore.relaxation.root import solve_root
from pqcr_explore.research.arguments import whole_number
from pqcr_explore.research.scores import noise_of

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Curve(Summarised):
    """The bound against how many equalities are kept. A stopped run lacks some counts."""

    problem: Problem
    total: int
    counts: tuple[int, ...]
    ranked: tuple[float, ...]
    random: tuple[float, ...]
    status: Status

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame({"kept": self.counts, "ranked": self.ranked, "random": self.random})

    def _summary(self) -> tuple[str, dict[str, str]]:
        shown = partial(format_bound, self.problem)
        return "Bound against equalities kept", {
            f"{count:,}": f"{shown(ranked)} (at random: {shown(random)})"
            for count, ranked, random in zip(self.counts, self.ranked, self.random, strict=True)
        }


@dataclass(frozen=True, repr=False)
class Fewest(Summarised):
    """The first `count` of `total` equalities keep the share `kept` of what they all gain.

    A stopped run gives a count that is enough but may not be the least, and no `random`.
    """

    count: int
    total: int
    kept: float
    random: float | None
    """The share that a random choice of as many keeps."""
    status: Status

    @property
    def fraction(self) -> float:
        return self.count / self.total if self.total else 0.0

    def _summary(self) -> tuple[str, dict[str, str]]:
        return "Fewest equalities", {
            "kept": f"{self.count:,} of {self.total:,} ({self.fraction:.1%})",
            "of the gain": f"{self.kept:.1%}",
            "at random": f"not reached ({self.status})"
            if self.random is None
            else f"{self.random:.1%}",
        }


@dataclass(frozen=True, eq=False)
class Keeping:
    """Solves `root` again with some of the `entries` freed. Bounds are in minimisation form."""

    root: RootBound
    entries: Ints
    seed: int
    tol: float
    monitor: Monitor

    def __post_init__(self) -> None:
        whole_number("The seed", self.seed, 0, 2**63)

    @cached_property
    def shuffled(self) -> Ints:
        """The entries in a random order, which does not depend on the ranking or the platform."""
        draw, by_position = Random(int(self.seed)).random, np.lexsort(self.entries.T)
        shuffled: Ints = self.entries[by_position[np.argsort([draw() for _ in by_position])]]
        return shuffled

    def bound(self, freed: Ints, enough: Callable[[float, float], bool] | None = None) -> float:
        if not len(freed):
            return self.root.proof.bound
        result = solve_root(
            self.root.quadratization,
            self.monitor.silent(),
            families=self.root.families,
            fortet=self.root.fortet,
            tol=self.tol,
            without=[*self.root.ties.without, *map(tuple, freed.tolist())],
            warm_start=self.root,
            enough=enough,
        )
        return self.root.problem.sign * result.bound

    def curve(self, points: int) -> Curve:
        total, problem = len(self.entries), self.root.problem
        # The bound rises early, so the counts are closer together there.
        counts = sorted({round(total * (k / (points - 1)) ** 1.5) for k in range(points)})
        ranked, random = [-math.inf], [-math.inf]
        for count in counts:
            self.monitor.report("curve", fraction=count / (total or 1))
            first = self.bound(self.entries[count:])
            second = self.bound(self.shuffled[count:]) if count else first
            if self.monitor.halted():
                break
            # A bound with fewer equalities holds with more.
            ranked.append(max(first, ranked[-1]))
            random.append(max(second, random[-1]))
        lines = (tuple(problem.sign * bound for bound in line[1:]) for line in (ranked, random))
        status = self.monitor.halted() or Status.OPTIMAL
        return Curve(
            problem, total, tuple(counts[: len(ranked) - 1]), next(lines), next(lines), status
        )

    def fewest(self, share: float) -> Fewest:
        if not (isinstance(share, Real) and 0 < float(share) < 1):
            raise InputError(f"The share must be above 0 and below 1, not {share!r:.40}.")
        total, none, best = len(self.entries), self.bound(self.entries), self.root.proof.bound
        if stopped := self.monitor.halted():
            return Fewest(total, total, 1.0, None, stopped)
        if best - none <= noise_of(self.root, self.tol):
            return Fewest(0, total, 1.0, 1.0, Status.OPTIMAL)
        target, low, high, reached = none + share * (best - none), 0, total, best
        while high - low > max(total // 100, 1) and not self.monitor.halted():
            self.monitor.report("fewest", fraction=min(math.log2(total / (high - low)) / 8, 1))
            middle = (low + high) // 2
            bound = self.bound(
                self.entries[middle:], lambda b, estimate: b >= target or estimate < target
            )
            if bound >= target:
                high, reached = middle, bound
            else:
                low = middle
        # The bisection stopped each solve as soon as it had its answer.
        reached = max(reached, self.bound(self.entries[high:]))
        random = self.bound(self.shuffled[high:])
        kept, by_chance = (
            min(max((x - none) / (best - none), 0.0), 1.0) for x in (reached, random)
        )
        stopped = self.monitor.halted()
        return Fewest(high, total, kept, None if stopped else by_chance, stopped or Status.OPTIMAL)
