import numpy as np
import pytest
from scipy import signal, stats

from closeout.analysis.dispersions import Normal, Uniform
from closeout.analysis.errors import AnalysisError
from closeout.analysis.pointing import index_series
from closeout.analysis.pointing_budget import ErrorSource, sigmas_for, sum_sources

TIME = np.arange(0, 20_000, 0.1)
SCALES = {"window_s": 8, "separation_s": 15}


def summed(sources, index="APE", interpretation="mixed", sigmas=2):
    return sum_sources(sources, index, interpretation, sigmas, **SCALES)


def history(kind):
    """A source of unit size and a time scale of 50 s, with the periods in which it is observed."""
    if kind == "periodic":
        return np.sin(2 * np.pi * TIME / 50), None
    if kind == "drift":
        return TIME / 50, [(0, 50)]
    kept = np.exp(-0.1 / 50)
    noise = np.random.default_rng(0).normal(size=len(TIME))
    return signal.lfilter([np.sqrt(1 - kept**2)], [1, -kept], noise), None


@pytest.mark.parametrize("kind", ["random", "periodic", "drift"])
@pytest.mark.parametrize("index", ["APE", "MPE", "RPE", "PDE"])
def test_each_kind_has_the_rms_that_the_index_of_its_time_series_has(kind, index):
    errors, periods = history(kind)
    series = index_series(index, TIME, errors, periods_s=periods, **SCALES)
    budget = summed([ErrorSource(kind, Normal(1, 0), 50)], index)
    rms = np.hypot(budget.mean[0], budget.sigma[0])
    assert rms == pytest.approx(np.sqrt(np.mean(series**2)), rel=0.06)


@pytest.mark.parametrize("kind", ["periodic", "drift"])
@pytest.mark.parametrize("index", ["APE", "MPE", "RPE", "PDE"])
def test_the_ensemble_figure_bounds_the_worst_moment_closely(kind, index):
    errors, periods = history(kind)
    worst = np.abs(index_series(index, TIME, errors, periods_s=periods, **SCALES)).max()
    bound = summed([ErrorSource(kind, Normal(1, 0), 50)], index, "ensemble").total[0]
    assert worst - 1e-9 <= bound < 1.15 * worst


def test_a_bias_is_a_spread_of_members_unless_the_worst_member_is_asked_for():
    bias = [ErrorSource("bias", Uniform(-1, 5))]
    for interpretation in ("mixed", "ensemble"):
        assert summed(bias, "APE", interpretation).total == pytest.approx(2 + 2 * 6 / 12**0.5)
    assert summed(bias, "APE", "temporal").total == pytest.approx(5)
    assert not summed(bias, "RPE").total.any()


def test_known_biases_cancel_but_peaks_and_worst_cases_never_do():
    def opposed(kind, sigma):
        return [ErrorSource(kind, Normal(sign * 3, sigma), 50) for sign in (1, -1)]

    assert not summed(opposed("bias", 0)).total.any()
    assert summed(opposed("bias", 1), "APE", "temporal").total == pytest.approx(6)
    assert summed(opposed("periodic", 0), "APE", "ensemble").total == pytest.approx(6)


def test_an_amplitude_of_either_sign_has_the_moments_of_scipys_folded_normal():
    budget = summed([ErrorSource("periodic", Normal(1, 2), 50)], "APE", "ensemble")
    folded = stats.foldnorm(0.5, scale=2)
    assert (budget.mean[0], budget.sigma[0]) == pytest.approx((folded.mean(), folded.std()))


def test_deviations_add_within_a_group_and_in_quadrature_between_groups():
    sizes = [(1, "thermal"), (2, "thermal"), (4, "")]
    sources = [ErrorSource("bias", Normal(0, sigma), group=group) for sigma, group in sizes]
    assert summed(sources).sigma == pytest.approx(5)


@pytest.mark.parametrize("probability", [0.5, 0.68, 0.95, 0.9973])
def test_the_line_of_sight_leaves_roll_out_and_covers_rayleighs_quantile(probability):
    noise = [ErrorSource("random", Normal(np.array([1, 1, 100]), 0))]
    figure = summed(noise, sigmas=sigmas_for(probability)).line_of_sight(2)
    assert 0.999999 <= figure / stats.rayleigh.ppf(probability) < 1.25


def test_windows_that_overlap_or_outlast_a_drift_are_refused():
    drift = [ErrorSource("drift", Normal(1, 0), 5)]
    with pytest.raises(AnalysisError, match="separation"):
        sum_sources(drift, "PDE", "mixed", 2, window_s=2, separation_s=1)
    with pytest.raises(AnalysisError, match="reset every 5 s"):
        summed(drift, "RPE")
