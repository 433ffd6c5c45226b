"""Solve the 3-D cases behind docs/misalignment.md, and print their tables.

    python benchmarks/misalignment.py solve [--cores N] [--minutes M]
    python benchmarks/misalignment.py checks | wall | sample

`solve` adds what benchmarks/misalignment.csv lacks, so it can be stopped and taken up again.
"""

import argparse
import csv
import math
import time
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from beadloss.cases.case import Case
from beadloss.cases.openfoam.install import find_solver
from beadloss.cases.settings import PipeSetup
from beadloss.geometry.bead import STEEPEST_OFFSET, Bead
from beadloss.output.files import write_whole
from beadloss.output.numbers import significant
from beadloss.output.tables import csv_text, markdown_text

TABLE = Path(__file__).with_name("misalignment.csv")
SEED, SAMPLED = 2006, 20
_INPUTS = (
    "d0_ratio",
    "b_ratio",
    "rounding",
    "offset_ratio",
    "unevenness",
    "re",
    "sectors",
    "level",
)
_FIGURES = ("zeta", "zeta_aligned", "converged", "numerics", "iterations", "run_to", "moved")

Row = dict[str, Any]


def changed(case: Case, **bead: float) -> Case:
    return replace(case, bead=replace(case.bead, **bead))


# Each with a tenth of its wall as the offset. The first has the sizes of the measured PP-DN25.
SMALL = Case(Bead(0.859, 0.191, 0.1, offset_ratio=0.011), 8.7e4, "coarse")
MIDDLE = Case(Bead(0.924, 0.061, 0.087, offset_ratio=0.0067), 2.8e5, "coarse")
LARGE = Case(Bead(0.96, 0.036, 0.087, offset_ratio=0.0067), 1.1e6, "coarse")
# A wide, low bead, to whose crest the flow clings.
CLINGING = Case(Bead(0.96, 0.06, 0.5, offset_ratio=0.007), 6e5, "coarse")

WALL = [
    ("OD 32, SDR 11", SMALL),
    ("OD 32, SDR 11", replace(SMALL, level="medium")),
    ("OD 32, SDR 11", changed(SMALL, rounding=1)),
    ("OD 160, SDR 17", MIDDLE),
    ("OD 160, SDR 17", changed(MIDDLE, rounding=1)),
    ("OD 630, SDR 17", LARGE),
    ("OD 630, SDR 17", changed(LARGE, rounding=1)),
]
CHECKS = [
    changed(SMALL, offset_ratio=1e-6),
    changed(LARGE, offset_ratio=1e-6),
    changed(SMALL, offset_ratio=0.03),
    changed(SMALL, offset_ratio=0, unevenness=0.22),
    changed(SMALL, offset_ratio=0, unevenness=0.44),
    replace(changed(SMALL, offset_ratio=0, unevenness=0.44), setup=PipeSetup(sectors=24)),
    CLINGING,
    replace(CLINGING, setup=PipeSetup(sectors=24)),
]


def sample() -> list[Case]:
    """Beads of the tested envelope, each with both an offset and an unevenness."""
    random, cases = np.random.RandomState(SEED), []
    low, high = (0.7, 0.02, 0, 0, 0, -0.4), (0.98, 0.25, 1, 1, 0.03, 0.4)
    while len(cases) < SAMPLED:
        d0, b, edge, flow, offset, uneven = random.uniform(low, high).round(4).tolist()
        if 0.15 <= (1 - d0) / 2 / b <= 1.5 and offset <= STEEPEST_OFFSET * b:
            bead = Bead(d0, b, round(edge**2, 4), offset_ratio=offset, unevenness=uneven)
            cases.append(Case(bead, float(f"{1e4 * 200**flow:.2g}"), "coarse"))
    return cases


def _key(inputs: Row) -> tuple[object, ...]:
    return (*(float(inputs[name]) for name in _INPUTS[:-1]), inputs["level"])


def _stored() -> dict[tuple[object, ...], Row]:
    lines = TABLE.read_text("utf-8").splitlines() if TABLE.exists() else []
    # As text, a negative number would be written back with an apostrophe.
    rows = (row | {"unevenness": float(row["unevenness"])} for row in csv.DictReader(lines))
    return {_key(row): row for row in rows}


