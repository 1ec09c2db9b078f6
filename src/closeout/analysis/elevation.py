"""How high a body axis looks over months, if the spacecraft holds its commanded attitude."""

import math
from dataclasses import dataclass

import numpy as np

from closeout.analysis import environment
from closeout.analysis.arrays import Array, Matrix, Vector
from closeout.analysis.compiled import compiled
from closeout.analysis.environment import Orbit, Surroundings
from closeout.analysis.errors import AnalysisError
from closeout.analysis.quaternions import IDENTITY, rotate
from closeout.analysis.simulation.guidance import Guidance, Towards, target_attitude
from closeout.analysis.simulation.packing import direction, pack_one
from closeout.analysis.vectors import Vec3, angle_between, vec3

__all__ = ["Elevations", "commanded_elevation"]

# An irrational number a revolution, so that samples do not fall on the same places each time.
_SAMPLES_A_REVOLUTION = 200 * math.pi
_FEWEST_SAMPLES, _MOST_SAMPLES = 5_000, 600_000


@dataclass(frozen=True)
class Elevations:
    """Samples at equal steps of time, without those above the altitude that was asked for."""

    elapsed_s: Array
    elevation_rad: Array
    """Above the local horizontal, which is the plane normal to the position."""


def commanded_elevation(
    guidance: Guidance,
    axis: Vector,
    orbit: Orbit,
    start_utc_s: float,
    duration_s: float,
    below_altitude_m: float = math.inf,
) -> Elevations:
    """Return the elevation of a body axis in the attitude that the guidance asks for."""
    axis = direction(axis, "the axis")
    along_first = abs(axis @ guidance.point.axis) > 1 - 1e-12
    if guidance.point.towards == Towards.NOTHING or not (guidance.align.towards or along_first):
        raise AnalysisError(
            "the guidance leaves that axis free to turn: give it `point` and `align`"
        )
    if not 0 < duration_s < math.inf:
        raise AnalysisError("the span must be above zero")
    count = np.clip(
        duration_s / orbit.period_s * _SAMPLES_A_REVOLUTION, _FEWEST_SAMPLES, _MOST_SAMPLES
    )
    elapsed_s = np.arange(0.5, count) * duration_s / count
    position, velocity = orbit.states(start_utc_s + elapsed_s)
    low = np.linalg.norm(position, axis=1) - environment.EARTH_RADIUS_M < below_altitude_m
    if not low.any():
        raise AnalysisError(f"the orbit is never below {below_altitude_m / 1e3:g} km in that span")
    times, position = start_utc_s + elapsed_s[low], position[low]
    to_sun = environment.sun_position(times) - position
    to_sun /= np.linalg.norm(to_sun, axis=1, keepdims=True)
    field = environment.magnetic_field(times, position)
    rows = np.column_stack([position, velocity[low], field, to_sun, elapsed_s[low]])
    pole, elevation_rad = environment.inertial_to_fixed(start_utc_s)[0, 2], np.empty(len(rows))
    _fill(pack_one(guidance), tuple(axis), tuple(pole), rows, elevation_rad)
    return Elevations(elapsed_s[low], elevation_rad)


@compiled
def _fill(guidance: Guidance, axis: Vec3, pole: Vec3, rows: Matrix, elevation_rad: Array) -> None:
    for i, row in enumerate(rows):
        # Guidance reads neither the eclipse nor the air.
        around = Surroundings(vec3(row), vec3(row[3:]), vec3(row[6:]), vec3(row[9:]), 1.0, 1.0, 0.0)
        attitude = target_attitude(guidance, IDENTITY, around, pole, row[12])
        elevation_rad[i] = math.pi / 2 - angle_between(rotate(attitude, axis), around.position_m)
