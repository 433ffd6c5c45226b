"""A run's progress on stderr: a bar in a terminal, and a line now and then in a log."""

import signal
import sys
import time
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, TextColumn
from rich.progress import Progress as Bar

from beadloss.analysis.results.folder import Results
from beadloss.output.numbers import duration
from beadloss.workflow.planning.plan import Plan
from beadloss.workflow.running.runner import Progress, run_plan

_LINE_EVERY_S = 30


def run_with_progress(plan: Plan, folder: Path, **options: Any) -> Results:
    for note in plan.notes:
        print(f"Note: {note}", file=sys.stderr)
    started, printed, solved = time.monotonic(), -float(_LINE_EVERY_S), False
    console = Console(stderr=True)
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
        text = f"{progress.done} of {progress.total} cases done"
        if progress.done == progress.total:
            text += ", summing up"
        else:
            text += f", about {duration(progress.seconds_left(elapsed))} left"
        bar.update(task, completed=progress.share, description=text, refresh=True)
        if not console.is_terminal and elapsed - printed >= _LINE_EVERY_S:
            printed = elapsed
            print(text, file=sys.stderr, flush=True)

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with bar:
            results = run_plan(plan, folder, on_progress=show, **options)
    except KeyboardInterrupt:
        print("Stopped. Finished cases are kept, and the same command resumes.", file=sys.stderr)
        sys.exit(130)
    took = f"Ran for {duration(time.monotonic() - started)}."
    print(took if solved else "Nothing to solve: every case is already done.", file=sys.stderr)
    return results
