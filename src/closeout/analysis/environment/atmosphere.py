"""The density of a still atmosphere at moderate solar activity."""

import math

import numpy as np

from closeout.analysis.compiled import compiled
from closeout.analysis.environment.constants import EARTH_FLATTENING, EARTH_RADIUS_M
from closeout.analysis.vectors import Vec3, norm

# Altitude in km and density in kg/m³: the usual exponential model, which joins the US Standard
# Atmosphere of 1976 to CIRA-72 at an exospheric temperature of 1000 K.
_LAYERS = np.array([
    (0, 1.225), (25, 3.899e-2), (30, 1.774e-2), (40, 3.972e-3), (50, 1.057e-3), (60, 3.206e-4),
    (70, 8.770e-5), (80, 1.905e-5), (90, 3.396e-6), (100, 5.297e-7), (110, 9.661e-8),
    (120, 2.438e-8), (130, 8.484e-9), (140, 3.845e-9), (150, 2.070e-9), (180, 5.464e-10),
    (200, 2.789e-10), (250, 7.248e-11), (300, 2.418e-11), (350, 9.518e-12), (400, 3.725e-12),
    (450, 1.585e-12), (500, 6.967e-13), (600, 1.454e-13), (700, 3.614e-14), (800, 1.170e-14),
    (900, 5.245e-15), (1000, 3.019e-15),
])  # fmt: skip
_BASES_M = _LAYERS[:, 0] * 1e3
_DENSITIES = _LAYERS[:, 1].copy()
_SCALE_HEIGHTS_M = np.append(-np.diff(_BASES_M) / np.diff(np.log(_DENSITIES)), 268e3)


@compiled
def air_density(altitude_m: float) -> float:
    """Return the density in kg/m³. The solar cycle changes the real one by up to ten times."""
    layer = len(_BASES_M) - 1
    while layer and altitude_m < _BASES_M[layer]:
        layer -= 1
    decay = math.exp((_BASES_M[layer] - altitude_m) / _SCALE_HEIGHTS_M[layer])
    return float(_DENSITIES[layer] * decay)


@compiled
def altitude(position_m: Vec3) -> float:
    """Return the height over the ellipsoid, within 100 m, in a frame whose z is near the pole."""
    radius = norm(position_m)
    sine = position_m[2] / radius
    return radius - EARTH_RADIUS_M * (1.0 - EARTH_FLATTENING * sine * sine)
