"""Limits, other people's files, locks and Snakemake's arguments. Nothing here is solved."""

import errno
import fcntl
import json
import os
import socket

import psutil
import pytest

from beadloss.analysis.results.file_names import SUMMARY_NAMES
from beadloss.errors import InputError, ToolError
from beadloss.workflow.folder import check_folder, write_outputs
from beadloss.workflow.planning.schedule import pack
from beadloss.workflow.planning.study import Cluster
from beadloss.workflow.running.launch import check_launch, choose_launch
from beadloss.workflow.running.leftovers import clear_run, make_scratch
from beadloss.workflow.running.lock import live_run, lock_folder

FIFTY = list(range(1, 51))
LAUGHS = "a0: &a0 [1, 1]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12)
)
OVER_A_LIMIT = {
    "100,000": f"sweep: {{d0_ratio: {FIFTY}, b_ratio: {FIFTY}, rounding: {FIFTY}, re: 1e5}}",
    "1 MB": "# padding\n" * 120_000,
    "32": "sweep: " + "[" * 40 + "]" * 40,
    # Newer parsers refuse this "nesting" themselves, before it is "nested" too deep for beadloss.
    "nest": "sweep: " + "[" * 10_000 + "]" * 10_000,
    "500,000": LAUGHS,
}


@pytest.mark.slow
@pytest.mark.parametrize("limit", OVER_A_LIMIT)
def test_a_study_over_a_limit_is_refused_with_that_limit(in_this_process, tmp_path, limit):
    (tmp_path / "big.yaml").write_text(OVER_A_LIMIT[limit])
    done = in_this_process("run", "big.yaml", cwd=tmp_path)
    assert done.returncode == 2
    assert done.stderr.startswith("Error: big.yaml")
    assert limit in done.stderr
    assert not (tmp_path / "results").exists()


# An earlier release let a user keep files of these names among the results.
GIVE_WAY = ("welds.csv", "datasheet.html")
OWN_NAMES = (*SUMMARY_NAMES, "beadloss-files.json", "cases", "logs", "reductions", ".beadloss")


@pytest.mark.parametrize("name", [name for name in OWN_NAMES if name not in GIVE_WAY])
def test_someone_elses_file_is_in_the_way(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match=name):
        check_folder(tmp_path)


@pytest.mark.parametrize("name", GIVE_WAY)
def test_a_users_own_welds_or_data_sheet_is_neither_refused_nor_replaced(tmp_path, name):
    (tmp_path / name).write_text("mine")
    check_folder(tmp_path)
    write_outputs(tmp_path, {name: b"the study's", "cases.csv": b"cases"})
    assert (tmp_path / name).read_text() == "mine"
    assert (tmp_path / "cases.csv").read_text() == "cases"


def test_a_dangling_link_and_a_file_above_the_folder_are_in_the_way(tmp_path):
    (tmp_path / "cases.csv").symlink_to("on another disk")
    with pytest.raises(InputError, match="not written by beadloss"):
        check_folder(tmp_path)
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="file is not a folder"):
        check_folder(tmp_path / "file" / "results")


def test_only_own_figures_are_withdrawn(tmp_path):
    write_outputs(tmp_path, {"figures/old.svg": b"old"})
    (tmp_path / "figures" / "mine.svg").write_text("mine")
    write_outputs(tmp_path, {"figures/new.svg": b"new"}, replacing="figures/")
    assert sorted(path.stem for path in (tmp_path / "figures").iterdir()) == ["mine", "new"]


@pytest.mark.cfd
def test_an_edited_table_stops_the_run_before_anything_changes(finished, snapshot):
    (finished.out / "cases.csv").write_bytes(finished.table() + b"my own row\n")
    before = snapshot(finished.out)
    assert "cases.csv was not written by beadloss, or has been edited" in finished.run(code=2)
    assert snapshot(finished.out) == before


