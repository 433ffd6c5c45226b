"""`beadloss pipeline` as a designer types it."""

import csv
from pathlib import Path

import pytest

PIPE = "pipeline --bore 72.5 --length 100 --flow 10"
DN50 = "pipeline --od 63 --sdr 11 --length 100 --temperature 10"


def test_json_and_text_agree_with_a_hand_calculation(command):
    asked = f"{PIPE} --temperature 10 --friction Blasius --joints 19 --zeta 0.6"
    # c = 2.4223 m/s, ρ c² / 2 = 2933 Pa, Re = 134,440 and λ = 0.016523.
    answer = command(f"{asked} --json").json
    assert answer["friction_pa"] == pytest.approx(66_845, rel=1e-3)
    assert answer["joints_pa"] == pytest.approx(33_436, rel=1e-3)
    assert answer["total_pa"] == pytest.approx(answer["friction_pa"] + answer["joints_pa"])
    assert "33.3 % of the loss" in command(asked).out


def test_flags_and_a_file_describe_the_same_line(command):
    Path("line.yaml").write_text(
        "flow_l_s: 1e1\nstatic_head_m: 3\nsegments:\n"
        "- {bore_mm: 72.5, length_m: 100, fittings: [{name: elbow-90, count: 2}, {kvs: 90}]}\n"
    )
    flags = command(f"{PIPE} --static-head 3 --fitting elbow-90:2 --fitting kvs=90 --json")
    assert flags.json == command("pipeline line.yaml --json").json
    assert command("pipeline line.yaml --flow 5 --json").json["flow_l_s"] == 5


def test_the_example_line_gives_a_curve_a_plot_and_a_price(command):
    done = command("pipeline rising_main.yaml --curve --price 0.2 --out c.csv --plot c.svg")
    assert "De-beading pays below" in done.out
    rows = list(csv.DictReader(Path("c.csv").read_text().splitlines()))
    assert float(rows[0]["with_beads_m"]) == 18
    assert all(float(r["without_beads_m"]) < float(r["low_m"]) for r in rows[1:])
    assert "Without beads" in Path("c.svg").read_text()


def test_a_size_is_chosen_and_a_head_drives_its_flow_back(command):
    rest = "--sdr 11 --length 800 --spacing 6 --zeta 0.4"
    sized = command(f"pipeline {rest} --flow 12 --max-loss 16 --json").json
    assert (sized["size"]["od_mm"], sized["size"]["without_beads"]["od_mm"]) == (140, 125)
    assert "OD 125 SDR 11 would do" in command(f"pipeline {rest} --flow 12 --max-loss 16").out
    assert "drives 12.0 L/s" in command(f"pipeline {rest} --od 140 --head {sized['total_m']}").out


def test_the_law_behind_a_loss_table_is_the_closest(command):
    answer = command(f"{DN50} --loss-table loss_table.csv --plot laws.svg --json").json
    off = answer["loss_table"]["mean_deviation"]
    assert min(off, key=lambda law: abs(off[law])) == "shevelev"
    assert abs(off["shevelev"]) < 1e-3
    assert [law["law"] for law in answer["laws"] if not law["in_range"]] == ["rough"]
    assert "loss table" in Path("laws.svg").read_text()
    assert "outside the law's range" in command(f"{DN50} --loss-table loss_table.csv").out


def test_a_european_loss_table_is_read_in_its_units_for_the_right_bore(command):
    Path("maker.csv").write_text(
        "Bore [mm];Q [m³/h];R [mbar/m]\n40,8;3,6;1,84\n51,4;3,6;0,61\n", encoding="cp1252"
    )
    (row,) = command(f"{DN50} --loss-table maker.csv --json").json["loss_table"]["rows"]
    assert (row["flow_l_s"], row["table_kpa_m"]) == pytest.approx((1, 0.061))


def test_pipes_of_a_catalogue_are_never_mixed(command):
    Path("maker.csv").write_text("size,flow_l_s,loss_kpa_m\nDN40,1,0.184\nDN50,1,0.061\n")
    refused = command(f"{DN50} --loss-table maker.csv")
    assert refused.code == 2
    assert "row 3" in refused.err
    assert "several pipes" in refused.err


