import numpy as np
import pytest
from scipy import signal

from closeout.analysis.allan import analyse_noise, octaves, overlapping_deviation
from closeout.analysis.allan.scatter import Scatter
from closeout.analysis.errors import AnalysisError

RATE_HZ = 50


def sensor(seed, samples, white=0.0, flicker=0.0, walk=0.0):
    """Readings with the spectrum of IEEE 952: N² + B²/(2πf) + K²/(2πf)², two-sided."""
    rng = np.random.default_rng(seed)
    readings = white * RATE_HZ**0.5 * rng.normal(size=samples)
    readings += walk / RATE_HZ**0.5 * rng.normal(size=samples).cumsum()
    if flicker:
        spectrum = np.fft.rfft(rng.normal(size=2 * samples))
        spectrum[1:] /= np.sqrt(2 * np.pi * np.fft.rfftfreq(2 * samples)[1:])
        readings += flicker * np.fft.irfft(spectrum)[:samples]
    return readings


def test_all_three_terms_of_a_simulated_gyro_are_recovered():
    found = analyse_noise(sensor(0, 2**21, white=0.01, flicker=0.01, walk=5e-4), RATE_HZ)
    assert found.follows_model
    for term, truth in [
        (found.random_walk, 0.01),
        (found.bias_instability, 0.01),
        (found.rate_random_walk, 5e-4),
    ]:
        assert abs(term.value - truth) < 3 * term.uncertainty < 0.8 * truth


def test_bounds_and_uncertainties_hold_the_truth_at_their_stated_rate():
    held, errors = [], []
    for seed in range(100):
        found = analyse_noise(sensor(seed, 4096, white=1, walk=1.5), RATE_HZ)
        truth = np.sqrt(1 / found.tau_s + 1.5**2 * found.tau_s / 3)
        held.append((found.low < truth) & (truth < found.high))
        errors.append((found.random_walk.value - 1) / found.random_walk.uncertainty)
    assert 0.93 < np.mean(held) < 0.97
    assert np.mean(np.abs(errors) < 2) >= 0.92


def test_a_term_too_weak_to_show_gets_a_bound_above_its_true_value():
    for seed in range(20):
        walk = analyse_noise(sensor(seed, 4096, white=1, walk=0.03), RATE_HZ).rate_random_walk
        assert not walk.resolved
        assert 0.03 < walk.value < 1


def test_a_low_pass_filter_does_not_make_the_sensor_look_quieter():
    filtered = signal.lfilter([0.3], [1, -0.7], sensor(3, 200_000, white=1))
    found = analyse_noise(filtered, RATE_HZ)
    assert found.deviation[0] / RATE_HZ**0.5 < 0.3
    assert found.random_walk.value == pytest.approx(1, rel=0.07)


def test_a_vibration_is_reported_as_a_curve_that_the_terms_cannot_follow():
    swaying = sensor(4, 100_000, white=0.01) + np.sin(np.arange(100_000) / RATE_HZ)
    assert not analyse_noise(swaying, RATE_HZ).follows_model


@pytest.mark.parametrize(("noise", "alpha"), [(0, 0), (1, -1), (2, -2)])
def test_degrees_of_freedom_agree_with_greenhalls_in_allantools(noise, alpha):
    allantools = pytest.importorskip("allantools")
    factors = [64, 256, 1024]
    expected = [allantools.edf_greenhall(alpha, 2, m, 10_001, overlapping=True) for m in factors]
    found = Scatter(10_000, factors).degrees_of_freedom(np.eye(3)[noise])
    assert found == pytest.approx(expected, rel=0.01)


def test_the_covariance_between_times_is_that_of_many_simulated_records():
    factors = octaves(256)
    records = (sensor(seed, 256, white=1, walk=5) for seed in range(3000))
    simulated = np.corrcoef([overlapping_deviation(r, factors) ** 2 for r in records], rowvar=False)
    covariance = Scatter(256, factors).covariance(np.array([RATE_HZ, 0, 25 / RATE_HZ]))
    spread = np.sqrt(np.diag(covariance))
    assert covariance / np.outer(spread, spread) == pytest.approx(simulated, abs=0.06)


@pytest.mark.parametrize("scale", [1e-100, 1e100])
def test_the_terms_scale_with_the_unit(scale):
    readings = sensor(5, 2000, white=1)
    plain, scaled = (analyse_noise(readings * s, RATE_HZ).random_walk.value for s in (1, scale))
    assert scaled / scale == pytest.approx(plain)


@pytest.mark.parametrize("readings", [[1, 2, 4, 3], [0, 1] * 500, np.arange(999)])
def test_a_short_or_noiseless_record_gives_finite_figures(readings):
    found = analyse_noise(np.array(readings, float), 1)
    assert np.isfinite([*found.low, *found.high, found.rate_random_walk.value]).all()


@pytest.mark.parametrize(
    ("readings", "rate_hz", "message"),
    [([1, 2, 3], 1, "too few"), ([0.1] * 99, 1, "dead"), ([1, 2, 3, 5], 0, "rate")],
)
def test_readings_that_show_no_noise_are_refused(readings, rate_hz, message):
    with pytest.raises(AnalysisError, match=message):
        analyse_noise(np.array(readings, float), rate_hz)
