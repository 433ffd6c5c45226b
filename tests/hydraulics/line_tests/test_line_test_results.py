"""A line test's ζ and its errors. Every log here is synthetic."""

import math
from pathlib import Path

import numpy as np
import pytest

from beadloss import Fitting, InputError, Line, LineTestErrors, Segment, line_test, pipeline
from check_line_tests import SCENARIOS, coverage

FLOWS = (0, 200, 300, 400)
EXACT = {
    "bore_error_percent": 0,
    "flow_error_percent": 0,
    "dp_error_pa": 0,
    "friction_error_percent": 0,
    "roughness_error_mm": 0,
    "fittings_error_percent": 0,
    "static_head_error_m": 0,
    "temperature_error_c": 0,
}

pytestmark = pytest.mark.usefixtures("command")


def main(static_head_m=5, temperature_c=12, **changes):
    pipe = {"bore_mm": 555.2, "wall_mm": 37.4, "length_m": 2400, "joints": 200}
    whole = {"static_head_m": static_head_m, "temperature_c": temperature_c}
    return Line(
        segments=[Segment(**pipe | {"fittings": [Fitting(zeta=3)]} | changes)],
        **{key: value for key, value in whole.items() if value is not None},
    )


def log_of(real, flows=FLOWS, meter=1.0, offset_pa=0.0):
    dps = [pipeline(real, flow).total_pa if flow else real.static_pa for flow in flows]
    rows = [f"{meter * q:.6f},{dp + offset_pa:.5f}" for q, dp in zip(flows, dps, strict=True)]
    Path("log.csv").write_text("\n".join(["Q [l/s],dp [Pa]", *rows]))
    return "log.csv"


def said(result, words):
    return any(words in note for note in (*result.warnings, *result.assumptions))


def test_a_log_worked_out_by_hand_gives_its_zeta():
    """Swamee and Jain's λ is within 0.5 % of Colebrook's here, which is 2 % of this ζ."""
    rows = ["Q [m3/h],head loss [m]"]
    for velocity in (1.0, 1.5, 2.0):
        factor = 0.25 / math.log10(1.5e-6 / 0.2 / 3.7 + 5.74 / (velocity * 0.2 / 1e-6) ** 0.9) ** 2
        head = (factor * 600 / 0.2 + 100 * 0.2) * velocity**2 / 2 / 9.81
        rows.append(f"{3600 * velocity * math.pi * 0.01:.4f},{head:.5f}")
    Path("hand.csv").write_text("\n".join(rows))
    pipe = Segment(bore_mm=200, length_m=600, joints=100)
    test = line_test(Line(segments=[pipe], temperature_c=20, static_head_m=0), "hand.csv")
    assert test.zeta == pytest.approx(0.2, rel=0.025)
    assert (test.joints, test.readings, test.above_zero) == (100, 3, True)


@pytest.mark.parametrize(
    ("part", "limit", "real", "reading"),
    [
        ("bore", {"bore_error_mm": 2}, {"bore_mm": 553.2}, {}),
        ("flowmeter", {"flow_error_percent": 1}, {}, {"meter": 1.01}),
        ("roughness", {"roughness_error_mm": 0.001}, {"roughness_mm": 0.0025}, {}),
        ("fittings", {"fittings_error_percent": 50}, {"fittings": [Fitting(zeta=4.5)]}, {}),
        ("temperature", {"temperature_error_c": 1}, {"temperature_c": 13}, {}),
        ("static_head", {"static_head_error_m": 0.3}, {"static_head_m": 5.3}, {}),
    ],
)
def test_each_error_counts_for_what_it_does_to_the_result(part, limit, real, reading):
    flows, errors = (400,), LineTestErrors(**EXACT | {"bore_error_percent": None} | limit)
    if part != "bore":
        errors = errors.model_copy(update={"bore_error_percent": 0})
    right = line_test(main(), log_of(main(zeta=0.08), flows), errors)
    wrong = line_test(main(), log_of(main(zeta=0.08, **real), flows, **reading), errors)
    assert right.zeta == pytest.approx(0.08, rel=1e-4)
    assert right.uncertainty == pytest.approx(right.budget[part], rel=1e-3)
    # Half the 95 % interval of a rectangular error is 1.13 times its limit.
    assert right.uncertainty == pytest.approx(1.13 * abs(wrong.zeta - right.zeta), rel=0.08)


def test_a_narrow_bore_and_a_rough_wall_add_up():
    """Against the root mean square error of real pipes, drawn from the tolerances."""
    described, random = main(bore_mm=None, od_mm=630), np.random.default_rng(0)
    errors = LineTestErrors(**EXACT | {"bore_error_percent": None, "roughness_error_mm": 0.0055})
    test = line_test(described, log_of(main(zeta=0.08), (400,)), errors)
    narrower_mm = 2 * 37.4 * random.uniform(0, 0.11, 10**5) - 630 * random.uniform(0, 0.009, 10**5)
    limit_mm = 555.2 * test.limits["bore_error_percent"] / 100
    moved = test.budget["bore"] * narrower_mm / limit_mm
    moved += test.budget["roughness"] * random.uniform(0, 1, 10**5)
    assert test.uncertainty == pytest.approx(np.sqrt(3 * np.mean(moved**2)), rel=0.01)
    assert test.uncertainty > 1.05 * math.hypot(test.budget["bore"], test.budget["roughness"])


