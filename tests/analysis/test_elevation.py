import numpy as np
import pytest

from closeout.analysis.elevation import commanded_elevation
from closeout.analysis.environment import EARTH_RADIUS_M, ElementsOrbit
from closeout.analysis.errors import AnalysisError
from closeout.analysis.simulation.guidance import Aim, Guidance, Towards

EQUINOX_2025 = 1_742_461_260.0
X, Y, Z = np.eye(3)
SUN_AND_BEACON = Guidance(
    point=Aim(axis=-Y, towards=Towards.SUN), align=Aim(axis=-Z, towards=Towards.PERIGEE)
)


def transfer(perigee_deg):
    """In the equator's plane, where the Sun is on that day. It starts at apogee."""
    return ElementsOrbit(
        EQUINOX_2025, 24_396e3, 0.728, 0.0, 0.0, np.radians(perigee_deg), np.pi, False
    )


def test_an_axis_at_the_nadir_is_90_degrees_down():
    guidance, orbit = Guidance(point=Aim(axis=Z, towards=Towards.NADIR)), transfer(0)
    samples = commanded_elevation(guidance, Z, orbit, EQUINOX_2025, 3600)
    assert samples.elevation_rad == pytest.approx(-np.pi / 2)


def test_with_the_sun_abeam_the_antenna_falls_from_the_zenith_by_the_true_anomaly():
    orbit = transfer(90)
    samples = commanded_elevation(SUN_AND_BEACON, -Z, orbit, EQUINOX_2025, orbit.period_s, 780e3)
    # Kepler's laws: the time spent at a true anomaly goes as the square of the radius.
    anomaly = np.linspace(0, np.pi, 100_000)
    radius = 24_396e3 * (1 - 0.728**2) / (1 + 0.728 * np.cos(anomaly))
    mean = np.average(anomaly, weights=radius**2 * (radius < EARTH_RADIUS_M + 780e3))
    assert np.degrees(samples.elevation_rad.mean()) == pytest.approx(90 - np.degrees(mean), abs=0.2)


@pytest.mark.parametrize(
    ("guidance", "span_s", "below_m", "reason"),
    [
        (Guidance(point=Aim(axis=Y, towards=Towards.SUN)), 4e4, np.inf, "free to turn"),
        (Guidance(), 4e4, np.inf, "free to turn"),
        (SUN_AND_BEACON, 4e4, 200e3, "never below 200 km"),
        (SUN_AND_BEACON, 0.0, np.inf, "above zero"),
    ],
)
def test_an_elevation_that_is_not_defined_is_refused(guidance, span_s, below_m, reason):
    with pytest.raises(AnalysisError, match=reason):
        commanded_elevation(guidance, Z, transfer(90), EQUINOX_2025, span_s, below_m)
