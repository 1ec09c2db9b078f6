"""Analysis of flown optical passes: where the error came from, and how the camera really sits."""

from closeout.analysis.postpass.camera_rotation import CameraEstimate, estimate_camera_rotation
from closeout.analysis.postpass.errors import PassErrors, line_of_sight, split_errors
from closeout.analysis.postpass.orbit_fit import OrbitFit, fit_orbit
from closeout.analysis.postpass.timeline import Series

__all__ = [
    "CameraEstimate",
    "OrbitFit",
    "PassErrors",
    "Series",
    "estimate_camera_rotation",
    "fit_orbit",
    "line_of_sight",
    "split_errors",
]
