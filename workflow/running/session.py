"""The Snakefile's view of its run: the folder, the schedule, and the command of each job."""

import os
import shlex
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import beadloss
from beadloss.collector import collect_garbage_rarely
from beadloss.workflow.folder import RUNS_NAME, SCHEDULE_NAME
from beadloss.workflow.jobs.schedule import Schedule, read_schedule

_PACKAGE = Path(beadloss.__file__).parent
CLONE = _PACKAGE.parent if (_PACKAGE / "workflow").is_symlink() else None
"""In a clone, the jobs run the code that planned them, whatever is installed."""
_PYTHON = sys.executable


@dataclass(frozen=True)
class Session:
    folder: Path
    schedule: Schedule
    prefix: str = ""
    """How the rules spell `folder`. It is empty where Snakemake works in that folder."""
    on_start: Callable[[], None] = lambda: None
    on_end: Callable[[Any], None] = lambda _: None

    def command(self, step: str, batch: str, cores: int, execution: Any) -> str:
        """Return a job's shell command. `execution` holds Snakemake's settings, if jobs run."""
        if step == "plan":
            run = self.schedule.run
            paths = f"{RUNS_NAME}/{run}/{SCHEDULE_NAME}", f"runs/{run}/plan.json"
            return shlex.join(["cp", "--", *(self.prefix + path for path in paths)])
        wait_s = execution.latency_wait if execution else 0
        words = [_PYTHON, "-P", "-X", "utf8", "-m", "beadloss.workflow.jobs", step, batch]
        words += [f"--results={self.prefix or '.'}", f"--run={self.schedule.run}"]
        words += [f"--cores={cores}", f"--latency-wait={wait_s}"]
        of_clone = f"PYTHONPATH={shlex.quote(str(CLONE))}${{PYTHONPATH:+:$PYTHONPATH}} "
        return (of_clone if CLONE else "") + shlex.join(filter(None, words))

    def path_to(self, name: str) -> str:
        """Spell a path that leads out of `folder`, which need not exist yet."""
        return os.path.relpath(self.folder / name) if self.prefix else name

    def fail(self, logs: Any, latency_s: float) -> None:
        """End a run in which a job failed, so that the rule `table` never waited for results."""
        from beadloss.workflow.jobs.arrivals import await_results

        run = self.folder / RUNS_NAME / self.schedule.run
        if (run / SCHEDULE_NAME).exists():
            await_results(run, self.folder, latency_s)
        self.on_end(logs)


def results_folder(config: dict[str, Any]) -> Path:
    return Path(str(config.get("out", f"results/{Path(config.get('study', 'validation')).stem}")))


def join_session(config: dict[str, Any], workflow: Any) -> Session | None:
    """Join the run that `beadloss run` or a parent Snakemake started, if there is one."""
    out, is_main = results_folder(config), workflow.modifier.is_main_snakefile()
    if is_main and "run" in config:
        _prepare_own_snakemake()
        return Session(out.resolve(), read_schedule(out / config["run"] / SCHEDULE_NAME))
    if workflow.is_main_process:
        return None
    # The scheduler of a job's own Snakemake fails where there is no PATH at all.
    os.environ.setdefault("PATH", os.defpath)
    # A cluster's job starts where its parent did, or else in the results folder.
    for folder in (out, Path()) if is_main else (out,):
        if live := next((folder / RUNS_NAME).glob(f"*/{SCHEDULE_NAME}"), None):
            return Session(folder.resolve(), read_schedule(live), "" if is_main else f"{out}/")
    return None


def _prepare_own_snakemake() -> None:
    """Tune a Snakemake that `beadloss run` has started. A user's own is never changed."""
    collect_garbage_rarely()
    # Snakemake puts Python's path into a cluster job's command without quotes.
    if shlex.quote(_PYTHON) != _PYTHON:
        os.environ["PATH"] = os.pathsep.join([str(Path(_PYTHON).parent), os.environ["PATH"]])
        sys.executable = Path(_PYTHON).name
