"""Polynomials and problems written out for people."""

from collections import defaultdict
from collections.abc import Callable
from typing import TYPE_CHECKING

from pqcr_explore.model.formulas import Shown, latex, mathml, plain
from pqcr_explore.model.names import (
    html_text,
    latex_text,
    plain_name,
    printable,
)
from pqcr_explore.model.numerals import exact_text
from pqcr_explore.model.typed import to_text

if TYPE_CHECKING:
    from pqcr_explore.model.problem import Problem

__all__ = [
    "counted", "counts", "html_text", "integer_notes", "latex", "latex_text", "mathml", "plain",
    "plain_name", "printable", "problem_html", "problem_summary", "reading_notes", "to_text",
]  # fmt: skip

_RELATIONS = {"<=": "≤", ">=": "≥", "==": "="}
_SETS = {"binary": "{0, 1}", "spin": "{−1, 1}"}
_MOST_TERMS = 16
_MOST_LINES = 6


def counts(problem: "Problem") -> str:
    """4 variables, 4 terms, degree 4."""
    parts = [
        counted(len(problem.variables), "variable"),
        counted(len(problem.terms), "term"),
        f"degree {problem.degree}",
    ]
    if problem.constraints:
        parts.append(counted(len(problem.constraints), "constraint"))
    return ", ".join(parts)


def problem_summary(problem: "Problem") -> str:
    """A few lines of plain text, however large the problem."""
    lines = [f"  {label:<4} {line}" for label, line in _lines(problem, plain, str)]
    return "\n".join([_title(problem), *lines])


def problem_html(problem: "Problem") -> str:
    """The same as `problem_summary`, typeset."""
    cell = 'style="text-align:left;vertical-align:baseline"'
    rows = "".join(
        f"<tr><th {cell}>{label}</th><td {cell}>{line}</td></tr>"
        for label, line in _lines(problem, mathml, html_text)
    )
    return f'<table><tr><th colspan="2" {cell}>{html_text(_title(problem))}</th></tr>{rows}</table>'


def reading_notes(problem: "Problem") -> list[str]:
    """Warnings about names that look like products, such as xy beside x."""
    names = set(problem.variables)
    notes = []
    for name in problem.variables:
        for cut in range(1, min(len(name), 20)):
            left, right = name[:cut], name[cut:]
            letters = name.isalpha() and len(name) <= 3
            known = left in names, right in names
            if right[0].isalpha() and left.isalpha() and (any(known) if letters else all(known)):
                product = "*".join(name) if letters else f"{left}*{right}"
                notes.append(f"{name} is one variable. For a product, write {product}.")
                break
    return notes[:_MOST_LINES]


def integer_notes(problem: "Problem") -> list[str]:
    """How each integer variable is written in bits."""
    form, notes = problem.binary, []
    for name in list(problem.ranges)[:_MOST_LINES]:
        code, (low, high) = form.encodings[name], map(exact_text, problem.ranges[name])
        terms = {tuple(form.names[bit] for bit in m): c for m, c in code.polynomial.items()}
        span = f"from {low} to {high}".replace("-", "−")
        notes.append(f"{plain_name(name)} is an integer {span}. In bits it is {plain(terms, 6)}.")
    return notes


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def _title(problem: "Problem") -> str:
    return f"{printable(problem.name) or 'Problem'}: {counts(problem)}"


def _lines(
    problem: "Problem", formula: Callable[[Shown, int], str], text: Callable[[str], str]
) -> list[tuple[str, str]]:
    rows = [
        f"{formula(c.terms, _MOST_TERMS)} {_RELATIONS[c.relation]} {formula({(): c.rhs}, 1)}"
        for c in problem.constraints[:_MOST_LINES]
    ]
    if (rest := len(problem.constraints) - _MOST_LINES) > 0:
        rows.append(f"… ({counted(rest, 'more constraint')})")
    values = _values(problem)
    if len(values) > _MOST_LINES:
        values[_MOST_LINES:] = [f"… ({counted(len(values) - _MOST_LINES, 'more range')})"]
    rows += map(text, values)
    labelled = [("" if at else "s.t.", row) for at, row in enumerate(rows)]
    return [(problem.sense, formula(problem.terms, _MOST_TERMS)), *labelled]


def _values(problem: "Problem") -> list[str]:
    groups = defaultdict(list)
    for name in problem.variables:
        if name in problem.fixed:
            values = f"= {problem.fixed[name]} (fixed)"
        elif name in problem.ranges:
            low, high = map(exact_text, problem.ranges[name])
            values = f"∈ [{low}, {high}]" if problem.domain == "box" else f"∈ {{{low}, …, {high}}}"
        else:
            values = f"∈ {_SETS[problem.domain]}"
        groups[values.replace("-", "−")].append(name)
    lines = []
    for values, names in groups.items():
        shown = names if len(names) <= 6 else [*names[:2], "…", names[-1]]
        lines.append(f"{', '.join(map(plain_name, shown))} {values}")
    return lines
