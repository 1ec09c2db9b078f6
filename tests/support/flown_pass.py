"""Simulated logs of optical passes. Skyfield gives the geometry, and closeout no part of it."""

from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import Rotation
from sgp4.api import WGS72, Satrec
from sgp4.exporter import export_tle
from skyfield.api import EarthSatellite, load, wgs84
from skyfield.framelib import itrs

ARCSEC = np.pi / 648_000
PIXEL_RAD = 4.5e-6 / 0.1431
CENTRE_PX = np.array([918.1, 804.1])
STATION = (40.3419, 23.5060, 850.0)
EPOCH = datetime(2026, 3, 29, tzinfo=UTC)
TIMESCALE = load.timescale()


def element_lines(ahead_m=0.0):
    """Return a 510 km sun-synchronous orbit with its node at 14 h, moved along its track."""
    satellite = Satrec()
    days = (EPOCH - datetime(1949, 12, 31, tzinfo=UTC)).days
    angles = np.radians([0.0, 97.4398, 20.0 + np.degrees(ahead_m / 6888e3)])
    motion = 60 * np.sqrt(398600.8 / 6888.137**3)
    satellite.sgp4init(WGS72, "i", 99999, days, 0, 0, 0, 1e-4, *angles, motion, np.radians(36.41))
    return export_tle(satellite)


def culminations(count):
    """Return the POSIX times at which the first night passes above 30° culminate."""
    times, kinds = EarthSatellite(*element_lines()).find_events(
        wgs84.latlon(*STATION), *_times(np.array([0, 4 * count * 86400]) + EPOCH.timestamp()), 30
    )
    nights = [each.timestamp() for each in times[kinds == 1].utc_datetime() if each.hour < 4]
    return [round(each) for each in nights[:count]]


@dataclass
class Logs:
    """Each log is (POSIX seconds of UTC, values)."""

    gnss: tuple
    attitude: tuple
    beacon: tuple
    temperature: tuple
    onboard_lines: tuple


def fly(
    random,
    culmination,
    camera_to_body,
    *,
    seconds=240,
    rates_hz=(0.2, 1.0, 5.0),
    ahead_m=1500.0,
    sway_rad=0.0005,
    celsius=10.0,
    trend_rad_k=(0.0, 0.0, 0.0),
    tracker_bias_rad=0.0,
):
    """Return the logs of a pass in which body +z tracks the station by a TLE that runs ahead."""
    station = wgs84.latlon(*STATION)
    true, believed = (EarthSatellite(*element_lines(each)) for each in (0.0, ahead_m))
    gnss_s, attitude_s, beacon_s = (
        culmination + np.arange(-seconds / 2 - margin, seconds / 2 + margin, 1 / rate) + lag
        for rate, margin, lag in zip(rates_hz, (20, 0, 0), (0.0, 0.25, 0.013), strict=True)
    )
    # Skyfield is slow, and the geometry is smooth: it is taken each second and interpolated.
    knots = np.arange(gnss_s[0] - 5, gnss_s[-1] + 6)
    at = _times(knots)
    ground, flown, steered = station.at(at), true.at(at), believed.at(at)
    normal = np.cross(flown.position.m.T, flown.velocity.m_per_s.T)[0]
    aim = CubicSpline(knots, (ground - steered).position.m.T)
    sight = _unit((ground - flown).position.m.T)
    arriving = CubicSpline(knots, sight + (flown - ground).velocity.m_per_s.T / 299_792_458)

    def attitude(utc_s):
        z = _unit(aim(utc_s))
        x = _unit(np.cross(z, normal))
        phase = (utc_s - culmination)[:, None] / [9.0, 13.0, 17.0]
        steady = Rotation.from_matrix(np.stack([x, np.cross(z, x), z], axis=-1))
        return steady * Rotation.from_rotvec(sway_rad * np.sin(phase))

    def temperature(utc_s):
        return celsius - (utc_s - culmination) / 120

    warped = Rotation.from_rotvec(np.outer(temperature(beacon_s) - 10, trend_rad_k))
    seen = (attitude(beacon_s) * warped * camera_to_body).inv().apply(arriving(beacon_s))
    pixels = CENTRE_PX - seen[:, :2] / seen[:, 2:] / PIXEL_RAD
    tracker = random.normal(0, 5 * ARCSEC, (len(attitude_s), 3)) * [1, 3, 1]
    tracker += random.normal(0, tracker_bias_rad, 3)
    fixes = true.at(_times(gnss_s)).frame_xyz(itrs).m.T
    return Logs(
        (gnss_s, fixes + random.normal(0, 5, fixes.shape)),
        (attitude_s, (attitude(attitude_s) * Rotation.from_rotvec(tracker)).as_quat()),
        (beacon_s, pixels + random.normal(0, 0.3, pixels.shape)),
        (gnss_s, temperature(gnss_s)[:, None]),
        element_lines(ahead_m),
    )


def write_logs(logs, folder, stem):
    """Write the logs as a satellite might: GNSS in GPS time, and each with its own clock format."""

    def write(kind, header, times, values, digits):
        rows = (
            ",".join([time, *(f"{value:.{digits}f}" for value in row)])
            for time, row in zip(times, values, strict=True)
        )
        text = "\n".join([header, *rows, ""])
        (folder / f"{stem}-{kind}.csv").write_text(text, encoding="utf-8", newline="\n")

    def dates(utc_s, zone=""):
        return [f"{each}{zone}" for each in (utc_s * 1e3).round().astype("datetime64[ms]")]

    (fixed_s, fixes), (_, celsius) = logs.gnss, logs.temperature
    write("gnss", "time [GPS],x [m],y [m],z [m]", dates(fixed_s + 18), fixes, 1)
    write("attitude", "time,qx,qy,qz,qw", dates(logs.attitude[0], "Z"), logs.attitude[1], 7)
    write("beacon", "time,x,y", [f"{each:.3f}" for each in logs.beacon[0]], logs.beacon[1], 1)
    write("temperature", "time,temperature [degC]", dates(fixed_s, "Z"), celsius, 1)
    lines = "\n".join([*logs.onboard_lines, ""])
    (folder / "onboard.tle").write_text(lines, encoding="utf-8", newline="\n")


def _times(utc_s):
    return TIMESCALE.utc(2026, 3, 29, 0, 0, utc_s - EPOCH.timestamp())


def _unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
