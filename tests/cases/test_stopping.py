import math
from pathlib import Path

import pytest

from beadloss.cases.numerics import ATTEMPTS
from beadloss.cases.openfoam.folder import parse_mesh_check
from beadloss.cases.openfoam.run import iterations_in
from beadloss.cases.settling import Checkpoint, run_ending
from beadloss.errors import ToolError

LOGS = Path(__file__).with_name("logs")


def follow(value, residual):
    """How and where a run with this history ends."""
    history = []
    for n in range(10, 5000, 10):
        history.append(Checkpoint(n, value(n), residual(n)))
        if ending := run_ending(history, ATTEMPTS[0], floor=1e-3):
            return ending, n
    return None, n


def falling(n):
    return math.exp(-n / 10)


@pytest.mark.parametrize("decay", [10, 50, 200])
def test_a_decaying_error_is_small_where_the_run_stops(decay):
    ending, n = follow(lambda n: 1 + 0.05 * math.exp(-n / decay), falling)
    assert ending == "settled"
    assert 0.05 * math.exp(-n / decay) < 0.001


def test_the_crest_of_a_slow_swing_is_not_taken_for_the_end():
    ending, _ = follow(lambda n: 1 + 0.01 * math.sin(n / 25), falling)
    assert ending == "unsettled"


def test_a_creeping_run_gets_more_iterations_where_a_swinging_one_is_given_up():
    ending, n = follow(lambda n: 1 + 0.05 * math.exp(-n / 500), falling)
    assert (ending, n > ATTEMPTS[0].max_iterations) == ("settled", True)
    swinging = follow(lambda n: 1 + 0.01 * math.sin(n / 25), falling)
    assert swinging == ("unsettled", ATTEMPTS[0].max_iterations)


@pytest.mark.parametrize(
    "per_cent",
    [
        # Real runs at Re 2e5 to 2e6, as ζ's distance from its final value every ten iterations.
        "1.37 -.68 -1.31 .53 1.44 1.03 .86 .67 .72 .77 .74 .65 .56 .45 .32 .23 .18 .15 .13 .1 .08 "
        ".06 .04 .03 .02 .01",
        "-5.4 -17.9 -18.9 -10.5 -8.3 -7.2 -4.5 -3.2 -2.6 -2.2 -1.48 -.94 -.48 -.01 .39 .62 .75 .79 "
        ".81 .8 .78 .74 .69 .64 .58 .52 .46 .4 .35 .3 .26 .22 .19 .15 .13 .11 .08 .08 .06 .04",
        "4.921 -.019 -2.258 -.83 .367 .493 .6 .6 .462 .498 .487 .224 -.003 -.011 .043 .073 .071 "
        ".052 .029 .011 .003",
        "4.254 -2.416 1.72 3.369 3.01 1.38 .309 .323 .588 .443 .299 .266 .276 .256 .175 .113 .088 "
        ".067 .046 .033 .025 .019 .013 .01",
    ],
)
def test_a_plateau_on_the_way_does_not_stop_the_run(per_cent):
    errors = [*map(float, per_cent.split()), *[0] * 100]
    ending, n = follow(lambda n: 1 + errors[n // 10 - 1] / 100, falling)
    assert ending == "settled"
    assert abs(errors[n // 10 - 1]) < 0.1


def test_a_still_zeta_is_not_enough_while_the_residuals_stay_high():
    assert follow(lambda n: 1.0, lambda n: 0.01) == ("unsettled", 300)


def test_a_real_log_gives_only_its_finished_iterations():
    lines = (LOGS / "cut_off.log").read_text().splitlines()
    found = dict(iterations_in(lines))
    assert list(found) == [1, 2]
    assert set(found[2]) == {"Ux", "Uy", "Uz", "p", "k", "omega"}


def test_openfoam_org_counts_time_in_seconds():
    lines = [
        "Time = 7s",
        "GAMG:  Solving for p, Initial residual = 0.5, Final",
        "ExecutionTime = 1",
    ]
    assert list(iterations_in(lines)) == [(7, {"p": 0.5})]


def test_checkmesh_may_complain_of_the_aspect_ratio_and_of_nothing_else():
    log = (LOGS / "checkMesh.log").read_text()
    assert "***High aspect ratio" in log
    assert parse_mesh_check(log).non_orthogonality < 45
    with pytest.raises(ToolError, match="Zero or negative cell volume"):
        parse_mesh_check(log + " ***Zero or negative cell volume detected.\n")
    with pytest.raises(ToolError, match="did not finish"):
        parse_mesh_check(log[:200])
