"""Synthetic readings of ζ = 0.45, laid out as loggers and spreadsheets write them."""

import pytest
from openpyxl import Workbook

ZETA = pytest.approx(0.45, abs=0.005)
HEADER = ["Q [l/s]", "dp12 [kPa]", "dp23 [kPa]", "T [°C]"]
UNITS = "--unit flow=l/s --unit dp12=kPa --unit dp23=kPa --unit temperature=C"
HOBO = [
    f"{name} (LGR S/N: 20417, SEN S/N: 20417, LBL: {label})"
    for name, label in (
        ("Flow, l/s", "meter"),
        ("Diff Pres, kPa", "pipe"),
        ("Diff Pres, kPa", "weld"),
        ("Temp, °C", "tank"),
    )
]


def toa5(rows, titles="Flow,dp12,dp23,Temp", kind="Smp"):
    return [
        '"TOA5","Rig","CR1000","7","CR1000.Std.32","CPU:weld.CR1","411","Table1"',
        f"TIMESTAMP,RECORD,{titles}",
        "TS,RN,l/s,kPa,kPa,Deg C",
        ["", "", *[kind] * 4],
        *([f'"2025-06-01 08:{n:02}:00"', n, *row] for n, row in enumerate(rows)),
    ]


def lvm(rows, size=12, titles="Flow,dp12,dp23,Temperature", units="l/s,kPa,kPa,Deg C"):
    lines = ["LabVIEW Measurement,", "Writer_Version,2", "Time,08:00:00.1", "***End_of_Header***,"]
    for start in range(0, len(rows), size):
        lines += [
            ",",
            "Channels,4,,,,",
            "Samples," + f"{size}," * 4,
            "Time," + f"08:{start:02}:00.1," * 4,
            f"Y_Unit_Label,{units},",
            "X_Dimension," + "Time," * 4,
            "X0," + f"{start}.0000000000000000E+0," * 4,
            "Delta_X," + "1.000000," * 4,
            "***End_of_Header***,,,,,",
            f"X_Value,{titles},Comment",
            *(",".join(map(str, [n, *row])) for n, row in enumerate(rows[start : start + size])),
        ]
    return "\n".join(lines).replace(",", "\t")


def catman(rows):
    lines = [
        "HBM_CATMAN_DATAFILE_40\n\n01.06.2025\n08:00\nCHANNELS: 5\nSEPARATOR: 9\n",
        "Time  1 - default sample rate\tQ\tdp12\tdp23\tT\ns\tl/s\tkPa\tkPa\t°C",
        "\t".join(["T0 =01.06.2025 08:00:00"] * 5),
        "\t".join(["dt =100 ms"] * 5),
        "-\tfg = 20 Hz\tfg = 20 Hz\t-\t-\n",
    ]
    numbers = ("".join(f"{value}\t" for value in (n / 10, *row)) for n, row in enumerate(rows))
    return "\n".join([*lines, *(line.replace(".", ",") for line in numbers)])


def hobo(rows):
    titles = ["#", "Date Time, GMT+02:00", *HOBO, "Stopped (LGR S/N: 20417)"]
    return [
        '"Plot Title: rig"',
        [f'"{title}"' for title in titles],
        "1,06/01/25 07:59:00 AM,,,,,Logged",
        *([n, f"06/01/25 08:{n:02}:00 AM", *row, ""] for n, row in enumerate(rows, start=2)),
        "14,06/01/25 09:00:00 AM,,,,,Logged",
    ]


def book(rows, merged=(), hidden=()):
    workbook = Workbook()
    for row in rows:
        workbook.active.append(row)
    for cells in merged:
        workbook.active.merge_cells(cells)
    for row in hidden:
        workbook.active.row_dimensions[row].hidden = True
    return workbook


def spaced(rows):
    header = "Flow rate (l/s)   dp ref (kPa)   dp weld (kPa)   Water temp (°C)"
    return [header, *(" ".join(map(str, row)) for row in rows)]


QUIET = {
    "units and sampling below the titles": toa5,
    "units above the titles": lvm,
    "descriptions below the titles": catman,
    "titles with spaces, between spaces": spaced,
    "settings below the titles": lambda rows: [
        "Time,Q,dp12,dp23,T\nChannel,1,2,3,4\nUnit,l/s,kPa,kPa,C\nRange,10,16,16,100",
        *([f"08:00:{n:02}", *row] for n, row in enumerate(rows)),
    ],
    "a header in comments": lambda rows: ["# Rig 2\n# Q,dp12,dp23,T\n# l/s,kPa,kPa,C", *rows],
    "aligned columns": lambda rows: [
        "Flow rate  dp 1-2  dp 2-3  Water temp\nl/s  kPa  kPa  deg C",
        *("   ".join(map(str, row)) for row in rows),
    ],
    "sensors' tags in brackets": lambda rows: toa5(rows, "Q (FT1),dp12 (PDT1),dp23 (PDT2),T (TT1)"),
    "snake case": lambda rows: ["flow_rate_lps,dp_12_kpa,dp_23_kpa,water_temp_degc", *rows],
    "a group's title": lambda rows: book(
        [["Q [l/s]", "Pressure drop", None, "T [°C]"], [None, *HEADER[1:3]], *rows],
        ["A1:A2", "B1:C1", "D1:D2"],
    ),
    "a group's unit": lambda rows: book(
        [
            ["Rig"],
            ["Q [l/s]", "Pressure drop [kPa]", None, "T [°C]"],
            [None, "dp12", "dp23"],
            *rows,
        ],
        ["A1:D1", "A2:A3", "B2:C2", "D2:D3"],
    ),
    "a merged unit": lambda rows: book(
        [["Q", "Δp", None, "T"], [None, "1-2", "2-3"], ["l/s", "kPa", None, "°C"], *rows],
        ["A1:A2", "B1:C1", "D1:D2", "B3:C3"],
    ),
    "merged flows": lambda rows: book([HEADER, *rows], ["A2:A4", "A5:A7", "A8:A10", "D2:D13"]),
    "two rows saved as text": lambda rows: ["Q [l/s],Δp [kPa],,T [°C]", ",pipe,joint,", *rows],
}


