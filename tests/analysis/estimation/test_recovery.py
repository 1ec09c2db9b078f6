"""Outliers, losses and wrong beliefs. The truth is the synthetic flight's own."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from closeout.analysis import estimation
from closeout.analysis.estimation import REJECTED, RESTARTED, USED, FilterSettings


def within_bounds(flight, estimate, rows):
    return (np.abs(flight.error(estimate)) < 4.5 * estimate.attitude_sd_rad)[rows].all()


@pytest.mark.parametrize("seed", range(5))
def test_a_tenth_of_wild_samples_is_rejected_and_costs_no_accuracy(fly, kind, seed):
    flight, rng = fly(seed), np.random.default_rng(seed)
    wild = rng.random((len(flight.time), 2)) < 0.1
    wild[:10] = False
    for sensor, rows in zip([flight.field, flight.sun], wild.T, strict=True):
        sensor.measured[rows] = rng.normal(size=(rows.sum(), 3))
    estimate = flight.replay(kind)
    assert (estimate.outcomes[wild] == REJECTED).mean() > 0.99
    assert (estimate.outcomes[~wild] == USED).mean() > 0.99
    assert within_bounds(flight, estimate, slice(10, None))


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("fault", ["erratic", "stuck"])
def test_a_sun_sensor_that_reports_with_no_sun_does_not_mislead(fly, kind, seed, fault):
    """The fault of OrCa2's air-bearing trial, for as long: 250 s."""
    flight = fly(seed)
    shape = (500, 3) if fault == "erratic" else 3
    flight.sun.measured[300:800] = np.random.default_rng(seed).normal(size=shape)
    estimate = flight.replay(kind)
    assert flight.error_deg(estimate)[100:].max() < 0.5
    assert (estimate.outcomes[800:, 1] == USED).mean() > 0.99


@pytest.mark.parametrize("seed", range(5))
def test_the_filter_recovers_at_once_after_hours_with_no_measurement(fly, kind, seed):
    flight = fly(seed, duration_s=30_000, dt_s=2.0, rate_deg_s=0.1)
    for sensor in (flight.field, flight.sun):
        sensor.measured[5:-200] = np.nan
    estimate = flight.replay(kind)
    assert flight.error_deg(estimate)[-201] > 3
    assert within_bounds(flight, estimate, slice(-195, None))
    assert flight.error_deg(estimate)[-100:].max() < 0.5


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("jolt_deg", [3, 40, 179])
def test_a_confident_filter_that_a_gyro_glitch_has_lost_starts_again(fly, kind, seed, jolt_deg):
    flight = fly(seed)
    axis = Rotation.random(rng=seed).apply([1, 0, 0])
    flight.gyro[400] += axis * np.radians(jolt_deg) / 0.5
    estimate = flight.replay(kind)
    assert (estimate.outcomes[400:] == RESTARTED).any()
    assert within_bounds(flight, estimate, slice(460, None))


@pytest.mark.parametrize("seed", range(5))
def test_a_bias_of_twenty_stated_deviations_is_found(fly, kind, seed):
    flight = fly(seed)
    extra = Rotation.random(rng=seed).apply([np.radians(2.0), 0, 0])
    flight.gyro[:] += extra
    estimate = flight.replay(kind)
    assert estimate.bias_rad_s[-1] == pytest.approx(flight.bias[-1] + extra, abs=np.radians(0.003))
    assert flight.error_deg(estimate)[-200:].max() < 0.3


@pytest.mark.parametrize("seed", range(5))
def test_a_wild_first_sample_is_outlived(fly, kind, seed):
    flight = fly(seed)
    flight.sun.measured[0] = np.random.default_rng(seed).normal(size=3)
    assert within_bounds(flight, flight.replay(kind), slice(100, None))


def test_a_start_from_the_turning_field_alone_is_seldom_sure_and_wrong(fly, kind):
    """Without the noise for curvature, 7 in 10 of these are far outside their bounds at 500 s."""
    early, late = [], []
    for seed in range(40):
        flight = fly(seed, duration_s=6000, dt_s=2.0)
        flight.sun.measured[:] = np.nan
        estimate = flight.replay(kind)
        early.append(flight.nees(estimate, every=250)[0])
        late.append(flight.error_deg(estimate)[-1])
    assert np.mean(np.array(early) > 30) <= 0.2
    assert np.mean(np.array(late) < 1.0) >= 0.9


@pytest.mark.parametrize("seed", range(5))
def test_wild_samples_do_not_keep_a_lost_filter_from_recovering(fly, kind, seed):
    flight, rng = fly(seed), np.random.default_rng(seed)
    flight.gyro[400] += rng.normal(size=3)
    for sensor in (flight.field, flight.sun):
        sensor.measured[rng.choice(range(10, 1200), 120, replace=False)] = rng.normal(size=(120, 3))
    assert flight.error_deg(flight.replay(kind))[-300:].max() < 0.5


def test_a_tracker_outlier_is_rejected_but_a_lasting_jump_is_followed(kind):
    state = estimation.new_filter(
        FilterSettings(kind=kind, gyro_noise=1e-5, gyro_walk=1e-7, bias_sd=1e-4)
    )
    level, turned = (0.0, 0.0, 0.0, 1.0), (0.6, 0.0, 0.0, 0.8)
    outcomes = []
    for attitude in [level, level, turned, level, *6 * [turned]]:
        estimation.predict(state, (0.0, 0.0, 0.0), 1.0)
        outcomes.append(estimation.observe_attitude(state, attitude, (0.0, 0.0, 1.0), 1e-4, 1e-3))
    assert outcomes == [RESTARTED, USED, REJECTED, USED, *4 * [REJECTED], RESTARTED, USED]
    assert estimation.estimated_attitude(state) == pytest.approx(turned)
