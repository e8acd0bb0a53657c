"""How long a new Python takes to import the package, and to give a first answer."""

import argparse
import statistics
import subprocess
import sys

from benchmarks.common import header, row, verdict

TARGET_SECONDS = 0.5
IMPORT = "import pqcr_explore as pq"
CASES = {
    "`import numpy`, for scale": "import numpy",
    "`import pqcr_explore`": IMPORT,
    "the same, and a typed problem": f"{IMPORT}; pq.problem('x y z - x')",
    "the same, and a root bound": f"{IMPORT}; pq.root_bound(pq.instance('example-1'))",
    "the same, and a proved optimum": f"{IMPORT}; pq.solve(pq.instance('example-1'))",
    "`import pqcr_widgets`": "import pqcr_widgets",
}


def seconds(code: str) -> float:
    program = f"import time; started = time.perf_counter(); {code}; "
    program += "print(time.perf_counter() - started)"
    return float(subprocess.check_output([sys.executable, "-c", program]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5, help="processes for each row")
    repeats = parser.parse_args().repeats
    medians = {}
    header("In a new process", "Seconds (median)")
    for title, code in CASES.items():
        seconds(code)  # Fills the caches of byte code and of compiled code.
        medians[code] = statistics.median(seconds(code) for _ in range(repeats))
        row(title, f"{medians[code]:.3f}")
    verdict(
        f"`import pqcr_explore` in under {TARGET_SECONDS} s",
        f"{medians[IMPORT]:.3f} s",
        medians[IMPORT] < TARGET_SECONDS,
    )


if __name__ == "__main__":
    main()
