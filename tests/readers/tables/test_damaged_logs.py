"""Whatever happens to a log, it gives a finite result or an InputError."""

import io
import math
import random
import re
import zipfile

import pytest
from openpyxl import Workbook

from beadloss import InputError, Rig, reduce_readings
from beadloss.readers.formats.design_tables import read_curve_points
from beadloss.readers.formats.joints import read_joints

pytestmark = pytest.mark.filterwarnings("error")

FILES = 150
ROWS = "1,3.11,0.33,0.83,17\n2,4.36,0.6,1.59,17\n3,5.6,0.94,2.58,17\n"
ROWS += "4,6.84,1.34,3.79,17\n5,7,1.4,4,17\n"
TITLES = "Run,Q [l/s],dp12 [kPa],dp23 [kPa],T [°C]\n"
BLOCK = "Rig,2\nUnit,l/s,kPa,kPa,C\nn,Q,dp12,dp23,T\n,Avg,Avg,Avg,Avg\n"
NUMBERED = {"flow": 2, "dp12": 3, "dp23": 4, "temperature": 5}
LOGS = [
    (TITLES + ROWS + "mean,5.38,0.92,2.56,17\nmax,7,1.4,4,17\n", {}),
    (2 * (BLOCK + ROWS), {"skip_unreadable": True}),
    (BLOCK + ROWS, {"columns": NUMBERED, "rows": "3-"}),
    (
        "Weld,Pump flow (kg/s),Δp [mm],,T [K]\n,,1-2,2-3,\n" + ROWS.replace(",17", ",290"),
        {"where": {"Weld": 1}},
    ),
    (
        "V [l],t [s],p2 [kPa],p3 [kPa],p1 [kPa],T [C]\n"
        + "50,16,99,98,99.3,17\n50,8,97,94,98,17\n" * 3,
        {},
    ),
    (TITLES.replace("l/s", "mA") + ROWS, {"ranges": {"flow": "0:40l/s", "dp": "0:4kPa"}}),
]
PIECES = [
    *(
        "",
        "\n",
        "\n\n",
        ",",
        ";",
        "\t",
        " ",
        '"',
        "#",
        "[",
        "]",
        "(",
        ":",
        "-",
        "±",
        "%",
        "²",
        "\u200b",
    ),
    *("0", "-9999", "1e308", "-1e308", "1e-320", "1,234", "NaN", "10:30", "4 mA", "1 m", "5 kg/s"),
    *("mean", "min", "Q", "T", "kPa", "mA", "V", "s", "dp23", "p1", "Weld", TITLES, BLOCK),
]


def damaged(text, generator):
    for _ in range(generator.randint(1, 4)):
        pieces = re.split(generator.choice([r"([,\n])", r"(\n)", r"(\W)"]), text)
        one, other = (generator.randrange(len(pieces)) for _ in range(2))
        pieces[one : one + generator.choice([0, 1, 1, 1, 6])] = generator.choice(
            [[generator.choice(PIECES)], [generator.choice(PIECES)], [pieces[other]], []]
        )
        text = "".join(pieces)
    return text.replace(",", generator.choice(",,,;\t "))


def outcomes(read, contents, saved):
    """How many were read, and how many refused."""
    results = []
    for content in contents:
        try:
            numbers = read(saved(content))
        except InputError as error:
            assert "{name}" not in str(error)
            results.append(False)
        else:
            assert all(map(math.isfinite, numbers)), content
            results.append(True)
    return results.count(True), results.count(False)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(len(LOGS)))
def test_a_damaged_log(saved, seed):
    (log, options), generator = LOGS[seed], random.Random(seed)

    def read(path):
        result = reduce_readings(path, Rig(51.4), **options)
        return result.zeta, result.uncertainty

    assert outcomes(read, [log], saved) == (1, 0)
    assert min(outcomes(read, (damaged(log, generator) for _ in range(FILES)), saved)) > 0


@pytest.mark.parametrize(
    ("table", "read"),
    [
        (
            "joint,d_mm,d0_mm,b_mm,zeta,re,source\nA,51,44,8,0.3,1e5,x\nmean,51,44,8,0.4,1e5,y\n",
            lambda path: [joint.zeta for joint in read_joints(path)],
        ),
        (
            "Flow (l/s),Head loss (m)\n1,0.1\n2,0.4\n",
            lambda path: read_curve_points(path, 9806.65)[1],
        ),
    ],
)
def test_a_damaged_table(saved, table, read):
    generator = random.Random(1)
    assert min(outcomes(read, (damaged(table, generator) for _ in range(FILES)), saved)) > 0


def test_a_workbook_with_a_damaged_sheet(saved):
    book, buffer, generator = Workbook(), io.BytesIO(), random.Random(1)
    for line in (TITLES + ROWS).splitlines():
        book.active.append(line.split(","))
    book.active.merge_cells("E2:E6")
    book.active.row_dimensions[3].hidden = True
    book.save(buffer)

    def copy():
        result = io.BytesIO()
        with zipfile.ZipFile(buffer) as old, zipfile.ZipFile(result, "w") as new:
            for name in old.namelist():
                xml = old.read(name).decode()
                if "worksheets/" in name:
                    start, end = generator.choice(
                        [m.span() for m in re.finditer(r"\d|[A-E](?=\d)", xml)]
                    )
                    xml = (
                        xml[:start] + generator.choice(["", "0", "9", "A", "XFD", "<"]) + xml[end:]
                    )
                new.writestr(name, xml)
        return result.getvalue()

    contents = (copy() for _ in range(FILES // 3))
    assert min(outcomes(lambda p: [reduce_readings(p, Rig(51.4)).zeta], contents, saved)) > 0
