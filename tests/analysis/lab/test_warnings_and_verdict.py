"""Faults of a rig that the reduction must notice, and the verdict on a prediction."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from beadloss import reduce_readings
from beadloss.analysis import estimate
from beadloss.analysis.lab.reduction import compare
from beadloss.analysis.lab.rig import Rig

PREDICTION = SimpleNamespace(zeta=0.5, low=0.25, high=0.75, typical_error=0.2, extrapolated=False)


@pytest.fixture
def sound(synthesise):
    """The flows that give a strong signal, with no cavitation."""
    return synthesise(3, cavitation=False)[45:]


def test_a_sound_test_gives_no_warning(reduced, sound):
    assert reduced(sound).warnings == ()


@pytest.mark.parametrize(
    ("fault", "warning"),
    [
        (lambda rows: rows[:, [0, 2, 1, 3]], "Are the columns dp12 and dp23 swapped?"),
        (lambda rows: rows * [1, -1, -1, 1], "Are the taps swapped?"),
        (lambda rows: rows * [1, 1.25, 1.25, 1], "times that of smooth pipe"),
        (lambda rows: rows * [3.6, 1, 1, 1], "Check the bore and the flow's unit"),
        (lambda rows: rows[:30], "thin evidence"),
        (lambda rows: np.vstack([[0, 1, 2, 18], rows]), "row 1: no flow"),
    ],
)
def test_a_fault_is_named(reduced, sound, fault, warning):
    assert warning in " ".join(reduced(fault(sound)).warnings)


def test_coarse_sensors_are_named(reduced, sound):
    assert "Use a higher flow or finer sensors" in reduced(sound, dp_error_pa=4000).warnings[0]


def test_weak_and_cavitating_points_are_named_and_left_out(reduced, synthesise):
    result = reduced(synthesise(3))
    weak, falling = result.warnings
    assert "too small for the sensors at 2 points" in weak
    assert "falls at high Re" in falling
    assert all(p.in_plateau == (1.1 < p.velocity < 4.5) for p in result.points)


def test_a_law_beyond_its_range_is_named(reduced, sound):
    assert "outside the range of blasius" in reduced(sound, friction="blasius").warnings[0]


@pytest.mark.parametrize(
    ("zeta", "uncertainty", "verdict"),
    [
        (0.26, 0.001, "agrees"),
        (0.24, 0.001, "disagrees"),
        (0.74, 0.001, "agrees"),
        (0.78, 0.001, "disagrees"),
        (0.78, 0.3, "agrees"),
        (0.5, 0.3, "inconclusive"),
    ],
)
def test_the_verdict_weighs_both_uncertainties(zeta, uncertainty, verdict):
    assert compare(zeta, uncertainty, PREDICTION).verdict == verdict


def test_the_prediction_is_for_the_bead_at_the_middle_of_the_plateau(examples):
    result = reduce_readings(examples / "synthetic_readings.csv", Rig(72.5, d0_mm=63.1, b_mm=5.8))
    predicted = estimate.zeta(63.1 / 72.5, 5.8 / 72.5, math.sqrt(result.re_min * result.re_max))
    assert result.comparison.predicted == pytest.approx(predicted.zeta)
    assert result.comparison.difference == pytest.approx(predicted.zeta / result.zeta - 1)


def test_a_negative_zeta_gets_no_verdict(examples):
    result = reduce_readings(
        examples / "synthetic_readings.csv",
        Rig(72.5, d0_mm=63.1, b_mm=5.8),
        columns={"dp12": "dp23", "dp23": "dp12"},
    )
    assert result.comparison is None
    assert "cannot be compared" in result.warnings[-1]
