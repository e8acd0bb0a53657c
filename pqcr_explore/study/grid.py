"""A table of text cells, and the ways to write it out. Whatever a cell holds stays text."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from pqcr_explore.model.summary import _as_text as html_text


@dataclass(frozen=True)
class Cell:
    text: str = ""
    best: bool = False
    """The best of its row, which is set in bold or starred."""
    hint: str = ""
    key: str = ""
    """The run that the cell reports."""


@dataclass(frozen=True)
class Heading:
    text: str
    group: str = ""
    """Neighbours of one group share a heading above their own."""
    numeric: bool = True
    published: bool = False


@dataclass(frozen=True, repr=False)
class Grid:
    """Rows of cells under headings, with notes below."""

    title: str
    headings: Sequence[Heading]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()

    @property
    def groups(self) -> list[tuple[str, int]]:
        """Each upper heading with the number of columns under it; empty if there are none."""
        spans = [(group, len(list(run))) for group, run in groupby(h.group for h in self.headings)]
        return spans if any(group for group, _ in spans) else []

    def __repr__(self) -> str:
        from textwrap import fill

        starred = [any(row[k].best for row in self.rows) for k in range(len(self.headings))]
        lines = [[h.text + " " * star for h, star in zip(self.headings, starred, strict=True)]]
        for row in self.rows:
            marks = [
                "*" if cell.best else " " * star for cell, star in zip(row, starred, strict=True)
            ]
            lines.append(
                [one_line(cell.text) + mark for cell, mark in zip(row, marks, strict=True)]
            )
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        above, end = [], 0
        for group, span in self.groups:
            start, end = end, end + span
            room = sum(widths[start:end]) + 2 * (span - 1)
            label = f" {one_line(group)} " if group else ""
            widths[start] += max(len(label) - room, 0)
            above.append(label.center(room, "-" if group else " "))
        body = [
            "  ".join(
                text.rjust(width) if heading.numeric else text.ljust(width)
                for text, width, heading in zip(line, widths, self.headings, strict=True)
            )
            for line in lines
        ]
        notes = [*(["* The best of its kind."] if any(starred) else []), *self.notes]
        parts = [one_line(self.title), *(["  ".join(above)] if above else []), *body]
        parts += ["", *(fill(one_line(note), 100) for note in notes)] if notes else []
        return "\n".join(part.rstrip() for part in parts)

    def _repr_html_(self) -> str:
        def tag(name: str, heading: Heading, text: str, best: bool = False) -> str:
            style = "text-align:" + ("right" if heading.numeric else "left")
            style += ";font-weight:bold" * best + ";font-style:italic" * heading.published
            return f'<{name} style="{style}">{html_text(text)}</{name}>'

        above = "".join(
            f'<th colspan="{span}" style="text-align:center">{html_text(group)}</th>'
            for group, span in self.groups
        )
        head = "".join(tag("th", heading, heading.text) for heading in self.headings)
        body = "".join(
            "<tr>"
            + "".join(tag("td", h, c.text, c.best) for h, c in zip(self.headings, row, strict=True))
            + "</tr>"
            for row in self.rows
        )
        notes = "".join(f"<p><small>{html_text(note)}</small></p>" for note in self.notes)
        return (
            f"<b>{html_text(self.title)}</b><table><thead><tr>{above}</tr><tr>{head}</tr></thead>"
            f"<tbody>{body}</tbody></table>{notes}"
        )


def one_line(text: str) -> str:
    """`text` with a space for each line break or terminal control character."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
