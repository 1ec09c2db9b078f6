"""Finds every pass: a coarse grid, a bound on what can hide between its points, and roots."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize.elementwise import find_root

from closeout.analysis.arrays import Array, Vectors
from closeout.analysis.elements import Elements
from closeout.analysis.environment import EARTH_MU, EARTH_RATE_RAD_S, Orbit
from closeout.analysis.errors import AnalysisError
from closeout.analysis.passes.station import Station, local_states, spherical

MOST_DAYS = 3660
# Elevation turns about twice an orbit, so no step of this size holds two turning points.
_STEP_RAD = math.tau / 10
_LONGEST_STEP_S = 1800.0
_TOLERANCE_S = 0.005
_SAMPLES_A_PASS = 7

Local = Callable[[Array], tuple[Vectors, Vectors]]


@dataclass(frozen=True)
class Pass:
    """One spell above the lowest elevation. Times are POSIX seconds of UTC."""

    rise_utc_s: float
    culmination_utc_s: float
    set_utc_s: float
    max_elevation_rad: float
    rise_azimuth_rad: float
    set_azimuth_rad: float
    min_range_m: float
    max_range_m: float
    peak_slew_rad_s: float
    """The fastest that the line of sight turns in inertial space, as the satellite must."""
    cut_short: bool
    """Whether the span's start or end stands in for the rise or the set."""

    @property
    def duration_s(self) -> float:
        return self.set_utc_s - self.rise_utc_s


def find_passes(
    orbit: Orbit, station: Station, start_utc_s: float, end_utc_s: float, min_elevation_rad: float
) -> list[Pass]:
    """Return every pass in a span, in order, however brief."""
    check_span(start_utc_s, end_utc_s)
    if not abs(min_elevation_rad) < math.pi / 2:
        raise AnalysisError("the lowest elevation must be between -90° and 90°.")

    def local(elapsed_s: Array) -> tuple[Vectors, Vectors]:
        return local_states(orbit, station, start_utc_s + elapsed_s)

    def clearance(position: Vectors) -> Array:
        return np.asarray(position[:, 2] - math.sin(min_elevation_rad) * _lengths(position))

    span_s = end_utc_s - start_utc_s
    times = np.linspace(0, span_s, math.ceil(span_s / _step_s(orbit, start_utc_s)) + 1)
    position, velocity = local(times)
    heights, climbing = clearance(position), _climb(position, velocity) > 0

    # Clearance changes no faster than this, so most turning points cannot reach the threshold.
    reach = 1.2 * _lengths(velocity).max() * (1 + abs(math.sin(min_elevation_rad))) * times[1]
    sums = heights[:-1] + heights[1:]
    turning = np.flatnonzero((climbing[:-1] != climbing[1:]) & (sums > -reach))
    turns = _roots(lambda t: _climb(*local(t)), times[turning], times[turning + 1])
    at_turns = local(turns)[0]
    times = np.insert(times, turning + 1, turns)
    position = np.insert(position, turning + 1, at_turns, axis=0)
    above = np.insert(heights, turning + 1, clearance(at_turns)) > 0

    crossing = np.flatnonzero(above[:-1] != above[1:])
    events = _roots(lambda t: clearance(local(t)[0]), times[crossing], times[crossing + 1])
    events = np.concatenate([times[:1][above[:1]], events, times[-1:][above[-1:]]])
    if not len(events):
        return []
    # Every turning point is on the grid by now, so a pass's highest point is its culmination.
    inside = np.flatnonzero(above)
    owner = np.cumsum(np.diff(inside, prepend=-2) > 1)
    ranked = inside[np.lexsort((position[inside, 2] / _lengths(position[inside]), owner))]
    peaks = times[ranked[np.diff(owner, append=0) != 0]]
    return _described(local, station, start_utc_s, span_s, events[0::2], peaks, events[1::2])


def check_span(start_utc_s: float, end_utc_s: float) -> None:
    if not 0 < end_utc_s - start_utc_s <= MOST_DAYS * 86_400:
        raise AnalysisError(f"the span must be longer than zero, and at most {MOST_DAYS} days.")


def _step_s(orbit: Orbit, utc_s: float) -> float:
    """Return the time that the satellite takes to sweep `_STEP_RAD` at its perigee."""
    position, velocity = orbit.states(utc_s)
    elements = Elements.from_state(position[0], velocity[0])
    e = elements.eccentricity
    rate = math.sqrt(EARTH_MU * (1 + e) / (elements.semi_major_axis_m * (1 - e)) ** 3)
    return min(_STEP_RAD / (rate + EARTH_RATE_RAD_S), _LONGEST_STEP_S)


def _lengths(vectors: Array) -> Array:
    return np.asarray(np.sqrt(np.einsum("...i,...i", vectors, vectors)))


def _climb(position: Vectors, velocity: Vectors) -> Array:
    """Return the rate of the elevation's sine times the range cubed, which is nearly linear."""
    closing = np.einsum("ij,ij->i", position, velocity)
    return np.asarray(velocity[:, 2] * _lengths(position) ** 2 - position[:, 2] * closing)


def _roots(function: Callable[[Array], Array], low: Array, high: Array) -> Array:
    if not len(low):
        return low
    found = find_root(function, (low, high), tolerances={"xatol": _TOLERANCE_S, "xrtol": 0.0})
    # Rounding can undo a sign change at an end of the bracket, which is then the root.
    nearer_end = np.where(np.abs(found.f_bracket[0]) < np.abs(found.f_bracket[1]), low, high)
    return np.where(found.success, found.x, nearer_end)


def _described(
    local: Local,
    station: Station,
    start_utc_s: float,
    span_s: float,
    rises: Array,
    peaks: Array,
    sets: Array,
) -> list[Pass]:
    spin = station.axes[:, 2] * EARTH_RATE_RAD_S

    def sampled(times: Array) -> Array:
        """Return azimuth, elevation, range and slew rate, each of the shape of `times`."""
        position, velocity = local(times.ravel())
        azimuth, elevation, distance = spherical(position)
        slew = _lengths(np.cross(position, velocity + np.cross(spin, position))) / distance**2
        return np.reshape([azimuth, elevation, distance, slew], (4, *times.shape))

    # A low pass is nearest and fastest as it culminates. A long one needs searching throughout.
    count = _SAMPLES_A_PASS if np.max(sets - rises) < 1800 else 200
    times = np.column_stack([np.linspace(rises, sets, count, axis=-1), peaks])
    azimuth, elevation, distance, slew = sampled(times)
    columns = (
        *(start_utc_s + rises, start_utc_s + peaks, start_utc_s + sets),
        *(elevation[:, -1], azimuth[:, 0], azimuth[:, -2]),
        *(distance.min(axis=1), distance.max(axis=1), slew.max(axis=1)),
        (rises == 0) | (sets == span_s),
    )
    return [Pass(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]
