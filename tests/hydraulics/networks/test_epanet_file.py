"""`beadloss epanet` changes minor losses, notes that it did, and touches no other byte."""

import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from beadloss.bead_model import bead_model
from beadloss.errors import InputError
from beadloss.hydraulics.lines.joints import GivenZeta
from beadloss.hydraulics.networks.minor_losses import with_joints
from beadloss.networks import epanet
from beadloss.readers.formats.epanet.network import read_network
from beadloss.version import version


def network(*rows, units="LPS"):
    return "\n".join(["[TITLE]", "Vodovod Plzeň", "[PIPES]", *rows, "[OPTIONS]", f"Units {units}"])


SIGNED = f"\n; Joints added by beadloss {version()}\n"


@pytest.fixture
def edit(tmp_path):
    def run(data, **options):
        (tmp_path / "in.inp").write_bytes(data.encode() if isinstance(data, str) else data)
        options = {"spacing_m": 10, "zeta": 0.5, "force": True} | options
        result = epanet(tmp_path / "in.inp", tmp_path / "out.inp", **options)
        return (tmp_path / "out.inp").read_bytes(), result

    return run


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("p a b 100 90 140", "p a b 100 90 140 4.5 ;[beadloss +4.5]"),
        ("p a b 100 90 140 CV", "p a b 100 90 140 4.5 CV ;[beadloss +4.5]"),
        ("p a b 100 90 140;old 1 2", "p a b 100 90 140 4.5;old 1 2 [beadloss +4.5]"),
        ("p\ta b 1e2 90 140\t.1\tOpen\t;", "p\ta b 1e2 90 140\t4.6\tOpen\t;[beadloss +4.5]"),
        ('"p 1" a b 100 90 140 2', '"p 1" a b 100 90 140 6.5 ;  [beadloss +4.5]'),
        ('"p 12" a b 100 90 140 2', '"p 12" a b 100 90 140 6.5 ;   [beadloss +4.5]'),
        (
            "p a b 100 90 140 1 CV PE 100 ;old",
            "p a b 100 90 140 5.5 CV ;PE 100 ;old [beadloss +4.5]",
        ),
        ("short a b 10 90 140", "short a b 10 90 140"),
    ],
)
def test_optional_columns(edit, before, after):
    assert edit(network(before))[0].decode() == network(after) + ("" if before == after else SIGNED)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
def test_encoding_and_line_ends_stay(edit, encoding, end):
    def saved(row, last=""):
        return (network(";ID  Node1", row, "") + last).replace("\n", end).encode(encoding)

    assert edit(saved("p a b 100 90 140 1 ;řad ť"))[0] == saved(
        "p a b 100 90 140 5.5 ;řad ť [beadloss +4.5]", SIGNED
    )


def test_us_units_are_feet_and_inches_and_are_the_default(edit):
    us = edit(network("p a b 1000 4 140", units="gpm"), zeta=None)[1].pipes
    assert us == edit("[pipes]\np a b 1000 4 140\n", zeta=None)[1].pipes
    assert (us[0].length_m, us[0].d_mm, us[0].joints) == (304.8, 101.6, 30)
    si = edit(network("p a b 304.8 101.6 140", units="CMH"), zeta=None)[1].pipes
    assert us[0].minor_loss == si[0].minor_loss == pytest.approx(30 * us[0].zeta, abs=1e-4)


@settings(max_examples=40, derandomize=True, database=None, deadline=None)
@given(
    tail=st.sampled_from(
        ["", " Closed", " 0", " 0.125 Open", " 1e-3 cv ; x", " 7;", " 0 Open x", ";" + "x" * 238]
    ),
    passes=st.lists(st.tuples(st.floats(1, 90), st.floats(0.001, 5)), min_size=2, max_size=3),
)
def test_only_the_last_pass_counts(tmp_path_factory, tail, passes):
    path = tmp_path_factory.getbasetemp() / "passes.inp"

    def after(steps):
        path.write_text(network(f"p a b 100 90 140{tail}"), encoding="utf-8")
        for spacing, zeta in steps:
            read, joint = read_network(path), GivenZeta(zeta)
            path.write_bytes(
                with_joints(
                    read, read.pipes, spacing, lambda _, j=joint: j, bead_model(None, None)
                )[0]
            )
        return path.read_bytes()

    assert after(passes) == after(passes[-1:])


def test_a_valve_added_between_passes_is_kept(edit):
    first = network("p a b 100 90 140 6.5 ;[beadloss +4.5]") + "\n; Joints added by beadloss 0.1\n"
    assert edit(first, zeta=1)[0].decode() == network("p a b 100 90 140 11 ;[beadloss +9]") + SIGNED


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (network("p a b 100,5 90 140"), "line 4: the length ('100,5')"),
        (network("p,a,b,100,90,140"), "line 4: a pipe needs"),
        (network('"p a b 100 90 140'), "never closed"),
        (network("p a b 100 0 140"), "above 0"),
        (network("p a b 100 90 140", "p b c 100 90 140"), "already on line 4"),
        (network("p a b 100 90 140", units="m3/h"), "flow units"),
        (network("p a b 100 90 140 0 ;[beadloss +4.5]"), "taken out by hand"),
        (network("p a b 100 90 140 ;" + "x" * 1000), "too long"),
        ("[END]\n[PIPES]\np a b 100 90 140", "no rows under [PIPES]"),
    ],
)
def test_a_faulty_network_is_explained_and_nothing_is_written(edit, tmp_path, text, words):
    with pytest.raises(InputError, match=re.escape(words)):
        edit(text)
    assert not (tmp_path / "out.inp").exists()


@pytest.mark.parametrize(
    ("choice", "ids"),
    [
        ("", ["trunk", "P1", "P2"]),
        ("--tag PE", ["P1", "P2"]),
        ("--pipe trunk,P2", ["trunk", "P2"]),
        ("--pipe trunk --tag PE", ["trunk", "P1", "P2"]),
    ],
)
def test_pipes_are_chosen_by_id_or_tag(command, choice, ids):
    done = command(f"epanet network.inp out.inp --spacing 6 {choice} --json")
    assert [pipe["id"] for pipe in done.json["pipes"]] == ids
    noted = [line for line in Path("out.inp").read_text().splitlines() if "[beadloss" in line]
    assert [line.split()[0] for line in noted] == ids


def test_a_second_pass_changes_nothing_and_says_so(command):
    command("epanet network.inp once.inp --spacing 6 --tag PE")
    assert "replaced: 2" in command("epanet once.inp twice.inp --spacing 6 --tag PE").out
    assert Path("twice.inp").read_bytes() == Path("once.inp").read_bytes()


@pytest.mark.parametrize(
    ("rest", "words"),
    [
        ("network.inp --spacing 6 --force", "never replaced"),
        ("link.inp --spacing 6 --force", "never replaced"),
        ("beads.csv --spacing 6", "--force"),
        ("out.inp --spacing 0", "spacing"),
        ("out.inp --spacing 6 --zeta -1", "--zeta"),
        ("out.inp --spacing 6 --zeta 1 --sdr 17", "--sdr"),
        ("out.inp --spacing 6 --tag pe", "Its pipes have: PE"),
    ],
)
def test_a_refused_command_leaves_every_file_alone(command, rest, words):
    Path("link.inp").symlink_to("network.inp")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    refused = command(f"epanet network.inp {rest}")
    assert refused.code == 2
    assert words in refused.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
