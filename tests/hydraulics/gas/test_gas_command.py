"""`beadloss pipeline --gas` as a designer types it."""

import csv
import json
from dataclasses import asdict
from pathlib import Path

import pytest

from beadloss import InputError, gas_main, read_gas_line, read_line

PIPE = "pipeline --length 2000 --spacing 12 --zeta 0.3"
GAS = f"{PIPE} --gas methane --inlet-pressure 5"
MAIN = f"{GAS} --bore 90 --mass-flow 0.3"


def test_flags_a_file_and_python_describe_the_same_main(command):
    pipe = "segments: [{bore_mm: 90, length_m: 2000, spacing_m: 12, zeta: 0.3}]\n"
    Path("pipe.yaml").write_text(pipe)
    Path("main.yaml").write_text(f"{pipe}gas: CH4\ninlet_pressure_bar: 5\nnormal_flow_m3_h: 900")
    flags = command(f"{MAIN} --json").json
    assert flags["total_pa"] == pytest.approx(1e5 * (5 - flags["outlet_pressure_bar"]))
    assert flags == command("pipeline main.yaml --mass-flow 0.3 --json").json
    laid_over = "pipeline pipe.yaml --gas methane --inlet-pressure 5 --mass-flow 0.3 --json"
    assert flags == command(laid_over).json
    ours, theirs = (
        asdict(gas_main(read_gas_line("main.yaml"))),
        command("pipeline main.yaml --json"),
    )
    assert json.loads(json.dumps(ours)).items() <= theirs.json.items()
    with pytest.raises(InputError, match="read_gas_line"):
        read_line("main.yaml")


def test_an_outlet_pressure_gives_the_flow_the_capacity_or_the_size(command):
    driven = command(f"{GAS} --bore 90 --outlet-pressure 4 --json").json
    assert driven["total_pa"] == pytest.approx(1e5)
    capacity = command(f"{MAIN} --outlet-pressure 4 --json").json["capacity"]
    assert capacity["mass_flow_kg_s"] == pytest.approx(driven["mass_flow_kg_s"])
    flow = f"--mass-flow {1.01 * driven['mass_flow_kg_s']}"
    sized = command(f"{GAS} --sdr 11 {flow} --outlet-pressure 4").out
    assert "Smallest size: OD 125 SDR 11" in sized
    assert "Without beads, OD 110 SDR 11 would do" in sized
    slow = command(f"{GAS} --sdr 11 {flow} --max-velocity 5 --json").json
    assert 4 < slow["segments"][0]["outlet_velocity_m_s"] <= 5


def test_the_example_prints_its_answer_and_writes_its_segments(command):
    assert "absolute" in command("pipeline gas_main.yaml --out segments.csv").out
    trunk, branch = csv.DictReader(Path("segments.csv").read_text().splitlines())
    assert trunk["outlet_pressure_bar"] == branch["inlet_pressure_bar"]


def test_a_gauge_pressure_is_suspected(command):
    done = command(f"{PIPE} --bore 90 --gas methane --inlet-pressure 0.1 --normal-flow 1")
    assert "4barg" in done.err


@pytest.mark.parametrize(
    "option",
    [
        *("--flow 3", "--head 3", "--static-head 0", "--density 1", "--viscosity 1e-5"),
        *("--max-loss 3", "--price 0.2", "--hours 10", "--efficiency 0.5", "--years 3"),
        *("--discount 0", "--curve", "--fit measured_curve.csv", "--compare", "--plot a.svg"),
        "--loss-table loss_table.csv",
    ],
)
def test_a_liquids_option_is_refused_by_name(command, option):
    for main in (MAIN, "pipeline gas_main.yaml"):
        refused = command(f"{main} {option}")
        assert refused.code == 2
        assert f"Error: {option.split()[0]} does not apply to a gas" in refused.err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"{PIPE} --bore 90 --flow 3 --inlet-pressure 5", "It belongs to a gas"),
        (f"{PIPE} --bore 90 --flow 3 --outlet-pressure 5", "It belongs to a gas"),
        (f"{PIPE} --bore 90 --gas air --mass-flow 1", "Give --inlet-pressure"),
        (f"{GAS} --bore 90", "--mass-flow or --normal-flow"),
        (f"{MAIN} --normal-flow 3", "only one"),
        (f"{MAIN} --gas steam", "Choose from: natural-gas, methane"),
        (f"{MAIN} --inlet-pressure 500000", "Is it in bar?"),
        (f"{MAIN} --temperature 293", "Is it in °C?"),
        (f"{MAIN} --outlet-pressure 5", "must be below --inlet-pressure"),
        (f"{MAIN} --outlet-pressure nan", "--outlet-pressure: must be a finite"),
        (f"{MAIN} --mass-flow 1e12", "The most it can pass"),
        (f"{MAIN} --mass-flow 5", "The most it can pass"),
        (f"{GAS} --sdr 11 --mass-flow 9000 --outlet-pressure 4", "No size of SDR 11"),
        ("pipeline rising_main.yaml --gas air", "rising_main.yaml: flow_l_s does not apply"),
    ],
)
def test_bad_input_is_explained(command, line, words):
    refused = command(line)
    assert (refused.code, refused.out) == (2, "")
    assert words in refused.err
