import math
from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from skyfield.api import EarthSatellite, load

from closeout.analysis.elements import (
    Elements,
    fit_tle,
    local_time_of_node,
    mean_elements,
    node_at_local_time,
    node_drift,
    osculating_elements,
    sun_synchronous_inclination,
    tle_from_mean,
)
from closeout.analysis.environment import EARTH_J2, EARTH_RADIUS_M
from closeout.analysis.errors import AnalysisError

LAUNCH = datetime(2026, 3, 29, tzinfo=UTC).timestamp()
angles = st.floats(0, math.tau)


@pytest.mark.parametrize(("axis_m", "degrees"), [(6881e3, 97.4127), (6888_137, 97.4398)])
def test_peaksats_inclination_is_the_recomputed_one(axis_m, degrees):
    found = math.degrees(sun_synchronous_inclination(axis_m, 1e-4))
    assert found == pytest.approx(degrees, abs=1e-4)


def test_the_inclination_printed_for_peaksat_drifts_too_slowly():
    drift = node_drift(6881e3, 1e-4, math.radians(94.4028))
    assert math.degrees(drift) * 86_400 == pytest.approx(0.586, abs=1e-3)


def test_peaksats_node_is_the_recomputed_one_and_the_printed_one_is_late():
    assert math.degrees(node_at_local_time(14 * 3600, LAUNCH)) == pytest.approx(36.41, abs=0.005)
    late_s = local_time_of_node(math.radians(39.7161), LAUNCH)
    assert late_s / 3600 == pytest.approx(14.22, abs=0.005)


def test_sgp4_keeps_the_local_time_of_a_sun_synchronous_node_for_a_month():
    inclination, node = sun_synchronous_inclination(6888e3), node_at_local_time(50_400, LAUNCH)
    orbit = tle_from_mean(Elements(6888e3, 1e-4, inclination, node), LAUNCH)
    later = LAUNCH + 30.3 * 86_400
    model = EarthSatellite(orbit.line1, orbit.line2).model
    drifted = model.nodeo + model.nodedot * (later - LAUNCH) / 60
    assert local_time_of_node(drifted, later) == pytest.approx(50_400, abs=30)


def test_a_state_gives_the_elements_of_vallados_example_2_5():
    found = Elements.from_state(
        np.array([6524.834, 6862.875, 6448.296]) * 1e3,
        np.array([4.901327, 5.533756, -1.976341]) * 1e3,
    )
    assert found.semi_major_axis_m == pytest.approx(36_127.343e3, rel=1e-6)
    assert found.eccentricity == pytest.approx(0.832853, abs=1e-6)
    turns = [found.inclination_rad, found.raan_rad, found.argument_of_perigee_rad]
    assert np.degrees(turns) == pytest.approx([87.870, 227.898, 53.38], abs=0.006)


def test_the_osculating_axis_swings_by_brouwers_short_period_term():
    mean = Elements(6888e3, 1e-4, math.radians(97.44), 1.0)
    at_node, at_pole = (
        osculating_elements(Elements(6888e3, 1e-4, mean.inclination_rad, 1.0, 0, anomaly), LAUNCH)
        for anomaly in (0, math.pi / 2)
    )
    swing = 3 * EARTH_J2 * EARTH_RADIUS_M**2 / 6888e3 * math.sin(mean.inclination_rad) ** 2
    assert at_node.semi_major_axis_m - at_pole.semi_major_axis_m == pytest.approx(swing, rel=0.01)


@settings(max_examples=25)
@given(st.floats(6800e3, 9000e3), st.floats(0, 0.03), st.floats(0, 3.1), angles, angles, angles)
def test_mean_elements_give_back_the_osculating_state(a, e, i, node, perigee, anomaly):
    osculating = Elements(a, e, i, node, perigee, anomaly)
    again = osculating_elements(mean_elements(osculating, LAUNCH), LAUNCH)
    assert again.state()[0] == pytest.approx(osculating.state()[0], abs=25)


def test_a_fitted_tle_follows_skyfields_orbit_for_a_day():
    truth = tle_from_mean(Elements(6888e3, 0.001, 1.7, 0.6, 2.0, 4.0), LAUNCH)
    times = load.timescale().utc(2026, 3, 29, [5, 29])
    flown = EarthSatellite(truth.line1, truth.line2).at(times)
    fitted = fit_tle(LAUNCH + 5 * 3600, flown.position.m[:, 0], flown.velocity.m_per_s[:, 0])
    again = EarthSatellite(fitted.line1, fitted.line2).at(times)
    assert np.linalg.norm(again.position.m - flown.position.m, axis=0).max() < 30


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        (lambda: sun_synchronous_inclination(510e3), "inside the Earth"),
        (lambda: sun_synchronous_inclination(42_164e3), "this high"),
        (lambda: fit_tle(LAUNCH, np.array([7e6, 0, 0]), np.array([0, 12e3, 0])), "no closed"),
        (lambda: fit_tle(LAUNCH, np.array([7e3, 0, 0]), np.array([0, 7.5, 0])), "inside the Earth"),
        (lambda: fit_tle(LAUNCH, np.zeros(3), np.zeros(3)), "inside the Earth"),
    ],
)
def test_an_impossible_orbit_is_refused_with_the_cause(work, cause):
    with pytest.raises(AnalysisError, match=cause):
        work()
