"""The output shown in the manual is what the commands print today."""

import json
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import beadloss
from beadloss.analysis.correlation.study_fit import fit_study
from beadloss.analysis.validation.gate import validate_study
from beadloss.cases.openfoam.install import Solver
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import BUILT_IN, read_study
from update_shipped import shipped_results

ROOT = Path(__file__).parents[1]
REFRESH = ROOT / "docs" / "refresh.py"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def refresh(*arguments):
    return subprocess.run([sys.executable, REFRESH, *arguments], capture_output=True, text=True)


@pytest.mark.slow
def test_the_manual_is_current():
    done = refresh("--check")
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_stale_block_is_noticed_and_only_marked_blocks_are_rewritten(tmp_path):
    quoted = "````\n<!-- output: false -->\n```\nkept\n```\n````\n"
    marked = "<!-- output: echo new -->\n```console\n{}```\n"
    page = tmp_path / "page.md"
    page.write_text(quoted + marked.format("old\n"))
    assert refresh("--check", page).returncode == 1
    assert "old" in page.read_text()
    assert refresh(page).returncode == 0
    assert page.read_text() == quoted + marked.format("$ echo new\nnew\n")


@pytest.mark.parametrize("text", ["<!-- output: false -->\n```\n```\n", "<!-- output: ls -->\nx\n"])
def test_a_failed_command_or_a_marker_without_a_block_is_an_error(tmp_path, text):
    page = tmp_path / "page.md"
    page.write_text(text)
    assert refresh(page).returncode == 2
    assert page.read_text() == text


def test_the_readmes_figures_are_those_of_the_shipped_data():
    data = ROOT / "analysis" / "data"
    gate = json.loads((data / "reference" / "validation.json").read_bytes())
    median, rms = gate["median_errors"], gate["rms_log_errors"]
    small, large = beadloss.table(beadloss.SizeRequest(sdr=11, od_mm=[63, 900]))
    pipe = beadloss.Segment(bore_mm=72.5, length_m=100, spacing_m=5, zeta=0.6)
    line = beadloss.pipeline(beadloss.Line(segments=[pipe]), flow_l_s=3.43)
    assert line.segments[0].re == pytest.approx(6e4, rel=0.01)
    claims = [
        f"adds about {round(100 * line.joints_pa / line.friction_pa, -1):.0f} %",
        f"median error is {100 * median['beadloss']:.0f} %",
        f"{len(gate['outside_20_percent'])} of the 9 joints miss",
        f"one fitted scale has {100 * median['scaled_orifice']:.0f} %",
        f"{rms['scaled_orifice']:.2f} against our {rms['beadloss']:.2f}",
        f"{small.high / small.low:.0f} times its lower at OD 63",
        f"{large.high / large.low:.0f} times at OD 900",
    ]
    plan = beadloss.plan_tests(beadloss.SizeRequest(od_mm=630, sdr=17))
    _, rig, built, *_, beads = plan.tests
    claims += [
        f"ratio to about {rig.weld_ratio:.1f}",
        f"it is {plan.line_ratio:.0f}, about {beads.line_ratio:.1f} after measuring three beads",
        f"{built.line_ratio:.1f} after a flow test",
    ]
    compared = json.loads((data / "literature" / "literature.json").read_bytes())["comparisons"]
    for family, name in (("ribs", "ribbed"), ("thick plate", "thick")):
        own = [each for each in compared if (each["family"], each["model"]) == (family, "sst")]
        low = [-100 * each["difference"] for each in own]
        claims.append(f"{min(low):.0f} to {max(low):.0f} % low on {name}")
    text = " ".join(PAGES[0].read_text("utf-8").split())
    assert [claim for claim in claims if claim not in text] == []


@pytest.mark.slow
def test_the_joints_that_a_bare_run_names_are_those_that_the_docs_say():
    # The validation study's cases are among the shipped ones, so nothing needs solving.
    reference = shipped_results("reference")
    build = (reference.provenance[f"openfoam_{part}"] for part in ("fork", "version", "build"))
    plan = plan_study(read_study(BUILT_IN / "validation.yaml"), Solver(*build))
    cases = {case_id: reference.cases[case_id] for case_id in plan.cases}
    results = replace(reference, design=plan.design, cases=cases)
    gate = validate_study(results, fit_study(results))
    (error,) = (f"{100 * j.error:+.1f} %" for j in gate.joints if j.joint == "PP-DN50")
    assert (
        f"to {len(plan.design.fit)} cases, not the shipped {len(reference.design.fit)}, "
        f"puts it at {error}, and names {len(gate.outside_20_percent)} joints"
    ) in " ".join((ROOT / "docs" / "validation.md").read_text("utf-8").split())
    assert f"[names {len(gate.outside_20_percent)}]" in PAGES[0].read_text("utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_is_short_and_opens_with_a_sentence(page):
    lines = page.read_text("utf-8").splitlines()
    assert len(lines) <= 300
    assert lines[0].startswith("# ")
    assert re.match(r"[\w`\[]", lines[2])


def test_the_readme_leads_to_every_page():
    linked = set(re.findall(r"\(docs/([\w-]+\.md)", PAGES[0].read_text("utf-8")))
    assert linked == {page.name for page in ROOT.glob("docs/*.md")}


def test_the_readme_opens_with_the_chain_and_then_links_each_use():
    opening, uses, *_ = PAGES[0].read_text("utf-8").split("\n## ")
    shown = ["(docs/images/chain.png)", "./run test", "snakemake --cores", "Verdict: the gate"]
    assert [each for each in shown if each not in opening] == []
    assert re.findall(r"\(docs/(\w+)\.md\)", uses) == ["batches", "tutorial", "campaign"]


def test_the_reports_page_lists_every_figure_file():
    source = "".join(path.read_text("utf-8") for path in ROOT.glob("beadloss/report/**/*.py"))
    names = set(re.findall(r'"([a-z-]+\.(?:svg|png))"', source))
    page = (ROOT / "docs" / "report.md").read_text("utf-8")
    assert len(names) >= 8
    assert [name for name in names if f"`{name}`" not in page] == []


@pytest.mark.parametrize("task", ["wall", "checks", "sample"])
def test_the_figures_of_3d_joints_are_those_of_the_benchmark(task):
    script = REFRESH.parents[1] / "benchmarks" / "misalignment.py"
    printed = subprocess.check_output([sys.executable, script, task], encoding="utf-8")
    assert printed.strip()
    assert printed in REFRESH.with_name("misalignment.md").read_text("utf-8")
