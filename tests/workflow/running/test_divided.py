"""A 3-D case divided among cores with real MPI: its result, its ending, and doing without."""

import json
import math
import os
import shutil
import signal
from dataclasses import replace

import psutil
import pytest

import beadloss
from beadloss.cases.case import Case
from beadloss.cases.kinds import HalfPipe, kind_of
from beadloss.cases.numerics import HALF_PIPE_ATTEMPTS
from beadloss.cases.openfoam import run as solver_run
from beadloss.cases.openfoam.install import scratch_folder
from beadloss.cases.openfoam.mpi import mpi_command, mpi_environment
from beadloss.cases.solve import Cores, prepare, solve
from beadloss.cases.solved import read_solved
from beadloss.cases.straight import solve_straight_pipe
from beadloss.cli.doctor import _mpi

pytestmark = pytest.mark.cfd

SKEWED = {"d0_ratio": 0.9, "b_ratio": 0.15, "rounding": 1, "re": 1e4, "level": "coarse"}
SKEWED |= {"offset_ratio": 0.02, "sectors": 4}
STUDY = json.dumps({"sweep": SKEWED})
# The second process, and only that, never joins in. So the first waits for it, inside MPI.
SECOND_PROCESS_HANGS = """\
#!/bin/sh
if [ "${OMPI_COMM_WORLD_RANK:-$PMI_RANK}" = 1 ] && mkdir "$0.once" 2>/dev/null; then
    exec sleep 900
fi
"""


@pytest.fixture(scope="session")
def on_cores(made_once):
    """The results of the study on so many cores."""

    def results(cores):
        folder = made_once(f"{cores} cores", lambda at: beadloss.solve(at, **SKEWED, cores=cores))
        return beadloss.read_results(folder)

    return results


@pytest.fixture
def skewed(bench, on_cores):
    """A bench with the study of one 3-D case, whose straight pipe is solved."""
    bench.study.write_text(STUDY)
    shutil.copytree(on_cores(1).folder / "straight", bench.out / "straight")
    return bench


def only_case(results):
    (case,) = results.cases.values()
    return case


def files_of(results):
    folder = results.case_folder(only_case(results).id)
    return {str(path.relative_to(folder)).lstrip("0123456789") for path in folder.rglob("*")}


def test_two_cores_give_the_id_the_zeta_and_the_files_of_one(on_cores):
    one, two = (only_case(on_cores(cores)) for cores in (1, 2))
    assert (one.cores, two.cores, two.converged, two.id) == (1, 2, True, one.id)
    assert two.zeta == pytest.approx(one.zeta, rel=HALF_PIPE_ATTEMPTS[0].tolerance)
    assert two.zeta_aligned == one.zeta_aligned
    assert two.mass_imbalance < 1e-4
    assert two.solver_cpu_s > one.solver_cpu_s / 2
    assert files_of(on_cores(2)) == files_of(on_cores(1))
    whole, joined = (
        read_solved(on_cores(n).case_folder(one.id), Case.from_inputs(one.inputs)) for n in (1, 2)
    )
    assert abs(joined.cp - whole.cp).max() < 0.01


def test_ctrl_c_and_kill_end_every_process_and_resuming_gives_the_same_table(skewed, on_cores):
    skewed.solver.path.write_text(SECOND_PROCESS_HANGS + skewed.solver.path.read_text())
    hanging = skewed.bin / "simpleFoam.once"
    for stop, code in ((signal.SIGINT, 130), (signal.SIGKILL, -9)):
        run = skewed.start("--cores", "2")
        skewed.wait_until(hanging.exists, run)
        tree = psutil.Process(run.pid).children(recursive=True)
        os.killpg(run.pid, stop)
        assert run.wait(600) == code
        skewed.wait_until(lambda tree=tree: not skewed.alive(tree))
        hanging.rmdir()
    hanging.mkdir()
    assert "one core" not in skewed.run("--cores", "2")
    assert skewed.table() == (on_cores(2).folder / "cases.csv").read_bytes()
    assert not list(skewed.scratch.glob("beadloss-*")) + list(skewed.scratch.glob("ompi*"))


@pytest.mark.parametrize(
    ("tool", "body", "cause"),
    [
        ("mpirun", "echo no slots; exit 1", "mpirun stopped with code 1"),
        # As another MPI's does, it starts processes that know nothing of each other.
        ("mpirun", 'shift 2; "$@" & "$@"; wait', "mpirun stopped with code 0"),
        ("decomposePar", "exit 1", "decomposePar failed with code 1"),
    ],
)
def test_with_no_working_mpi_one_core_solves_it_and_says_so(
    skewed, on_cores, monkeypatch, tool, body, cause
):
    if tool == "mpirun" and mpi_command(["simpleFoam"], 2, skewed.scratch)[0] != tool:
        pytest.skip("This OpenFOAM has an mpirun of its own, which comes first.")
    (skewed.bin / tool).write_text(f"#!/bin/sh\n{body}\n")
    (skewed.bin / tool).chmod(0o755)
    monkeypatch.setenv("PATH", skewed.env["PATH"])
    result = beadloss.solve(skewed.out, **SKEWED, cores=2)
    (warning,) = (each for each in result.warnings if "one core" in each)
    assert f"since {cause}." in warning
    assert (result.cores, result.zeta) == (1, only_case(on_cores(1)).zeta)


