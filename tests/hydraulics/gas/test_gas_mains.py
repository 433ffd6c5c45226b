"""A gas main against `fluids`, against a liquid, and against its own invariants."""

import math
import re

import pytest
from chemicals.air import lemmon2000_air_MW, lemmon2000_rho
from chemicals.viscosity import mu_air_lemmon
from fluids.compressible import P_isothermal_critical_flow, isothermal_gas
from fluids.friction import friction_factor
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from beadloss import (
    GasLine,
    InputError,
    Line,
    Segment,
    gas_capacity,
    gas_main,
    pipeline,
    smallest_gas_size,
)
from beadloss.hydraulics.gas.properties import gas_state
from beadloss.hydraulics.sizes import metric_sizes

seeded = settings(max_examples=30, derandomize=True, database=None, deadline=None)
JOINTS = {"spacing_m": 12, "zeta": 0.3}


def main(flow=None, *, gas="methane", bar=5, segments=None, **segment):
    pipes = segments or [{"bore_mm": 90, "length_m": 2000} | segment]
    return GasLine(segments=pipes, gas=gas, inlet_pressure_bar=bar, mass_flow_kg_s=flow)


@pytest.mark.parametrize(
    ("gas", "grams"), [("CH4", 16.043), ("Hydrogen", 2.016), ("air", 28.96), ("n₂", 28.013)]
)
def test_at_normal_conditions_a_kilomole_fills_about_22_4_cubic_metres(gas, grams):
    line = GasLine(**dict(main(gas=gas)) | {"normal_flow_m3_h": 22.414})
    assert gas_main(line).mass_flow_kg_s * 3600 == pytest.approx(grams, rel=0.003)


@pytest.mark.parametrize(("celsius", "bar"), [(0, 1), (20, 10), (60, 16)])
def test_air_agrees_with_lemmons_reference_equations(celsius, bar):
    state = gas_state((("air", 1.0),), celsius, bar * 1e5)
    molar = lemmon2000_rho(celsius + 273.15, bar * 1e5)
    assert state.density == pytest.approx(molar * lemmon2000_air_MW / 1e3, rel=0.003)
    assert state.viscosity == pytest.approx(mu_air_lemmon(celsius + 273.15, molar), rel=0.015)
    assert state.sound_speed == pytest.approx(20.05 * math.sqrt(celsius + 273.15), rel=0.002)


@pytest.mark.parametrize("gas", ["methane", "hydrogen", "air", "nitrogen"])
@pytest.mark.parametrize(("bar", "outlet"), [(1.1, 1.08), (4, 3), (10, 2)])
def test_a_line_with_no_joints_agrees_with_fluids(gas, bar, outlet):
    at = gas_main(main(gas=gas, bar=bar), outlet)
    factor = friction_factor(4 * at.mass_flow_kg_s / (math.pi * 0.09 * at.viscosity), 1.5e-6 / 0.09)
    theirs = isothermal_gas(at.density, factor, P1=bar * 1e5, P2=outlet * 1e5, L=2000, D=0.09)
    assert at.mass_flow_kg_s == pytest.approx(theirs, rel=1e-6)
    assert gas_main(main(theirs, gas=gas, bar=bar)).total_pa == pytest.approx((bar - outlet) * 1e5)


def test_joints_taken_one_at_a_time_give_the_same_outlet_pressure():
    at = gas_main(main(0.38, **JOINTS))
    flux, factor = 0.38 / (math.pi / 4 * 0.09**2), at.segments[0].friction_factor
    choke_squared = flux**2 * 5e5 / at.density

    def gradient(_, p):
        return -factor / 0.09 * choke_squared / (2 * p) / (1 - choke_squared / p**2)

    pressure, at_joints = 5e5, 0
    for section in range(167):
        step = 0.3 * choke_squared / (2 * pressure) * (section > 0)
        pressure = solve_ivp(gradient, (0, 2000 / 167), [pressure - step]).y[0, -1]
        at_joints += step
    assert at.total_pa > 2e5
    assert (at.total_pa, at.joints_pa) == pytest.approx((5e5 - pressure, at_joints), rel=2e-3)


