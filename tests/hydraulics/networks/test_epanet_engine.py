"""The real EPANET engine, which wntr carries, reads the edited files as they are."""

from pathlib import Path

import pytest
import wntr
from wntr.epanet.toolkit import ENepanet
from wntr.epanet.util import EN

from beadloss.networks import epanet

NETWORKS = Path(wntr.__file__).parent / "library" / "networks"
SINGLE_PIPE = """[JUNCTIONS]
tap 0 {flow}
[RESERVOIRS]
lake 300
[PIPES]
p lake tap {length} {bore} {roughness} Open
[OPTIONS]
Units {units}
Headloss D-W
[END]
"""


def solve(path, pipe_ids):
    """Each pipe's minor loss and head loss at the start, after a run to the end."""
    engine = ENepanet()
    engine.ENopen(str(path), "run.rpt", "")
    engine.ENopenH()
    engine.ENinitH(0)
    engine.ENrunH()
    values = {
        name: [
            engine.ENgetlinkvalue(engine.ENgetlinkindex(name), code)
            for code in (EN.MINORLOSS, EN.HEADLOSS)
        ]
        for name in pipe_ids
    }
    while engine.ENnextH():
        engine.ENrunH()
    engine.ENcloseH()
    engine.ENclose()
    assert engine.errcodelist == []
    return values


@pytest.mark.parametrize(("name", "count"), [("Net1", 12), ("Net3", 117)])
def test_epanet_runs_its_own_examples_with_joints(tmp_path, monkeypatch, name, count):
    monkeypatch.chdir(tmp_path)
    source, out = NETWORKS / f"{name}.inp", Path("joints.inp")
    pipes = epanet(source, out, spacing_m=12, zeta=0.05).pipes
    assert len(pipes) == count
    before, after = (solve(path, [pipe.id for pipe in pipes]) for path in (source, out))
    for pipe in pipes:
        assert after[pipe.id][0] == pytest.approx(0.05 * pipe.joints, rel=1e-5)
    assert sum(v[1] for v in after.values()) > sum(v[1] for v in before.values())
    *edited, signature = out.read_bytes().splitlines()
    assert signature.startswith(b"; Joints added by beadloss 0.1.0")
    lines = zip(source.read_bytes().splitlines(), edited, strict=True)
    assert sum(old != new for old, new in lines) == sum(pipe.joints > 0 for pipe in pipes)

    # wntr's own parser and simulator take the file too.
    results = wntr.sim.EpanetSimulator(wntr.network.WaterNetworkModel(str(out))).run_sim()
    assert results.node["pressure"].notna().all(axis=None)


@pytest.mark.parametrize("zeta", ["--zeta 0.6", ""])
@pytest.mark.parametrize(
    ("metres", "pipe"),
    [
        (1, {"units": "LPS", "flow": 16, "length": 304.8, "bore": 101.6, "roughness": 0.0015}),
        (
            0.3048,
            {"units": "GPM", "flow": 253.605, "length": 1000, "bore": 4, "roughness": 0.00492},
        ),
    ],
)
def test_a_single_pipe_loses_the_same_head_in_epanet(command, metres, pipe, zeta):
    Path("one.inp").write_text(SINGLE_PIPE.format(**pipe))
    assert command(f"epanet one.inp joints.inp --spacing 6 {zeta}").code == 0
    ours = command(f"pipeline --bore 101.6 --length 304.8 --flow 16 --spacing 6 {zeta} --json").json
    theirs = solve("joints.inp", ["p"])["p"][1] * metres
    assert theirs == pytest.approx(ours["total_m"], rel=0.01)
    bare = solve("one.inp", ["p"])["p"][1] * metres
    assert theirs - bare == pytest.approx(ours["joints_m"], rel=0.01)
