"""A question gives one answer in any units, and a number in the wrong unit does not pass."""

import csv
import json
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from beadloss import GasLine, InputError, Line, Segment, SizeRequest, gas_main, pipeline, table
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import read_study

seeded = settings(max_examples=60, derandomize=True, database=None, deadline=None)
MAIN = "pipeline --od 160 --sdr 17 --length 500 --spacing 12"
# One of the key's own unit in each other unit, worked out from their definitions.
LENGTHS = {"m": 1, "km": 1e-3, "ft": 1 / 0.3048, "mm": 1e3, " miles": 1 / 1609.344}
SIZES = {"mm": 1, " cm": 0.1, "in": 1 / 25.4, '"': 1 / 25.4, "µm": 1e3}
FLOWS = {"l/s": 1, " m³/h": 3.6, "L/min": 60, "gpm": 1 / 0.06309020, "cfs": 1 / 28.31685}
FLOWS |= {"MGD": 1 / 43.81264, "Ml/d": 0.0864}
PRESSURES = {"bara": 1, "kPa(a)": 100, " psia": 1 / 0.06894757}
GAS_FLOWS = {"Nm3/h": 1, "m3/min": 1 / 60, "Sm3/h": 288.15 / 273.15, "scfh": 37.2393}


def typed(data, value, units):
    unit = data.draw(st.sampled_from(sorted(units)))
    return f"{value * units[unit]:.10g}{unit}"


@pytest.mark.slow
@seeded
@given(
    st.data(),
    st.sampled_from([32, 75, 110, 250, 630]),
    st.floats(50, 5000),
    st.floats(0.5, 3),
    st.floats(2, 40),
)
def test_a_liquids_line_in_other_units_has_the_same_answer(data, od, length, velocity, celsius):
    flow = velocity * od**2 / 1900
    pipe = {"od_mm": od, "length_m": length, "spacing_m": 11.8, "roughness_mm": 0.007}
    other = {key: typed(data, pipe[key], SIZES if "mm" in key else LENGTHS) for key in pipe}
    degrees = data.draw(st.sampled_from([f"{celsius * 1.8 + 32}F", f"{celsius + 273.15} K"]))
    bare = pipeline(Line(segments=[Segment(sdr=11, **pipe)], temperature_c=celsius), flow)
    line = Line(segments=[Segment(dr="DR 11", **other)], temperature_c=degrees)
    assert pipeline(line, typed(data, flow, FLOWS)).total_pa == pytest.approx(bare.total_pa, 1e-5)


@seeded
@given(st.data(), st.floats(1.5, 9), st.floats(50, 400), st.booleans())
def test_a_gas_main_in_other_units_has_the_same_answer(data, bar, flow, gauge):
    def outlet(**values):
        pipe = Segment(od_mm=110, sdr=11, length_m=300, joints=20, zeta=0.2)
        return gas_main(GasLine(segments=[pipe], gas="air", **values)).total_pa

    pressure = typed(data, bar, PRESSURES)
    if gauge:
        pressure = typed(data, bar - 1.01325, {"barg": 1, " mbar(g)": 1e3, "psig": 14.503774})
    assert outlet(
        inlet_pressure_bar=pressure, normal_flow_m3_h=typed(data, flow, GAS_FLOWS)
    ) == pytest.approx(outlet(inlet_pressure_bar=bar, normal_flow_m3_h=flow), rel=1e-4)


