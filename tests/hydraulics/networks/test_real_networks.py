"""Networks as designers model them. Every head loss here is the real EPANET engine's."""

import random
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
import wntr
from wntr.epanet.toolkit import ENepanet
from wntr.epanet.util import EN

from beadloss import InputError, Line, Segment, epanet, pipeline

NETWORKS = Path(wntr.__file__).parent / "library" / "networks"


def write(pipes, demands, options="Units LPS\nHeadloss D-W"):
    """A synthetic network in `in.inp`. Each pipe is a row's text, from its first node on."""
    nodes = {node for row in pipes for node in row.split()[:2]} - {"lake"}
    junctions = "\n".join(f"{node} 0 {demands.get(node, 0)}" for node in sorted(nodes))
    rows = "\n".join(f"p{number} {row}" for number, row in enumerate(pipes))
    Path("in.inp").write_text(
        f"[JUNCTIONS]\n{junctions}\n[RESERVOIRS]\nlake 500\n[PIPES]\n{rows}\n"
        f"[OPTIONS]\n{options}\nAccuracy 1e-8\n[END]\n",
        encoding="cp1252",
    )


def lost(path, node="tap"):
    """The head that is lost on the way to a node."""
    engine = ENepanet()
    engine.ENopen(path, "run.rpt", "")
    engine.ENopenH()
    engine.ENinitH(0)
    engine.ENrunH()
    head = engine.ENgetnodevalue(engine.ENgetnodeindex(node), EN.HEAD)
    engine.ENcloseH()
    engine.ENclose()
    return 500 - head


@pytest.fixture
def edit(command):
    return lambda flags="": command(f"epanet in.inp out.inp --spacing 12 --force --json {flags}")


def said(done):
    return " ".join(done.json["warnings"] + done.json["assumptions"])


@pytest.mark.parametrize(("bore", "sdr"), [(79.2, 17), (220.4, 17), (130.8, 11), (184.6, 26)])
def test_a_standard_bore_gets_the_bead_of_its_series(edit, bore, sdr):
    flow = 2 * bore**2 / 1273.24
    write([f"lake tap 480 {bore} 0.0015"], {"tap": flow})
    done = edit()
    assert done.json["bores"][0]["sdr"] == sdr
    assert f"SDR {sdr}" in said(done)
    pipe = Segment(bore_mm=bore, sdr=sdr, length_m=480, spacing_m=12)
    joints_m = pipeline(Line(segments=[pipe]), flow).joints_m
    assert lost("out.inp") - lost("in.inp") == pytest.approx(joints_m, rel=0.003)


def test_a_bore_of_no_series_or_of_another_is_doubted(edit):
    write(["lake tap 480 150 0.0015"], {"tap": 9})
    assert "SDR 11 is assumed" in edit().err
    assert "SDR" not in edit("--pn 10").err
    write(["lake tap 480 79.2 0.0015"], {"tap": 9})
    assert "79.2 mm is that of OD 90 SDR 17" in edit("--sdr 11").err


def test_outside_diameters_are_named(edit):
    write(["lake a 300 225 0.0015", "a b 300 90 0.0015", "b tap 300 63 0.0015"], {"tap": 2})
    assert "outside diameters of PE pipe: 63 mm, 90 mm and 225 mm" in edit("--zeta 0.2").err
    write(["lake tap 300 90 0.0015"], {"tap": 2})
    assert "outside diameters" not in edit().err


@pytest.mark.parametrize(
    ("options", "size", "words"),
    [
        ("Units LPS", "73.6 150", "C 150 is published as including the beads"),
        ("Units GPM\nHeadloss H-W", "5.349 140", "C 150 is published as including the beads"),
        ("Units LPS\nHeadloss H-W", "73.6 0.0015", "Is it a roughness?"),
        ("Units LPS\nHeadloss D-W", "73.6 30", "Hazen-Williams C factor?"),
        ("Units LPS\nHeadloss D-W", "10 0.0015", "a bore of 10 mm is unusually low"),
        ("Units LPS\nHeadloss D-W\nViscosity 0.0013", "73.6 0.0015", "Is it in Pa s?"),
    ],
)
def test_a_networks_own_numbers_are_checked(edit, options, size, words):
    write([f"lake tap 300 {size}"], {"tap": 0.1}, options)
    assert words in edit().err
    assert lost("out.inp") > lost("in.inp")


