"""Where a spacecraft is and what surrounds it: orbit, frames, magnetic field, Sun and air.

Times are POSIX seconds of UTC, in arrays of shape (n,). The inertial frame is the GCRS.
"""

from closeout.analysis.environment.atmosphere import air_density
from closeout.analysis.environment.constants import (
    AU_M,
    EARTH_J2,
    EARTH_MU,
    EARTH_RADIUS_M,
    EARTH_RATE_RAD_S,
)
from closeout.analysis.environment.frames import (
    apply,
    apply_inverse,
    fixed_from_geodetic,
    geodetic_from_fixed,
    ground_states,
    inertial_to_fixed,
    teme_to_inertial,
)
from closeout.analysis.environment.igrf import magnetic_field, magnetic_field_fixed
from closeout.analysis.environment.orbits import ElementsOrbit, Orbit, TleOrbit
from closeout.analysis.environment.sun import sun_position, sunlit_fraction
from closeout.analysis.environment.table import (
    EnvironmentTable,
    Surroundings,
    surroundings,
    tabulate,
)
from closeout.analysis.environment.times import iso_utc, utc_seconds
from closeout.analysis.environment.torques import (
    aerodynamic_torque,
    airspeed,
    gravity_gradient_torque,
    magnetic_torque,
    solar_torque,
)

__all__ = [
    "AU_M",
    "EARTH_J2",
    "EARTH_MU",
    "EARTH_RADIUS_M",
    "EARTH_RATE_RAD_S",
    "ElementsOrbit",
    "EnvironmentTable",
    "Orbit",
    "Surroundings",
    "TleOrbit",
    "aerodynamic_torque",
    "air_density",
    "airspeed",
    "apply",
    "apply_inverse",
    "fixed_from_geodetic",
    "geodetic_from_fixed",
    "gravity_gradient_torque",
    "ground_states",
    "inertial_to_fixed",
    "iso_utc",
    "magnetic_field",
    "magnetic_field_fixed",
    "magnetic_torque",
    "solar_torque",
    "sun_position",
    "sunlit_fraction",
    "surroundings",
    "tabulate",
    "teme_to_inertial",
    "utc_seconds",
]
