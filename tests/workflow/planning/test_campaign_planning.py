"""What a campaign's study file plans, and what it refuses before anything runs."""

import shutil
from pathlib import Path

import pytest

from beadloss import InputError
from beadloss.cases.openfoam.install import Solver
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import read_study

EXAMPLES = Path(__file__).parents[3] / "examples"
RIG = "file: rig.csv, by: Weld, bore_mm: 73.4"
LINE = "file: commissioning.csv, od_mm: 630, sdr: 17, length_m: 2400, spacing_m: 12"
SIZES = "sizes: {od_mm: 90}"


@pytest.fixture
def planned(tmp_path, monkeypatch):
    for folder in ("pipeline", "campaign"):
        shutil.copytree(EXAMPLES / folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def plan(*lines):
        Path("study.yaml").write_text("\n".join(lines))
        return plan_study(read_study("study.yaml"), Solver("openfoam.com", "v1912", ""))

    return plan


def edit(name, old, new):
    text = Path(name).read_text("utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new), "utf-8")


def test_only_a_weld_with_a_bead_and_a_test_is_solved(planned):
    edit("beads.csv", "W3,PE,90", "W 3,PE,90")
    plan = planned(f"rig_tests: {{{RIG}}}", "measured: beads.csv", "joint_roundings: [0, 1]")
    assert list(plan.campaign.cases) == ["W1", "W2"]
    assert len(plan.cases) == 4
    # The height carries over to the bore that the rig measured.
    assert next(iter(plan.cases.values())).bead.d0_ratio == pytest.approx(1 - 2 * 4.3 / 73.4)
    assert "'W3'" in plan.warnings[0]


def test_an_edit_of_the_readings_changes_that_reduction_and_no_case(planned):
    study = f"rig_tests: {{{RIG}}}", f"line_tests: {{{LINE}}}", "measured: beads.csv"
    before = planned(*study)
    lines = Path("rig.csv").read_text("utf-8").splitlines()
    Path("rig.csv").write_text("\n".join(lines[:2] + lines[20:]), "utf-8")
    after = planned(*study)
    assert list(after.cases) == list(before.cases)
    same = [a.id == b.id for a, b in zip(before.reductions, after.reductions, strict=True)]
    assert same == [False, True]


def test_a_reduction_keeps_its_id_when_its_study_moves(planned, tmp_path, monkeypatch):
    study = "line_tests: {file: commissioning.csv, line: trunk_main.yaml}", SIZES
    before = planned(*study).reductions[0].id
    monkeypatch.chdir(shutil.copytree(tmp_path, tmp_path / "moved"))
    assert planned(*study).reductions[0].id == before
    edit("trunk_main.yaml", "14.2", "14.3")
    assert planned(*study).reductions[0].id != before


def test_an_edit_of_any_file_of_a_log_changes_its_reduction(planned):
    rows = [row.split(",") for row in Path("commissioning.csv").read_text("utf-8").splitlines()]
    Path("flows.csv").write_text("\n".join(",".join(row[:2]) for row in rows))
    Path("gauges.csv").write_text("\n".join(",".join([row[0], *row[2:4]]) for row in rows))
    line = LINE.replace("commissioning.csv", "flows.csv, joined_with: [gauges.csv]")
    before = planned(f"line_tests: {{{line}}}", SIZES).reductions[0]
    assert [Path(path).name for path in before.paths] == ["flows.csv", "gauges.csv"]
    edit("gauges.csv", "2.6137", "2.6138")
    assert planned(f"line_tests: {{{line}}}", SIZES).reductions[0].id != before.id


def test_keys_take_other_units_and_the_commands_own_names(planned):
    rig = f"{RIG}, dp_error_mbar: 0.2, column: {{flow: 2}}, rows: 3-62, temperature: 64 F"
    line = f"{LINE}, static_head_ft: 46, bore_error_percent: 0.2, fitting: elbow-90, name: 7"
    plan = planned(f"rig_tests: {{{rig}}}", f"line_tests: {{{line}}}", SIZES)
    assert [each.tests for each in plan.campaign.reductions] == [["W1", "W2"], ["7"]]
    assert plan.study.rig_tests[0].dp_error_pa == 20
    described = plan.study.line_tests[0].described(None)
    assert described.static_head_m == pytest.approx(14.02, abs=0.01)
    assert described.segments[0].fittings[0].name == "elbow-90"


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ("rig_tests: {file: none.csv, bore_mm: 73}", r"rig_tests, item 1: none\.csv"),
        ("rig_tests: {file: rig.csv, by: Weld}", "bore_mm: this key is missing"),
        ("rig_tests: {file: rig.csv, bore_mm: 73}", "several specimens.*by: Weld"),
        ("rig_tests: {file: rig.csv, by: Joint, bore_mm: 73}", "by needs a column 'Joint'.*'Weld'"),
        (f"rig_tests: {{{RIG}, dp_eror_pa: 3}}", "Did you mean 'dp_error_pa'"),
        (f"rig_tests: {{{RIG}, name: a}}", "by and name"),
        (f"rig_tests: {{{RIG}, od_mm: 9}}", "outside diameter"),
        (f"rig_tests: [{{{RIG}}}, {{{RIG}}}]", "'W1'.*already in"),
        ("rig_tests: {file: rig.csv, by: Weld, bore_mm: 90}", r"bore of 90 mm.*beads\.csv, row 3"),
        (f"line_tests: {{{LINE}, lenght_m: 3}}", "Did you mean 'length_m'"),
        (f"line_tests: {{{LINE}, line: trunk_main.yaml}}", "describes the pipe"),
        ("line_tests: {file: commissioning.csv, bore_mm: 555, length_m: 9}", "no joints"),
        ("", "nothing to solve.*Add sizes"),
    ],
)
def test_a_bad_campaign_is_refused_with_its_cause(planned, study, message):
    with pytest.raises(InputError, match=message):
        planned(study, "measured: beads.csv")


def test_an_unreadable_cell_is_refused_before_anything_runs(planned):
    edit("rig.csv", ",18.0\nW2", ",l8\nW2")
    with pytest.raises(InputError, match=r"rig\.csv, row 32.*not a number"):
        planned(f"rig_tests: {{{RIG}}}", SIZES)
