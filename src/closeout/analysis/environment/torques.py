"""The torques that the environment puts on a spacecraft, in N·m. Vectors are in body axes.

For air and light the spacecraft is a box, given by the areas of the faces normal to x, y and z
and by the place of its middle from the centre of mass.
"""

from closeout.analysis.compiled import compiled
from closeout.analysis.environment.constants import AU_M, EARTH_MU, EARTH_RATE_RAD_S
from closeout.analysis.vectors import Mat3, Vec3, add_scaled, cross, dot, matvec, norm, scale

SOLAR_PRESSURE_PA = 1361.0 / 299_792_458.0
"""On a black surface that faces the Sun at 1 au."""


@compiled
def gravity_gradient_torque(position_m: Vec3, inertia_kg_m2: Mat3) -> Vec3:
    """Return the torque of a point-mass Earth, given the position from its centre."""
    square = dot(position_m, position_m)
    factor = 3.0 * EARTH_MU / (square * square * norm(position_m))
    return scale(cross(position_m, matvec(inertia_kg_m2, position_m)), factor)


@compiled
def magnetic_torque(dipole_am2: Vec3, field_t: Vec3) -> Vec3:
    """Return the torque on a dipole, whether a coil's or the spacecraft's residual one."""
    return cross(dipole_am2, field_t)


@compiled
def airspeed(position_m: Vec3, velocity_m_s: Vec3) -> Vec3:
    """Return the velocity through air that turns with the Earth. All three are inertial."""
    return add_scaled(velocity_m_s, (position_m[1], -position_m[0], 0.0), EARTH_RATE_RAD_S)


@compiled
def _facing(face_areas_m2: Vec3, v: Vec3) -> Vec3:
    """Return the area that each pair of faces shows along `v`, times the length of `v`."""
    x, y, z = face_areas_m2
    return (x * abs(v[0]), y * abs(v[1]), z * abs(v[2]))


@compiled
def aerodynamic_torque(
    airspeed_m_s: Vec3,
    density_kg_m3: float,
    face_areas_m2: Vec3,
    centre_of_pressure_m: Vec3,
    drag_coefficient: float,
) -> Vec3:
    """Return the torque of drag on the area that the box shows to the flow. There is no lift."""
    x, y, z = _facing(face_areas_m2, airspeed_m_s)
    force = scale(airspeed_m_s, -0.5 * density_kg_m3 * drag_coefficient * (x + y + z))
    return cross(centre_of_pressure_m, force)


@compiled
def solar_torque(
    sun_direction: Vec3,
    sunlit: float,
    sun_distance_m: float,
    face_areas_m2: Vec3,
    centre_of_pressure_m: Vec3,
    reflectivity: float,
) -> Vec3:
    """Return the torque of sunlight. The share `reflectivity` is mirrored, the rest absorbed."""
    x, y, z = _facing(face_areas_m2, sun_direction)
    absorbed = scale(sun_direction, (1.0 - reflectivity) * (x + y + z))
    mirrored = (x * sun_direction[0], y * sun_direction[1], z * sun_direction[2])
    pressure = sunlit * SOLAR_PRESSURE_PA * (AU_M / sun_distance_m) ** 2
    force = scale(add_scaled(absorbed, mirrored, 2.0 * reflectivity), -pressure)
    return cross(centre_of_pressure_m, force)
