"""Real runs, stopped in every way, end with the table of an undisturbed run."""

import json
import os
import shutil
import signal
import subprocess
from pathlib import Path

import psutil
import pytest

pytestmark = pytest.mark.cfd

# Fills the disk but for a little room, runs, frees the disk, and runs again.
FULL_DISK = """\
disk=$1 && shift
mount -t tmpfs -o size=20m tmpfs "$disk" || exit 77
head -c 19300k /dev/zero > "$disk/filler"
"$@" > full.txt 2>&1
echo "exit code $?" >> full.txt
rm "$disk/filler"
"$@" && cp "$disk/cases.csv" .
"""


def test_a_run_stopped_at_five_points_loses_no_case_and_leaves_nothing_behind(
    bench, in_this_process, expected_table
):
    def status():
        return json.loads(in_this_process("status", bench.out, "--json").stdout)

    # A power cut while the second case is being written.
    bench.converter.will("hang", after=2)
    run = bench.start("--cores", "1")
    bench.wait_until(bench.converter.hung, run)
    assert status()["running"]
    assert f"Another run is alive in {bench.out} (process {run.pid} " in bench.run(code=2)
    bench.kill_tree(run)
    assert (status()["running"], status()["pending"]) == (False, 3)

    # Ctrl-C in the second solve.
    bench.solver.will("hang", after=1)
    run = bench.start("--cores", "1")
    bench.wait_until(bench.solver.hung, run)
    tree = psutil.Process(run.pid).children(recursive=True)
    os.killpg(run.pid, signal.SIGINT)
    assert "the same command resumes" in run.communicate(timeout=600)[1]
    assert run.returncode == 130
    bench.wait_until(lambda: not bench.alive(tree))

    # kill -9 of the command alone, in the third solve.
    bench.solver.will("hang", after=1)
    run = bench.start("--cores", "1")
    bench.wait_until(bench.solver.hung, run)
    tree = psutil.Process(run.pid).children(recursive=True)
    run.kill()
    bench.wait_until(lambda: not bench.alive(tree))
    assert status()["awaiting_taps"] == 2

    # Power cuts in the rules `taps` and `report`.
    for name in ("result.json", "report.html"):
        bench.kill_tree(bench.start_and_hang("--cores", "1", before_writing=name))
        assert not list(bench.out.rglob(name))

    assert "Nothing to solve" in bench.run()
    assert bench.table() == expected_table
    assert (bench.out / "report.html").exists()
    # The straight pipe, three cases, and the two solves that were cut off.
    assert bench.solver.calls == 6
    assert not list((bench.out / ".beadloss" / "runs").iterdir())
    assert not list(bench.scratch.glob("beadloss-*"))
    assert not list(bench.out.rglob(".beadloss-*.tmp"))


def test_a_full_disk_is_named_and_the_same_command_finishes(bench, expected_table):
    private = ["unshare", "--mount", *([] if os.geteuid() == 0 else ["--map-root-user"])]
    if not shutil.which("unshare") or subprocess.run([*private, "true"]).returncode:
        pytest.skip("A small disk needs a mount namespace, which this user cannot make.")
    bench.out.mkdir()
    done = subprocess.run(
        [*private, "sh", "-c", FULL_DISK, "sh", bench.out, *bench.command()],
        cwd=bench.home,
        env=bench.env,
        capture_output=True,
    )
    if done.returncode == 77:
        pytest.skip("This user cannot mount a small disk.")
    full = (bench.home / "full.txt").read_text("utf-8")
    assert "No space left on device" in full
    assert "Traceback" not in full
    assert full.endswith("exit code 1\n")
    assert done.returncode == 0, done.stdout + done.stderr
    assert (bench.home / "cases.csv").read_bytes() == expected_table


def test_a_failed_case_and_a_crashed_one_do_not_stop_the_rest(bench, expected_table):
    bench.solver.will("fail", after=1)
    bench.converter.will("hang", after=2)
    run = bench.start("--cores", "1")
    converter = bench.wait_until(bench.converter.hung, run)
    converter.parent().send_signal(signal.SIGKILL)
    converter.kill()
    lines = run.communicate(timeout=900)[0].splitlines()
    assert run.returncode == 1
    assert "1 of 3 cases converged, 2 failed." in lines
    first = lines.index("Failed: d0/d 0.9, b/d 0.15, rounding 1, Re 10000, coarse")
    assert lines[first + 1] == "  case: the process died (Killed)."
    assert lines[first + 4] == "  solve: The solver stopped with code 1."
    assert "made up by a test" in Path(lines[first + 5].removeprefix("  Log: ")).read_text()

    calls = bench.solver.calls
    bench.run()
    assert bench.solver.calls == calls + 2
    assert bench.table() == expected_table


def test_files_cut_short_by_a_broken_copy_are_not_taken_for_finished(
    finished, tmp_path, expected_table
):
    # The same run shows that a working folder that is a link changes nothing.
    shutil.move(finished.out / ".beadloss", tmp_path / "elsewhere")
    (finished.out / ".beadloss").symlink_to(tmp_path / "elsewhere")
    first, second, _ = sorted((finished.out / "cases").iterdir())
    (first / "system" / "myDict").write_text("mine")
    (first / "result.json").unlink()
    cut = [next(first.glob("[1-9]*/p")), second / "result.json"]
    for path in (*cut, *(finished.out / "straight").iterdir()):
        os.truncate(path, path.stat().st_size // 2)
    partial = first / ".beadloss-0123456789ab.tmp"
    partial.write_text("{")

    assert "3 of 3 cases converged" in finished.run()
    assert finished.table() == expected_table
    # The straight pipe and the first case. The second needs only its taps read again.
    assert finished.solver.calls == 2
    assert (first / "system" / "myDict").read_text() == "mine"
    assert not partial.exists()
