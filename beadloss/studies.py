"""CFD from Python: a whole study, or one case."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from beadloss.analysis.results.solution import Solution, check_flow, solution
from beadloss.analysis.results.study_results import Results
from beadloss.notes import with_notes
from beadloss.readers.schema import plain_value
from beadloss.workflow.planning.plan import plan_case, plan_study
from beadloss.workflow.planning.study import read_study
from beadloss.workflow.running.launch import SNAKEFILE, choose_launch, direct_launch
from beadloss.workflow.running.runner import run_plan


@with_notes
def run(
    study: str | Path | Mapping[str, Any],
    out: str | Path,
    *,
    cores: int | None = None,
    profile: str | None = None,
    reuse: str | Path | Sequence[str | Path] = (),
) -> Results:
    """Solve a study by CFD, fit ζ, validate it and write its report.

    Only the cases that `out` still lacks are solved. The study's warnings and assumptions are
    printed on stderr first. It needs OpenFOAM.

    Parameters
    ----------
    study : str, Path or dict
        A study's YAML file, the name of a built-in study such as `validation`, or a study's keys.
        The files that a dict names are relative to the working folder.
    out : str or Path
        The results folder.
    cores : int, optional
        How many of this machine's cores to use. The default is all. A case takes one, but a 3-D
        case takes several if the study has fewer such cases than cores.
    profile : str, optional
        `slurm`, or any Snakemake profile, to solve on a cluster.
    reuse : path or list of paths, optional
        Other results folders. A case that one of them holds is copied, and not solved again.

    Returns
    -------
    Results
        Every case. One that fails raises nothing: see its `status` and `cause`.

    Examples
    --------
    >>> results = run("examples/studies/sweep.yaml", "results/sweep")  # doctest: +SKIP
    >>> [case.status for case in results.cases.values()]  # doctest: +SKIP
    ['converged', 'converged', 'converged', 'converged']
    """
    plan = plan_study(read_study(study))
    launch = choose_launch(plan.study.cluster, cores and int(cores), profile)
    plan.print_notes()
    sources = [reuse] if isinstance(reuse, str | Path) else reuse
    return run_plan(plan, Path(out), launch, reuse=list(map(Path, sources)))


@with_notes
def solve(
    out: str | Path,
    *,
    gci: bool = False,
    velocity: float | None = None,
    temperature: float | None = None,
    cores: int | None = None,
    **settings: Any,
) -> Solution:
    """Solve one joint by CFD, and write its report.

    Warnings and assumptions are printed on stderr first. It needs OpenFOAM.

    Parameters
    ----------
    out : str or Path
        The results folder. A case that it already holds is not solved again.
    gci : bool, optional
        Solve all three mesh levels, for the grid convergence index.
    velocity : float, optional
        The mean velocity [m/s], for the pressure that keeps water from cavitating.
    temperature : float, optional
        The water's temperature [°C] for that pressure. The default is 20.
    cores : int, optional
        How many cores to use. The default is all. A 3-D case is divided among them.
    **settings
        The keys of a study's `sweep`, with one value each: `re`, and `d0_ratio`, `b_ratio` and
        `rounding`, or sizes in millimetres such as `bore_mm`, `d0_mm` and `b_mm`, or a `trace`.
        `level`, `model` and the others are optional.

    Returns
    -------
    Solution
        ζ and the case's other figures. A case that fails raises nothing: see its `status`.

    Examples
    --------
    >>> bead = {"d0_ratio": 0.9, "b_ratio": 0.15, "rounding": 1}
    >>> joint = solve("results/solve", **bead, re=1e4, level="coarse")  # doctest: +SKIP
    >>> joint.status, round(joint.zeta, 2)  # doctest: +SKIP
    ('converged', 0.07)
    """
    gci, velocity, temperature = map(plain_value, (gci, velocity, temperature))
    check_flow(velocity, temperature)
    paths = {key: str(value) for key, value in settings.items() if isinstance(value, Path)}
    plan = plan_case(plain_value(settings | paths), gci=gci)
    plan.print_notes()
    launch = direct_launch(cores and int(cores))
    return solution(run_plan(plan, Path(out), launch), velocity, temperature)


def snakefile() -> str:
    """Return the path of the workflow, which a Snakefile can import as a `module`.

    Returns
    -------
    str
        For the module's `snakefile:`. Its `config:` names the `study` and the folder `out`.

    Examples
    --------
    >>> Path(snakefile()).name
    'Snakefile'
    """
    return str(SNAKEFILE)
