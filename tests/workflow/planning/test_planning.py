from pathlib import Path

import pytest

from beadloss import InputError
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import read_study

ROOT = Path(__file__).parents[3]
SWEEP = "d0_ratio: 0.85, b_ratio: 0.1, rounding: 0.1, re: 1e5"


@pytest.fixture
def planned(tmp_path):
    def plan(text):
        (tmp_path / "study.yaml").write_text(text)
        return plan_study(read_study(tmp_path / "study.yaml"))

    return plan


@pytest.mark.cfd
@pytest.mark.parametrize(
    "path",
    [
        *ROOT.glob("examples/studies/*.yaml"),
        *ROOT.glob("examples/campaign/*.yaml"),
        *ROOT.glob("benchmarks/studies/*.yaml"),
    ],
    ids=lambda p: p.name,
)
def test_every_shipped_study_plans(path):
    assert plan_study(read_study(path)).cases


@pytest.mark.cfd
def test_the_reference_study_holds_the_validation_study():
    validation, reference = (plan_study(read_study(name)) for name in ("validation", "reference"))
    assert validation.cases.keys() < reference.cases.keys()
    assert len(validation.design.joints) == 9


@pytest.mark.cfd
def test_a_sweep_is_a_product_without_repeats(planned):
    plan = planned(
        "sweep: {d0_ratio: [0.85, 0.9, 0.90], b_ratio: [0.1], rounding: [0.1, 1], re: [1e5]}"
    )
    assert len(plan.cases) == len(plan.design.fit) == 4


@pytest.mark.cfd
def test_a_bead_has_one_id_in_millimetres_and_in_ratios(planned):
    in_mm = planned("sweep: {bore_mm: 33, d0_mm: 28.05, b_mm: 3.3, rounding: 0.1, re: 100000}")
    assert in_mm.cases.keys() == planned(f"sweep: {{{SWEEP}}}").cases.keys()


@pytest.mark.cfd
def test_every_setting_changes_the_id_and_only_the_studys_own_kind_is_fitted(planned):
    options = [
        *("level: fine", "model: realizable-ke", "shape: double-lobe", "d_star_ratio: 0.99"),
        *("residual_height: 0.02", "second_joint: 5", "upstream_tap: 4", "downstream_tap: 50"),
        *("inlet_margin: 9", "outlet_margin: 9", "wedge_degrees: 1"),
    ]
    sweeps = ", ".join(f"{{{SWEEP}, {option}}}" for option in options)
    plan = planned(f"sweep: [{{{SWEEP}}}, {sweeps}]")
    assert len(plan.cases) == 1 + len(options)
    assert plan.design.fit == list(plan.cases)[:1]


@pytest.mark.cfd
def test_gci_adds_the_other_levels_but_not_to_the_fit(planned):
    plan = planned(f"sweep: {{{SWEEP}}}\ngci: true")
    (triple,) = plan.design.grid_studies
    assert [plan.cases[i].level for i in triple] == ["coarse", "medium", "fine"]
    assert plan.design.fit == [triple[1]]


@pytest.mark.cfd
def test_a_larger_sample_starts_with_the_smaller_and_stays_in_the_envelope(planned):
    small, large = (planned(f"sample: {{cases: {n}, re: [1e4, 1e5]}}").cases for n in (10, 200))
    assert list(large)[:10] == list(small)
    for case in large.values():
        assert 0.7 <= case.bead.d0_ratio <= 0.98
        assert 0.02 <= case.bead.b_ratio <= 0.25
        assert 0.15 <= round(case.bead.height / case.bead.b_ratio, 3) <= 1.5


@pytest.mark.cfd
def test_users_joints_join_or_replace_the_published_ones(planned, tmp_path):
    (tmp_path / "mine.csv").write_text("joint;d_mm;d0_mm;b_mm;zeta;re\nX;50;42,5;6;0,4;90000\n")
    assert len(planned("measured: [published, mine.csv]").design.joints) == 10
    ((joint, ids),) = planned("measured: mine.csv").design.joints
    assert (joint.d0_ratio, len(ids)) == (0.85, 6)


