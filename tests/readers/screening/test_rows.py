"""Which rows are used: labels alone drop nothing, and every command screens alike."""

import numpy as np
import pytest

import beadloss
from beadloss import TableFile
from beadloss.readers.formats.design_tables import read_curve_points, read_loss_table
from beadloss.readers.formats.joints import read_joints

LAB, FIT = "lab t.csv --bore 51.4", "pipeline --fit t.csv"
COMPARE = "pipeline --bore 51.4 --length 100 --loss-table t.csv"
MEASURED = "table --od 63 --measured t.csv"
CURVE = "Q [l/s],dp [Pa]"
POINTS = [[flow, 2500 * flow**2] for flow in (1.5, 3, 4.5, 6, 7.5) for _ in range(2)]
ZETA, CS = pytest.approx(0.6, abs=0.01), pytest.approx(2.5e9)
LABELS = [
    *("SD", "CV-1", "mittel", "Total XS10B", "Ø 63", "average", "max", "min", "Mean", "Summe"),
    *("σ", "count", "median", "bad", "Error", "W1", "low", "", "7", "průměr", "平均", "-9999"),
]


def labelled(labels, rows):
    return [[label, *row] for label, row in zip(labels, rows, strict=True)]


@pytest.mark.parametrize(
    ("title", "labels"),
    [
        ("Operator", ["SD"] * 12),
        ("Stufe", np.repeat(["niedrig", "mittel", "hoch"], 4)),
        ("Valve", np.repeat(["CV-1", "CV-2", "max"], 4)),
    ],
)
def test_readings_under_a_word_for_a_statistic_are_readings(run, made, title, labels):
    done = run(LAB, f"{title},{made.log_header}", labelled(labels, made.readings()))
    assert [point["readings"] for point in done.json["points"]] == [4, 4, 4]
    assert (done.json["zeta"], done.said) == (ZETA, "")


def test_welds_under_a_word_for_a_statistic_are_welds(run, made):
    (plain,) = run(MEASURED, made.joint_header, labelled("ABC", made.joints)).json
    assert plain["tested_welds"] == 3
    assert run(
        MEASURED, made.joint_header, labelled(["small", "average", "large"], made.joints)
    ).json == [plain]
    rows = labelled("ABC", labelled(["HE3490", "Total XS10B", "6060R"], made.joints))
    assert run(MEASURED, made.joint_header.replace("joint", "joint,resin"), rows).json == [plain]


def test_a_typing_error_under_such_a_word_is_refused(run):
    rows = ["Ø 40,40,about 3.7,1.8,5", "Ø 63,63,5.8,2.6,6.5", "DN 100,110,10,4,9"]
    error = run("table --od 63 --beads t.csv", "size,od_mm,wall_mm,h_mm,b_mm", rows).error
    assert "row 2, column 'wall_mm': 'about 3.7' is not a number" in error


def test_a_bead_under_a_diameter_sign_is_used(run):
    rows = ["Ø 40,40,3.7,1.8,5", "Ø 63,63,5.8,2.6,6.5", "DN 100,110,10,4,9"]
    (row,) = run("table --od 63 --beads t.csv", "size,od_mm,wall_mm,h_mm,b_mm", rows).json
    assert (row["height_mm"], row["b_mm"]) == pytest.approx((2.6, 6.5))


@pytest.mark.parametrize("cold", [9.9, 9.99, 8.88])
def test_a_cold_series_is_no_error_code(run, made, cold):
    rows = made.readings((3, 3.5, 4, 4.5, 5, 6, 7, 8), repeats=1)
    done = run(LAB, made.log_header, [[*row[:3], cold] for row in rows[:3]] + rows[3:])
    assert (len(done.json["points"]), done.json["zeta"], done.said) == (8, ZETA, "")


def summary(rows, *functions):
    return [function(rows, axis=0).round(4).tolist() for function in functions]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_no_choice_of_labels_changes_a_result(tmp_path, made, warned, seed):
    """The tables hold readings and, for odd seeds, their mean and deviation too."""
    random, path = np.random.default_rng(seed), tmp_path / "t.csv"
    log = made.readings(repeats=int(random.integers(2, 6)), seed=seed)
    sizes = random.normal([51.4, 44, 7.5, 0.4, 1e5], [0, 0.8, 0.6, 0.07, 0], (5, 5)).round(2)
    x, z = made.scan(pitch=0.2, seed=seed)
    tables = [
        (made.log_header, log, lambda: beadloss.reduce_readings(path, beadloss.Rig(51.4)).points),
        ("Q [l/s],dp [kPa]", [row[:3:2] for row in log], lambda: read_curve_points(path, 9806.65)),
        ("Q [l/s],R [kPa/m]", [row[:2] for row in log], lambda: read_loss_table(path, 51.4)),
        ("x [mm],z [mm]", np.c_[x, z].tolist(), lambda: beadloss.trace(path, 51.4).outline_mm),
    ]
    for header, rows, result in tables:
        path.write_text(made.text(header, rows), encoding="utf-8")
        expected = result()
        rows = rows + summary(rows, np.mean, np.std) * (seed % 2)
        for block in (1, 4, len(rows)):
            labels = np.repeat(random.choice(LABELS, len(rows)), block)[: len(rows)]
            title = random.choice(["Operator", "Stufe", "Pipe", "note", "Resin"])
            path.write_text(made.text(f"{title},{header}", labelled(labels, rows)), "utf-8")
            assert result() == expected, (header, labels)
    rows = sizes.tolist() + summary(sizes, np.mean) * (seed % 2)
    names = random.choice([label for label in LABELS if label], len(rows), replace=False)
    path.write_text(made.text(made.joint_header, labelled(names, rows)), encoding="utf-8")
    assert [joint.zeta for joint in read_joints(path)] == sizes[:, 3].tolist()


