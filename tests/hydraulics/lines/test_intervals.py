"""The interval of a line, a gas main and a network, with and without the user's tested welds."""

import math
from pathlib import Path

import pytest

from beadloss import GasLine, Line, SizeRequest, epanet, gas_main, pipeline, table

# Synthetic welds in OD 110 SDR 11, which lose about twice what the correlation expects.
WELDS = "joint,d_mm,d0_mm,b_mm,zeta,uncertainty,re\n" + "".join(
    f"synthetic {zeta},90,80,9,{zeta},0.1,150000\n" for zeta in (0.55, 0.6, 0.65)
)
PIPE = "pipeline --od 110 --sdr 11 --length 600 --spacing 6"
COMMANDS = {
    "liquid": f"{PIPE} --flow 10",
    "gas": f"{PIPE} --gas air --inlet-pressure 3 --mass-flow 0.2",
    "network": "epanet network.inp out.inp --spacing 6 --pipe P1 --force",
}


def losses(*segments, **options):
    pipes = [{"od_mm": 110, "sdr": 11, "length_m": 600} | segment for segment in segments]
    return pipeline(Line(segments=pipes), 10, **options)


def width(at):
    return math.log(at.joints_high_pa / at.joints_low_pa) / 2


def test_only_the_weld_to_weld_part_averages_out():
    one, many = losses({"joints": 1}), losses({"joints": 100})
    assert one.joints_high_pa / one.joints_pa == pytest.approx(
        one.segments[0].high / one.segments[0].zeta
    )
    assert many.budget == pytest.approx(one.budget | {"weld_to_weld": many.budget["weld_to_weld"]})
    assert many.budget["weld_to_weld"] == pytest.approx(one.budget["weld_to_weld"] / 10, rel=0.05)
    assert width(one) > width(many) == pytest.approx(math.hypot(*many.budget.values()))


def test_cutting_a_line_into_segments_does_not_narrow_its_interval():
    whole, halves = losses({"joints": 80}), losses({"joints": 30}, {"joints": 50})
    assert (halves.joints_low_pa, halves.joints_high_pa) == pytest.approx(
        (whole.joints_low_pa, whole.joints_high_pa)
    )


def test_a_given_zeta_adds_to_both_limits_alike():
    estimated, given = {"joints": 30}, {"joints": 30, "zeta": 0.5}
    alone, exact, both = losses(estimated), losses(given), losses(estimated, given)
    assert (exact.budget, exact.advice, width(exact)) == ({}, "", 0)
    assert both.joints_low_pa == pytest.approx(alone.joints_low_pa + exact.joints_pa)
    assert both.joints_high_pa == pytest.approx(alone.joints_high_pa + exact.joints_pa)
    assert both.budget["calibration"] < alone.budget["calibration"]


def test_lines_gas_mains_and_networks_take_the_whole_loss(tmp_path):
    (row,) = table(SizeRequest(sdr=11, od_mm=[630], velocity=2, temperature_c=20))
    pipe = {"od_mm": 630, "sdr": 11, "length_m": 600, "spacing_m": 12}
    liquid = pipeline(Line(segments=[pipe]), 2 * math.pi / 4 * row.d_mm**2 / 1e3)
    air = {"segments": [pipe], "gas": "air", "inlet_pressure_bar": 5}
    probe = gas_main(GasLine(**air, mass_flow_kg_s=1))
    gas = gas_main(GasLine(**air, mass_flow_kg_s=row.re / probe.segments[0].re))
    (tmp_path / "in.inp").write_text(f"[PIPES]\np a b 600 {row.d_mm} 140\n[OPTIONS]\nUnits LPS")
    network = epanet(tmp_path / "in.inp", tmp_path / "out.inp", spacing_m=12)
    assert row.zeta_whole < 0.98 * row.zeta
    assert [at.segments[0].zeta for at in (liquid, gas)] == pytest.approx([row.zeta_whole] * 2)
    # A network gives only the bore, so its wall is the SDR's and not the tabulated one.
    assert network.pipes[0].zeta == pytest.approx(row.zeta_whole, rel=0.005)


def test_the_advice_names_the_size_that_matters():
    at = losses({"joints": 2}, {"od_mm": 90, "joints": 90}, {"od_mm": 160, "joints": 90})
    assert "OD 90 SDR 11" in at.advice


@pytest.mark.parametrize("kind", COMMANDS)
def test_tested_welds_move_the_answer_and_narrow_it(command, kind):
    def answer(option):
        found = command(f"{COMMANDS[kind]} {option} --json").json
        part = found["bores" if kind == "network" else "segments"][0]
        return part["zeta"], math.hypot(*found["budget"].values()), part["tested_welds"]

    Path("welds.csv").write_text(WELDS)
    before, after = answer(""), answer("--measured welds.csv")
    assert abs(after[0] - 0.6) < abs(before[0] - 0.6) / 3
    assert after[1] < before[1] / 2
    assert (before[2], after[2]) == (0, 3)
    assert "weld_to_weld" in command(f"{COMMANDS[kind]} --budget").out
    assert "weld_to_weld" not in (plain := command(COMMANDS[kind]).out)
    assert "Rig tests of three welds of" in plain
    assert "--measured" in command(f"{COMMANDS[kind]} --zeta 0.3 --measured welds.csv").err


def test_welds_that_do_not_count_are_named(command):
    Path("welds.csv").write_text(WELDS)
    assert (
        "No tested weld is" in losses({"od_mm": 90, "joints": 2}, measured="welds.csv").warnings[-1]
    )
    assert "not used" in losses({"zeta": 1, "joints": 2}, measured="welds.csv").warnings[-1]
    done = command("epanet network.inp out.inp --spacing 6 --tag PE --measured welds.csv")
    assert "No tested weld has a bore of 73.6 mm" in done.err
    refused = command("epanet network.inp welds.csv --spacing 6 --measured welds.csv --force")
    assert (refused.code, Path("welds.csv").read_text()) == (2, WELDS)


def test_a_networks_pipe_has_the_interval_of_the_same_line(command):
    (pipe,) = command(f"{COMMANDS['network']} --json").json["pipes"]
    flow = 2 * math.pi / 4 * 90**2 / 1e3
    at = pipeline(Line(segments=[{"bore_mm": 90, "length_m": 900, "spacing_m": 6}]), flow)
    added = [pipe[key] - 1.2 for key in ("minor_loss_low", "minor_loss", "minor_loss_high")]
    in_line = [pa / (2 * at.density) for pa in (at.joints_low_pa, at.joints_pa, at.joints_high_pa)]
    assert added == pytest.approx(in_line, abs=1e-4)