@pytest.mark.cfd
def test_verification_keeps_to_the_re_that_wall_functions_cover(planned):
    plan = planned("verification: true\nmodel: realizable-ke")
    assert [plan.cases[i].re for i in plan.design.straight_check] == [500, 5e4, 1e5, 1e6]


@pytest.mark.cfd
def test_the_other_closure_and_the_literature_stay_out_of_the_fit(planned):
    plan = planned("measured: published\njoint_roundings: [0, 1]\nother_closure: true")
    assert (len(plan.cases), {plan.cases[i].model for i in plan.design.fit}) == (36, {"sst"})
    assert len(plan.design.fit) == 18
    literature = plan_study(read_study("literature"))
    # The study's one sweep is a grid study of a ridge.
    assert len(literature.design.fit) == 1
    assert len(literature.design.literature) == len(literature.cases) - 2


@pytest.mark.cfd
def test_d_star_goes_to_the_joints_that_have_one(planned):
    plan = planned("measured: [published]\njoint_d_star: true")
    ratios = {joint.name: plan.cases[ids[0]].bead.d_star_ratio for joint, ids in plan.design.joints}
    assert (ratios["PP-DN50"], ratios["PE-DN50"], ratios["PP-DN80"]) == (50.6 / 51.4, 1, 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"sweep: {{{SWEEP}}}\nlevle: fine", "levle: unknown key. Did you mean 'level'"),
        (f"sweep: {{{SWEEP.replace('0.85', '1.2')}}}", "d0 must be smaller than the bore"),
        (f"sweep: {{{SWEEP.replace('b_ratio: ', 'b_ratio: -')}}}", "b/d must be from"),
        (f"sweep: {{{SWEEP.replace('1e5', '.inf')}}}", "re"),
        (f"sweep: {{{SWEEP.replace('1e5', '3000')}}}", "outside what the sst model covers"),
        (f"sweep: {{{SWEEP}}}\nmodel: laminar", "outside what the laminar model covers"),
        (
            f"sweep: {{{SWEEP.replace('0.85', '0.98')}}}\nmodel: realizable-ke",
            "too low for the wall",
        ),
        (f"sweep: {{{SWEEP}, groove_depth: 0.3}}", "only to the shape double-lobe"),
        (f"sweep: {{{SWEEP}, d0_mm: 40}}", "Give only one"),
        ("sweep: {d0_mm: 40, b_mm: 5, rounding: 0, re: 1e5}", "needs bore_mm"),
        ("sweep: {d0_ratio: [], b_ratio: 0.1, rounding: 0, re: 1e5}", "at least 1"),
        ("sweep: {d0_ratio: 0.8, b_ratio: 0.1, re: 1e5}", "rounding is missing"),
        (f"literature: {{{SWEEP}}}", "for sharp rectangles"),
        ("literature: {d0_ratio: 0.9, b_ratio: 0.1, rounding: 0, re: 1e5}", "No reference covers"),
        ("literature: {d0_ratio: 1, b_ratio: 0, rounding: 0, re: 1e5}", "nearest is 84760"),
        (
            "literature: {d0_ratio: 0.96, b_ratio: 0.01, rounding: 0, re: 1e4, second_joint: 0.8, "
            "joint_count: 9}",
            "Webb's law does not cover",
        ),
        ("verification: true\nmodel: laminar", "checks a turbulence model"),
        ("verification: true\nother_closure: true", "only to measured joints"),
        ("level: fine", "nothing to solve"),
        ("measured: [published, published]", "already in"),
        ("measured: [absent.csv]", "absent.csv"),
        ("measured: [published]\njoint_roundings: [0.1, 0.5]", "must hold 0 and 1"),
        ("sample: {cases: 100001, re: 1e5}", "the limit is 100,000"),
        ("sample: {cases: 5, re: 1e5, h_over_b: [20, 30]}", "hardly any bead"),
    ],
)
def test_a_bad_study_is_refused_with_its_cause(planned, text, message):
    with pytest.raises(InputError, match=message):
        planned(text)
