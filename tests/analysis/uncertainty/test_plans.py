"""`test-plan` and the advice, held against measurements made as they say. All are synthetic."""

import math
import pickle
import re
from pathlib import Path

import pytest

from beadloss import (
    InputError,
    Line,
    Rig,
    Segment,
    SizeRequest,
    line_test,
    pipeline,
    plan_tests,
    reduce_readings,
    table,
    zeta,
)

pytestmark = pytest.mark.usefixtures("command")


def planned(plan, kind, joints=None):
    return next(t for t in plan.tests if t.kind == kind and joints in (None, t.joints))


def figures_in(advice):
    return [float(each) for each in re.findall(r"(?:is|about|give) (\d+(?:\.\d)?)", advice)]


@pytest.mark.parametrize(
    ("od_mm", "words", "kind", "joints"),
    [(90, "Rig tests of three welds", "rig", 3), (630, "test of a built line", "line", None)],
)
def test_the_advice_is_the_plans_and_names_a_practical_test(od_mm, words, kind, joints):
    request = SizeRequest(od_mm=od_mm, sdr=17)
    plan = plan_tests(request)
    assert table(request)[0].advice == plan.advice
    assert words in plan.advice
    assert planned(plan, "rig").practical == (kind == "rig")
    ratios = [plan, planned(plan, kind, joints), planned(plan, "beads", 3)]
    assert figures_in(plan.advice) == pytest.approx([r.weld_ratio for r in ratios], rel=0.04)


def test_a_lines_advice_is_its_plans_and_names_the_size_that_carries_the_loss():
    def line(short_joints):
        small = Segment(od_mm=225, sdr=11, length_m=600, joints=short_joints)
        large = Segment(od_mm=315, sdr=11, length_m=600, joints=60)
        return Line(segments=[small, large], flow_l_s=60)

    for joints, size in ((2, "OD 315 SDR 11"), (60, "OD 225 SDR 11")):
        plan = plan_tests(line(joints))
        assert plan.size == size
        assert pipeline(line(joints)).advice == plan.advice


def test_a_line_test_made_as_planned_gives_what_was_foretold():
    plan = plan_tests(SizeRequest(od_mm=630, sdr=17))
    test = planned(plan, "line")
    pipe = Segment(od_mm=630, sdr=17, length_m=test.pipe_length_m, joints=test.joints)
    line = Line(segments=[pipe], temperature_c=20)
    losses = [pipeline(line, flow) for flow in test.flows_l_s[1:]]
    assert (losses[-1].joints_pa, losses[-1].total_pa) == pytest.approx(
        (test.signal_pa, test.loss_pa), rel=0.02
    )
    rows = [f"{at.flow_l_s:.4f},{5e4 + at.total_pa:.2f},50000" for at in losses]
    Path("log.csv").write_text("\n".join(["Q [l/s],p1 [Pa],p2 [Pa]", "0,50000,50000", *rows]))
    found = line_test(line, "log.csv", save="welds.csv")
    assert found.uncertainty / found.zeta == pytest.approx(test.uncertainty, rel=0.05)
    after = pipeline(line, test.flows_l_s[-1], measured="welds.csv")
    assert after.joints_high_pa / after.joints_low_pa == pytest.approx(test.line_ratio, rel=0.05)
    assert test.line_ratio < 3 < 8 < plan.line_ratio


def test_a_rig_tests_signal_is_the_joints_dynamic_pressure_and_fits_the_sensor():
    plan = plan_tests(SizeRequest(od_mm=630, sdr=17))
    rig = planned(plan, "rig")
    velocity = rig.flows_l_s[-1] / 1e3 / (math.pi / 4 * (plan.d_mm / 1e3) ** 2)
    assert rig.signal_pa == pytest.approx(plan.zeta * 998 * velocity**2 / 2, rel=0.02)
    assert rig.signal_pa < rig.loss_pa < rig.sensor_range_pa < 3 * rig.loss_pa
    assert rig.pipe_length_m == pytest.approx(40, rel=0.1)


def test_a_plan_starts_from_what_is_already_measured(command):
    request = SizeRequest(od_mm=630, sdr=17)
    plain, later = (plan_tests(request, measured=file) for file in (None, "trial_beads.csv"))
    assert later.weld_ratio == pytest.approx(planned(plain, "beads", 3).weld_ratio, rel=0.03)
    assert "beads" not in later.advice


def test_better_instruments_give_a_narrower_interval(command):
    def line_ratio(flags):
        tests = command(f"test-plan --od 630 --sdr 17 --json {flags}").json["tests"]
        return next(test["line_ratio"] for test in tests if test["kind"] == "line")

    assert line_ratio("--bore-error 0.1% --flow-error 0.3") < 0.8 * line_ratio("")


def test_a_given_bead_is_not_to_be_measured_again():
    plan = plan_tests(SizeRequest(od_mm=110, sdr=11, height_mm=2))
    assert {test.kind for test in plan.tests} == {"rig", "line"}
    assert "beads" not in plan.advice


def test_a_look_up_gives_advice_with_its_notes_and_after_pickling():
    found = zeta(0.85, 0.15, 1e5, measured="trial_beads.csv")
    advice = pickle.loads(pickle.dumps(found)).advice()
    assert found.warnings
    assert advice == found.advice()
    assert found.high / found.low == pytest.approx(advice.now)
    assert advice.now > advice.one_test > advice.three_tests > 1
    assert advice.bead_measured is None


@pytest.mark.parametrize(
    ("subject", "message"),
    [
        (SizeRequest(sdr=11), "one pipe size"),
        (Line(segments=[Segment(od_mm=90, sdr=11, length_m=90)]), "nothing to narrow"),
    ],
)
def test_what_cannot_be_planned_is_refused(subject, message):
    with pytest.raises(InputError, match=message):
        plan_tests(subject)


def test_a_short_line_is_planned_as_a_usual_one_and_says_so():
    plan = plan_tests(Line(segments=[Segment(od_mm=315, sdr=11, length_m=60, joints=4)]))
    assert planned(plan, "line").joints == 100
    assert any("no good for a line test" in warning for warning in plan.warnings)


def test_a_rig_test_made_as_planned_is_as_uncertain_as_foretold():
    plan = plan_tests(SizeRequest(od_mm=110, sdr=11))
    test, bore = planned(plan, "rig"), plan.d_mm
    plain = Line(segments=[Segment(bore_mm=bore, length_m=15 * bore / 1e3)])
    rows = ["Q [l/s],dp12 [Pa],dp23 [Pa],T [°C]"]
    for flow in test.flows_l_s:
        friction = pipeline(plain, flow).friction_pa
        joint = test.signal_pa * (flow / test.flows_l_s[-1]) ** 2
        rows.append(f"{flow:.4f},{friction:.2f},{friction + joint:.2f},20")
    Path("rig.csv").write_text("\n".join(rows), encoding="utf-8")
    rig = Rig(
        bore,
        dp_error_pa=test.sensor_error_pa,
        flow_error_percent=test.flow_error_percent,
        bore_error_mm=bore * test.bore_error_percent / 100,
    )
    found = reduce_readings("rig.csv", rig)
    assert found.uncertainty / found.zeta == pytest.approx(test.uncertainty, rel=0.05)
