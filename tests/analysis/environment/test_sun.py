from datetime import datetime

import numpy as np
import pytest

from closeout.analysis import environment as env

SUN = (env.AU_M, 0.0, 0.0)


def test_the_sun_crosses_the_equator_at_the_published_equinox():
    # The almanac's March equinox of 2024 is at 03:06 UTC; the Sun moves 2.5″ a minute.
    time = env.utc_seconds(datetime(2024, 3, 20, 3, 6, 24))
    x, y, z = env.apply_inverse(env.teme_to_inertial(time), env.sun_position(time))[0]
    # TEME's x is the mean equinox, 4″ from the true one on that day.
    assert np.degrees([y / x, z / x]) * 3600 == pytest.approx([4, 0], abs=1.5)
    assert x / env.AU_M == pytest.approx(0.9959, abs=1e-4)


def lit(radius_m, angle_from_midnight):
    x, y = -np.cos(angle_from_midnight), np.sin(angle_from_midnight)
    return env.sunlit_fraction((radius_m * x, radius_m * y, 0.0), SUN)


@pytest.mark.parametrize("radius_m", [6.878e6, 4.2164e7])
def test_the_shadow_lasts_as_long_as_a_cylinders_and_its_edge_as_the_suns_width(radius_m):
    angles = np.linspace(0, np.pi, 40_001)
    light = np.array([lit(radius_m, angle) for angle in angles])
    assert (np.diff(light) >= 0).all() and (light[0], light[-1]) == (0, 1)
    shadow = np.trapezoid(1 - light, angles)
    assert shadow == pytest.approx(np.arcsin(env.EARTH_RADIUS_M / radius_m), abs=1e-4)
    assert np.degrees(np.ptp(angles[(light > 0) & (light < 1)])) == pytest.approx(0.533, abs=0.01)


def test_beyond_the_umbra_the_earth_hides_a_part_of_the_sun():
    ratio = (env.EARTH_RADIUS_M / 3e9) / (6.957e8 / (env.AU_M + 3e9))
    assert lit(3e9, 0.0) == pytest.approx(1 - ratio**2, abs=1e-5)
