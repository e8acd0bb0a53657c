"""The studies behind the papers' tables. Their figures are always computed, never replayed."""

import os
from dataclasses import dataclass

from pqcr_explore.formats.files import as_path, load, unpacked
from pqcr_explore.model.choices import choose
from pqcr_explore.model.decoding import decode
from pqcr_explore.model.errors import InputError
from pqcr_explore.study.comparison import FOUR_STRATEGIES
from pqcr_explore.study.description import Study
from pqcr_explore.study.published.lookup import boxqp_sizes
from pqcr_explore.study.toml_file import from_toml

_CLASSICAL = ("linearization", "glover", "rlt", "positive-compact", "eigenvalue", "qcr", "miqcr")
_BOXQP = [f"boxqp.{size}.{density}.{{1..3}}" for size, density in boxqp_sizes()]


@dataclass(frozen=True)
class Preset:
    title: str
    about: str
    study: Study


def _table4(name: str, *instances: str) -> Study:
    return Study(instances, FOUR_STRATEGIES, break_symmetry=True, time_limit=120, name=name)


PRESETS = {
    preset.study.name: preset
    for preset in (
        Preset(
            "Table 4",
            "Four quadratizations of three LABS instances.",
            _table4("table4", "b.20.05", "b.20.10", "b.40.10"),
        ),
        Preset(
            "Table 4, small",
            "Its two rows with 20 variables.",
            _table4("table4-small", "b.20.05", "b.20.10"),
        ),
        Preset(
            "Families",
            "The bound for every subset of the four families.",
            Study(["example-1", "b.20.05"], "lex", "subsets", break_symmetry=True, name="families"),
        ),
        Preset(
            "LABS",
            "The report's Table 2: PQCR on 45 sequences, a minute each at most.",
            Study("b.*", task="solve", break_symmetry=True, name="labs"),
        ),
        Preset(
            "Images",
            "The report's Table 1: four methods on 45 images, a minute each at most.",
            Study(
                "im.*",
                methods=("pqcr", "qcr", "linearization", "scip"),
                task="solve",
                name="images",
            ),
        ),
        Preset(
            "Example E",
            "The QCR paper's comparison of relaxations.",
            Study("example-e", methods=(*_CLASSICAL, "pqcr"), name="example-e"),
        ),
        Preset(
            "BoxQP",
            "The binarisation heuristic on 54 random instances, with 1, 2 and 3 bits.",
            Study(_BOXQP, methods="boxqp", bits=(1, 2, 3), task="solve", name="boxqp"),
        ),
    )
}


def preset_or_file(source: str | os.PathLike[str]) -> Study:
    path = as_path(source)
    is_word = isinstance(source, str) and not path.suffix and path.name == source
    if is_word and (source in PRESETS or not os.path.isfile(path)):  # noqa: PTH113  Never raises.
        return PRESETS[choose("preset", source, PRESETS)].study
    data = load(path)
    try:
        return from_toml(decode(unpacked(data)), path.stem, path.parent)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
