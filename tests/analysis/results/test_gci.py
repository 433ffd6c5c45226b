import pytest

from beadloss.analysis.results.gci import grid_convergence


@pytest.mark.parametrize(
    ("values", "ratios", "kind", "order", "extrapolated", "gci"),
    [
        ((6.063, 5.972, 5.863), (1.5, 4 / 3), "monotonic", 1.53, 6.1685, 2.2),
        ((10.788, 10.725, 10.605), (2, 2.143), "monotonic", 0.75, 10.8801, 1.1),
        ((6.0042, 5.9624, 6.0909), (2, 2.143), "oscillating", 1.51, 6.0269, 0.5),
    ],
)
def test_celiks_examples(values, ratios, kind, order, extrapolated, gci):
    study = grid_convergence(*values, *ratios)
    found = round(study.order, 2), round(study.extrapolated, 4), round(100 * study.gci, 1)
    assert (study.kind, *found) == (kind, order, extrapolated, gci)


@pytest.mark.parametrize("order", [1, 2])
def test_a_power_law_gives_its_order_and_limit(order):
    study = grid_convergence(*(3 + 0.01 * size**order for size in (1, 2, 4)))
    assert (study.order, study.extrapolated) == pytest.approx((order, 3))
    assert study.gci_medium == pytest.approx(1.25 * 0.01 * 2**order / 3.01)


@pytest.mark.parametrize("values", [(1, 1, 1), (0, 0, 0), (1, 1.0002, 0.9999)])
def test_noise_is_not_extrapolated(values):
    study = grid_convergence(*values)
    assert (study.kind, study.order, study.extrapolated) == ("flat", None, values[0])
    assert study.gci < 0.001


@pytest.mark.parametrize("values", [(1, 1.02, 1.04), (1, 1.02, 1.02), (1, 1.02, 1.019)])
def test_differences_that_do_not_shrink_get_a_large_error(values):
    study = grid_convergence(*values)
    assert study.kind == "diverging"
    assert study.gci > 0.05


def test_two_levels_that_meet_by_chance_still_carry_an_error():
    assert grid_convergence(1, 1, 1.05).gci > 0
