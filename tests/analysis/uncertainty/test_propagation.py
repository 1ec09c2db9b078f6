import math

import numpy as np
import pytest
from scipy import stats

from closeout.analysis.errors import AnalysisError
from closeout.analysis.uncertainty import Estimate, Inputs, combine, draw, propagate, validate


def checked(function, slopes, inputs):
    values = {name: estimate.value for name, estimate in inputs.estimates.items()}
    combined = combine(function(**values), slopes, inputs)
    return combined, validate(combined, function(**draw(inputs, 100_000, np.random.default_rng(0))))


@pytest.mark.parametrize("seed", range(8))
def test_value_uncertainty_and_degrees_of_freedom_agree_with_gtc(seed):
    gtc = pytest.importorskip("GTC")
    rng = np.random.default_rng(seed)
    figures = zip(rng.uniform(1, 2, 4), rng.uniform(0, 0.1, 4), (3, 7, 7, math.inf), strict=True)
    estimates = dict(zip("abcd", (Estimate(*row) for row in figures), strict=True))
    a, b, c, d = estimates.values()
    pair = gtc.multiple_ureal([b.value, c.value], [b.uncertainty, c.uncertainty], 7)
    gtc.set_correlation(coefficient := rng.uniform(-1, 1), *pair)
    theirs = (
        gtc.ureal(a.value, a.uncertainty, 3)
        * pair[0]
        / pair[1] ** gtc.ureal(d.value, d.uncertainty)
    )

    inputs = Inputs(estimates, {("b", "c"): coefficient})
    ours = propagate(lambda x: {"y": x["a"] * x["b"] / x["c"] ** x["d"]}, inputs)["y"]
    assert (ours.value, ours.uncertainty) == pytest.approx((theirs.x, theirs.u), rel=1e-5)
    assert ours.degrees_of_freedom == pytest.approx(theirs.df, rel=1e-4)
    assert sum(part.share for part in ours.contributions.values()) == pytest.approx(1)


def test_coverage_factors_are_those_of_the_gums_table_g2():
    for freedom, factor in [(1, 12.71), (4, 2.78), (20, 2.09), (math.inf, 1.96)]:
        inputs = Inputs({"x": Estimate(0, 1, freedom)})
        assert combine(0, {"x": 1}, inputs).coverage_factor == pytest.approx(factor, abs=0.005)
    assert combine(0, {"x": 1}, inputs, coverage_factor=2).probability == pytest.approx(
        0.9545, 1e-4
    )


def test_fully_correlated_inputs_add_linearly_and_cancel_in_a_difference():
    inputs = Inputs({"a": Estimate(1, 3), "b": Estimate(1, 3)}, {("a", "b"): 1})
    total, check = checked(lambda a, b: a + b, {"a": 1, "b": 1}, inputs)
    assert (total.uncertainty, check.deviation) == pytest.approx((6, 6), rel=0.01)
    assert combine(0, {"a": 1, "b": -1}, inputs).uncertainty == 0


@pytest.mark.parametrize(
    ("estimate", "reference"),
    [
        (Estimate(1, 2), stats.norm(1, 2)),
        (Estimate(1, 2, 3), stats.t(3, 1, 2)),
        (Estimate.within(1, 2), stats.uniform(-1, 4)),
        (Estimate.within(1, 2, "triangular"), stats.triang(0.5, -1, 4)),
        (Estimate.within(1, 2, "arcsine"), stats.arcsine(-1, 4)),
    ],
)
def test_samples_follow_scipys_distribution(estimate, reference):
    samples = draw(Inputs({"x": estimate}), 20_000, np.random.default_rng(1))["x"]
    assert stats.kstest(samples, reference.cdf).pvalue > 0.01


@pytest.mark.parametrize("freedom", [1, 2, 5, math.inf])
def test_a_linear_model_raises_no_false_alarm_even_with_heavy_tails(freedom):
    combined, check = checked(lambda x: 3 * x, {"x": 3}, Inputs({"x": Estimate(5, 1, freedom)}))
    assert check.agrees
    assert check.expanded == combined.expanded


def test_a_square_at_zero_is_widened_to_the_chi_squared_quantile():
    combined, check = checked(lambda x: x**2, {"x": 0}, Inputs({"x": Estimate(0, 1)}))
    assert (combined.expanded, check.agrees) == (0, False)
    assert check.expanded == pytest.approx(stats.chi2.ppf(0.975, 1), rel=0.02)


def test_one_rectangular_input_disagrees_but_is_never_narrowed():
    combined, check = checked(lambda x: x, {"x": 1}, Inputs({"x": Estimate.within(0, 1)}))
    assert (check.high, check.agrees) == (pytest.approx(0.95, abs=0.005), False)
    assert check.expanded == combined.expanded


def test_correlations_that_no_quantities_can_have_are_refused():
    estimates = dict.fromkeys("abc", Estimate(0, 1))
    with pytest.raises(AnalysisError, match="a, b, c"):
        Inputs(estimates, {("a", "b"): 0.9, ("b", "c"): 0.9, ("a", "c"): -0.9})
