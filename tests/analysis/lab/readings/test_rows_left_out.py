"""Rows that are no readings of this joint. The synthetic joint has ζ = 0.45."""

import re

import numpy as np
import pytest

ZETA = pytest.approx(0.45, abs=0.005)
HEADER = ["Q [l/s]", "dp12 [kPa]", "dp23 [kPa]", "T [°C]"]
IN_PASCALS = "Q [l/s],dp12 [Pa],dp23 [Pa],T [°C]"


def in_pascals(rows):
    return [[q, round(a * 1000), round(b * 1000), t] for q, a, b, t in rows]


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        *((2, code) for code in (-9999, 9999, 6999, -999.9, 32767, 0, -1, 9.9e37, 54321)),
        *((2, word) for word in ("NAN", "-INF", "OVER", "+++++++", "#N/A")),
        (1, -9999),
        (0, -9999),
        (0, 9.999),
        (0, 1e30),
        (3, -127),
        (3, 99.9),
    ],
)
def test_an_error_code_is_named_and_left_out(logged, measured, column, cell):
    rows = in_pascals(measured(repeats=2))
    rows[5][column] = cell
    zeta, warning = logged([IN_PASCALS, *rows])
    assert zeta == ZETA
    assert re.fullmatch(r"Warning: log, row 7\b.* Left out\.\n", warning)


def test_codes_are_found_where_they_are_most_of_the_rows(logged, measured):
    rows = in_pascals(measured(repeats=5))
    for index in range(20):
        rows[index][2] = -9999 if index % 5 < 3 else rows[index][2]
    assert logged([IN_PASCALS, *rows])[0] == ZETA
    dead = [[q, a, -9999, t] for q, a, _, t in rows]
    assert "No reading is left" in logged([IN_PASCALS, *dead])[1]


def test_a_real_reading_of_999_is_kept(logged, measured):
    rows = in_pascals(measured(velocities=(1.648, 2.1, 2.7, 3.3)))
    assert abs(rows[0][2] - 999) < 20
    rows[0][2] = 999
    assert logged([IN_PASCALS, *rows]) == (ZETA, "")


@pytest.mark.parametrize("cell", ["", "1.2.3", "#DIV/0!"])
def test_an_unreadable_cell_is_left_out_only_on_request(logged, measured, cell):
    rows = [HEADER, *measured()]
    rows[4][2] = cell
    assert re.search(r"Error: log, row 5, .*--skip-unreadable", logged(rows)[1])
    zeta, warning = logged(rows, "--skip-unreadable")
    assert zeta == ZETA
    assert "row 5, column 'dp23 [kPa]': no reading" in warning


def test_saturated_readings_are_noticed_and_the_range_leaves_them_out(logged, measured):
    rows = measured(velocities=(1.5, 1.8, 2.1, 2.7, 3.0, 3.3))
    rows = [HEADER, *([q, a, min(b, 2), t] for q, a, b, t in rows)]
    zeta, warning = logged(rows)
    assert zeta == ZETA
    assert "rows 11-19, column 'dp23 [kPa]': stuck at one value" in warning
    zeta, warning = logged(rows, "--range dp23=0:2kPa")
    assert zeta == ZETA
    assert "rows 11-19, column 'dp23 [kPa]': at or beyond the end" in warning


def test_two_single_readings_show_a_saturated_sensor(logged, measured):
    rows = measured(velocities=(1.5, 1.7, 1.9, 2.1, 2.3, 3.0, 3.3), repeats=1)
    zeta, warning = logged([HEADER, *([q, a, min(b, 2.2), t] for q, a, b, t in rows)])
    assert zeta == ZETA
    assert "rows 7, 8, column 'dp23 [kPa]': stuck at one value" in warning


def test_a_broken_loop_and_a_saturated_one_are_left_out(logged, measured):
    rows = [[q, a, round(4 + 1.6 * b, 4), t] for q, a, b, t in measured()]
    rows[1][2], rows[10][2] = 3.6, 20.5
    zeta, warning = logged(["Q [l/s],dp12 [kPa],dp23 [mA],T [C]", *rows], "--range dp23=10kPa")
    assert zeta == ZETA
    assert "rows 3, 12, column 'dp23 [mA]': at or beyond" in warning


def test_a_zero_that_is_off_is_named(logged, measured):
    assert "dp23 is 300 Pa with no flow" in logged([HEADER, [0, 0, 0.3, 17], *measured()])[1]


