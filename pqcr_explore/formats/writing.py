"""Write a problem to a file."""

from collections.abc import Callable
from pathlib import Path

from pqcr_explore.formats.files import PathLike, plain_file_name, save
from pqcr_explore.formats.opb import write_opb
from pqcr_explore.formats.pip import write_pip
from pqcr_explore.model.choices import choose
from pqcr_explore.model.errors import InputError
from pqcr_explore.model.notation import to_text
from pqcr_explore.model.problem import Problem
from pqcr_explore.model.tokens import ParseLimitError, normalised, tokenize


def _write_text(problem: Problem) -> str:
    text = to_text(problem) + "\n"
    try:
        tokenize(normalised(text))
    except ParseLimitError:
        raise InputError("This problem is too long to be read back as text. Use PIP.") from None
    return text


_WRITERS: dict[str, Callable[[Problem], str]] = {
    "pip": write_pip,
    "opb": write_opb,
    "text": _write_text,
}
_SUFFIXES = {".pip": "pip", ".opb": "opb", ".txt": "text"}
FORMATS = tuple(_WRITERS)


def file_text(problem: Problem, format: str) -> str:
    """What `write` puts in a file of that format."""
    if not isinstance(problem, Problem):
        raise InputError(f"Expected a problem to write, not a {type(problem).__name__}.")
    return _WRITERS[choose("format", format, FORMATS)](problem)


def write(problem: Problem, path: PathLike, format: str | None = None) -> Path:
    """Write `problem` as "pip", "opb" or "text", by default as the suffix says.

    A further suffix .gz, .bz2 or .xz compresses the file.
    """
    format = format or _SUFFIXES.get(plain_file_name(path).suffix.lower())
    if format is None:
        raise InputError(
            f"The name '{path}' does not tell a format in which problems are written. "
            f"End it in {', '.join(_SUFFIXES)}, or give the format: {', '.join(FORMATS)}."
        )
    return save(path, file_text(problem, format))
