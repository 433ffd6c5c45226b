"""A line's losses, curve, size and pumping cost, against hand calculations and invariants."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from beadloss.errors import InputError
from beadloss.hydraulics.lines.debeading import debeading
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.segment import Segment
from beadloss.hydraulics.lines.system_curve import fit_system_curve
from beadloss.hydraulics.liquids import water
from beadloss.hydraulics.sizes import metric_sizes
from beadloss.lines import (
    compare_loss_table,
    flow_for_head,
    friction_laws,
    pipeline,
    smallest_size,
    system_curve,
)

seeded = settings(max_examples=40, derandomize=True, database=None, deadline=None)
# A bore of 100 mm at 1 m/s, in a liquid whose dynamic pressure is then 500 Pa.
FLOW = math.pi / 4 * 10
LIQUID = {"density": 1000, "viscosity": 1e-3}


def line(whole=None, **segment):
    return Line(segments=[Segment(**{"length_m": 100} | segment)], **(whole or LIQUID))


def test_the_dn80_example():
    flow = 6e4 * water(20).kinematic_viscosity * math.pi / 4 * 0.0725 * 1e3
    at = pipeline(line({"friction": "blasius"}, bore_mm=72.5, spacing_m=5, zeta=0.6), flow)
    assert at.joints == 19
    assert round(at.equivalent_length_m / 19, 2) == 2.15
    assert round(100 * at.joints_pa / at.friction_pa) == 41


def test_laminar_loss_is_poiseuilles_and_its_joints_are_flagged():
    at = pipeline(line({"density": 900, "viscosity": 0.5}, bore_mm=50, joints=3, zeta=0.5), 1)
    assert at.friction_pa == pytest.approx(128 * 0.5 * 100 * 1e-3 / (math.pi * 0.05**4))
    assert not at.zeta_supported
    assert "unsupported in laminar" in at.warnings[0]


def test_the_correlation_is_not_asked_about_transitional_flow():
    at = pipeline(line(od_mm=63, sdr=11, joints=3), 0.12)
    assert (at.segments[0].regime, at.zeta_supported) == ("transitional", False)
    assert at.joints_pa > 0


@pytest.mark.parametrize(
    ("fitting", "zeta", "bores"),
    [
        ("Elbow 90", 1.2, 0),
        ({"name": "bend-45-r2", "count": 3}, 0.6, 0),
        ("globe_valve", 0, 340),
        ({"name": "my strainer", "zeta": 2.5}, 2.5, 0),
        ({"l_d": 30, "count": 2}, 0, 60),
    ],
)
def test_fittings_by_name_zeta_and_length(fitting, zeta, bores):
    at = pipeline(line(bore_mm=100, fittings=[fitting]), FLOW)
    assert at.fittings_pa == pytest.approx(500 * zeta + at.friction_pa * bores * 0.1 / 100)


def test_a_valve_loses_one_bar_at_its_kvs():
    at = pipeline(line(bore_mm=80, fittings=[{"kvs": 36}]), 10)
    assert at.fittings_pa == pytest.approx(1e5, rel=1e-3)


def test_segments_and_static_head_add_up():
    pipes = [Segment(bore_mm=d, length_m=50, joints=4, zeta=0.4) for d in (60, 100)]
    whole = pipeline(Line(segments=pipes, static_head_m=7, **LIQUID), 5)
    apart = sum(pipeline(Line(segments=[pipe], **LIQUID), 5).total_pa for pipe in pipes)
    assert whole.total_pa == pytest.approx(apart + 7 * 9806.65)
    assert whole.total_m == pytest.approx(whole.total_pa / 9806.65)


def test_a_deposit_narrows_the_bore():
    clean, fouled = (
        pipeline(line({"friction": "blasius"}, bore_mm=100, deposit_mm=mm), 5) for mm in (0, 5)
    )
    assert fouled.friction_pa / clean.friction_pa == pytest.approx(0.9**-4.75)


def test_the_correlations_interval_is_carried_through():
    beaded = line(od_mm=63, sdr=11, spacing_m=6)
    at = pipeline(beaded, 4)
    part = at.segments[0]
    assert 0 < part.low < part.zeta < part.high
    assert at.joints_low_pa < at.joints_pa < at.joints_high_pa
    assert at.total_low_pa == pytest.approx(at.friction_pa + at.joints_low_pa)
    driven = flow_for_head(beaded, at.total_m)
    assert driven.flow_l_s == pytest.approx(4)
    assert driven.low_l_s < 4 < driven.high_l_s < driven.without_beads_l_s
    cost = debeading(at, 0.2)
    assert cost.break_even_high / cost.break_even_low == pytest.approx(
        at.joints_high_pa / at.joints_low_pa
    )


def test_a_bead_has_one_zeta_however_it_is_given():
    by_d0 = pipeline(line(bore_mm=51.4, joints=1, d0_mm=43.4, b_mm=8), 4)
    by_height = pipeline(line(od_mm=63, sdr=11, joints=1, height_mm=4, b_mm=8), 4)
    assert by_d0.joints_pa == pytest.approx(by_height.joints_pa)


@pytest.mark.parametrize(
    ("segment", "flow", "words"),
    [
        ({"bore_mm": 50, "joints": 2, "zeta": 0.5}, 10, "cavitate"),
        ({"bore_mm": 500, "spacing_m": 6, "zeta": 0.1}, 200, "diameters apart"),
        ({"od_mm": 1200, "sdr": 26, "spacing_m": 20}, 6000, "outside the CFD cases"),
    ],
)
def test_joints_warn_where_zeta_does_not_reach(segment, flow, words):
    assert words in " ".join(pipeline(line(**segment), flow).warnings)


def test_the_curve_starts_at_the_static_head_and_parts_by_the_joints_loss():
    lifted = line(LIQUID | {"static_head_m": 12}, bore_mm=100, joints=10, zeta=0.5)
    still, duty = system_curve(lifted, [0, FLOW])
    assert (still.with_beads_m, still.without_beads_m) == (12, 12)
    assert duty.with_beads_m - duty.without_beads_m == pytest.approx(2500 / 9806.65)
    with pytest.raises(InputError, match="static head"):
        flow_for_head(lifted, 12)


@seeded
@given(
    bore=st.floats(10, 1000),
    log_velocity=st.floats(-2.5, 1),
    static=st.floats(-50, 50),
    law=st.sampled_from(["colebrook", "blasius", "advani", "mach", "herrman"]),
)
def test_loss_rises_with_flow_and_its_head_drives_that_flow(bore, log_velocity, static, law):
    pipe = line({"static_head_m": static, "friction": law}, bore_mm=bore, joints=9, zeta=0.3)
    flow = 10**log_velocity * math.pi / 4 * bore**2 / 1e3
    at = pipeline(pipe, flow)
    assert pipeline(pipe, 1.01 * flow).loss_pa > at.loss_pa > 0
    assert flow_for_head(pipe, at.total_m).flow_l_s == pytest.approx(flow, rel=1e-6)


@seeded
@given(flow=st.floats(1, 300), allowed=st.floats(0.1, 20))
def test_the_chosen_size_is_the_smallest_that_passes(flow, allowed):
    joints = {"sdr": 17, "spacing_m": 6, "zeta": 0.5}
    chosen = smallest_size(line(**joints), flow, max_loss_m=allowed)
    smaller = [size for size in metric_sizes(17) if size.od_mm < chosen.size.od_mm]
    assert pipeline(chosen.line, flow).loss_m <= allowed
    assert all(pipeline(line(od_mm=s.od_mm, **joints), flow).loss_m > allowed for s in smaller[-2:])
    assert chosen.without_beads.od_mm <= chosen.size.od_mm


def test_sizes_by_velocity_and_when_none_is_enough():
    # 10 L/s at 1.6 m/s needs a bore of 89.2 mm.
    assert smallest_size(line(sdr=11), 10, max_velocity=1.6).size.od_mm == 110
    assert smallest_size(line(sdr=11), 10, max_velocity=1.6, ips=True).size.ips == 4
    with pytest.raises(InputError, match="large enough"):
        smallest_size(line(sdr=11), 1e4, max_velocity=1)


def test_cs_of_an_exact_parabola_above_a_static_head():
    fit = fit_system_curve([0, 1, 2, 5], [3e4 + 2e3 * q**2 for q in (0, 1, 2, 5)], static_pa=3e4)
    assert (fit.cs, fit.exponent, fit.rms_pa) == pytest.approx((2e9, 2, 0), abs=1e-6, rel=1e-12)


def test_debeading_by_hand():
    at = pipeline(line(bore_mm=100, joints=10, zeta=0.5), FLOW)
    at = replace(at, flow_l_s=10, joints_pa=50_000)
    cost = debeading(at, 0.2, hours_per_year=4000, efficiency=0.5, years=10, discount=0)
    assert (cost.power_w, cost.energy_kwh_per_year) == pytest.approx((1000, 4000))
    assert (cost.cost_per_year, cost.break_even_per_joint) == pytest.approx((800, 800))
    later = debeading(at, 0.2, hours_per_year=4000, efficiency=0.5, years=10, discount=0.1)
    assert later.present_cost == pytest.approx(sum(800 / 1.1**year for year in range(1, 11)))


def test_python_callers_get_the_commands_warnings():
    assert "No joints are counted" in pipeline(line(bore_mm=100, zeta=0.5), 5).warnings[0]
    assert "SDR 11" in pipeline(line(bore_mm=100, joints=2), 5).assumptions[0]
    assert "Is the flow in L/s" in pipeline(line(bore_mm=100), 600).warnings[-1]
    assert "Is the flow in L/s" in flow_for_head(line(bore_mm=100), 900).warnings[-1]
    assert "Q^1.00" in fit_system_curve([1, 2, 4], [10, 20, 40]).warnings[0]
    falling = line({"static_head_m": -40}, bore_mm=100, joints=5, zeta=0.5)
    assert "overstated" in debeading(pipeline(falling, 5), 0.2).warnings[0]
    assert pipeline(falling, 5).warnings == fit_system_curve([1, 2], [10, 40]).warnings == ()


def test_python_callers_compare_the_laws(tmp_path):
    pipe = line(bore_mm=100, zeta=0.5)
    blasius = next(law for law in friction_laws(pipe, FLOW) if law.law == "blasius")
    assert blasius.in_range
    assert blasius.gradient_kpa_m == pytest.approx(0.3164 * 1e5**-0.25 / 0.1 * 0.5)
    (tmp_path / "maker.csv").write_text(f"flow_l_s,loss_kpa_m\n{FLOW},{blasius.gradient_kpa_m / 2}")
    table = compare_loss_table(pipe, tmp_path / "maker.csv")
    assert table.mean_deviation["blasius"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda: line(bore_mm=-1), "bore_mm"),
        (lambda: line(bore_mm=50, d0_mm=60), "d0_mm"),
        (lambda: line(od_mm=63), "sdr"),
        (lambda: pipeline(line(bore_mm=50)), "flow_l_s"),
        (lambda: pipeline(line(), 1), "bore_mm"),
        (lambda: flow_for_head(line(bore_mm=50), -1), "head_m"),
        (lambda: smallest_size(line(sdr=11), 1, max_loss_m=0), "max_loss_m"),
        (lambda: debeading(pipeline(line(bore_mm=50, joints=1, zeta=1), 1), -1), "price_per_kwh"),
    ],
)
def test_an_error_carries_its_field(call, field):
    with pytest.raises(InputError, match=field) as error:
        call()
    assert error.value.field == field
