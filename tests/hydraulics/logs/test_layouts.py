"""One synthetic log in the layouts of historians gives one ζ."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from beadloss import InputError, LineTestErrors, SizeRequest, TableFile, read_line, table
from beadloss.readers.logs.clock import Clock

FLOW, INLET, OUTLET = "Flow [l/s]", "Inlet pressure [bar]", "Outlet pressure [bar]"
TAGS = {FLOW: "PS1.FIT_7", INLET: "PS1.PIT_1", OUTLET: "RES.PIT_2"}
NAMED = {
    "columns": dict(zip(("flow", "inlet", "outlet"), TAGS.values(), strict=True)),
    "units": {"flow": "l/s", "inlet": "bar", "outlet": "bar"},
}


def same(found, main, readings=48):
    plain = main.test(main.log())
    return (found.zeta, found.readings) == (pytest.approx(plain.zeta, abs=2e-4), readings)


def tagged(log):
    log = log.assign(**{"PS1.LIT_3": np.linspace(2, 3, len(log)).round(2)})
    return log.rename(columns=TAGS).melt("Time", var_name="Point", value_name="Reading")


@pytest.mark.parametrize("order", ["Time", "Point"])
@pytest.mark.parametrize(
    "titles",
    [
        ["Point", "Time", "Reading"],
        ["Row", "Time", "Quality", "Reading", "Point"],
        ["Time", "Site", "Point", "Tag id", "Reading", "Row"],
    ],
)
def test_a_row_for_each_tag_and_time(main, order, titles):
    rows = tagged(main.log()).sort_values(order, kind="stable")
    rows = rows.assign(Row=range(len(rows)), Quality=192, Site="North")
    rows["Tag id"] = rows["Point"].factorize()[0]
    assert same(main.test(rows[titles], **NAMED), main)


def test_tags_with_known_names_and_a_column_of_units_need_no_option(main):
    rows = main.log().melt("Time", var_name="Name")
    rows[["Name", "Unit"]] = rows["Name"].str.extract(r"(.*) \[(.*)\]")
    assert same(main.test(rows), main)


def test_tags_between_a_title_and_a_footer_and_with_stray_spaces(main):
    rows = tagged(main.log())
    rows.loc[::7, "Point"] += " "
    Path("log.csv").write_text(f"Trend export\n\n{rows.to_csv(index=False)}End of report")
    assert same(main.test("log.csv", **NAMED), main)


def test_a_flag_counts_for_its_own_tag(main):
    rows = tagged(main.log()).assign(Quality="Good")
    rows.loc[[60, 150], ["Reading", "Quality"]] = 3.3, "Bad"
    found = main.test(rows, **NAMED)
    assert found.readings == 47
    assert "tag 'PS1.PIT_1', row 62: flagged" in found.warnings[0]


def test_two_columns_that_could_be_the_value_are_asked_about(main):
    rows = tagged(main.log())
    rows["Highest"] = rows["Reading"] + 0.1
    with pytest.raises(InputError, match="may be in 'Reading' or 'Highest'"):
        main.test(rows, **NAMED)
    options = NAMED | {"columns": NAMED["columns"] | {"value": "Reading"}}
    assert same(main.test(rows, **options), main)


def test_a_misspelt_tag_is_shown_the_others(main):
    with pytest.raises(InputError, match=r"no column for 'FIT_8'.*PS1\.FIT_7"):
        main.test(tagged(main.log()), columns=NAMED["columns"] | {"flow": "FIT_8"})


def test_a_column_of_labels_makes_no_tags_of_a_wide_table(main):
    log = main.log().assign(Pump=np.repeat(["off", "low flow", "high flow", "high flow"], 12))
    assert main.test(log, {"temperature_c": None}).readings == 48
    with pytest.raises(InputError, match="no column for outlet"):
        main.test(log.rename(columns={OUTLET: "PT2 [bar]", INLET: "p1 [bar]"}))


def apart(log, offsets=(0, 2, -3)):
    """Each series with its own time stamps, so many seconds off."""
    return [
        log[["Time", title]].assign(Time=log["Time"] + pd.Timedelta(seconds=offset))
        for title, offset in zip(TAGS, offsets, strict=True)
    ]


@pytest.mark.parametrize("interval_s", [10, 3600])
def test_stamps_that_differ_by_seconds(main, interval_s):
    series = apart(main.log(interval_s=interval_s))
    assert same(main.test(pd.concat(series).sort_values("Time")), main)
    assert same(main.test(pd.concat(series[::-1]).astype(object).fillna("NULL")), main)
    assert same(main.test(pd.concat(series, axis=1)), main)
    assert same(main.test(pd.concat([each.iloc[:, ::-1] for each in series], axis=1)), main)


def test_serial_dates_join_series_once_they_are_named(main):
    log = pd.concat(apart(main.log())).sort_values("Time")
    log["Time"] = (log["Time"] - pd.Timestamp("1899-12-30")).dt.total_seconds() / 86_400
    with pytest.raises(InputError, match=r"no time joins them.*serial dates"):
        main.test(log)
    assert same(main.test(log, columns={"time": "Time"}, units={"time": "d"}), main)


def test_a_faster_series_is_read_at_the_slowest_ones_times(main):
    log = main.log(hold=60, interval_s=60)
    log.loc[log.index % 5 > 0, [INLET, OUTLET]] = np.nan
    found = main.test(log)
    assert (found.zeta, found.readings) == (pytest.approx(0.12, abs=0.002), 48)


def test_a_gap_in_one_series_is_not_filled(main):
    flow, inlet, outlet = apart(main.log())
    found = main.test(pd.concat([flow, inlet.drop(range(20, 30)), outlet]))
    assert found.readings == 38
    assert "no reading of inlet within" in found.warnings[0]


@pytest.mark.parametrize("titled", [True, False])
def test_a_sheet_or_a_file_for_each_quantity(main, command, titled):
    with pd.ExcelWriter("log.xlsx") as book:
        pd.DataFrame({"Exported by": ["the historian"]}).to_excel(book, sheet_name="About")
        for name, series in zip(("flow", "inlet", "outlet"), apart(main.log()), strict=True):
            title = series.columns[1]
            series = series if titled else series.rename(columns={title: f"Value {title[-5:]}"})
            series.to_excel(book, sheet_name=name, index=False)
            series.to_csv(f"{name}.csv", index=False, sep=";", date_format="%d.%m.%Y %H:%M:%S")
    assert same(main.test("log.xlsx"), main)
    assert same(main.test("outlet.csv", joined_with=["flow.csv", "inlet.csv"]), main)
    line = "--od 250 --sdr 17 --length 1750 --joints 150 --temperature 12"
    done = command(f"pipeline {line} --test flow.csv --test inlet.csv --test outlet.csv --json")
    assert done.json["test"]["zeta"] == pytest.approx(0.12, abs=0.003)


def test_files_that_cannot_be_joined_are_refused(main):
    flow, inlet, outlet = apart(main.log(), (0, 0, 86_400))
    files = {"a": flow, "b": inlet, "late": outlet, "untimed": outlet[[OUTLET]], "again": flow}
    for name, series in files.items():
        series.to_csv(name, index=False)
    for others, cause in (
        (["b", "late"], "no reading of outlet was made at the same time"),
        (["b", "untimed"], "untimed: no titles above a column of time stamps"),
        (["b", "late", "again"], "could be flow"),
    ):
        with pytest.raises(InputError, match=cause):
            main.test("a", joined_with=others)
    with pytest.raises(InputError, match="only the log of a test"):
        table(SizeRequest(), measured=TableFile("beads.csv", joined_with=["a"]))


@pytest.mark.parametrize(
    "layout",
    [
        "%Y-%m-%dT%H:%M:%S+01:00",
        "%Y/%m/%d %H:%M:%S.%f",
        "%d.%m.%Y %H:%M",
        "%d/%m/%y %H:%M:%S",
        "%m/%d/%Y %I:%M:%S %p",
        "%d-%b-%Y %H:%M:%S",
        "%b %d, %Y %H:%M",
        "%H:%M",
    ],
)
def test_stamps_give_the_time_across_midnight(layout):
    stamps = pd.date_range("2025-03-04 11:00", periods=40, freq="45min").strftime(layout)
    assert np.diff(Clock(0).seconds(list(stamps))) == pytest.approx(2700)


def with_total(log, count_m3, interval_s):
    total = 48_000 + (log[FLOW] * interval_s / 1e3).cumsum()
    return log.assign(Meter=(total // count_m3 * count_m3).round(3)).drop(columns=FLOW)


TOTAL = {"columns": {"flow": "Meter"}, "units": {"flow": "m3"}}


@pytest.mark.parametrize(("count_m3", "interval_s", "hold"), [(0.001, 900, 8), (1, 60, 240)])
def test_a_totaliser_gives_the_flow(each_main, count_m3, interval_s, hold):
    log = with_total(each_main.log(hold=hold, interval_s=interval_s), count_m3, interval_s)
    log.loc[len(log) - 4 :, "Meter"] -= 48_000
    found = each_main.test(log, **TOTAL)
    assert abs(found.zeta - 0.12) < 0.003 + found.budget["scatter"] < 0.03
    assert any("is a totaliser" in note for note in found.assumptions)


@pytest.mark.parametrize("clock", ["newest first", "date and time", "seconds"])
def test_other_clocks_serve_a_totaliser(main, clock):
    log = with_total(main.log(), 0.001, 300)
    time = log.pop("Time")
    if clock == "newest first":
        log = log.assign(When=time)[::-1]
    elif clock == "seconds":
        log["Elapsed [min]"] = 5 * log.index
    else:
        log = log.assign(Day=time.dt.strftime("%d/%m/%Y"), Hour=time.dt.strftime("%H:%M"))
    assert main.test(log, **TOTAL).zeta == pytest.approx(0.12, abs=0.003)


def test_a_volume_that_is_no_running_total_is_refused(main):
    log = main.log().rename(columns={FLOW: "Meter"})
    with pytest.raises(InputError, match="it is no running total"):
        main.test(log, **TOTAL)
    with pytest.raises(InputError, match="the table has no time"):
        main.test(with_total(main.log(), 0.1, 300).drop(columns="Time"), **TOTAL)


@pytest.mark.parametrize("timed", [True, False])
def test_a_temperature_that_is_logged_less_often(main, timed):
    log = main.log().assign(**{"Water temperature [°C]": np.nan})
    log.loc[3::12, "Water temperature [°C]"] = 12.0
    found = main.test(log if timed else log.drop(columns="Time"), {"temperature_c": None})
    assert found.temperature_c == 12
    assert same(found, main)


@pytest.mark.parametrize("title", ["L_T1", "T", "Temperature", "Temperature [°C]", "TT [mA]"])
def test_with_a_given_temperature_no_column_is_demanded(main, title):
    found = main.test(main.log().assign(**{title: ["1,2.3", "", "-9999", "12"] * 12}))
    assert same(found, main)
    assert found.warnings == ()


def test_a_given_temperature_is_held_against_the_logs(main):
    found = main.test(main.log().assign(**{"T [°C]": 21.5}))
    assert found.temperature_c == 12
    assert "has 21.5 °C, but the line's 12 °C was used" in found.warnings[0]


def test_with_named_columns_no_temperature_is_guessed(main):
    log = main.log().assign(**{"Hall TT7 [°C]": 30})
    assert main.test(log, {"temperature_c": None}).temperature_c == 30
    assert main.test(log, {"temperature_c": None}, columns={"flow": 2}).temperature_c == 20


@pytest.mark.parametrize(
    ("flow_unit", "per_l_s", "unit", "per_bar"),
    [
        ("MLD", 0.0864, "kg/cm²", 1.019716),
        ("ML/d", 0.0864, "kgf/cm2", 1.019716),
        ("kL/h", 3.6, "kg/cm2(g)", 1.019716),
    ],
)
def test_units_that_utilities_write(main, flow_unit, per_l_s, unit, per_bar):
    log = main.log().set_index("Time") * [per_l_s, per_bar, per_bar]
    wrong_titles = main.test(log, units={"flow": flow_unit, "inlet": unit, "outlet": unit})
    assert same(wrong_titles, main)
    assert f"the header's 'l/s' was replaced by '{flow_unit}'" in wrong_titles.warnings[0]
    log.columns = [f"Flow ({flow_unit})", f"p1 [{unit}]", f"p2 [{unit}]"]
    assert same(main.test(log), main)


@pytest.mark.parametrize("title", ["Loss [psi/100 ft]", "Loss (psi per 100 ft)", "Loss, psi/100ft"])
def test_a_loss_in_psi_per_100_ft(command, title):
    Path("loss.csv").write_text(f"Flow [gpm];{title}\n20;0.426\n30;0.903")
    done = command("pipeline --bore 1.943in --length 100ft --loss-table loss.csv --json")
    assert done.json["loss_table"]["rows"][0]["table_kpa_m"] == pytest.approx(0.0964, abs=1e-4)


@pytest.mark.parametrize("text", ["1K", "1 °C", "1.8F", 1])
def test_a_temperatures_error_is_a_difference(text):
    assert LineTestErrors(temperature_error_c=text).temperature_error_c == pytest.approx(1)


@pytest.mark.parametrize("text", ["{elbow-90: 4, outlet: 1}", "[{elbow-90: 4}, outlet]"])
def test_fittings_by_name_and_number(command, text):
    Path("line.yaml").write_text(f"segments: [{{bore_mm: 90, length_m: 9, fittings: {text}}}]")
    fittings = read_line("line.yaml").segments[0].fittings
    assert [(each.name, each.count) for each in fittings] == [("elbow-90", 4), ("outlet", 1)]


@pytest.mark.parametrize(("rows", "decimals"), [(12, 2), (200, 1)])
def test_a_level_names_no_specimens(main, command, rows, decimals):
    log = main.log(np.tile([0, 0.6, 0.8, 1], rows), hold=1)
    level = (2 + 1.5 * np.sin(log.index / 9)).to_numpy().round(decimals)
    log = log.assign(**{INLET: log[INLET] + level / 10, "Level [m]": level}).drop(columns=OUTLET)
    log.to_csv("log.csv", index=False)
    assert command("pipeline --fit log.csv --column dp=3 --static-head 28").code == 0
