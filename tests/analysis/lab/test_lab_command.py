"""`beadloss lab`, its examples and its page in the docs."""

import io
import json
import re
from contextlib import redirect_stdout
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest

from beadloss import TableFile, reduce_readings
from beadloss.analysis.lab.readings.sensors import LogOptions
from beadloss.analysis.lab.reduction import reduce_log
from beadloss.analysis.lab.rig import Rig
from beadloss.readers.formats.joints import read_joints
from beadloss.report.figures.lab import lab_figure

EXAMPLE = "examples/lab/synthetic_readings.csv --bore 72.5"


def test_json_is_alone_on_stdout(lab):
    code, out, err = lab(f"{EXAMPLE} --json")
    result = json.loads(out)
    assert code == 0
    assert abs(result["zeta"] - 0.6) < result["uncertainty"]
    assert result["points"][0].keys() >= {"re", "zeta", "friction_factor"}
    assert err.splitlines() == [f"Warning: {warning}" for warning in result["warnings"]]


def test_the_docs_lead_from_a_loggers_file_to_a_verdict(lab, examples, tmp_path):
    page = (examples.parents[1] / "docs" / "lab.md").read_text(encoding="utf-8")
    commands = re.findall(r"^beadloss lab (.*)", page.replace("\\\n", ""), re.MULTILINE)
    codes, outputs, _ = zip(*map(lab, commands), strict=True)
    printed = "".join(outputs)
    assert set(codes) == {0}
    assert re.search(r"^ζ = .*\n(?:  .*\n)+", page, re.MULTILINE)[0] in printed
    assert "\nVerdict: " in printed
    assert (tmp_path / "weld-1.png").read_bytes().startswith(b"\x89PNG")
    (joint,) = read_joints(tmp_path / "my_joints.csv")
    assert (joint.name, joint.bore_mm, joint.d0_mm, joint.b_mm) == ("weld-1", 72.5, 63.1, 5.8)
    assert abs(joint.zeta / 0.6 - 1) < joint.uncertainty < 0.05


def test_a_rig_with_one_sensor_and_a_bare_header(lab, tmp_path):
    (tmp_path / "bare.csv").write_text("Q,dp23\n10,2.5\n")
    code, out, _ = lab(
        "bare.csv --bore 72.5 --friction Blasius --temperature 20 --unit Q=l/s --unit dp23=kPa"
    )
    assert code == 0
    assert "ζ = 0.62" in out
    assert "no reference section: friction by the law blasius, not measured" in out


def test_the_result_is_printed_where_the_locale_has_no_greek(lab):
    stdout = io.TextIOWrapper(io.BytesIO(), encoding="cp1250", write_through=True)
    with redirect_stdout(stdout):
        assert lab(EXAMPLE)[0] == 0
    assert "ζ = 0.597" in stdout.buffer.getvalue().decode()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--bore 0.0725", "in millimetres"),
        ("--bore nan", "--bore: must be a finite number"),
        ("--d0 80 --b 5", "smaller than the bore"),
        ("--d0 63", "Give b beside d0"),
        ("--l12 1.09", "between the taps in millimetres"),
        ("--dp-error -1", "must be from 0"),
        ("--friction moody", "Choose from: blasius"),
        ("--roughness 0.007", "only a friction law"),
        ("--temperature 293", "Is it in kelvin?"),
        ("--column dp23", "as in --column flow="),
        ("--column speed=c", "there is no column 'speed'"),
        ("--column dp23=PDT", "no column for 'PDT'"),
        ("--unit flow=bar", "'bar' is a unit of pressure"),
        ("--save joints.csv", "Give --d0 and --b"),
        ("--plot plot.pdf", ".svg or .png"),
    ],
)
def test_bad_options_exit_with_2_and_a_way_out(lab, options, cause):
    code, out, err = lab(f"{EXAMPLE} {options}")
    assert (code, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize(
    ("row", "cause"),
    [("10,1,2,293", "'T [C]': 293 °C is not liquid"), ("10,1,9.9e37,20", "an overload")],
)
def test_an_impossible_reading_is_named(lab, tmp_path, row, cause):
    (tmp_path / "log.csv").write_text(f"Q [l/s],dp12 [kPa],dp23 [kPa],T [C]\n{row}\n")
    code, _, err = lab("log.csv --bore 72.5")
    assert code == 2
    assert "log.csv, row 2" in err
    assert cause in err


def test_the_plot_never_replaces_a_users_file(lab, tmp_path):
    (tmp_path / "mine.svg").write_text("<svg/>")
    assert lab(f"{EXAMPLE} --plot mine.svg")[0] == 2
    assert (tmp_path / "mine.svg").read_text() == "<svg/>"


def test_the_plot_shows_zeta_and_lambda_of_every_point(examples):
    file = TableFile(examples / "synthetic_readings.csv")
    result, history = reduce_log(file, Rig(72.5), LogOptions({}, {}, None, None), None)
    for axes, name in zip(
        lab_figure(result, history, "x").axes[-2:], ("zeta", "friction_factor"), strict=True
    ):
        drawn = {tuple(xy) for bars in axes.containers for xy in bars[0].get_xydata()}
        low, high = axes.get_ylim()
        assert drawn == {(point.re, getattr(point, name)) for point in result.points}
        assert all(low < value < high for _, value in drawn)


def test_the_examples_say_that_they_are_synthetic_and_are_what_the_script_makes(examples, maker):
    files = {path.name: path.read_text(encoding="utf-8") for path in examples.glob("*.csv")}
    assert all("SYNTHETIC" in text.splitlines()[0] for text in files.values())
    assert files["synthetic_readings.csv"] == maker["as_csv"](maker["synthesise"](2006))
    assert files["synthetic_logger.csv"] == maker["as_logger"](maker["synthesise"](2006))
    assert len(read_joints(examples / "synthetic_joints.csv")) == 3


def test_numpy_and_pandas_values_serve_as_numbers_and_lists(examples):
    path = examples / "synthetic_readings.csv"
    plain = reduce_readings(path, Rig(72.5), temperature_c=18, rows="2-60", columns={"dp23": 3})
    result = reduce_readings(
        path,
        Rig(np.float32(72.5)),
        temperature_c=np.int64(18),
        rows=pd.Series(range(2, 61)),
        columns=pd.Series({"dp23": 3}),
    )
    assert json.dumps(asdict(result)) == json.dumps(asdict(plain))


def test_a_conversion_that_the_user_did_not_ask_for_is_an_assumption(tmp_path):
    path = tmp_path / "log.csv"
    path.write_text("Q [mA],dh12 [mm],dh23 [mm],T [C]\n13.6,106,297,20\n16.8,178,518,20\n")
    given = {"ranges": {"flow": "0:10l/s"}}
    result = reduce_readings(path, Rig(51.4), **given)
    assert result.assumptions == result.conversions
    assert [each[:15] for each in result.assumptions] == ["flow: 4 to 20 m", "dp12, dp23: wat"]
    told = reduce_readings(
        path, Rig(51.4), signals={"flow": "4:20mA"}, manometer_density=0, **given
    )
    assert (told.assumptions, len(told.conversions)) == ((), 2)
