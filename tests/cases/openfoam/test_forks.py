"""openfoam.org's numerics, on a real solver that limits SIMPLEC as its foamRun does.

That solver is the installed pimpleFoam, run steady. docs/openfoam.md has the real one's results.
"""

import os
import shutil
from dataclasses import replace

import pytest

from beadloss.cases import solve as solving
from beadloss.cases import straight
from beadloss.cases.case import Case
from beadloss.cases.ids import method_digest
from beadloss.cases.numerics import STRAIGHT_PIPE_ATTEMPTS
from beadloss.cases.openfoam.install import Solver, find_solver, scratch_folder
from beadloss.errors import ToolError
from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.wedge import write_meshes

BEAD = Case(Bead(0.82, 0.15, 0.1), 3e4, "coarse")
PIPE = BEAD.straight_pipe("coarse")

# pimpleFoam wants its own name for the algorithm, and settings for its final iteration.
STEADY_PIMPLE = r"""#!/bin/sh
sed -i -E -e 's/^SIMPLE/PIMPLE/' -e 's/^( +)([pU])( |$)/\1"\2(Final)?"\3/' \
    -e 's/epsilon\)"/epsilon)(Final)?"/' system/fvSolution
exec pimpleFoam
"""


@pytest.fixture
def limited_solver(tmp_path, monkeypatch, request):
    """Puts it on the PATH, as the solver of the installed fork or of openfoam.org 12."""

    def install(*, as_openfoam_org):
        scripts = {"simpleFoam": STEADY_PIMPLE}
        if as_openfoam_org:
            banner = "s|^Using:.*|Using: OpenFOAM-12 (see https://openfoam.org)|"
            check = f'#!/bin/sh\n{shutil.which("checkMesh")} "$@" | sed "{banner}"\n'
            scripts = {"foamRun": STEADY_PIMPLE, "checkMesh": check}
        for name, script in scripts.items():
            (tmp_path / name).write_text(script)
            (tmp_path / name).chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
        find_solver.cache_clear()

    request.addfinalizer(find_solver.cache_clear)
    return install


def runs_of(case, flow):
    with scratch_folder() as folder:
        write_meshes(case.bead, [case.domain("coarse")], folder)
        solving.prepare(case, folder, folder)
        return [attempt.final for attempt in solving.solve(case, {"coarse": flow}, folder)]


@pytest.fixture(scope="module")
def simple_foam():
    flow = straight.solve_straight_pipe(PIPE)
    return flow, runs_of(BEAD, flow)[-1].history[-1].value


@pytest.mark.cfd
def test_its_numerics_settle_at_once_on_simplefoams_zeta(simple_foam, limited_solver, monkeypatch):
    limited_solver(as_openfoam_org=True)
    monkeypatch.setattr(straight, "STRAIGHT_PIPE_ATTEMPTS", STRAIGHT_PIPE_ATTEMPTS[:1])
    flow = straight.solve_straight_pipe(PIPE)
    assert flow.iterations < 6 * simple_foam[0].iterations
    (run,) = runs_of(BEAD, flow)
    assert run.ending == "settled"
    assert flow.friction_factor == pytest.approx(simple_foam[0].friction_factor, rel=0.001)
    assert run.history[-1].value == pytest.approx(simple_foam[1], rel=0.005)


@pytest.mark.cfd
def test_openfoam_coms_numerics_fail_on_it_and_the_retry_settles(
    simple_foam, limited_solver, monkeypatch
):
    limited_solver(as_openfoam_org=False)
    first, retry = STRAIGHT_PIPE_ATTEMPTS
    # It does not settle in 3,000 iterations either, which take too long to test.
    first = replace(first, max_iterations=6 * simple_foam[0].iterations)
    monkeypatch.setattr(straight, "STRAIGHT_PIPE_ATTEMPTS", [first])
    with pytest.raises(ToolError, match="straight pipe at Re 30000 did not settle"):
        straight.solve_straight_pipe(PIPE)
    monkeypatch.setattr(straight, "STRAIGHT_PIPE_ATTEMPTS", [first, retry])
    flow = straight.solve_straight_pipe(PIPE)
    assert flow.friction_factor == pytest.approx(simple_foam[0].friction_factor, rel=0.001)


def test_each_forks_numerics_enter_its_own_ids_alone(monkeypatch, request):
    com, org = Solver("openfoam.com", "v2412", ""), Solver("openfoam.org", "12", "")
    before = [each.id(solver) for solver in (com, org) for each in (BEAD, PIPE)]
    request.addfinalizer(method_digest.cache_clear)
    method_digest.cache_clear()
    monkeypatch.setattr("beadloss.cases.numerics._SIMPLEC_LIMIT", 0.85)
    after = [each.id(solver) for solver in (com, org) for each in (BEAD, PIPE)]
    assert [a == b for a, b in zip(before, after, strict=True)] == [True, True, False, False]
