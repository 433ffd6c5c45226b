"""`beadloss run`: a study, from its file to its verdict."""

from pathlib import Path
from typing import Annotated

from beadloss.cli.flags import argument, option
from beadloss.cli.options import OUTPUT, JsonFlag
from beadloss.errors import InputError
from beadloss.output.terminal import print_json

_WHERE = "Where it runs"
Cores = Annotated[
    int | None, option("N", "Cores to use here; a 3-D case can take several. Default: all.", _WHERE)
]


def run(
    study: Annotated[
        str,
        argument("STUDY", "A YAML file, or `validation`, `literature`, `reference`, `k-omega`."),
    ] = "validation",
    further: Annotated[list[str] | None, argument("ARGS...", "After `--`: for Snakemake.")] = None,
    out: Annotated[
        Path | None, option("DIR", "Results folder. Default results/STUDY.", OUTPUT)
    ] = None,
    cores: Cores = None,
    reuse: Annotated[
        list[Path] | None, option("DIR", "Copy the cases that this results folder has. Repeatable.")
    ] = None,
    gci: Annotated[bool, option("", "Solve every case at three levels.")] = False,
    profile: Annotated[
        str | None, option("NAME", "`slurm`, or any Snakemake profile.", _WHERE)
    ] = None,
    executor: Annotated[str | None, option("NAME", "Any Snakemake executor.", _WHERE)] = None,
    partition: Annotated[str | None, option("NAME", "Slurm partition.", _WHERE)] = None,
    account: Annotated[str | None, option("NAME", "Slurm account.", _WHERE)] = None,
    jobs: Annotated[int | None, option("N", "Cluster jobs at once. Default 50.", _WHERE)] = None,
    dry_run: Annotated[bool, option("", "List what is left to solve.")] = False,
    as_json: JsonFlag = False,
) -> int:
    """Solve a study by CFD, fit ζ, and validate it against the measurements.

    Run it again to resume, or after an edit: only what is new is solved.
    """
    from dataclasses import replace

    from beadloss.cli.cfd.progress import run_with_progress
    from beadloss.cli.options import given
    from beadloss.readers.schema import validate
    from beadloss.report.verdict import print_outcome
    from beadloss.workflow.planning.plan import plan_study
    from beadloss.workflow.planning.study import Cluster, read_study
    from beadloss.workflow.running.launch import choose_launch

    extra = further or []
    if study.startswith("-"):
        study, extra = "validation", [study, *extra]
    if extra and not extra[0].startswith("-"):
        raise InputError(f"Give one study, not both {study} and {extra[0]}.")
    flags = given(partition=partition, account=account, jobs=jobs)
    source = read_study(study)
    cluster = source.study.cluster.model_dump(exclude_defaults=True) | flags
    changes: dict[str, object] = {"gci": True} if gci else {}
    if flags:
        changes["cluster"] = validate(Cluster, cluster, "The options")
    source = replace(source, study=source.study.model_copy(update=changes))
    launch = choose_launch(source.study.cluster, cores, profile, executor, extra)
    if flags and not launch.cluster:
        raise InputError(f"--{next(iter(flags))} is for a cluster. Add --profile slurm.")
    plan, folder = plan_study(source), out or Path("results") / source.name
    if dry_run or launch.dry_run:
        from beadloss.cli.cfd.forecast import forecast, print_forecast

        (print_json if as_json else print_forecast)(forecast(plan, folder, launch, reuse or ()))
        return 0
    results = run_with_progress(plan, folder, launch, reuse or ())
    return print_outcome(results, as_json=as_json)
