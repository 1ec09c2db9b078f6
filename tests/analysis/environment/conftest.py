import pytest
from sgp4.api import WGS72, Satrec
from sgp4.exporter import export_tle
from skyfield.api import load


@pytest.fixture(scope="session")
def timescale():
    """Skyfield's time, with UT1 equal to UTC as in the frames under test."""
    return load.timescale(delta_t=69.184)


@pytest.fixture(scope="session")
def lines():
    """A made-up element set: 500 km, Sun-synchronous, of 1 January 2026."""
    satellite = Satrec()
    satellite.sgp4init(WGS72, "i", 99999, 27760.0, 3e-4, 0, 0, 1e-3, 1.0, 1.7, 2.0, 0.0664, 0.5)
    return export_tle(satellite)
