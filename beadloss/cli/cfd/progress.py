"""A run's progress on stderr: a bar in a terminal, and a line now and then in a log."""

import signal
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, TextColumn
from rich.progress import Progress as Bar

from beadloss.analysis.results.study_results import Results
from beadloss.output.numbers import duration
from beadloss.output.terminal import print_assumptions
from beadloss.workflow.planning.plan import Plan
from beadloss.workflow.running.launch import Launch
from beadloss.workflow.running.progress import Countdown, Progress
from beadloss.workflow.running.runner import run_plan

_LINE_EVERY_S = 15


def run_with_progress(
    plan: Plan, folder: Path, launch: Launch, reuse: Sequence[Path] = ()
) -> Results:
    print_assumptions(before_work=True)
    started, printed, solved = time.monotonic(), -float(_LINE_EVERY_S), False
    console, countdown = Console(stderr=True), Countdown()
    columns = (BarColumn(), TextColumn("{task.description}", markup=False))
    bar = Bar(
        *columns,
        console=console,
        transient=True,
        auto_refresh=False,
        disable=not console.is_terminal,
    )
    task = bar.add_task("Starting", total=1)

    def show(progress: Progress) -> None:
        nonlocal printed, solved
        solved, elapsed = True, time.monotonic() - started
        text = progress_text(progress, countdown.seconds_left(progress, elapsed))
        bar.update(task, completed=progress.share, description=text, refresh=True)
        if not console.is_terminal and elapsed - printed >= _LINE_EVERY_S:
            printed = elapsed
            print(text, file=sys.stderr, flush=True)

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with bar:
            results = run_plan(plan, folder, launch, show, reuse=reuse)
    except KeyboardInterrupt:
        print("Stopped. Finished cases are kept, and the same command resumes.", file=sys.stderr)
        sys.exit(130)
    took = f"Ran for {duration(time.monotonic() - started)}."
    print(took if solved else "Nothing to solve: every case is already done.", file=sys.stderr)
    return results


def progress_text(progress: Progress, seconds_left: float) -> str:
    words = [f"{progress.done} of {progress.total} cases done"]
    if progress.done == progress.total:
        return f"{words[0]}, writing the report"
    if progress.pipes_done < progress.pipes:
        words.append(f"{progress.pipes_done} of {progress.pipes} straight pipes")
    if progress.under_way:
        words.append(f"{progress.under_way} meshed")
    left = f"about {duration(seconds_left)} left" if seconds_left >= 1 else "slower than estimated"
    return ", ".join([*words, left])
