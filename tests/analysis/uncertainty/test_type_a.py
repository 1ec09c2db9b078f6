import numpy as np
import pytest
from scipy import signal, stats

from closeout.analysis.errors import AnalysisError
from closeout.analysis.uncertainty import fit_line, mean_of


def markov(seed, coefficient, count):
    noise = np.random.default_rng(seed).normal(size=count + 1000)
    return signal.lfilter([1], [1, -coefficient], noise)[1000:]


def test_independent_readings_keep_sigma_over_root_n_nearly_always():
    records = [markov(seed, 0, 750) for seed in range(300)]
    same = [mean_of(r).estimate.uncertainty == pytest.approx(stats.sem(r)) for r in records]
    assert np.mean(same) > 0.95


def test_a_markov_series_is_worth_its_closed_form_count():
    assert mean_of(markov(0, 0.9, 200_000)).effective_count == pytest.approx(200_000 / 19, rel=0.1)


@pytest.mark.parametrize(("coefficient", "white"), [(0.8, 0), (0.95, 0), (0.98, 15)])
def test_the_interval_of_autocorrelated_readings_holds_the_truth(coefficient, white):
    held, naive = [], []
    for seed in range(300):
        mean = mean_of(markov(seed, coefficient, 1500) + white * markov(seed + 999, 0, 1500))
        factor = stats.t.ppf(0.975, mean.estimate.degrees_of_freedom)
        held.append(abs(mean.estimate.value) < factor * mean.estimate.uncertainty)
        naive.append(abs(mean.estimate.value) < 1.96 * mean.naive_uncertainty)
    assert np.mean(naive) < 0.6
    assert np.mean(held) > 0.88


def test_equal_readings_have_exactly_no_scatter():
    assert mean_of(np.full(30, 0.1)).estimate.uncertainty == 0


def test_a_line_agrees_with_scipys_regression():
    x, y = np.arange(3.0, 15), markov(1, 0, 12)
    ours, theirs = fit_line(x, y), stats.linregress(x, y)
    assert (ours.slope.value, ours.slope.uncertainty) == pytest.approx(
        (theirs.slope, theirs.stderr)
    )
    assert ours.intercept.value == pytest.approx(theirs.intercept)
    assert ours.intercept.uncertainty == pytest.approx(theirs.intercept_stderr)


def test_too_few_readings_are_refused():
    with pytest.raises(AnalysisError, match="two readings"):
        mean_of([1.0])
    with pytest.raises(AnalysisError, match="more than one x"):
        fit_line([1, 1, 1], [1, 2, 3])