@pytest.mark.parametrize(
    ("flags", "bare"),
    [
        (
            "--od 160mm --sdr 17 --length 0.5km --spacing 1200cm --flow 90m3/h",
            "--od 160 --sdr 17 --length 500 --spacing 12 --flow 25",
        ),
        (
            "--ips 6in --dr 17 --length 2000ft --spacing 50ft --flow 400gpm --temperature 50F",
            "--ips 6 --sdr 17 --length 609.6 --spacing 15.24 --flow 25.236079 --temperature 10",
        ),
        ("--od 90 --sdr 7,4 --length 80 --flow 2,5", "--od 90 --sdr 7.4 --length 80 --flow 2.5"),
        ("--dn DN65 --sdr SDR17 --length 80 --flow 3", "--bore 66 --length 80 --flow 3"),
        ("--ips 1-1/2 --sdr 9 --length 80 --flow 1", "--ips 1.5 --sdr 9 --length 80 --flow 1"),
        ("--ips 1¼ --sdr 9 --length 80 --flow 1", "--ips 1.25 --sdr 9 --length 80 --flow 1"),
        ("--ips 3/4 --sdr 9 --length 80 --flow 1", "--ips .75 --sdr 9 --length 80 --flow 1"),
        (
            "--bore 90 --length 80 --flow 9 --density 1.04g/cm3 --viscosity 4cSt",
            "--bore 90 --length 80 --flow 9 --density 1040 --viscosity 0.00416",
        ),
        (
            "--bore 90 --length 800 --head 2bar --density 1000 --viscosity 1cP",
            "--bore 90 --length 800 --head 20.394324 --density 1000 --viscosity 0.001",
        ),
    ],
)
def test_flags_take_units(command, flags, bare):
    ours, theirs = (command(f"pipeline {each} --json").json for each in (flags, bare))
    for key in ("total_pa", "flow_l_s"):
        assert ours[key] == pytest.approx(theirs[key], rel=1e-6)


def test_every_command_takes_units(command):
    inches = command("zeta --bore 2in --d0 1-3/4in --b 0,5cm --re 1e5 --json").json
    assert (
        inches["zeta"] == command("zeta --bore 50.8 --d0 44.45 --b 5 --re 1e5 --json").json["zeta"]
    )
    row = command("table --od 11cm --velocity 5ft/s --temperature 50F --json").json[0]
    del row["beadloss_version"]
    assert row == table_row(od_mm=110, velocity=1.524, temperature_c=10)
    assert command("epanet network.inp a.inp --spacing 40ft --pipe P1 --json").json["joints"] == 73
    assert "is a pressure, not a length" in command("solve --bore 3bar --re 1e5").err


@pytest.mark.cfd
def test_a_study_takes_units(tmp_path):
    def case_ids(sweep):
        (tmp_path / "study.yaml").write_text(f"sweep: {{re: 1e5, rounding: 0.1, {sweep}}}")
        return set(plan_study(read_study(tmp_path / "study.yaml")).cases)

    assert case_ids("bore_in: [2], d0_mm: 1.75 in, b_mm: 0.5 cm") == case_ids(
        "bore_mm: 50.8, d0_mm: 44.45, b_mm: 5"
    )


def table_row(**request):
    return json.loads(json.dumps(vars(table(SizeRequest(**request))[0])))


def test_gauge_and_absolute_pressures_differ(command):
    def inlet(text):
        done = command(f"{MAIN} --gas air --normal-flow 9 --inlet-pressure {text} --json")
        return done.json["inlet_pressure_bar"], " ".join(done.json["warnings"])

    assert inlet("2.5barg")[0] == 3.51325
    assert inlet("250kPaa")[0] == inlet("2.5")[0] == 2.5
    assert inlet("7inWC")[0] == pytest.approx(1.01325 + 0.017436, rel=1e-6)
    assert "taken as absolute. For gauge pressure, write psig" in inlet("60psi")[1]
    mixed = command(f"{MAIN} --gas air --inlet-pressure 4barg --outlet-pressure 3 --json").json
    assert [each for each in mixed["assumptions"] if "absolute" in each] == [
        "3 bar is absolute. For gauge pressure, write 3barg."
    ]
    assert "difference" in command(f"{MAIN} --head 3bara").err


def test_a_key_may_be_in_another_unit(command):
    Path("line.yaml").write_text(
        "flow_l_min: 900\ntemperature_f: 50\nsegments:\n"
        "- {od: 16 cm, dr: 17, length_km: 0.5, spacing_m: 1200 cm}\n"
    )
    answer = command("pipeline line.yaml --json").json
    assert answer == command(f"{MAIN} --flow 15 --temperature 10 --json").json
    assert command("pipeline line.yaml --flow 20 --json").json["flow_l_s"] == 20


