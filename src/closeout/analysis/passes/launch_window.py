"""Passes of a sun-synchronous satellite whose node time and launch date are not yet fixed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from closeout.analysis.elements import (
    Elements,
    node_at_local_time,
    sun_synchronous_inclination,
    tle_from_mean,
)
from closeout.analysis.passes.lighting import CIVIL_DUSK_RAD, lighting_of
from closeout.analysis.passes.search import Pass, find_passes
from closeout.analysis.passes.station import Station


@dataclass(frozen=True)
class NodeTimePasses:
    """The passes at one local time of the ascending node, a list for each case tried."""

    local_time_s: float
    passes: list[list[Pass]]
    dark_passes: list[list[Pass]]
    """Those with both the satellite and the station in darkness."""


def passes_by_node_time(
    station: Station,
    semi_major_axis_m: float,
    local_times_s: Sequence[float],
    launches_utc_s: Sequence[float],
    duration_s: float,
    min_elevation_rad: float,
    *,
    dusk_rad: float = CIVIL_DUSK_RAD,
    phases: int = 4,
) -> Iterator[NodeTimePasses]:
    """Yield, for each node time, the passes of a circular orbit in `duration_s` after launch.

    The satellite's place along its orbit is unknown until it is released, so each launch is tried
    at `phases` evenly spaced places.
    """
    inclination = sun_synchronous_inclination(semi_major_axis_m)
    for local_time in local_times_s:
        result = NodeTimePasses(local_time, [], [])
        for launch, phase in product(launches_utc_s, range(phases)):
            node, anomaly = node_at_local_time(local_time, launch), math.tau * phase / phases
            mean = Elements(semi_major_axis_m, 0.0, inclination, node, 0.0, anomaly)
            orbit = tle_from_mean(mean, launch)
            passes = find_passes(orbit, station, launch, launch + duration_s, min_elevation_rad)
            lit = zip(passes, lighting_of(passes, orbit, station, dusk_rad), strict=True)
            result.passes.append(passes)
            result.dark_passes.append([each for each, lighting in lit if lighting.dark])
        yield result