@pytest.mark.parametrize("viscosity", ["5.0", "5.017e-6"])
def test_the_files_viscosity_sets_re(edit, viscosity):
    write(
        ["lake tap 240 40.8 0.0015"], {"tap": 1.3074}, f"Units LPS\nHeadloss D-W\nVisc {viscosity}"
    )
    assert "mm²/s, from the file's Viscosity" in said(edit("--velocity 1"))
    pipe = Segment(bore_mm=40.8, length_m=240, spacing_m=12)
    ours = pipeline(Line(segments=[pipe], density=1000, viscosity=5.017e-3), 1.3074)
    assert lost("out.inp") - lost("in.inp") == pytest.approx(ours.joints_m, rel=0.003)
    assert lost("out.inp") == pytest.approx(ours.total_m, rel=0.02)
    assert "Re 32" in edit("--velocity 0.4").err


def cut(rows, dice):
    """The same network with each pipe in several, in any order and direction."""
    pieces = []
    for number, row in enumerate(rows):
        start, end, length, *rest = row.split()
        marks = [0, *sorted(dice.sample(range(1, int(length)), dice.randint(0, 25))), int(length)]
        nodes = [start, *(f"cut{number}.{mark}" for mark in marks[1:-1]), end]
        for ends, (low, high) in zip(pairwise(nodes), pairwise(marks), strict=True):
            pieces.append(" ".join([*dice.sample(ends, 2), str(high - low), *rest]))
    return dice.sample(pieces, len(pieces))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    "rows",
    [
        ["lake tap 720 90 0.0015"],
        [
            *("lake a 310 141 0.0015", "a b 205 90 0.0015", "a c 170 73.6 0.0015"),
            *("b c 133 51.4 0.0015", "b tap 260 73.6 0.0015", "c d 96 51.4 0.0015"),
        ],
    ],
)
def test_cutting_the_pipes_does_not_change_the_loss(edit, rows, seed):
    demands = {"tap": 6, "c": 3, "d": 2}
    write(rows, demands)
    joints, whole = edit().json["joints"], lost("out.inp")
    write(cut(rows, random.Random(seed)), demands)
    assert edit().json["joints"] == joints
    assert lost("out.inp") == pytest.approx(whole, rel=1e-4)


@pytest.mark.parametrize("name", ["Net3", "ky4", "Net6"])
def test_a_real_network_gets_a_joint_for_each_section_of_its_length(tmp_path, name):
    result = epanet(NETWORKS / f"{name}.inp", tmp_path / "out.inp", spacing_m=50, zeta=0.1)
    assert result.joints == pytest.approx(sum(p.length_m for p in result.pipes) / 50, rel=0.01)


@pytest.mark.parametrize("head_loss", ["H-W", "D-W"])
def test_epanet_takes_the_effective_c_and_roughness(command, head_loss):
    ours = command("pipeline --od 160 --sdr 11 --length 900 --spacing 6 --flow 20 --json").json
    key = "effective_c" if head_loss == "H-W" else "effective_roughness_mm"
    row = f"lake tap 900 130.8 {ours['segments'][0][key]}"
    write([row], {"tap": 20}, f"Units LPS\nHeadloss {head_loss}")
    # For Darcy-Weisbach, EPANET has Swamee and Jain's approximation of Colebrook-White.
    assert lost("in.inp") == pytest.approx(ours["total_m"], rel=2e-4 if key[-1] == "c" else 0.01)


def test_pipes_are_matched_by_their_comment(edit):
    comments = ["HDPE 110", "steel pipe", "pe100 Küste", "ductile iron"]
    write(
        [
            f"{a} {b} 120 90 0.0015 ;{c}"
            for a, b, c in zip(
                ["lake", "a", "b", "c"], ["a", "b", "c", "tap"], comments, strict=True
            )
        ],
        {"tap": 9},
    )
    done = edit("--match PE")
    assert [pipe["id"] for pipe in done.json["pipes"]] == ["p0", "p2"]
    assert "also chooses the pipes marked HDPE and pe" in said(done)
    assert lost("out.inp", "b") - lost("out.inp", "a") == pytest.approx(
        lost("in.inp", "b") - lost("in.inp", "a"), rel=1e-4
    )
    assert lost("out.inp") > lost("in.inp")
    assert [pipe["id"] for pipe in edit("--match Küste --match iron").json["pipes"]] == ["p2", "p3"]
    assert "Its pipes have: 'HDPE 110'" in edit("--match PVC").err
    Path("out.inp").replace("in.inp")
    assert edit("--match bead").code == 2


@pytest.mark.parametrize("key", ["pipes", "tags", "match"])
@pytest.mark.parametrize("nothing", [[], set(), np.array([]), iter(())])
def test_an_empty_choice_edits_no_pipe(command, key, nothing):
    with pytest.raises(InputError, match=f"{key} is empty"):
        epanet("network.inp", "out.inp", spacing_m=6, **{key: nothing})
    assert not Path("out.inp").exists()
    assert (
        len(epanet("network.inp", "out.inp", spacing_m=6, **{key: nothing, "pipes": "P1"}).pipes)
        == 1
    )
