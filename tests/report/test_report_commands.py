"""`beadloss report` and `beadloss export`."""

import shutil

import meshio
import numpy as np
import pytest

from beadloss import export
from beadloss.analysis.results.folder import read_results
from beadloss.geometry.bead import Bead
from beadloss.workflow.jobs.summaries import write_report
from beadloss.workflow.running.lock import lock_folder


def made(folder):
    paths = (folder / "report.html", *(folder / "figures").iterdir())
    return {path.name: path.read_bytes() for path in paths}


@pytest.mark.cfd
def test_the_report_is_rebuilt_byte_for_byte_with_no_solver(beadloss, solved_study, own_copy):
    (own_copy / "report.html").unlink()
    shutil.rmtree(own_copy / "figures")
    settings = own_copy.parent / "matplotlibrc"
    settings.write_text("text.usetex: True\nfont.size: 30\n")
    # In a clone, the version that the figures carry comes from git.
    if git := shutil.which("git"):
        (own_copy.parent / "git").symlink_to(git)
    env = {"PATH": str(own_copy.parent), "MATPLOTLIBRC": str(settings)}
    done = beadloss("report", own_copy, env=env)
    assert (done.returncode, done.stderr) == (0, "")
    assert made(own_copy) == made(solved_study)


@pytest.mark.cfd
def test_a_chosen_case_replaces_the_typical_ones(in_this_process, own_copy):
    chosen = next(i for i in read_results(own_copy).cases if f"flow-{i}.png" not in made(own_copy))
    assert in_this_process("report", own_copy, "--case", chosen[:8]).returncode == 0
    assert [name for name in made(own_copy) if "flow" in name] == [f"flow-{chosen}.png"]


@pytest.mark.cfd
def test_fields_that_are_cut_short_cost_only_their_pictures(own_copy):
    for path in own_copy.glob("cases/*/*/U"):
        path.write_bytes(path.read_bytes()[:2000])
    write_report(own_copy)
    kinds = {name.split("-")[0] for name in made(own_copy)}
    assert "wall" in kinds
    assert "flow" not in kinds


@pytest.mark.cfd
def test_an_export_holds_the_solution_and_spares_other_files(
    in_this_process, solved_study, tmp_path
):
    first, second, *_ = read_results(solved_study).cases.values()
    out = tmp_path / "case.vtu"
    for case in (first, second):
        assert in_this_process("export", solved_study, out, "--case", case.id).returncode == 0
    mesh = meshio.read(out)
    velocity = np.concatenate(mesh.cell_data["U"])
    assert len(velocity) == second.cells
    assert velocity[:, 0].min() < 0 < 1 / second.inputs["d0_ratio"] ** 2 < velocity[:, 0].max()

    for suffix in (".vtk", ".dat", ".msh"):
        for case in (first, second):
            export(solved_study, out.with_suffix(suffix), case=case.id)

    out.write_text("mine")
    assert in_this_process("export", solved_study, out, "--case", first.id).returncode == 2
    assert out.read_text() == "mine"


def test_bad_requests_are_refused_in_words(in_this_process, synthetic, tmp_path):
    kept, failed = synthetic.add(Bead(0.8, 0.1)), synthetic.add(Bead(0.9, 0.1), status="failed")
    folder, out = synthetic.finish(), tmp_path / "case.vtu"
    with lock_folder(folder):
        for arguments, words in (
            (("report", tmp_path), "not a results folder"),
            (("report", folder), "Another run is alive"),
            (("report", folder, "--case", "0"), "2 cases"),
            (("report", folder, "--case", failed), "no solution"),
            (("export", folder, out), "Choose one with --case"),
            (("export", folder, out, "--case", kept), "were not kept"),
            (("export", folder, tmp_path / "case.csv"), ".vtu"),
        ):
            done = in_this_process(*arguments)
            assert (done.returncode, words in done.stderr) == (2, True), done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["synthetic"]