def statistics(rows):
    values = np.array(rows)
    return [f(values, axis=0).round(4).tolist() for f in (np.mean, np.std, np.min, np.max)]


@pytest.mark.parametrize(
    "labels",
    [
        ("Mean value", "SD", "min", "max"),
        ("Avg. (run 1)", "Standard deviation", "Minimum", "MAX:"),
        ("Mittelwert", "σ", "Min.", "Max."),
        ("keskiarvo", "hajonta", "pienin", "suurin"),
        ("", "", "", ""),
    ],
)
def test_statistics_are_no_readings(logged, measured, labels):
    rows = [[n, *row] for n, row in enumerate(measured(), start=1)]
    below = [[label, *row] for label, row in zip(labels, statistics(measured()), strict=True)]
    assert logged([["Run", *HEADER], *rows, *below]) == (
        ZETA,
        "Warning: log, rows 14-17: a total, a mean or the like of other rows "
        "(--keep-all keeps such rows). Left out.\n",
    )


def test_statistics_below_each_flow_are_no_readings(logged, measured):
    rows = [["Time", "Run", *HEADER]]
    for start in range(0, 12, 3):
        block = measured()[start : start + 3]
        rows += [["10:00", 1, *row] for row in block]
        rows += [
            ["", label, *row]
            for label, row in zip(("mean", "sd", "min", "max"), statistics(block), strict=True)
        ]
    zeta, warning = logged(rows)
    assert zeta == ZETA
    assert "rows 5-8, 12-15, 19-22, 26-29: a total, a mean" in warning


@pytest.mark.parametrize(
    "labels", [np.repeat(["min", "low", "high", "max"], 3), [f"Mean {n}" for n in range(12)]]
)
def test_a_valves_settings_and_a_table_of_means_are_readings(logged, measured, labels):
    rows = [[label, *row] for label, row in zip(labels, measured(), strict=True)]
    assert logged([["Point", *HEADER], *rows]) == (ZETA, "")


def two_specimens(measured, labels):
    rows = [*measured(), *measured(0.7, velocities=(1.6, 2.3, 2.9, 3.2))]
    return [[label, *row] for label, row in zip(labels, rows, strict=True)]


@pytest.mark.parametrize(
    "labels", [["W1"] * 12 + ["W2"] * 12, ["W1", *[""] * 11, "W2", *[""] * 11]]
)
def test_specimens_are_reduced_one_at_a_time(logged, measured, labels):
    rows = [["Specimen", *HEADER], *two_specimens(measured, labels)]
    zeta, refusal = logged(rows)
    assert zeta is None
    assert "several specimens ('W1', 'W2')" in refusal
    assert "--where Specimen=W1" in refusal
    assert logged(rows, "--where Specimen=W1") == (ZETA, "")
    assert logged(rows, "--where specimen=w2") == (pytest.approx(0.7, abs=0.005), "")
    assert "Choose from: 'W1', 'W2'" in logged(rows, "--where Specimen=W3")[1]


@pytest.mark.parametrize(
    ("labels", "order", "option"),
    [
        (["A"] * 12 + ["B"] * 12, lambda row: row[1], "--where Setup=A"),
        (range(24), lambda row: row[0], "--rows 2-13"),
    ],
)
def test_specimens_are_also_known_by_their_zeta(logged, measured, labels, order, option):
    rows = [["Setup", *HEADER], *sorted(two_specimens(measured, labels), key=order)]
    assert re.search(rf"ζ is 0\.4\d+ .*, but 0\.[67]\d* .*{option}\.", logged(rows)[1])
    assert logged(rows, option) == (ZETA, "")


def test_specimens_with_no_label_and_no_order_are_noticed(logged, measured):
    assert "fall into two groups" in logged([HEADER, *sorted(measured() + measured(0.7))])[1]


def test_two_sweeps_of_one_noisy_cavitating_joint_are_no_blend(logged, synthesise):
    for seed in range(0, 20, 2):
        up, down = synthesise(seed, repeats=4), synthesise(seed, repeats=2)[::-1]
        rows = [[day, *row] for day, rows in (("Mon", up), ("Tue", down)) for row in rows.tolist()]
        _, warnings = logged(["Day,Q [m3/s],dp12 [Pa],dp23 [Pa],T [C]", *rows], "--bore 72.5")
        assert "ζ falls at high Re" in warnings
        assert "log, row" not in warnings
        assert "blends" not in warnings
