import shutil
from dataclasses import replace

import numpy as np
import pytest

from beadloss.analysis.correlation.surface import orifice_analogy
from beadloss.analysis.results.stored import stored_bytes
from beadloss.analysis.results.study_results import Design, failure_log
from beadloss.cases.case import Case
from beadloss.geometry.bead import PLAIN_PIPE, Bead
from beadloss.output.files import write_whole
from beadloss.readers.measured_joint import Joint
from beadloss.workflow.folder import write_outputs
from beadloss.workflow.jobs.summaries import SUMMARIES

HOSTILE_NAMES = [
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(2)>',
    r"$\frac{$ & {{ 7*7 }}",
    "=1+1",
    "_溶接 Novák",
]
PROVENANCE = {
    "beadloss": "0",
    "method": "synthetic",
    "solver": "synthetic, no CFD",
    "openfoam_build": "",
}


class SyntheticStudy:
    """A results folder of made-up numbers, with no fields, as `keep: results` leaves one."""

    def __init__(self, folder):
        self.folder, self.cases = folder, {}

    def add(self, bead, re=1e5, level="medium", status="converged", **figures):
        case_id = f"{len(self.cases):08x}{0:08x}"
        self.cases[case_id] = Case(bead, re, level).inputs()
        if status == "failed":
            cause = f"solve: cannot read {self.folder}/secret place/U"
            write_whole(failure_log(self.folder, case_id), cause.encode())
        elif status != "pending":
            mesh = {"coarse": 1.04, "medium": 1.01, "fine": 1.0025}[level]
            zeta = float(orifice_analogy(bead.d0_ratio)) * mesh / (1.4 + 2 * bead.rounding)
            result = {
                "zeta": zeta * (re / 1e5) ** -0.05 * (1 - bead.b_ratio),
                "converged": status == "converged",
                **{"friction_factor": 0.018, "lowest_cp": -4.0, "swing": 0.001, "cells": 7000},
                **{"iterations": 100, "numerics": "standard", "y_plus_max": 1.0},
                **{"y_plus_pipe": 0.1, "non_orthogonality": 40, "skewness": 1},
            }
            path = self.folder / "cases" / case_id / "result.json"
            path.parent.mkdir(parents=True)
            path.write_bytes(stored_bytes(result | figures))
        return case_id

    def finish(self, settings=None, notes=(), **design):
        study = {"name": "synthetic", "provenance": PROVENANCE, "settings": settings or {}}
        study |= {"notes": list(notes), "design": Design(**design).stored()}
        study |= {"common_inputs": {}, "cases": self.cases}
        write_outputs(self.folder, {"study.json": stored_bytes(study)})
        for summary in SUMMARIES.values():
            summary(self.folder)
        return self.folder


@pytest.fixture
def synthetic(tmp_path):
    return SyntheticStudy(tmp_path / "synthetic")


@pytest.fixture(scope="session")
def hostile_names():
    return HOSTILE_NAMES


@pytest.fixture(scope="session")
def large_study(tmp_path_factory):
    """1,000 synthetic cases, with something for every section but the flow pictures."""
    study = SyntheticStudy(tmp_path_factory.mktemp("a user's folder") / "synthetic")
    joints = []
    for i, name in enumerate(HOSTILE_NAMES):
        joint = Joint(name, 100, 78 + 2 * i, 12, (1.1, 0.8, 0.55, 0.45, 2.0)[i], 1e5, 1e5)
        joints.append((joint, [study.add(Bead(joint.d0_ratio, 0.12, r)) for r in (0, 0.2, 1)]))
    bead = Bead(0.85, 0.1, 0.5)
    design = {
        "joints": joints,
        "straight_check": [study.add(PLAIN_PIPE)],
        "orifice_check": [study.add(Bead(0.6, 0.02))],
        "mesh_check": [[study.add(bead, level=level) for level in ("coarse", "medium", "fine")]],
    }
    study.add(Bead(0.8, 0.1, 1), zeta=0.5)
    study.add(Bead(0.8, 0.1, 1, second_joint=2), zeta=0.8)
    study.add(Bead(0.8, 0.1, 0.9, second_joint=3), zeta=0.8)
    study.add(replace(bead, rounding=0.1), status="failed")
    study.add(replace(bead, rounding=0.2), status="unconverged", swing=0.07, cause="It swings.")
    limits = np.array([(0.75, 0.08, 0, 4.5), (0.9, 0.2, 1, 5.7)])
    points = np.random.default_rng(0).uniform(*limits, (1000 - len(study.cases), 4)).tolist()
    sample = [study.add(Bead(*point[:3]), re=round(10 ** point[3], -3)) for point in points]
    return study.finish(
        {"measured": [f"{study.folder}/joints.csv"], "cluster": {"account": "secret"}},
        [f"{study.folder}/joints.csv, row 4: <b>odd</b>"],
        fit=sample[:60],
        **design,
    )


@pytest.fixture
def own_copy(solved_study, tmp_path):
    return shutil.copytree(solved_study, tmp_path / "Novák's copy")


@pytest.fixture
def open_page(each_browser):
    """Opens an address offline. Any error, dialog or request fails the test."""
    context, trouble = each_browser.new_context(offline=True), []

    def opened(address, width=1280):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.goto("about:blank")
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: trouble.append(what))
        page.on("request", lambda r: r.is_navigation_request() or trouble.append(r.url))
        page.goto(address)
        return page

    yield opened
    context.close()
    assert trouble == []


@pytest.fixture
def open_report(open_page):
    return lambda folder, width=1280: open_page((folder / "report.html").as_uri(), width)
