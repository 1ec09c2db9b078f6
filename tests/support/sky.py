"""Passes as skyfield sees them, and the orbits and stations on which to compare."""

import math
from datetime import UTC, datetime

import numpy as np
from skyfield.api import EarthSatellite, load, wgs84

from closeout.analysis.elements import Elements, tle_from_mean
from closeout.analysis.passes import Station, find_passes

START = datetime(2026, 3, 29, tzinfo=UTC).timestamp()
TIMESCALE = load.timescale()
ORBITS = {
    "sun-synchronous": Elements(6888e3, 1e-4, math.radians(97.44), 0.6),
    "space station": Elements(6795e3, 5e-4, math.radians(51.6), 2.0),
    "Molniya": Elements(26_560e3, 0.72, math.radians(63.4), 1.0, math.radians(270)),
}
STATIONS = {
    "Holomondas": (40.3419, 23.506, 850),
    "Svalbard": (78.23, 15.41, 500),
    "North Pole": (90, 0, 0),
    "South Pole": (-90, 0, 2835),
    "date line": (-16.8, 180, 10),
    "west of it": (51.9, -179.99, 10),
}


def times(utc_s):
    return TIMESCALE.utc(2026, 3, 29, 0, 0, np.asarray(utc_s) - START)


class Sky:
    """One orbit over one station, for both libraries."""

    def __init__(self, orbit, station):
        latitude, longitude, height = STATIONS[station]
        self.orbit = tle_from_mean(ORBITS[orbit], START)
        self.station = Station(math.radians(latitude), math.radians(longitude), height)
        self.satellite = EarthSatellite(self.orbit.line1, self.orbit.line2)
        self.place = wgs84.latlon(latitude, longitude, height)

    def ours(self, days, lowest_deg):
        end = START + days * 86_400
        return find_passes(self.orbit, self.station, START, end, math.radians(lowest_deg))

    def events(self, days, lowest_deg):
        span = times([START, START + days * 86_400])
        return self.satellite.find_events(self.place, *span, lowest_deg)

    def seen(self, utc_s):
        return (self.satellite - self.place).at(times(utc_s))

    def differences(self, days, lowest_deg):
        """Return the worst difference in seconds and in degrees, and the events we lack."""
        passes = self.ours(days, lowest_deg)
        at, kinds = self.events(days, lowest_deg)
        theirs = np.array([each.timestamp() for each in at.utc_datetime()])
        if not passes:
            return 0.0, 0.0, len(theirs)
        edges = np.array([(each.rise_utc_s, each.set_utc_s) for each in passes]).ravel()
        apart = np.abs(theirs[kinds != 1][:, None] - edges).min(axis=1)
        misses = [0.0]
        for each in (each for each in passes if not each.cut_short):
            # Skyfield stops within 0.5 s of a peak, which overhead is 0.2°, so it is asked again.
            own = theirs[(kinds == 1) & (theirs > each.rise_utc_s) & (theirs < each.set_utc_s)]
            around = each.culmination_utc_s + np.array([-0.5, -0.02, 0, 0.02, 0.5])
            height_deg = self.seen(np.append(own, around)).altaz()[0].degrees.max()
            misses.append(abs(height_deg - math.degrees(each.max_elevation_rad)))
        return apart.max(initial=0), max(misses), int(np.count_nonzero(apart > 5))

    def missed_when_grazing(self, days, clearance_deg):
        """Set the mask just under each of skyfield's peaks. Return the passes tried and missed."""
        at, kinds = self.events(days, 0)
        peaks = np.array([each.timestamp() for each in at[kinds == 1].utc_datetime()])
        missed = 0
        for peak, height in zip(peaks, self.seen(peaks).altaz()[0].degrees, strict=True):
            lowest = math.radians(height - clearance_deg)
            found = find_passes(self.orbit, self.station, peak - 3000, peak + 3100, lowest)
            missed += not any(each.rise_utc_s - 1 < peak < each.set_utc_s + 1 for each in found)
        return len(peaks), missed