def per_flow(rows, names, *functions):
    blocks = [rows[start : start + 4] for start in range(0, len(rows), 4)]
    parts = [(labelled("1234", b), labelled(names, summary(b, *functions))) for b in blocks]
    return [row for own, below in parts for row in own + below]


LAYOUTS = {
    "below, in any language": lambda rows: (
        labelled([""] * 12, rows) + labelled(["átlag", "szórás"], summary(rows, np.mean, np.std))
    ),
    "above": lambda rows: labelled(["x"] * 13, summary(rows, np.mean) + rows),
    "a sum alone": lambda rows: labelled([""] * 13, rows + summary(rows, np.sum)),
    "after each flow": lambda rows: per_flow(rows, ["keskiarvo"], np.mean),
    "the mean last of three": lambda rows: per_flow(rows, "abc", np.min, np.max, np.mean),
    "of each flow, gathered below": lambda rows: (
        labelled([""] * 12, rows)
        + [[f"Mean {n}", *summary(rows[4 * n : 4 * n + 4], np.mean)[0]] for n in range(3)]
    ),
    "the extremes alone": lambda rows: (
        labelled([""] * 12, rows) + labelled(["Min", "Max"], summary(rows, np.min, np.max))
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_statistics_are_known_by_their_numbers_and_can_be_kept(run, made, layout):
    expected = run(LAB, made.log_header, made.readings()).json["points"]
    done = run(LAB, f"Run,{made.log_header}", LAYOUTS[layout](made.readings()))
    assert done.json["points"] == expected
    assert "a total, a mean or the like of other rows (--keep-all keeps" in done.said
    assert (
        sum(point["readings"] for point in run(f"{LAB} --keep-all --temperature 20").json["points"])
        > 12
    )


@pytest.mark.parametrize("label", ["Mean", "átlag", ""])
def test_the_mean_of_one_column_is_no_weld(run, made, label):
    done = run(MEASURED, made.joint_header, [*labelled("ABC", made.joints), f"{label},,,,0.44,"])
    assert done.json[0]["tested_welds"] == 3
    assert "row 5: a total, a mean" in done.said


def test_a_total_below_a_weld_called_average_is_no_weld(run, made):
    rows = [*made.joints, *summary(made.joints, np.sum)]
    done = run(MEASURED, made.joint_header, labelled(["small", "average", "large", "Total"], rows))
    assert done.json[0]["tested_welds"] == 3
    assert "row 5: a total, a mean" in done.said


def test_a_last_row_that_is_called_a_mean_but_is_none_is_kept_and_named(run):
    done = run(FIT, f"n,{CURVE}", labelled([*"0123456789", "Mean"], [*POINTS, [5, 62500]]))
    assert done.json["fit"]["points"] == 11
    assert "row 12: labelled as a statistic" in done.said


@pytest.mark.parametrize("code", ["-9999", "9999", "-999.9", "32767", "0", "-1", "NaN", "OVER"])
@pytest.mark.parametrize("at", [2, 9])
def test_a_fit_leaves_out_a_code_by_its_row(run, code, at):
    rows = [*POINTS[:at], [POINTS[at][0], code], *POINTS[at + 1 :]]
    answer = run(FIT, CURVE, rows).json
    assert answer["fit"]["cs"] == CS
    (warning,) = answer["warnings"]
    assert f"row {at + 2}, column 'dp [Pa]'" in warning


def test_real_values_that_are_spelt_like_codes_stay_in_a_fit(run):
    answer = run(FIT, CURVE, [[0, 0], [0.2, 99], [1.9999, 9999], *POINTS]).json
    assert (answer["fit"]["points"], answer["warnings"]) == (12, [])


def test_a_remark_in_a_fit_is_among_the_warnings_of_its_json(run):
    answer = run(FIT, CURVE, [*POINTS[:2], "valve stuck", *POINTS[2:]]).json
    assert answer["warnings"] == ["t.csv, row 4: not read as data (a remark)."]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("title", "good", "bad"),
    [
        ("valid", "1", "0"),
        ("Gültig", "ja", "nein"),
        ("Error", "0", "1"),
        ("Quality", "Good", "Bad"),
    ],
)
def test_every_command_leaves_out_flagged_rows_and_can_keep_them(run, made, title, good, bad):
    x, z = made.scan()
    tables = [
        (LAB, made.log_header, made.readings(), [5, 0.8, 3.2, 20], lambda a: a["zeta"]),
        (FIT, CURVE, POINTS, [5, 70000], lambda a: a["fit"]["cs"]),
        (COMPARE, "Q [l/s],R [Pa/m]", POINTS, [5, 70000], lambda a: a["loss_table"]),
        (
            "trace t.csv --bore 51.4",
            "x_mm,z_mm",
            np.c_[x, z],
            [12.05, 0.01],
            lambda a: a["left_out_rows"],
        ),
        (
            MEASURED,
            made.joint_header,
            labelled("ABC", made.joints),
            ["D", 51.4, 42, 8, 2, 1e5],
            lambda a: a[0]["zeta"],
        ),
    ]
    for line, header, rows, faulty, result in tables[: -1 if title == "Quality" else None]:
        clean = result(run(line, header, rows).json)
        done = run(line, f"{header},{title}", [*([*row, good] for row in rows), [*faulty, bad]])
        assert f"row {len(rows) + 2}: flagged as '{bad}'" in done.said
        assert result(done.json) == ([len(rows) + 2] if "trace" in line else clean)
        assert result(run(f"{line} --keep-all").json) != result(done.json)


def test_a_weld_of_bad_quality_is_still_a_tested_weld(run, made):
    rows = labelled(["good", "bad", "good"], labelled("ABC", made.joints))
    done = run(MEASURED, f"Quality,{made.joint_header}", rows)
    assert done.json[0]["tested_welds"] == 3
    assert "'Quality' may flag faulty readings, but all were used" in done.said


def test_a_status_of_unknown_meaning_drops_nothing_and_is_named(run):
    done = run(FIT, f"{CURVE},Status", [[*row, 192 * (n > 0)] for n, row in enumerate(POINTS)])
    assert done.json["fit"]["points"] == 10
    assert "'Status' may flag faulty readings" in done.said


@pytest.mark.parametrize(("line", "header"), [(FIT, CURVE), (COMPARE, "Q [l/s],R [Pa/m]")])
@pytest.mark.parametrize("title", ["Pipe", "Leitung", "dzień"])
@pytest.mark.parametrize("order", [lambda row: row[0], lambda row: row[1]])
def test_two_labelled_pipes_are_not_blended(run, line, header, title, order):
    rows = [[name, q, dp * k] for name, k in (("new", 1), ("old", 1.15)) for q, dp in POINTS[::2]]
    error = run(line, f"{title},{header}", sorted(rows, key=order)).error
    assert f"column '{title}': the file holds several specimens ('new', 'old')" in error
    assert run(f"{line} --keep-all").json
    assert run(FIT + f" --where {title}=new", f"{title},{CURVE}", rows).json["fit"]["cs"] == CS


def test_python_takes_a_table_file_wherever_it_takes_a_path(run, made):
    rows = labelled(["PE", "PP", "PE"], labelled("ABC", made.joints))
    chosen = run(f"{MEASURED} --where material=PE", f"material,{made.joint_header}", rows).json
    measured = TableFile("t.csv", where={"material": "PE"})
    (row,) = beadloss.table(beadloss.SizeRequest(od_mm=[63]), measured=measured)
    assert (row.zeta, row.tested_welds) == (chosen[0]["zeta"], 2)
    run(FIT, "a,b", POINTS)
    line = beadloss.Line(segments=[beadloss.Segment(bore_mm=51.4, length_m=1)])
    table = TableFile("t.csv", columns={"Q": 1, "loss": "b"}, units={"Q": "l/s", "loss": "Pa/m"})
    assert beadloss.compare_loss_table(line, table).flows_l_s == [flow for flow, _ in POINTS]


def test_options_for_two_tables_apply_to_the_one_that_they_fit(run, made, tmp_path):
    (tmp_path / "j.csv").write_text(made.text(made.joint_header, labelled("ABC", made.joints)))
    line = f"{FIT} --od 63 --sdr 11 --length 100 --spacing 6 --measured j.csv"
    done = run(f"{line} --where Pipe=a", f"Pipe,{CURVE}", labelled("ab" * 5, POINTS))
    assert done.json["fit"]["points"] == 5
    assert "j.csv: --where was not applied" in done.said
    assert "each of the tables" in run(f"{line} --rows 2-5").error
    assert "none is given" in run("table --od 63 --keep-all").error
