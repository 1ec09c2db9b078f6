"""The Earth of WGS 84 and the Sun of the IAU, in SI."""

EARTH_MU = 3.986004418e14
"""The Earth's gravitational parameter, m³/s²."""
EARTH_RADIUS_M = 6_378_137.0
"""At the equator."""
EARTH_FLATTENING = 1 / 298.257223563
EARTH_J2 = 1.08262668e-3
EARTH_RATE_RAD_S = 7.292115146706979e-5
AU_M = 149_597_870_700.0
SUN_RADIUS_M = 695_700_000.0
