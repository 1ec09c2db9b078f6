"""Expected values are the made-up gyro's and the made-up clock's own."""

import numpy as np
import pytest

from closeout.analysis.calibration import fit_rate_table
from closeout.analysis.errors import AnalysisError

TIMES_S = np.arange(0, 140, 0.05)


def rate(times_s):
    steps = np.interp(times_s % 10, [1, 2, 4, 5, 8, 9.5], [0, 0.5, 0.5, 1, 1, 0])
    return steps * (1 + 0.02 * np.sin(2.1 * times_s))


def on_table(sensor, rates, axes=None):
    axes = sensor.fourteen if axes is None else axes
    return sensor.read(axes[(TIMES_S // 10).astype(int) % len(axes)] * rates[:, None], 0.002)


@pytest.mark.parametrize("offset_s", [0, 0.37, -3.3, 1.6e9])
def test_the_clock_offset_is_found_with_the_gain_whatever_its_size(sensors, offset_s):
    (sensor,) = sensors(1, offset=0.05)
    encoder_s = np.arange(0.013, 140, 0.11)
    encoder = sensor.rng.normal(-rate(encoder_s), 0.002)
    result = fit_rate_table(TIMES_S, on_table(sensor, rate(TIMES_S)), encoder_s + offset_s, encoder)
    assert abs(result.clock_offset_s - offset_s) < 4 * result.clock_offset_uncertainty_s < 0.005
    assert sensor.error(result.fit.calibration) < 0.002


def test_of_a_rate_that_repeats_the_offset_nearest_zero_is_taken(sensors):
    for sensor in sensors(3, offset=0.05):
        rates = [1 + 0.3 * np.sin(0.9 * (TIMES_S - lag_s)) for lag_s in (0, 0.4)]
        readings = sensor.read(sensor.tumble(len(TIMES_S)) * rates[0][:, None], 0.002)
        result = fit_rate_table(TIMES_S, readings, TIMES_S, rates[1])
        assert result.clock_offset_s == pytest.approx(0.4, abs=0.002)


def test_a_steady_rate_shows_no_offset_and_none_is_invented(sensor):
    encoder = sensor.rng.normal(1, 0.002, len(TIMES_S))
    result = fit_rate_table(TIMES_S, on_table(sensor, np.ones(len(TIMES_S))), TIMES_S, encoder)
    assert (result.clock_offset_s, result.clock_offset_uncertainty_s) == (0, None)
    assert sensor.error(result.fit.calibration) < 0.001


def test_a_gap_in_the_encoders_log_is_not_bridged(sensor):
    logged = TIMES_S[(TIMES_S < 52) | (TIMES_S > 57)]
    result = fit_rate_table(
        TIMES_S, on_table(sensor, rate(TIMES_S)), logged, rate(logged), clock_offset_s=0
    )
    np.testing.assert_array_equal(TIMES_S[result.covered], logged)


def test_a_gyro_spun_about_one_axis_is_refused(sensor):
    readings = on_table(sensor, rate(TIMES_S), sensor.faces[[2, 5]])
    with pytest.raises(AnalysisError, match="along z only"):
        fit_rate_table(TIMES_S, readings, TIMES_S, rate(TIMES_S))


def test_an_encoder_log_of_another_run_is_refused(sensor):
    other = 0.6 + 0.5 * np.sin(TIMES_S**1.3 / 9)
    with pytest.raises(AnalysisError, match=r"reference|ellipsoid"):
        fit_rate_table(TIMES_S, on_table(sensor, rate(TIMES_S)), TIMES_S, other)
