import math

import numpy as np
import pytest
from sky import START, STATIONS, Sky

from closeout.analysis.environment import ElementsOrbit
from closeout.analysis.errors import AnalysisError
from closeout.analysis.passes import Station, find_passes, look_angles


@pytest.mark.parametrize("station", STATIONS)
@pytest.mark.parametrize(("orbit", "lowest_deg"), [("sun-synchronous", 0), ("space station", 10)])
def test_passes_agree_with_skyfield_within_a_second_and_a_fiftieth_degree(
    orbit, station, lowest_deg
):
    seconds, degrees, missed = Sky(orbit, station).differences(4, lowest_deg)
    assert (seconds < 1, degrees < 0.02, missed) == (True, True, 0)


@pytest.mark.parametrize("orbit", ["sun-synchronous", "Molniya"])
def test_the_passes_are_those_of_a_scan_of_every_second(orbit):
    sky = Sky(orbit, "Holomondas")
    above = look_angles(sky.orbit, sky.station, START + np.arange(2 * 86_400))[1] > math.radians(5)
    rises = START + np.flatnonzero(np.diff(above, prepend=False) & above)
    assert [each.rise_utc_s for each in sky.ours(2, 5)] == pytest.approx(rises, abs=1, rel=0)


def test_a_pass_that_grazes_the_threshold_by_a_thousandth_degree_is_found():
    sky = Sky("sun-synchronous", "Holomondas")
    for each in sky.ours(2, 0):
        peak_deg = sky.seen(each.culmination_utc_s).altaz()[0].degrees
        for offset_deg, count in ((-0.002, 1), (0.002, 0)):
            found = [other.culmination_utc_s for other in sky.ours(2, peak_deg + offset_deg)]
            assert np.count_nonzero(np.abs(np.subtract(found, each.culmination_utc_s)) < 9) == count


def test_range_azimuth_and_slew_rate_agree_with_skyfield():
    sky = Sky("sun-synchronous", "Holomondas")
    for each in sky.ours(1, 10):
        seen = sky.seen(np.linspace(each.rise_utc_s, each.set_utc_s, 400))
        _, azimuth, distance = seen.altaz()
        turning = np.cross(seen.position.m.T, seen.velocity.m_per_s.T)
        slew = np.linalg.norm(turning, axis=1) / distance.m**2
        assert each.peak_slew_rad_s == pytest.approx(slew.max(), rel=1e-3)
        assert each.min_range_m == pytest.approx(distance.m.min(), rel=1e-3)
        assert each.max_range_m == pytest.approx(distance.m.max(), rel=1e-4)
        ends = [each.rise_azimuth_rad, each.set_azimuth_rad]
        assert ends == pytest.approx(azimuth.radians[[0, -1]], abs=1e-4)


def test_a_geostationary_satellite_has_one_pass_that_is_cut_short():
    orbit = ElementsOrbit(START, 42_164e3, 0.0, 0.0, true_anomaly_rad=math.radians(210))
    (only,) = find_passes(orbit, Station(0.7, 0.4), START, START + 86_400, 0.0)
    assert only.cut_short
    assert only.duration_s == 86_400


@pytest.mark.parametrize(("days", "lowest_deg"), [(0, 0), (1e6, 0), (math.nan, 0), (1, 95)])
def test_an_impossible_search_is_refused(days, lowest_deg):
    with pytest.raises(AnalysisError, match="must be"):
        Sky("sun-synchronous", "Holomondas").ours(days, lowest_deg)