def _solved(case: Case, stretch: int, deadline: float) -> Row | None:
    from direct import solve_on

    if time.time() > deadline:
        return None
    solver = find_solver()
    return case.inputs() | solve_on(case, stretch) | {"solver": str(solver), "id": case.id(solver)}


def solve(cores: int, minutes: float) -> None:
    wanted = dict.fromkeys((*CHECKS, *(case for _, case in WALL)), 1)
    wanted |= dict.fromkeys(sample(), 2)
    rows, deadline = _stored(), time.time() + 60 * minutes
    known, columns = {row["id"] for row in rows.values()}, (*_INPUTS, *_FIGURES, "solver", "id")
    with ProcessPoolExecutor(cores) as pool:
        jobs = [
            pool.submit(_solved, case, stretch, deadline)
            for case, stretch in wanted.items()
            if case.id(find_solver()) not in known
        ]
        for row in filter(None, (job.result() for job in as_completed(jobs))):
            rows[_key(row)] = row
            cells = ([rows[key].get(name) for name in columns] for key in sorted(rows))
            write_whole(TABLE, csv_text(columns, cells).encode())
            print(*(row.get(name) for name in columns), flush=True)


def _print_table(first: dict[str, list[str]], cases: list[Case]) -> None:
    rows = [_stored()[_key(case.inputs())] for case in cases]
    zeta, aligned = (np.array([float(r[name]) for r in rows]) for name in ("zeta", "zeta_aligned"))
    columns = first | {
        "d0/d": [f"{case.bead.d0_ratio:g}" for case in cases],
        "b/d": [f"{case.bead.b_ratio:g}" for case in cases],
        "Rounding": [f"{case.bead.rounding:g}" for case in cases],
        "Re": [f"{case.re:.1e}".replace("+0", "") for case in cases],
        "Offset/d": [f"{case.bead.offset_ratio:g}" for case in cases],
        "ζ aligned": [significant(each) for each in aligned],
        "ζ": [significant(each) for each in zeta],
        "Change": [
            f"{100 * each:+.2f} %".replace("-", "−")
            + ("" if row["converged"] == "true" else ", NOT converged")
            for each, row in zip(zeta / aligned - 1, rows, strict=True)
        ],
    }
    print(markdown_text(list(columns), zip(*columns.values(), strict=True)), end="")


def print_sample() -> None:
    rows = [row for case in sample() if (row := _stored().get(_key(case.inputs())))]
    good = [row for row in rows if row["converged"] == "true"]
    retried = sum(row["numerics"] != "standard" for row in good)
    failed = sum(row["numerics"] == "failed" for row in rows)
    short = sum(int(row["run_to"]) < 2 * int(row["iterations"]) for row in good)
    steps = sorted(int(row["iterations"]) for row in good)
    if len(rows) < SAMPLED:
        print(f"Only {len(rows)} of the {SAMPLED} cases have been solved.")
    print(f"{len(good)} of {len(rows)} converged, {retried} on a retry; {failed} failed to run.")
    print(f"They took {steps[0]} to {steps[-1]} iterations, median {np.median(steps):.0f}.")
    moved = max(float(row["moved"]) for row in good)
    print(f"Run twice as long, ζ moved by at most {100 * moved:.2f} %.")
    print(f"Longer runs that ended early: {short}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=("solve", "checks", "wall", "sample"))
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--minutes", type=float, default=math.inf, help="Then start no more cases.")
    options = parser.parse_args()
    if options.task == "solve":
        solve(options.cores, options.minutes)
    elif options.task == "checks":
        sectors = [str(case.setup.sectors) for case in CHECKS]
        uneven = [f"{case.bead.unevenness:g}" for case in CHECKS]
        _print_table({"Sectors": sectors, "Unevenness": uneven}, CHECKS)
    elif options.task == "wall":
        pipes, cases = map(list, zip(*WALL, strict=True))
        _print_table({"Pipe": pipes, "Level": [case.level for case in cases]}, cases)
    else:
        print_sample()


if __name__ == "__main__":
    main()
