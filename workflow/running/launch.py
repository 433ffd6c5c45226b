"""Where a run's jobs go, this machine or a cluster, and the flags that tell Snakemake so."""

import io
import os
import re
import shlex
import shutil
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from beadloss.errors import InputError, ToolError
from beadloss.workflow.planning.study import Cluster

SNAKEFILE = Path(__file__).parents[1] / "Snakefile"

_DEFAULT_JOBS = 50
_SLURM_PROFILE = Path(__file__).parents[1] / "profiles" / "slurm"
# By the shell that starts a job, or by sbatch in the name of its log.
_EXPANDED = re.compile(r'[$`"\\]|%\d*[A-Za-z%]')


@dataclass(frozen=True)
class Launch:
    """How a run's jobs are started."""

    workers: int
    """The number of jobs that run at once."""
    arguments: tuple[str, ...] = ()
    executor: str = "local"
    cluster: Cluster | None = None
    """The resources to ask for, or None if the jobs run on this machine."""
    dry_run: bool = False
    config: tuple[str, ...] = ()
    """The user's own `--config`."""
    direct: bool = False
    """Whether to run without Snakemake, whose start-up outweighs a few cases."""


def choose_launch(
    cluster: Cluster,
    cores: int | None = None,
    profile: str | None = None,
    executor: str | None = None,
    extra: Sequence[str] = (),
) -> Launch:
    """Turn the options into Snakemake's flags. Only the profile `slurm` is built in."""
    if cores is not None and cores < 1:
        raise InputError(f"--cores must be 1 or more, not {cores}.")
    chosen = ["--profile", _profile(profile) if profile else "none"]
    chosen += ["--executor", executor] if executor else []
    if not (profile or executor or extra):
        cores = cores or _every_core()
        return Launch(cores, (*chosen, "--cores", str(cores)))

    if any(each.partition("=")[0] == "--profile" for each in extra):
        raise InputError("Put --profile before the `--`.")
    parsed, is_local = _parse([*chosen, *extra])
    config = tuple(parsed.config or ())
    if is_local:
        cores = cores or parsed.cores or min(parsed.jobs or _every_core(), _every_core())
        flags = (*chosen, *extra, "--cores", str(cores))
        return Launch(cores, flags, dry_run=parsed.dryrun, config=config)
    jobs = cluster.jobs or parsed.jobs or _DEFAULT_JOBS
    flags = (*chosen, *extra, "--jobs", str(jobs), "--local-cores", str(cores or 1))
    if parsed.executor == "slurm":
        # Only the stand-in for sacct ends the wait on a preempted or forgotten job.
        flags += ("--slurm-status-command", "sacct")
    return Launch(jobs, flags, parsed.executor, cluster, parsed.dryrun, config)


def direct_launch(cores: int | None = None) -> Launch:
    return replace(choose_launch(Cluster(), cores), direct=True)


def check_launch(launch: Launch, folder: Path) -> None:
    if launch.cluster:
        check_cluster_paths(folder)
    if launch.executor == "slurm" and not shutil.which("sbatch"):
        raise ToolError(
            "Slurm is missing: there is no sbatch on the PATH. Run this on the cluster's login "
            "node, or leave out --profile to solve on this machine."
        )


def check_cluster_paths(folder: Path, python: str = "python") -> None:
    if shlex.quote(python) != python:
        raise InputError(f"Snakemake cannot pass {python} to a cluster job. Use `beadloss run`.")
    for path in (folder.resolve(), SNAKEFILE.parent):
        if found := _EXPANDED.findall(str(path)) or [c for c in str(path) if not c.isprintable()]:
            raise InputError(
                f"{path}: Snakemake cannot pass a path with {found[0]!r} to a cluster job. "
                "Rename the folder."
            )


def _every_core() -> int:
    own = getattr(os, "sched_getaffinity", None)
    return len(own(0)) if own else os.cpu_count() or 1


def _profile(name: str) -> str:
    path = _SLURM_PROFILE if name == "slurm" else Path(name)
    if not path.exists() and os.sep in name:
        raise InputError(f"--profile: there is no folder {name}.")
    return str(path.resolve()) if path.exists() else name


def _parse(arguments: list[str]) -> tuple[Any, bool]:
    """Parse the arguments and profile as Snakemake does, and tell whether jobs run locally."""
    from snakemake.cli import parse_args, parse_config
    from snakemake_interface_executor_plugins import registry  # type: ignore[import-untyped]

    output = io.StringIO()
    try:
        with redirect_stderr(output), redirect_stdout(output):
            _, parsed = parse_args(["--snakefile", str(SNAKEFILE), *arguments])
            parse_config(parsed.config)
    except (SystemExit, Exception) as error:
        cause = str(error)
        if isinstance(error, SystemExit):
            cause = output.getvalue().rpartition("rror: ")[2] if error.code else "they run nothing."
        raise InputError(
            f"Snakemake refused its arguments: {cause.strip()}\nSee `snakemake --help`."
        ) from None
    if parsed.directory:
        raise InputError("Snakemake's --directory cannot be used. Choose the folder with --out.")
    plugin = registry.ExecutorPluginRegistry().get_plugin(parsed.executor or "local")
    if parsed.touch or plugin.common_settings.touch_exec:
        raise InputError("Snakemake's --touch cannot be used: only a solved case counts as done.")
    parsed.dryrun = parsed.dryrun or plugin.common_settings.dryrun_exec
    return parsed, plugin.common_settings.local_exec
