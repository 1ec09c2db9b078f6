"""Whether a pass is in darkness, at the satellite and at the station."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from closeout.analysis.environment import (
    Orbit,
    apply,
    inertial_to_fixed,
    sun_position,
    sunlit_fraction,
)
from closeout.analysis.passes.search import Pass
from closeout.analysis.passes.station import Station, fixed_states, spherical

CIVIL_DUSK_RAD = math.radians(-6)
_SAMPLES_A_PASS = 11


@dataclass(frozen=True)
class Lighting:
    """The light during a pass. Darkness counts only if it lasts from rise to set."""

    sun_elevation_rad: float
    """The highest that the Sun stands at the station."""
    station_dark: bool
    shadow_share: float
    """The part of the pass, to about a tenth, in which the Earth hides the whole Sun."""

    @property
    def satellite_dark(self) -> bool:
        return self.shadow_share == 1

    @property
    def dark(self) -> bool:
        return self.station_dark and self.satellite_dark


def lighting_of(
    passes: Sequence[Pass], orbit: Orbit, station: Station, dusk_rad: float = CIVIL_DUSK_RAD
) -> list[Lighting]:
    """Return each pass's lighting. The station is dark once the Sun is below `dusk_rad`."""
    if not passes:
        return []
    rises, sets = np.array([(each.rise_utc_s, each.set_utc_s) for each in passes]).T
    times = np.linspace(rises, sets, _SAMPLES_A_PASS, axis=-1).ravel()
    suns = apply(inertial_to_fixed(times), sun_position(times))
    elevations = spherical((suns - station.position_m) @ station.axes.T)[1]
    positions = fixed_states(orbit, times)[0]
    shadowed = [sunlit_fraction(*pair) == 0 for pair in zip(positions, suns, strict=True)]
    highest = elevations.reshape(len(passes), -1).max(axis=1).tolist()
    shares = np.reshape(shadowed, (len(passes), -1)).mean(axis=1).tolist()
    return [
        Lighting(elevation, elevation < dusk_rad, share)
        for elevation, share in zip(highest, shares, strict=True)
    ]
