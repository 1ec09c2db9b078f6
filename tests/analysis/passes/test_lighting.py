import math

import numpy as np
import pytest
from sky import START, Sky, times

from closeout.analysis.passes import lighting_of, passes_by_node_time


def almanac_sun(utc_s):
    """Return the Sun's direction by the Astronomical Almanac's short formula."""
    days = utc_s / 86_400 - 10_957.5
    anomaly = np.radians(357.528 + 0.9856003 * days)
    longitude = np.radians(280.460 + 0.9856474 * days + 1.915 * np.sin(anomaly) - 0.366)
    tilt = math.radians(23.439)
    return np.array(
        [np.cos(longitude), *np.multiply.outer([np.cos(tilt), np.sin(tilt)], np.sin(longitude))]
    ).T


def test_darkness_agrees_with_the_almanacs_sun_and_a_cylindrical_shadow():
    sky = Sky("space station", "Holomondas")
    passes = sky.ours(12, 5)
    lightings = lighting_of(passes, sky.orbit, sky.station)
    for each, lighting in zip(passes, lightings, strict=True):
        utc_s = np.linspace(each.rise_utc_s, each.set_utc_s, 50)
        sun, position = almanac_sun(utc_s), sky.satellite.at(times(utc_s)).position.m.T
        along = np.sum(sun * position, axis=1)
        shadow = (along < 0) & (np.linalg.norm(np.cross(sun, position), axis=1) < 6378e3)
        up = sky.place.rotation_at(times(utc_s))[2].T
        highest = np.arcsin(np.sum(sun * up, axis=1)).max()
        assert lighting.shadow_share == pytest.approx(shadow.mean(), abs=0.12)
        assert lighting.sun_elevation_rad == pytest.approx(highest, abs=1e-3)
    assert any(0 < each.shadow_share < 1 and not each.dark for each in lightings)
    assert any(each.dark for each in lightings)


def test_a_dawn_dusk_orbit_has_no_dark_passes_and_a_noon_one_has_half():
    station = Sky("sun-synchronous", "Holomondas").station
    dusk, noon = passes_by_node_time(station, 6888e3, [18 * 3600, 12 * 3600], [START], 6e5, 0.2)
    assert sum(map(len, dusk.dark_passes)) == 0
    share = sum(map(len, noon.dark_passes)) / sum(map(len, noon.passes))
    assert share == pytest.approx(0.5, abs=0.06)
