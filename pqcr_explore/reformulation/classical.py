"""Every reformulation method by name, each with the bound of its continuous relaxation."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from os import PathLike
from pathlib import Path

from pqcr_explore.formats.programs import write_program
from pqcr_explore.model.monitor import Monitor
from pqcr_explore.model.numbers import float_below
from pqcr_explore.model.problem import Problem
from pqcr_explore.model.program import Program, magnitude
from pqcr_explore.model.status import Status
from pqcr_explore.quadratization.structure import Quadratization
from pqcr_explore.reformulation.convex import convex_reformulation
from pqcr_explore.reformulation.display import (
    MOST_TERMS,
    Formula,
    Lines,
    Text,
    Typeset,
    bound_line,
    program_lines,
    short,
)
from pqcr_explore.reformulation.eigenvalue import eigenvalue_shift
from pqcr_explore.reformulation.linear import glover, linearization
from pqcr_explore.reformulation.miqcr import miqcr_root
from pqcr_explore.reformulation.positive import Posiform, as_posiform, positive_compact
from pqcr_explore.reformulation.rlt import rlt
from pqcr_explore.relaxation.result import RootBound
from pqcr_explore.relaxation.root import solve_root
from pqcr_explore.solvers.highs import LinearBound, Polytope

TITLES: Mapping[str, str] = {
    "linearization": "Classical linearization",
    "glover": "Glover's compact linearization",
    "rlt": "RLT-1",
    "positive-compact": "Positive compact linearization",
    "posiform": "Roof-dual posiform",
    "eigenvalue": "Smallest-eigenvalue shift",
    "qcr": "QCR",
    "miqcr": "MIQCR",
    "pqcr": "PQCR",
}


@dataclass(frozen=True, repr=False, eq=False)
class Relaxation(Typeset):
    """A `program` with the problem's optimum, and a valid `bound` in the user's sense.

    `optimal` means that the bound is the value of the continuous relaxation, within tolerance.
    """

    quadratization: Quadratization
    method: str
    bound: float
    status: Status
    seconds: float
    program: Program
    root: RootBound | None = None
    """The semidefinite relaxation behind QCR, MIQCR and PQCR."""
    posiform: Posiform | None = None
    """For the method "posiform": the objective as the bound plus products of literals."""

    @property
    def problem(self) -> Problem:
        return self.quadratization.problem

    def write(self, path: str | PathLike[str], format: str | None = None) -> Path:
        """Save `program` as "lp" or "mps"; by default as the file's extension says."""
        return write_program(self.program, path, format)

    def _lines(self, formula: Formula, text: Text) -> tuple[str, Lines]:
        lines = [bound_line(self.problem, self.bound)]
        if self.status is not Status.OPTIMAL:
            lines.append(("status", str(self.status)))
        if self.root and self.root.message:
            lines.append(("note", text(self.root.message)))
        if self.posiform:
            lines.append(("f", _posiform_line(self.posiform, formula)))
        after = f" after {self.quadratization.strategy}" * bool(self.quadratization.products)
        title = f"{TITLES[self.method]}{after} ({self.seconds:.2f} s)"
        return title, lines + program_lines(self.program, formula, text)


def reformulate(quadratization: Quadratization, method: str, monitor: Monitor) -> Relaxation:
    """The reformulation by one of the methods in `TITLES`."""
    if method == "pqcr":
        return from_root(solve_root(quadratization, monitor), method)
    if method == "qcr":
        return from_root(solve_root(quadratization, monitor, families=["alpha"]), method)
    if method == "miqcr":
        return from_root(miqcr_root(quadratization, monitor), method)
    began, form = monitor.elapsed, quadratization.problem.binary
    monitor.report("reformulation")
    program, proof, posiform = _without_sdp(quadratization, method, monitor)
    if proof.bound > form.value_range[1]:
        bound, status = math.inf, Status.INFEASIBLE
    else:
        bound, status = float_below(Fraction(proof.bound)), proof.status
        monitor.report("relaxation", bound=bound, fraction=1)
    seconds = monitor.elapsed - began
    return Relaxation(
        quadratization, method, form.sign * bound + 0.0, status, seconds, program, None, posiform
    )


def from_root(root: RootBound, method: str) -> Relaxation:
    """The convex reformulation behind a root bound, as the result of `method`."""
    program = convex_reformulation(root).program
    return Relaxation(
        root.quadratization, method, root.bound, root.status, root.seconds, program, root
    )


def _without_sdp(
    quadratization: Quadratization, method: str, monitor: Monitor
) -> tuple[Program, LinearBound, Posiform | None]:
    def relaxed(program: Program) -> LinearBound:
        return Polytope(program.variables, program.rows).minimise(program.linear, monitor)

    if method == "eigenvalue":
        return *eigenvalue_shift(quadratization, monitor), None
    if method == "linearization":
        program = linearization(quadratization)
        return program, relaxed(program), None
    if method == "glover":
        program = glover(quadratization, monitor.within(0.75 * monitor.remaining))
        return program, relaxed(program), None
    level = rlt(quadratization, monitor, constrained=method != "posiform")
    proof = level.proof
    if method == "rlt":
        return level.program, proof, None
    if isinstance(proof.bound, float):  # With no feasible point there is no dual to build on.
        return linearization(quadratization), proof, None
    terms = list(level.positive_terms())
    program = positive_compact(quadratization, proof.bound, terms, monitor)
    if method == "posiform":
        return program, proof, as_posiform(quadratization, proof.bound, terms)
    compact = relaxed(program)
    return program, replace(proof, bound=max(proof.bound, compact.bound)), None


def _posiform_line(posiform: Posiform, formula: Formula) -> str:
    pieces = []
    for product, coefficient in islice(posiform.items(), MOST_TERMS):
        names = [(formula({(name,): 1}, 1), value) for name, value in product]
        factors = [name if value else f"(1 − {name})" for name, value in names]
        if not product:
            pieces.append(formula({(): short(coefficient)}, 1))
            continue
        size = magnitude(coefficient)
        number = [formula({(): short(size)}, 1)] * (size != 1)
        pieces += ["−" if coefficient < 0 else "+", "·".join(number + factors)]
    if (rest := len(posiform) - MOST_TERMS) > 0:
        pieces.append(f"+ … ({rest:,} more)")
    return " ".join(pieces)
