"""One run of the solver, watched until it settles, diverges or runs out of iterations.

The solver writes its fields every few iterations, and the rule is applied to each such checkpoint
in turn. The result is the first checkpoint that meets it, however far the solver has got since, so
it does not depend on the machine's load. No function object is needed.
"""

import math
import os
import re
import select
import shutil
import signal
import subprocess
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, cast

import psutil

from beadloss.arrays import Floats
from beadloss.cases.openfoam.division import Division, reconstruct
from beadloss.cases.openfoam.fields import read_pressure
from beadloss.cases.openfoam.install import environment, find_solver
from beadloss.cases.openfoam.layout import SOLVER_LOG_NAME
from beadloss.cases.openfoam.mpi import MPI_START_S, NoMpiError, mpi_command, mpi_environment
from beadloss.cases.settling import Checkpoint, Ending
from beadloss.errors import ToolError

_TIME = re.compile(r"Time = (\d+)")
_RESIDUAL = re.compile(r"Solving for (\w+), Initial residual = ([^,]+),")
# A wedge has no swirl, so the residual of Uz is noise that never falls. That of ω or ε is ruled by
# its huge values in the wall cells; k shows whether the turbulence has settled.
WATCHED = ("Ux", "Uy", "p", "k")
DIVERGED_ABOVE = 1e6
# How a floating-point exception ends the solver itself, Open MPI's mpirun, and MPICH's.
_OVERFLOW_CODES = (-signal.SIGFPE, 128 + signal.SIGFPE, signal.SIGFPE)
# MPICH joins its processes' codes bit by bit, so that with a killed one, 8 becomes 9. The stack
# traces at the end of the log still tell.
_OVERFLOW, _LAST_WORDS = re.compile(r"sigFpe::sigHandler"), 2000

Iteration = tuple[int, dict[str, float]]
"""An iteration's number, and its initial residuals by field."""


@dataclass(frozen=True)
class SolverRun:
    """How one run of the solver ended, its checkpoints, and its CPU time."""

    ending: Ending
    history: list[Checkpoint]
    cpu_s: float
    cores: int = 1

    @property
    def iterations(self) -> int:
        return self.history[-1].iteration if self.history else 0


def iterations_in(log: Iterable[str]) -> Iterator[Iteration]:
    """Yield each finished iteration of a solver's log."""
    iteration, residuals = 0, dict[str, float]()
    for line in log:
        if found := _RESIDUAL.search(line):
            # A corrector solves for p again, and starts from a lower residual.
            residuals.setdefault(found[1], float(found[2]))
        elif found := _TIME.match(line):
            iteration, residuals = int(found[1]), {}
        elif line.startswith("ExecutionTime") and iteration:
            yield iteration, residuals


def run_solver(
    folder: Path,
    check_every: int,
    value_of: Callable[[Floats], float],
    run_ending: Callable[[list[Checkpoint]], Ending | None],
    *,
    watched: tuple[str, ...] = WATCHED,
    tuned: bool = True,
    division: Division | None = None,
) -> SolverRun:
    """Solve in a scratch folder, and leave only the start and the last checkpoint in it.

    `value_of` turns the cells' pressures into the watched value.
    """
    history: list[Checkpoint] = []
    lines: list[str] = []
    parts = division.folders if division else [folder]

    def check(iteration: int, residuals: dict[str, float]) -> Ending | None:
        if not math.isfinite(sum(residuals.values())):
            return "diverged"
        if iteration % check_every:
            return None
        value = value_of(
            division.pressure(iteration) if division else read_pressure(folder / str(iteration))
        )
        if not abs(value) < DIVERGED_ABOVE:
            return "diverged"
        for part in parts if history else ():
            shutil.rmtree(part / str(history[-1].iteration))
        by_field = {name: v for name, v in residuals.items() if name in watched}
        history.append(Checkpoint(iteration, value, max(by_field.values()), by_field))
        return run_ending(history)

    with _start(folder, division, tuned=tuned) as process:
        output = cast(IO[str], process.stdout)
        try:
            if division and not select.select([output], [], [], MPI_START_S)[0]:
                raise NoMpiError(f"mpirun was silent for {MPI_START_S} s")
            steps = iterations_in(_recorded(output, lines))
            steps = _once_written(steps, lines) if division else steps
            ending = next(filter(None, (check(*step) for step in steps)), None)
        except BaseException:
            _kill_all(process.pid)
            raise
        cpu_s = _kill_all(process.pid) if ending else _await_exit(process)

    if not ending:
        code, last_lines = process.returncode, "".join(lines[-25:])
        if division and not any(map(_TIME.match, lines)):
            raise NoMpiError(f"mpirun stopped with code {code}.\n{last_lines}")
        overflowed = code in (_OVERFLOW_CODES if division else _OVERFLOW_CODES[:1])
        if code and not (overflowed or any(map(_OVERFLOW.search, lines[-_LAST_WORDS:]))):
            raise ToolError(f"The solver stopped with code {code}.\n{last_lines}")
        ending = "diverged" if code else "unsettled"
    run = SolverRun(ending, history, cpu_s, len(parts))
    if division and ending != "diverged":
        reconstruct(folder, run.iterations)
    for later in folder.glob("[1-9]*"):
        if later.name != str(run.iterations):
            shutil.rmtree(later)
    lines.append(f"\nbeadloss: {run.ending} at iteration {run.iterations}\n")
    (folder / SOLVER_LOG_NAME).write_text("".join(lines), encoding="utf-8")
    return run


def _start(folder: Path, division: Division | None, *, tuned: bool) -> subprocess.Popen[str]:
    command, variables = find_solver().command, environment(folder, tuned=tuned)
    if division:
        command = mpi_command(command, len(division.folders), division.mpi_scratch)
        variables = mpi_environment(variables, division.mpi_scratch)
    # If this process dies, the solver's next line of output ends it too, by SIGPIPE.
    return subprocess.Popen(
        command,
        cwd=folder,
        env=variables,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )


def _once_written(steps: Iterator[Iteration], lines: list[str]) -> Iterator[Iteration]:
    """Hold each iteration back until the next has ended, or the whole run.

    Only the first process logs, and the others may be still writing when it has done.
    """
    held = None
    for step in steps:
        if held:
            yield held
        held = step
    if held and "End\n" in lines:
        yield held


def _await_exit(process: subprocess.Popen[str]) -> float:
    """Wait for a child, and return the CPU time [s] that it and its own children took."""
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_utime + usage.ru_stime


def _kill_all(pid: int) -> float:
    """Kill a child and all that it has started, and return the CPU time [s] that they took.

    Open MPI puts each process in a group of its own, so no one signal reaches them all.
    """
    parent, seconds = psutil.Process(pid), 0.0
    family = [parent, *parent.children(recursive=True)]
    for each in family:
        with suppress(psutil.NoSuchProcess):
            seconds += sum(each.cpu_times()[:4])
    for each in family:
        with suppress(psutil.NoSuchProcess):
            each.kill()
    return seconds


def _recorded(source: Iterable[str], kept: list[str]) -> Iterator[str]:
    for line in source:
        kept.append(line)
        yield line
