"""Offset and uneven joints: their settings, and small real cases from the command to the export."""

import csv
from dataclasses import replace

import numpy as np
import pytest

import beadloss
from beadloss.analysis.results.folder import read_results
from beadloss.cases import ids
from beadloss.cases.case import Case
from beadloss.cases.diagnostics import solution_figures
from beadloss.cases.kinds import HalfPipe, Wedge, kind_of
from beadloss.cases.openfoam.install import Solver, scratch_folder
from beadloss.cases.solve import prepare, solve
from beadloss.cases.solved import read_solved
from beadloss.cases.straight import solve_straight_pipe
from beadloss.geometry.bead import Bead
from beadloss.report.figures.case.flow_field import sector_flow
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import read_study

SMALL = {"d0_ratio": 0.82, "b_ratio": 0.15, "rounding": 0.1, "re": 1e4, "level": "coarse"}
FLAGS = "solve --d0-ratio 0.9 --b-ratio 0.05 --rounding 0 --re 1e5"
OFFSET = Case(Bead(0.82, 0.15, offset_ratio=0.01), 1e5)


@pytest.fixture(scope="module")
def skewed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("skewed")
    joint = {"bore_mm": 50, "offset_mm": 1.5, "unevenness": 0.3, "sectors": 4}
    result = beadloss.solve(folder, **SMALL, **joint, cores=1)
    return read_results(folder), result


@pytest.mark.cfd
@pytest.mark.xdist_group("half pipe")
class TestRealCases:
    def test_a_vanishing_offset_has_the_zeta_of_the_wedge(self, tmp_path):
        wedge = beadloss.solve(tmp_path, **SMALL)
        half = beadloss.solve(tmp_path, **SMALL, offset_ratio=1e-6, sectors=4, cores=1)
        assert half.converged
        assert half.cells == 4 * wedge.cells
        assert half.zeta == pytest.approx(wedge.zeta, rel=0.005)
        assert half.zeta_aligned == pytest.approx(wedge.zeta, abs=1e-6)
        assert half.y_plus_pipe == pytest.approx(wedge.y_plus_pipe, rel=0.01)
        assert wedge.zeta_aligned == wedge.zeta
        assert half.zeta_form == pytest.approx(wedge.zeta_form, rel=0.005)

    def test_the_parts_of_a_skewed_joint_add_up(self, skewed):
        _, result = skewed
        parts = result.zeta_form, result.zeta_friction, result.zeta_momentum
        assert sum(parts) == pytest.approx(result.zeta, rel=0.02)

    def test_a_skewed_joint_loses_more_and_its_bubble_is_behind_the_high_side(self, skewed):
        results, result = skewed
        assert result.converged
        assert 1.1 < result.zeta / result.zeta_aligned < 1.4
        assert result.mass_imbalance < 1e-4
        case = Case.from_inputs(result.inputs)
        solved = read_solved(results.case_folder(result.id), case)
        high, low = (sector_flow(solved, n).reattachment(case.bead.span) for n in (0, -1))
        assert high > 1.5 * low

    def test_the_table_and_the_report_have_it(self, skewed):
        results, result = skewed
        with (results.folder / "cases.csv").open(encoding="utf-8-sig") as file:
            (row,) = csv.DictReader(file)
        assert (row["offset_ratio"], row["sectors"], row["in_fit"]) == ("0.03", "4", "false")
        assert float(row["zeta_aligned"]) == pytest.approx(result.zeta_aligned)
        page = (results.folder / "report.html").read_text("utf-8")
        assert float(row["zeta_friction"]) == pytest.approx(result.zeta_friction)
        assert "The symmetry plane" in page
        assert "If aligned and even" in page
        assert (results.folder / "figures" / f"wall-map-{result.id}.png").is_file()

    @pytest.mark.parametrize("suffix", [".vtu", ".vtk", ".dat"])
    def test_an_export_is_what_vtk_reads_from_the_case_itself(self, skewed, tmp_path, suffix):
        results, result = skewed
        # Collecting a module that names pyvista would load all its plotting.
        import pyvista

        reader = pyvista.OpenFOAMReader(results.case_folder(result.id) / "case.foam")
        reader.set_active_time_value(result.iterations)
        own, out = reader.read()["internalMesh"], tmp_path / f"case{suffix}"
        assert beadloss.export(results.folder, out).id == result.id
        mesh = pyvista.read(out)
        mesh = mesh[0] if suffix == ".dat" else mesh
        volumes = mesh.compute_cell_sizes()["Volume"]
        assert volumes.min() > 0
        # VTK 9.7's own OpenFOAM reader still makes its prisms in the older order.
        own_volumes = np.abs(own.compute_cell_sizes()["Volume"])
        assert volumes.sum() == pytest.approx(own_volumes.sum(), rel=1e-5)
        hexahedra = own.celltypes == pyvista.CellType.HEXAHEDRON
        apart = mesh.cell_centers().points - own.cell_centers().points
        assert np.abs(apart[hexahedra]).max() < 1e-5
        static = own.cell_data["p"] - 2 / 3 * own.cell_data["k"]
        assert np.abs(mesh.cell_data["static_pressure"] - static).max() < 1e-6

    def test_it_runs_again_by_hand_to_its_zeta(self, skewed, by_hand, tmp_path):
        results, stored = skewed
        beadloss.export(results.folder, tmp_path, case=stored.id)
        assert by_hand(tmp_path, "./Allclean && ./Allrun").returncode == 0
        found = beadloss.evaluate(tmp_path)
        assert (found.converged, found.warnings, found.changed_files) == (True, (), [])
        assert found.iteration > stored.iterations
        assert found.zeta == pytest.approx(stored.zeta, rel=0.005)
        assert f"wall-map-{stored.id}.png" in [path.name for path in found.figures]

    def test_gmsh_opens_its_export(self, skewed, tmp_path, capfd):
        import gmsh

        beadloss.export(skewed[0].folder, tmp_path / "case.msh")
        assert capfd.readouterr() == ("", "")
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            gmsh.open(str(tmp_path / "case.msh"))
            cells = np.concatenate(gmsh.model.mesh.getElements(3)[1])
            assert gmsh.model.mesh.getElementQualities(cells, "volume").min() > 0
            # The views' tags depend on what gmsh has done earlier in this process.
            velocity = gmsh.view.getTags()[0]
            assert np.shape(gmsh.view.getModelData(velocity, 0)[2]) == (skewed[1].cells, 3)
        finally:
            gmsh.finalize()

    def test_an_aligned_joint_that_has_not_settled_is_not_quoted(self, monkeypatch):
        for kind in (Wedge, HalfPipe):
            hurried = replace(kind.attempts[0], max_iterations=20, residual_limit=0)
            monkeypatch.setattr(kind, "attempts", (hurried,))
        case = Case.from_inputs(SMALL | {"unevenness": 0.3, "sectors": 4})
        flows = {"coarse": solve_straight_pipe(case.straight_pipe("coarse"))}
        with scratch_folder() as folder:
            kind_of(case).mesh(folder)
            prepare(case, folder, folder)
            figures = solution_figures(case, solve(case, flows, folder), folder / "coarse")
        assert (figures["converged"], figures["zeta_aligned"]) == (False, None)
        assert "did not settle" in figures["cause"]