@pytest.mark.parametrize(("limits", "share"), [((0.2, 0.5, 2), 0.16), ((0.5, 1, 3), 0.29)])
def test_first_order_limits_of_a_large_main(limits, share):
    """By hand: joints that are 14 % of the loss, which goes with d⁻⁵, Q² and λ."""
    names = "bore_error_percent", "flow_error_percent", "friction_error_percent"
    errors = LineTestErrors(**EXACT | dict(zip(names, limits, strict=True)))
    test = line_test(main(fittings=[]), log_of(main(zeta=0.0425, fittings=[]), (400,)), errors)
    assert test.joints_share == pytest.approx(0.14, abs=0.005)
    assert test.uncertainty / 1.13 / test.zeta == pytest.approx(share, rel=0.08)


@pytest.mark.slow
@pytest.mark.parametrize("name", SCENARIOS)
def test_synthetic_lines_are_covered_as_claimed(name):
    """So few trials catch only a gross miss. docs/line-tests.md has those of many."""
    shares = coverage(SCENARIOS[name], trials=50)
    assert shares["test"] >= 0.86
    assert shares["line"] >= 0.78
    assert 0.8 <= shares["weld"] <= 0.97


@pytest.mark.slow
def test_limits_that_are_too_tight_do_not_cover(monkeypatch):
    monkeypatch.setattr("beadloss.hydraulics.line_tests.fit.LIMIT_TO_95", 0.3)
    assert coverage(next(iter(SCENARIOS.values())), trials=50)["test"] < 0.8


def test_several_flows_show_the_static_head():
    real = main(zeta=0.08, static_head_m=9)
    unstated, misstated = (line_test(main(head), log_of(real)) for head in (None, 5))
    for test in (unstated, misstated):
        assert (test.zeta, test.static_head_m) == pytest.approx((0.08, 9), rel=1e-3)
    assert said(misstated, "a static head of 9.00 m, not 5 m")
    assert not said(unstated, "a static head of")


def test_one_flow_with_no_static_head_says_that_the_gauges_are_taken_as_level():
    assert said(line_test(main(None), log_of(main(0, zeta=0.08), (400,))), "taken to be level")


def test_an_unknown_temperature_is_stated_and_widens_the_limits():
    log = log_of(main(zeta=0.08, temperature_c=20))
    known, unknown = (line_test(main(temperature_c=celsius), log) for celsius in (20, None))
    assert unknown.budget["temperature"] == pytest.approx(10 * known.budget["temperature"])
    assert said(unknown, "liquid was at 20 °C")


def test_a_weak_signal_is_only_an_upper_limit():
    test = line_test(main(), log_of(main(zeta=0.005)))
    assert not test.above_zero
    assert said(test, "cannot tell the joints from zero")
    assert said(test, "Fouling, air pockets and unlisted fittings all read as ζ")


def test_a_line_that_loses_less_than_plain_pipe_is_not_saved():
    log = log_of(main(zeta=0, length_m=1800))
    assert said(line_test(main(), log), "loses less than it would with no beads")
    with pytest.raises(InputError, match="not as described"):
        line_test(main(), log, save="welds.csv")
    assert not Path("welds.csv").exists()


def test_a_segment_with_its_own_zeta_is_not_tested():
    (sought,), (known,) = main().segments, main(zeta=0.5, joints=30, length_m=200).segments
    described = main().model_copy(update={"segments": [sought, known]})
    real = described.model_copy(update={"segments": [main(zeta=0.08).segments[0], known]})
    test = line_test(described, log_of(real))
    assert (test.zeta, test.joints) == (pytest.approx(0.08, rel=1e-3), 200)


@pytest.mark.parametrize(
    ("line", "flows", "message"),
    [(main(joints=0), FLOWS, "no joints to test"), (main(), (0.1, 0.4), "not turbulent")],
)
def test_a_line_that_cannot_be_tested_is_refused(line, flows, message):
    with pytest.raises(InputError, match=message):
        line_test(line, log_of(main(zeta=0.1), flows))


def test_a_drifting_log_is_not_taken_for_many_independent_readings():
    def scatter(order):
        noise = 300 * np.sin(np.arange(200) / 10)[order]
        dp = pipeline(main(zeta=0.08), 400).total_pa + noise
        np.savetxt(
            "log.csv",
            [(400, each) for each in dp],
            "%.2f",
            ",",
            header="Q [l/s],dp [Pa]",
            comments="",
        )
        return line_test(main(), "log.csv").budget["scatter"]

    assert scatter(np.arange(200)) > 5 * scatter(np.random.default_rng(0).permutation(200)) > 0
