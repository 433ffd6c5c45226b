"""One run of the solver, watched until it settles, diverges or runs out of iterations.

The solver writes its fields every few iterations, and the rule is applied to each such checkpoint
in turn. The result is the first checkpoint that meets it, however far the solver has got since, so
it does not depend on the machine's load. No function object is needed.
"""

import math
import os
import re
import shutil
import signal
import subprocess
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from beadloss.cases.openfoam.install import environment, find_solver
from beadloss.cases.openfoam.layout import SOLVER_LOG_NAME
from beadloss.cases.settling import Checkpoint, Ending
from beadloss.errors import ToolError

_TIME = re.compile(r"Time = (\d+)")
_RESIDUAL = re.compile(r"Solving for (\w+), Initial residual = ([^,]+),")
# A wedge has no swirl, so the residual of Uz is noise that never falls. That of ω or ε is ruled by
# its huge values in the wall cells; k shows whether the turbulence has settled.
_WATCHED = ("Ux", "Uy", "p", "k")
_DIVERGED_ABOVE = 1e6


@dataclass(frozen=True)
class SolverRun:
    """How one run of the solver ended, its checkpoints, and its CPU time."""

    ending: Ending
    history: list[Checkpoint]
    cpu_s: float

    @property
    def iterations(self) -> int:
        return self.history[-1].iteration if self.history else 0


def iterations_in(log: Iterable[str]) -> Iterator[tuple[int, dict[str, float]]]:
    """Yield each finished iteration of a solver's log, with its initial residuals by field."""
    iteration, residuals = 0, {}
    for line in log:
        if found := _RESIDUAL.search(line):
            residuals[found[1]] = float(found[2])
        elif found := _TIME.match(line):
            iteration, residuals = int(found[1]), {}
        elif line.startswith("ExecutionTime") and iteration:
            yield iteration, residuals


def run_solver(
    folder: Path,
    check_every: int,
    read_value: Callable[[Path], float],
    run_ending: Callable[[list[Checkpoint]], Ending | None],
    *,
    watched: tuple[str, ...] = _WATCHED,
    tuned: bool = True,
) -> SolverRun:
    """Solve in a scratch folder, and leave only the start and the last checkpoint in it."""
    history: list[Checkpoint] = []
    lines: list[str] = []
    ending: Ending | None = None
    # If this process dies, the solver's next line of output ends it too, by SIGPIPE.
    with subprocess.Popen(
        find_solver().command,
        cwd=folder,
        env=environment(folder, tuned=tuned),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    ) as process:
        try:
            for iteration, residuals in iterations_in(_recorded(process.stdout or (), lines)):
                if not math.isfinite(sum(residuals.values())):
                    ending = "diverged"
                elif iteration % check_every == 0:
                    value = read_value(folder / str(iteration))
                    if not abs(value) < _DIVERGED_ABOVE:
                        ending = "diverged"
                        break
                    if history:
                        shutil.rmtree(folder / str(history[-1].iteration))
                    worst = max(v for name, v in residuals.items() if name in watched)
                    history.append(Checkpoint(iteration, value, worst))
                    ending = run_ending(history)
                if ending:
                    break
        except BaseException:
            process.kill()
            raise
        if ending:
            os.kill(process.pid, signal.SIGKILL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = code = os.waitstatus_to_exitcode(status)

    if code and not ending:
        if code != -signal.SIGFPE:
            raise ToolError(f"The solver stopped with code {code}.\n{''.join(lines[-25:])}")
        ending = "diverged"
    run = SolverRun(ending or "unsettled", history, usage.ru_utime + usage.ru_stime)
    for later in folder.glob("[1-9]*"):
        if later.name != str(run.iterations):
            shutil.rmtree(later)
    lines.append(f"\nbeadloss: {run.ending} at iteration {run.iterations}\n")
    (folder / SOLVER_LOG_NAME).write_text("".join(lines), encoding="utf-8")
    return run


def _recorded(source: Iterable[str], kept: list[str]) -> Iterator[str]:
    for line in source:
        kept.append(line)
        yield line
