"""Polynomials written out for people."""

from typing import Any


def problem_summary(problem: Any) -> str:
    return f"{problem.sense} {dict(list(problem.terms.items())[:8])}"


def problem_html(problem: Any) -> str:
    from html import escape

    return escape(problem_summary(problem))
