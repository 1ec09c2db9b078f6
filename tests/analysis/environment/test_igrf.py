from datetime import datetime

import numpy as np
import ppigrf
import pytest
from numpy.testing import assert_allclose

from closeout.analysis import environment as env
from closeout.analysis.errors import AnalysisError

NOW = env.utc_seconds(datetime(2026, 7, 9))


def north_east_down_nt(utc_s, radius_km, colatitude_deg, longitude_deg):
    theta, phi = np.radians(colatitude_deg), np.radians(longitude_deg)
    up = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], -1)
    east = np.stack([-np.sin(phi), np.cos(phi), 0 * phi], -1)
    field = 1e9 * env.magnetic_field_fixed(utc_s, 1e3 * radius_km[:, None] * up)
    return np.stack([(field * axis).sum(-1) for axis in (np.cross(up, east), east, -up)], -1)


def test_the_british_geological_surveys_check_points(shared_data):
    points = np.loadtxt(shared_data / "igrf/igrf14_check_points.csv", delimiter=",", skiprows=1)
    times = [env.utc_seconds(datetime(int(year), 1, 1)) for year in points[:, 0]]
    field = north_east_down_nt(times, points[:, 3], points[:, 1], points[:, 2])
    assert_allclose(field, points[:, 4:], atol=0.02, rtol=0)


def test_agrees_with_ppigrf_between_epochs_out_to_geostationary_height():
    low, high = (6350, 0.01, -180), (42200, 179.99, 180)
    places = np.random.default_rng(0).uniform(low, high, (200, 3)).T
    places[0, :100] = 6800
    radial, south, east = (part[0] for part in ppigrf.igrf_gc(*places, datetime(2026, 7, 9)))
    expected = np.stack([-south, east, -radial], -1)
    assert_allclose(north_east_down_nt(NOW, *places), expected, atol=1e-3, rtol=0)


@pytest.mark.parametrize("z", [6.9e6, -6.9e6])
def test_the_poles_are_ordinary_points(z):
    at, beside = env.magnetic_field_fixed(NOW, np.array([[0, 0, z], [1, 1, z]]))
    assert_allclose(at, beside, atol=1e-10, equal_nan=False)


def test_the_field_over_a_ground_station_turns_with_the_earth():
    times = NOW + np.arange(4) * 2e4
    position, _ = env.ground_states(0.9, 0.4, 0.0, times)
    fixed = env.apply(env.inertial_to_fixed(times), env.magnetic_field(times, position))
    expected = env.magnetic_field_fixed(times, env.fixed_from_geodetic(0.9, 0.4, 0.0))
    assert_allclose(fixed, expected, atol=1e-13)


@pytest.mark.parametrize("date", [datetime(1899, 12, 31), datetime(2030, 1, 2)])
def test_a_date_outside_the_model_is_refused(date):
    with pytest.raises(AnalysisError, match=f"{date:%Y-%m-%d}.*1900-01-01 to 2030-01-01"):
        env.magnetic_field(env.utc_seconds(date), np.array([7e6, 0, 0]))


def test_kilometres_are_not_taken_for_metres():
    with pytest.raises(AnalysisError, match="metres"):
        env.magnetic_field(NOW, np.array([7e3, 0, 0]))
