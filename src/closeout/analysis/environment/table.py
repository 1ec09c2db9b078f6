"""The environment along an orbit, computed once and interpolated inside step loops."""

import math
from typing import NamedTuple

import numpy as np

from closeout.analysis.arrays import Array, Matrix
from closeout.analysis.compiled import compiled
from closeout.analysis.environment.atmosphere import air_density, altitude
from closeout.analysis.environment.igrf import magnetic_field
from closeout.analysis.environment.orbits import Orbit
from closeout.analysis.environment.sun import sun_position, sunlit_fraction
from closeout.analysis.errors import AnalysisError
from closeout.analysis.vectors import Vec3, norm, scale, subtract

_MAX_ROWS = 4_000_000
_POSITION, _VELOCITY, _FIELD, _SUN, _DENSITY = 0, 3, 6, 9, 12


class EnvironmentTable(NamedTuple):
    """Rows at equal steps, the first of them one step before the start."""

    start_utc_s: float
    step_s: float
    rows: Matrix


class Surroundings(NamedTuple):
    """The environment at one instant, in inertial axes."""

    position_m: Vec3
    velocity_m_s: Vec3
    field_t: Vec3
    sun_direction: Vec3
    """A unit vector from the spacecraft."""
    sunlit: float
    """The part of the Sun's disc in view, from 0 to 1."""
    sun_distance_m: float
    density_kg_m3: float


def tabulate(
    orbit: Orbit, start_utc_s: float, duration_s: float, step_s: float = 10.0
) -> EnvironmentTable:
    """Compute the environment over a span.

    At the default step, interpolation errs by under 0.1 m in position and 0.1 nT in the field.
    """
    if not (step_s > 0 and 0 <= duration_s <= _MAX_ROWS * step_s):
        raise AnalysisError(
            f"cannot tabulate {duration_s:g} s in steps of {step_s:g} s: "
            f"the span must be between 0 and {_MAX_ROWS:,} steps"
        )
    times = start_utc_s + step_s * np.arange(-1, math.floor(duration_s / step_s) + 3)
    position, velocity = orbit.states(times)
    field, sun = magnetic_field(times, position), sun_position(times)
    rows = np.column_stack([position, velocity, field, sun, np.zeros(len(times))])
    _fill_density(rows)
    return EnvironmentTable(float(start_utc_s), float(step_s), rows)


@compiled
def _fill_density(rows: Matrix) -> None:
    for row in rows:
        position = (row[_POSITION], row[_POSITION + 1], row[_POSITION + 2])
        row[_DENSITY] = air_density(altitude(position))


Weights = tuple[float, float, float, float]


@compiled(inline=True)
def _cubic(rows: Array, first: int, column: int, weights: Weights) -> float:
    total = 0.0
    for offset in range(4):
        total += weights[offset] * rows[np.uint64(first + offset), np.uint64(column)]
    return total


@compiled(inline=True)
def _cubic_vector(rows: Array, first: int, column: int, weights: Weights) -> Vec3:
    return (
        _cubic(rows, first, column, weights),
        _cubic(rows, first, column + 1, weights),
        _cubic(rows, first, column + 2, weights),
    )


@compiled(inline=True)
def surroundings(table: EnvironmentTable, elapsed_s: float) -> Surroundings:
    """Interpolate a table with the cubic through its four nearest rows."""
    rows, steps = table.rows, elapsed_s / table.step_s
    first = min(max(int(steps), 0), len(rows) - 4)
    u = steps - first
    weights = (
        -u * (u - 1) * (u - 2) * (1 / 6),
        (u + 1) * (u - 1) * (u - 2) * 0.5,
        -(u + 1) * u * (u - 2) * 0.5,
        (u + 1) * u * (u - 1) * (1 / 6),
    )
    position = _cubic_vector(rows, first, _POSITION, weights)
    sun = _cubic_vector(rows, first, _SUN, weights)
    to_sun = subtract(sun, position)
    distance = norm(to_sun)
    return Surroundings(
        position,
        _cubic_vector(rows, first, _VELOCITY, weights),
        _cubic_vector(rows, first, _FIELD, weights),
        scale(to_sun, 1.0 / distance),
        sunlit_fraction(position, sun),
        distance,
        _cubic(rows, first, _DENSITY, weights),
    )
