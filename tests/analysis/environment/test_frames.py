"""Expected values come from Skyfield."""

from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pytest
from numpy.testing import assert_allclose
from skyfield.api import wgs84
from skyfield.framelib import itrs
from skyfield.sgp4lib import TEME

from closeout.analysis import environment as env
from closeout.analysis.errors import AnalysisError

DATES = [datetime(2018, 3, 4, 5, 6, 7, tzinfo=UTC), datetime(2029, 11, 30, 21, 1, tzinfo=UTC)]
MILLIARCSECOND = np.radians(1 / 3.6e6)


@pytest.mark.parametrize("date", DATES)
def test_frames_agree_within_five_milliarcseconds(timescale, date):
    time, utc_s = timescale.from_datetime(date), env.utc_seconds(date)
    within = {"atol": 5 * MILLIARCSECOND, "rtol": 0}
    assert_allclose(env.inertial_to_fixed(utc_s)[0], itrs.rotation_at(time), **within)
    assert_allclose(env.teme_to_inertial(utc_s)[0].T, TEME.rotation_at(time), **within)


def test_a_ground_station_moves_with_the_earth(timescale):
    expected = wgs84.latlon(40.3, 23.5, 850).at(timescale.from_datetimes(DATES))
    times = [env.utc_seconds(date) for date in DATES]
    position, velocity = env.ground_states(np.radians(40.3), np.radians(23.5), 850, times)
    assert_allclose(position, expected.position.m.T, atol=0.2)
    assert_allclose(velocity, expected.velocity.m_per_s.T, atol=1e-3)


def test_geodetic_coordinates_come_back():
    assert_allclose(env.geodetic_from_fixed(env.fixed_from_geodetic(0.7, -2, 9e2)), (0.7, -2, 9e2))


def test_dates_are_utc_unless_they_name_a_zone():
    athens = datetime(2026, 1, 1, 2, tzinfo=timezone(timedelta(hours=2)))
    assert env.utc_seconds(athens) == env.utc_seconds(datetime(2026, 1, 1)) == 1_767_225_600
    assert env.iso_utc(1_767_225_599.7) == "2026-01-01T00:00:00Z"


@pytest.mark.parametrize("time", [np.nan, 1.7e12])
def test_what_is_no_date_is_refused(time):
    with pytest.raises(AnalysisError, match="POSIX seconds"):
        env.inertial_to_fixed([0.0, time])
