"""What the steady step and a line test's physics leave out of a synthetic log, and what not."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy

from beadloss import InputError, LineTestErrors, Rig, TableFile, line_test, reduce_readings
from beadloss.hydraulics.logs.noise import readings_per_independent_one
from beadloss.line_tests import reduce_line_log
from beadloss.lines import system_of
from beadloss.readers.unit_system import UnitSystem
from beadloss.report.figures.line_test import line_test_figure

FLOW, INLET, OUTLET = "Flow [l/s]", "Inlet pressure [bar]", "Outlet pressure [bar]"
ZETA = pytest.approx(0.12, abs=0.005)


def said(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("shares", "hold"),
    [
        ((0, 0.6, 0.8, 1), 40),
        ((1, 0.5, 0, 0.9, 0.7, 0.3, 0.8), 1),
        ((0.4, 0.6, 0.8, 1, 0), 2),
        (np.linspace(0.4, 1, 400), 1),
        (0.7 + 0.3 * np.sin(np.arange(300) / 15), 1),
    ],
)
@pytest.mark.parametrize("interval_s", [None, 1, 900])
def test_a_sound_log_loses_no_row(each_main, shares, hold, interval_s):
    log = each_main.log(shares, hold, interval_s or 1)
    found = each_main.test(log if interval_s else log.drop(columns="Time"))
    assert (found.zeta, found.readings, found.misfit) == (ZETA, len(log), "")


def pump_cycle(main, interval_s):
    """Four minutes each: idle, a start and a run, and a stop with its surge."""
    time = np.arange(0, 720, interval_s)
    share = np.clip((time - 240) / 30, 0, 1) * (time < 480)
    log = main.log(share, 1, interval_s)
    since = np.maximum(time - 480, 0)
    log[INLET] += 0.8 * ((share > 0) & (share < 1)) + 1.5 * np.sin(since / 3.5) * 0.99**since
    return log


@pytest.mark.parametrize("interval_s", [0.2, 2, 10])
@pytest.mark.parametrize("timed", [True, False])
def test_a_ramp_and_a_surge_are_left_out(each_main, interval_s, timed):
    log = pump_cycle(each_main, interval_s)
    log = log if timed else log.drop(columns="Time")
    found, kept = each_main.test(log), each_main.test(log, keep_all=True)
    assert found.zeta == ZETA
    assert 0.6 < found.readings / len(log) < 0.69
    assert said(found, "surge")
    assert kept.readings == len(log)
    assert kept.budget["scatter"] > 5 * found.budget["scatter"]


@pytest.mark.parametrize("step_bar", [0.1, 0.0689476, 0.025])
@pytest.mark.parametrize("shares", [(1,), (0, 0.6, 1)])
def test_a_gauges_last_digit_is_no_surge_but_is_an_error(main, step_bar, shares):
    log = main.log(shares, 80)
    fine, random = main.test(log, {"static_head_m": 22}), np.random.default_rng(1)
    for gauge in (INLET, OUTLET):
        steps = log[gauge] / step_bar + random.normal(0, 0.3, len(log))
        log[gauge] = (steps.round() * step_bar).round(4)
    coarse = main.test(log, {"static_head_m": 22})
    assert coarse.readings == len(log)
    assert coarse.budget["gauges"] > fine.budget["gauges"]


@pytest.mark.parametrize("channel", [FLOW, INLET, OUTLET])
@pytest.mark.parametrize("rows", [slice(50, 80), slice(45, 150)])
@pytest.mark.parametrize("value", [None, 0.1])
def test_a_stuck_channel_is_dead(each_main, channel, rows, value):
    log = each_main.log(np.linspace(0.4, 1, 160), 1)
    log.loc[rows, channel] = (
        log.loc[rows.start, channel] if value is None else value * log[channel].max()
    )
    found = each_main.test(log)
    assert found.zeta == pytest.approx(0.12, abs=0.01)
    assert said(found, f"rows {rows.start + 2}-{rows.stop + 2}, column '{channel}': stuck")


@pytest.mark.parametrize("decimals", [4, 2, 1])
@pytest.mark.parametrize(
    ("channel", "value"), [(OUTLET, 0), (INLET, None), (FLOW, None), (FLOW, 0)]
)
def test_a_short_log_with_coarse_gauges_that_ends_dead(main, decimals, channel, value):
    log = main.log(np.linspace(0.4, 1.05, 40), 1).round({INLET: decimals, OUTLET: decimals})
    sound = main.test(log[:28])
    log.loc[28:, channel] = log.loc[27, channel] if value is None else value
    found = main.test(log)
    assert 26 <= found.readings <= 28
    assert not found.misfit
    assert found.zeta == pytest.approx(sound.zeta, abs=0.02)


def test_a_flowmeter_that_is_stuck_throughout_is_no_sound_test(main):
    log = main.log(np.linspace(0.5, 1, 30), 1).assign(**{FLOW: 45})
    assert "flow is stuck" in main.test(log, {"static_head_m": 22}).misfit


def test_an_outlet_that_is_open_to_the_air_is_not_dead(main):
    log = main.log()
    found = main.test(log.assign(**{INLET: log[INLET] - 0.4, OUTLET: 0}))
    assert (found.zeta, found.warnings) == (ZETA, ())


@pytest.mark.parametrize("shares", [(0, 0.8, 0, 1), (0, 0.5, 0.75, 0, 1)])
@pytest.mark.parametrize("idle_bar", [-0.2, -2.4])
@pytest.mark.parametrize("whole", [{}, {"static_head_m": 22}])
def test_standstill_off_the_running_curve_is_left_out(main, shares, idle_bar, whole):
    log = main.log(shares)
    log.loc[log[FLOW] == 0, INLET] += idle_bar
    found = main.test(log, whole)
    assert (found.zeta, found.readings) == (pytest.approx(0.12, abs=0.01), (log[FLOW] > 0).sum())
    assert said(found, "An idle main may drain")
    assert main.test(log, whole, keep_all=True).zeta > 0.15


def test_one_flow_cannot_check_the_standstill_but_a_given_static_head_does(main):
    log = main.log((0, 1))
    log.loc[log[FLOW] == 0, INLET] -= 0.2
    assert any("too alike to check it" in note for note in main.test(log).assumptions)
    assert main.test(log, {"static_head_m": 22}).zeta == ZETA


@pytest.mark.parametrize(("given", "kind"), [(22.1, "assumptions"), (25, "warnings")])
def test_a_given_static_head_is_not_overruled_in_silence_and_can_be_held(main, given, kind):
    found = main.test(main.log(), {"static_head_m": given})
    assert found.static_head_fitted
    assert any("show a static head of 22.0 m" in note for note in getattr(found, kind))
    held = main.test(main.log(), {"static_head_m": given}, LineTestErrors(static_head_error_m=0))
    assert held.static_head_m == given


def refuses_to_save(main, cause):
    with pytest.raises(InputError, match=f"not saved, since .*{cause}"):
        line_test(main.line(), "log.csv", save="welds.csv")
    return not Path("welds.csv").exists()


@pytest.mark.parametrize("duty", [(-0.2, 1.2), (0.3, 1)])
def test_means_of_a_cycling_pump_are_no_sound_test(each_main, duty):
    share = np.random.default_rng(2).uniform(*duty, 96).clip(0, 1)
    log = each_main.log(share, 1, 900)
    idle, running = each_main.dp_bar(np.array([0.0, 1.0]))
    log[INLET] += idle + share * (running - idle) - each_main.dp_bar(share)
    assert said(each_main.test(log), "rises as Q^1.0. The readings are probably averages")
    assert refuses_to_save(each_main, "averages")


def test_a_loss_that_hardly_rises_is_not_saved_though_the_static_head_is_given(main):
    log = main.log((0.6, 0.8, 1))
    log[INLET] = log[INLET].mean() + log[INLET] / 50
    assert said(main.test(log, {"static_head_m": 22}), "loses less than it would with no beads")


DAY = 0.7 + 0.3 * np.sin(np.arange(288) * 2 * np.pi / 96)
RUNS = np.repeat(np.random.default_rng(3).choice([0, 0.7, 1], 30), 9)


@pytest.mark.parametrize("shares", [DAY, RUNS], ids=["smooth", "steps"])
@pytest.mark.parametrize(("rows", "words"), [(4, "60 min later"), (-8, "120 min earlier")])
def test_two_clocks_are_named(main, shares, rows, words):
    log = main.log(shares, 1, 900)
    log[[INLET, OUTLET]] = log[[INLET, OUTLET]].shift(rows)
    assert said(main.test(log.dropna()), f"{words}. Two clocks probably differ")
    assert refuses_to_save(main, "Two clocks")


@pytest.mark.parametrize(("memory", "white"), [(0, 0), (0.9, 0), (0.98, 1)])
def test_the_variance_of_a_mean_allows_for_alike_neighbours(memory, white):
    """The last is a slow drift under white noise, of which neighbours alone show a tenth."""
    random = np.random.default_rng(0)
    drift = scipy.signal.lfilter(
        [np.sqrt(1 - memory**2)], [1, -memory], random.normal(size=100_000)
    )
    series = drift + white * random.normal(size=len(drift))
    exact = ((1 + memory) / (1 - memory) + white**2) / (1 + white**2)
    assert readings_per_independent_one(series - series.mean()) == pytest.approx(exact, rel=0.2)


def rig_log(interval_s, lag_s, hold_s=60):
    """A rig of 96.8 mm with ζ = 0.135, whose pump follows five settings with a lag."""
    settings = np.repeat([1.5, 2, 3, 2.5, 4], round(hold_s / interval_s))
    memory = np.exp(-interval_s / lag_s)
    velocity = scipy.signal.lfilter([1 - memory], [1, -memory], settings)
    noise = np.random.default_rng(4).normal(size=(3, len(velocity)))
    dynamic = 998.2 * velocity**2 / 2
    straight = 0.3164 * (velocity * 96_500) ** -0.25 * 15 * dynamic
    return pd.DataFrame(
        {
            "t [s]": interval_s * np.arange(len(velocity)),
            "Q [l/s]": velocity * 7.359 * (1 + 0.002 * noise[0]),
            "dp12 [Pa]": straight + 6 * noise[1],
            "dp23 [Pa]": straight + 0.135 * dynamic + 6 * noise[2],
        }
    ).round(3)


def on_the_rig(log, **options):
    log.to_csv("rig.csv", index=False)
    file = TableFile("rig.csv", **options)
    return reduce_readings(file, Rig(96.8, dp_error_pa=10), temperature_c=20)


@pytest.mark.parametrize(("interval_s", "lag_s"), [(0.1, 1.5), (1, 1.5), (1, 4), (5, 4)])
@pytest.mark.parametrize("timed", [True, False])
def test_a_rigs_points_are_its_settings(command, interval_s, lag_s, timed):
    log = rig_log(interval_s, lag_s)
    log = log if timed else log.drop(columns="t [s]")
    found = on_the_rig(log)
    assert (len(found.points), found.zeta) == (5, pytest.approx(0.135, abs=0.002))
    assert len(on_the_rig(log, keep_all=True).points) > 5


def test_a_rigs_spike_is_left_out(command):
    log = rig_log(4, 0.1)
    log.loc[50, "dp23 [Pa]"] *= 1.3
    assert said(on_the_rig(log), "row 52: far from the other readings")


def test_a_rigs_totaliser_is_asked_about_and_then_read(command):
    log = rig_log(4, 0.1)
    log["Volume [l]"] = (4 * log.pop("Q [l/s]")).cumsum().round(2)
    with pytest.raises(InputError, match="If they are a totaliser and a clock"):
        on_the_rig(log[1:])
    assert on_the_rig(log, columns={"flow": "Volume"}).zeta == pytest.approx(0.135, abs=0.002)


def test_a_rigs_two_clocks_are_named(command):
    log = rig_log(2, 0.1)
    log["Q [l/s]"] = log["Q [l/s]"].shift(12)
    assert "Two clocks" in on_the_rig(log.dropna()).misfit


def test_the_picture_shows_each_row_once_and_what_became_of_it(main):
    log = pump_cycle(main, 2)
    log.loc[5, INLET] = -9999
    log.to_csv("log.csv", index=False)
    line, system = main.line(), system_of(main.line(), None, None)
    test, history = reduce_line_log(line, system, "log.csv", None, upper_limit=False)
    flows, pressures, *_ = line_test_figure(line, system, test, history, UnitSystem.SI).axes
    drawn = {each.get_label().split(":")[0]: each.get_xdata() for each in flows.lines}
    assert [*drawn] == ["Used", "Ramp", "Surge or spike", "Left out otherwise"]
    assert len(drawn["Used"]) == test.readings
    assert np.sort(np.concatenate([*drawn.values()])) == pytest.approx(np.arange(360) / 30)
    assert 4 < drawn["Ramp"].min() < drawn["Ramp"].max() < 4.5
    assert pressures.get_xlabel() == "Time since 2025-03-04 22:00:00 [min]"
    assert pressures.get_ylim()[0] > 0
    line_test(line, "log.csv", plot="log.svg")
    assert Path("log.svg").stat().st_size
