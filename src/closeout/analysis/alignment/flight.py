"""From a surveyed surface to the camera's rotation, and to what the flight software is told."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from closeout.analysis.alignment.propagation import Direction, Errors, propagate
from closeout.analysis.alignment.surveys import Survey
from closeout.analysis.arrays import Array, Vector, Vectors
from closeout.analysis.camera import BORESIGHT, Camera
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import FrameRotation, angle_between, tilt, unit

_LARGEST_TILT_RAD = np.radians(20)


@dataclass(frozen=True)
class CameraAlignment:
    """Where a camera looks. Its roll about that line is the design's, not a measurement."""

    centre: Direction
    """The centre pixel's line of sight, in the body frame."""
    camera_to_body: FrameRotation
    design_axis: Vector
    """The body axis that the camera was meant to look along."""

    @property
    def misalignment_rad(self) -> float:
        return float(angle_between(self.centre.vector, self.design_axis))


@dataclass(frozen=True)
class FlightConfiguration:
    """What the attitude controller is told: the tracker's mounting, and the vector to point."""

    tracker_to_body: FrameRotation
    tracking_vector: Vector


def align_camera(
    survey: Survey,
    camera: Camera,
    design: FrameRotation,
    surface_px: Array,
    *,
    pixel_uncertainty_px: Array | float = 0.0,
    scale_uncertainty: float = 0.0,
    roll_uncertainty_rad: float = 0.0,
    seed: int = 0,
) -> CameraAlignment:
    """Return the camera's alignment, from one surface known both in the body and in the camera.

    `survey` gives the surface's normal in the body frame, `surface_px` the pixel where a beam along
    that normal falls, and `design` the camera-to-body rotation as drawn. `scale_uncertainty` is
    the relative one of the pixel scale.
    """
    surface_px = np.asarray(surface_px, dtype=float)
    if not camera.on_sensor(surface_px):
        raise AnalysisError(
            f"the surface's pixel ({surface_px[0]:g}, {surface_px[1]:g}) is off the sensor. "
            "Give it as x (columns), then y (rows)."
        )
    axis = design.apply(BORESIGHT)
    apart = angle_between(survey.directions(Errors.none())[0], axis)
    if apart > _LARGEST_TILT_RAD:
        raise AnalysisError(
            f"the surveyed surface faces {np.degrees(apart):.1f}° away from the camera's design "
            "axis. Check the prism faces' names, and which way each mounting turns."
        )

    def centres(errors: Errors) -> Vectors:
        normals = survey.directions(errors)
        pixels = surface_px + pixel_uncertainty_px * errors("surface's pixel", camera, 2)
        stretch = scale_uncertainty * errors("pixel scale", camera, 1)
        pixels = pixels + stretch * (surface_px - camera.centre_px)
        roll = roll_uncertainty_rad * errors("camera's roll", camera, 1) * BORESIGHT
        as_drawn = design.apply(Rotation.from_rotvec(roll).apply(camera.direction(pixels)))
        # The tilt that carries `as_drawn` to the normal, with no roll, turns about a line square
        # to the design axis and to the step between the two: its Gibbs vector g solves
        # step = g × (normal + as_drawn).
        gibbs = np.cross(axis, normals - as_drawn) / ((normals + as_drawn) @ axis)[:, None]
        turns = np.nan_to_num(np.pad(gibbs, ((0, 0), (0, 1)), constant_values=1.0))
        return np.where(np.isnan(normals), np.nan, Rotation.from_quat(turns).apply(axis))

    centre = Direction(*propagate(centres, seed=seed))
    rotation = tilt(axis, centre.vector) * design.rotation
    return CameraAlignment(centre, FrameRotation(design.source, design.target, rotation), axis)


def tracking_vector(tracker_to_body: FrameRotation, centre: Vector) -> FlightConfiguration:
    """Keep the tracker's mounting, and point the camera's centre in place of a body axis."""
    return FlightConfiguration(tracker_to_body, unit(centre))


def corrected_mounting(
    tracker_to_body: FrameRotation, centre: Vector, axis: Vector
) -> FlightConfiguration:
    """Keep pointing `axis`, and redefine the body frame so that the camera's centre lies on it."""
    body = tracker_to_body.target
    return FlightConfiguration(
        FrameRotation(body, body, tilt(centre, axis)) @ tracker_to_body, axis
    )


def remaining_error(
    configuration: FlightConfiguration, surveyed_mounting: FrameRotation, centre: Vector
) -> float:
    """Return the angle from the camera's centre to the target under perfect control.

    `centre` is in the body frame that `surveyed_mounting` defines. Only its place in the tracker's
    frame is physical: the configuration decides where the controller believes that to be.
    """
    believed = (configuration.tracker_to_body @ surveyed_mounting.inverse()).apply(centre)
    return float(angle_between(believed, configuration.tracking_vector))