def test_clearing_the_copy_of_a_live_run_leaves_the_original_its_scratch(tmp_path):
    run, copy = tmp_path / "run", tmp_path / "copy"
    run.mkdir()
    copy.mkdir()
    scratch = make_scratch(run)
    (copy / "scratch").write_bytes((run / "scratch").read_bytes())
    clear_run(copy)
    assert scratch.exists()
    clear_run(run)
    assert not scratch.exists()


def test_without_file_locks_a_live_process_holds_the_folder_and_a_dead_one_does_not(
    tmp_path, monkeypatch
):
    def no_locks(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(fcntl, "flock", no_locks)
    parent, lock = psutil.Process(os.getppid()), tmp_path / ".beadloss" / "lock"
    owner = {"host": socket.gethostname(), "pid": parent.pid, "folder": str(tmp_path.resolve())}
    lock.parent.mkdir()
    lock.write_text(json.dumps(owner | {"started": parent.create_time()}))
    with pytest.raises(InputError, match=f"process {parent.pid}"), lock_folder(tmp_path):
        pass
    lock.write_text(json.dumps(owner | {"started": 1.0}))
    assert live_run(tmp_path) is None


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"cores": 0}, "1 or more"),
        ({"extra": ["--no-such-flag"]}, "unrecognized arguments: --no-such-flag"),
        ({"extra": ["--directory", "elsewhere"]}, "--out"),
        ({"extra": ["--config", "7=1"]}, "Invalid config definition"),
        ({"extra": ["--touch"]}, "only a solved case"),
        ({"executor": "no-such-executor"}, "invalid choice: 'no-such-executor'"),
        ({"profile": "no-such-profile"}, "no-such-profile"),
        ({"profile": "no/such/folder"}, "there is no folder"),
    ],
)
def test_arguments_that_snakemake_cannot_use_are_bad_input(options, cause):
    with pytest.raises(InputError, match=cause):
        choose_launch(Cluster(), **options)


def test_a_profile_decides_where_jobs_run_and_how_many_unless_told(tmp_path):
    (tmp_path / "config.yaml").write_text("executor: slurm\njobs: 7\n")
    assert choose_launch(Cluster(), profile=str(tmp_path)).workers == 7
    assert choose_launch(Cluster(jobs=3), profile=str(tmp_path)).workers == 3
    assert choose_launch(Cluster(), extra=["--executor", "slurm"]).cluster
    (tmp_path / "config.yaml").write_text("cores: 3\n")
    local = choose_launch(Cluster(), profile=str(tmp_path))
    assert (local.workers, local.cluster) == (3, None)
    assert choose_launch(Cluster(), extra=["-n"]).dry_run


@pytest.mark.parametrize(("cluster", "jobs"), [(Cluster(), 7), (Cluster(jobs=50), 50)])
def test_a_copy_of_the_cluster_settings_leaves_as_much_to_the_profile(cluster, jobs, tmp_path):
    (tmp_path / "config.yaml").write_text("executor: slurm\njobs: 7\n")
    assert choose_launch(Cluster(**cluster.model_dump()), profile=str(tmp_path)).workers == jobs
    assert choose_launch(Cluster(), executor="slurm").workers == 50


def test_slurm_without_sbatch_is_explained(monkeypatch, tmp_path):
    launch = choose_launch(Cluster(), profile="slurm")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ToolError, match="no sbatch"):
        check_launch(launch, tmp_path)


@pytest.mark.parametrize("name", ["$5 pipe", '4" pipe', "50%solved"])
def test_a_path_that_a_cluster_job_would_garble_is_refused_only_there(tmp_path, name):
    check_launch(choose_launch(Cluster()), tmp_path / name)
    with pytest.raises(InputError, match="Rename the folder"):
        check_launch(choose_launch(Cluster(), executor="slurm"), tmp_path / name)


def test_a_thousand_short_cases_are_five_cluster_jobs():
    batches = pack({str(n): 6.0 for n in range(1000)}, workers=0, longest_s=20 * 60)
    assert [len(batch) for batch in batches] == [200] * 5
