"""How many cores each case is given."""

import os

import pytest

from beadloss.cases.case import Case
from beadloss.geometry.bead import Bead
from beadloss.notes import collect
from beadloss.workflow.planning.cores import cluster_cores, local_cores
from beadloss.workflow.planning.plan import plan_case
from beadloss.workflow.planning.remaining import remaining_work
from beadloss.workflow.planning.schedule import make_schedule
from beadloss.workflow.planning.study import Cluster

SINFO = "short* 16\nshort* 4\nlong 64\nserial 1\n"


def cases(*levels, wedges=0):
    beads = [Bead(0.86 + n / 1000, 0.19, offset_ratio=0.01) for n in range(len(levels))]
    skewed = [Case(bead, 1e5, level) for bead, level in zip(beads, levels, strict=True)]
    return {str(n): case for n, case in enumerate(skewed + [Case(Bead(0.9, 0.1), 1e5)] * wedges)}


@pytest.mark.parametrize(
    ("levels", "cores", "expected"),
    [
        (["medium"], 1, [1]),
        (["medium"], 8, [8]),
        (["medium"] * 2, 2, [1, 1]),
        (["medium"] * 2, 4, [2, 2]),
        (["medium"] * 3, 8, [2, 3, 3]),
        (["medium"] * 15, 16, [1] * 14 + [2]),
        # A grid study is nearly all its fine case, so each level takes every core in turn.
        (["coarse", "medium", "fine"], 2, [2, 2, 2]),
        # A small mesh would not keep more busy.
        (["coarse"], 64, [2]),
        (["medium"], 64, [11]),
    ],
)
def test_the_cores_are_shared_among_the_3d_cases_alone(levels, cores, expected):
    assert list(local_cores(cases(*levels, wedges=20), cores).values()) == expected


@pytest.fixture
def sinfo(tmp_path, monkeypatch):
    """A stand-in for Slurm's list of partitions."""
    (path := tmp_path / "sinfo").write_text(f"#!/bin/sh\nprintf '{SINFO}'\n")
    path.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.delenv("SBATCH_PARTITION", raising=False)
    return path


@pytest.mark.parametrize(
    ("partition", "expected"),
    [(None, 4), ("long", 8), ("serial", 1), ("long,short", 4), ("unknown", 1)],
)
def test_a_cluster_job_fits_the_smallest_node_and_says_so(sinfo, partition, expected):
    with collect() as notes:
        assert cluster_cores(cases("fine", wedges=1), Cluster(partition=partition)) == {
            "0": expected
        }
    assert "Set `cores` under `cluster`" in notes.assumptions[0]


def test_a_study_that_names_its_cores_or_has_no_3d_case_asks_and_assumes_nothing(sinfo):
    sinfo.write_text('#!/bin/sh\n: > "$0.asked"\n')
    with collect() as notes:
        assert cluster_cores(cases("fine", "coarse"), Cluster(cores=32)) == {"0": 32, "1": 2}
        assert cluster_cores(cases(wedges=3), Cluster()) == {}
    assert (notes.assumptions, sinfo.with_suffix(".asked").exists()) == ([], False)


@pytest.mark.cfd
def test_a_large_case_gets_more_memory_unless_the_study_names_it(tmp_path):
    bead = {"d0_ratio": 0.86, "b_ratio": 0.19, "rounding": 0.1, "offset_ratio": 0.01}
    plan = plan_case(bead | {"re": 1e5, "level": "fine", "sectors": 24})

    def memory(cluster):
        work = remaining_work(plan, tmp_path, cluster=cluster)
        batches = make_schedule(plan, work, tmp_path, "1-a", 1, cluster).batches
        return {batch.memory_mb for batch in batches.values()}

    usual = Cluster(cores=1)
    assert min(memory(usual)) == 1500 < max(memory(usual))
    assert memory(Cluster(**usual.model_dump())) == memory(usual)
    assert memory(Cluster(cores=1, memory_mb=1500)) == {1500}