@pytest.mark.cfd
def test_a_sweep_solves_its_aligned_joint_once_and_fits_only_that(tmp_path):
    study = tmp_path / "study.yaml"
    study.write_text(
        "sweep: {bore_mm: 50, d0_mm: 42, b_mm: 8, rounding: 0, re: 1e5,\n"
        "  offset_mm: [0, 0.5], unevenness: [0, 0.2], sectors: [12, 24]}\n"
    )
    plan = plan_study(read_study(study))
    assert len(plan.cases) == 1 + 3 * 2
    assert [plan.cases[i].bead for i in plan.design.fit] == [Bead(0.84, 0.16)]


def test_the_numerics_of_the_half_pipe_are_in_its_id_alone(monkeypatch):
    solver = Solver("openfoam.com", "v1912", "")
    before = OFFSET.id(solver), OFFSET.aligned.id(solver)
    monkeypatch.setattr(ids, "HALF_PIPE_ATTEMPTS", ids.HALF_PIPE_ATTEMPTS[1:])
    assert OFFSET.id(solver) != before[0]
    assert OFFSET.aligned.id(solver) == before[1]


def test_the_estimates_grow_with_the_sectors():
    finer = replace(OFFSET, setup=replace(OFFSET.setup, sectors=24))
    wedge, half, more = (kind_of(case).seconds() for case in (OFFSET.aligned, OFFSET, finer))
    assert 8 * wedge < half < 0.7 * more
    assert kind_of(OFFSET.aligned).memory_mb() < kind_of(OFFSET).memory_mb()
    assert kind_of(replace(finer, level="fine")).memory_mb() > 1000


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"{FLAGS} --offset 1", "needs --bore"),
        (f"{FLAGS} --offset 1 --offset-ratio 0.01 --bore 50", "the same length"),
        (f"{FLAGS} --offset-ratio -0.01", "must be from 0 to 0.05"),
        (f"{FLAGS} --offset-ratio 0.04", "of the bead's width"),
        (f"{FLAGS} --unevenness nan", "--unevenness"),
        (f"{FLAGS} --unevenness 0.2 --sectors 3", "--sectors must be from 4"),
        (f"{FLAGS} --sectors 24", "only to a 3-D joint"),
        ("solve --d0-ratio 1 --b-ratio 0 --re 1e5 --offset-ratio 0.01", "needs a bead"),
    ],
)
def test_bad_input_is_refused_by_name(command, line, words):
    done = command(line)
    assert (done.code, words in done.err) == (2, True), done.err
