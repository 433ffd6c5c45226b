"""The references, the comparison with them, and the shipped study."""

import json
import math
from dataclasses import replace

import pytest
from fluids.friction import Prandtl_von_Karman_Nikuradse

import update_shipped
from beadloss.analysis.literature.evidence import shipped_literature
from beadloss.analysis.literature.references import (
    compare_study,
    idelchik_zeta,
    references_for,
    webb_friction_factor,
)
from beadloss.analysis.results.stored import SHIPPED
from beadloss.analysis.validation.verification import iso_5167_zeta
from beadloss.errors import InputError
from beadloss.geometry.bead import SINGLE_JOINT
from beadloss.report.page.document import literature_section
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import read_study
from update_shipped import SHIPPED_SUMMARIES, shipped_results, summaries


@pytest.fixture(scope="module")
def shipped():
    return shipped_results("literature")


def with_figures(results, case_id, **figures):
    case = replace(results.cases[case_id], **figures)
    return replace(results, cases=results.cases | {case_id: case})


def test_idelchiks_thinnest_plate_is_the_standard_orifice():
    assert idelchik_zeta(0.6, 0.01) == pytest.approx(iso_5167_zeta(0.6, 1e5), rel=0.06)


def test_the_shipped_study_has_three_heights_and_two_spacings_for_both_closures(shipped):
    assert all(case.converged for case in shipped.cases.values())
    evidence = shipped_literature()
    assert evidence == compare_study(shipped)
    for model in ("sst", "k-omega"):
        ribs = evidence.of("ribs", model)
        assert len({each.d0_ratio for each in ribs}) >= 3
        assert len({round(each.spacing / each.height) for each in ribs}) >= 2
        for family in ("Arie ridge", "RAE ridge", "thick plate", "thin plate", "smooth pipe"):
            assert evidence.of(family, model)


@pytest.mark.parametrize("name", ["literature", "k-omega"])
def test_the_shipped_summary_follows_from_the_shipped_cases(name):
    (file,) = SHIPPED_SUMMARIES[name]
    stored = json.loads((SHIPPED / name / file).read_bytes())
    made = summaries(shipped_results(name))[file]
    key = "model_uncertainty" if name == "literature" else "median_errors"
    assert made[key] == pytest.approx(stored[key], rel=1e-4)


def test_ribs_are_compared_by_what_they_add_to_smooth_pipe(shipped):
    first = shipped.design.literature[0]
    added = webb_friction_factor(0.04, 1.6) - Prandtl_von_Karman_Nikuradse(1e5)
    half = with_figures(
        shipped, first, friction_factor=0.03, developed_friction_factor=0.03 + added / 2
    )
    assert compare_study(half).comparisons[0].difference == pytest.approx(-0.5)


def test_a_ridge_is_compared_by_its_force_and_only_with_the_laws_that_cover_it(shipped):
    inputs = shipped.cases[shipped.design.literature[0]].inputs | SINGLE_JOINT
    low, high = (inputs | {"d0_ratio": 1 - 2 * h, "b_ratio": h, "re": 5e5} for h in (0.01, 0.03))
    arie, _ = references_for(low)
    # At h+ 203 the law gives 167, and λ is 0.01316.
    assert arie.value == pytest.approx(167 * 0.01316 * 0.01 / 0.98**4, rel=0.005)
    assert [each.family for each in references_for(high)] == ["Arie ridge"]
    with pytest.raises(InputError, match="as wide as it is high"):
        references_for(low | {"b_ratio": 0.02})

    ridge = compare_study(shipped).of("Arie ridge", "sst")[0]
    assert ridge.cfd == shipped.cases[ridge.id].zeta_form > shipped.cases[ridge.id].zeta
    without_parts = compare_study(with_figures(shipped, ridge.id, zeta_form=None))
    assert ridge.id not in [each.id for each in without_parts.comparisons]


@pytest.mark.cfd
def test_only_a_case_that_does_not_ship_is_solved_and_under_its_own_id(monkeypatch, tmp_path):
    planned = plan_study(read_study("literature")).cases
    first, *_, last = planned
    shipped_ids = dict.fromkeys(planned.keys() - {first, last})
    monkeypatch.setattr(update_shipped, "_shipped_rows", lambda _: shipped_ids)
    (tmp_path / "rest.yaml").write_text(update_shipped.lacking_study("literature"))
    assert list(plan_study(read_study(tmp_path / "rest.yaml")).cases) == [first, last]


def test_the_model_uncertainty_is_the_worst_familys_and_counts_a_bias_in_full(shipped):
    evidence = compare_study(shipped)
    misses = {"thick plate": -0.5, "smooth pipe": -0.9}
    made_up = [replace(c, difference=misses.get(c.family, 0.1)) for c in evidence.comparisons]
    biased = replace(evidence, comparisons=made_up)
    assert biased.model_uncertainty("sst") == pytest.approx(math.log(2))


def test_an_unconverged_case_is_left_out_and_an_undeveloped_train_is_marked(shipped):
    first, second = shipped.design.literature[:2]
    results = with_figures(shipped, first, developed=False)
    section = literature_section(with_figures(results, second, status="unconverged"))
    ribs = section["families"][0][2]
    row = dict(zip((name for name, _ in ribs.columns), ribs.rows[0][0], strict=True))
    assert (row["sst"][-1], row["k-omega"]) == ("*", "")
    assert section["undeveloped"]