@pytest.mark.parametrize(
    ("text", "words", "never"),
    [
        ("flwo_m3_h: 40", "Did you mean 'flow_m3_h'?", "flow_l_s"),
        ("flow_bbl_d: 40", "The flow may be in l/s", "flow_l_s"),
        ("flow_l_s: 9\nflow_gpm: 40", "set the same thing", "Did you mean"),
        ("flow_l_s: 9 kg", "'9 kg' is a mass, not a flow", "valid"),
        ("flow_l_s: 12,5", "decimal point", "valid"),
        ("flow_l_s: [1, 2]", "must be one number, not a list", "valid"),
        ("offtakes: [3]", "belong to network programs", "Known keys"),
        ("elevation_m: 12", "static_head_m", "Known keys"),
        ("friction: [a]", "must be text", "valid"),
    ],
)
def test_a_faulty_key_is_explained_in_its_own_terms(command, text, words, never):
    Path("line.yaml").write_text(f"{text}\nsegments: [{{bore_mm: 90, length_m: 80}}]\n")
    done = command("pipeline line.yaml")
    assert done.code == 2
    assert words in done.err
    assert never not in done.err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--flow 1,500", "may be 1.500 or 1500"),
        ("--flow 9 --joints 2.5", "--joints: must be a whole number"),
        ("--flow 9 --height 1/4", "Add its unit"),
        ("--flow 9furlongs", "has a unit that is not known. Use one of l/s"),
        ("--flow-gpm 150", "A unit goes in the value, as in --flow 12gpm"),
        ("--flow 9 --units imperial", "Choose si or us"),
        ("--flow 9 --unit us", "The answer's units are --units"),
        ("--flow 9 --branch 3", "belong to network programs"),
    ],
)
def test_a_faulty_flag_is_explained(command, flags, words):
    done = command(f"{MAIN} {flags}")
    assert done.code == 2
    assert words in done.err


@pytest.mark.parametrize(
    ("key", "flag", "value", "words"),
    [
        ("roughness_mm", "--roughness", 140, "Hazen-Williams C factor?"),
        ("roughness_mm", "--roughness", 7e-6, "write 7e-06m"),
        ("spacing_m", "--spacing", 12000, "write 12000mm"),
        ("c_factor", "--c-factor", 0.007, "Is it a roughness?"),
        ("zeta", "--zeta", 40, "one joint"),
        ("height_mm", "--height", 0.004, "inches or metres"),
    ],
)
def test_flags_files_and_python_doubt_the_same_numbers(command, key, flag, value, words):
    pipe = {"od_mm": 800, "sdr": 17, "length_m": 900, key: value}
    Path("line.yaml").write_text(json.dumps({"flow_l_s": 500, "segments": [pipe]}))
    flags = f"--od 800 --sdr 17 --length 900 --flow 500 {flag} {value}"
    for warnings in (
        command(f"pipeline {flags} --json").json["warnings"],
        command("pipeline line.yaml --json").json["warnings"],
        pipeline(Line(segments=[Segment(**pipe)]), 500).warnings,
    ):
        assert any(words in text for text in warnings)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--flow 25 --density 1050 --viscosity 6e-6", "No liquid is this thin"),
        ("--flow 25 --density 1050 --viscosity 6", "write 6cP"),
        ("--flow 25 --temperature 68", "write 68F"),
        ("--flow 250", "PE 100 SDR 17 is rated for 10 bar"),
        ("--gas air --normal-flow 90 --inlet-pressure 75", "rated for 6.25 bar gauge"),
    ],
)
def test_a_number_in_the_wrong_unit_gets_a_warning(command, flags, words):
    assert words in command(f"{MAIN} {flags}").err


def test_a_written_unit_confirms_an_unusual_number(command):
    assert command(f"{MAIN} --zeta 0.1 --flow 25 --temperature 68C").err == ""


def test_millibars_typed_as_bars_choose_a_small_pipe_only_with_a_warning(command):
    ask = "pipeline --gas methane --sdr 17 --length 400 --spacing 6 --normal-flow 60 --json"
    slip = command(f"{ask} --inlet-pressure 50 --outlet-pressure 47")
    meant = command(f"{ask} --inlet-pressure 50mbarg --outlet-pressure 47mbarg")
    assert "50mbarg" in slip.err
    assert "beyond this pipe" not in meant.err
    assert meant.json["size"]["od_mm"] > 3 * slip.json["size"]["od_mm"]