def test_cs_of_skorpiks_example(command):
    fit = command("pipeline --fit measured_curve.csv --plot fit.svg --json").json["fit"]
    flows = [19.64, 29.64, 50.07, 74.61, 113.9, 161, 233.7]
    losses = [10, 25.1, 62, 140, 320, 700, 1400]
    cs = fit["cs"] / 1e3 / 3600**2
    # At the least-squares optimum the residuals are orthogonal to Q².
    assert sum((dp - cs * q**2) * q**2 for q, dp in zip(flows, losses, strict=True)) == (
        pytest.approx(0, abs=1e-3)
    )
    assert fit["exponent"] == pytest.approx(2, abs=0.05)
    assert "Cs = 3.347e+08" in command("pipeline --fit measured_curve.csv").out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--friction blasius --flow 16", "outside the range of blasius"),
        ("--zeta 0.5", "No joints are counted"),
        ("--flow 600", "Is the flow in L/s"),
        ("--density 0.9 --viscosity 0.001", "kg/m³"),
        ("--density 900 --viscosity 30", "laminar"),
        ("--joints 5 --zeta 0.5 --static-head -40 --price 0.2", "overstated"),
    ],
)
def test_warnings_go_to_stderr_and_into_the_json(command, flags, words):
    done = command(f"{PIPE} {flags} --json")
    assert words in done.err
    assert words in " ".join(done.json["warnings"])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("pipeline", "--bore and --length"),
        ("pipeline --bore 50 --length 10", "--flow"),
        ("pipeline --od 50 --length 10 --flow 1", "--od needs --sdr"),
        ("pipeline --bore 0.05 --length 10 --flow 1", "millimetres"),
        ("pipeline missing.yaml", "missing.yaml"),
        ("pipeline rising_main.yaml --zeta 0.3", "in the file"),
        (f"{PIPE} --flow nan", "--flow"),
        (f"{PIPE} --length -1", "--length"),
        (f"{PIPE} --head 3", "only one"),
        (f"{PIPE} --joints 2 --spacing 3", "--joints and --spacing"),
        (f"{PIPE} --joints 2 --d0 80", "smaller than the bore"),
        (f"{PIPE} --deposit 40", "close the bore"),
        (f"{PIPE} --friction haaland", "Choose from: blasius"),
        (f"{PIPE} --friction rough --roughness 0", "roughness above 0"),
        (f"{PIPE} --fitting elbow90", "Did you mean elbow-90"),
        (f"{PIPE} --density 900", "--viscosity"),
        (f"{PIPE} --price 0.2", "no joints"),
        (f"{PIPE} --joints 2 --zeta 1 --price 0.2 --efficiency 70", "70 % is 0.7"),
        (f"{PIPE} --loss-table loss_table.csv", "no rows for a bore of 72.5"),
        (f"{PIPE} --out beads.csv", "--force"),
        ("pipeline --fit measured_curve.csv --out measured_curve.csv --force", "would replace"),
    ],
)
def test_bad_input_is_explained(command, line, words):
    refused = command(line)
    assert (refused.code, refused.out) == (2, "")
    assert words in refused.err


def test_a_misspelt_key_is_placed_in_its_file(command):
    Path("line.yaml").write_text("flow_l_s: 1\nsegments:\n- {bore_mm: 50, lenght_m: 10}\n")
    refused = command("pipeline line.yaml")
    assert refused.code == 2
    assert all(word in refused.err for word in ("line.yaml", "lenght_m", "length_m"))


def test_fields_are_named_as_they_were_given_and_a_users_words_stay(command):
    assert "no fitting 'my,zeta'" in command(f"{PIPE} --fitting my,zeta").err
    assert "old+source" in command(f"{PIPE} --joints 2 --from old+source").err
    Path("line.yaml").write_text("flow_l_s: 1\nsegments:\n- {bore_mm: 50, length_m: 10}\n")
    assert "Give joints or spacing_m" in command("pipeline line.yaml --price 1").err
    assert "--price: must be 0 or more" in command("pipeline line.yaml --price -1").err
    assert "Give --joints or --spacing" in command(f"{PIPE} --price 1").err


def test_sizes_go_by_dn_and_dips(command):
    rest = "--sdr 11 --length 100 --flow 10 --json"
    by_dn, by_od = (command(f"pipeline {size} {rest}").json for size in ("--dn 80", "--od 90"))
    assert by_dn["total_pa"] == by_od["total_pa"]
    assert "OD 110 (bore 90 mm) or OD 125" in command(f"pipeline --dn 100 {rest}").err
    # DIPS 6 is 6.90 inches across, with a wall of 0.627.
    assert command(f"pipeline --dips 6 {rest}").json["segments"][0]["d_mm"] == 143.4
    size = command(f"pipeline --dips all --max-velocity 0.7 {rest}").json["size"]
    assert (size["dips"], size["dn"]) == (6, 150)
    assert "two series" in command(f"pipeline --dips all --ips all --max-loss 1 {rest}").err
