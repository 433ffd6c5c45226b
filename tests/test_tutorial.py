"""The tutorial's CFD commands, as typed. test_docs.py runs those whose output the page shows."""

import csv
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import beadloss

PAGE = Path(__file__).parents[1] / "docs" / "tutorial.md"


@pytest.mark.cfd
def test_it_leads_from_a_size_to_a_report_and_a_design_value(tmp_path):
    text = PAGE.read_text("utf-8")
    script = "".join(re.findall(r"(?ms)^```sh\n(.*?)^```", text))
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(
        ["bash", "-ec", script], cwd=tmp_path, env=env, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "2 of 2 cases converged" in done.stdout

    report, table = (tmp_path / name for name in re.findall(r"`(results/\S+)`", text))
    assert str(table.relative_to(tmp_path)) in done.stdout
    assert all(
        f"<h2>{title}" in report.read_text("utf-8") for title in ("Design values", "The flow")
    )
    solved = [
        float(row["zeta"]) for row in csv.DictReader(table.read_text("utf-8-sig").splitlines())
    ]
    looked_up = [row.zeta for row in beadloss.table(beadloss.SizeRequest(dn=150, sdr=17))]
    assert solved == pytest.approx(looked_up, rel=0.05)
