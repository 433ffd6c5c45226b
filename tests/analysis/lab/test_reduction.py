"""Readings to λ, ζ and their uncertainty."""

import math

import numpy as np
import pytest
from fluids.friction import Prandtl_von_Karman_Nikuradse as smooth
from hypothesis import given, settings
from hypothesis import strategies as st

from beadloss import reduce_readings
from beadloss.analysis.lab.rig import Rig
from beadloss.errors import InputError

BORE, DENSITY, VISCOSITY = 0.0725, 998.21, 1.0034e-6  # water at 20 °C
TRIALS = 400


def exact(velocities=(2, 3, 4), zeta=0.6, l12=15 * BORE, straight=15 * BORE):
    """Readings with no error, in a pipe that follows Blasius."""
    c = np.asarray(velocities, dtype=float)
    dynamic = DENSITY * c**2 / 2
    gradient = 0.3164 * (c * BORE / VISCOSITY) ** -0.25 / BORE * dynamic
    flow = c * math.pi * BORE**2 / 4
    return np.column_stack([flow, gradient * l12, gradient * straight + zeta * dynamic, 0 * c + 20])


def test_one_reading_follows_the_published_formulas(reduced):
    (point,) = reduced([[0.01, 800, 2600, 20]]).points
    c = 0.04 / (math.pi * BORE**2)
    assert point.zeta == pytest.approx(math.pi**2 * BORE**4 * 1800 / (8 * DENSITY * 1e-4), 1e-4)
    assert point.friction_factor == pytest.approx(2 * 800 / (15 * DENSITY * c**2), 1e-4)
    assert point.re == pytest.approx(c * BORE / VISCOSITY, 1e-3)


def test_sections_of_unequal_length_give_the_same_zeta_and_lambda(reduced):
    result = reduced(exact(l12=0.8, straight=2.0), l12_mm=800, l23_mm=2006, b_mm=6)
    first = result.points[0]
    assert result.zeta == pytest.approx(0.6, 1e-4)
    assert first.friction_factor == pytest.approx(0.3164 * first.re**-0.25, 1e-3)


def test_a_friction_law_stands_in_for_the_reference_section_at_a_cost(reduced):
    result = reduced(exact(), friction="blasius")
    assert result.zeta == pytest.approx(0.6, 1e-3)
    assert result.uncertainty > reduced(exact()).uncertainty


@pytest.mark.parametrize("friction", [{}, {"friction": "blasius"}])
def test_the_budget_matches_the_effect_of_each_error(reduced, friction):
    rig = {"l12_mm": 1087.5, **friction}
    result = reduced(exact(), **rig)
    moved = {
        "flowmeter": reduced(exact() * [1.005, 1, 1, 1], **rig),
        "bore": reduced(exact(), 72.6, **rig),
        "sensors": reduced(exact() + np.array([0, 0, 40, 0]), **rig),
    }
    for source, other in moved.items():
        instruments = 2 if source == "sensors" and not friction else 1
        expected = 1.96 * abs(other.zeta - result.zeta) * math.sqrt(instruments / 3)
        assert result.budget[source] == pytest.approx(expected, rel=0.03), source
    assert math.hypot(*result.budget.values()) == pytest.approx(result.uncertainty)


def test_more_readings_shrink_the_scatter_and_nothing_else(reduced, synthesise):
    few, many = (reduced(synthesise(1, repeats=n, cavitation=False)).budget for n in (15, 1500))
    assert many.pop("scatter") < few.pop("scatter") / 4
    assert many == pytest.approx(few, rel=0.05)


def test_a_drift_does_not_average_out_as_noise_does(reduced):
    rows = exact(np.full(300, 3))
    rows[:, 2] += 50 * np.sin(np.arange(300) / 20)
    drifting, shuffled = reduced(rows), reduced(np.random.default_rng(0).permutation(rows))
    assert drifting.budget["scatter"] > 5 * shuffled.budget["scatter"] > 0


def trial(reduced, synthesise, zeta, repeats):
    """How often the interval holds the true ζ, and the mean error."""
    results = [reduced(synthesise(seed, zeta=zeta, repeats=repeats)) for seed in range(TRIALS)]
    errors = np.array([result.zeta - zeta for result in results])
    covered = np.mean(np.abs(errors) <= [result.uncertainty for result in results])
    print(f"ζ {zeta}, {repeats} readings a point: covered {covered:.1%}, bias {errors.mean():.4f}")
    return covered, errors.mean()


@pytest.mark.slow
@pytest.mark.parametrize(("zeta", "repeats"), [(0.6, 15), (0.25, 15), (1.1, 3)])
def test_coverage_of_the_95_percent_interval(reduced, synthesise, zeta, repeats):
    covered, bias = trial(reduced, synthesise, zeta, repeats)
    assert abs(covered - 0.95) < 3 * math.sqrt(0.95 * 0.05 / TRIALS)
    assert abs(bias) < 0.005 * zeta


@pytest.mark.slow
def test_coverage_where_the_fall_at_high_re_is_too_small_to_notice(reduced, synthesise):
    covered, bias = trial(reduced, synthesise, 0.08, 15)
    assert covered > 0.85
    assert abs(bias) < 0.003


def test_the_interval_of_lambda_covers_the_truth(reduced, synthesise):
    points = [point for seed in range(100) for point in reduced(synthesise(seed)).points]
    inside = [abs(p.friction_factor - smooth(p.re)) <= p.friction_uncertainty for p in points]
    assert 0.92 < np.mean(inside) < 0.999


def test_the_example_gives_its_known_zeta_from_twelve_points(examples):
    result = reduce_readings(examples / "synthetic_readings.csv", Rig(72.5))
    assert abs(result.zeta - 0.6) < result.uncertainty < 0.02
    assert [point.readings for point in result.points] == [15] * 12
    plateau = [point.re for point in result.points if point.in_plateau]
    assert (result.re_min, result.re_max) == (min(plateau), max(plateau))


def test_a_slow_ramp_of_the_flow_is_cut_into_points(reduced):
    result = reduced(exact(np.linspace(2, 4, 500)))
    assert len(result.points) > 5
    assert sum(point.readings for point in result.points) == 500
    assert result.zeta == pytest.approx(0.6, 1e-4)


@settings(max_examples=25, derandomize=True, database=None, deadline=None)
@given(seed=st.integers(0, 10**6), zeta=st.floats(0.05, 3))
def test_the_order_of_independent_readings_hardly_matters(reduced, synthesise, seed, zeta):
    rows = synthesise(seed, zeta=zeta)
    first, second = reduced(rows), reduced(np.random.default_rng(seed).permutation(rows))
    assert abs(second.zeta - first.zeta) < first.budget["scatter"]
    assert second.uncertainty == pytest.approx(first.uncertainty, rel=0.15)


@settings(max_examples=60, derandomize=True, database=None, deadline=None)
@given(
    st.lists(
        st.tuples(
            st.floats(0.001, 1), st.floats(-1e6, 1e6), st.floats(-1e6, 1e6), st.integers(0, 100)
        ),
        min_size=1,
        max_size=8,
    )
)
def test_any_readings_give_a_finite_result_from_all_of_them(reduced, rows):
    result = reduced(rows)
    assert math.isfinite(result.zeta)
    assert 0 < result.uncertainty < math.inf
    assert sum(point.readings for point in result.points) == len(rows)


def test_readings_with_no_turbulent_flow_are_refused(reduced):
    with pytest.raises(InputError, match="no reading has turbulent flow"):
        reduced(exact() * [-1, 1, 1, 1])
