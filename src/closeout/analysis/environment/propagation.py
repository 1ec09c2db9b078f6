"""Numerical integration of an orbit under the Earth's gravity, its oblateness and drag."""

import math

from closeout.analysis.arrays import Array, Vectors
from closeout.analysis.compiled import compiled
from closeout.analysis.environment.atmosphere import air_density, altitude
from closeout.analysis.environment.constants import EARTH_MU, EARTH_RADIUS_M
from closeout.analysis.environment.torques import airspeed
from closeout.analysis.vectors import Vec3, add, add_scaled, norm, scale, store

REENTRY_ALTITUDE_M = 100e3
# Steps are of equal angle on a circular orbit, and shorten towards the perigee of an eccentric one.
_STEP_RAD = 0.004


@compiled
def acceleration(position: Vec3, velocity: Vec3, j2: float, drag_m2_kg: float) -> Vec3:
    """Return m/s² in an inertial frame whose z is the pole. `drag_m2_kg` is Cd A / m."""
    z = position[2]
    radius = norm(position)
    central = -EARTH_MU / (radius * radius * radius)
    oblate = 1.5 * j2 * (EARTH_RADIUS_M / radius) ** 2
    gravity = scale(position, central * (1.0 + oblate * (1.0 - 5.0 * (z / radius) ** 2)))
    gravity = add(gravity, (0.0, 0.0, 2.0 * central * oblate * z))
    if drag_m2_kg == 0.0:
        return gravity
    flow = airspeed(position, velocity)
    pressure = 0.5 * air_density(altitude(position)) * norm(flow)
    return add_scaled(gravity, flow, -pressure * drag_m2_kg)


@compiled
def _step(r: Vec3, v: Vec3, dt: float, j2: float, drag_m2_kg: float) -> tuple[Vec3, Vec3]:
    """Take one classical Runge-Kutta step."""
    position, velocity = r, v
    slope_r, slope_v = (0.0, 0.0, 0.0), (0.0, 0.0, 0.0)
    for ahead, weight in ((0.0, 1 / 6), (0.5, 1 / 3), (0.5, 1 / 3), (1.0, 1 / 6)):
        stage_r, stage_v = add_scaled(r, slope_r, ahead * dt), add_scaled(v, slope_v, ahead * dt)
        slope_r, slope_v = stage_v, acceleration(stage_r, stage_v, j2, drag_m2_kg)
        position = add_scaled(position, slope_r, weight * dt)
        velocity = add_scaled(velocity, slope_v, weight * dt)
    return position, velocity


@compiled
def propagate(
    r: Vec3, v: Vec3, j2: float, drag_m2_kg: float, elapsed_s: Array, states: Vectors
) -> float:
    """Fill `states`, shape (n, 6), at times that lead away from zero in one direction.

    Return the time of re-entry, or NaN if there is none. The times asked for do not change the
    steps taken, so a state is the same whichever others are wanted.
    """
    now = 0.0
    for i in range(len(elapsed_s)):
        while True:
            radius = norm(r)
            dt = math.copysign(_STEP_RAD * radius * math.sqrt(radius / EARTH_MU), elapsed_s[i])
            if not altitude(r) > REENTRY_ALTITUDE_M:
                return now
            if abs(elapsed_s[i] - now) <= abs(dt):
                break
            r, v = _step(r, v, dt, j2, drag_m2_kg)
            now += dt
        position, velocity = _step(r, v, elapsed_s[i] - now, j2, drag_m2_kg)
        store(states[i], position + velocity)
    return math.nan