def solve_on_two_cores(folder, on_no_mpi=print, **options):
    case = Case.from_inputs(SKEWED)
    flows = {"coarse": solve_straight_pipe(case.straight_pipe("coarse"))}
    kind_of(case).mesh(folder)
    prepare(case, folder, folder)
    return solve(case, flows, folder, cores=Cores(2, on_no_mpi), **options)


@pytest.mark.parametrize("as_hydra", [False, True])
def test_a_divided_run_that_diverges_is_retried_and_one_that_runs_out_keeps_its_end(
    monkeypatch, as_hydra
):
    if as_hydra:
        # MPICH 5.0's mpiexec gave 9 for an overflow in one of four processes.
        wrapped = ["sh", "-c", '"$@" || exit 9', "sh"]
        monkeypatch.setattr(solver_run, "mpi_command", lambda *own: wrapped + mpi_command(*own))
    reckless = replace(HALF_PIPE_ATTEMPTS[0], pressure_relaxation=5.0)
    short = replace(HALF_PIPE_ATTEMPTS[0], max_iterations=4)
    monkeypatch.setattr(HalfPipe, "attempts", (reckless, short))
    # Only a floating-point exception then ends the first, and the solver's own limit the second.
    monkeypatch.setattr(solver_run, "DIVERGED_ABOVE", math.inf)
    with scratch_folder() as folder:
        first, second = (
            attempt.final for attempt in solve_on_two_cores(folder, stop=lambda *_, **__: None)
        )
        assert (first.ending, second.ending, second.cores) == ("diverged", "unsettled", 2)
        assert sorted(path.name for path in folder.glob("coarse/[0-9p]*")) == ["0", "20"]


def test_a_kill_with_no_overflow_in_the_log_is_not_retried(monkeypatch):
    killed = ["sh", "-c", "echo 'Time = 1'; echo 'trapFpe: Floating point exception'; exit 9"]
    monkeypatch.setattr(solver_run, "mpi_command", lambda *_: killed)
    with scratch_folder() as folder, pytest.raises(beadloss.ToolError, match="with code 9"):
        solve_on_two_cores(folder)


def test_mpich_is_kept_from_starting_srun(tmp_path):
    """With HYDRA_BOOTSTRAP=slurm alone, MPICH 5.0's mpiexec called srun. Debian has Open MPI."""
    of_slurm = {"HYDRA_BOOTSTRAP": "slurm", "HYDRA_LAUNCHER_EXTRA_ARGS": "--external-launcher"}
    found = mpi_environment(of_slurm, tmp_path)
    assert {k: v for k, v in found.items() if "HYDRA" in k} == {"HYDRA_LAUNCHER": "fork"}


def test_an_mpirun_that_hangs_is_given_up(monkeypatch):
    monkeypatch.setattr(solver_run, "mpi_command", lambda *_: ["sleep", "900"])
    monkeypatch.setattr(solver_run, "MPI_START_S", 0.1)
    causes = []
    with scratch_folder() as folder:
        (attempt,) = solve_on_two_cores(folder, causes.append)
    assert (attempt.final.ending, attempt.final.cores) == ("settled", 1)
    assert list(map(str, causes)) == ["mpirun was silent for 0.1 s"]


def test_a_slurm_job_asks_for_the_cores_of_a_node_and_uses_them(skewed, on_cores, start_slurm):
    slurm = start_slurm(accounting=False)
    said = skewed.run("--profile", "slurm", "--account", "lab")
    assert "A 3-D case's job asks for up to 2 cores of one node" in said
    assert slurm("squeue", "--noheader", "--states=all", "--format=%C %D") == "2 1"
    assert only_case(beadloss.read_results(skewed.out)).cores == 2
    assert skewed.table() == (on_cores(2).folder / "cases.csv").read_bytes()


def test_condas_own_mpirun_and_parallel_library_are_used(tmp_path, monkeypatch):
    home = tmp_path / "a clone"
    mpirun, library = home / "bin" / "mpirun", home / "lib" / "mpich-3.3" / "libPstream.so"
    for path in (mpirun, library):
        path.parent.mkdir(parents=True)
        path.touch(0o755)
    monkeypatch.setenv("WM_PROJECT_DIR", str(home))
    link = tmp_path / library.name
    expected = [str(mpirun), "-np", "3", "env", f"LD_PRELOAD={link}", "solver", "-parallel"]
    assert mpi_command(["solver"], 3, tmp_path) == expected
    assert link.samefile(library)


@pytest.mark.parametrize("works", [True, False])
def test_the_doctor_tries_mpi(monkeypatch, works):
    if not works:
        monkeypatch.setattr("beadloss.cases.openfoam.division.mpi_command", lambda own, *_: own)
    finding = _mpi()
    assert (finding.ok, finding.required) == (works, False)
