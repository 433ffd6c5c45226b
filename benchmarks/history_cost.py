"""What a case's history adds to its size and to the time of a default `beadloss solve`.

python benchmarks/history_cost.py. It exits with 1 if keeping the history, with the digests of the
case's files, takes 3 % of the case's solver time. Drawing it is a cost of the report, which draws
only a few cases.
"""

import sys
import tempfile
import time
import timeit
from pathlib import Path

import beadloss
from beadloss.analysis.results.case_files import fields_changed, read_history
from beadloss.analysis.results.file_names import HISTORY_NAME
from beadloss.analysis.results.stored import stored_bytes
from beadloss.cases.history import run_history
from beadloss.cases.openfoam.changes import FileList
from beadloss.cases.settling import Checkpoint
from beadloss.output.files import write_whole
from beadloss.report.figures.case.convergence import convergence_picture
from beadloss.report.figures.style import report_style

MOST = 0.03


def keep_again(folder: Path) -> None:
    """Repeat all that a case's job and the report's check do for it."""
    runs = []
    for run in read_history(folder):
        checkpoints = [
            Checkpoint(iteration, zeta, max(row), dict(zip(run.residuals, row, strict=True)))
            for iteration, zeta, *row in zip(
                run.iterations, run.zeta, *run.residuals.values(), strict=True
            )
        ]
        runs.append(vars(run_history(run.numerics, run.level, run.ending, checkpoints)))
    write_whole(folder / HISTORY_NAME, stored_bytes({"runs": runs}, indent=None))
    FileList.of(folder)
    fields_changed(folder)


def main() -> int:
    with tempfile.TemporaryDirectory() as out, report_style():
        started = time.monotonic()
        case = beadloss.solve(out, d0_ratio=0.85, b_ratio=0.1, rounding=0.1, re=1e5, cores=1)
        whole_s = time.monotonic() - started
        folder, solver_s = Path(out, "cases", case.id), case.solver_cpu_s
        assert solver_s
        keeping = timeit.timeit(lambda: keep_again(folder), number=5) / 5
        runs = read_history(folder)
        drawing = min(timeit.repeat(lambda: convergence_picture(runs, ""), number=1))
        size = (folder / HISTORY_NAME).stat().st_size
    print(f"Keeping {size} bytes takes {keeping / solver_s:.2%} of the solver's {solver_s:.1f} s.")
    print(f"Drawing them takes {drawing / whole_s:.2%} of the whole {whole_s:.1f} s.")
    return int(keeping / solver_s >= MOST)


if __name__ == "__main__":
    sys.exit(main())