def test_at_a_small_drop_a_gas_meets_the_liquid_of_its_density_and_viscosity():
    pipes = [
        Segment(od_mm=110, sdr=11, length_m=60, spacing_m=6, fittings=["elbow-90", "gate-valve"]),
        Segment(od_mm=63, sdr=11, length_m=20, spacing_m=6),
    ]
    gas = gas_main(main(0.02, segments=pipes))
    liquid = pipeline(
        Line(segments=pipes, density=gas.density, viscosity=gas.viscosity), 20 / gas.density
    )
    for key in ("friction_pa", "fittings_pa", "joints_pa", "joints_low_pa", "total_high_pa"):
        assert getattr(gas, key) == pytest.approx(getattr(liquid, key), rel=1e-3)


@seeded
@given(
    bores=st.lists(st.floats(20, 500), min_size=1, max_size=3),
    length=st.floats(1, 5000),
    kept=st.floats(0.01, 0.9999),
)
def test_the_capacity_is_the_flow_that_leaves_that_outlet_pressure(bores, length, kept):
    pipes = [{"bore_mm": bore, "length_m": length, **JOINTS} for bore in bores]
    most = gas_capacity(main(segments=pipes), 5 * kept)
    at = gas_main(main(segments=pipes), 5 * kept)
    parts = at.friction_pa + at.joints_pa + at.acceleration_pa
    assert parts == pytest.approx(at.total_pa) == 1e5 * (5 - at.outlet_pressure_bar)
    if any("chokes" in warning for warning in most.warnings):
        with pytest.raises(InputError, match="cannot pass"):
            gas_main(main(1.0001 * most.mass_flow_kg_s, segments=pipes))
    else:
        assert at.outlet_pressure_bar == pytest.approx(5 * kept, abs=5e-3 * (1 - kept))


def test_the_beads_cost_the_capacity_that_a_line_without_them_has_in_addition():
    most = gas_capacity(main(0.3, spacing_m=12))
    bare = gas_capacity(main(), most.outlet_pressure_bar)
    assert most.mass_flow_kg_s == pytest.approx(0.3)
    assert most.lost_share == pytest.approx(1 - 0.3 / bare.mass_flow_kg_s)
    assert 0 == bare.lost_share < most.lost_share_low < most.lost_share < most.lost_share_high
    at = gas_main(main(0.3, spacing_m=12))
    assert at.outlet_low_bar < at.outlet_pressure_bar < at.outlet_high_bar
    assert at.outlet_without_beads_bar == gas_main(main(0.3)).outlet_pressure_bar


def test_too_large_a_flow_is_refused_with_the_most_that_passes():
    with pytest.raises(InputError, match="cannot pass") as error:
        gas_main(main(5))
    most = float(re.search(r"pass is (\S+) kg/s", str(error.value))[1])
    at = gas_main(main(most))
    factor = at.segments[0].friction_factor
    critical = P_isothermal_critical_flow(5e5, factor, 0.09, 2000)
    theirs = isothermal_gas(at.density, factor, P1=5e5, P2=critical * 1.000001, L=2000, D=0.09)
    assert most == pytest.approx(theirs, rel=5e-4)
    assert error.value.field == "mass_flow_kg_s"


def test_the_mach_warning_comes_from_the_bead_before_the_pipe():
    def warnings(flow, **joints):
        return " ".join(gas_main(main(flow, length_m=24, **joints)).warnings)

    assert warnings(1, **JOINTS) == warnings(1.8) == ""
    assert "Mach number at the bead" in warnings(1.8, **JOINTS)
    assert "Mach number in the pipe" in warnings(2.6)


@seeded
@given(flow=st.floats(0.01, 5), outlet=st.floats(1.5, 4.9))
def test_the_chosen_size_is_the_smallest_that_keeps_the_outlet_pressure(flow, outlet):
    chosen = smallest_gas_size(main(flow, bore_mm=None, sdr=11, **JOINTS), outlet)
    assert gas_main(chosen.line).outlet_pressure_bar >= outlet
    smaller = max(size.od_mm for size in metric_sizes(11) if size.od_mm < chosen.size.od_mm)
    tighter = main(bore_mm=None, od_mm=smaller, sdr=11, **JOINTS)
    assert gas_capacity(tighter, outlet).mass_flow_kg_s < flow


def test_a_line_of_the_other_fluid_is_pointed_to_its_own_function():
    with pytest.raises(InputError, match="GasLine to gas_main"):
        pipeline(main(0.3))
    with pytest.raises(InputError, match="Line to pipeline"):
        gas_main(Line(segments=main().segments))
