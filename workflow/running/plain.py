"""Plan and sum up a study for plain `snakemake` or a module, as `beadloss run` would."""

import atexit
import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from beadloss.analysis.results.file_names import REPORT_NAME, STUDY_NAME, SUMMARY_NAMES
from beadloss.analysis.results.folder import read_results
from beadloss.analysis.results.stored import stored_bytes
from beadloss.analysis.validation.gate import read_validation
from beadloss.errors import InputError, ToolError
from beadloss.notes import warn
from beadloss.report.verdict import exit_code, print_outcome
from beadloss.workflow.folder import check_folder
from beadloss.workflow.jobs.summaries import summarised_results
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.schedule import recorded_runs
from beadloss.workflow.planning.study import read_study
from beadloss.workflow.running.launch import check_cluster_paths
from beadloss.workflow.running.leftovers import clear_snakemake_marks
from beadloss.workflow.running.lock import live_run, lock_folder, require_free
from beadloss.workflow.running.run import StudyRun, active_run, prepare_run, summarise_partial_run
from beadloss.workflow.running.session import Session, results_folder
from beadloss.workflow.running.slurm import stand_in_environment

_ONLY_READS = re.compile(
    r"--(report|(d3)?dag|(rule|file)graph|lint|list.*|(detailed-)?summary|unlock|delete-.*)(=.*)?"
)
# Snakemake reads a module again for each `use rule`, and all must name the same jobs.
_MODULES: dict[tuple[str, Path], Session] = {}


def plain_session(config: dict[str, Any], workflow: Any) -> Session:
    """Plan a run from `config`, which names the `study` and the folder `out`.

    No result is touched unless jobs are to run: Snakemake also reads the workflow for `-n`.
    """
    study, out = str(config.get("study", "validation")), results_folder(config)
    with _plain_errors():
        if workflow.modifier.is_main_snakefile():
            if unknown := sorted(config.keys() - {"study", "out"}):
                raise InputError(f"--config takes study and out, not {unknown[0]}.")
            if workflow.overwrite_workdir:
                raise InputError("--directory cannot be used. Give the folder as --config out=DIR.")
            _restart_with_absolute_report(out.resolve())
            _require_writable(out.resolve())
            return _planned(study, out.resolve(), "", workflow)
        if not {"study", "out"} <= config.keys() or {"{", "}"} & set(str(out)):
            raise InputError("The module's config needs study and out, a folder with no braces.")
        if (key := (study, out.resolve())) not in _MODULES:
            _MODULES[key] = _planned(*key, f"{out}/", workflow)
            # A module's handlers are never called.
            if _runs_jobs(workflow):
                _MODULES[key].on_start()
        return _MODULES[key]


def _runs_jobs(workflow: Any) -> bool:
    only_reads = workflow.output_settings.dryrun or any(map(_ONLY_READS.fullmatch, sys.argv))
    return workflow.is_main_process and not only_reads


def _planned(study: str, folder: Path, prefix: str, workflow: Any) -> Session:
    plan, at_exit = plan_study(read_study(study)), ExitStack()
    plan.print_notes()
    check_folder(folder)
    if _runs_jobs(workflow):
        require_free(folder)
        clear_snakemake_marks(folder)
    # Only a remote executor has `nodes`.
    resources = workflow.resource_settings
    cluster = plan.study.cluster if resources.nodes else None
    if cluster:
        check_cluster_paths(folder, python=sys.executable)
    run = prepare_run(plan, folder, resources.cores or 1, cluster)
    finished = _is_finished(run)
    if finished and _runs_jobs(workflow) and not prefix:
        # A study that ended badly is summed up again, so that the exit code still says so.
        finished = not exit_code(read_results(folder), read_validation(folder))
    if finished:
        run = replace(run, schedule=replace(run.schedule, run=recorded_runs(folder)[-1]))
    cache = folder / ".snakemake" / "iocache" / "latest.pkl"
    made = [] if prefix else [path for path in (cache, *cache.parents) if not path.exists()]
    atexit.register(_remove_dry_run_files, made, folder)
    atexit.register(at_exit.close)

    def on_start() -> None:
        made.clear()
        with _plain_errors():
            at_exit.enter_context(lock_folder(folder))
            at_exit.enter_context(active_run(run, anew=not finished))
        if cluster and not prefix:
            os.environ.update(stand_in_environment(run.home))

    def on_end(logs: Any) -> None:
        with _plain_errors():
            run.repeat_warnings()
            if not (folder / REPORT_NAME).exists():
                paths = [logs] if isinstance(logs, str | Path) else logs
                log_text = "".join(Path(path).read_text("utf-8", "replace") for path in paths)
                summarise_partial_run(run, log_text, ", ".join(map(str, paths)))
            results = summarised_results(folder)
            for message in results.warnings:
                if message not in plan.warnings:
                    warn(message)
            if print_outcome(results):
                sys.exit(1)

    return Session(folder, run.schedule, prefix, on_start, on_end)


def _is_finished(run: StudyRun) -> bool:
    """Tell whether the folder's latest run was of this same study, and left nothing to do."""
    study = run.folder / STUDY_NAME
    return (
        not (run.work.cases or run.work.reductions)
        and bool(recorded_runs(run.folder))
        and study.is_file()
        and study.read_bytes() == stored_bytes(run.plan.stored())
    )


def _require_writable(folder: Path) -> None:
    """Snakemake writes to `.snakemake` even in a dry run. To draw or report, it must only exist."""
    records = folder / ".snakemake"
    if records.is_dir() and any(map(_ONLY_READS.fullmatch, sys.argv)):
        return
    for path in (folder, records):
        if not os.access(next(filter(Path.exists, (path, *path.parents))), os.W_OK | os.X_OK):
            raise InputError(
                f"Cannot write to {path}, as Snakemake must. Choose another out=DIR. "
                "`beadloss status` reads a folder without writing."
            )


def _restart_with_absolute_report(folder: Path) -> None:
    """Restart with an absolute `--report` path. Snakemake would take it as relative to `folder`."""
    if not any(each.partition("=")[0] == "--report" for each in sys.argv):
        return
    from snakemake.cli import parse_args

    page = Path(parse_args(sys.argv[1:])[1].report)
    if page.resolve() in (folder / name for name in SUMMARY_NAMES):
        raise InputError(f"--report would replace the study's own {page.name}. Give another name.")
    if not page.is_absolute():
        end = sys.orig_argv.index("--") if "--" in sys.orig_argv else len(sys.orig_argv)
        before, after = sys.orig_argv[1:end], sys.orig_argv[end:]
        os.execv(sys.executable, [sys.executable, *before, f"--report={page.resolve()}", *after])


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except (InputError, ToolError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)


def _remove_dry_run_files(made: list[Path], folder: Path) -> None:
    """Remove the files that Snakemake made for a dry run, unless a run has begun there since.

    `--conda-create-envs-only` starts no job either, but what it made is wanted.
    """
    if live_run(folder) or any((folder / ".snakemake" / "conda").glob("*")):
        return
    for path in made:
        with suppress(OSError):
            if path.is_file():
                path.unlink()
            elif folder in path.parents:
                shutil.rmtree(path)
            else:
                path.rmdir()
