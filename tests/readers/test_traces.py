"""Outlines as digitisers, image tools and profilometers write them. All are synthetic."""

import json

import numpy as np
import pytest
from click.testing import CliRunner
from openpyxl import Workbook

from beadloss import TableFile, trace
from beadloss.cli.app import app
from beadloss.errors import InputError
from beadloss.readers.formats.trace import read_trace
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import read_study

BORE = 40.8
X = np.linspace(0, 18, 61)
H = 2.9 * np.sqrt(np.maximum(1 - ((X - 9) / 3) ** 2, 0))
R = BORE / 2 - H
PIXELS = np.round(50 * X), np.round(700 - 50 * H)
SIZES = pytest.approx((2.9, 6), abs=0.02)


def lines(pattern, *columns):
    return "".join(pattern.format(*row) + "\n" for row in zip(*columns, strict=True))


EXPORTS = {
    "no header": (lines("{:.12f}, {:.12f}", X, R), {"trace_unit": "mm"}),
    "decimal commas": (lines("{:.4f}; {:.4f}", X, H).replace(".", ","), {"trace_unit": "mm"}),
    "dataset name": ("Default Dataset,\nX,Y\n" + lines("{:g},{:g}", X, H), {"trace_unit": "mm"}),
    "pixels, y down": (lines("{:.0f}\t{:.0f}", *PIXELS), {"trace_scale": 50}),
    "results table": (
        " ,Area,X,Y\n" + lines("{},0,{:.3f},{:.3f}", range(1, 62), *PIXELS),
        {"trace_scale": 50, "trace_y": "depth"},
    ),
    "titles in pixels": ("x [px],y [px]\n" + lines("{:g},{:g}", *PIXELS), {"trace_scale": 50}),
    "tilted scan in µm": (
        "Meta Data\nScanLength,18000 µm\nForce,3\n\nData\nLateral(µm),Total Profile(µm),,\n"
        + lines("{:.1f},{:.2f},,", 1000 * X, 1000 * H + 5 * X - 60),
        {},
    ),
    "units row": ("Pos\tDefl\n(mm)\t(µm)\n" + lines("{:.2f}\t{:.1f}", X, 1000 * H), {}),
    "empty units row": ("x（mm）,z（mm）\n-,-\n" + lines("{:g},{:g}", X, H), {}),
    "two units": (
        lines("{:.5e} {:.5e}", X, 1000 * H),
        {"trace_unit": "mm", "trace_y_unit": "um"},
    ),
    "comment header": ("# x_mm z_mm\n" + lines("{:g} {:g}", X, H), {}),
    "height first": ("height_mm,distance_mm\n" + lines("{:g},{:g}", H, X), {}),
    "diameter": ("x [in],Diameter [in]\n" + lines("{:.6f},{:.6f}", X / 25.4, R / 12.7), {}),
    "columns by number": (
        lines("{},{:g},{:g}", range(61), R, X),
        {"trace_x_column": 3, "trace_y_column": "2", "trace_unit": "mm"},
    ),
    "columns by title": (
        "X (mm);Y (mm);Z (mm)\n" + lines("{:g};5;{:g}", X, H),
        {"trace_y_column": "z"},
    ),
}


@pytest.mark.parametrize(("content", "options"), EXPORTS.values(), ids=list(EXPORTS))
def test_an_export_gives_its_bead(saved, content, options):
    bead = trace(saved(content.encode("cp1252" if "Data" in content else "utf-8")), BORE, **options)
    assert (bead.height_mm, bead.b_mm) == SIZES
    assert "x is column" in bead.notes[0]
    assert all("tilted by 0.29°" in warning for warning in bead.warnings)


def test_a_workbook_with_no_header(tmp_path):
    book = Workbook()
    for point in zip(X, H, strict=True):
        book.active.append([None, *point])
    book.save(tmp_path / "scan.xlsx")
    bead = trace(tmp_path / "scan.xlsx", BORE, trace_unit="mm")
    assert (bead.height_mm, bead.b_mm) == SIZES


def test_dropouts_error_codes_and_a_footer_are_named(saved):
    rows = lines("{:g},{:g}", X, H).splitlines()
    rows[0], rows[5], rows[29] = "0,", "1.5,NaN", "8.7,-99.9999"
    bead = trace(saved("\n".join(["x_mm,z_mm", *rows, "Ra,0.8"])), BORE)
    assert (bead.height_mm, bead.b_mm) == SIZES
    said = [
        "row 63: not read as data",
        "rows 2, 7, column 'z_mm': no reading",
        "row 31 as an error code",
    ]
    assert [words in each for words, each in zip(said, bead.warnings, strict=True)] == [True] * 3