@pytest.mark.parametrize("layout", QUIET)
def test_a_loggers_own_lines_need_no_option_and_no_warning(logged, measured, layout):
    assert logged(QUIET[layout](measured())) == (ZETA, "")


def test_units_may_be_given_though_the_file_has_them(logged, measured):
    assert logged(lvm(measured()), UNITS) == (ZETA, "")


@pytest.mark.parametrize(
    ("layout", "warning"),
    [
        (lambda rows: lvm(rows, size=3), "rows 19-27, 32-40, 45-53: not read as data (the header"),
        (lambda rows: toa5(rows[:6]) + toa5(rows[6:]), "rows 11-14: not read as data (the header"),
        (lambda rows: catman(rows[:6]) + "\n" + catman(rows[6:]), "(the header again)"),
        (hobo, "rows 3, 16: not read as data (no number in the columns used)"),
        (
            lambda rows: toa5(rows, "FlowRate_Avg,dP_ref_Avg,dP_weld_Avg,WaterTemp_Avg", "Avg"),
            "'dP_weld_Avg' (column 5) as dp23",
        ),
        (
            lambda rows: [
                "Air temp (C),Pump flow (l/s),Flow setpoint (l/s),Pipe pressure drop (kPa),"
                "Pressure drop across the weld (kPa),Tank temperature (C)",
                *([25, row[0], 9, *row[1:]] for row in rows),
            ],
            "'Tank temperature (C)' (column 6) as temperature",
        ),
        (
            lambda rows: [*toa5(rows), "08:20,12,EVENT,valve opened", "08:21,13,2 pumps running"],
            "row 18: not read as data (a remark)",
        ),
        (lambda rows: [HEADER, *rows, "Samples:,12", "End of log"], "rows 14, 15: not read"),
    ],
)
def test_what_is_passed_over_or_guessed_is_named(logged, measured, layout, warning):
    zeta, warnings = logged(layout(measured()))
    assert zeta == ZETA
    assert warning in warnings


@pytest.mark.parametrize(
    "titles", [[f"'{title}'" for title in HOBO], ["meter", "pipe", "weld", "tank"], "3456"]
)
@pytest.mark.parametrize("units", ["", UNITS])
def test_a_column_is_named_by_its_title_a_part_of_it_or_its_number(logged, measured, titles, units):
    names = zip(("flow", "dp12", "dp23", "temperature"), titles, strict=True)
    options = " ".join(f"--column {name}={title}" for name, title in names)
    zeta, warnings = logged(hobo(measured()), f"{options} {units}")
    assert zeta == ZETA
    assert "took" not in warnings


def test_a_channels_number_is_a_part_of_its_title(logged, measured):
    header = "Scan,101 (l/s),102 (kPa),103 (kPa),104 (C),Alarm 104"
    rows = [header, *([n, *row, 0] for n, row in enumerate(measured()))]
    options = "--column flow=101 --column dp12=102 --column dp23=103 --column T=104"
    assert logged(rows, options) == (ZETA, "")


def test_numbered_columns_pass_over_a_loggers_settings(logged, measured):
    options = "--column flow=2 --column dp12=3 --column dp23=4 --column temperature=5"
    assert logged(lvm(measured(), titles="AI0,AI1,AI2,AI3"), options) == (ZETA, "")


def test_a_default_label_of_volts_gives_way_with_a_warning_and_milliamps_do_not(logged, measured):
    zeta, warnings = logged(lvm(measured(), units="Volts,Volts,Volts,Volts"), UNITS)
    assert zeta == ZETA
    assert "'Volts' was replaced by 'kPa'" in warnings
    assert "cannot scale a signal" in logged(lvm(measured(), units="mA,mA,mA,mA"), UNITS)[1]


def test_hidden_rows_are_left_out_and_named(logged, measured):
    zeta, warnings = logged(book([HEADER, *measured(), *measured(0.7)], hidden=range(14, 26)))
    assert zeta == ZETA
    assert "rows 14-25: not read as data (hidden" in warnings
    assert "hidden" in logged(book([HEADER, *measured()], hidden=range(2, 14)))[1]


def test_a_clock_is_no_thermometer(logged, measured):
    rows = [["t [s]", *HEADER[:3]], *([n, *row[:3]] for n, row in enumerate(measured()))]
    assert "no thermometer needs --temperature" in logged(rows)[1]
    assert logged(rows, "--temperature 17") == (ZETA, "")
