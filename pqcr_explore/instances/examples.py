"""Small problems, each chosen to show one thing."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Example:
    """A problem as one would type it, and a line on what it shows."""

    text: str
    lesson: str


EXAMPLES = {
    "example-1": Example(
        "2 x1 + 3 x2 x3 - 2 x2 x3 x4 - 3 x1 x2 x3 x4",
        "Example 1 of the PQCR papers: the bound depends on the quadratization.",
    ),
    "example-e": Example(
        "-9 x1 - 7 x2 + 2 x3 + 23 x4 + 12 x5 - 48 x1 x2 + 4 x1 x3 + 36 x1 x4 - 24 x1 x5\n"
        "- 7 x2 x3 + 36 x2 x4 - 84 x2 x5 + 40 x3 x4 + 4 x3 x5 - 88 x4 x5\n"
        "s.t.\n"
        "x1 - 2 x2 + 5 x3 + 2 x4 - 2 x5 >= 2\n"
        "x1 + x2 + x4 + x5 = 2",
        "Example E of the QCR paper: a constrained quadratic that ranks the classical methods.",
    ),
}