def test_a_spoilt_first_row_is_named_where_there_is_no_header(saved):
    bead = trace(saved("NaN,0\n" + lines("{:g},{:g}", X, H)), BORE, trace_unit="mm")
    assert "row 1" in bead.warnings[0]


def test_a_trace_keeps_its_order_where_the_bead_overhangs(saved):
    outline = read_trace(
        TableFile(saved("Radius [mm];X [mm]\n25,7;1\n24;-0,5\n22,125;4\n25,7;8\n"))
    )
    assert (outline.x, outline.y) == ([1, -0.5, 4, 8], [25.7, 24, 22.125, 25.7])


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("x_mm,r_mm\n0,0\n1,3\n2,0\n", {}, "rows 2, 4, column 'r_mm'.*from the pipe's axis"),
        ("x_mm,r_mm\n0,25\n1,25\n", {}, "at least 3 points"),
        ("x,r\n0,25\n1,22\n2,25\n", {}, "no unit is given.*trace_unit"),
        ("0\t60\n10\t20\n20\t60\n", {}, "trace_scale for pixels"),
        ("x_mm,h_mm\n0,0\n1,3\n2,0\n", {"trace_scale": 40}, "is in mm, not in pixels"),
        ("0,0\n1,3\n2,0\n", {"trace_scale": 40, "trace_unit": "mm"}, "not both"),
        ("0,0\n1,3\n2,0\n", {"trace_scale": 0}, "trace_scale must be from"),
        ("1,0,0\n2,1,3\n3,2,0\n", {"trace_unit": "mm"}, "are 1, 2, 3. Say which two"),
        ("a,b\n0,0\n1,3\n2,0\n", {"trace_y_column": "z"}, r"are 1 \('a'\), 2 \('b'\)"),
        ("0,0\nl,3\n2,3\n3,3\n4,0\n", {"trace_unit": "mm"}, "row 2.*'l' is not a number"),
        ("(1),0\n1,3\n2,3\n3,0\n", {"trace_unit": "mm"}, "row 1.*is not a number"),
        ("x_mm,h_mm\nabout 0,0\n1,3\n2,3\n3,0\n", {}, "row 2.*'about 0' is not a number"),
        ("no numbers\n", {}, "no two columns of numbers"),
        ("0,0\n1,3\n2,0\n", {"trace_units": "mm"}, "Did you mean 'trace_unit'"),
    ],
)
def test_a_refusal_names_the_way_out(saved, content, options, cause):
    with pytest.raises(InputError, match=cause):
        trace(saved(content), BORE, **options)


@pytest.mark.cfd
def test_a_study_takes_the_same_options_and_keeps_the_warnings(saved, warned):
    path = saved(lines("{:g} {:g}", PIXELS[1] + 25 * (X > 11.9), PIXELS[0]), "cut.txt")
    options = {"trace_x_column": 2, "trace_scale": 50, "trace_y": "depth"}
    study = {"sweep": {"trace": "cut.txt", "bore_mm": BORE, "re": 1e5, **options}}
    plan = plan_study(read_study(saved(json.dumps(study), "study.yaml")))
    (case,) = plan.cases.values()
    assert case.bead.d0_ratio == trace(path, BORE, **options).d0_ratio
    assert "the two walls differ by 0.50 mm" in warned[0]
    assert plan.stored()["notes"][-1] in warned


def test_the_command_draws_the_outline_and_names_flags(saved, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(lines("{:g},{:g}", X, H + (X == 9)), "cut.csv")
    command = ["trace", "cut.csv", "--bore", "40.8", "--trace-unit", "mm", "--json"]
    answer = json.loads(CliRunner().invoke(app, command).stdout)
    assert (answer["height_mm"], answer["b_mm"]) == SIZES
    assert answer["left_out_rows"] == [31]
    assert "--trace-keep-spikes" in answer["warnings"][0]
    assert (tmp_path / "results/trace/cut.png").read_bytes().startswith(b"\x89PNG")


def test_the_points_of_a_refused_outline_are_still_drawn(saved, tmp_path):
    path = saved("x_mm,r_mm\n" + lines("{:g},{:g}", X[:31], R[:31]))
    with pytest.raises(InputError, match=r"is open.*drawn in .*half\.svg"):
        trace(path, BORE, plot=tmp_path / "half.svg")
    assert "as read" in (tmp_path / "half.svg").read_text()


def test_numpy_values_serve_as_numbers(saved):
    path = saved(lines("{:g},{:g}", *PIXELS))
    bead = trace(path, np.float32(40), trace_scale=np.int64(50), trace_x_column=np.int64(1))
    assert bead == trace(path, 40, trace_scale=50, trace_x_column=1)
