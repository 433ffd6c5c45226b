"""Titles, units and line prefixes that must be read as they are meant, or refused."""

import numpy as np
import pytest

LAB, FIT = "lab t.csv --bore 51.4", "pipeline --fit t.csv"
ZETA, CS = pytest.approx(0.6, abs=0.01), pytest.approx(2.5e9)
POINTS = [[flow, 2.5 * flow**2] for flow in (1.5, 3, 4.5, 6)]


@pytest.mark.parametrize(
    "title", ["Differential pressure [kPa]", "Differenzdruck (kPa)", "ΔP line [kPa]"]
)
def test_a_line_pressure_is_not_preferred_to_the_difference(run, title):
    rows = [[flow, 100 + 3 * dp, dp] for flow, dp in POINTS]
    assert (
        f"both 'Pressure [kPa]' and '{title}' could be dp"
        in run(FIT, f"Q [l/s],Pressure [kPa],{title}", rows).error
    )


def test_a_second_pressure_of_unknown_meaning_is_named(run):
    done = run(FIT, "Q [l/s],Pressure [kPa],Baro [hPa]", [[*row, 1013] for row in POINTS])
    assert done.json["fit"]["cs"] == CS
    assert "'Baro [hPa]' could be dp" in done.said


@pytest.mark.parametrize(
    "title",
    [
        "Q x 10^-3 [m3/s]",
        "Q×10³ (m³/s)",
        "Flow (m3/s) x 1e-3",
        "Q x1000 [m3/s]",
        "Q/1000 [m3/s]",
        "1000 Q [m3/s]",
        "Q E-3 [m3/s]",
        "Q * 0.001 [m3/s]",
    ],
)
def test_a_factor_beside_the_unit_is_refused_by_name(run, title):
    assert "may scale the numbers up or down" in run(FIT, f"{title},dp [kPa]", POINTS).error
    assert run(f"{FIT} --unit flow=l/s").json["fit"]["cs"] == CS


@pytest.mark.parametrize(
    "header",
    [
        "Q [10^-3 m3/s],dp [kPa]",
        "Q (10-3 m3/s),dp (1000 Pa)",
        "Q (×10⁻³ m³/s),dp [10^3 Pa]",
        "Q,dp\n[1e-3 m3/s],x1000 Pa",
    ],
)
def test_a_factor_in_the_unit_is_applied(run, header):
    assert run(FIT, header, POINTS).json["fit"]["cs"] == CS


@pytest.mark.parametrize(("unit", "mm"), [("mm Hg", 1), ("inHg", 25.4)])
def test_a_mercury_u_tube(run, made, unit, mm):
    per_kpa = 1e6 / 9.80665 / (13546 - 998.2) / mm
    rows = [[q, a * per_kpa, b * per_kpa, t] for q, a, b, t in made.readings()]
    as_pressure = run(LAB, f"Q [l/s],dh12 [{unit}],dh23 [{unit}],T [C]", rows)
    assert as_pressure.json["zeta"] == pytest.approx(0.6 * 1.08, abs=0.01)
    assert "give --manometer-density 13546" in as_pressure.said
    for options in ("", f"--unit dp={unit[:2]}"):
        assert run(f"{LAB} --manometer-density 13546 {options}").json["zeta"] == ZETA


@pytest.mark.parametrize(
    ("title", "pattern", "options"),
    [
        ("t [min:s]", "{}:{:04.1f}", "--unit time=s"),
        ("t (mm:ss)", "{:02}:{:05.2f}", ""),
        ("Time", "0:{:02}:{:04.1f}", ""),
        ("Zeit", "{} min {:.1f} s", ""),
    ],
)
def test_stopwatch_times(run, made, title, pattern, options):
    times = [divmod(500 / row[0], 60) for row in made.readings()]
    rows = [
        [500, pattern.format(int(m), s), *row[1:]]
        for (m, s), row in zip(times, made.readings(), strict=True)
    ]
    header = f"V [l],{title},dp12 [kPa],dp23 [kPa],T [C]"
    assert run(f"{LAB} {options}", header, rows).json["zeta"] == ZETA


@pytest.mark.parametrize(
    "stamp",
    [
        "14:02:{:02}.481 -> ",
        "[2025-03-04 14:02:{:02}.481] ",
        "2025-03-04T14:02:{:02}Z ",
        "14:02:{:02} > ",
        "[{:8.3f}] ",
    ],
)
@pytest.mark.parametrize("separator", [",", "\t", " "])
def test_a_time_stamp_ahead_of_each_line(run, made, stamp, separator):
    lines = made.text("Q_l_s,dp12_kPa,dp23_kPa,T_C", made.readings()).splitlines()
    header, *rows = (stamp.format(n) + each.replace(",", separator) for n, each in enumerate(lines))
    done = run(LAB, header, rows)
    assert (done.json["zeta"], done.said) == (ZETA, "")


def test_the_row_names_that_r_writes_are_no_column(run):
    rows = [f'"{n}" {flow} {dp}' for n, (flow, dp) in enumerate(POINTS, start=1)]
    assert run(FIT, '"flow_l_s" "dp_kPa"', rows).json["fit"]["cs"] == CS


@pytest.mark.parametrize("units", [("barg", "barg", "bara"), ("bar", "bar", "bar")])
def test_gauge_and_absolute_taps_are_not_subtracted(run, made, units):
    header = "Q [l/s],p1 [{}],p2 [{}],p3 [{}],T [C]"
    rows = np.array([[q, 2, 2 - a / 100, 2 - (a + b) / 100, t] for q, a, b, t in made.readings()])
    error = run(LAB, header.format(*units), rows + np.array([0, 0, 0, 1.013, 0])).error
    assert "mix gauge and absolute pressure" in error
    assert run(LAB, header.format(*[units[2]] * 3), rows).json["zeta"] == ZETA


def test_one_fitting_needs_no_list_and_a_name_stays_text(run, tmp_path):
    segment = "  - {{name: {}, bore_mm: 80, length_m: 10, fittings: {}}}\n".format
    segments = segment(2.1, "[outlet]") + segment("2.10", "outlet") + segment("007", "{zeta: 1}")
    (tmp_path / "line.yaml").write_text(f"flow_l_s: 5\nsegments:\n{segments}")
    parts = run("pipeline line.yaml").json["segments"]
    assert [part["name"] for part in parts] == ["2.1", "2.10", "007"]
    dynamic = 998.2 * (0.005 / (np.pi * 0.04**2)) ** 2 / 2
    assert [part["fittings_pa"] for part in parts] == pytest.approx([dynamic] * 3, rel=1e-3)
