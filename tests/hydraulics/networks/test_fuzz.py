"""A damaged network ends in a result or an InputError, and a result is stable."""

import random
from pathlib import Path

from beadloss import InputError, epanet

SAMPLE = (Path(__file__).parents[3] / "examples" / "pipeline" / "network.inp").read_bytes()
PIECES = (
    *b'" "" ; [ ] - . e 0 1e999 1e-999 nan 0.0001 -0 Open CV [END] [PIPES] LINK Units'.split(),
    *(b" ", b"\t", b"\r", b"\n", b"\0", b"\x1a", b"\x81", b"\xf8", b"\xc5\x99", b"\xff\xfe"),
    *(b' "a b" ', b" a b c ", b";[beadloss +1]", b";[beadloss +", b"9" * 300, b"\x01" * 40),
)


def damaged(dice):
    data = bytearray(SAMPLE)
    for _ in range(dice.randint(1, 5)):
        start = dice.randrange(SAMPLE.index(b" trunk l") if dice.random() < 0.9 else 0, len(SAMPLE))
        data[start : start + dice.choice([0, 0, 1, 4, 12])] = dice.choice(PIECES)
    if dice.random() < 0.1:
        data = data.decode("latin-1").encode(dice.choice(["utf-16", "utf-16-be", "utf-32"]))
    return data[: dice.randrange(len(data))] if dice.random() < 0.1 else data


def test_no_damage_ends_in_a_traceback_or_counts_joints_twice(tmp_path, monkeypatch, runs=400):
    monkeypatch.setattr("os.fsync", lambda file: None)
    source, once, twice = (tmp_path / name for name in ("in.inp", "once.inp", "twice.inp"))
    dice, read = random.Random(17), 0
    for _ in range(runs):
        source.write_bytes(damaged(dice))
        options = {"spacing_m": 6, "zeta": dice.choice([0.3, 0.3, 0.3, None]), "force": True}
        options["tags"] = dice.choice([(), (), ["PE"], ["PEř"]])
        try:
            epanet(source, once, **options)
        except InputError:
            continue
        epanet(once, twice, **options)
        assert twice.read_bytes() == once.read_bytes()
        read += 1
    assert runs / 4 < read < runs
