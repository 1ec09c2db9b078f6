import pickle
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from skyfield.api import EarthSatellite
from skyfield.keplerlib import propagate

from closeout.analysis import environment as env
from closeout.analysis.errors import AnalysisError

EPOCH = env.utc_seconds(datetime(2026, 1, 1))
LOW = env.ElementsOrbit(EPOCH, 6881e3, 0.0, np.radians(97.4127), 0.5)
TRANSFER = env.ElementsOrbit(EPOCH, 24396e3, 0.7283, np.radians(27), 1.0, np.pi, 0.3)


def of_date(orbit, times):
    matrix = env.teme_to_inertial(EPOCH)
    return [env.apply_inverse(matrix, vectors) for vectors in orbit.states(times)]


def test_an_element_set_gives_skyfields_inertial_states(timescale, lines):
    dates = [datetime(2026, 1, day, 7, tzinfo=UTC) for day in (1, 3)]
    expected = EarthSatellite(*lines, ts=timescale).at(timescale.from_datetimes(dates))
    orbit = pickle.loads(pickle.dumps(env.TleOrbit(*lines)))
    position, velocity = orbit.states([env.utc_seconds(date) for date in dates])
    assert_allclose(position, expected.position.m.T, atol=0.2, rtol=0)
    assert_allclose(velocity, expected.velocity.m_per_s.T, atol=1e-3, rtol=0)
    assert (orbit.epoch_utc_s, orbit.period_s) == pytest.approx((EPOCH, 120 * np.pi / 0.0664))


def test_a_decayed_element_set_is_refused(lines):
    with pytest.raises(AnalysisError, match="SGP4 fails at 2057"):
        env.TleOrbit(*lines).states(EPOCH + 1e9)


def test_text_that_is_no_element_set_is_refused():
    with pytest.raises(AnalysisError, match="not a two-line"):
        env.TleOrbit("one", "two")


def test_elements_give_the_state_of_vallados_example_2_6():
    angles = np.radians([87.87, 227.89, 53.38, 92.335])
    orbit = env.ElementsOrbit(EPOCH, 11067.790e3 / (1 - 0.83285**2), 0.5, *angles)
    # The example's perigee is underground, which the constructor refuses.
    object.__setattr__(orbit, "eccentricity", 0.83285)
    position, velocity = of_date(orbit, EPOCH)
    assert_allclose(position[0], [6525.368e3, 6861.532e3, 6449.119e3], atol=1)
    assert_allclose(velocity[0], [4902.279, 5533.140, -1975.710], atol=1e-3)


@pytest.mark.parametrize("orbit", [LOW, TRANSFER])
def test_without_perturbations_the_orbit_is_keplers_both_ways_in_time(orbit):
    orbit = replace(orbit, j2=False)
    elapsed = orbit.period_s * np.array([2.3, 0.0, -0.4, 0.71, 3.0])
    position, velocity = orbit.states(EPOCH + elapsed)
    expected, _ = propagate(position[1], velocity[1], 0.0, elapsed, env.EARTH_MU)
    assert_allclose(position, expected.T, atol=3 * 0.05, rtol=0)  # 5 cm a revolution


def test_a_state_does_not_depend_on_the_others_asked_for():
    many, _ = TRANSFER.states(EPOCH + np.arange(0, 5001.0))
    assert_array_equal(TRANSFER.states(EPOCH + 5000)[0][0], many[-1])


def test_a_sun_synchronous_node_follows_the_sun():
    momentum = np.cross(*of_date(LOW, [EPOCH, EPOCH + 20 * 86400]))
    nodes = np.degrees(np.arctan2(momentum[:, 0], -momentum[:, 1]))
    # The mean orbit lies 9 km under the osculating one at the node, which adds 0.5 %.
    assert np.diff(nodes)[0] / 20 == pytest.approx(360 / 365.2422, rel=0.007)


def test_drag_lowers_a_circular_orbit_at_the_closed_form_rate():
    radius = env.EARTH_RADIUS_M + 425e3
    orbit = env.ElementsOrbit(EPOCH, radius, 0.0, 0.0, j2=False, drag_area_per_mass_m2_kg=0.02)
    r, v = (np.linalg.norm(x) for x in orbit.states(EPOCH + orbit.period_s))
    axis = 1 / (2 / r - v**2 / env.EARTH_MU)
    headwind = (1 - env.EARTH_RATE_RAD_S * radius / v) ** 2
    density = 3.725e-12 * np.exp(-25 / 58.515)  # The model's published layer at 400 km.
    assert radius - axis == pytest.approx(2 * np.pi * 0.02 * density * radius**2 * headwind, 1e-3)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"semi_major_axis_m": 500e3}, "inside the Earth"),
        ({"eccentricity": 0.2}, "inside the Earth"),
        ({"semi_major_axis_m": 6420e3}, "inside the atmosphere"),
        ({"eccentricity": 1.0}, "no closed orbit"),
        ({"inclination_rad": 97.4}, "between 0° and 180°"),
        ({"raan_rad": np.nan}, "finite"),
        ({"drag_area_per_mass_m2_kg": -1.0}, "negative"),
    ],
)
def test_impossible_elements_are_refused_with_the_reason(change, reason):
    with pytest.raises(AnalysisError, match=reason):
        replace(LOW, **change)


def test_re_entry_is_reported_with_its_date():
    falling = replace(LOW, semi_major_axis_m=6540e3, drag_area_per_mass_m2_kg=0.02)
    with pytest.raises(AnalysisError, match="re-enters at 2026-01-01"):
        falling.states(EPOCH + 5 * 86400)


@pytest.mark.parametrize("inclination_deg", [0, 27, 98])
@pytest.mark.parametrize("true_anomaly_rad", [0.0, 2.0])
def test_the_period_is_the_time_between_perigees_of_the_path(inclination_deg, true_anomaly_rad):
    angles = (np.radians(inclination_deg), 0.3, 1.0, true_anomaly_rad)
    orbit = env.ElementsOrbit(EPOCH, 24_396e3, 0.728, *angles)
    elapsed = np.arange(1000.0, 3 * orbit.period_s, 0.5)
    position, velocity = orbit.states(EPOCH + elapsed)
    climbing = (position * velocity).sum(axis=1) > 0
    perigees = elapsed[1:][climbing[1:] & ~climbing[:-1]]
    assert np.diff(perigees)[0] == pytest.approx(orbit.period_s, abs=1.0)
