"""Splits a pass's pointing error into orbit knowledge, control and misalignment."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.transform import Rotation

from closeout.analysis.arrays import Array, Vector, Vectors
from closeout.analysis.camera import Camera
from closeout.analysis.environment import (
    EARTH_RATE_RAD_S,
    Orbit,
    apply,
    apply_inverse,
    inertial_to_fixed,
)
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import FrameRotation, angle_between, offsets_from, unit
from closeout.analysis.passes.station import Station, fixed_states
from closeout.analysis.postpass.orbit_fit import OrbitFit, fit_orbit
from closeout.analysis.postpass.timeline import Series, shared_samples
from closeout.analysis.time_scales import ut1_minus_utc

LIGHT_M_S = 299_792_458.0
_ARC_MARGIN_S = 300.0
_GNSS_GAP_S = 60.0
_LARGEST_MISALIGNMENT_RAD = np.radians(10)


@dataclass(frozen=True)
class PassErrors:
    """Where the beacon was, from the tracking vector: angles (n, 2) toward body axes across it.

    For a tracking vector near +z, those are x and y. The three parts add up to the total.
    """

    utc_s: Array
    orbit_rad: Array
    """The true line of sight, less the one from the orbit that the satellite believed."""
    control_rad: Array
    """The believed line of sight, less the tracking vector."""
    misalignment_rad: Array
    """The beacon as the camera saw it, less the true line of sight. Tracker error is in here."""
    seen_in_camera: Vectors
    expected_in_body: Vectors
    temperature_k: Array | None
    orbit_fit: OrbitFit
    left_out: int
    """Attitude samples, between the first and last used, that fell in a gap of another log."""

    @property
    def total_rad(self) -> Array:
        return self.orbit_rad + self.control_rad + self.misalignment_rad


def line_of_sight(station: Station, position_m: Vectors, velocity_m_s: Vectors) -> Vectors:
    """Return where the beacon appears from Earth-fixed states, in that frame.

    The satellite's speed displaces it by about 5″, a pixel of a beacon camera.
    """
    offset = station.position_m - position_m
    relative = velocity_m_s - np.cross([0.0, 0.0, EARTH_RATE_RAD_S], offset)
    return unit(unit(offset) + relative / LIGHT_M_S)


def split_errors(
    gnss: Series,
    attitude: Series,
    beacon: Series,
    *,
    station: Station,
    camera: Camera,
    camera_to_body: FrameRotation,
    tracking_vector: Vector,
    onboard_orbit: Orbit | None = None,
    temperature: Series | None = None,
) -> PassErrors:
    """Bring the logs to the attitude's times, and split the error at each.

    `gnss` holds Earth-fixed positions in metres, `attitude` body-to-GCRS quaternions, `beacon`
    pixels and `temperature` kelvins. With no `onboard_orbit`, the satellite is taken to have
    steered by its fixes, and the orbit's part is only the light's aberration.
    """
    gnss = replace(gnss, longest_step_s=gnss.longest_step_s or _GNSS_GAP_S)
    shared = shared_samples(attitude, beacon, gnss, *([temperature] if temperature else []))
    times, used = attitude.utc_s[shared], np.flatnonzero(shared)
    near = np.abs(gnss.utc_s - np.clip(gnss.utc_s, times[0], times[-1])) <= max(
        _ARC_MARGIN_S, gnss.longest_step_s or 0.0
    )
    fit = fit_orbit(gnss.utc_s[near], gnss.values[near])
    position, velocity = fit.states(times)
    if np.median((position - station.position_m) @ station.axes[2]) < 0:
        raise AnalysisError(
            "the satellite is below the station's horizon during the detections. "
            "Check the station's coordinates, and the logs' times."
        )

    believed = position if onboard_orbit is None else fixed_states(onboard_orbit, times)[0]
    to_fixed = inertial_to_fixed(times + ut1_minus_utc(times))
    to_body = Rotation.from_quat(attitude.values[shared]).inv().as_matrix()
    commanded, expected = (
        apply(to_body, apply_inverse(to_fixed, direction))
        for direction in (
            unit(station.position_m - believed),
            line_of_sight(station, position, velocity),
        )
    )
    seen = camera.direction(beacon.at(times))
    seen_in_body = camera_to_body.apply(seen)
    apart = np.median(angle_between(seen_in_body, expected))
    if apart > _LARGEST_MISALIGNMENT_RAD:
        raise AnalysisError(
            f"by the attitude log, the station is {np.degrees(apart):.0f}° from where the camera "
            "saw it, which no misalignment explains. Check the attitude's reference frame, the "
            "order and sense of its quaternion, and the time scales."
        )

    axis = unit(tracking_vector)
    control, true, total = (
        offsets_from(axis, each) for each in (commanded, expected, seen_in_body)
    )
    return PassErrors(
        utc_s=times,
        orbit_rad=true - control,
        control_rad=control,
        misalignment_rad=total - true,
        seen_in_camera=seen,
        expected_in_body=expected,
        temperature_k=None if temperature is None else temperature.at(times)[:, 0],
        orbit_fit=fit,
        left_out=int(used[-1] - used[0] + 1 - len(used)),
    )
