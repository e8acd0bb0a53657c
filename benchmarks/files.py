"""`auto` on each public 0/1 file, against its published optimum."""

import argparse
import csv
from fractions import Fraction

import pqcr_explore as pq
from benchmarks.common import header, instances_folder, row, timed, verdict

HARD = ("s3v70c700-1", "QPLIB_0067")
"""These need not be proved."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="parts of names, such as qubo/ or g05")
    parser.add_argument("--time-limit", type=float, default=120, help="seconds a file")
    parser.add_argument("--method", default="auto")
    options = parser.parse_args()
    folder = instances_folder()
    with (folder / "optima.csv").open() as file:
        lines = [line for line in csv.DictReader(file) if not line["file"].startswith("boxqp/")]
    lines = [line for line in lines if any(part in line["file"] for part in options.only or [""])]
    header("File", "Variables", "Published", "Found", "Bound", "Status", "Method", "Seconds")
    reached, proved = [], []
    for line in lines:
        path, kind = folder / line["file"], line["file"].partition("/")[0]
        # These two formats look alike, so only the folder tells them apart.
        problem = pq.read(path, kind if kind in ("qubo", "maxcut") else None)
        found, seconds = timed(pq.solve, problem, options.method, options.time_limit)
        published = None if line["value"] == "infeasible" else Fraction(line["value"])
        reached.append(found.value == published)
        if path.stem not in HARD:
            proved.append(found.status in ("optimal", "infeasible"))
        numbers = ("none" if x is None else x for x in (published, found.value, found.bound))
        size = len(problem.variables)
        row(line["file"], size, *numbers, found.status, found.method, f"{seconds:.2f}")
    verdict("every published value is reached", f"{sum(reached)} of {len(reached)}", all(reached))
    measured = f"{sum(proved)} of {len(proved)} with {options.time_limit:g} s each"
    verdict(f"proved in 120 s, but for {' and '.join(HARD)}", measured, all(proved))


if __name__ == "__main__":
    main()
