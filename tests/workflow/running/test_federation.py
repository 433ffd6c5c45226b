"""Jobs on another cluster. Scripts stand in for Slurm, whose test cluster is no federation."""

from beadloss.workflow.running.slurm import cancel_jobs

SQUEUE = """\
case "$*" in
*--clusters=north*) echo 'CLUSTER: north'; echo '71|RUNNING|rule_x_wildcards_1-ab_c1' ;;
*) echo '5|PENDING|rule_x_wildcards_1-ab_c0'; echo '71|RUNNING|another user job' ;;
esac
"""


def test_a_job_is_cancelled_on_the_cluster_that_took_it(tmp_path, monkeypatch):
    (run := tmp_path / "1-ab").mkdir()
    (run / "submitted").write_text("5||c0\n71|north|c1\n")
    for name, body in {"squeue": SQUEUE, "scancel": 'echo "$@" >> "$0.calls"'}.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    cancel_jobs(run)
    calls = (tmp_path / "scancel.calls").read_text().splitlines()
    assert sorted(calls) == ["--quiet --clusters=north 71", "--quiet 5"]
