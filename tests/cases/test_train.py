"""Trains of joints: their ids, their friction factor, and a real one."""

import json
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

import beadloss
from beadloss.cases.case import Case
from beadloss.cases.forces import WallForces
from beadloss.cases.train import train_figures
from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.grid import grid_nodes
from beadloss.geometry.mesh.wedge import check_grid
from beadloss.geometry.profile import displaced_volume, outline
from beadloss.workflow.planning.plan import plan_case

SETTINGS = {"d0_ratio": 0.85, "b_ratio": 0.1, "rounding": 0, "re": 1e4, "level": "coarse"}


def train(count, spacing=2.0):
    return Bead(0.85, 0.1, second_joint=spacing, joint_count=count)


def wall_pressure(bead, frictions):
    """Falls by the given λ over each spacing, under the same ripple round every joint.

    Three quarters of that fall are a pressure force, and the rest is shear.
    """
    x = np.linspace(-7, bead.span + 13, 20001)
    stations = np.array(bead.feet) - (bead.second_joint - bead.b_ratio) / 2
    fall = np.interp(x, stations, np.cumsum([0, *frictions]) * bead.second_joint)
    return (
        x,
        0.3 * np.sin(2 * np.pi * x / bead.second_joint + 1) - fall,
        WallForces(x, 0.75 * fall, fall / 4).between,
    )


@pytest.mark.cfd
def test_a_train_of_two_is_the_pair_and_one_of_one_is_the_single_joint():
    pair, two, one, three = (
        list(plan_case(SETTINGS | {"second_joint": 3} | count).cases)
        for count in ({}, {"joint_count": 2}, {"joint_count": 1}, {"joint_count": 3})
    )
    assert two == pair
    assert one == pair[1:] == three[1:] == list(plan_case(SETTINGS).cases)
    assert three[0] != pair[0]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"joint_count": 2}, "needs the joints' spacing"),
        ({"joint_count": 0, "second_joint": 2}, "from 1 to 100"),
        ({"joint_count": 2.5, "second_joint": 2}, "joint_count"),
        ({"joint_count": 30, "second_joint": 100}, "2900 pipe diameters long"),
    ],
)
def test_a_train_that_cannot_be_is_refused(settings, message):
    with pytest.raises(beadloss.InputError, match=message):
        plan_case(SETTINGS | settings)


def test_friction_alone_gives_a_train_no_zeta():
    case = Case(train(5), 1e5)
    x = np.linspace(-7, 22, 2901)
    covered = sum(np.clip(x - foot, 0, 0.1) for foot in (0, 2, 4, 6, 8))
    assert case.zeta(x, -0.01 * (x - covered), 0.02) == pytest.approx(0, abs=1e-9)


@pytest.mark.slow
def test_a_long_train_meshes_in_little_memory():
    bead = replace(train(8), rounding=0.5)
    tracemalloc.start()
    nodes = grid_nodes(bead, Case(bead, 1e4).domain("coarse"))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    check_grid(nodes, bead)
    single = displaced_volume(outline(Bead(0.85, 0.1, 0.5)))
    assert displaced_volume(nodes[:, 0]) == pytest.approx(8 * single, rel=0.02)
    assert peak < 80e6


@pytest.mark.parametrize(
    ("frictions", "developed"),
    [
        ([0.3, 0.1, *[0.08] * 13], True),
        ([0.3, 0.1, *[0.08] * 4], False),
        ([*[0.07] * 12, 0.078, 0.08, 0.082], False),
    ],
    ids=["long and level", "level, but too short to tell", "still rising"],
)
def test_the_developed_friction_factor_is_that_of_the_last_three_spacings(frictions, developed):
    bead = train(len(frictions) + 1)
    figures = train_figures(bead, *wall_pressure(bead, frictions))
    assert figures["spacing_friction_factors"] == pytest.approx(frictions, rel=1e-3)
    assert figures["developed_friction_factor"] == pytest.approx(0.08, abs=1e-4)
    assert figures["developed"] is developed
    parts = figures["developed_form"], figures["developed_shear"]
    assert parts == pytest.approx((0.06, 0.02), abs=1e-4)


def test_three_joints_have_no_three_spacings():
    assert train_figures(train(3), *wall_pressure(train(3), [0.1, 0.1])) == {}


@pytest.mark.cfd
def test_a_real_train_from_python_and_from_the_command_line(tmp_path, command):
    settings = SETTINGS | {"second_joint": 2, "joint_count": 4, "model": "k-omega"}
    found = beadloss.solve(tmp_path / "train", velocity=5, **settings)
    assert found.converged
    assert 0.4 < found.against_singles < 0.9
    assert found.zeta == pytest.approx(4 * found.zeta_single * found.against_singles)
    assert (found.against_twice_single, found.developed) == (None, False)
    # The last spacing loses the pipe's friction, and what each joint after the first adds to ζ.
    added = 2 * (found.spacing_friction_factors[-1] - found.friction_factor)
    assert added == pytest.approx((found.zeta - found.zeta_single) / 3, rel=0.2)
    parts = found.zeta_form, found.zeta_friction, found.zeta_momentum
    assert sum(parts) == pytest.approx(found.zeta, rel=0.02)

    flags = " ".join(f"--{key.replace('_', '-')} {value}" for key, value in settings.items())
    answer = command(f"solve {flags} --velocity 5 --out train --json").json
    own = json.loads(json.dumps(vars(found)))
    for key in (
        "zeta",
        "zeta_form",
        "developed_friction_factor",
        "against_singles",
        "pressure_needed_pa",
    ):
        assert answer[key] == own[key] > 0
    assert "Developed λ" in (tmp_path / "train" / "report.html").read_text("utf-8")
