"""Expected values are worked by hand from straight lines."""

import numpy as np
import pytest

from closeout.analysis.calibration import Calibration, ThermalCalibration, find_plateaus
from closeout.analysis.errors import AnalysisError


@pytest.fixture
def thermal():
    fits = [
        Calibration(g * np.eye(3), np.full(3, b), 4 * np.eye(9))
        for g, b in ((1, 0), (2, 10), (2, 40))
    ]
    return ThermalCalibration(np.array([250.0, 270, 300]), fits, (249.5, 300))


def test_gain_bias_and_variance_are_interpolated_between_neighbours(thermal):
    quarter = thermal.at(255)
    assert (quarter.gain[0, 0], quarter.bias[0]) == (1.25, 2.5)
    assert quarter.covariance[0, 0] == 4 * (0.75**2 + 0.25**2)
    outputs = thermal.apply(np.full((2, 3), 100.0), np.array([255, 280]))
    assert outputs[:, 0] == pytest.approx([1.25 * 97.5, 2 * 80])


@pytest.mark.parametrize("kelvins", [249.4, 300.1, np.nan])
def test_nothing_is_extrapolated(thermal, kelvins):
    with pytest.raises(AnalysisError, match="outside the calibrated range"):
        thermal.at(kelvins)
    with pytest.raises(AnalysisError, match="outside the calibrated range"):
        thermal.apply(np.ones((2, 3)), np.array([260, kelvins]))


def test_the_interpolation_error_is_the_middle_fits_distance_from_the_chord():
    fits = [Calibration(np.eye(3), np.array([b, 0, 0])) for b in (0, 8, 10)]
    bent = ThermalCalibration(np.array([250.0, 270, 290]), fits, (250, 290))
    assert bent.interpolation_error(1.0) == pytest.approx(3)


def test_plateaus_are_found_and_the_ramps_between_them_are_not():
    kelvins = np.interp(np.arange(7000), np.arange(8) * 1000, np.repeat([293, 253, 273, 313], 2))
    kelvins += np.random.default_rng(0).normal(0, 0.4, 7000)
    assert [kelvins[rows].mean() for rows in find_plateaus(kelvins)] == pytest.approx(
        [253, 273, 293, 313], abs=0.2
    )


def test_a_temperature_that_never_settles_is_refused():
    with pytest.raises(AnalysisError, match="never settles"):
        find_plateaus(np.linspace(250, 310, 5000))
