"""One rotation in every convention, the axis-aligned mountings, and a camera's geometry."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.camera import BORESIGHT, Camera
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import ARCSEC, FrameRotation, angle_between, axis_aligned_mountings
from closeout.studies.optics.summary import Summary, degrees, listed


def rotation_as_json(rotation: FrameRotation) -> dict[str, Any]:
    return {
        "from": rotation.source,
        "to": rotation.target,
        "mounting_deg": np.degrees(rotation.mounting_angles()).tolist(),
        "attitude_deg": np.degrees(rotation.attitude_angles()).tolist(),
        "quaternion": rotation.rotation.as_quat(canonical=True).tolist(),
        "matrix": rotation.rotation.as_matrix().tolist(),
    }


def rotation_as_figures(rotation: FrameRotation) -> dict[str, str]:
    forms = rotation_as_json(rotation)
    return {
        "3-2-1 yaw, pitch, roll, deg": listed(forms["mounting_deg"]),
        "Quaternion x, y, z, w": listed(forms["quaternion"], 8),
        **{f"Matrix, row {n}": listed(row, 8) for n, row in enumerate(forms["matrix"], start=1)},
    }


def nearest_axis_aligned(rotation: FrameRotation) -> tuple[FrameRotation, float]:
    """Return the nearest of the 24 axis-aligned mountings, and the angle to it."""
    mountings = axis_aligned_mountings(rotation.source, rotation.target)
    angles = [float((each.inverse() @ rotation).rotation.magnitude()) for each in mountings]
    return mountings[int(np.argmin(angles))], min(angles)


def summarise_rotation(rotation: FrameRotation) -> Summary:
    summary = Summary(json=rotation_as_json(rotation))
    nearest, apart = nearest_axis_aligned(rotation)
    summary.figures(
        f"From {rotation.source} to {rotation.target}",
        {
            "2-1-3 roll, pitch, yaw, deg": listed(summary.json["attitude_deg"]),
            **rotation_as_figures(rotation),
            "Nearest axes for x, y, z": f"{', '.join(_axes(nearest))} ({degrees(apart)} away)",
        },
    )
    return summary


def summarise_mountings() -> Summary:
    mountings = sorted(axis_aligned_mountings("unit", "body"), key=lambda each: _axes(each)[::-1])
    summary = Summary(json={"mountings": [rotation_as_json(each) for each in mountings]})
    summary.table(
        "Where a unit's axes lie in the body",
        ("x", "y", "z", "3-2-1 yaw, pitch, roll, deg"),
        ((*_axes(each), listed(np.degrees(each.mounting_angles()), 0)) for each in mountings),
    )
    return summary


def summarise_camera(camera: Camera, to_body: FrameRotation, pixel: Array | None = None) -> Summary:
    """Describe a camera and, if one is given, the direction of a pixel."""
    scale = camera.pixel_scale_rad
    json: dict[str, Any] = {
        "pixel_scale_arcsec": scale / ARCSEC,
        "field_of_view_deg": np.degrees(camera.field_of_view_rad).tolist(),
        "clear_radius_deg": math.degrees(camera.clear_radius_rad),
    }
    figures = {
        "Pixel scale": f"{scale * 1e6:.3f} µrad, {scale / ARCSEC:.3f}″",
        "Field of view": " × ".join(degrees(each, 3) for each in camera.field_of_view_rad),
        "Centre to nearest edge": degrees(camera.clear_radius_rad, 3),
    }
    if pixel is not None:
        direction, seen = camera.direction(pixel), bool(camera.on_sensor(pixel))
        apart = float(angle_between(direction, BORESIGHT))
        json |= {
            "pixel": pixel.tolist(),
            "on_sensor": seen,
            "in_camera": direction.tolist(),
            "in_body": to_body.apply(direction).tolist(),
            "from_centre_deg": math.degrees(apart),
        }
        figures |= {
            "Pixel x, y": listed(pixel, 2) + ("" if seen else " (off the sensor)"),
            "Direction in the camera": listed(json["in_camera"], 8),
            "Direction in the body, as drawn": listed(json["in_body"], 8),
            "Angle from the centre": degrees(apart),
        }
    summary = Summary(json=json)
    summary.figures("Camera", figures)
    return summary


def pixel_of(camera: Camera, to_body: FrameRotation, direction: Array) -> Array:
    """Return where a body direction falls on the sensor's plane."""
    pixel = camera.pixel(to_body.inverse().apply(direction))
    if not np.isfinite(pixel).all():
        raise AnalysisError("that direction is not in front of the camera, so it has no pixel.")
    return pixel


def _axes(mounting: FrameRotation) -> list[str]:
    columns = mounting.apply(np.eye(3))
    return ["+-"[int(column.sum() < 0)] + "xyz"[np.abs(column).argmax()] for column in columns]
