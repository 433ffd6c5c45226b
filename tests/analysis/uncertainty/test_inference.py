"""The inference on its grid, against closed forms and against sampling."""

import numpy as np
import pytest

from beadloss.analysis.uncertainty.inference import (
    VarianceGrid,
    condition_on_tests,
    infer_variances,
)
from beadloss.analysis.uncertainty.interval import JointLoss, total

NO_NOISE = np.zeros((3, 3))
COVARIANCES = {"size": np.ones((3, 3)), "weld": np.eye(3)}
ERRORS = np.array([0.5, 0.7, 0.3])
OWN_SIZE = [np.ones((1, 3)), np.zeros((1, 3))]


def textbook(size, weld):
    """The mean and variance of a new weld, after three of its size."""
    left = 1 / (1 / size + 3 / weld)
    return left * ERRORS.sum() / weld, left + weld


def predicted(grid):
    tests = condition_on_tests(grid, ERRORS, COVARIANCES, NO_NOISE)
    mean, reductions = tests.at(OWN_SIZE)
    return tests.grid.weights, mean[0], sum(tests.grid.expected().values()) - reductions.sum()


def test_known_variances_give_the_textbook_update():
    grid = VarianceGrid({"size": np.array([0.16]), "weld": np.array([0.04])}, np.ones(1))
    assert predicted(grid)[1:] == pytest.approx(textbook(0.16, 0.04))


def test_uncertain_variances_give_the_moments_of_the_mixture():
    size, weld = np.array([0.01, 0.5]), np.array([0.2, 0.03])
    weights, mean, variance = predicted(VarianceGrid({"size": size, "weld": weld}, np.full(2, 0.5)))
    means, variances = textbook(size, weld)
    assert 0.05 < weights[0] < 0.5
    assert mean == pytest.approx(weights @ means)
    assert variance == pytest.approx(weights @ (variances + (means - mean) ** 2))


def learnt(sizes, seed=0):
    random, size = np.random.default_rng(seed), np.repeat(np.arange(sizes), 2)
    errors = random.normal(0, 0.4, sizes)[size] + random.normal(0, 0.15, 2 * sizes)
    shared = {"size": (size[:, None] == size).astype(float), "weld": np.eye(2 * sizes)}
    return errors, infer_variances(errors, shared, "common").expected()


def test_many_sizes_give_back_the_true_deviations():
    _, found = learnt(30)
    assert np.sqrt([found["size"], found["weld"]]) == pytest.approx([0.4, 0.15], rel=0.25)


def test_five_sizes_give_more_than_their_own_scatter():
    errors, found = learnt(5)
    assert sum(found.values()) > 1.3 * np.mean(errors**2)


def joint(zeta=0.2, **deviations):
    return JointLoss(zeta, {name: value**2 for name, value in deviations.items()})


@pytest.mark.parametrize("count", [1, 4, 200])
def test_a_line_has_the_limits_that_sampling_gives(count):
    random = np.random.default_rng(1)
    logs = random.normal(0, 0.4, (20_000, 1)) + random.normal(0, 0.3, (20_000, count))
    sampled = np.quantile(0.2 * np.exp(logs).sum(axis=1), [0.05, 0.95])
    line = total([(joint(size_and_site=0.4, weld_to_weld=0.3), count, 1.0)])
    assert [line.low, line.high] == pytest.approx(sampled, rel=0.02)


def test_cutting_a_line_into_segments_changes_nothing():
    one = joint(size_and_site=0.4, weld_to_weld=0.3)
    whole, cut = total([(one, 100, 2.0)]), total([(one, 1, 2.0), (one, 99, 2.0), (one, 0, 2.0)])
    assert (cut.value, cut.low, cut.high) == pytest.approx((whole.value, whole.low, whole.high))
    assert cut.budget == pytest.approx(whole.budget)


def test_shared_errors_of_several_sizes_do_not_cancel():
    joints = [joint(zeta, size_and_site=0.4) for zeta in (0.1, 0.2, 0.3)]
    assert total((each, 5, 1.0) for each in joints).high == pytest.approx(
        5 * sum(each.high for each in joints)
    )