def test_a_comma_in_a_list_of_ratios_may_be_a_decimal_one(command):
    both = command("table --sdr 17,6 --od 160 --json")
    assert [row["sdr"] for row in both.json] == [17, 6]
    assert "For one, write 17.6" in both.err
    assert [row["sdr"] for row in command("table --sdr 13,6,11 --od 90 --json").json] == [13.6, 11]
    assert command("table --sdr 11,17 --od 90,160").err == ""


def test_rounding_noise_is_not_printed(command):
    done = command(f"{MAIN} --static-head -12 --head 0")
    assert "e-" not in done.out
    assert command(f"{MAIN} --static-head -12 --head 0 --json").json["total_pa"] == 0


def test_us_units_are_printed_and_written_but_json_stays(command):
    ask = "pipeline --ips 6 --sdr 17 --length 2000ft --spacing 50ft --flow 400gpm"
    answer = command(f"{ask} --json").json
    assert command(f"{ask} --units us --json").json == answer
    out = command(f"{ask} --units US --out us.csv").out
    for words in ("400 gpm of water at 68 °F", "5.845", f"{answer['total_m'] / 0.3048:.2f}"):
        assert words in out
    assert "[m" not in out
    (row,) = csv.DictReader(Path("us.csv").read_text("utf-8-sig").splitlines())
    assert float(row["length_ft"]) == 2000
    assert float(row["friction_psi"]) == pytest.approx(answer["friction_pa"] / 6894.757)
    assert "5.845" in command("table --ips 6 --sdr 17 --units us --out sizes.json").out
    assert "d_mm" in json.loads(Path("sizes.json").read_text())[0]
    assert "3.543" in command("epanet network.inp a.inp --spacing 6 --tag PE --units us").out


def test_python_refuses_a_wrong_kind_of_unit_and_names_the_field():
    with pytest.raises(InputError, match="is a flow, not a length") as error:
        Segment(bore_mm=90, length_m="3 gpm")
    assert error.value.field == "length_m"


US_PIPE = "--ips 4 --dr 11 --length 3000ft --spacing 40ft"


@pytest.mark.parametrize(
    ("question", "words"),
    [
        (f"pipeline {US_PIPE} --flow 900gpm", "heard above 14.11 ft/s"),
        (f"pipeline {US_PIPE} --flow 1500gpm", "is rated for 200 psi"),
        (f"pipeline {US_PIPE} --flow 1gpm --liquid ethanol:30", "is at 68 °F"),
        (f"pipeline {US_PIPE} --flow 9gpm --liquid ethanol:10 --temperature 0F", "not at 0 °F"),
        (f"pipeline {US_PIPE} --head 10ft --static-head 30ft", "static head (30 ft)"),
        ("pipeline --bore 3.633in --length 30ft --spacing 40ft --flow 9gpm", "section (40 ft)"),
        ("pipeline --bore 3.633in --length 90ft --spacing 40ft --flow 90gpm", "bore of 3.633 in"),
        ("pipeline --dr 11 --ips all --length 3000ft --flow 9e4gpm --max-loss 1ft", " ft at "),
        (f"gas {US_PIPE} --gas methane --inlet-pressure 150psig --normal-flow 9e4scfh", "125 psi"),
        (f"gas {US_PIPE} --gas methane --inlet-pressure 5psig --normal-flow 9e5scfh", "scfh at"),
        ("table --ips 4 --spacing 40ft", "are for 6.562 ft/s"),
        ("epanet network.inp a.inp --spacing 40ft", "of water at 68 °F"),
        ("test-plan --ips 24 --dr 17", "joints 39.37 ft apart"),
        ("line-test trunk_main.yaml commissioning.csv", "The tested bore is 21.86 in"),
    ],
)
def test_messages_follow_the_units_of_the_answer(command, question, words):
    said = command(f"{question} --units us")
    assert words in said.out + said.err
    assert re.findall(r"\d (?:mm|m|m/s|L/s|bar|kPa|°C|kg/s|m³/h)\b", said.out + said.err) == []


def test_json_keeps_its_messages_in_si(command):
    question = f"pipeline {US_PIPE} --flow 900gpm --json"
    assert command(f"{question} --units us").json == command(question).json


def test_a_price_may_follow_its_currency(command):
    question = f"pipeline {US_PIPE} --flow 150gpm --json --price"
    assert command(f"{question} $0.12").json["debeading"]["price_per_kwh"] == 0.12
