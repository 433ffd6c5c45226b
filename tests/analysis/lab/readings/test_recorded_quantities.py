"""What rigs record in place of Q, Δp12 and Δp23. The synthetic joint has ζ = 0.45."""

import math
import re

import pytest

from beadloss import InputError, Rig, reduce_readings

ZETA = pytest.approx(0.45, abs=0.005)
MM = 1000 / 9.80665  # of water, in a kPa
MERCURY = 1e6 / 9.80665 / (13546 - 998.78)


def taps(scale, first):
    return lambda q, a, b, t: [q, first, first - a * scale, first - (a + b) * scale, t]


def milliamps(q, a, b, t):
    return [4 + 1.6 * q, 4 + 1.6 * a, 4 + 1.6 * b, t]


def log(header, convert, rows):
    return [header, *([round(value, 5) for value in convert(*row)] for row in rows)]


@pytest.mark.parametrize(
    ("header", "convert", "options"),
    [
        ("Q [l/s],dh12 [mm],dh23 [mm],T [C]", lambda q, a, b, t: [q, a * MM, b * MM, t], ""),
        (
            "Q [l/s],dh12 [mm],dh23 [mm],T [C]",
            lambda q, a, b, t: [q, a * MERCURY, b * MERCURY, t],
            "--manometer-density 13546",
        ),
        (
            "Q [l/s],dh12 [mm],dh23 [mm],T [C]",
            lambda q, a, b, t: [q, a * MM, b * 7.5006, t],
            "--unit dp12=mmH2O --unit dp23=mmHg",
        ),
        ("Q [l/s],h1 [mm],h2 [mm],h3 [mm],T [C]", taps(MM, 1200), ""),
        ("Q [l/s],Head [cm],,,T [C]\n,1,2,3,", taps(MM / 10, 120), ""),
        ("Q [l/s],p1 [kPa],p2 [kPa],p3 [kPa],T [C]", taps(1, 180), ""),
        ("flow_lps,pressure_1_barg,pressure_2_barg,pressure_3_barg,temp_c", taps(0.01, 1.8), ""),
        ("Q [l/s],p1 [kPa],p2 [kPa],p3 [kPa],T [C]", taps(1, 180), "--friction blasius"),
        ("Volume [l],Time [s],dp12 [kPa],dp23 [kPa],T [C]", lambda q, *r: [40, 40 / q, *r], ""),
        ("V [m3],t [min],dp12 [kPa],dp23 [kPa],T [C]", lambda q, *r: [q * 0.06, 1, *r], ""),
        ("Mass [kg],t [s],dp12 [kPa],dp23 [kPa],T [C]", lambda q, *r: [99.878, 100 / q, *r], ""),
        ("Q [kg/s],dp12 [kPa],dp23 [kPa],T [C]", lambda q, *r: [q * 0.99878, *r], ""),
        ("Mass flow [t/h],dp12 [kPa],dp23 [kPa],T [C]", lambda q, *r: [q * 3.5956, *r], ""),
        (
            "Q [l/s],dp12 (0-20 mA),dp23 (4...20 mA),T [C]",
            lambda q, a, b, t: [q, 2 * a, 4 + 1.6 * b, t],
            "--range dp=0:10kPa",
        ),
        ("Q [mA],dp12 [mA],dp23 [mA],T [C]", milliamps, "--range Q=0-10l/s --range dp=10kPa"),
        (
            "Q [Hz],dp12 [V],dp23 [0-10 V],T [%]",
            lambda q, a, b, t: [q * 50, 2.5 + a / 2, b * 2, t * 2],
            "--range flow=0:36m3/h --signal flow=0:500Hz --range dp12=±50mbar --range T=0:50C "
            "--signal dp12=0:5V --range dp23=0:5kPa",
        ),
        (
            "Time [s],Volume [l],Flow meter [l/s],dp12 [kPa],dp23 [mA],dp23 [kPa],T [C]",
            lambda q, a, b, t: [1, 1, q, a, 4, b, t],
            "",
        ),
    ],
)
def test_zeta_comes_from_what_was_recorded(logged, measured, header, convert, options):
    assert logged(log(header, convert, measured()), options)[0] == ZETA


def test_a_signal_asks_for_its_range_and_the_options_that_it_names_work(logged, measured):
    rows = log("Q [mA],dp12 [mA],dp23 [mA],T [°C]", milliamps, measured())
    zeta, refusal = logged(rows)
    assert zeta is None
    assert "--unit" not in refusal
    options = " ".join(re.findall(r"--range \S+", refusal)).replace("16kPa", "10kPa")
    assert logged(rows, options) == (ZETA, "")


def test_a_unit_does_not_relabel_a_signal(logged, measured):
    rows = log("Q [l/s],dp23 [mA],T [°C]", lambda q, a, b, t: [q, 4 + b, t], measured())
    zeta, refusal = logged(rows, "--friction blasius --unit dp23=kPa")
    assert zeta is None
    assert "--range dp23=0:16kPa" in refusal
    assert logged(rows, "--friction blasius --range dp23=0:16kPa")[0] == ZETA


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--range dp23=16", "give the lower end, the upper end and the unit"),
        ("--range dp23=16:0kPa", "give the lower end"),
        ("--range dp23=4:20mA", "as in --range dp23=0:16kPa"),
        ("--range dp23=0:900mm", "its values are in kPa"),
        ("--range p1=0:16kPa", "p1 is not among the columns that were read"),
        ("--signal dp23=0:10V", "its values are in kPa"),
        ("--range dp=0:16Pa", "No reading is left"),
        ("--manometer-density 13546", "serves only columns in mm"),
        ("--rows 9-2", "no range of rows"),
        ("--rows 90-", "no data in the chosen rows"),
        ("--where Weld=1", "needs a column 'Weld'"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(logged, measured, options, cause):
    assert cause in logged(["Q [l/s],dp12 [kPa],dp23 [kPa],T [C]", *measured()], options)[1]


def test_a_totaliser_is_not_divided_by_a_clock(logged, measured):
    rows = [[50 * n**1.2, 10 * n, *row[1:]] for n, row in enumerate(measured(), start=1)]
    assert "totaliser" in logged(["Volume [l],Time [s],dp12 [kPa],dp23 [kPa],T [C]", *rows])[1]


def test_three_sensors_have_more_error_than_two(logged, measured, tmp_path):
    budgets = []
    for rows in (
        ["Q [l/s],dp12 [kPa],dp23 [kPa],T [C]", *measured()],
        log("Q [l/s],p1 [kPa],p2 [kPa],p3 [kPa],T [C]", taps(1, 180), measured()),
    ):
        logged(rows)
        result = reduce_readings(tmp_path / "log", Rig(51.4, dp_error_pa=0.01))
        budgets.append(result.budget["sensors"] / result.budget["bore"])
    # ζ holds −p1 + 2 p2 − p3 in place of Δp23 − Δp12.
    assert budgets[1] / budgets[0] == pytest.approx(math.sqrt(6 / 2), rel=0.01)
    assert result.conversions[0].startswith("dp12: p1 − p2")


def test_python_is_told_its_own_arguments(logged, measured, tmp_path):
    logged(log("Q [mA],dp12 [mA],dp23 [mA],T [°C]", milliamps, measured()))
    with pytest.raises(InputError, match=r"ranges=\{'flow': '0:10l/s'\}") as caught:
        reduce_readings(tmp_path / "log", Rig(51.4))
    assert "--" not in str(caught.value)
    result = reduce_readings(
        tmp_path / "log",
        Rig(51.4, d0_mm=44, b_mm=7, friction="Blasius"),
        ranges={"flow": "0 to 10 l/s", "dp23": "0:10 kPa"},
        columns={"dp23": 3},
        rows=range(2, 11),
        plot=tmp_path / "plot.svg",
        save=tmp_path / "joints.csv",
    )
    assert (result.zeta, len(result.points)) == (ZETA, 3)
    assert "\nlog," in (tmp_path / "joints.csv").read_text()
    assert "<svg" in (tmp_path / "plot.svg").read_text()
